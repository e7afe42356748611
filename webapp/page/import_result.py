"""What an import would give, for the reader to check: a chart, its length and extremes, and remarks."""

from collections.abc import Iterator, Sequence
from typing import Any

from engine import Scenario
from engine.results import KMH
from engine.stepwise import measure
from webapp.charts.figures import Json, Key, axis, chart, figure, legend, line
from webapp.formats.choices import YES
from webapp.formats.imports.content import LINE, RECORDING, TRAIN
from webapp.state.fields import TABLES
from webapp.state.importing import PendingImport
from webapp.state.paths import value_at
from webapp.ui.context import Page
from webapp.ui.nodes import Node, el, rich

ROWS_LISTED = 5
MOST_POINTS = 2000
_PROFILES = ("track.speed_limits", "track.gradients")


def _steps(page: Page, points: Sequence[tuple[float, float]], end: float, colour: str, **more: Any) -> Json:
    x, y = zip(*points, (end, points[-1][1]), strict=True)
    trace = line(page, x, y, colour, **more)
    trace["line"]["shape"] = "hv"
    return trace


def _chart(page: Page, name: str, title: str, traces: list[Json], x: Json, y_title: str) -> Node:
    content = figure(page, traces, x, axis(page, y_title, nticks=5), right=1.8)
    return chart(page, f"import-{name}", title, content, [], ".import-chart")


def _profile(page: Page, scenario: Scenario, path: str, extent: tuple[float, float]) -> Iterator[Node]:
    t, table = page.t, TABLES[path]
    column = table.columns[1]
    points = [(row.from_m, getattr(row, column.path)) for row in value_at(scenario, path)]
    if not points:
        return
    first, last = extent
    # A last row with no end holds on, so it is drawn for a little way.
    shown = (
        min(first, points[0][0]),
        last if last > points[-1][0] else points[-1][0] + max(0.04 * (last - first), 50),
    )
    values = [value for _, value in points]
    facts = t(
        "{table}: {length} m, from {first} to {last} m. "
        "Lowest {low} {unit}, highest {high} {unit}. Rows: {count}.",
        table=t(table.label),
        length=t.number(last - first),
        first=t.number(first),
        last=t.number(last),
        low=t.plain(round(min(values), 2)).replace("-", "−"),
        high=t.plain(round(max(values), 2)).replace("-", "−"),
        unit=column.unit,
        count=t.number(len(points)),
    )
    yield el("p.import-facts", *rich(facts))
    trace = _steps(page, points, shown[1], "blue", fill="tozeroy", fillcolor=page.look.colours["blue-wash"])
    yield _chart(page, column.path, facts, [trace], axis(page, f"{t('Position')} (m)", shown), column.unit)


def _brakes(page: Page, scenario: Scenario, paths: Sequence[str]) -> Iterator[Node]:
    t = page.t
    tables = {path: [(row.from_kmh, row.ms2) for row in value_at(scenario, path)] for path in paths}
    end = max(scenario.top_speed_kmh, *(points[-1][0] + 10 for points in tables.values()))
    colours = dict(zip(paths, ("blue", "teal"), strict=False))
    traces = [_steps(page, points, end, colours[path]) for path, points in tables.items()]
    yield legend("import", [Key("line", colour, t(TABLES[path].label)) for path, colour in colours.items()])
    yield _chart(
        page, "brakes", t("Deceleration"), traces, axis(page, f"{t('Speed')} (km/h)", (0, end)), "m/s²"
    )


def _recording(page: Page, scenario: Scenario) -> Iterator[Node]:
    t = page.t
    assert scenario.recording
    measured = measure(scenario.recording, scenario.state.position_m)
    places, speeds = measured.position[measured.used], measured.speed[measured.used] / KMH
    facts = t(
        "{count} samples over {seconds} s, from {first} to {last} m, at {low} to {high} km/h.",
        count=t.number(len(measured.time)),
        seconds=t.number(measured.time[-1]),
        first=t.number(places[0]),
        last=t.number(places[-1]),
        low=t.number(speeds.min()),
        high=t.number(speeds.max()),
    )
    yield el("p.import-facts", *rich(facts))
    every = 1 + len(measured.time) // MOST_POINTS
    trace = line(page, measured.position[::every], measured.speed[::every] / KMH, "blue")
    yield _chart(
        page, "recording", facts, [trace], axis(page, f"{t('Position')} (m)", rangemode="normal"), "km/h"
    )


def _first_rows(page: Page, scenario: Scenario, path: str) -> Node:
    t, table, rows = page.t, TABLES[path], value_at(scenario, path)

    def cell(value: float | tuple[float, ...] | None) -> str:
        return (
            "–" if value is None else "; ".join(map(t.plain, value if isinstance(value, tuple) else [value]))
        )

    head = (el("th", f"{t(c.label)} ({c.unit})" if c.unit else t(c.label)) for c in table.columns)
    body = (
        el("tr", *(el("td", cell(getattr(row, c.path))) for c in table.columns)) for row in rows[:ROWS_LISTED]
    )
    caption = el("caption", t("Rows to import: {count}", count=len(rows)))
    return el("div.import-cells", el("table", caption, el("thead", el("tr", *head)), el("tbody", *body)))


def import_result(page: Page, pending: PendingImport) -> Iterator[Node]:
    """Nothing, while a choice is open or something is wrong."""
    scenario, kind, changes = pending.scenario, pending.preview.kind, pending.preview.changes
    if scenario is None or changes is None:
        return
    remarks = [el("li", page.t.cause(remark)) for remark in pending.remarks]
    notes = [el("ul.import-remarks", *remarks)] if remarks else []
    if kind == RECORDING:  # Below the chart, a small screen would hide what was assumed.
        facts, speeds = _recording(page, scenario)
        yield from (facts, *notes, speeds)
        return
    if changes.extent:
        first, last = changes.extent
        extent = (
            (0 - last, 0 - first) if pending.preview.choices.given.get("reverse") == YES else (first, last)
        )
        for path in _PROFILES if kind == LINE else (kind,):
            yield from _profile(page, scenario, path, extent)
    elif kind == TRAIN and "train.brakes" in changes.values:
        yield from _brakes(page, scenario, ("train.brakes.emergency", "train.brakes.service"))
    elif kind in TABLES:
        yield _first_rows(page, scenario, kind)
        if [column.path for column in TABLES[kind].columns[:2]] == ["from_kmh", "ms2"]:
            yield from _brakes(page, scenario, (kind,))
    yield from notes
