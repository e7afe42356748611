"""Each limit's position by speed, for both models: the curves as a table, as the ERA tool prints them."""

from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

import numpy as np

from engine import budget
from engine.results.sweeping import target_speed_kmh
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import MODELS, ModelName, supervise
from engine.supervision.target import LIMITS, LimitName, Target, TargetKind
from engine.units import KMH, Array, Mask

ROW_EVERY_KMH: Final = 5
CURVE_COLUMNS: Final = tuple((model, name) for model in MODELS for name in LIMITS[::-1])
_PLACES_A_ROUND: Final = 32
_TOLERANCE: Final = 1e-3
_FARTHEST_LIMIT: Final = 500_000.0


class CurveRow(NamedTuple):
    """One target at one speed. All places are positions on the line [m]."""

    kind: TargetKind
    target_m: float
    target_kmh: float
    speed_kmh: float
    curve_m: float
    """Where the EBD, or the EOA's SBD, has this speed."""
    limits_m: tuple[float, ...]
    """The estimated front's place as it passes each of `CURVE_COLUMNS`; NaN if not before the target."""


def _speeds_kmh(approach: Approach, target: Target, top_kmh: float) -> Array:
    """Round speeds, and each at which one of the brakes has a step."""
    brakes = approach.brakes
    tables = [brakes.safe, brakes.service, *filter(None, [brakes.normal])]
    tables += [brakes.inhibited.safe, brakes.inhibited.service] if brakes.inhibited else []
    steps = np.concatenate([table.edges for table in tables]) / KMH
    lowest = target_speed_kmh(target)
    speeds = np.unique(np.round([lowest, top_kmh, *steps, *np.arange(0, top_kmh, ROW_EVERY_KMH)], 9))
    return speeds[(speeds >= lowest) & (speeds <= top_kmh)]


def _first_passed(
    approach: Approach, model: ModelName, target: Target, speeds: Array, acceleration: float
) -> dict[LimitName, Array]:
    """The first place [m] at which a train at each of `speeds` [m/s] is beyond each limit; else NaN.

    A limit can depend on where the train is, so the place is searched for: each round tries many places
    between two, and goes on between the first that is beyond the limit and the one before it.
    """
    alone = approach.only([target])
    names = [name for name in LIMITS if target.on_ebd or name != "EBI"]

    def beyond(places: Array) -> Mask:
        """`places` is by limit, speed and try."""
        budget.check()
        states = approach.rules.states(places, speeds[:, None], acceleration)
        limits = supervise(alone, model, states).assessed[0].limits
        past = (limits.exist & (target.front(states) > limits.points[name].position) for name in names)
        return np.array([each.reshape(places.shape)[n] for n, each in enumerate(past)])

    # A speed limit ceases to be a target where the max safe front reaches it.
    end = target.position + (_TOLERANCE if target.kind != "speed_limit" else -_TOLERANCE)
    if target.kind == "speed_limit":
        end = float(approach.rules.odometry.first_reaching(end))
    high = np.full((len(names), len(speeds), 1), end)
    low = np.minimum(target.curve.position_at(speeds)[:, None], high) - 100
    while (early := beyond(low)).any() and (high - low).max() < _FARTHEST_LIMIT:
        low = np.where(early, 2 * low - high, low)
    found = beyond(high) & ~early
    while (high - low).max() > _TOLERANCE:
        places = low + (high - low) * np.linspace(0, 1, _PLACES_A_ROUND)
        first = np.maximum(beyond(places).argmax(axis=2, keepdims=True), 1)
        low, high = (np.take_along_axis(places, at, axis=2) for at in (first - 1, first))
    return dict(zip(names, np.where(found, (low + high) / 2, np.nan)[:, :, 0], strict=True))


def curve_rows(scenario: Scenario, numbers: Iterable[int] | None = None) -> Iterator[CurveRow]:
    """The curves of the targets with these `numbers`, or of all that lie ahead of the scenario's train.

    At every speed the train has the scenario's acceleration. Each target stands alone: the ceiling speed,
    the release speed and other targets are left out. The limits are those of SRS 3.13.9.3, and of Marek,
    Myslivec and Drápal (2020), Tab. 1. Raises `InputError` as `compare` does.
    """
    approach, state = prepare(scenario), scenario.state
    ahead = approach.ahead_of(state.position_m).targets
    wanted = ahead if numbers is None else [approach.targets[number] for number in numbers]
    for target in sorted(wanted, key=lambda each: each.position):
        kmh = _speeds_kmh(approach, target, max(scenario.top_speed_kmh, state.speed_kmh))
        speeds = kmh * KMH
        passed = {
            model: _first_passed(approach, model, target, speeds, state.acceleration_ms2) for model in MODELS
        }
        none = np.full(len(speeds), np.nan)
        limits = np.array([passed[model].get(name, none) for model, name in CURVE_COLUMNS]).T.tolist()
        for speed, curve, row in zip(
            kmh.tolist(), target.curve.position_at(speeds).tolist(), limits, strict=True
        ):
            yield CurveRow(target.kind, target.position, target_speed_kmh(target), speed, curve, tuple(row))
