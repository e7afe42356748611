"""The line under the curves: its speed profile, its reduced adhesion, and a strip with its gradients."""

import numpy as np

from engine.physics.steps import Steps
from engine.units import Array
from webapp.charts.figures import Json, joined, line
from webapp.state.window import Window
from webapp.ui.context import Page

MOST_STEPS_DRAWN = 2000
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


def _gradients(page: Page, window: Window) -> tuple[Array, Array]:
    rows = [(0.0, 0.0), *((row.from_m, row.permille) for row in page.scenario.track.gradients)]
    return stairs(Steps.from_rows(rows, along_track=True), window)


def slopes(page: Page, window: Window) -> list[list[float]]:
    """Each slope in the window, as the distances [m] of its ends and its gradient [‰]."""
    x, y = _gradients(page, window)
    listed: list[list[float]] = np.column_stack([x[::2], x[1::2], y[::2]])[y[::2] != 0].round(2).tolist()
    return listed


def strip(page: Page, window: Window, share: float = STRIP) -> tuple[list[Json], Json]:
    """The strip's traces and its axis. It shows the line itself, not the lowest gradient under the train."""
    x, y = _gradients(page, window)
    low, high = min(0.0, y.min()), max(0.0, y.max())
    room = 0.2 * max(high - low, 5.0)
    middles, hover = (x[::2] + x[1::2]) / 2, "%{y:.4~g} ‰<extra></extra>"
    traces = [
        line(page, x, y, "faint", 1, yaxis="y2", fill="tozeroy", fillcolor=page.look.colours["grid"]),
        line(page, middles, y[::2], "faint", 0, yaxis="y2", hovertemplate=hover),
    ]
    return traces, {
        "domain": [0, share],
        "range": [low - room, high + room],
        "visible": False,
        "fixedrange": True,
    }
