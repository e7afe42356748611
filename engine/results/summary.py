"""What lies ahead of a train over all targets: the first of each limit, and what the proposal gains."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from engine.physics.curves import Point
from engine.physics.parabola import speed_along
from engine.results.first import First, first_limit
from engine.results.reaching import Sought, reached_each
from engine.scenario.schema import Proposal
from engine.supervision.approach import Approach
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import (
    MODELS,
    Codes,
    ModelName,
    Supervision,
    supervise,
    supervise_current,
    supervise_proposed,
)
from engine.supervision.rules import T_PRE_INDICATION, States
from engine.supervision.target import LIMITS, LimitName
from engine.units import TINY, Array, Index, Mask, Value

LIMIT_SETS_AT_ONCE = 100_000


class Summary(NamedTuple):
    status: Codes
    permitted: Array
    intervention: Array
    first: dict[LimitName, First]
    meeting: Point
    """On the curve of the governing target; the position is infinite where none governs."""
    releasing: Mask
    over_ceiling: Mask
    tripped: Mask

    @property
    def governing(self) -> Index:
        """The target whose P comes first."""
        return self.first["P"].target


class Gain(NamedTuple):
    """How much later the proposal's limit comes; NaN where either model has none."""

    metres: Array
    seconds: Array


@dataclass(frozen=True)
class Contrast:
    approach: Approach
    states: States
    current: Summary
    proposed: Summary
    exposure: Array
    """The proposal's, which includes what today's ETCS has as well."""
    current_exposure: Array
    _supervised: dict[Proposal | None, Supervision] = field(default_factory=dict)
    _reached: dict[Sought, First] = field(default_factory=dict)

    def supervised(self, proposal: Proposal | None) -> Supervision:
        """All states under the proposal with these settings or, with None, under today's rules; made once."""
        if proposal not in self._supervised:
            self._supervised[proposal] = (
                supervise_proposed(self.supervised(None), replace(self.approach, proposal=proposal))
                if proposal
                else supervise_current(self.approach, self.states)
            )
        return self._supervised[proposal]

    def gain(self, name: LimitName) -> Gain:
        """Between the limits of this moment, as in the paper."""
        return self.between(self.current.first[name].position, self.proposed.first[name].position)

    def on_approach(self, name: LimitName) -> Gain:
        """Between the places at which the train first passes this limit, if it keeps its acceleration."""
        return self.between(*(self.reached(model, [name])[name].position for model in MODELS))

    def reached(self, model: ModelName, names: Sequence[LimitName] = LIMITS) -> dict[LimitName, First]:
        """Those places. Several limits are found faster together than one by one."""
        return dict(zip(names, self.seek([Sought.of(self.approach, model, n) for n in names]), strict=True))

    def seek(self, sought: Sequence[Sought]) -> list[First]:
        """The places at which the train first passes these limits. Each is searched for only once."""
        if missing := [each for each in dict.fromkeys(sought) if each not in self._reached]:
            self._reached.update(zip(missing, reached_each(self.approach, self.states, missing), strict=True))
        return [self._reached[each] for each in sought]

    def between(self, now: Array, then: Array) -> Gain:
        """For places with a column for each state. The seconds are those of the train's own parabola."""
        both, states = np.isfinite(now) & np.isfinite(then), self.states
        now, then = np.where(both, now, np.nan), np.where(both, then, np.nan)
        speeds = sum(
            speed_along(states.position, states.speed, -states.acceleration, at) for at in (now, then)
        )
        return Gain(then - now, np.where(speeds > TINY, 2 * (then - now) / np.maximum(speeds, TINY), np.nan))


def summarise(supervision: Supervision) -> Summary:
    shape = supervision.states.speed.shape
    first = {name: first_limit(supervision, name) for name in LIMITS}
    position, speed = np.full(shape, np.inf), np.zeros(shape)
    for item in supervision.assessed:
        governs = first["P"].target == item.target.number
        np.copyto(position, item.limits.curve.position, where=governs)
        np.copyto(speed, item.limits.curve.speed, where=governs)
    permitted, intervention = (np.zeros(shape) + shown for shown in supervision.display)
    return Summary(
        supervision.status,
        permitted,
        intervention,
        first,
        Point(position, speed),
        supervision.releasing,
        supervision.above_ceiling("P"),
        supervision.tripped,
    )


def contrast(approach: Approach, states: States) -> Contrast:
    parts = []
    for part in _in_parts(approach, states):
        current = supervise_current(approach, part)
        proposed = supervise_proposed(current)
        parts.append((summarise(current), summarise(proposed), exposure(proposed), exposure(current)))
    both = Contrast(approach, states, *_joined(parts))
    if len(parts) == 1:
        both._supervised.update({None: current, approach.proposal: proposed})
    return both


def summary_of(approach: Approach, model: ModelName, states: States) -> Summary:
    joined: Summary = _joined([summarise(supervise(approach, model, p)) for p in _in_parts(approach, states)])
    return joined


def _in_parts(approach: Approach, states: States) -> Iterator[States]:
    """So few states at a time that the limits of all targets fit in memory."""
    size = LIMIT_SETS_AT_ONCE // max(1, len(approach.targets))
    if len(states.speed) <= size:
        yield states
        return
    for start in range(0, len(states.speed), size):
        yield states[start : start + size]


def _joined(parts: Sequence[Any]) -> Any:
    """Equal structures of tuples, dicts and arrays, joined array by array."""
    first = parts[0]
    if len(parts) == 1:
        return first
    if isinstance(first, dict):
        return {key: _joined([part[key] for part in parts]) for key in first}
    if isinstance(first, tuple):
        return getattr(first, "_make", tuple)(_joined(column) for column in zip(*parts, strict=True))
    return np.concatenate(parts)


def coasting_limit(approach: Approach, name: LimitName, position: Value, speed: Value) -> Array:
    """The position of the current model's first limit for a train at constant speed."""
    return first_limit(
        supervise_current(approach, approach.rules.states(position, speed, 0.0)), name
    ).position


def pre_indication(approach: Approach, position: float) -> float | None:
    """Where 3.4.0 first alerts the driver: 7 s before I, both at the ceiling speed."""
    if approach.rules.baseline != "3.4.0":
        return None
    ceiling = float(approach.line.ceiling.at(position))
    place = coasting_limit(approach, "I", position, ceiling).item() - T_PRE_INDICATION * ceiling
    return place if np.isfinite(place) else None
