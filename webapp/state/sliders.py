"""The ranges of the three main sliders."""

import math
from typing import NamedTuple

import numpy as np

from engine.scenario.base import HIGHEST_SPEED_KMH
from engine.scenario.schema import LAMBDA_TOP_SPEED_KMH, Scenario
from engine.units import Array
from webapp.state.fields import DECELERATION, DISTANCE, SPEED
from webapp.state.window import HEADROOM, Window

MOST_POSITIONS = 350
GRID_DISTANCES, GRID_SPEEDS = 28, 57
"""While the train is dragged, the browser blends the four nearest of these states."""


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


def swept(scenario: Scenario, window: Window, name: str) -> dict[str, Array] | None:
    """The states that a drag needs, as values by slider; None for an unknown `name`.

    `name` is a slider's path, or "train" for rows of rising speed, each of rising distance.
    """
    speed, _, distance = sliders = sliders_of(scenario, window)
    if name != "train":
        return next(({name: slider.values} for slider in sliders if slider.path == name), None)
    distances, speeds = np.meshgrid(
        np.linspace(distance.low, distance.high, GRID_DISTANCES),
        np.linspace(speed.low, speed.high, GRID_SPEEDS),
    )
    return {distance.path: distances.ravel(), speed.path: speeds.ravel()}
