"""One approach or journey driven under both models, as frames and events."""

from dataclasses import dataclass
from typing import Final, NamedTuple

from engine.runs.authority import halts_ahead, stop_at
from engine.runs.events import Event, EventKind
from engine.runs.frames import Frames
from engine.runs.loop import Checkpoint, Ending
from engine.runs.stretches import Stretch, stretch
from engine.runs.via import Via, directly
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.scenario.track import Stop
from engine.supervision.monitoring import ModelName

__all__ = ["Drive", "Event", "EventKind", "Frames", "Leg", "Run", "drive", "run", "run_steps"]

MOST_FURTHER_STEPS: Final = 60
"""Beyond one for each leg. Two hours take 12, and every 60 changes of command one."""


class Leg(NamedTuple):
    """The frames of a run that lie under one end of authority, with the dwell before it."""

    frames: slice
    stop: Stop | None


@dataclass(frozen=True)
class Run:
    frames: Frames
    events: tuple[Event, ...]
    first_intervention_m: float | None
    stop_m: float | None
    overrun_m: float
    """Past the SvL of the last leg."""
    ending: Ending
    legs: tuple[Leg, ...] = ()


@dataclass(frozen=True)
class Drive:
    current: Run
    proposed: Run


def drive(scenario: Scenario, *, via: Via = directly) -> Drive:
    """Run the train from the scenario's state under each model, for at most two hours.

    `scenario.drive` says how it is driven; docs/runs.md has the rules. Each bounded step is called as
    `via(step, *arguments)`, so that a caller can cache it or show progress.
    """
    return Drive(run(scenario, "current", via=via), run(scenario, "proposed", via=via))


def run_steps(scenario: Scenario) -> int:
    """How many steps one model's run takes at least: one for each end of authority."""
    return len(halts_ahead(scenario)) + 1


def run(scenario: Scenario, model: ModelName, *, via: Via = directly) -> Run:
    """The run under one model; see `drive`."""
    halts = [*halts_ahead(scenario), None]
    parts: list[Stretch] = []
    legs: dict[int, slice] = {}
    leg, count, ending = 0, 0, None
    checkpoint: Checkpoint | None = None
    while ending is None:
        if len(parts) > leg + MOST_FURTHER_STEPS:
            raise refusal("drive", "ETCS would command and revoke its brakes thousands of times in this run")
        parts.append(part := via(stretch, scenario, model, leg, checkpoint))
        legs[leg] = slice(legs[leg].start if leg in legs else count, count + len(part.frames))
        count, ending, leg, checkpoint = count + len(part.frames), part.ending, part.leg, part.checkpoint
    frames = Frames.joined([part.frames for part in parts])
    events = tuple(event for part in parts for event in part.events)
    last, stop = float(frames.position_m[-1]), stop_at(scenario, halts[max(legs)])
    return Run(
        frames=frames,
        events=events,
        first_intervention_m=next((event.position_m for event in events if event.status == "IntS"), None),
        stop_m=last if ending == "stopped" else None,
        overrun_m=max(0.0, last - stop.svl_m) if stop else 0.0,
        ending=ending,
        legs=tuple(
            Leg(some, stop_at(scenario, halts[n])) for n, some in legs.items() if some.stop > some.start
        ),
    )
