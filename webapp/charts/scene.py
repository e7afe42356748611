"""What the moving layer over a chart of speed against distance needs besides the frames, and its legend."""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.results import KMH, LIMITS, Array
from engine.scenario import phrase
from engine.stepwise import halts_of
from webapp.charts import track
from webapp.charts.approach import (
    FAMILY_STYLES,
    envelope,
    service_curves,
    shown_targets,
    target_name,
    whole_ranges,
)
from webapp.charts.figures import Json, Key
from webapp.state.edits import value_of
from webapp.state.sliders import sliders_of
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.ui.terms import LIMIT_NAMES, MEANINGS

NO_NUMBER = -100
"""For a halt, which is a target only while the train runs up to it."""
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
    "slippery": phrase("Reduced adhesion"),
    "inhibitions": phrase(
        "Special brakes may not be used here. The curves do without them from here to their foot, until "
        "the train has left the section."
    ),
    "balises": phrase("A balise group resets the position error, which then grows with the distance run."),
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
        bool(scenario.state.position_error_m or scenario.track.balises)
        and Key("fronts", "blue", t("Safe fronts"), fronts),
        Key("solid", "ink", "EBD", t(MEANINGS["EBD"])),
        bool(scenario.track.stop or scenario.drive.halts) and Key("dash", "ink", "SBD", t(MEANINGS["SBD"])),
        scenario.national_values.Q_NVGUIPERM and Key("dashdot", "teal", "GUI", t(MEANINGS["GUI"])),
        Key("solid", "faint", t("Speed limit")),
        *(Key(name, name, f"{name} {t(LIMIT_NAMES[name])}", t(MEANINGS[name])) for name in LIMITS),
        *(Key(dash, colour, name) for name, (colour, dash) in FAMILY_STYLES.items() if page.options.curves),
        Key("meeting", "ink", t("Meeting point"), t(TIPS["meeting"])),
        bool(scenario.track.speed_limits) and Key("ring", "ink", t("Governing target"), governing),
        bool(scenario.track.gradients) and Key("area", "grid", t("Gradient")),
        bool(scenario.track.reduced_adhesion) and Key("dot", "teal", t("Reduced adhesion")),
        bool(scenario.track.brake_inhibitions)
        and Key("solid", "violet", t("Special brakes off"), t(TIPS["inhibitions"])),
        bool(scenario.track.balises) and Key("balise", "I", t("Balise group"), t(TIPS["balises"])),
        bool(page.options.pin) and Key("dot", "faint", t("Pinned")),
    ]
    return [key for key in keys if key]


def _listed(parts: Iterable[tuple[Array, Array]]) -> list[list[list[float]]]:
    return [np.round(np.column_stack(part), 1).tolist() for part in parts]


def _marks(page: Page, window: Window) -> Iterator[Json]:
    """The targets in the window. In a journey, each halt is one too."""

    def mark(number: int, kind: str, position: float, kmh: float, label: str) -> Json:
        place = {"position": position, "m": window.origin - position, "kmh": kmh}
        own = {"stop": kind != "speed_limit", "in_question": window.is_about(number)}
        return {"number": number, "kind": kind, "label": label} | place | own

    for target in shown_targets(page.scenario, window):
        yield mark(target.number, target.kind, target.position, target.speed / KMH, target_name(target, page))
    for halt in halts_of(page.scenario) if window.stretch else ():
        yield mark(NO_NUMBER, "eoa", halt.eoa_m, 0, "EOA")
        yield mark(NO_NUMBER, "svl", halt.svl_m, 0, "SvL")


def _words(page: Page, window: Window) -> dict[str, str]:
    """Texts in which the browser puts numbers for what is in braces."""
    t = page.t
    on_line = t("At {position} m and {speed} km/h", position="{position}", speed="{kmh}")
    words = {
        "before": t("{distance} m before the target, at {speed} km/h", distance="{m}", speed="{kmh}"),
        "beyond": t("{distance} m past the target, at {speed} km/h", distance="{m}", speed="{kmh}"),
        "to_go": t("{time} s to go, if the train keeps its acceleration", time="{s}"),
        "passed": t("Already passed"),
        "not_reached": t("The train stops before it gets there"),
        "reached": t("Braked today"),
        "inhibitions": t("Special brakes off"),
        "on_approach": t("On the approach {metres} m", metres="{m}"),
        "fronts": t(
            "Safe fronts: the front may be {behind} m behind or {ahead} m ahead of its estimate.",
            behind="{behind}",
            ahead="{ahead}",
        ),
    }
    return words | {"before": on_line, "beyond": on_line} if window.stretch else words


def approach_scene(page: Page, window: Window) -> Json:
    """All that does not depend on the train's state; static/js/charts/types.js describes it."""
    return {
        "origin": window.origin,
        "whole": whole_ranges(window),
        "targets": page.attachment(list(_marks(page, window))),
        "track": page.attachment(track.features(page, window)),
        "ebd": page.attachment(_listed(page.results.of(envelope, page.scenario, window))),
        "sbd": page.attachment(_listed(page.results.of(service_curves, page.scenario, window))),
        "tips": {name: page.t(text) for name, text in TIPS.items()},
        "words": _words(page, window),
    }


def slider_scene(page: Page) -> Json:
    """Each slider's range and value, by path. A scene that has them lets the train be dragged."""
    return {
        slider.path: {"min": slider.low, "max": slider.high, "value": value_of(page.link, slider.path)}
        for slider in sliders_of(page.scenario, page.window)
    }
