"""The line under the curves: its speed profile, gradients, sections and balise groups."""

import math
from collections.abc import Iterable

import numpy as np

from engine.results import KMH, Array, Steps, position_errors, prepare
from engine.scenario import Section
from webapp.charts.figures import Json, line
from webapp.state.window import Window
from webapp.ui.context import Page

MOST_STEPS_DRAWN = 2000
STRIP = 0.13
"""The strip's share of the chart's height."""


def _edges_within(steps: Steps, window: Window) -> Array:
    return steps.edges[(steps.edges > window.start) & (steps.edges < window.end)]


def stairs(steps: Steps, window: Window, most: int = MOST_STEPS_DRAWN) -> tuple[Array, Array]:
    """The corners of a step function within the window, as distances and values."""
    edges = _edges_within(steps, window)
    if len(edges) > most:
        edges = np.linspace(window.start, window.end, most)[1:-1]
    places = np.concatenate([[window.start], edges, [window.end]])
    return window.origin - places.repeat(2)[1:-1], steps.at(places[:-1]).repeat(2)


def features(page: Page, window: Window) -> Json:
    """The sections, balise groups and position errors in the window, for the browser to draw."""
    track, origin = page.scenario.track, window.origin

    def within(sections: Iterable[Section]) -> list[list[float]]:
        seen = (each for each in sections if each.to_m > window.start and each.from_m < window.end)
        return [[origin - each.from_m, origin - each.to_m] for each in seen]

    groups = [origin - group.at_m for group in track.balises if window.start <= group.at_m <= window.end]
    places, errors = position_errors(prepare(page.scenario), window.start, window.end, origin)
    return {
        "slopes": _slopes(page, window),
        "slippery": within(track.reduced_adhesion),
        "inhibitions": within(track.brake_inhibitions),
        "balises": groups,
        "errors": np.column_stack([origin - places, errors]).round(2).tolist() if track.balises else [],
    }


def _gradients(page: Page, window: Window, most: int = MOST_STEPS_DRAWN) -> tuple[Array, Array]:
    return stairs(prepare(page.scenario).line.slopes, window, most)


def rows_within(page: Page, window: Window) -> tuple[list[list[float]], list[list[float]]]:
    """The speed limits [km/h] and the gradients [‰] that hold in the window, each with its start [m]."""

    def rows(steps: Steps, unit: float) -> list[list[float]]:
        starts = np.append(window.start, _edges_within(steps, window))
        return list(np.column_stack([starts, steps.at(starts) / unit]).tolist())

    line = prepare(page.scenario).line
    return rows(line.speed_profile, KMH), rows(line.slopes, 1)


def kilometre_ticks(page: Page, window: Window, spacing: float) -> Json:
    """Ticks that give a distance axis the line's own positions, at a round step of at least `spacing` [m]."""
    decade = 10.0 ** math.floor(math.log10(spacing))
    step = next(decade * n for n in (1, 2, 5, 10) if decade * n >= spacing)
    positions = np.arange(math.ceil(window.start / step), math.floor(window.end / step) + 1) * step
    texts = [f"{page.t.plain(round(position / 1000, 3) + 0)} km" for position in positions.tolist()]
    return {"tickvals": (window.origin - positions).tolist(), "ticktext": texts}


def _slopes(page: Page, window: Window) -> list[list[float]]:
    """Each slope in the window, as the distances [m] of its ends and its gradient [‰]."""
    x, y = _gradients(page, window)
    listed: list[list[float]] = np.column_stack([x[::2], x[1::2], y[::2]])[y[::2] != 0].round(2).tolist()
    return listed


def strip(
    page: Page, window: Window, share: float = STRIP, most: int = MOST_STEPS_DRAWN
) -> tuple[list[Json], Json]:
    """The strip's traces and its axis. It shows the line itself, not the lowest gradient under the train."""
    x, y = _gradients(page, window, most)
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
