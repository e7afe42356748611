"""What one model does about one target as a train keeps its acceleration, and what may come first."""

from enum import IntEnum
from typing import Final, NamedTuple

import numpy as np

from engine.physics.parabola import speed_along, stopping_point
from engine.results.choosing import with_svl
from engine.results.first import CEILING, NO_TARGET, RELEASE, TRIP, First, first_limit
from engine.results.reaching import reached
from engine.results.risk import exposure_ahead
from engine.results.summary import Contrast, Summary
from engine.supervision.approach import Approach
from engine.supervision.monitoring import Codes, ModelName, supervise
from engine.supervision.rules import States
from engine.supervision.target import LimitName
from engine.units import Array, Index, Mask

SAME_PLACE_M: Final = 0.05


class Cause(IntEnum):
    """What ETCS intervenes for before the target in question."""

    NOTHING = 0
    CEILING = 1
    SPEED_LIMIT = 2
    STOP = 3


class Other(NamedTuple):
    """An intervention that comes before any for the target in question."""

    cause: Index
    number: Index
    position: Array
    speed: Array
    """With `position`, that of the speed limit which is the cause; else NaN."""


class Outcome(NamedTuple):
    """One model's view of the target in question."""

    summary: Summary
    """The limits of this moment. Its status, and `governing`, count the other targets too."""
    governing: Index
    """The target whose P limit comes first, if the train gets that far."""
    reached: dict[LimitName, First]
    """Where the train meets each limit; infinite if it does not, or is braked for something else first."""
    already: Mask
    """Whether it has passed this target's SBI."""
    other: Other
    exposure: Array
    worst_exposure: Array
    worst_speed: Array

    @property
    def intervenes(self) -> Mask:
        """Whether the model intervenes for this target, now or later."""
        return np.isfinite(self.reached["SBI"].position)

    @property
    def has_limits(self) -> Mask:
        """Whether the target has limits at this moment."""
        return np.isfinite(self.summary.first["I"].position)

    @property
    def by_trip(self) -> Mask:
        """Whether the first intervention is the trip beyond the EOA."""
        return self.intervenes & np.equal(self.reached["SBI"].target, TRIP)

    @property
    def by_release(self) -> Mask:
        """Whether it is that of release speed monitoring."""
        return self.intervenes & np.equal(self.reached["SBI"].target, RELEASE)


def _end(both: Contrast) -> Array:
    """Up to where the train is on its way to the target: the stop's trip may lie beyond its SvL."""
    states, targets = both.states, both.approach.targets
    if not targets or targets[-1].kind == "speed_limit":
        return np.maximum(states.position, targets[-1].position if targets else -np.inf)
    return np.full(len(states), np.inf)


def _farthest(both: Contrast) -> Array:
    """Where the train stops or reaches the target, whichever comes first."""
    states, own = both.states, both.approach.targets
    stop = stopping_point(states.position, states.speed, states.acceleration)
    return np.maximum(states.position, np.minimum(stop, own[-1].position if own else -np.inf))


def rivals_of(approach: Approach, both: Contrast) -> Approach:
    """The other targets of `approach`, of which a train may pass a limit on its way."""
    states, own = both.states, both.approach.targets
    others = [t for t in approach.ahead_of(float(states.position.min())).targets if t not in own]
    if not others:
        return approach.only(())
    end = _farthest(both)
    fastest = max(
        states.speed.max(), speed_along(states.position, states.speed, -states.acceleration, end).max()
    )
    corners = approach.rules.states(
        np.array([states.position.min(), end.max()]), fastest, states.acceleration.max()
    )
    near = [t for t in others if t.speed < fastest and approach.may_reach(t, corners)]
    # The EOA and the SvL are supervised together.
    if any(t.kind != "speed_limit" for t in near) or both.current.releasing.any():
        near += [t for t in others if t.kind == "eoa"]
    return approach.only(with_svl(approach, near))


def outcome(both: Contrast, rivals: Approach, model: ModelName) -> Outcome:
    """What `model` does about the target of `both`, while it supervises the `rivals` too."""
    states, own, end = both.states, both.approach, _end(both)
    summary: Summary = getattr(both, model)
    found = both.reached(model)
    foreign = {name: _by_foreign_ceiling(own, states, first) for name, first in found.items()}
    first_other = First.none(states.speed)
    first_other.consider(found["SBI"].position, 0.0, CEILING, foreign["SBI"])
    status: Codes = summary.status
    governing = First.none(states.speed)
    governing.consider(*summary.first["P"])
    if rivals.targets:
        now = supervise(rivals, model, states)
        status = np.maximum(status, now.status)
        governing.consider(*first_limit(now, "P"))
        rival = reached(rivals, model, states, ["SBI"])["SBI"]
        own_place = np.where(foreign["SBI"], found["SBI"].position + 2 * SAME_PLACE_M, found["SBI"].position)
        first = (rival.position < own_place - SAME_PLACE_M) & (rival.position <= end)
        np.copyto(first_other.position, np.inf, where=first)
        first_other.consider(*rival, first)
    met = {
        name: first._replace(
            position=np.where(foreign[name] | (first.position > first_other.position), np.inf, first.position)
        )
        for name, first in found.items()
    }
    already = met["SBI"].position <= states.position
    other = _other(rivals, first_other)
    # Farther on, a target that is not among the rivals might come first.
    leading = np.where(governing.position <= _farthest(both), governing.target, NO_TARGET)
    return Outcome(summary._replace(status=status), leading, met, already, other, *_exposures(both, model))


def _exposures(both: Contrast, model: ModelName) -> tuple[Array, Array, Array]:
    """The exposure [m] now and at the worst moment ahead, and the speed [m/s] at that moment."""
    states, own = both.states, both.approach
    now = both.exposure if model == "proposed" else both.current_exposure
    if not own.targets or (model == "current" and not own.line.has_downhill):
        return now, now, states.speed
    ahead = exposure_ahead(own, states, model=model, until=both.reached(model)["SBI"].position)
    return (
        now,
        np.maximum(ahead.exposure, now),
        np.where(ahead.exposure > now, ahead.where.speed, states.speed),
    )


def _by_foreign_ceiling(own: Approach, states: States, first: First) -> Mask:
    """Where a limit is the ceiling's, unless that ceiling begins with the target in question just there."""
    by_ceiling = np.equal(first.target, CEILING) & np.isfinite(first.position)
    if not own.targets or own.targets[0].kind != "speed_limit":
        return by_ceiling
    begins = own.rules.odometry.first_reaching(own.targets[0].position)
    return by_ceiling & ~((abs(first.position - begins) <= SAME_PLACE_M) & (states.position < begins))


def _other(rivals: Approach, first: First) -> Other:
    cause = np.full(len(first.target), Cause.STOP)
    cause[first.target == NO_TARGET], cause[first.target == CEILING] = Cause.NOTHING, Cause.CEILING
    position, speed = np.full((2, len(cause)), np.nan)
    named = set(first.target.tolist())
    for target in (t for t in rivals.targets if t.kind == "speed_limit" and t.number in named):
        its = first.target == target.number
        cause[its], position[its], speed[its] = Cause.SPEED_LIMIT, target.position, target.speed
    return Other(cause, np.where(cause == Cause.SPEED_LIMIT, first.target, NO_TARGET), position, speed)
