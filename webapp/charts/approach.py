"""Speed against distance: what stands still. The browser draws the train and the limits over it."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from engine.results.choosing import MOST_TARGETS_NEAR, named_targets
from engine.results.shapes import Polyline, family, lowest_ebd, outline
from engine.scenario.schema import Scenario
from engine.supervision.approach import prepare
from engine.supervision.monitoring import ModelName
from engine.supervision.target import LIMITS, LimitName, Target
from engine.units import KMH, Array
from webapp.charts import track
from webapp.charts.figures import Dash, Json, Key, axis, figure, joined, line
from webapp.formats import tokens
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.ui.terms import LIMIT_NAMES, MEANINGS

MOST_SKETCH_POINTS = 200
FAMILY_STYLES: dict[LimitName, tuple[str, Dash]] = {
    "I": ("I-line", "solid"),
    "P": ("P-line", "solid"),
    "W": ("W", "dash"),
    "SBI": ("SBI", "dashdot"),
    "EBI": ("EBI", "solid"),
}


def _drawn(window: Window, polyline: Polyline) -> tuple[Array, Array]:
    return window.origin - polyline.position, polyline.speed / KMH


def shown_targets(scenario: Scenario, window: Window) -> list[Target]:
    return [target for target in prepare(scenario).targets if window.shows(target)]


def _envelope(scenario: Scenario, window: Window) -> Polyline:
    return outline(lowest_ebd(window.near(prepare(scenario)), window.start), window.start)


def families(
    scenario: Scenario, model: ModelName, start: float, numbers: Sequence[int]
) -> dict[LimitName, list[Polyline]]:
    approach, acceleration = prepare(scenario), scenario.state.acceleration_ms2
    found = [family(approach, model, approach.targets[n], acceleration, start) for n in numbers]
    stop = [each for n, each in zip(numbers, found, strict=True) if approach.targets[n].kind != "speed_limit"]
    lines = {name: [each[name] for each in found[: len(found) - len(stop)]] for name in LIMITS}
    for name in LIMITS:
        lines[name] += _earliest([each[name] for each in stop if name in each])
    return lines


def _earliest(lines: Sequence[Polyline]) -> list[Polyline]:
    """The EOA's and the SvL's limit as one line: at each speed, the one that comes first."""
    if not lines:
        return []
    positions, speeds = np.concatenate(lines, axis=1)
    order = np.lexsort((positions, speeds))
    firsts = order[np.unique(speeds[order], return_index=True)[1]]
    return [Polyline(positions[firsts], speeds[firsts])]


def family_traces(
    page: Page, window: Window, scenario: Scenario, model: ModelName, width: float = 1.4
) -> Iterator[Json]:
    targets = [target.number for target in shown_targets(scenario, window)][-MOST_TARGETS_NEAR:]
    for name, lines in page.results.of(families, scenario, model, window.start, targets).items():
        colour, dash = FAMILY_STYLES[name]
        yield line(page, *joined(_drawn(window, each) for each in lines), colour, width, dash)


def curve_traces(page: Page, window: Window, scenario: Scenario) -> Iterator[Json]:
    approach, targets = prepare(scenario), shown_targets(scenario, window)[-MOST_TARGETS_NEAR:]

    def each(lines: Iterable[Polyline]) -> Iterator[tuple[Array, Array]]:
        for polyline in lines:
            x, y = _drawn(window, polyline)
            first = max(0, int(np.argmax(y <= window.top_kmh)) - 1) if len(y) else 0
            yield x[first:], y[first:]

    x, y = track.stairs(approach.line.speed_profile, window)
    yield line(page, x, y / KMH, "faint", 1.5)
    if any(target.kind == "speed_limit" for target in targets):
        singles = (outline(target.curve, window.start) for target in targets if target.on_ebd)
        yield line(page, *joined(each(singles)), "line", 1)
    if approach.rules.guidance:
        yield line(
            page, *joined(each(outline(t.guidance, window.start) for t in targets)), "teal", 1.5, "dashdot"
        )
    yield line(page, *_drawn(window, _envelope(scenario, window)), "ink", 2.6)


def distance_axis(page: Page, window: Window, title: str | None = None, **more: object) -> Json:
    t = page.t
    if title is None and page.scenario.track.speed_limits and window.has_target:
        name = next(
            target_name(x, page)
            for x in reversed(named_targets(prepare(page.scenario)))
            if x.position == window.origin
        )
        title = t(
            "Distance to the target: {target} at {position} m", target=name, position=t.number(window.origin)
        )
    title = title or t("Distance to the target (m)")
    return axis(page, title, (window.span, -window.beyond), nticks=5 if page.look.narrow else 8, **more)


def speed_axis(page: Page, window: Window, **more: object) -> Json:
    title = "km/h" if page.options.present else page.t("Speed (km/h)")
    return axis(page, title, (0, window.top_kmh), **more)


def approach_figure(page: Page, window: Window, models: Sequence[ModelName]) -> Json:
    traces = list(curve_traces(page, window, page.scenario))
    if page.options.pin:
        pinned = _envelope(tokens.scenario_in(page.options.pin), window)
        traces.insert(0, line(page, *_drawn(window, pinned), "faint", 2, "dot"))
    if page.options.curves:
        for model in models:
            thin = len(models) > 1 and model == "current"
            traces += family_traces(page, window, page.scenario, model, 0.7 if thin else 1.4)
    speed = speed_axis(page, window, fixedrange=False, domain=[0, 1])
    more: Json = {}
    if page.scenario.track.reduced_adhesion:
        traces.append(track.adhesion(page, window))
    if page.scenario.track.gradients:
        strip, more["yaxis2"] = track.strip(page, window)
        traces += strip
        speed["domain"] = [track.STRIP + 0.03, 1]
    x = distance_axis(page, window, fixedrange=False, anchor="y2" if more else "y")
    home = {"x": x["range"], "y": speed["range"]}
    return figure(page, traces, x, speed, dragmode="zoom", meta=home, **more)


def approach_keys(page: Page) -> list[Key]:
    t, scenario = page.t, page.scenario
    keys = [
        Key(
            "train",
            "blue",
            t("Train"),
            t("The train, and its course if it keeps its acceleration: a parabola."),
        ),
        Key("solid", "ink", "EBD", t(MEANINGS["EBD"])),
        bool(scenario.track.stop) and Key("dash", "ink", "SBD", t(MEANINGS["SBD"])),
        scenario.national_values.Q_NVGUIPERM and Key("dashdot", "teal", "GUI", t(MEANINGS["GUI"])),
        Key("solid", "faint", t("Speed limit")),
        *(Key(name, name, f"{name} {t(LIMIT_NAMES[name])}", t(MEANINGS[name])) for name in LIMITS),
        *(Key(dash, colour, name) for name, (colour, dash) in FAMILY_STYLES.items() if page.options.curves),
        Key("meeting", "ink", t("Meeting point"), _meeting(page)),
        bool(scenario.track.speed_limits) and Key("ring", "ink", t("Governing target"), _governing(page)),
        bool(scenario.track.gradients) and Key("area", "grid", t("Gradient")),
        bool(scenario.track.reduced_adhesion) and Key("dot", "teal", t("Reduced adhesion")),
        bool(page.options.pin) and Key("dot", "faint", t("Pinned")),
    ]
    return [key for key in keys if key]


def _meeting(page: Page) -> str:
    return page.t("Where the model expects the train to reach the curve. The limits step back from here.")


def _governing(page: Page) -> str:
    return page.t("The target whose permitted speed limit comes first.")


def target_name(target: Target, page: Page) -> str:
    if target.kind == "speed_limit":
        return f"{page.t.plain(round(target.speed / KMH, 6))} km/h"
    return "EOA" if target.kind == "eoa" else "SvL"


def _sketch(x: Array, y: Array) -> list[list[float]]:
    """Enough points of a line for labels to keep off it."""
    every = 1 + len(x) // MOST_SKETCH_POINTS
    return [np.round(values[::every], 1).tolist() for values in (x, y)]


def approach_scene(page: Page, window: Window) -> Json:
    """What the moving layer needs besides the frames."""
    t, targets = page.t, shown_targets(page.scenario, window)
    eoa = next(
        (target for target in window.near(prepare(page.scenario)).targets if target.kind == "eoa"), None
    )
    sbd = _drawn(window, outline(eoa.curve, window.start)) if eoa else ()
    marks = [
        {
            "number": target.number,
            "m": window.origin - target.position,
            "kmh": target.speed / KMH,
            "label": target_name(target, page),
            "stop": target.kind != "speed_limit",
        }
        for target in targets
    ]
    tips = {name: t(MEANINGS[name]) for name in (*LIMITS, "EOA", "SvL")} | {"meeting": _meeting(page)}
    return {
        "origin": window.origin,
        "targets": marks,
        "ebd": page.attachment(_sketch(*_drawn(window, _envelope(page.scenario, window)))),
        "sbd": page.attachment([np.round(values, 1).tolist() for values in sbd]),
        "tips": tips,
        "place": t("{distance} m before the target, at {speed} km/h", distance="{m}", speed="{kmh}"),
    }
