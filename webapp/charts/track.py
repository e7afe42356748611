"""The line under the curves: its speed profile, its reduced adhesion, and a strip with its gradients."""

import numpy as np

from engine.physics.steps import Steps
from engine.units import Array
from webapp.charts.figures import Json, joined, line
from webapp.state.window import Window
from webapp.ui.context import Page

MOST_STEPS_DRAWN = 500
STRIP = 0.13
"""The strip's share of the chart's height."""


def stairs(steps: Steps, window: Window) -> tuple[Array, Array]:
    """The corners of a step function within the window, as distances and values."""
    edges = steps.edges[(steps.edges > window.start) & (steps.edges < window.end)]
    if len(edges) > MOST_STEPS_DRAWN:
        edges = np.linspace(window.start, window.end, MOST_STEPS_DRAWN)[1:-1]
    places = np.concatenate([[window.start], edges, [window.end]])
    return window.origin - places.repeat(2)[1:-1], steps.at(places[:-1]).repeat(2)


def adhesion(page: Page, window: Window) -> Json:
    """Dots just above the distance axis."""
    stretches = joined(
        ([window.origin - s.from_m, window.origin - s.to_m], [0.015 * window.top_kmh] * 2)
        for s in page.scenario.track.reduced_adhesion
    )
    return line(page, *stretches, "teal", 3, "dot")


def strip(page: Page, window: Window) -> tuple[list[Json], Json]:
    """The strip's traces and its axis. It shows the line itself, not the lowest gradient under the train."""
    track, colours, t = page.scenario.track, page.look.colours, page.t
    rows = [(0.0, 0.0), *((row.from_m, row.permille) for row in track.gradients)]
    x, y = stairs(Steps.from_rows(rows, along_track=True), window)
    low, high = min(0.0, y.min()), max(0.0, y.max())
    room = max(high - low, 5.0)
    bottom, top = low - 0.2 * room, high + 0.2 * room
    tall = top - bottom
    middles, widths, slopes = (x[::2] + x[1::2]) / 2, x[::2] - x[1::2], y[::2]
    labelled = (widths > window.span * (0.2 if page.look.narrow else 0.11)) & (slopes != 0)
    heights = np.where(slopes > (low + high) / 2, bottom + 0.3 * tall, top - 0.3 * tall)
    halo = ", ".join(f"{dx}px {dy}px 1px {colours['paper']}" for dx in (-1, 1) for dy in (-1, 1))
    traces = [
        line(page, x, y, "faint", 1, yaxis="y2", fill="tozeroy", fillcolor=colours["grid"]),
        line(page, middles, slopes, "faint", 0, yaxis="y2", hovertemplate="%{y:.4~g} ‰<extra></extra>"),
        {
            "type": "scatter",
            "mode": "text",
            "yaxis": "y2",
            "x": middles[labelled].tolist(),
            "y": heights[labelled].tolist(),
            "text": [
                f"{'+' * int(slope > 0)}{t.number(slope, int(slope % 1 != 0))} ‰"
                for slope in slopes[labelled]
            ],
            "textfont": {"color": colours["ink"], "size": 0.8 * page.look.unit, "shadow": halo},
            "hoverinfo": "skip",
        },
    ]
    return traces, {"domain": [0, STRIP], "range": [bottom, top], "visible": False, "fixedrange": True}
