"""Braking curves as exact chains of parabolas (SRS 3.13.8).

At a constant deceleration v² is linear in position. A curve is therefore a list of knots (position, v²),
and a train at constant acceleration is a straight line in the same plane.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple, TypeAlias

import numpy as np

from engine import budget
from engine.budget import cached_property
from engine.physics.deceleration import Deceleration
from engine.physics.kernels import by_group, subset
from engine.physics.steps import pick, rank
from engine.scenario.base import FARTHEST_M
from engine.units import KMH, TINY, Array, Index, Mask, Value, at_least

EXACT_UP_TO: Final = 700 * KMH
"""No curve is built beyond this speed."""
FAR: Final = 3.0 * FARTHEST_M
WEAKEST: Final = 1e-6
"""Stands in for any lesser deceleration [m/s²], so that a curve always falls."""
CELLS_AT_ONCE: Final = 100_000
KNOTS_IN_A_BLOCK: Final = 128


class Point(NamedTuple):
    position: Value
    speed: Value


@dataclass(frozen=True)
class Curve:
    """Knots in track order. The last one is the foot, beyond which the curve keeps the foot's speed."""

    positions: Array
    squares: Array

    @property
    def foot(self) -> float:
        return float(self.positions[-1])

    @property
    def nbytes(self) -> int:
        """With the two tables that are derived from the knots."""
        return 4 * self.positions.nbytes

    @cached_property
    def falls(self) -> Array:
        """The fall of v² per metre before each knot, which is twice the deceleration."""
        falls = -np.diff(self.squares) / np.maximum(np.diff(self.positions), TINY)
        return np.append(falls[0], np.maximum(falls, TINY))

    @cached_property
    def _at_foot(self) -> Array:
        """The v² that the piece before each knot would have at the foot."""
        return np.asarray(self.squares - self.falls * (self.positions[-1] - self.positions))

    def speed_at(self, position: Value) -> Array:
        """V(d) [m/s]."""
        knot = rank(self.positions[1:-1], position, "left")
        square = np.asarray(at_least(self.positions[-1] - position))
        square *= pick(self.falls[1:], knot)
        square += pick(self._at_foot[1:], knot)
        return np.sqrt(np.abs(square, out=square), out=square)

    def position_at(self, speed: Value) -> Array:
        """d(V) [m]; the foot for a speed below the foot's."""
        square = np.asarray(np.square(speed))
        knot: Index | int = len(self.squares) - 1
        if square.max(initial=0.0) >= self.squares[-2]:  # often all speeds lie on the last piece
            knot = rank(-self.squares[1:-1], -square, "left") + 1
        above = at_least(square - pick(self.squares, knot))
        return np.asarray(pick(self.positions, knot) - above / pick(self.falls, knot))

    def first_meeting(self, position: Array, speed: Array, deceleration: Array) -> tuple[Point, Mask]:
        """Where a train below the curve first touches it at a constant deceleration, and whether it does.

        On a curve of one piece this is V_inters of Marek, Myslivec and Drápal (2020), Tab. 1.
        """
        slope = 2 * deceleration
        level = np.square(speed) + slope * position
        knot, meets = self._first_knot_reached(position, slope, level)
        at, square, fall = (pick(table, knot) for table in (self.positions, self.squares, self.falls))
        back = at_least(level - slope * at - square) / at_least(fall - slope, TINY)
        back = np.minimum(back, at_least(at - position))
        return Point(at - back, np.sqrt(square + fall * back)), meets

    def _first_knot_reached(self, position: Array, slope: Array, level: Array) -> tuple[Index, Mask]:
        """The first knot ahead that is not above the line `v² = level − slope·d`."""
        first, count = int(self.positions.searchsorted(position.min(initial=FAR))), len(self.positions)
        if count - first <= KNOTS_IN_A_BLOCK:
            return self._first_among(first, count, position, slope, level)
        # A line can reach a block of knots only if it reaches the lowest corner of the box around them.
        starts = np.arange(first, count, KNOTS_IN_A_BLOCK)
        ends = np.minimum(starts + KNOTS_IN_A_BLOCK, count)
        near, far, lowest = (
            self.positions[starts, None],
            self.positions[ends - 1, None],
            self.squares[ends - 1, None],
        )
        may_reach = (lowest + np.minimum(slope * near, slope * far) <= level) & (far >= position)
        knot, meets = np.full(len(position), count - 1), np.zeros(len(position), dtype=bool)
        for block in np.flatnonzero(may_reach.any(axis=1)).tolist():
            some = np.flatnonzero(may_reach[block] & ~meets)
            if len(some):
                budget.check()
                found = self._first_among(
                    starts[block], ends[block], position[some], slope[some], level[some]
                )
                knot[some], meets[some] = found
        return knot, meets

    def _first_among(
        self, first: int, end: int, position: Array, slope: Array, level: Array
    ) -> tuple[Index, Mask]:
        """Counts down from `end`, since a maximum of small integers is far quicker than an `argmax`."""
        from_end = np.zeros(len(position), dtype=np.uint8)
        rows = max(1, CELLS_AT_ONCE // max(1, len(position)))
        for start in range(first, end, rows):
            knots = slice(start, min(start + rows, end))
            at = self.positions[knots, None]
            line = slope * at
            line += self.squares[knots, None]
            reached = line <= level
            reached &= at >= position
            countdown = np.arange(end - start, end - start - len(at), -1, dtype=np.uint8)
            np.maximum(from_end, (reached.view(np.uint8) * countdown[:, None]).max(axis=0), out=from_end)
        return end - np.maximum(from_end, 1).astype(np.intp), from_end > 0


@dataclass(frozen=True)
class CurveSet:
    """One target's curve, where it differs from state to state. It answers as a `Curve` does."""

    curves: Mapping[int, Curve]
    chosen: Index
    """The key of each state's curve."""

    @property
    def foot(self) -> Array:
        return each_curve(self, lambda curve: [np.array(curve.foot)])[0]

    def speed_at(self, position: Value) -> Array:
        return each_curve(self, lambda curve, at: [curve.speed_at(at)], position)[0]

    def position_at(self, speed: Value) -> Array:
        return each_curve(self, lambda curve, at: [curve.position_at(at)], speed)[0]

    def first_meeting(self, position: Array, speed: Array, deceleration: Array) -> tuple[Point, Mask]:
        def meeting(curve: Curve, *state: Array) -> list[np.ndarray]:
            point, meets = curve.first_meeting(*state)
            return [*map(np.asarray, point), meets]

        place, meeting_speed, meets = each_curve(self, meeting, position, speed, deceleration)
        return Point(place, meeting_speed), meets


Curves: TypeAlias = Curve | CurveSet


def each_curve(
    curves: Curves, compute: Callable[..., Sequence[np.ndarray]], *columns: Value
) -> Sequence[np.ndarray]:
    """`compute(curve, *columns)`, with each state on its own curve."""
    if isinstance(curves, Curve):
        return compute(curves, *columns)
    return by_group(
        curves.chosen, lambda key, some: compute(curves.curves[key], *(subset(c, some) for c in columns))
    )


@dataclass(frozen=True)
class CurveMaker:
    """Builds the curves of one deceleration, back to the speed `needed`.

    Above it a curve goes on with its last deceleration.
    """

    deceleration: Deceleration
    needed: float = EXACT_UP_TO

    @cached_property
    def _places(self) -> Array:
        return np.concatenate([[-FAR], self.deceleration.edges, [FAR]])

    def through(self, position: float, speed: float, foot_speed: float) -> Curve:
        """The curve that has `speed` at `position` and ends at `foot_speed`."""
        longest = self.needed**2 / (2 * max(float(self.deceleration.least.at(self.needed)), WEAKEST)) + 1
        back_at, back_squares = self._sweep(position, speed, self.needed, max(position - longest, -FAR))
        on_at, on_squares = self._sweep(position, speed, foot_speed, FAR)
        positions = np.concatenate([back_at[::-1], on_at[1:]])
        squares = np.concatenate([back_squares[::-1], on_squares[1:]])
        if positions[0] > -FAR:
            first_fall = (squares[0] - squares[1]) / (positions[1] - positions[0])
            squares[0] += first_fall * (positions[0] + FAR)
            positions[0] = -FAR
        return Curve(positions, squares)

    def envelope(self, targets: Sequence[tuple[float, float]], start: float) -> Curve:
        """The lowest curve through any (position, speed) ahead, from `start` on, in one pass back.

        Friman, "An algorithm for braking curve calculations in ERTMS train protection systems", steps 2
        and 4. Where a target lies below the curve, two knots share its position.
        """
        ordered = sorted((target for target in targets if target[0] > start), reverse=True)
        stretches, speed = [], np.inf
        for (position, own), end in zip(ordered, [*(at for at, _ in ordered[1:]), start], strict=False):
            budget.check()
            at, squares = self._sweep(position, min(speed, own), np.inf, end)
            stretches.append((at, squares))
            speed = float(np.sqrt(squares[-1]))
        at, squares = np.concatenate(stretches, axis=1)[:, ::-1] if stretches else np.empty((2, 0))
        return Curve(at, squares)

    def _sweep(self, position: float, speed: float, end_speed: float, end: float) -> tuple[Array, Array]:
        """Knots from (`position`, `speed`) until `end_speed` or the place `end`, whichever comes first.

        It goes back along the track towards higher speeds, or on towards lower ones, one speed step at a
        time, with a knot at each change of gradient or adhesion.
        """
        speed_edges, places, table = self.deceleration.brake.edges, self._places, self.deceleration.table
        back = end_speed > speed
        at, squares = [np.array([position])], [np.array([speed**2])]
        while speed != end_speed and position != end:
            step = int(speed_edges.searchsorted(speed, "right" if back else "left"))
            if back:
                next_speed = min(end_speed, speed_edges[step] if step < len(speed_edges) else np.inf)
                here, there = places.searchsorted(position, "left"), places.searchsorted(end, "right")
                stops = np.append(places[there:here][::-1], end)
                decelerations = table[step, there - 1 : here][::-1]
            else:
                next_speed = max(end_speed, speed_edges[step - 1] if step else 0.0)
                here = places.searchsorted(position, "right")
                stops, decelerations = places[here:].copy(), table[step, here - 1 :]
            falls = 2 * np.maximum(decelerations, WEAKEST)
            starts = np.append(position, stops[:-1])
            reached = speed**2 + np.cumsum(falls * (starts - stops))
            beyond = reached >= next_speed**2 if back else reached <= next_speed**2
            last = int(beyond.argmax()) if beyond.any() else len(stops) - 1
            entered = np.append(speed**2, reached[:last])
            if beyond[last]:
                stops[last] = starts[last] - (next_speed**2 - entered[last]) / falls[last]
                reached[last], speed = next_speed**2, next_speed
            position = float(stops[last])
            at.append(stops[: last + 1])
            squares.append(reached[: last + 1])
        return np.concatenate(at), np.concatenate(squares)
