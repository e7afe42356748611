"""What each build-up reduction does for each state, whether or not it is switched on."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.results.summary import first_limit
from engine.supervision.approach import Approach
from engine.supervision.monitoring import Supervision, supervise_proposed
from engine.supervision.target import Target
from engine.units import Array, Index, Value


class Share(NamedTuple):
    """One step's T_be and T_bs [s], and the metres that it adds at the first intervention."""

    t_be: Array
    t_bs: Array
    metres: Array
    """NaN where there is no intervention to compare."""


class Split(NamedTuple):
    """A reduction that is on counts after those before it; one that is off, as switching it on would."""

    parabola: Share
    by_deceleration: Share
    by_speed_drop: Share
    in_effect: Share


def _for_each(approach: Approach, numbers: Index, values: Callable[[Target], Array]) -> Array:
    """For each state, the values of its own target."""
    wanted = set(numbers.tolist())
    first, *others = (target for target in approach.targets if target.number in wanted)
    chosen = values(first)
    for target in others:
        chosen = np.where(numbers == target.number, values(target), chosen)
    return chosen


def _stacked(count: int, *values: Value) -> Array:
    stack = np.empty((len(values), count))
    for row, value in zip(stack, values, strict=True):
        row[:] = value
    return stack


def split_gain(current: Supervision, numbers: Index) -> Split:
    """The times are those of each state's target in `numbers`; the metres count over all targets."""
    approach = current.approach
    first, second = approach.proposal.reduce_by_deceleration, approach.proposal.reduce_by_speed_drop

    def intervention(supervision: Supervision) -> Array:
        position = first_limit(supervision, "SBI").position
        return np.where(np.isfinite(position), position, np.nan)

    @cache
    def under(by_deceleration: bool, by_speed_drop: bool) -> tuple[Array, Array, Array]:
        switches = {"reduce_by_deceleration": by_deceleration, "reduce_by_speed_drop": by_speed_drop}
        proposed = supervise_proposed(current, approach.proposing(**switches))
        times = {item.target: item.limits.times for item in proposed.assessed}
        t_be, t_bs = _for_each(approach, numbers, lambda target: _stacked(len(numbers), *times[target][:2]))
        return t_be, t_bs, intervention(proposed)

    def share(after: tuple[Array, Array, Array], before: Array) -> Share:
        return Share(after[0], after[1], after[2] - before)

    now, with_second = intervention(current), second and not first
    return Split(
        parabola=share(under(False, False), now),
        by_deceleration=share(under(True, with_second), under(False, with_second)[2]),
        by_speed_drop=share(under(first, True), under(first, False)[2]),
        in_effect=share(under(first, second), now),
    )
