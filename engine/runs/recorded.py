"""A recorded run replayed under both models, in an open loop: statuses latch, and no command acts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final

import numpy as np

from engine.results.comparison import Result
from engine.runs.authority import ending_at, halts_of, stop_at
from engine.runs.driving import Leg, Run
from engine.runs.events import Event
from engine.runs.exposure import exposure_along
from engine.runs.frames import Frames
from engine.runs.latching import Latch
from engine.runs.measuring import Mark, Measured, measure
from engine.runs.replaying import replayed
from engine.runs.via import Via, directly
from engine.scenario.base import FARTHEST_M
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.supervision.monitoring import MODELS, STATUSES, ModelName, Status, StatusName
from engine.units import Array

SAMPLES_PER_STEP: Final = 4000
CALLS_WITHIN_M: Final = 500
"""A recorded train calls at a halt if it stands this near its EOA."""


class ReplayedModel(Result):
    """What one model would have done. Each count is of the times that a status or command began."""

    first_intervention_m: float | None
    first_intervention_s: float | None
    warnings: int
    interventions: int
    emergency_brakes: int
    tripped: bool
    status_changes: int
    entered: dict[StatusName, int]
    """The changes, by the status to which they led."""
    exposure_m: float
    """The greatest along the recording. Only the difference between the models is the proposal's."""


class LeftOut(Result):
    """How many samples were left out, by cause; see `Mark`."""

    incomplete: int
    repeated: int
    jump: int
    gap: int
    filling: int
    backwards: int


class ReplaySummary(Result):
    """A replay as plain data."""

    current: ReplayedModel
    proposed: ReplayedModel
    duration_s: float
    start_m: float
    end_m: float
    window_s: float
    samples: int
    left_out: LeftOut
    eoa_passed_m: float | None
    """The first EOA at which today's ETCS trips the train: a halt's, or the stop's."""
    halts_run_through_m: tuple[float, ...]
    """The EOAs of the halts that the train passes with no call. Their signals are taken to have cleared."""
    halt_ahead_m: float | None
    """The EOA of a halt that is supervised though the recording ends before any call at it."""

    @property
    def begins_braked(self) -> bool:
        """Whether today's ETCS intervenes at the first sample, which suggests a wrong line or place."""
        return self.current.first_intervention_m == self.start_m


@dataclass(frozen=True)
class Replay:
    """What `replay` finds. The runs have one frame for each sample that is used."""

    current: ReplayedModel
    proposed: ReplayedModel
    runs: Mapping[ModelName, Run]
    measured: Measured
    scenario: Scenario
    """The one given, with its train where the runs begin."""
    halts_run_through_m: tuple[float, ...]
    halt_ahead_m: float | None

    def summary(self) -> ReplaySummary:
        """The counts, without the frames."""
        measured, position = self.measured, self.runs["current"].frames.position_m
        causes = {mark.name.lower(): measured.count(mark) for mark in Mark if mark != Mark.USED}
        return ReplaySummary(
            current=self.current,
            proposed=self.proposed,
            duration_s=float(measured.time[-1]),
            start_m=float(position[0]),
            end_m=float(position[-1]),
            window_s=measured.window,
            samples=len(measured.time),
            left_out=LeftOut(**causes),
            eoa_passed_m=_eoa_passed(self.runs["current"]),
            halts_run_through_m=self.halts_run_through_m,
            halt_ahead_m=self.halt_ahead_m,
        )


def replay(scenario: Scenario, *, via: Via = directly) -> Replay:
    """What each model would have shown and commanded along the scenario's `recording`.

    V_est and A_est come from past samples only. Statuses and commands latch as in a run (SRS 3.13.10), but
    the loop is open: after an intervention the real train would have moved differently.

    Args:
        scenario: Gives the train, the line and the recording. Its stop is supervised, and each halt until the
            train last stands on its approach, or to the end if the recording does not pass it.
        via: Calls each bounded step, as `via(step, *arguments)`.

    Raises:
        InputError: Without a recording, or if none of its samples can be used.
    """
    if scenario.recording is None:
        raise refusal("recording", "is required")
    measured = measure(scenario.recording, scenario.state.position_m)
    states = np.array([measured.time, measured.position, measured.speed, measured.acceleration])
    states = states[:, measured.used]
    if abs(states[1]).max() > FARTHEST_M:
        raise refusal("recording.start_m", "a recorded position must lie within ±{most} m", most=FARTHEST_M)
    start = scenario.state.model_copy(update={"position_m": float(states[1, 0])})
    case = scenario.model_copy(update={"state": start})
    legs, run_through, ahead = _legs(case, states[1], states[2])
    today, proposed = (_run(case, model, states, legs, via) for model in MODELS)
    runs = dict(zip(MODELS, (today[0], proposed[0]), strict=True))
    return Replay(_counted(*today), _counted(*proposed), runs, measured, case, run_through, ahead)


def replay_steps(scenario: Scenario) -> int:
    """About how often `replay` calls `via`."""
    count = scenario.recording.count if scenario.recording else 0
    return len(MODELS) * (count // SAMPLES_PER_STEP + 1 + len(scenario.drive.halts))


def _legs(
    scenario: Scenario, position: Array, speed: Array
) -> tuple[tuple[Leg, ...], tuple[float, ...], float | None]:
    """The legs, the halts [m] that are run through, and the one that the recording ends short of.

    A recording has no signals. So a halt is the end of authority until the train last stands before it,
    however far off, since an emergency brake can stop it early. A nearer stand beyond it is an overrun.
    """
    stop, first, legs, run_through = scenario.track.stop, 0, list[Leg](), list[float]()
    halts = halts_of(scenario)
    ends = [*(each.eoa_m for each in (*halts, stop) if each), np.inf]
    standing = np.flatnonzero(speed == 0)
    for halt, next_end in zip(halts, ends[1:], strict=False):
        if position[first] > halt.eoa_m:
            continue
        stands = standing[standing >= first]
        past = position[stands] - halt.eoa_m
        before = stands[past <= 0]
        short = halt.eoa_m - position[before[-1]] if len(before) else np.inf
        overruns = stands[(past > 0) & (past <= min(short, CALLS_WITHIN_M, (next_end - halt.eoa_m) / 2))]
        calls = len(overruns) or short <= CALLS_WITHIN_M
        if position[first:].max() <= halt.eoa_m:
            legs.append(Leg(slice(first, len(position)), stop_at(scenario, halt)))
            return tuple(legs), tuple(run_through), None if calls else halt.eoa_m
        if not calls:
            run_through.append(halt.eoa_m)
        if len(held := overruns if len(overruns) else before):
            legs.append(Leg(slice(first, int(held[-1]) + 1), stop_at(scenario, halt)))
            if (first := int(held[-1]) + 1) == len(position):
                return tuple(legs), tuple(run_through), None
    return (*legs, Leg(slice(first, len(position)), stop)), tuple(run_through), None


def _run(
    scenario: Scenario, model: ModelName, states: Array, legs: tuple[Leg, ...], via: Via
) -> tuple[Run, float]:
    """With its greatest exposure [m]."""

    def step(
        scenario: Scenario, model: ModelName, leg: int, first: int, latch: Latch
    ) -> tuple[Frames, tuple[Event, ...], Latch, float]:
        """The states and the legs follow from the scenario, so they need not be arguments."""
        some, stop = legs[leg]
        time, position, speed, acceleration = states[:, first : min(first + SAMPLES_PER_STEP, some.stop)]
        towards = ending_at(scenario, stop)
        frames, events, latch = replayed(towards, model, time, position, speed, acceleration, latch)
        return frames, events, latch, float(exposure_along(scenario, model, stop, frames).max())

    parts, events, latch, exposure = [], list[Event](), Latch(), 0.0
    for number, leg in enumerate(legs):
        latch = Latch(status=latch.status)  # A new authority ends the old one's commands, and its trip.
        for first in range(leg.frames.start, leg.frames.stop, SAMPLES_PER_STEP):
            frames, found, latch, exposed = via(step, scenario, model, number, first, latch)
            parts.append(frames)
            events += found
            exposure = max(exposure, exposed)
    frames, stop = Frames.joined(parts), legs[-1].stop
    last, stands = float(frames.position_m[-1]), frames.speed_kmh[-1] == 0
    run = Run(
        frames=frames,
        events=tuple(events),
        first_intervention_m=next((event.position_m for event in events if event.status == "IntS"), None),
        stop_m=last if stands else None,
        overrun_m=max(0.0, last - stop.svl_m) if stop else 0.0,
        ending="stopped" if stands else "time_limit",
        legs=legs,
    )
    return run, exposure


def _eoa_passed(run: Run) -> float | None:
    trip = next((event.time_s for event in run.events if event.kind == "trip"), np.inf)
    stops = (leg.stop for leg in run.legs if run.frames.time_s[leg.frames.stop - 1] >= trip)
    return next((stop.eoa_m for stop in stops if stop), None)


def _counted(run: Run, exposure: float) -> ReplayedModel:
    status, kinds = run.frames.status_code, [event.kind for event in run.events]
    changes = np.flatnonzero(np.diff(status, prepend=np.uint8(Status.NORMAL)))
    entered = np.bincount(status[changes], minlength=len(STATUSES)).tolist()
    return ReplayedModel(
        first_intervention_m=run.first_intervention_m,
        first_intervention_s=next((event.time_s for event in run.events if event.status == "IntS"), None),
        warnings=entered[Status.WARNING],
        interventions=entered[Status.INTERVENTION],
        emergency_brakes=kinds.count("emergency_brake"),
        tripped="trip" in kinds,
        status_changes=len(changes),
        entered=dict(zip(STATUSES, entered, strict=True)),
        exposure_m=exposure,
    )
