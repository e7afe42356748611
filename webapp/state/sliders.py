"""The ranges of the three main sliders, and the states that a drag can reach."""

import math
from itertools import product
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from engine import Scenario
from engine.results import Array
from engine.scenario import HIGHEST_SPEED_KMH, LAMBDA_TOP_SPEED_KMH, Number, Part
from webapp.state.fields import DECELERATION, DISTANCE, SPEED
from webapp.state.window import HEADROOM, Window

MOST_POSITIONS = 350
MOST_GRID_STATES = 1500
"""For a drag of the train. Each takes about 100 bytes on the wire."""
GRID_STEPS = (1, 2, *(n * 10**power for power in range(7) for n in (5, 10, 20, 25)))
CHART_ASPECT = 1.6
"""A chart's usual width over its height."""
Edge = Annotated[Number, Field(ge=-1e12, le=1e12)]


class Axes(Part):
    """The two ends of a chart's distance axis [m] and of its speed axis [km/h], in either order."""

    x: tuple[Edge, Edge]
    y: tuple[Edge, Edge]


class Drag(Part):
    """What is about to be dragged: a slider, named by its path, or the "train" within a chart's `axes`."""

    name: str
    axes: Axes | None = None


class Slider(NamedTuple):
    """The range of the field at `path`, in the field's unit."""

    path: str
    low: float
    high: float
    step: float

    @property
    def values(self) -> Array:
        """All its positions."""
        count = round((self.high - self.low) / self.step) + 1
        return np.round(np.linspace(self.low, self.high, count), 6)


def _slider(path: str, low: float, high: float, finest: float) -> Slider:
    """With a round step, so that there is a frame for each position."""
    needed = max(finest, (high - low) / MOST_POSITIONS)
    decade = 10.0 ** math.floor(math.log10(needed))
    step = round(next(decade * n for n in (1, 2, 5, 10) if decade * n >= needed * 0.999), 6)
    ends = (math.ceil(round(low / step, 6)), math.floor(round(high / step, 6)))
    return Slider(path, round(ends[0] * step, 6), round(ends[1] * step, 6), step)


def sliders_of(scenario: Scenario, window: Window) -> tuple[Slider, Slider, Slider]:
    """Speed [km/h], deceleration [m/s²] and distance [m], each as wide as the window."""
    state = scenario.state
    fastest = min(window.top_kmh / HEADROOM, HIGHEST_SPEED_KMH)
    if scenario.train.brakes.kind == "lambda":
        fastest = min(fastest, LAMBDA_TOP_SPEED_KMH)
    braking = -state.acceleration_ms2
    return (
        _slider(SPEED.path, 0, fastest, 1),
        _slider(DECELERATION.path, -0.4 if braking >= -0.4 else -3, 1.2 if braking <= 1.2 else 3, 0.005),
        _slider(DISTANCE.path, 0, window.span, 1),
    )


def _reach(slider: Slider, ends: tuple[float, float] | None) -> tuple[int, int]:
    """The least and the greatest whole value of `slider` between `ends`; failing that, the nearest twice."""
    low, high = np.clip(sorted(ends or (slider.low, slider.high)), slider.low, slider.high)
    return min(math.ceil(low), math.floor(high)), math.floor(high)


def _multiples(reach: tuple[int, int], step: int) -> range:
    return range(math.ceil(reach[0] / step) * step, reach[1] + 1, step)


def _grid(reaches: tuple[tuple[int, int], ...], own: tuple[float, float]) -> list[Array]:
    """The round distances and speeds whose cells look smallest in a chart.

    The train's `own` are among them, so that a level drag keeps its speed and an upright one its distance.
    """

    def count(steps: tuple[int, ...]) -> int:
        return math.prod(len(_multiples(*each)) + 1 for each in zip(reaches, steps, strict=True))

    def diagonal(steps: tuple[int, ...]) -> float:
        wide, high = (step / max(last - first, 1) for (first, last), step in zip(reaches, steps, strict=True))
        return math.hypot(CHART_ASPECT * wide, high)

    finest = min((s for s in product(GRID_STEPS, repeat=2) if count(s) <= MOST_GRID_STATES), key=diagonal)
    return [
        np.union1d(_multiples(reach, step), np.clip(round(value), *reach)).astype(float)
        for reach, step, value in zip(reaches, finest, own, strict=True)
    ]


def swept(scenario: Scenario, window: Window, drag: Drag) -> dict[str, Array] | None:
    """The states that a drag can reach, as values by slider; None if it names nothing known.

    The train's are every pair of some whole distances [m] and whole speeds [km/h].
    """
    speed, _, distance = sliders = sliders_of(scenario, window)
    if drag.name != "train":
        return next(({drag.name: slider.values} for slider in sliders if slider.path == drag.name), None)
    axes, state = drag.axes, scenario.state
    reaches = _reach(distance, axes.x if axes else None), _reach(speed, axes.y if axes else None)
    distances, speeds = np.meshgrid(*_grid(reaches, (window.origin - state.position_m, state.speed_kmh)))
    return {distance.path: distances.ravel(), speed.path: speeds.ravel()}
