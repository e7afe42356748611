"""One approach driven under both models, as frames and events."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.runs.horizon import Horizon
from engine.runs.loop import Ending, Log, Loop, Moment
from engine.runs.onboard import Latch
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import STATUSES, Codes, ModelName, StatusName, supervise
from engine.supervision.target import Target
from engine.units import KMH, Array

FRAMES_AT_ONCE: Final = 500

EventKind = Literal[
    "status",
    "traction_cut_off",
    "service_brake",
    "emergency_brake",
    "brake_revoked",
    "release_monitoring",
    "trip",
    "stop",
]


class Event(NamedTuple):
    kind: EventKind
    time_s: float
    position_m: float
    speed_kmh: float
    status: StatusName


@dataclass(frozen=True)
class Frames:
    """One entry for each cycle of 0.1 s, and one for the standstill. `sweep` gives the limits of any."""

    time_s: Array
    position_m: Array
    speed_kmh: Array
    acceleration_ms2: Array
    status_code: Codes
    monitoring: NDArray[np.str_]
    """CSM, TSM or RSM: ceiling, target or release speed monitoring."""
    braked: NDArray[np.bool_]
    """Whether ETCS commands a brake."""
    permitted_kmh: Array
    intervention_kmh: Array
    target_kmh: Array
    target_distance_m: Array
    """This and `target_kmh` are 0 in ceiling speed monitoring, which shows no target."""

    def __len__(self) -> int:
        return len(self.time_s)

    @property
    def status(self) -> NDArray[np.str_]:
        return np.asarray(np.array(STATUSES)[self.status_code])


@dataclass(frozen=True)
class Run:
    frames: Frames
    events: tuple[Event, ...]
    first_intervention_m: float | None
    stop_m: float | None
    overrun_m: float
    ending: Ending


@dataclass(frozen=True)
class Drive:
    current: Run
    proposed: Run


def drive(scenario: Scenario) -> Drive:
    """Run the train from the scenario's state under each model, for at most 600 s."""
    return Drive(run(scenario, "current"), run(scenario, "proposed"))


def run(scenario: Scenario, model: ModelName) -> Run:
    state = scenario.state
    approach = prepare(scenario).ahead_of(state.position_m)
    log = Loop(scenario, approach, model).run(state.position_m, state.speed_kmh * KMH, state.acceleration_ms2)
    events, last, stop = tuple(_events(log)), log.cycles[-1].motion.position, scenario.track.stop
    return Run(
        frames=_frames(approach, model, log),
        events=events,
        first_intervention_m=next((event.position_m for event in events if event.status == "IntS"), None),
        stop_m=last if log.ending == "stopped" else None,
        overrun_m=max(0.0, last - stop.svl_m) if stop else 0.0,
        ending=log.ending,
    )


def _events(log: Log) -> Iterator[Event]:
    def event(kind: EventKind, moment: Moment) -> Event:
        time, position, speed = moment.motion[:3]
        return Event(kind, time, position, speed / KMH, STATUSES[moment.latch.status])

    for before, moment in log.changes:
        if not (moment.motion.stands and moment.motion.time):
            yield from (event(kind, moment) for kind in _differences(before, moment.latch))
    if log.ending == "stopped":
        yield event("stop", log.cycles[-1])


def _differences(before: Latch, after: Latch) -> Iterator[EventKind]:
    if after.status != before.status:
        yield "status"
    if after.monitoring == "RSM" != before.monitoring:
        yield "release_monitoring"
    if after.tripped and not before.tripped:
        yield "trip"
    kinds: tuple[EventKind, ...] = ("traction_cut_off", "service_brake", "emergency_brake")
    yield from (
        kind for kind, was, now in zip(kinds, before.commands, after.commands, strict=True) if now > was
    )
    if any(before.commands[1:]) and not any(after.commands[1:]):
        yield "brake_revoked"


def _displayed_speeds(approach: Approach, model: ModelName, *state: Array) -> Array:
    horizon, shown = Horizon(approach), np.empty((2, len(state[0])))
    for first in range(0, shown.shape[1], FRAMES_AT_ONCE):
        some = slice(first, first + FRAMES_AT_ONCE)
        states = approach.rules.states(*(column[some] for column in state))
        shown[0, some], shown[1, some] = supervise(horizon.displayed(states), model, states).display
    return shown


def _frames(approach: Approach, model: ModelName, log: Log) -> Frames:
    time, position, speed, acceleration = np.array([moment.motion[:4] for moment in log.cycles]).T
    latches = [moment.latch for moment in log.cycles]
    permitted, intervention = _displayed_speeds(approach, model, position, speed, acceleration)
    error = approach.rules.position_error

    def zero_distance_at(target: Target | None) -> float:
        """3.13.10.4.7 and 8."""
        if target is None:
            return -np.inf
        if target.kind == "speed_limit":
            return float(target.guidance.positions[-1]) - error
        return min(approach.targets[-2].position, approach.targets[-1].position - error)

    return Frames(
        time_s=time,
        position_m=position,
        speed_kmh=speed / KMH,
        acceleration_ms2=acceleration,
        status_code=np.array([latch.status for latch in latches], dtype=np.uint8),
        monitoring=np.array([latch.monitoring for latch in latches]),
        braked=np.array([any(latch.commands[1:]) for latch in latches]),
        permitted_kmh=permitted / KMH,
        intervention_kmh=intervention / KMH,
        target_kmh=np.array([latch.target.speed if latch.target else 0.0 for latch in latches]) / KMH,
        target_distance_m=np.maximum([zero_distance_at(latch.target) for latch in latches] - position, 0.0),
    )
