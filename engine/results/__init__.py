"""What both models make of given states, and the terms and types that it comes in.

These are the names that the app uses. They are not public.
"""

from engine.physics.brakes import as_gamma
from engine.physics.curves import Curve, Point
from engine.physics.steps import Steps
from engine.results.choosing import (
    MOST_TARGETS_NEAR,
    horizon,
    named_targets,
    next_to_brake_for,
    start_of_approach,
    with_svl,
)
from engine.results.comparison import Comparison, LimitGain, ModelResult, finite
from engine.results.curve_table import CURVE_COLUMNS, CurveRow, curve_rows
from engine.results.outcome import Cause, Outcome
from engine.results.part_shapes import before_reductions, current_ebi, shifts, trusted_parabola
from engine.results.ramps import (
    BRAKES,
    Brake,
    build_up_of,
    extent_of,
    ramps_of,
    ranges_tried,
    sample_times,
    starting_speed,
    times_over_deceleration,
    times_over_speed_drop,
)
from engine.results.shapes import Polyline, family, lowest_ebd, outline, parabola, position_errors, time_to
from engine.results.situation import Situation, situation_of
from engine.results.split import Share, Split, split_gain
from engine.results.summary import Summary, coasting_limit, pre_indication, summary_of
from engine.results.working import Working, working_of
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import MODELS, STATUSES, Codes, ModelName, Status
from engine.supervision.parts import PARTS, ProposalPart, fastest_release, keep_current_ebi
from engine.supervision.parts.fastest_release import RELEASE_TIMES
from engine.supervision.rules import States
from engine.supervision.target import LIMITS, LimitName, Target
from engine.units import KMH, Array, Index, Mask, Value

__all__ = [
    "BRAKES",
    "CURVE_COLUMNS",
    "KMH",
    "LIMITS",
    "MODELS",
    "MOST_TARGETS_NEAR",
    "PARTS",
    "RELEASE_TIMES",
    "STATUSES",
    "Approach",
    "Array",
    "Brake",
    "Cause",
    "Codes",
    "Comparison",
    "Curve",
    "CurveRow",
    "Index",
    "LimitGain",
    "LimitName",
    "Mask",
    "ModelName",
    "ModelResult",
    "Outcome",
    "Point",
    "Polyline",
    "ProposalPart",
    "Share",
    "Situation",
    "Split",
    "States",
    "Status",
    "Steps",
    "Summary",
    "Target",
    "Value",
    "Working",
    "as_gamma",
    "before_reductions",
    "build_up_of",
    "coasting_limit",
    "current_ebi",
    "curve_rows",
    "extent_of",
    "family",
    "fastest_release",
    "finite",
    "horizon",
    "keep_current_ebi",
    "lowest_ebd",
    "named_targets",
    "next_to_brake_for",
    "outline",
    "parabola",
    "position_errors",
    "pre_indication",
    "prepare",
    "ramps_of",
    "ranges_tried",
    "sample_times",
    "shifts",
    "situation_of",
    "split_gain",
    "start_of_approach",
    "starting_speed",
    "summary_of",
    "time_to",
    "times_over_deceleration",
    "times_over_speed_drop",
    "trusted_parabola",
    "with_svl",
    "working_of",
]
