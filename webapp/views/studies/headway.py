"""Headway at constant speed, and the time of an approach to a stop."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.stepwise import APPROACH_STEPS, NOTICEABLE_M, Approached, Headway, stop_of
from engine.studies import approach_times, headway
from webapp.charts.figures import Dash, Key, axis, chart, figure, legend, line
from webapp.formats.sheets import Sheet
from webapp.ui.budget import Unfinished
from webapp.ui.cards import card, headline, method, progress, remark, sheet_card
from webapp.ui.context import Page
from webapp.ui.nodes import Node, el
from webapp.ui.terms import MODEL_NAMES, prose
from webapp.views.studies.inputs import inputs

SPEED_HOVER = "%{x:.0f} km/h: %{y:.1f}"


def _headway(page: Page) -> Headway:
    return page.results.of(headway, page.scenario, page.options.headway)


def _approaches(page: Page) -> tuple[Approached, ...] | None:
    try:
        return approach_times(page.scenario, page.options.release_kmh, via=page.budget)
    except Unfinished:
        return None


def _headway_sheet(page: Page, found: Headway, every: int = 1) -> Sheet:
    t = page.t
    columns = {
        t("Speed (km/h)"): found.speed_kmh,
        t("From I (s)"): found.indication_s,
        t("Overlap (s)"): found.overlap_s,
        t("Train (s)"): found.train_s,
        t("System (s)"): found.system_s,
        t("Block (s)"): found.block_s,
        t("Fixed block (s)"): found.fixed_block_s,
        t("Moving block (s)"): found.moving_block_s,
        t("Fixed block (1/h)"): found.fixed_block_per_hour,
        t("Moving block (1/h)"): found.moving_block_per_hour,
        t("Proposal saves (s)"): found.proposal_saves_s,
    }
    rows = np.column_stack(list(columns.values()))[::-every][::-1].tolist()
    return Sheet(
        "headway", t("Headway, by speed"), [(header, int(n > 0)) for n, header in enumerate(columns)], rows
    )


def _approach_sheet(page: Page, rows: Sequence[Approached]) -> Sheet:
    t = page.t
    columns = [
        (t("Model"), 0),
        (t("Release speed (km/h)"), 0),
        (t("Time (s)"), 0),
        (t("Short of the EOA (m)"), 0),
        (t("Exposure (m)"), 1),
    ]
    return Sheet(
        "approach-time",
        t("Time to a stop"),
        columns,
        [(t(MODEL_NAMES[row.model]), *row[1:5]) for row in rows],
    )


def _headway_cards(page: Page, found: Headway) -> Iterator[Node]:
    t, x = page.t, found.speed_kmh
    parts = [
        (found.indication_s, "blue", t("From I")),
        (found.overlap_s, "W", t("Overlap")),
        (found.train_s, "teal", t("Train")),
        (found.system_s, "violet", t("System time")),
        (found.block_s, "faint", t("Block, if fixed")),
    ]
    traces = [
        line(
            page,
            x,
            seconds,
            colour,
            1,
            stackgroup="parts",
            hovertemplate=f"{label}, {SPEED_HOVER} s<extra></extra>",
        )
        for seconds, colour, label in parts
    ]
    traces += [
        line(page, x, found.fixed_block_s, "ink", 2.2),
        line(page, x, found.moving_block_s, "ink", 2.2, "dash"),
    ]
    blocks = [Key("solid", "ink", t("Fixed block")), Key("dash", "ink", t("Moving block"))]
    keys = [*blocks, *(Key("area", f"{page.look.colours[colour]}80", label) for _, colour, label in parts)]
    speed, title = axis(page, t("Speed (km/h)"), rangemode="normal"), t("Minimum headway, in its parts")
    graph = chart(page, "headway", title, figure(page, traces, speed, axis(page, t("Headway (s)"))), keys)
    yield card("headway", title, graph, legend("headway", keys))

    hover, title = f"{SPEED_HOVER}<extra></extra>", t("Trains per hour")
    traces = [
        line(page, x, found.fixed_block_per_hour, "ink", 2.2, hovertemplate=hover),
        line(page, x, found.moving_block_per_hour, "ink", 2.2, "dash", hovertemplate=hover),
    ]
    graph = chart(page, "capacity", title, figure(page, traces, speed, axis(page, title)), blocks)
    yield card("capacity", title, graph, legend("capacity", blocks))


def _approach_cards(page: Page, rows: Sequence[Approached]) -> Iterator[Node]:
    t, traces, keys = page.t, [], []
    for number, row in enumerate(rows):
        colour, frames = "blue" if row.model == "proposed" else "ink", row.run.frames
        dash: Dash = "solid" if number < 2 else "dot"
        hover = "%{x:.0f} s: %{y:.0f} km/h<extra></extra>"
        traces.append(
            line(page, frames.time_s[::-5], frames.speed_kmh[::-5], colour, 2.2, dash, hovertemplate=hover)
        )
        name = t(MODEL_NAMES[row.model])
        keys.append(Key(dash, colour, name if number < 2 else t("{model}, with release speed", model=name)))
    title, axes = t("The approach to a stop"), (axis(page, t("Time (s)")), axis(page, t("Speed (km/h)")))
    yield card(
        "approach",
        title,
        chart(page, "approach-time", title, figure(page, traces, *axes), keys),
        legend("approach-time", keys),
    )
    text = t(
        "Each run starts at the line speed where today's ETCS first indicates. The driver follows the "
        "permitted speed, brakes at most at {comfort} m/s², and aims {short} m short of the EOA.",
        comfort=page.scenario.drive.comfort_ms2,
        short=page.scenario.drive.stop_short_m,
    )
    yield sheet_card(_approach_sheet(page, rows), t, remark(text, t))


def _sentence(page: Page, found: Headway, rows: Sequence[Approached] | None) -> str:
    t, saved = page.t, found.most_saved_s
    steady = t("At constant speed the proposal gains **no headway**")
    if saved >= 0.05:
        steady = t(
            "At constant speed only the speed-drop reduction gains headway, at most **{time} s**",
            time=t.number(saved, 1),
        )
    if rows is None:
        return f"{steady}."
    times = [row.time_s for row in rows if row.time_s is not None]
    if len(times) < len(rows):
        return t("{steady}; not every approach to the stop ends within the longest run.", steady=steady)
    return t(
        "{steady}; on the approach to a stop it saves **{plain} s**, or **{released} s** with a release "
        "speed.",
        steady=steady,
        plain=t.number(times[0] - times[1]),
        released=t.number(times[2] - times[3]),
    )


def _price(page: Page, rows: Sequence[Approached]) -> str:
    t = page.t
    today, proposed = (max(row.exposure_m for row in rows if row.model == model) for model in MODEL_NAMES)
    metres = t.number(proposed, 1)
    if today < NOTICEABLE_M:
        return t("The price: along these approaches the exposure reaches **{metres} m**.", metres=metres)
    return t(
        "Along these approaches the exposure reaches **{metres} m**, against **{today} m** today; only the "
        "difference is the proposal's.",
        metres=metres,
        today=t.number(today, 1),
    )


def _method(page: Page) -> Node:
    t = page.t
    points = [
        (
            "(d_I + block + overlap + L) / V + system",
            t(
                "The minimum headway at the constant speed V, after Havryliuk (2017). d_I is the distance "
                "from I to the EOA, and L the train's length. Moving block has no block length."
            ),
        ),
        ("3600 / headway", t("Trains per hour, with no buffer time and no station stop.")),
        (
            "",
            t(
                "At constant speed both models set the same limits, but for the speed-drop reduction. "
                "The default block length and system time are illustrative."
            ),
        ),
    ]
    return method("headway", t, points)


def render(page: Page) -> list[Node]:
    """The approach to a stop, then the headway."""
    t, found, rows = page.t, _headway(page), _approaches(page)
    if rows is None:
        second = progress("approach", t("Driving the approaches…"), page.budget.steps_done, APPROACH_STEPS)
    else:
        second = el("span", *prose(_price(page, rows), t))
    own = ("headway",) if stop_of(page.scenario).release_speed_kmh else ("headway", "release_kmh")
    return [
        headline(*prose(_sentence(page, found, rows), t), risk=second),
        el("div.pair", *(_approach_cards(page, rows) if rows else ()), id="approaches"),
        el("div.pair", *_headway_cards(page, found), id="headways"),
        inputs(page, *own),
        sheet_card(_headway_sheet(page, found, every=max(1, len(found.speed_kmh) // 8)), t),
        _method(page),
    ]


def sheets(page: Page) -> list[Sheet]:
    """The headway, and the approach times once they are finished."""
    rows = _approaches(page)
    return [_headway_sheet(page, _headway(page)), *([_approach_sheet(page, rows)] if rows else [])]
