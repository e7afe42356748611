"""The Compare view's frames: for the scenario's state, or for all positions of a slider."""

from collections.abc import Sequence

import numpy as np

from engine.results.comparison import own_state
from engine.results.ramps import Brake
from engine.results.risk import exposure_ahead
from engine.results.shapes import stopping_point
from engine.results.summary import contrast, summary_of
from engine.scenario.schema import Scenario
from engine.supervision.approach import prepare
from engine.supervision.monitoring import MODELS
from engine.supervision.target import LIMITS
from engine.units import KMH, Value
from webapp.charts.figures import Json
from webapp.charts.frames import Columns, model_columns, packed_frames, unpacked_frames
from webapp.formats import tokens
from webapp.state.sliders import swept
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.views.compare.build_up import brakes_shown, build_up_columns
from webapp.views.compare.sentence import choices


def _frames(scenario: Scenario, window: Window, brakes: Sequence[Brake], drag: str | None) -> Json:
    state = scenario.state
    given: dict[str, Value] = {
        "distance": window.origin - state.position_m,
        "state.speed_kmh": state.speed_kmh,
        "deceleration": -state.acceleration_ms2,
    }
    columns: Columns = {}
    moved = (drag and swept(scenario, window, drag)) or {}
    given |= moved
    columns |= {"slider" if path == drag else f"slider.{path}": values for path, values in moved.items()}
    distance, kmh, deceleration = given.values()
    position = window.origin - distance if "distance" in moved else state.position_m
    approach = prepare(scenario).ahead_of(float(np.min(position)))
    states = approach.rules.states(position, kmh * KMH, -deceleration)
    both, (ahead, where, left_alone) = contrast(approach, states), exposure_ahead(approach, states)
    stop = scenario.track.stop.eoa_m if scenario.track.stop else np.nan
    short = stop - stopping_point(states.position, states.speed, states.acceleration)
    columns |= {
        "deceleration": -states.acceleration,
        "short": np.where(np.isfinite(short), short, np.nan),
        "exposure.now": both.exposure,
        "exposure.worst": np.maximum(ahead, both.exposure),
        "exposure.kmh": np.where(ahead > both.exposure, where.speed, states.speed) / KMH,
    }
    for name in LIMITS:
        columns[f"gain.{name}.m"], columns[f"gain.{name}.s"] = both.gain(name)
    for model in MODELS:
        columns |= model_columns(model, approach, window, states, getattr(both, model))
    facts: Columns = {
        "left_alone": left_alone,
        "over_ceiling": both.current.over_ceiling,
        "trusted": scenario.proposal.trusted_fraction,
    }
    return packed_frames(
        columns
        | choices(columns | facts)
        | build_up_columns(window.in_question(prepare(scenario)), states, brakes)
    )


def pinned_frames(page: Page) -> Json | None:
    pin = page.options.pin
    return page.results.of(_frames, tokens.scenario_in(pin), page.window, (), None) if pin else None


def frames_of(page: Page, drag: str | None = None) -> Json:
    """For the own state, or for all states of a `drag`, as `swept` names it.

    With a pin, also how many metres later than in the pinned scenario each limit comes.
    """
    frames = page.results.of(_frames, page.scenario, page.window, brakes_shown(page), drag)
    pinned = pinned_frames(page)
    if pinned is None:
        return frames
    now, then = unpacked_frames(frames), unpacked_frames(pinned)
    names = [f"{model}.{name}.m" for model in MODELS for name in LIMITS]
    return packed_frames(now | {f"pin.{name}": np.subtract(then[name], now[name]) for name in names})


def with_other_decelerations(scenario: Scenario, window: Window, decelerations: Sequence[float]) -> Json:
    approach, own = own_state(scenario)
    states = approach.rules.states(own.position, own.speed, -np.array(decelerations))
    columns: Columns = {"deceleration": decelerations}
    for model in MODELS:
        columns |= model_columns(model, approach, window, states, summary_of(approach, model, states))
    return packed_frames(columns)
