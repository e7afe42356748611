"""What the studies share: variants of a scenario."""

from typing import Any

import numpy as np

from engine.results.reaching import reached
from engine.results.summary import coasting_limit
from engine.scenario.base import FARTHEST_M
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.scenario.track import Stop
from engine.supervision.approach import prepare
from engine.supervision.target import LimitName
from engine.units import KMH, Array, Value


def varied(scenario: Scenario, **parts: Any) -> Scenario:
    """A validated copy. A dict changes some keys of that part; anything else replaces it."""
    data = dict(scenario)
    for name, change in parts.items():
        data[name] = {**dict(data[name]), **change} if isinstance(change, dict) else change
    return Scenario.checked(data)


def stop_of(scenario: Scenario) -> Stop:
    """The track's stop. Raises `InputError` if there is none."""
    if scenario.track.stop is None:
        raise refusal("track.stop", "this study needs a stop: give the track an EOA")
    return scenario.track.stop


def refuse_unless_braking_for_a_stop(scenario: Scenario) -> None:
    """Raises `InputError` without a stop, or for a train that stands or does not brake."""
    stop_of(scenario)
    if scenario.state.acceleration_ms2 >= 0 or scenario.state.speed_kmh == 0:
        raise refusal("state.acceleration_ms2", "this study needs a moving train that brakes")


def line_speed_kmh(scenario: Scenario) -> float:
    """The lower of the line speed and the train's top speed."""
    return min(scenario.track.line_speed_kmh, scenario.top_speed_kmh)


def only_stop(
    scenario: Scenario, *, overlap: float, release: float | str | None = None, nearer: float = 0.0
) -> Scenario:
    """The scenario's train and track with no speed limit, at the line speed where today's ETCS indicates.

    The EOA lies `nearer` m before the scenario's, and the SvL `overlap` m beyond it. The scenario's own
    state decides nothing, so only a slope on this approach is refused.
    """
    eoa, speed = stop_of(scenario).eoa_m - nearer, line_speed_kmh(scenario)
    stop = {**dict(stop_of(scenario)), "eoa_m": eoa, "svl_m": eoa + overlap, "release_speed_kmh": None}
    state = {"position_m": eoa + overlap, "speed_kmh": speed, "acceleration_ms2": 0.0}
    at_end = varied(scenario, recording=None, track={"speed_limits": (), "stop": stop}, state=state)
    start = max(eoa - distance_of(at_end, "I", speed * KMH).item(), -FARTHEST_M)
    return varied(at_end, track={"stop": stop | {"release_speed_kmh": release}}, state={"position_m": start})


def distance_of(scenario: Scenario, name: LimitName, speed: Value) -> Array:
    """How far [m] before the EOA a train at a constant `speed` [m/s] first passes this limit today.

    A limit moves as the train comes nearer: under 4.0.0, and with balise groups or brake inhibitions.
    """
    eoa, approach = stop_of(scenario).eoa_m, prepare(scenario)
    seen_from_eoa = np.nan_to_num(eoa - coasting_limit(approach, name, eoa, speed), neginf=0.0)
    well_before = approach.rules.states(eoa - 5 * seen_from_eoa.clip(0) - 2000, speed, 0.0)
    return eoa - reached(approach, "current", well_before, [name])[name].position
