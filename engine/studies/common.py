"""What the studies share: variants of a scenario."""

from typing import Any

from engine.results.summary import coasting_limit
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.scenario.track import Stop
from engine.supervision.approach import prepare
from engine.supervision.target import LimitName
from engine.units import Array, Value


def varied(scenario: Scenario, **parts: Any) -> Scenario:
    """A validated copy. A dict changes some keys of that part; anything else replaces it."""
    data = dict(scenario)
    for name, change in parts.items():
        data[name] = {**dict(data[name]), **change} if isinstance(change, dict) else change
    return Scenario.checked(data)


def stop_of(scenario: Scenario) -> Stop:
    if scenario.track.stop is None:
        raise refusal("track.stop", "this study needs a stop: give the track an EOA")
    return scenario.track.stop


def line_speed_kmh(scenario: Scenario) -> float:
    return min(scenario.track.line_speed_kmh, scenario.top_speed_kmh)


def only_stop(scenario: Scenario, *, overlap: float, release: float | str | None = None) -> Scenario:
    """The scenario's train, gradients and EOA, with no speed limit, at the line speed."""
    stop = stop_of(scenario)
    stop_keys = {**dict(stop), "svl_m": stop.eoa_m + overlap, "release_speed_kmh": release}
    state = {"speed_kmh": line_speed_kmh(scenario), "acceleration_ms2": 0.0}
    return varied(scenario, track={"speed_limits": (), "stop": stop_keys}, state=state)


def distance_of(scenario: Scenario, name: LimitName, speed: Value) -> Array:
    """How far [m] before the EOA a train at constant speed passes this limit, in the current model."""
    eoa, approach = stop_of(scenario).eoa_m, prepare(scenario)
    # Under 4.0.0 the times depend on the track between train and target, so look from the limit itself.
    return eoa - coasting_limit(approach, name, coasting_limit(approach, name, eoa, speed), speed)
