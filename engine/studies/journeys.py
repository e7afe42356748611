"""A whole journey under today's ETCS, the published proposal and each design: where the seconds are won."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from engine.runs.authority import halts_ahead
from engine.runs.driving import Run, run, run_steps
from engine.runs.exposure import exposure_along
from engine.runs.via import Via, directly
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.studies.common import stop_of, varied
from engine.studies.designs import DESIGNS, DesignInputs, DesignName, fastest_release, proposal_of
from engine.supervision.approach import prepare
from engine.supervision.monitoring import ModelName
from engine.units import KMH, Array

DEFAULT_TRACTION_MS2: Final = 0.5
PLACES: Final = 1200
"""Evenly spread along the line; each standstill and the last metres before it add some."""
BEFORE_A_STOP_M: Final = (0, 2, 10, 40)


class Exposed(NamedTuple):
    """The greatest exposure of a run, and the train's place and speed then."""

    exposure_m: float
    position_m: float
    speed_kmh: float


@dataclass(frozen=True)
class Driven:
    """One design's journey. Its times are those in motion, so they leave the dwells out."""

    running_time_s: float | None
    """None if the train does not reach the last stop."""
    leg_times_s: tuple[float, ...]
    """Of the legs that it completes."""
    end_m: float
    first_intervention_m: float | None
    exposed: Exposed
    speed_kmh: Array
    time_s: Array
    """Both at the study's `position_m`, and NaN where the train does not get to."""


@dataclass(frozen=True)
class Journey:
    """What `journey` finds."""

    designs: Mapping[DesignName, Driven]
    eoa_m: tuple[float, ...]
    """Of each leg: the halts, then the stop."""
    position_m: Array
    ceiling_kmh: Array
    dwell_s: float
    traction_ms2: float
    fastest_release_s: float

    def saved_s(self, name: DesignName) -> float | None:
        """How much sooner than today the design's train arrives; None unless both do."""
        today, own = self.designs["current"].running_time_s, self.designs[name].running_time_s
        return None if today is None or own is None else today - own

    def won_s(self, name: DesignName) -> Array:
        """How much sooner than today the design's train is at each of `position_m`."""
        return self.designs["current"].time_s - self.designs[name].time_s


def journey_steps(scenario: Scenario) -> int:
    """About how often `journey` calls its `via`; a leg of more than ten minutes adds some."""
    return 2 * len(DESIGNS) * run_steps(scenario)


def journey(scenario: Scenario, inputs: DesignInputs | None = None, *, via: Via = directly) -> Journey:
    """The running time [s] and the greatest exposure [m] of each design, over the halts to the stop.

    This compares supervision at a constant acceleration; it is no timetable calculation.

    Args:
        scenario: Its train starts in its state, with the driver who follows the permitted speed and no
            actions. A `drive.traction_ms2` of 0 is taken as 0.5 m/s².
        inputs: The fastest release [s] that the second design assumes.
        via: Calls each slow step, as `via(step, *arguments)`.

    Raises:
        InputError: Without a stop ahead of the train.
    """
    stop, start = stop_of(scenario), scenario.state.position_m
    if start >= stop.eoa_m:
        raise refusal("state.position_m", "this study needs a train that is short of its stop")
    traction, halts = scenario.drive.traction_ms2 or DEFAULT_TRACTION_MS2, halts_ahead(scenario)
    drive = {"driver": "permitted", "actions": (), "traction_ms2": traction}
    case = varied(scenario, title="", recording=None, drive=drive)

    runs: dict[DesignName, tuple[Run, Exposed]] = {}
    for name in DESIGNS:
        model: ModelName = "current" if name == "current" else "proposed"
        own = varied(case, proposal=proposal_of(scenario, name, inputs))
        outcome = run(own, model, via=via)
        runs[name] = outcome, _greatest_exposure(own, model, outcome, via)

    stops = [event.position_m for event in runs["current"][0].events if event.kind == "stop"]
    end = max(float(outcome.frames.position_m[-1]) for outcome, _ in runs.values())
    near_stops = np.subtract.outer(stops, BEFORE_A_STOP_M).clip(start)
    position = np.union1d(np.linspace(start, end, PLACES), near_stops)
    ceiling = prepare(case).line.ceiling
    closed = ceiling.edges[(ceiling.values[1:] == 0) & (ceiling.edges > start)].min(initial=np.inf)
    open_line = bool(closed >= stop.eoa_m - case.drive.stop_short_m and ceiling.at(start) > 0)
    return Journey(
        designs={name: _driven(*each, position, len(halts) + 1, open_line) for name, each in runs.items()},
        eoa_m=(*(halt.eoa_m for halt in halts), stop.eoa_m),
        position_m=position,
        ceiling_kmh=ceiling.at(position) / KMH,
        dwell_s=sum(halt.dwell_s for halt in halts),
        traction_ms2=traction,
        fastest_release_s=fastest_release(scenario, inputs),
    )


def _greatest_exposure(case: Scenario, model: ModelName, outcome: Run, via: Via) -> Exposed:
    def on_leg(scenario: Scenario, model: ModelName, number: int) -> Exposed:
        """The run follows from the scenario and the model, so it need not be an argument."""
        leg = outcome.legs[number]
        frames = outcome.frames.taken(leg.frames)
        metres = exposure_along(scenario, model, leg.stop, frames)
        return Exposed(
            *(column.item(metres.argmax()) for column in (metres, frames.position_m, frames.speed_kmh))
        )

    return max(via(on_leg, case, model, number) for number in range(len(outcome.legs)))


def _driven(outcome: Run, exposed: Exposed, position: Array, legs: int, open_line: bool) -> Driven:
    frames = outcome.frames
    moving = np.append(False, np.diff(frames.position_m) > 0)
    time = np.cumsum(np.diff(frames.time_s, prepend=0.0) * moving)
    tripped = any(event.kind == "trip" for event in outcome.events)
    completed = len(outcome.legs) - (outcome.ending != "stopped" or tripped or not open_line)
    leg_ends = [time.item(leg.frames.stop - 1) for leg in outcome.legs[:completed]]
    reached = np.where(position <= frames.position_m[-1] + 1, position, np.nan)
    return Driven(
        running_time_s=leg_ends[-1] if completed == legs else None,
        leg_times_s=tuple(np.diff(leg_ends, prepend=0.0).tolist()),
        end_m=frames.position_m.item(-1),
        first_intervention_m=outcome.first_intervention_m,
        exposed=exposed,
        # The square of the speed is what changes evenly with the distance.
        speed_kmh=np.sqrt(np.interp(reached, frames.position_m, frames.speed_kmh**2)),
        time_s=np.interp(reached, frames.position_m, time),
    )
