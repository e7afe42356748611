"""A level crossing's layouts, to scale, under the curves."""

from collections.abc import Iterator, Mapping

from engine.results import LIMITS
from engine.stepwise import LevelCrossing, Protection, stop_of
from webapp.charts.approach import FAMILY_STYLES, curve_traces, distance_axis, family_traces, speed_axis
from webapp.charts.figures import Json, Key, chart, figure, joined, legend, line, note
from webapp.state.window import Window, rounded_up
from webapp.ui.cards import card
from webapp.ui.context import Page
from webapp.ui.nodes import Node
from webapp.ui.terms import MEANINGS

_LAYOUT_SHARE = 0.58


def _markers(page: Page, places: list[tuple[float, float]], shape: str, colour: str) -> Json:
    marker = {"symbol": shape, "size": 0.85 * page.look.unit, "color": page.look.colours[colour]}
    x, y = ([place[n] for place in places] for n in (0, 1))
    hover = "%{x:,.0f} m<extra></extra>"
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": y,
        "yaxis": "y2",
        "marker": marker,
        "hovertemplate": hover,
    }


def _layouts(page: Page, found: LevelCrossing) -> Iterator[Json]:
    rows = list(enumerate(found.all_layouts))
    yield line(page, *joined(([row.strike_in_m, 0], [n, n]) for n, row in rows), "faint", 3, yaxis="y2")
    yield _markers(page, [(row.strike_in_m, n) for n, row in rows], "circle", "blue")
    for balise, shape, colour in ((True, "triangle-up", "violet"), (False, "square", "teal")):
        own = [(n, row.equipment_m) for n, row in rows if row.protection.startswith("balise") == balise]
        yield _markers(page, [(place, n) for n, place in own if place is not None], shape, colour)
    yield _markers(page, [(0, n) for n, _ in rows], "x", "ink")


def layout_card(page: Page, found: LevelCrossing, names: Mapping[Protection, str]) -> Node:
    """The chart; `names` labels its rows."""
    t, case = page.t, found.scenario
    span = rounded_up(1.03 * max(row.strike_in_m for row in found.all_layouts))
    window = Window(
        True, stop_of(case).eoa_m, span, 0.03 * span, 1.2 * found.trains[found.governing].speed_kmh
    )
    traces = [
        *curve_traces(page, window, case),
        *family_traces(page, window, case, "current"),
        *_layouts(page, found),
    ]
    labels = [
        note(page, 0, n, names[row.protection], yref="y2", xanchor="right", yanchor="bottom", yshift=4)
        for n, row in enumerate(found.all_layouts)
    ]
    content = figure(
        page,
        traces,
        distance_axis(page, window, t("Distance to the crossing (m)"), anchor="y2"),
        speed_axis(page, window, domain=[_LAYOUT_SHARE + 0.02, 1]),
        yaxis2={
            "domain": [0, _LAYOUT_SHARE],
            "range": [len(labels) - 0.6, -1],
            "visible": False,
            "fixedrange": True,
        },
        annotations=labels,
    )
    keys = [
        Key("solid", "ink", "EBD", t(MEANINGS["EBD"])),
        *(Key(FAMILY_STYLES[name][1], FAMILY_STYLES[name][0], name, t(MEANINGS[name])) for name in LIMITS),
        Key("circle", "blue", t("Strike-in point"), t("Where the train starts the closing of the road.")),
        Key(
            "triangle", "violet", t("Status balise"), t("Tells the train whether the crossing is protected.")
        ),
        Key("square", "teal", t("Signal or marker")),
        Key("cross", "ink", t("Crossing")),
    ]
    title = t("The layouts, to scale")
    return card(
        "layouts", title, chart(page, "layouts", title, content, keys, ".tallest"), legend("layouts", keys)
    )
