"""A train at constant acceleration: a parabola of speed over position."""

from dataclasses import dataclass
from typing import Final

import numpy as np

from engine.budget import cached_property
from engine.physics.curves import Point
from engine.units import TINY, Array, Value, at_least

_FOR_EVER: Final = 1e30


def speed_along(position: Value, speed: Value, deceleration: Value, place: Value) -> Array:
    """The speed [m/s] at `place` on the parabola through a state; 0 beyond its foot."""
    return np.asarray(np.sqrt(at_least(speed * speed - 2 * deceleration * (place - position))))


def stopping_point(position: Value, speed: Value, acceleration: Value) -> Array:
    """Where a train that keeps its acceleration stands still; infinite if it never does."""
    stop = position + speed * speed / np.maximum(-2 * acceleration, TINY)
    return np.where((acceleration < 0) | ((speed == 0) & (acceleration == 0)), stop, np.inf)


@dataclass(frozen=True)
class Parabola:
    deceleration: Array
    """In m/s²; negative for a train that speeds up."""

    def step_back(self, point: Point, time: Value) -> Point:
        """The point `time` seconds earlier: Marek, Myslivec and Drápal (2020), Tab. 1."""
        time = np.minimum(time, self._time_since_standstill(point.speed))
        speed = at_least(point.speed + self.deceleration * time)
        return Point(point.position - (point.speed + speed) * time * 0.5, speed)

    def _time_since_standstill(self, speed: Value) -> Array:
        """`speed / acceleration`, and for ever where the train does not speed up; without a division."""
        per_speed, otherwise = self._reciprocal
        return speed * per_speed + otherwise

    @cached_property
    def _reciprocal(self) -> tuple[Array, Array]:
        return 1 / at_least(-self.deceleration, TINY), (self.deceleration >= 0).astype(float) * _FOR_EVER
