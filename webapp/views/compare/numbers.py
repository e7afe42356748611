"""The Compare view's frames: for the scenario's state, or for all states of a drag."""

from collections.abc import Sequence

import numpy as np

from engine import Scenario
from engine.results import (
    KMH,
    LIMITS,
    MODELS,
    Approach,
    Brake,
    ModelName,
    Outcome,
    Point,
    Situation,
    States,
    Value,
    named_targets,
    prepare,
    situation_of,
    summary_of,
    with_svl,
)
from webapp.charts.figures import Json
from webapp.charts.frames import Columns, model_columns, packed_frames, unpacked_frames
from webapp.formats import tokens
from webapp.state.sliders import Drag, swept
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.views.compare import sentence
from webapp.views.compare.build_up import brakes_shown, build_up_columns
from webapp.views.compare.extras import design_columns, point_columns
from webapp.views.compare.risk import risk_wordings
from webapp.views.compare.shares import FEEDBACK, VERDICT


def _outcome_columns(model: ModelName, outcome: Outcome, seen: Situation, window: Window) -> Columns:
    places = {
        f"reached.{name}": Point(first.position, first.speed) for name, first in outcome.reached.items()
    }
    own = point_columns(window, places) | {
        "governing": outcome.governing,
        "exposure.now": outcome.exposure,
        "exposure.worst": outcome.worst_exposure,
        "exposure.kmh": outcome.worst_speed / KMH,
        "other.at": outcome.other.position,
        "other.kmh": outcome.other.speed / KMH,
    }
    drawn = model_columns(model, seen.approach, window, seen.states, outcome.summary)
    return drawn | {f"{model}.{name}": column for name, column in own.items()}


def _frames(scenario: Scenario, window: Window, brakes: Sequence[Brake], drag: Drag | None) -> Json:
    state, approach = scenario.state, prepare(scenario)
    moved: dict[str, Value] = {**((drag and swept(scenario, window, drag)) or {})}
    states = approach.rules.states(
        window.origin - moved["distance"] if "distance" in moved else state.position_m,
        moved.get("state.speed_kmh", state.speed_kmh) * KMH,
        -moved.get("deceleration", -state.acceleration_ms2),
    )
    seen = situation_of(window.near(approach), window.targets, states)
    columns: Columns = {f"slider.{path}" if len(moved) > 1 else "slider": moved[path] for path in moved}
    columns |= {
        "deceleration": -states.acceleration,
        "short": seen.short,
        "added.exposure.worst": seen.added_exposure,
    }
    for name in LIMITS:
        columns[f"gain.{name}.m"], columns[f"gain.{name}.s"] = seen.of_moment[name]
        columns[f"approach.{name}.m"], columns[f"approach.{name}.s"] = seen.on_approach[name]
    for model in MODELS:
        columns |= _outcome_columns(model, getattr(seen, model), seen, window)
    for wordings in (*sentence.WORDINGS, risk_wordings(scenario.proposal), VERDICT, FEEDBACK):
        columns[wordings.column] = wordings.choose(seen)
    return packed_frames(columns | design_columns(seen, window) | build_up_columns(seen, window, brakes))


def _limits(own: Approach, window: Window, states: States) -> Columns:
    """Only what is drawn of a faint reference: its parabola and its limits of this moment."""
    columns: Columns = {"deceleration": -states.acceleration}
    for model in MODELS:
        columns |= model_columns(model, own, window, states, summary_of(own, model, states))
    return columns


def _pinned(scenario: Scenario, window: Window, stop: bool) -> Json:
    """Its line may differ: its target is its own stop, or its speed limit nearest to that in question."""
    approach, state = prepare(scenario), scenario.state
    alike = [target for target in named_targets(approach) if (target.kind == "eoa") == stop]
    nearest = sorted(alike, key=lambda target: abs(target.position - window.origin))[:1]
    states = approach.rules.states(state.position_m, state.speed_kmh * KMH, state.acceleration_ms2)
    return packed_frames(_limits(approach.only(with_svl(approach, nearest)), window, states))


def pinned_frames(page: Page) -> Json | None:
    """The pinned scenario's limits, counted to the present target; None with no pin."""
    pin, window = page.options.pin, page.window
    return page.results.of(_pinned, tokens.scenario_in(pin), window, len(window.targets) > 1) if pin else None


def frames_of(page: Page, drag: Drag | None = None) -> Json:
    """For the own state, or for all states of a `drag`.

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
    """A frame for each of `decelerations` [m/s²], in the scenario's place and at its speed."""
    own, state = window.in_question(prepare(scenario)), scenario.state
    states = own.rules.states(state.position_m, state.speed_kmh * KMH, -np.array(decelerations))
    return packed_frames(_limits(own, window, states))
