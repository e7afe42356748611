"""The build-up panel's charts. Plotly draws their axes; the browser draws their lines from the frames."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.results import (
    BRAKES,
    KMH,
    Approach,
    Array,
    Brake,
    States,
    Target,
    build_up_of,
    extent_of,
    ramps_of,
    ranges_tried,
    sample_times,
    starting_speed,
    times_over_deceleration,
    times_over_speed_drop,
)
from engine.scenario import phrase
from webapp.charts.figures import Json, Key, axis, chart, figure, line
from webapp.charts.frames import Columns
from webapp.ui.context import Page
from webapp.ui.live import value
from webapp.ui.nodes import Node

Coordinate = float | str
"""A number, or the name of a column."""
CORNERS = range(4)
SAMPLES = 25
LINES = {
    "ramp": Key("solid", "faint", phrase("Ramp")),
    "step": Key("dash", "ink", phrase("SRS step")),
    "by_deceleration": Key("solid", "teal", phrase("Shortened by deceleration")),
    "by_speed_drop": Key("dot", "violet", phrase("Cut short by speed drop")),
}
TIME_NAMES: dict[Brake, str] = {"emergency": "T_be", "service": "T_bs"}
TRIED = ("deceleration", "speed_drop")
"""What the times are drawn over."""


class Line(NamedTuple):
    """A polyline. One with no `label` is only a guide for the eye, and is left out of the tables."""

    name: str
    label: str
    x: Sequence[Coordinate]
    y: Sequence[Coordinate]
    dash: str
    colour: str
    width: float


class Sketch(NamedTuple):
    """A chart before it is built. static/js/charts/ramps.js draws `lines` and `marks`."""

    name: str
    title: str
    x: Json
    y: Json
    keys: list[Key]
    lines: list[Line]
    marks: list[Json]

    @property
    def scene(self) -> Json:
        """What the browser needs to draw the lines and the marks of a frame."""
        return {"lines": [each._asdict() for each in self.lines], "marks": self.marks}

    def node(self, page: Page, classes: str = "") -> Node:
        """The chart's element; its layer finds the lines under the chart's name in the scene."""
        content = figure(page, [line(page, [], [], "ink")], self.x, self.y | {"domain": [0, 1]})
        return chart(
            page, self.name, self.title, content, self.keys, classes, data_layer=f"ramps {self.name}"
        )


def ramp_columns(approach: Approach, target: Target, states: States, brake: Brake, *, full: bool) -> Columns:
    """The corners of one brake's lines and, for the `full` panel, the change of speed along them."""
    columns: Columns = {}
    lines, speed = ramps_of(approach, target, states, brake), starting_speed(states, brake)
    for name, ramp in lines._asdict().items():
        columns |= {f"{brake}.{name}.{n}.s": row for n, row in enumerate(ramp.time)}
        columns |= {f"{brake}.{name}.{n}.ms2": row for n, row in enumerate(ramp.deceleration)}
        if full:
            lost = ramp.speed_lost(sample_times(approach, target, brake, SAMPLES), speed)
            columns |= {f"{brake}.{name}.{n}.kmh": row for n, row in enumerate(-lost / KMH)}
    if full:
        columns[f"{brake}.halfway.s"], columns[f"{brake}.halfway.ms2"] = lines.by_deceleration.halfway
        columns[f"{brake}.target.kmh"] = (target.speed - speed) / KMH
    return columns


def time_columns(approach: Approach, target: Target, states: States) -> Columns:
    """T_be and T_bs of both models, over deceleration and over speed drop."""
    decelerations, drops = ranges_tried(approach, target, SAMPLES)
    found = (
        times_over_deceleration(approach, target, states, decelerations),
        times_over_speed_drop(approach, target, states, drops),
    )
    columns: Columns = {"speed_drop": (states.speed - target.speed) / KMH}
    for tried, models in zip(TRIED, found, strict=True):
        for model, times in zip(("current", "proposed"), models, strict=True):
            for brake, rows in zip(BRAKES, times, strict=True):
                columns |= {f"{tried}.{model}.{brake}.{n}": row for n, row in enumerate(rows)}
    return columns


def _line(name: str, x: Sequence[Coordinate], y: Sequence[Coordinate], key: Key, width: float = 2.2) -> Line:
    return Line(name, key.label, x, y, key.symbol, key.colour, width)


def _mark(x: Coordinate, y: Coordinate, label: str, colour: str, *, dot: bool, below: bool = False) -> Json:
    return {"x": x, "y": y, "label": label, "colour": colour, "dot": dot, "below": below}


def _width(name: str) -> float:
    """The plain ramp is wide, so that it shows under the lines that coincide with it."""
    return 5 if name == "ramp" else 2.2


def ramp_keys(page: Page) -> list[Key]:
    """The legend of the charts over time."""
    return [key._replace(label=page.t(key.label)) for key in LINES.values()]


def deceleration_sketch(
    page: Page, approach: Approach, target: Target, brake: Brake, *, full: bool
) -> Sketch:
    """Deceleration over time; in the `full` panel with the reaction time, the ramp and the step named."""
    t, extent, whole = page.t, extent_of(approach, target, brake), build_up_of(target, brake)
    equivalent, rise = float(whole.equivalent), float(whole.rise)

    def corners(name: str, unit: str) -> list[str]:
        return [f"{brake}.{name}.{n}.{unit}" for n in CORNERS]

    lines = [
        _line(name, corners(name, "s"), corners(name, "ms2"), key, _width(name))
        for name, key in zip(LINES, ramp_keys(page), strict=True)
    ]
    title = t("Emergency brake build-up") if brake == "emergency" else t("Service brake build-up")
    x = axis(page, t("Time after the command (s)"), (0, extent.time))
    if not full:
        y = axis(page, "m/s²", (0, 1.15 * extent.deceleration), nticks=5)
        return Sketch("build-up", title, x, y, ramp_keys(page), lines, [])
    top, tick = 1.24 * extent.deceleration, 0.04 * extent.deceleration
    step = t("Equivalent step: {name} = {time} s", name=TIME_NAMES[brake], time=t.number(equivalent, 2))
    marks = [
        _mark(equivalent, f"{brake}.step.2.ms2", step, "ink", dot=True),
        _mark(
            f"{brake}.halfway.s",
            f"{brake}.halfway.ms2",
            f"{value(f'{brake}.halfway.s', 2)} s",
            "teal",
            dot=True,
        ),
        _mark(
            f"{brake}.by_speed_drop.2.s",
            f"{brake}.by_speed_drop.2.ms2",
            t("Target speed reached"),
            "violet",
            dot=True,
            below=True,
        ),
    ]
    phases = (
        (0.0, whole.reaction, t("Reaction time {time} s", time=t.number(whole.reaction, 1))),
        (whole.reaction, whole.reaction + rise, t("Ramp {time} s", time=t.number(rise, 1))),
    )
    for start, end, label in (phase for phase in phases if phase[1] > phase[0]):
        heights = (top - tick, top, top, top - tick)
        lines.append(_line("phase", (start, start, end, end), heights, Key("solid", "muted", ""), 1))
        marks.append(_mark((start + end) / 2, top, label, "muted", dot=False))
    y = axis(page, t("Deceleration (m/s²)"), (0, 1.42 * extent.deceleration))
    return Sketch(f"{brake}-build-up", title, x, y, ramp_keys(page), lines, marks)


def _speed_sketch(page: Page, approach: Approach, target: Target, brake: Brake) -> Sketch:
    t, extent = page.t, extent_of(approach, target, brake)
    times, level = (
        sample_times(approach, target, brake, SAMPLES).round(3).tolist(),
        f"{brake}.target.kmh",
    )
    lines = [
        _line(name, times, [f"{brake}.{name}.{n}.kmh" for n in range(SAMPLES)], key, _width(name))
        for name, key in zip(LINES, ramp_keys(page), strict=True)
    ]
    title = (
        t("Speed under the emergency brake alone")
        if brake == "emergency"
        else t("Speed under the service brake alone")
    )
    return Sketch(
        f"{brake}-speed",
        title,
        axis(page, t("Time after the command (s)"), (0, extent.time)),
        axis(page, t("Change of speed (km/h)"), (-extent.speed_lost / KMH, 0.05 * extent.speed_lost / KMH)),
        ramp_keys(page),
        [_line("target", (0, extent.time), (level, level), Key("solid", "muted", ""), 1), *lines],
        [_mark(extent.time / 8, level, t("Target speed"), "muted", dot=False, below=True)],
    )


def _times_sketch(page: Page, target: Target, tried: str, values: Array, title: str, x_title: str) -> Sketch:
    t, x = page.t, values.round(4).tolist()
    reduced = LINES[f"by_{tried}"]
    # Each shortened time is named where it is farthest from today's.
    labelled_at = SAMPLES - 2 if tried == "deceleration" else 4
    keys = {
        "current": Key("dash", "ink", t("Current")),
        "proposed": Key("solid", reduced.colour, t(reduced.label)),
    }
    top = 1.2 * max(float(build_up_of(target, brake).equivalent) for brake in BRAKES) + 0.5
    lines = [_line("train", (tried, tried), (0, top), Key("solid", "blue", ""), 1.2)]
    marks = [_mark(tried, 0, t("This train"), "blue", dot=False)]
    for brake, width in zip(BRAKES, (2.8, 1.5), strict=True):
        name = TIME_NAMES[brake]
        for (model, key), at in zip(keys.items(), (SAMPLES - 2, labelled_at), strict=True):
            heights = [f"{tried}.{model}.{brake}.{n}" for n in range(SAMPLES)]
            named = key._replace(label=f"{name}, {key.label}")
            lines.append(_line(f"{model}.{brake}", x, heights, named, width))
            marks.append(_mark(x[at], heights[at], name, key.colour, dot=False))
    axes = axis(page, x_title, (0, x[-1])), axis(page, t("Build-up time (s)"), (0, top))
    return Sketch(f"times-over-{tried.replace('_', '-')}", title, *axes, list(keys.values()), lines, marks)


def full_sketches(page: Page, approach: Approach, target: Target) -> Iterator[Sketch]:
    """The six charts of the open panel, in pairs."""
    t = page.t
    yield from (deceleration_sketch(page, approach, target, brake, full=True) for brake in BRAKES)
    yield from (_speed_sketch(page, approach, target, brake) for brake in BRAKES)
    decelerations, drops = ranges_tried(approach, target, SAMPLES)
    titles = t("T_be and T_bs over deceleration"), t("Deceleration (m/s²)")
    yield _times_sketch(page, target, "deceleration", decelerations, *titles)
    titles = t("T_be and T_bs over speed drop"), t("Speed above the target's (km/h)")
    yield _times_sketch(page, target, "speed_drop", drops / KMH, *titles)
