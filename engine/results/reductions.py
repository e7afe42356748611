"""What each build-up reduction does for each state, whether or not it is switched on."""

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from engine.physics.brakes import BuildUp
from engine.results.summary import NO_TARGET, Contrast, first_limit
from engine.supervision.approach import Approach
from engine.supervision.build_up import (
    after_deceleration,
    emergency_after_speed_drop,
    service_after_speed_drop,
)
from engine.supervision.monitoring import Supervision, supervise_proposed
from engine.supervision.proposed import Parabola
from engine.supervision.rules import States
from engine.supervision.target import Target
from engine.units import TINY, Array, Index, Value

Brake = Literal["emergency", "service"]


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


class Ramps(NamedTuple):
    """Each line has four corners, each corner a time [s] and a deceleration [m/s²] for every state."""

    step: Array
    ramp: Array
    by_deceleration: Array
    by_speed_drop: Array
    """NaN where the whole ramp is needed."""


def intervening_targets(approach: Approach, both: Contrast, brake: Brake) -> Index:
    """The number of the target whose times matter: the first to intervene, in the proposal or else today."""
    last = approach.targets[-1].number
    now, then = both.current.first["SBI"].target, both.proposed.first["SBI"].target
    numbers = np.where(then != NO_TARGET, then, np.where(now != NO_TARGET, now, last))
    if brake == "emergency" and approach.targets[-1].kind == "svl":
        # The EOA has no use for T_be; its SvL has.
        numbers[numbers == approach.targets[-2].number] = last
    return numbers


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


def ramp_extent(approach: Approach, brake: Brake) -> tuple[float, float]:
    """A time [s] by which the brake has built up towards any target, and its greatest deceleration."""
    emergency = brake == "emergency"
    build_ups = (target.emergency if emergency else target.service for target in approach.targets)
    longest = max((float(each.reaction + each.rise) for each in build_ups), default=0.0)
    return 1.1 * longest + 1, float(
        (approach.brakes.safe if emergency else approach.brakes.service).values.max()
    )


def ramps(approach: Approach, numbers: Index, states: States, brake: Brake, end: float) -> Ramps:
    """How one brake builds up until the time `end`, as in Fig. 4 of Marek et al. and Fig. 2 of the update."""
    both = approach.proposing(reduce_by_deceleration=True)
    parabola = Parabola.of(both.proposal, approach.line.gradient, states)
    braking, share = np.maximum(parabola.deceleration, 0.0), np.asarray(parabola.brake_share)
    emergency = brake == "emergency"

    def lines(target: Target) -> Array:
        whole = target.emergency if emergency else target.service
        shorter = after_deceleration(target, states, share)[0 if emergency else 1]
        start = shorter if approach.proposal.reduce_by_deceleration else whole
        if emergency:
            enough = emergency_after_speed_drop(approach.rules, target, states, start, braking).enough
        else:
            enough = service_after_speed_drop(target, states, start, braking).enough
        full = (target.safe_extremes if emergency else target.expected_extremes).most_brake.at(states.speed)

        def ramp(build_up: BuildUp, level: Value) -> list[Value]:
            top = np.maximum(full, level)
            return [0.0, level, build_up.reaction, level, build_up.reaction + build_up.rise, top, end, top]

        enough = np.where(np.isfinite(enough), enough, np.nan)
        built = (enough - start.reaction) / np.maximum(start.rise, TINY)
        reached = braking + built * np.maximum(full - braking, 0.0)
        cut = [*ramp(start, braking)[:4], enough, reached, enough, 0.0]
        step = BuildUp(float(whole.equivalent), whole.equivalent)
        corners = (*ramp(step, 0.0), *ramp(whole, 0.0), *ramp(shorter, share), *cut)
        stack = _stacked(len(numbers), *corners).reshape(4, 4, 2, -1)
        stack[3][..., np.isnan(enough)] = np.nan
        return stack

    return Ramps(*_for_each(approach, numbers, lines))
