"""Lines to draw: curves, parabolas, and each limit over all speeds."""

from typing import NamedTuple

import numpy as np

from engine import budget
from engine.physics.curves import Curve, CurveMaker, Point
from engine.physics.parabola import speed_along, stopping_point
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, supervise
from engine.supervision.rules import States
from engine.supervision.target import LIMITS, LimitName, Target
from engine.units import KMH, TINY, Array, Value

SPEED_STEP = 2 * KMH
MOST_KNOTS_DRAWN = 300


class Polyline(NamedTuple):
    """Points of speed [m/s] over position [m]."""

    position: Array
    speed: Array


class Arc(NamedTuple):
    """A parabola as a quadratic Bézier curve, which it is exactly, with time as the parameter."""

    start: Point
    control: Point
    end: Point


def outline(curve: Curve, start: float) -> Polyline:
    """A curve from the position `start` to its foot, smooth enough to draw."""
    ahead = curve.positions >= start
    at, speeds = curve.positions[ahead], np.sqrt(curve.squares[ahead])
    if len(at) and not ahead.all():
        at, speeds = np.append(start, at), np.append(curve.speed_at(start), speeds)
    if len(at) < 2:
        return Polyline(at, speeds)
    change = np.append(0.0, np.cumsum(np.abs(np.diff(speeds))))
    samples = np.append(np.arange(0.0, change[-1], max(SPEED_STEP, change[-1] / 400)), change[-1])
    if len(at) <= MOST_KNOTS_DRAWN:
        samples = np.union1d(samples, change)
    speed = np.interp(samples, change, speeds)
    piece = np.clip(change.searchsorted(samples), 1, len(at) - 1)
    fall = speeds[piece - 1] ** 2 - speeds[piece] ** 2
    share = (speeds[piece - 1] ** 2 - speed**2) / np.where(np.abs(fall) > TINY, fall, 1.0)
    return Polyline(at[piece - 1] + share * (at[piece] - at[piece - 1]), speed)


def lowest_ebd(approach: Approach, start: float) -> Curve:
    """The envelope of the EBDs of all targets, each up to its target."""
    anchors = [
        (target.position, float(target.thresholds.ebi)) for target in approach.targets if target.on_ebd
    ]
    return CurveMaker(approach.decelerations.safe).envelope(anchors, start)


def parabola(position: Value, speed: Value, acceleration: Value, end: float) -> Arc:
    """A train's course at constant acceleration, to standstill or to the position `end`."""
    last = np.maximum(position, np.minimum(stopping_point(position, speed, acceleration), end))
    last_speed = speed_along(position, speed, -acceleration, last)
    duration = 2 * (last - position) / np.maximum(speed + last_speed, TINY)
    control = Point(position + speed * duration / 2, (speed + last_speed) / 2)
    return Arc(Point(position, speed), control, Point(last, last_speed))


def position_errors(approach: Approach, start: float, end: float, target: float) -> tuple[Array, Array]:
    """The corners of the position error [m] over the front's position [m]; it falls at each balise group.

    They run from `start` to `end`, and one is at `target`.
    """
    odometry = approach.rules.odometry
    groups = odometry.starts[(odometry.starts > start) & (odometry.starts < end)]
    places = np.unique(np.concatenate([[start, target, end], groups - 1e-3, groups]))
    return places, np.zeros(len(places)) + odometry.error_at(places)


def time_to(states: States, place: Value) -> Array:
    """The time [s] in which trains that keep their acceleration reach `place` [m].

    NaN for a place behind the train or beyond its stop.
    """
    ahead = np.where(np.isfinite(place), place - states.position, np.nan)
    arriving = speed_along(states.position, states.speed, -states.acceleration, states.position + ahead)
    reaches = (ahead >= 0) & (place <= stopping_point(states.position, states.speed, states.acceleration))
    return np.where(reaches, 2 * ahead / np.maximum(states.speed + arriving, TINY), np.nan)


def family(
    approach: Approach, model: ModelName, target: Target, acceleration: float, start: float
) -> dict[LimitName, Polyline]:
    """Where a train with this acceleration passes each limit, at speeds up to the one before `target`.

    The proposal's limits depend on where the train is, so each place is found by bisection, from `start` on.
    """
    alone = approach.only([target])
    end = (
        approach.rules.odometry.first_reaching(target.position) if target.on_ebd else target.position
    ) - 1e-3
    ceiling = float(approach.line.speed_profile.at(target.position - 1e-3))
    speeds = np.linspace(target.speed + 0.01, ceiling, 40)
    names = [name for name in LIMITS if target.on_ebd or name != "EBI"]

    def passed(positions: Array) -> Array:
        states = approach.rules.states(positions, speeds, acceleration)
        limits = supervise(alone, model, states).assessed[0].limits
        past = [limits.exist & (target.front(states) > limits.points[name].position) for name in names]
        return np.array([row.reshape(positions.shape)[n] for n, row in enumerate(past)])

    low, high = (np.full((len(names), len(speeds)), place) for place in (start, end))
    found = np.logical_and(passed(high), np.logical_not(passed(low)))
    while (high - low).max() > 0.1:
        budget.check()
        middle = (low + high) / 2
        past = passed(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return {name: Polyline(high[n][found[n]], speeds[found[n]]) for n, name in enumerate(names)}
