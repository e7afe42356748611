"""The trade-off in `trusted_fraction`: its gain against the worst overrun if the brake is released."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress, takewhile
from math import ceil
from typing import Annotated, Final, NamedTuple

import numpy as np
from pydantic import Field

from engine.results.comparison import finite, own_state
from engine.results.summary import contrast
from engine.runs.loop import Loop
from engine.runs.motion import Motion
from engine.scenario.base import Part
from engine.scenario.driving import DriverAction, Driving
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.studies.common import Via, directly, stop_of, varied
from engine.supervision.approach import Approach
from engine.supervision.monitoring import Status, supervise
from engine.supervision.rules import States
from engine.supervision.target import LimitName
from engine.units import TINY

PERCENTS: Final = range(0, 101, 10)
STEPS: Final = 2 * (len(PERCENTS) + 4)
"""How many slow steps a trade-off has at most."""
HALVINGS: Final = 4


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
    """The largest fraction, to 0.01, whose worst overrun is within the overlap; None if not even 0's is."""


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
    """The greatest overrun [m] under the proposal, over all moments of a release that takes `over` s."""
    approach, start = own_state(scenario)
    approach = approach.proposing(trusted_fraction=trusted_fraction)
    moments = _risky(approach, _free_run(scenario, approach, start), over)

    @cache
    def overrun(moment: int) -> float:
        _, position, speed, acceleration = moments[moment][:4]
        action = DriverAction(at_m=position, acceleration_ms2=0.0, over_s=over)
        released = scenario.model_copy(update={"drive": Driving(actions=(action,))})
        log = Loop(released, approach, "proposed").run(position, speed, acceleration)
        return log.cycles[-1].motion.position - stop_of(scenario).svl_m

    if not moments:
        return 0.0
    # Seven moments across all, then halve the gap on both sides of the worst.
    last = len(moments) - 1
    worst, gap = max(np.linspace(0, last, 7).round().astype(int).tolist(), key=overrun), last / 12
    for _ in range(HALVINGS):
        worst = max((max(0, worst - ceil(gap)), worst, min(last, worst + ceil(gap))), key=overrun)
        gap /= 2
    return max(0.0, overrun(worst))


def _free_run(scenario: Scenario, approach: Approach, start: States) -> list[Motion]:
    """Each cycle before the first intervention, and its moment. Only these are free of an earlier command."""
    first = start.position.item(), start.speed.item(), start.acceleration.item()
    log = Loop(scenario, approach, "proposed").run(*first)
    free = list(takewhile(lambda moment: moment.latch.status != Status.INTERVENTION, log.cycles))
    braked = [moment for _, moment in log.changes if moment.latch.status == Status.INTERVENTION]
    if log.ending == "time_limit" and not braked:
        raise refusal("state.position_m", "this study needs a train that stops or is braked within a run")
    return [moment.motion for moment in free + braked[:1]]


def _risky(approach: Approach, motions: list[Motion], over: float) -> list[Motion]:
    """The moments whose release, left alone, ends past the EBI of the SvL.

    After any other the train coasts up to that EBI, and is supervised as in the current model.
    """
    _, position, speed, acceleration = np.array([motion[:4] for motion in motions]).T
    released = approach.rules.states(
        position + (speed + acceleration * over / 3) * over,
        np.maximum(speed + acceleration * over / 2, 0.0),
        0.0,
    )
    # A train that stands before the release has ended can still have passed the SvL on the way.
    stands = (released.speed == 0) & (over > 0) & (speed > 0)
    past = supervise(approach.only(approach.targets[-1:]), "proposed", released).past_any("EBI")
    beyond = position + speed**2 / np.maximum(-acceleration, TINY) > approach.targets[-1].position
    return list(compress(motions, past | (stands & beyond)))
