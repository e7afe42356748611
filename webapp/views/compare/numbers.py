"""The Compare view's numbers, for the scenario's state or for all positions of a slider."""

from collections.abc import Sequence

import numpy as np

from engine.results.comparison import own_state
from engine.results.outlook import Contrast, contrast, outlook_of
from engine.results.risk import exposure_ahead
from engine.results.shapes import stopping_point
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import MODELS
from engine.supervision.rules import States
from engine.supervision.target import LIMITS
from engine.units import KMH, Array
from webapp.charts.frames import Columns, distance, model_columns
from webapp.state.sliders import Slider
from webapp.state.window import Window
from webapp.views.compare.sentence import choices


def columns_of(approach: Approach, window: Window, states: States, both: Contrast) -> Columns:
    ahead, where = exposure_ahead(approach, states)
    stop = next((target.position for target in approach.targets if target.kind == "eoa"), np.nan)
    short = stop - stopping_point(states.position, states.speed, states.acceleration)
    columns: Columns = {
        "deceleration": -states.acceleration,
        "distance": distance(window, states.position),
        "short": np.where(np.isfinite(short), short, np.nan),
        "exposure.now": both.exposure,
        "exposure.worst": np.maximum(ahead, both.exposure),
        "exposure.kmh": np.where(ahead > both.exposure, where.speed, states.speed) / KMH,
    }
    for name in LIMITS:
        columns[f"gain.{name}.m"], columns[f"gain.{name}.s"] = both.gain(name)
    for model in MODELS:
        columns |= model_columns(model, approach, window, states, getattr(both, model))
    return columns | choices(columns)


def along(scenario: Scenario, window: Window, slider: Slider) -> Columns:
    """One frame for each position of the slider."""
    state, values = scenario.state, slider.values
    position: Array | float = window.origin - values if slider.path == "distance" else state.position_m
    speed = values if slider.path == "state.speed_kmh" else state.speed_kmh
    acceleration = -values if slider.path == "deceleration" else state.acceleration_ms2
    approach = prepare(scenario).ahead_of(float(np.min(position)))
    states = approach.rules.states(position, speed * KMH, acceleration)
    return columns_of(approach, window, states, contrast(approach, states)) | {"slider": values}


def with_other_decelerations(scenario: Scenario, window: Window, decelerations: Sequence[float]) -> Columns:
    approach, own = own_state(scenario)
    states = approach.rules.states(own.position, own.speed, -np.array(decelerations))
    columns: Columns = {"deceleration": decelerations}
    for model in MODELS:
        columns |= model_columns(model, approach, window, states, outlook_of(approach, model, states))
    return columns


def against_pin(columns: Columns, pinned: Columns) -> Columns:
    """How many metres later than in the pinned scenario each limit comes."""
    names = [f"{model}.{name}.m" for model in MODELS for name in LIMITS]
    return {f"pin.{name}": np.subtract(pinned[name], columns[name]) for name in names}
