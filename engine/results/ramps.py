"""How the brakes build up towards one target: deceleration and speed over time, and the times that result."""

from typing import Final, Literal, NamedTuple

import numpy as np

from engine.physics.brakes import BuildUp
from engine.supervision.approach import Approach
from engine.supervision.build_up import (
    emergency_after_speed_drop,
    service_after_speed_drop,
)
from engine.supervision.feedback import brake_share
from engine.supervision.monitoring import supervise_current, supervise_proposed
from engine.supervision.parts import reduce_by_deceleration
from engine.supervision.parts.part import BuildUps
from engine.supervision.prediction import parts_on, trusted_deceleration
from engine.supervision.rules import States
from engine.supervision.target import BrakeName, Target
from engine.units import TINY, Array, Mask, Value

Brake = Literal["emergency", "service"]
BRAKES: Final[tuple[Brake, ...]] = ("emergency", "service")


class Ramp(NamedTuple):
    """A brake's deceleration after the command, as straight lines between four corners.

    Each array has a row for each corner and a column for each state.
    """

    time: Array
    deceleration: Array

    @property
    def halfway(self) -> tuple[Array, Array]:
        """The middle of the rise, whose time [s] is the equivalent build-up time, and its deceleration."""
        return self.time[1:3].mean(axis=0), self.deceleration[1:3].mean(axis=0)

    def speed_lost(self, times: Array, most: Array) -> Array:
        """The speed [m/s] taken off by each of `times` [s], up to `most`: a row for each time."""
        lengths, rises = np.diff(self.time, axis=0), np.diff(self.deceleration, axis=0)
        spent = np.clip(times[:, None, None] - self.time[:-1], 0.0, lengths)
        mean = self.deceleration[:-1] + rises * spent / np.maximum(2 * lengths, TINY)
        return np.asarray(np.minimum((mean * spent).sum(axis=1), most))


class Ramps(NamedTuple):
    """Fig. 4 of Marek, Myslivec and Drápal (2020), and Fig. 2 of its update."""

    ramp: Ramp
    """From no force, after the reaction time (SRS 3.13.2.2.3.2)."""
    step: Ramp
    """The step at the equivalent build-up time, which the limits use in the ramp's place."""
    by_deceleration: Ramp
    """From the force that the brake already gives; NaN where the proposal shortens nothing."""
    by_speed_drop: Ramp
    """Up to the moment when the target speed is reached; NaN where the whole ramp is needed."""


class Extent(NamedTuple):
    """Bounds of a brake's ramps towards one target, whatever the train's state."""

    time: float
    deceleration: float
    speed_lost: float


class BuildUpTimes(NamedTuple):
    """Equivalent build-up times [s], with a row for each value tried and a column for each state."""

    t_be: Array
    t_bs: Array


def build_up_of(target: Target, brake: Brake) -> BuildUp:
    """The SRS's reaction time and equivalent time [s] of `brake` towards `target`."""
    return target.emergency if brake == "emergency" else target.service


def extent_of(approach: Approach, target: Target, brake: Brake) -> Extent:
    """A time [s] just after the ramp's end, the greatest deceleration [m/s²], and the speed [m/s] lost."""
    whole = build_up_of(target, brake)
    end = 1.1 * float(whole.reaction + whole.rise) + 1
    table = approach.brakes.safe if brake == "emergency" else approach.brakes.service
    strongest = float(table.values.max())
    return Extent(end, strongest, strongest * (end - float(whole.equivalent) / 2))


def sample_times(approach: Approach, target: Target, brake: Brake, count: int) -> Array:
    """`count` times [s] over the whole extent. One is the equivalent time, where the step's speed bends."""
    times = np.linspace(0.0, extent_of(approach, target, brake).time, count - 1)
    return np.sort(np.append(times, build_up_of(target, brake).equivalent))


def starting_speed(states: States, brake: Brake) -> Array:
    """The speed [m/s] from which `brake` is taken to act: the emergency brake's is compensated (A.3.12.2)."""
    return states.compensated if brake == "emergency" else states.speed


def ranges_tried(approach: Approach, target: Target, count: int) -> tuple[Array, Array]:
    """`count` decelerations [m/s²] and speed drops [m/s], from 0 to beyond where the times stop changing."""
    extents = [extent_of(approach, target, brake) for brake in BRAKES]
    fastest = float(approach.line.speed_profile.values.max())
    drop = min(max(each.speed_lost for each in extents), max(fastest - target.speed, 1.0))
    shares = np.linspace(0.0, 1.0, count)
    # At the target speed itself there are no limits, and the times change fastest just above it.
    return 1.05 * max(each.deceleration for each in extents) * shares, np.maximum(drop * shares**2, 0.01)


def ramps_of(approach: Approach, target: Target, states: States, brake: Brake) -> Ramps:
    """How `brake` builds up towards `target` in each of `states`, with each reduction on or not."""
    braking = trusted_deceleration(approach, target, states)
    share = brake_share(braking, approach.line.gradient.at(states.position))
    both = BuildUps(target.emergency, target.service)
    whole, end = build_up_of(target, brake), extent_of(approach, target, brake).time
    shorter = reduce_by_deceleration.shortened(approach, target, states, braking, both)[BRAKES.index(brake)]
    start = shorter if approach.proposal.reduce_by_deceleration else whole
    if brake == "emergency":
        enough = emergency_after_speed_drop(approach.rules, target, states, start, braking).enough
    else:
        enough = service_after_speed_drop(target, states, start, braking).enough
    table: BrakeName = "safe" if brake == "emergency" else "expected"
    full = target.full_brake(table).at(states.speed)

    def through(times: tuple[Value, ...], levels: tuple[Value, ...]) -> Ramp:
        corners = np.empty((8, len(states)))
        for row, value in enumerate((*times, *levels)):
            corners[row] = value
        return Ramp(corners[:4], corners[4:])

    def rising(reaction: Value, rise: Value, level: Value) -> Ramp:
        top = np.maximum(full, level)
        return through((0.0, reaction, reaction + rise, end), (level, level, top, top))

    # A.3.12 lets the ramp rise to the least deceleration on the way down to the target speed.
    least = target.extremes(table, states, states.speed)[0]
    enough = np.where(np.isfinite(enough), enough, np.nan)
    built = (enough - start.reaction) / np.maximum(start.rise, TINY)
    reached = braking + built * np.maximum(least - braking, 0.0)
    cut = through((0.0, start.reaction, enough, enough), (braking, braking, reached, 0.0))
    # Above the curve, and for an EBI that a design keeps, the proposal counts with today's times.
    unused = starting_speed(states, "emergency") >= target.curve_for(states).speed_at(target.front(states))
    unused |= brake == "emergency" and any(part.intervene for part in parts_on(approach))
    return Ramps(
        ramp=rising(whole.reaction, whole.rise, 0.0),
        step=rising(whole.equivalent, 0.0, 0.0),
        by_deceleration=_hidden(rising(shorter.reaction, shorter.rise, share), unused),
        by_speed_drop=_hidden(cut, unused | np.isnan(enough)),
    )


def _hidden(ramp: Ramp, where: Mask) -> Ramp:
    return Ramp(*(np.where(where, np.nan, corners) for corners in ramp))


def times_over_deceleration(
    approach: Approach, target: Target, states: States, decelerations: Array
) -> tuple[BuildUpTimes, BuildUpTimes]:
    """Today's times, and those of formula 7 alone, were each state braking at `decelerations` [m/s²]."""
    tried = (states.position, states.speed, -decelerations[:, None])
    return _times(approach.proposing(reduce_by_deceleration=True, reduce_by_speed_drop=False), target, *tried)


def times_over_speed_drop(
    approach: Approach, target: Target, states: States, drops: Array
) -> tuple[BuildUpTimes, BuildUpTimes]:
    """Today's times, and those shortened by speed drop alone, were each state `drops` [m/s] too fast."""
    tried = (states.position, target.speed + drops[:, None], states.acceleration)
    return _times(approach.proposing(reduce_by_deceleration=False, reduce_by_speed_drop=True), target, *tried)


def _times(approach: Approach, target: Target, *state: Array) -> tuple[BuildUpTimes, BuildUpTimes]:
    shape = np.broadcast(*state).shape
    current = supervise_current(approach.only([target]), approach.rules.states(*state))

    def shaped(time: Value) -> Array:
        return np.broadcast_to(time, current.states.speed.shape).reshape(shape)

    now, then = (each.assessed[0].limits.times for each in (current, supervise_proposed(current)))
    return BuildUpTimes(shaped(now.t_be), shaped(now.t_bs)), BuildUpTimes(
        shaped(then.t_be), shaped(then.t_bs)
    )
