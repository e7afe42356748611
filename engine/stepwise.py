"""Runs, replays and studies, as a caller needs them who computes them in steps and within a budget.

These are the names that the app uses. They are not public.
"""

from engine import budget
from engine.budget import cached_property
from engine.runs.authority import ending_at, halts_ahead, halts_of, stop_at
from engine.runs.driving import Event, EventKind, Run, run, run_steps
from engine.runs.entering import displayed_target
from engine.runs.measuring import Mark, Measured, measure
from engine.runs.playback import kept_cycles, statuses_onward, strictest_statuses, supervised_along
from engine.runs.recorded import CALLS_WITHIN_M, Replay, ReplayedModel, ReplaySummary, replay_steps
from engine.runs.via import Arguments, Result, Via
from engine.studies.approach_time import APPROACH_STEPS, Approached
from engine.studies.common import stop_of
from engine.studies.crossing import CrossingLayout, LevelCrossing, Protection
from engine.studies.designs import (
    DESIGN_STEPS,
    DESIGNS,
    NOTICEABLE_M,
    Design,
    DesignName,
    Later,
    WhichDesign,
    proposal_of,
)
from engine.studies.headways import Headway
from engine.studies.journeys import DEFAULT_TRACTION_MS2, Journey, journey_steps
from engine.studies.maps import SIDE, GainMap, StatusMap, gain_steps, status_steps
from engine.studies.peaks import exposures_of
from engine.studies.releasing import TRADE_OFF_STEPS, TradeOff

__all__ = [
    "APPROACH_STEPS",
    "CALLS_WITHIN_M",
    "DEFAULT_TRACTION_MS2",
    "DESIGNS",
    "DESIGN_STEPS",
    "NOTICEABLE_M",
    "SIDE",
    "TRADE_OFF_STEPS",
    "Approached",
    "Arguments",
    "CrossingLayout",
    "Design",
    "DesignName",
    "Event",
    "EventKind",
    "GainMap",
    "Headway",
    "Journey",
    "Later",
    "LevelCrossing",
    "Mark",
    "Measured",
    "Protection",
    "Replay",
    "ReplaySummary",
    "ReplayedModel",
    "Result",
    "Run",
    "StatusMap",
    "TradeOff",
    "Via",
    "WhichDesign",
    "budget",
    "cached_property",
    "displayed_target",
    "ending_at",
    "exposures_of",
    "gain_steps",
    "halts_ahead",
    "halts_of",
    "journey_steps",
    "kept_cycles",
    "measure",
    "proposal_of",
    "replay_steps",
    "run",
    "run_steps",
    "status_steps",
    "statuses_onward",
    "stop_at",
    "stop_of",
    "strictest_statuses",
    "supervised_along",
]
