"""How well the train knows where it is (SRS 3.6.4, SUBSET-041 5.3.1.1)."""

from dataclasses import dataclass

import numpy as np

from engine.budget import cached_property
from engine.physics.kernels import ranges
from engine.physics.steps import pick, rank
from engine.scenario.schema import Scenario
from engine.units import Array, Index, Value


@dataclass(frozen=True)
class PositionError:
    """The error [m] to either side, over the position of the estimated front.

    Each balise group starts a stretch. Stretch 0 lies before the first group, and has a constant error.
    """

    starts: Array
    """Where the front is when the antenna passes each group."""
    first: Array
    """The error at the start of each stretch."""
    growth: float
    """Metres of error per metre run since the last group."""

    @classmethod
    def of(cls, scenario: Scenario) -> "PositionError":
        train, groups = scenario.train, scenario.track.balises
        fresh = (group.accuracy_m + train.odometry.fixed_m for group in groups)
        return cls(
            starts=np.array([group.at_m + train.antenna_to_front_m for group in groups]),
            first=np.array([scenario.state.position_error_m, *fresh], dtype=float),
            growth=train.odometry.pct / 100,
        )

    @property
    def varies(self) -> bool:
        return len(self.starts) > 0

    def stretch(self, position: Value) -> Index:
        """How many groups the antenna has passed."""
        return rank(self.starts, position, "right")

    def growth_at(self, position: Value) -> Value:
        return self.growth * (position >= self.starts[0]) if self.varies else 0.0

    def error_at(self, position: Value) -> Value:
        if not self.varies:
            return float(self.first[0])
        stretch = self.stretch(position)
        return pick(self.first, stretch) + self.growth_at(position) * (position - pick(self._from, stretch))

    def least_front_from(self, position: float) -> float:
        """The least max safe front of a train at or beyond `position`; a group sets that front back."""
        later = (self.starts + self.first[1:])[self.starts > position]
        return float(later.min(initial=float(position + self.error_at(position))))

    def first_reaching(self, place: float) -> float:
        """Where the estimated front is when the max safe front first reaches `place`."""
        at_start = (self.starts + self.first[1:]) >= place
        return float(np.append(self.passings(np.array([place]), +1), self.starts[at_start]).min())

    def passings(self, places: Array, side: int) -> Array:
        """Where the train is whenever its max (`side` +1) or min (−1) safe front is at one of `places`."""
        ends = np.append(self.starts, np.inf)
        pace = 1 + side * np.append(0.0, np.full(len(self.starts), self.growth))
        front = self._from + side * self.first
        low, high = np.append(-np.inf, front[1:]), front + pace * (ends - self._from)
        place, stretch = ranges(places.searchsorted(low), places.searchsorted(high))
        passing: Array = self._from[stretch] + (places[place] - front[stretch]) / pace[stretch]
        return passing

    @cached_property
    def _from(self) -> Array:
        """The start of each stretch; any place serves for the first."""
        return np.append(0.0, self.starts)
