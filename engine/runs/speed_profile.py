"""Speed over position, as straight lines in the plane of position and v²: constant accelerations."""

from typing import Final, NamedTuple

import numpy as np

from engine.physics.steps import Steps
from engine.units import Array, Index, Value

STEP_M: Final = 1e-4
"""A jump is spread over this distance, so that each place has one speed."""
STRAIGHT: Final = 1e-7
"""A knot at which the acceleration [m/s²] changes by less than this is none."""


class SpeedProfile(NamedTuple):
    """Before its first knot and beyond its last, the speed is that knot's."""

    places: Array
    squares: Array

    @classmethod
    def through(cls, places: Array, speeds: Array) -> "SpeedProfile":
        """A knot that does not lie beyond the one before it is moved there."""
        apart = STEP_M * np.arange(len(places))
        return cls(np.maximum.accumulate(places - apart) + apart, np.square(speeds))

    @classmethod
    def stepped(cls, steps: Steps) -> "SpeedProfile":
        return cls.through(np.repeat(steps.edges, 2), np.repeat(steps.values, 2)[1:-1])

    def square_at(self, position: Value) -> Array:
        return np.asarray(np.interp(position, self.places, self.squares))

    @property
    def accelerations(self) -> Array:
        """From each knot to the next."""
        places, squares = self
        return (squares[1:] - squares[:-1]) / (2 * (places[1:] - places[:-1]))

    def between(self, start: float, end: float) -> "SpeedProfile":
        first, last = self.places.searchsorted((start + STEP_M / 2, end - STEP_M / 2))
        places = np.concatenate([[start], self.places[first:last], [end]])
        return SpeedProfile(places, self.square_at(places))

    def lower(self, other: "SpeedProfile") -> "SpeedProfile":
        """The lower of the two, between this one's ends."""
        first, last = other.places.searchsorted(self.places[[0, -1]])
        places = np.concatenate([self.places, other.places[first:last]])
        order = places.argsort(kind="stable")
        places, own = places[order], order < len(self.places)
        gap = self.square_at(places) - other.square_at(places)
        crossed = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        bends = np.where(own, gap <= 0, gap >= 0)
        bends[[0, -1]] = True
        places = np.union1d(places[bends], _zeros(places, gap[crossed], gap[crossed + 1], crossed))
        return SpeedProfile(places, np.minimum(self.square_at(places), other.square_at(places)))

    def braking_with(self, deceleration: float) -> "SpeedProfile":
        """The highest profile below this one that never falls faster than `deceleration`."""
        places, squares = SpeedProfile(-self.places[::-1], self.squares[::-1]).gaining_with(deceleration)
        return SpeedProfile(-places[::-1], squares[::-1])

    def gaining_with(self, acceleration: float) -> "SpeedProfile":
        """The highest profile below this one that never rises faster than `acceleration`."""
        start = self.places[0]
        level = self.squares - 2 * acceleration * (self.places - start)
        least = np.minimum.accumulate(level)
        met = np.flatnonzero((level[:-1] > least[:-1]) & (level[1:] < least[:-1]))
        meetings = _zeros(self.places, level[met] - least[met], level[met + 1] - least[met], met)
        places = np.union1d(np.append(self.places[level == least], self.places[-1]), meetings)
        rising = least[self.places.searchsorted(places, "right") - 1] + 2 * acceleration * (places - start)
        return SpeedProfile(places, np.minimum(rising, self.square_at(places)).clip(0.0))

    def straightened(self) -> "SpeedProfile":
        """Without the knots that lie on a straight line."""
        bends = np.concatenate([[True], np.abs(np.diff(self.accelerations)) > STRAIGHT, [True]])
        return SpeedProfile(self.places[bends], self.squares[bends])


def _zeros(places: Array, here: Array, next_one: Array, knots: Index) -> Array:
    """Where straight lines are 0 that go from `here` at each of `knots` to `next_one` at the next."""
    return np.asarray(places[knots] + (places[knots + 1] - places[knots]) * here / (here - next_one))
