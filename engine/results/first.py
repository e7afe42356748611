"""The first of each limit over all targets, as the limits stand at this moment."""

from collections.abc import Mapping
from typing import Final, NamedTuple

import numpy as np

from engine import budget
from engine.physics.parabola import speed_along
from engine.supervision.monitoring import Supervision
from engine.supervision.target import LimitName
from engine.units import Array, Index, Mask, Value

NO_TARGET: Final = -1
CEILING: Final = -2
RELEASE: Final = -3
TRIP: Final = -4


class First(NamedTuple):
    """Where the estimated front will be when a limit first takes effect; infinite if none does."""

    position: Array
    speed: Array
    target: Index
    """The target's number, or `NO_TARGET`: there is none, or release speed monitoring starts here.

    On the approach, the causes that are no target are told apart as `CEILING`, `RELEASE` and `TRIP`.
    """

    @classmethod
    def none(cls, speed: Array) -> "First":
        return cls(np.full(len(speed), np.inf), speed.copy(), np.full(len(speed), NO_TARGET))

    def consider(
        self, position: Value, speed: Value, target: Index | int, applies: Mask | bool = True
    ) -> None:
        """Take over another limit where it `applies` and comes first."""
        earlier = applies & (position < self.position)
        for own, other in zip(self, (position, speed, target), strict=True):
            np.copyto(own, other, where=earlier)


def positions_of(limits: Mapping[LimitName, First]) -> Array:
    """A row for each limit."""
    return np.array([first.position for first in limits.values()])


def first_limit(supervision: Supervision, name: LimitName) -> First:
    states, release = supervision.states, supervision.release
    first = First.none(states.speed)
    for item in supervision.assessed:
        budget.check()
        if point := item.limits.points.get(name):
            position = item.target.estimated(states, point.position)
            first.consider(position, point.speed, item.target.number, supervision.in_force(item, name))
    if release and supervision.assessed and (svl := supervision.assessed[-1]).target.kind != "speed_limit":
        # The proposal leaves release speed monitoring as it is: it brakes a train that arrives too fast.
        arriving = states.speed
        if svl.parabola:
            start = np.where(np.isfinite(release.start), release.start, states.position)
            arriving = speed_along(states.position, states.speed, svl.parabola.deceleration, start)
        if svl.parabola or name == "EBI":
            too_fast = np.where(supervision.releasing, states.speed, arriving) > release.speed
            first.consider(release.start, arriving, NO_TARGET, too_fast)
    return first
