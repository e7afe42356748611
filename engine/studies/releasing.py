"""The trade-off in `trusted_fraction`: its gain against the worst overrun if the brake is released."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import floor
from typing import Annotated, Final, NamedTuple

from pydantic import Field

from engine.results.comparison import finite, own_state
from engine.results.summary import contrast
from engine.runs.release_search import worst_releases
from engine.runs.via import Via, directly
from engine.scenario.base import Part
from engine.scenario.driving import Driving
from engine.scenario.schema import Scenario
from engine.studies.common import refuse_unless_braking_for_a_stop, stop_of, varied
from engine.supervision.monitoring import ModelName
from engine.supervision.target import LimitName

PERCENTS: Final = range(0, 101, 10)
INTERPOLATIONS: Final = 2
"""In the search for the largest fraction; at most three halvings follow."""
TRADE_OFF_STEPS: Final = 2 + len(PERCENTS) + 2 * (INTERPOLATIONS + 3)
"""How many slow steps a trade-off has at most, unless its line has hundreds of gradients."""


class TradeOffInputs(Part):
    """The limit whose gain is weighed, the slow release [s], and the overlap [m]."""

    limit: LimitName = "SBI"
    release_s: Annotated[float, Field(ge=0, le=120)] = 10
    overlap_m: Annotated[float, Field(ge=0, le=2000)] = 25
    """The overrun of the SvL that can be borne."""


class Trust(NamedTuple):
    trusted_fraction: float
    gain_m: float | None
    """Of this moment, in the scenario's state; None where the proposal has no limits."""
    instant_overrun_m: float
    slow_overrun_m: float


@dataclass(frozen=True)
class TradeOff:
    points: tuple[Trust, ...]
    largest_instant: float | None
    largest_slow: float | None
    """The largest fraction, to 0.01, whose worst overrun is within the overlap; None if not even 0's is."""
    on_approach_m: tuple[float | None, ...] = ()
    """The gain on the approach, for each of `points`; None where a model never reaches the limit."""
    current_instant_overrun_m: float = 0.0
    current_slow_overrun_m: float = 0.0
    """The worst overruns under today's ETCS. Only what exceeds them is the proposal's."""
    passed: tuple[bool, ...] = ()
    """For each of `points`, whether the train has passed the proposal's limit already."""

    @property
    def added_by_full_trust_m(self) -> float:
        """By how much the worst overrun after an instant release exceeds today's, at a fraction of 1."""
        return max(0.0, self.points[-1].instant_overrun_m - self.current_instant_overrun_m)


def trade_off(scenario: Scenario, inputs: TradeOffInputs | None = None, *, via: Via = directly) -> TradeOff:
    """The gain [m] and the worst overruns [m] for each tenth of `trusted_fraction`, beside today's.

    The scenario needs a stop and a moving train that brakes. Its other settings of the proposal stay, and
    its `drive` is not used. Each slow step is called as `via(step, *arguments)`.
    docs/studies.md has the method.
    """
    inputs = inputs or TradeOffInputs()
    refuse_unless_braking_for_a_stop(scenario)
    steady, times = varied(scenario, drive=Driving(), title="", recording=None), (0.0, inputs.release_s)

    def worst(percent: int, *over: float) -> tuple[float, ...]:
        trusting = varied(steady, proposal={"trusted_fraction": percent / 100})
        return worst_overruns(trusting, "proposed", over, via=via)

    def largest(overruns: Sequence[float], over: float) -> float | None:
        known = dict(zip(PERCENTS, overruns, strict=True))
        high = next((percent for percent in PERCENTS if known[percent] > inputs.overlap_m), None)
        if not high:
            return 1.0 if high is None else None
        low = high - PERCENTS.step
        while high - low > 1:
            share = (inputs.overlap_m - known[low]) / (known[high] - known[low])
            share = share if len(known) < len(PERCENTS) + INTERPOLATIONS else 0.5
            middle = max(low + 1, low + floor(share * (high - low)))
            (known[middle],) = worst(middle, over)
            low, high = (low, middle) if known[middle] > inputs.overlap_m else (middle, high)
        return low / 100

    today = worst_overruns(steady, "current", times, via=via)
    instant, slow = zip(*(worst(percent, *times) for percent in PERCENTS), strict=True)
    of_this_moment, on_approach, passed = zip(*via(_gains, steady, inputs.limit), strict=True)
    points = map(Trust, (percent / 100 for percent in PERCENTS), of_this_moment, instant, slow)
    return TradeOff(
        tuple(points),
        largest(instant, 0.0),
        largest(slow, inputs.release_s),
        on_approach,
        today[0],
        today[1],
        passed,
    )


def worst_overruns(
    scenario: Scenario, model: ModelName, release_s: tuple[float, ...], *, via: Via = directly
) -> tuple[float, ...]:
    """The greatest overrun [m] of the SvL under a model, for each of the release times [s]; 0 is instant.

    The train keeps its acceleration until its driver releases the brake, at the worst moment. The proposal
    has the scenario's settings. Each slow step is called as `via(step, *arguments)`; most lines take one.
    """
    stop_of(scenario)
    return worst_releases(scenario, model, release_s, via)


def _gains(scenario: Scenario, limit: LimitName) -> list[tuple[float | None, float | None, bool]]:
    (approach, state), found = own_state(scenario), []
    for percent in PERCENTS:
        both = contrast(approach.proposing(trusted_fraction=percent / 100), state)
        passed = both.reached("proposed", [limit])[limit].position.item() <= scenario.state.position_m
        found.append((finite(both.gain(limit).metres), finite(both.on_approach(limit).metres), passed))
    return found
