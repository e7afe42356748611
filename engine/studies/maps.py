"""Gain, status and exposure over whole ranges of states."""

import math
from dataclasses import dataclass
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from engine.results.comparison import own_state
from engine.results.summary import contrast
from engine.runs.via import Via, directly
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import MODELS, Codes
from engine.supervision.rules import States
from engine.supervision.target import LimitName
from engine.units import KMH, Array, Mask

SIDE: Final = 201
TARGETS_MAPPED: Final = 30
PIECES_PER_TARGET: Final = 400
"""A target costs about as much as this many pieces of its curve."""
GAIN_PIECES_PER_STEP: Final = 100_000
STATUS_PIECES_PER_STEP: Final = 1_000_000
"""Rows times pieces of curves, for about a third of a second. A gain is searched for; a status is not."""
FEWEST_ROWS_PER_STEP: Final = 2


@dataclass(frozen=True)
class GainMap:
    """At the scenario's position; a row for each deceleration and a column for each speed."""

    speed_kmh: Array
    deceleration_ms2: Array
    gain_m: Array
    """Between the limits of this moment; NaN where either model has no such limit."""
    no_limits: Mask
    """Where the current model has the limit and the proposal has not."""
    on_approach_m: Array
    """Between the places at which the train meets the limit; NaN if it never does in one, or is `passed`."""
    never_met: Mask
    """Where the train meets the limit in the current model, and never under the proposal."""
    passed: Mask
    """Where the train has passed the proposal's limit already."""


@dataclass(frozen=True)
class StatusMap:
    """At the scenario's acceleration; a row for each speed and a column for each position."""

    position_m: Array
    speed_kmh: Array
    current: Codes
    proposed: Codes
    exposure_m: Array
    """Under the proposal."""
    no_limits: Mask
    current_exposure_m: Array
    """Downhill, today's ETCS has some too."""


def gain_map(scenario: Scenario, limit: LimitName = "SBI", *, via: Via = directly) -> GainMap:
    """How much later [m] the proposal's limit comes, for 201 speeds [km/h] and 201 decelerations [m/s²].

    `gain_m` is the figure of Marek, Myslivec and Drápal (2020), Fig. 3. Today's limits recede while a train
    slows, so what it gains is `on_approach_m`. Each model's limit is the first of any target.

    Args:
        scenario: Gives the train's position. Its stop and its next 30 speed limits count.
        limit: "I", "P", "W", "SBI" or "EBI".
        via: Calls each band of rows, as `via(step, *arguments)`.

    Raises:
        InputError: If these targets' curves cross too many gradients.
    """
    bands = _in_bands(via, _gain_rows, _gain_band(scenario), scenario, limit)
    return GainMap(_speeds(scenario), _decelerations(scenario), *bands)


def status_map(scenario: Scenario, start_m: float, end_m: float, *, via: Via = directly) -> StatusMap:
    """Both models' status (SRS 3.13.10) and exposure [m], for 201 positions [m] and 201 speeds [km/h].

    Each is that of a train which enters supervision in that state, so nothing is latched.

    Args:
        scenario: Gives the train's acceleration.
        start_m: The first position of the front.
        end_m: The last one.
        via: Calls each band of rows, as `via(step, *arguments)`.

    Raises:
        InputError: If more than 60 speed limits matter in this range, or their curves cross too many
            gradients.
    """
    bands = _in_bands(via, _status_rows, _status_band(scenario, start_m, end_m), scenario, start_m, end_m)
    return StatusMap(np.linspace(start_m, end_m, SIDE), _speeds(scenario), *bands)


def gain_steps(scenario: Scenario) -> int:
    """How often `gain_map` calls `via`. Raises as that does."""
    return math.ceil(SIDE / _gain_band(scenario))


def status_steps(scenario: Scenario, start_m: float, end_m: float) -> int:
    """How often `status_map` calls `via`. Raises as that does."""
    return math.ceil(SIDE / _status_band(scenario, start_m, end_m))


def _speeds(scenario: Scenario) -> Array:
    return np.linspace(0.0, max(scenario.top_speed_kmh, scenario.state.speed_kmh), SIDE)


def _decelerations(scenario: Scenario) -> Array:
    service = float(prepare(scenario).brakes.service.values.max())
    return np.linspace(
        0.0, min(3.0, np.ceil(max(1.0, service, -scenario.state.acceleration_ms2) * 5) / 5), SIDE
    )


def _in_bands(via: Via, step: Any, band: int, *arguments: object) -> Any:
    parts = [via(step, *arguments, (first, first + band)) for first in range(0, SIDE, band)]
    return (np.concatenate(column).reshape(SIDE, SIDE) for column in zip(*parts, strict=True))


def _band(approach: Approach, start: float, pieces_per_step: int) -> int:
    """How many rows make a step."""
    edges, targets = approach.line.gradient.edges, [target.position for target in approach.targets]
    crossed = (edges.searchsorted(targets) - edges.searchsorted(start)).clip(0)
    rows = pieces_per_step // max(1, int((PIECES_PER_TARGET + crossed).sum()))
    if rows < FEWEST_ROWS_PER_STEP:
        raise refusal(
            "track.gradients", "too many gradients lie between this train and its targets for a map"
        )
    return min(SIDE, rows)


def _gain_targets(scenario: Scenario) -> Approach:
    return own_state(scenario)[0].nearest(TARGETS_MAPPED)


def _gain_band(scenario: Scenario) -> int:
    return _band(_gain_targets(scenario), scenario.state.position_m, GAIN_PIECES_PER_STEP)


def _gain_rows(scenario: Scenario, limit: LimitName, rows: tuple[int, int]) -> tuple[NDArray[Any], ...]:
    approach, decelerations = _gain_targets(scenario), _decelerations(scenario)[slice(*rows), None]
    states = approach.rules.states(scenario.state.position_m, _speeds(scenario) * KMH, -decelerations)
    both = contrast(approach, states)
    free = np.isfinite(both.current.first[limit].position) & np.isinf(both.proposed.first[limit].position)
    today, proposed = (both.reached(model, (limit,))[limit].position for model in MODELS)
    passed = proposed <= states.position
    on_approach = np.where(passed, np.nan, both.on_approach(limit).metres)
    return both.gain(limit).metres, free, on_approach, np.isfinite(today) & np.isinf(proposed), passed


def _status_states(scenario: Scenario, start: float, end: float, rows: tuple[int, int]) -> States:
    speeds = _speeds(scenario)[slice(*rows), None] * KMH
    positions = np.linspace(start, end, SIDE)
    return prepare(scenario).rules.states(positions, speeds, scenario.state.acceleration_ms2)


def _status_targets(scenario: Scenario, start: float, end: float) -> Approach:
    approach = prepare(scenario).within_reach(_status_states(scenario, start, end, (SIDE - 1, SIDE)))
    if sum(target.kind == "speed_limit" for target in approach.targets) > 2 * TARGETS_MAPPED:
        raise refusal("track.speed_limits", "too many speed limits lie in this range for a map")
    return approach


def _status_band(scenario: Scenario, start: float, end: float) -> int:
    return _band(_status_targets(scenario, start, end), min(start, end), STATUS_PIECES_PER_STEP)


def _status_rows(
    scenario: Scenario, start: float, end: float, rows: tuple[int, int]
) -> tuple[NDArray[Any], ...]:
    both = contrast(_status_targets(scenario, start, end), _status_states(scenario, start, end, rows))
    free = np.isfinite(both.current.first["I"].position) & np.isinf(both.proposed.first["I"].position)
    return both.current.status, both.proposed.status, both.exposure, free, both.current_exposure
