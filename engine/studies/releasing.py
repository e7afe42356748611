"""The trade-off in `trusted_fraction`: its gain against the worst overrun if the brake is released."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Final, NamedTuple

import numpy as np
from pydantic import Field

from engine.results.comparison import finite, own_state
from engine.results.outlook import contrast
from engine.runs.loop import Loop
from engine.scenario.base import Part
from engine.scenario.problems import refusal
from engine.scenario.schema import Action, Driving, Scenario
from engine.studies.common import Via, directly, stop_of, varied
from engine.supervision.monitoring import Status
from engine.supervision.target import LimitName

PERCENTS: Final = range(0, 101, 10)
STEPS: Final = 2 * (len(PERCENTS) + 4)
"""How many slow steps a trade-off has at most."""


class TradeOffInputs(Part):
    limit: LimitName = "SBI"
    release_s: Annotated[float, Field(ge=0, le=120)] = 10
    overlap_m: Annotated[float, Field(ge=0, le=2000)] = 25
    """The overrun of the SvL that can be borne."""


class Trust(NamedTuple):
    trusted_fraction: float
    gain_m: float | None
    """In the scenario's state; None where the proposal has no limits."""
    instant_overrun_m: float
    slow_overrun_m: float


@dataclass(frozen=True)
class TradeOff:
    points: tuple[Trust, ...]
    largest_instant: float | None
    largest_slow: float | None
    """The largest fraction, to 0.01, whose worst overrun stays within the overlap; None if not even 0 does."""


def trade_off(scenario: Scenario, inputs: TradeOffInputs | None = None, *, via: Via = directly) -> TradeOff:
    inputs = inputs or TradeOffInputs()
    stop_of(scenario)
    if scenario.state.acceleration_ms2 >= 0 or scenario.state.speed_kmh == 0:
        raise refusal("state.acceleration_ms2", "this study needs a moving train that brakes")
    steady = varied(scenario, drive=Driving(), title="")

    def worst(percent: int, over: float) -> float:
        return via(worst_overrun, steady, percent / 100, over)

    def largest(overruns: Sequence[float], over: float) -> float | None:
        beyond = [p for p, metres in zip(PERCENTS, overruns, strict=True) if metres > inputs.overlap_m]
        if not beyond or beyond[0] == 0:
            return None if beyond else 1.0
        low, high = beyond[0] - PERCENTS.step, beyond[0]
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if worst(middle, over) > inputs.overlap_m else (middle, high)
        return low / 100

    instant, slow = ([worst(percent, over) for percent in PERCENTS] for over in (0.0, inputs.release_s))
    approach, state = own_state(steady)
    gains = (
        contrast(approach.proposing(trusted_fraction=p / 100), state).gain(inputs.limit) for p in PERCENTS
    )
    rows = zip(PERCENTS, gains, instant, slow, strict=True)
    points = tuple(Trust(percent / 100, finite(gain.metres), *overruns) for percent, gain, *overruns in rows)
    return TradeOff(points, largest(instant, 0.0), largest(slow, inputs.release_s))


def worst_overrun(scenario: Scenario, trusted_fraction: float, over: float) -> float:
    """The greatest overrun [m] under the proposal, over all moments of a release that takes `over` seconds."""
    approach, start = own_state(scenario)
    approach = approach.proposing(trusted_fraction=trusted_fraction)
    first = start.position.item(), start.speed.item(), start.acceleration.item()
    cycles = Loop(scenario, approach, "proposed").run(*first).cycles
    # A run is taken up at its release, so only moments before any command count.
    free = next(
        (n for n, moment in enumerate(cycles) if moment.latch.status == Status.INTERVENTION), len(cycles)
    )
    known: dict[int, float] = {}

    def released_in(cycle: int) -> float:
        """Where the train comes to rest."""
        if cycle not in known:
            _, position, speed, acceleration = cycles[cycle].motion[:4]
            action = Action(at_m=position, acceleration_ms2=0.0, over_s=over)
            released = scenario.model_copy(update={"drive": Driving(actions=(action,))})
            log = Loop(released, approach, "proposed").run(position, speed, acceleration)
            known[cycle] = log.cycles[-1].motion.position
        return known[cycle]

    # Nine moments across the run, then twice five around the worst.
    low, high, count = 0, max(0, free - 1), 9
    for _ in range(3):
        worst = max(np.linspace(low, high, count).round().astype(int).tolist(), key=released_in)
        gap = (high - low) // (count - 1) + 1
        low, high, count = max(0, worst - gap), min(max(0, free - 1), worst + gap), 5
    return max(0.0, max(known.values()) - stop_of(scenario).svl_m)
