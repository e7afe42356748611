"""Gain, status and exposure over whole ranges of states."""

from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from engine.results.comparison import own_state
from engine.results.risk import exposure_ahead
from engine.results.summary import contrast
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.supervision.approach import prepare
from engine.supervision.monitoring import Codes
from engine.supervision.target import LimitName
from engine.units import KMH, Array, Mask

SIDE: Final = 201
TARGETS_MAPPED: Final = 30


@dataclass(frozen=True)
class GainMap:
    """At the scenario's position; a row for each deceleration and a column for each speed."""

    speed_kmh: Array
    deceleration_ms2: Array
    gain_m: Array
    """NaN where either model has no such limit."""
    no_limits: Mask
    """Where the current model has the limit and the proposal has not."""


@dataclass(frozen=True)
class StatusMap:
    """At the scenario's acceleration; a row for each speed and a column for each position."""

    position_m: Array
    speed_kmh: Array
    current: Codes
    proposed: Codes
    exposure_m: Array
    no_limits: Mask


class Peak(NamedTuple):
    exposure_m: float
    position_m: float
    speed_kmh: float


def _speeds(scenario: Scenario) -> Array:
    return np.linspace(0.0, max(scenario.top_speed_kmh, scenario.state.speed_kmh), SIDE)


def gain_map(scenario: Scenario, limit: LimitName = "SBI") -> GainMap:
    approach, _ = own_state(scenario)
    approach = approach.nearest(TARGETS_MAPPED)
    strongest = max(1.0, float(approach.brakes.service.values.max()), -scenario.state.acceleration_ms2)
    speeds, decelerations = _speeds(scenario), np.linspace(0.0, min(3.0, np.ceil(strongest * 5) / 5), SIDE)
    states = approach.rules.states(scenario.state.position_m, speeds * KMH, -decelerations[:, None])
    both = contrast(approach, states)
    free = np.isfinite(both.current.first[limit].position) & np.isinf(both.proposed.first[limit].position)
    return GainMap(
        speeds, decelerations, both.gain(limit).metres.reshape(SIDE, SIDE), free.reshape(SIDE, SIDE)
    )


def status_map(scenario: Scenario, start_m: float, end_m: float) -> StatusMap:
    approach = prepare(scenario)
    positions, speeds = np.linspace(start_m, end_m, SIDE), _speeds(scenario)
    states = approach.rules.states(positions, speeds[:, None] * KMH, scenario.state.acceleration_ms2)
    approach = approach.within_reach(states)
    if sum(target.kind == "speed_limit" for target in approach.targets) > 2 * TARGETS_MAPPED:
        raise refusal("track.speed_limits", "too many speed limits lie in this range for a map")
    both = contrast(approach, states)
    free = np.isfinite(both.current.first["I"].position) & np.isinf(both.proposed.first["I"].position)
    current, proposed = (model.status.reshape(SIDE, SIDE) for model in (both.current, both.proposed))
    return StatusMap(
        positions, speeds, current, proposed, both.exposure.reshape(SIDE, SIDE), free.reshape(SIDE, SIDE)
    )


def peak_exposure(scenario: Scenario) -> Peak:
    """The greatest exposure of a train that keeps its deceleration, until the proposal intervenes."""
    metres, place, _ = exposure_ahead(*own_state(scenario), samples=401)
    return Peak(metres.item(), float(np.max(place.position)), float(np.max(place.speed)) / KMH)
