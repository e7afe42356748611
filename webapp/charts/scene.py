"""What the moving layer over a chart of speed against distance needs besides the frames, and its legend."""

import numpy as np

from engine.results.shapes import outline
from engine.scenario.problems import phrase
from engine.supervision.approach import prepare
from engine.supervision.target import LIMITS
from engine.units import KMH, Array
from webapp.charts import track
from webapp.charts.approach import FAMILY_STYLES, drawn, envelope, shown_targets, target_name, whole_ranges
from webapp.charts.figures import Json, Key
from webapp.state.edits import value_of
from webapp.state.sliders import sliders_of
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.ui.terms import LIMIT_NAMES, MEANINGS

MOST_SKETCH_POINTS = 200
TIPS: dict[str, str] = {
    **{str(name): MEANINGS[name] for name in LIMITS},
    "eoa": MEANINGS["EOA"],
    "svl": MEANINGS["SvL"],
    "meeting": phrase(
        "Where the model expects the train to reach the curve. The limits step back from here."
    ),
    "reached": phrase(
        "Where today's ETCS would really intervene if the train kept its acceleration: its limits move as "
        "the speed changes."
    ),
    "choose": phrase("Click to make this the target in question."),
    "drag.train": phrase("Drag the train to set its distance and speed."),
    "drag.deceleration": phrase("Drag the parabola to set the deceleration."),
}


def approach_keys(page: Page) -> list[Key]:
    """The legend: only what this scenario's charts can show."""
    t, scenario = page.t, page.scenario
    course = t("The train, and its course if it keeps its acceleration: a parabola.")
    fronts = t("The train's front lies somewhere in here, as far as ETCS can know.")
    governing = t("The target whose permitted speed limit comes first.")
    keys = [
        Key("train", "blue", t("Train"), course),
        scenario.state.position_error_m > 0 and Key("fronts", "blue", t("Safe fronts"), fronts),
        Key("solid", "ink", "EBD", t(MEANINGS["EBD"])),
        bool(scenario.track.stop) and Key("dash", "ink", "SBD", t(MEANINGS["SBD"])),
        scenario.national_values.Q_NVGUIPERM and Key("dashdot", "teal", "GUI", t(MEANINGS["GUI"])),
        Key("solid", "faint", t("Speed limit")),
        *(Key(name, name, f"{name} {t(LIMIT_NAMES[name])}", t(MEANINGS[name])) for name in LIMITS),
        *(Key(dash, colour, name) for name, (colour, dash) in FAMILY_STYLES.items() if page.options.curves),
        Key("meeting", "ink", t("Meeting point"), t(TIPS["meeting"])),
        bool(scenario.track.speed_limits) and Key("ring", "ink", t("Governing target"), governing),
        bool(scenario.track.gradients) and Key("area", "grid", t("Gradient")),
        bool(scenario.track.reduced_adhesion) and Key("dot", "teal", t("Reduced adhesion")),
        bool(page.options.pin) and Key("dot", "faint", t("Pinned")),
    ]
    return [key for key in keys if key]


def _sketch(x: Array, y: Array) -> list[list[float]]:
    """Enough points of a line for labels to keep off it."""
    every = 1 + len(x) // MOST_SKETCH_POINTS
    return [np.round(values[::every], 1).tolist() for values in (x, y)]


def _words(page: Page) -> dict[str, str]:
    """Texts in which the browser puts numbers for what is in braces."""
    t = page.t
    return {
        "before": t("{distance} m before the target, at {speed} km/h", distance="{m}", speed="{kmh}"),
        "beyond": t("{distance} m past the target, at {speed} km/h", distance="{m}", speed="{kmh}"),
        "to_go": t("{time} s to go, if the train keeps its acceleration", time="{s}"),
        "passed": t("Already passed"),
        "not_reached": t("The train stops before it gets there"),
        "reached": t("Braked today"),
        "on_approach": t("On the approach {metres} m", metres="{m}"),
        "fronts": t(
            "Safe fronts: the front may be {behind} m behind or {ahead} m ahead of its estimate.",
            behind="{behind}",
            ahead="{ahead}",
        ),
    }


def approach_scene(page: Page, window: Window) -> Json:
    """All that does not depend on the train's state; static/js/charts/types.js describes it."""
    near = window.near(prepare(page.scenario))
    eoa = next((target for target in near.targets if target.kind == "eoa"), None)
    sbd = drawn(window, outline(eoa.curve, window.start)) if eoa else ()
    marks = [
        {
            "number": target.number,
            "kind": target.kind,
            "position": target.position,
            "m": window.origin - target.position,
            "kmh": target.speed / KMH,
            "label": target_name(target, page),
            "stop": target.kind != "speed_limit",
            "in_question": window.is_about(target.number),
        }
        for target in shown_targets(page.scenario, window)
    ]
    return {
        "origin": window.origin,
        "whole": whole_ranges(window),
        "targets": marks,
        "slopes": page.attachment(track.slopes(page, window)),
        "ebd": page.attachment(_sketch(*envelope(page.scenario, window))),
        "sbd": page.attachment([np.round(values, 1).tolist() for values in sbd]),
        "tips": {name: page.t(text) for name, text in TIPS.items()},
        "words": _words(page),
    }


def slider_scene(page: Page) -> Json:
    """Each slider's range and value, by path. A scene that has them lets the train be dragged."""
    return {
        slider.path: {"min": slider.low, "max": slider.high, "value": value_of(page.link, slider.path)}
        for slider in sliders_of(page.scenario, page.window)
    }
