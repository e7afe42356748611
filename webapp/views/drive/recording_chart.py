"""What was measured from a recording: speed and deceleration over time, and the samples left out."""

from collections.abc import Iterator, Mapping

from engine.results import KMH
from engine.scenario import phrase
from engine.stepwise import Mark, Measured
from webapp.charts.figures import Json, Key, axis, chart, figure, legend, line
from webapp.ui.cards import card
from webapp.ui.context import Page
from webapp.ui.nodes import Child, Node

MOST_POINTS = 3000
MARK_NAMES: Mapping[Mark, str] = {
    Mark.JUMP: phrase("Jump"),
    Mark.GAP: phrase("After a gap"),
    Mark.REPEATED: phrase("Repeated time"),
    Mark.INCOMPLETE: phrase("Value missing"),
    Mark.BACKWARDS: phrase("Running backwards"),
    Mark.FILLING: phrase("Window filling"),
}
_SYMBOLS = {
    Mark.FILLING: ("circle", "circle", "faint"),
    Mark.INCOMPLETE: ("circle", "circle", "teal"),
    Mark.BACKWARDS: ("square", "square", "ink"),
    Mark.REPEATED: ("triangle", "triangle-up", "violet"),
    Mark.GAP: ("square", "square", "W"),
    Mark.JUMP: ("cross", "x", "risk"),
}
"""The legend's name for the symbol, Plotly's, and the colour; a later one is drawn over an earlier."""


def _left_out(page: Page, measured: Measured) -> Iterator[tuple[Json, Key]]:
    for mark, (own, plotly, colour) in _SYMBOLS.items():
        if count := measured.count(mark):
            name, times = page.t(MARK_NAMES[mark]), measured.times_of(mark, MOST_POINTS)
            size = (0.4 if mark == Mark.FILLING else 0.7) * page.look.unit
            trace = line(
                page,
                times,
                [0] * len(times),
                colour,
                mode="markers",
                marker={"symbol": plotly, "size": size, "color": page.look.colours[colour]},
                yaxis="y3",
                cliponaxis=False,
                hovertemplate=f"{name}, %{{x:,.1f}} s<extra></extra>",
            )
            yield trace, Key(own, colour, f"{name}: {page.t.number(count)}")


def measured_card(page: Page, measured: Measured, *below: Child) -> Node:
    """The lines break where samples are left out, and a strip between them says why."""
    t, shown = page.t, measured.outline(MOST_POINTS)
    time, marked = measured.time[shown], list(_left_out(page, measured))
    speed = "%{x:,.1f} s: %{y:.1f} km/h<extra></extra>"
    deceleration = "%{x:,.1f} s: %{y:.2f} m/s²<extra></extra>"
    traces = [
        line(page, time, measured.speed[shown] / KMH, "ink", 1.8, yaxis="y2", hovertemplate=speed),
        line(page, time, -measured.acceleration[shown], "blue", 1.4, hovertemplate=deceleration),
        *(trace for trace, _ in marked),
    ]
    content = figure(
        page,
        traces,
        axis(page, t("Time (s)"), (0, float(measured.time[-1]))),
        axis(page, "m/s²", domain=[0, 0.5], zeroline=True, zerolinecolor=page.look.colours["faint"]),
        yaxis2=axis(page, "km/h", domain=[0.62, 1]),
        yaxis3={"domain": [0.53, 0.59], "range": [-1, 1], "visible": False, "fixedrange": True},
    )
    keys = [Key("solid", "ink", t("Speed")), Key("solid", "blue", t("Deceleration"))]
    keys += [key for _, key in reversed(marked)]
    title = t("Measured over a window of {time} s", time=round(measured.window, 2))
    return card(
        "measured", title, chart(page, "measured", title, content, keys), legend("measured", keys), *below
    )
