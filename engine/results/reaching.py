"""Where a train that keeps its acceleration first passes each limit.

Today's limits recede while a train slows, so it meets them later than they stand now. Each place is searched
for along the train's own parabola, with the very supervision that a run applies.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Final, NamedTuple

import numpy as np

from engine import budget
from engine.physics.parabola import speed_along, stopping_point
from engine.results.first import CEILING, RELEASE, TRIP, First
from engine.scenario.schema import Proposal
from engine.supervision.approach import Approach
from engine.supervision.monitoring import (
    ModelName,
    Supervision,
    supervise_current,
    supervise_proposed,
    threshold,
)
from engine.supervision.rules import States
from engine.supervision.target import LimitName, Target
from engine.units import TINY, Array, Index, Mask, at_least

SAMPLES_AT_ONCE: Final = 60_000
FEW_SAMPLES: Final = 600
"""So many cost little more than one, so a few states are sampled densely and need fewer rounds."""
STRAIGHT_M: Final = 2.0
"""Within this distance, the distance to a limit is taken as linear."""
BENT_M: Final = 0.02
"""So it is over any distance, if three samples leave a line by no more than this."""
JUMP_M: Final = 0.02
"""To this distance a place is found at which a limit appears, or jumps."""
JUST_M: Final = 1e-6


class Sought(NamedTuple):
    """A limit to search for, under the proposal with these settings or, with None, under today's rules."""

    proposal: Proposal | None
    name: LimitName

    @classmethod
    def of(cls, approach: Approach, model: ModelName, name: LimitName) -> "Sought":
        """The limit of a model, with the settings of `approach`."""
        return cls(approach.proposal if model == "proposed" else None, name)


class _Trains(NamedTuple):
    position: Array
    speed: Array
    acceleration: Array

    def some(self, rows: Index | slice) -> "_Trains":
        return _Trains(*(column[rows] for column in self))

    def speed_at(self, place: Array) -> Array:
        """`place` has a column for each train."""
        return speed_along(self.position, self.speed, -self.acceleration, place)

    def slowed_to(self, speed: Array | float) -> Array:
        """Where a braking train has slowed to `speed`; infinite for the others."""
        place = self.position + at_least(self.speed**2 - speed**2) / at_least(-2 * self.acceleration, TINY)
        return np.minimum(np.where(self.acceleration < 0, place, np.inf), stopping_point(*self))


def reached(
    approach: Approach, model: ModelName, states: States, names: Sequence[LimitName]
) -> dict[LimitName, First]:
    """For each limit the place, which is the train's own if it has passed that limit already.

    The ceiling counts up to the last target of `approach`. Release speed monitoring and the trip count if
    the stop is among its targets.
    """
    sought = [Sought.of(approach, model, name) for name in names]
    return dict(zip(names, reached_each(approach, states, sought), strict=True))


def reached_each(approach: Approach, states: States, sought: Sequence[Sought]) -> list[First]:
    """As `reached`, for limits of several models in one search, which saves time where the states are few."""
    trains = _Trains(states.position, states.speed, states.acceleration)
    found = [First.none(states.speed) for _ in sought]
    if not (approach.targets and len(states)):
        return found
    for group in _groups(approach):
        last = np.max([first.position for first in found], axis=0)
        if (last <= trains.position).all():
            break
        needed = np.minimum(last, trains.slowed_to(0.0))
        if _may_matter(approach, group, trains, needed):
            end = np.minimum(needed, _end(approach, group, states, trains))
            places, causes = _search(_Margins(approach.only(group), sought), trains, end)
            for first, place, cause in zip(found, places, causes, strict=True):
                first.consider(place, 0.0, cause)
    last = np.max([first.position for first in found], axis=0)
    for name, place in _above_ceiling(approach, {each.name for each in sought} - {"I"}, trains, last):
        for first in (first for each, first in zip(sought, found, strict=True) if each.name == name):
            first.consider(place, 0.0, CEILING)
    places = np.array([first.position for first in found])
    speeds = trains.speed_at(np.where(np.isfinite(places), places, states.position))
    return [first._replace(speed=speed) for first, speed in zip(found, speeds, strict=True)]


def _groups(approach: Approach) -> Iterator[Sequence[Target]]:
    """The stop's two targets together, and each speed limit alone; roughly the strictest first."""
    limits = [[target] for target in approach.targets if target.kind == "speed_limit"]
    stop = [target for target in approach.targets if target.kind != "speed_limit"]
    typical = float(approach.brakes.service.values[0])
    yield from sorted(
        limits + [stop] * bool(stop),
        key=lambda group: group[0].position + group[0].speed ** 2 / (2 * typical),
    )


def _may_matter(approach: Approach, group: Sequence[Target], trains: _Trains, needed: Array) -> bool:
    """False if no train passes a limit of this speed limit up to the place `needed`."""
    target = group[0]
    if target.kind != "speed_limit":
        return True
    budget.check()
    end = np.maximum(np.minimum(needed, target.position), trains.position)
    fastest = max(trains.speed.max(), trains.speed_at(end).max())
    if fastest <= target.speed or trains.position.min() >= target.position:
        return False
    places = np.array([trains.position.min(), end.max()])
    corners = approach.rules.states(places, fastest, trains.acceleration.max())
    return approach.rules.odometry.varies or approach.may_reach(target, corners)


def _end(approach: Approach, group: Sequence[Target], states: States, trains: _Trains) -> Array:
    """The last place at which a limit of the group can be passed."""
    target, odometry = group[-1], approach.rules.odometry
    if target.kind == "speed_limit":
        removed = odometry.first_reaching(target.position)
        end = np.where(states.position < removed, removed, states.estimated(target.position)) - JUST_M
    else:
        trip = approach.authority.trip if approach.authority else target.position
        end = np.full(len(states), odometry.passings(np.array([trip]), -1).max(initial=trip) + 1)
    return np.maximum(np.minimum(end, trains.slowed_to(target.speed) - JUST_M), states.position)


class _Margins(NamedTuple):
    approach: Approach
    sought: Sequence[Sought]

    def at(self, trains: _Trains, places: Array) -> tuple[Array, Index]:
        """How far [m] each limit is passed, −∞ if it is not in force, and whose it is; by limit and place."""
        approach, count = self.approach, len(self.sought)
        states = approach.rules.states(places, trains.speed_at(places), trains.acceleration)
        today = supervise_current(approach, states)
        models = {
            proposal: supervise_proposed(today, replace(approach, proposal=proposal)) if proposal else today
            for proposal in {each.proposal for each in self.sought}
        }
        margins, causes = np.full((count, len(states)), -np.inf), np.empty((count, len(states)), np.intp)
        for (proposal, name), margin, cause in zip(self.sought, margins, causes, strict=True):
            for number, beyond, in_force in _beyond(models[proposal], name):
                farther = in_force & (beyond > margin)
                np.copyto(margin, beyond, where=farther)
                np.copyto(cause, number, where=farther)
        return margins.reshape(count, *places.shape), causes.reshape(count, *places.shape)


def _beyond(now: Supervision, name: LimitName) -> Iterator[tuple[int, Array, Mask]]:
    """For each cause of a limit: its number, how far [m] it is passed, and where it is in force."""
    states, authority = now.states, now.approach.authority
    for item in now.assessed:
        if point := item.limits.points.get(name):
            yield item.target.number, item.target.front(states) - point.position, now.in_force(item, name)
    if authority and now.approach.targets[-1].kind != "speed_limit":
        past_trip = states.min_front - authority.trip
        yield TRIP, past_trip, past_trip > -1
        if now.release:
            too_fast = (states.speed > now.release.speed) | (name == "I")
            yield RELEASE, states.position - now.release.start, too_fast


def _search(margins: _Margins, trains: _Trains, end: Array) -> tuple[Array, Index]:
    """By limit and train: the first place up to `end` with a positive margin, or infinity; and its cause."""
    count, names = len(end), len(margins.sought)
    samples = min(max(FEW_SAMPLES // count, 24), 400)
    if count * samples > SAMPLES_AT_ONCE:
        halves = [
            _search(margins, trains.some(half), end[half])
            for half in (slice(count // 2), slice(count // 2, None))
        ]
        return np.hstack([half[0] for half in halves]), np.hstack([half[1] for half in halves])

    # Even in time, since the last metres before a stop hold much of the speed.
    end = np.maximum(end, trains.position)
    time = np.linspace(
        0, 2 * (end - trains.position) / at_least(trains.speed + trains.speed_at(end), TINY), samples
    )
    places = np.minimum(trains.position + (trains.speed + trains.acceleration * time / 2) * time, end)
    margin, cause = (np.hstack(list(each)) for each in margins.at(trains, places))
    places, searches = np.tile(places, names), np.arange(names * count)
    found, found_cause = np.full(names * count, np.inf), np.zeros(names * count, dtype=np.intp)
    while True:
        low, high, place, index, done = _bracket(places, margin)
        found[searches], found_cause[searches] = place, cause[index, np.arange(len(index))]
        if done.all():
            return found.reshape(names, count), found_cause.reshape(names, count)
        searches = searches[~done]
        places = np.linspace(low[~done], high[~done], min(max(FEW_SAMPLES // len(searches), 8), 100))
        own = (searches // count, slice(None), np.arange(len(searches)))
        margin, cause = (each[own].T for each in margins.at(trains.some(searches % count), places))


def _bracket(places: Array, margin: Array) -> tuple[Array, Array, Array, Index, np.ndarray]:
    """For each column of samples: where to look next, the best guess, its sample, and whether it will do."""
    column, past = np.arange(places.shape[1]), margin > 0
    passes = past.any(axis=0)
    # A train may graze a limit between two samples, so a near miss is looked at again.
    index = np.where(passes, past.argmax(axis=0), margin.argmax(axis=0))
    before, after = np.maximum(index - 1, 0), np.where(passes, index, np.minimum(index + 1, len(places) - 1))
    low, high = places[before, column], places[after, column]
    short, beyond, width = margin[before, column], margin[index, column], high - low
    straight = passes & (index > 0) & (short > beyond - 20 * width)
    short, rise = (
        np.where(straight, short, -1.0),
        np.where(straight, beyond, 0.0) - np.where(straight, short, -1.0),
    )
    place = np.where(passes, low - width * short / rise, np.inf)
    straight &= (width <= STRAIGHT_M) | _goes_straight_on(
        places, margin, before, rise / at_least(width, TINY)
    )
    done = (width <= JUMP_M) | straight | (~passes & (beyond < -width))
    return low, high, place, index, done


def _goes_straight_on(places: Array, margin: Array, last: Index, slope: Array) -> np.ndarray:
    """Whether the margin rose at `slope` before the sample `last` too, so that no jump or bend follows."""
    column, earlier = np.arange(places.shape[1]), np.maximum(last - 1, 0)
    step = places[last, column] - places[earlier, column]
    expected = np.where(np.isfinite(margin[last, column]), margin[last, column], 0.0) - slope * step
    return np.asarray((last > 0) & (abs(margin[earlier, column] - expected) <= slope * BENT_M))


def _above_ceiling(
    approach: Approach, names: Iterable[LimitName], trains: _Trains, until: Array
) -> Iterator[tuple[LimitName, Array]]:
    """Where each train first exceeds a step of the ceiling by a limit's margin; no farther than `until`."""
    line, last = approach.line, max(target.position for target in approach.targets)
    until = np.minimum(np.minimum(until, trains.slowed_to(0.0)), last)
    edges = np.concatenate([[-np.inf], line.ceiling.edges, [np.inf]])
    first, final = line.ceiling.index(
        np.array([trains.position.min(), max(until.max(), trains.position.max())])
    )
    fastest = max(trains.speed.max(), trains.speed_at(until).max())
    for name in names:
        speeds = np.asarray(threshold(line.ceiling_thresholds, name))
        for step in (first + np.flatnonzero(speeds[first : final + 1] < fastest)).tolist():
            budget.check()
            entry = np.maximum(trains.position, edges[step])
            sped_up = trains.position + (speeds[step] ** 2 - trains.speed**2) / at_least(
                2 * trains.acceleration, TINY
            )
            too_fast = np.where(entry > trains.position, trains.speed_at(entry), trains.speed) > speeds[step]
            place = np.where(
                too_fast, entry, np.where(trains.acceleration > 0, np.maximum(sped_up, entry), np.inf)
            )
            counts = (place < edges[step + 1]) & (place <= np.maximum(until, trains.position))
            yield name, np.where(counts, place, np.inf)
