"""What each build-up reduction does for one state, whether or not it is switched on."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from engine.physics.brakes import BuildUp
from engine.results.outlook import first_limit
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

Brake = Literal["emergency", "service"]
Corners = tuple[tuple[float, float], ...]
"""(time [s], deceleration [m/s²]) corners of a line."""


class Share(NamedTuple):
    """One step's T_be and T_bs [s], and the metres that it adds at the first intervention."""

    t_be: float
    t_bs: float
    metres: float | None
    """None where there is no intervention to compare."""


@dataclass(frozen=True)
class Split:
    """A reduction that is on counts after those before it; one that is off, as switching it on would."""

    parabola: Share
    by_deceleration: Share
    by_speed_drop: Share
    in_effect: Share


@dataclass(frozen=True)
class Ramps:
    step: Corners
    ramp: Corners
    by_deceleration: Corners
    by_speed_drop: Corners | None
    """None where the whole ramp is needed."""


def split_gain(current: Supervision, target: Target) -> Split:
    approach = current.approach
    first, second = approach.proposal.reduce_by_deceleration, approach.proposal.reduce_by_speed_drop
    known: dict[tuple[bool, bool], tuple[float, float, float]] = {}

    def under(by_deceleration: bool, by_speed_drop: bool) -> tuple[float, float, float]:
        if (by_deceleration, by_speed_drop) not in known:
            variant = approach.proposing(
                reduce_by_deceleration=by_deceleration, reduce_by_speed_drop=by_speed_drop
            )
            proposed = supervise_proposed(current, variant)
            times = next(item.limits.times for item in proposed.assessed if item.target is target)
            t_be, t_bs = (float(np.max(time)) for time in (times.t_be, times.t_bs))
            known[by_deceleration, by_speed_drop] = t_be, t_bs, first_limit(proposed, "SBI").position.item()
        return known[by_deceleration, by_speed_drop]

    def share(after: tuple[float, float, float], before: float) -> Share:
        metres = after[2] - before
        return Share(after[0], after[1], metres if math.isfinite(metres) else None)

    now, with_second = first_limit(current, "SBI").position.item(), second and not first
    return Split(
        parabola=share(under(False, False), now),
        by_deceleration=share(under(True, with_second), under(False, with_second)[2]),
        by_speed_drop=share(under(first, True), under(first, False)[2]),
        in_effect=share(under(first, second), now),
    )


def ramps(approach: Approach, target: Target, states: States, brake: Brake) -> Ramps:
    """How one brake's deceleration builds up, as in Fig. 4 of Marek et al. and Fig. 2 of their update."""
    both = approach.proposing(reduce_by_deceleration=True)
    parabola = Parabola.of(both.proposal, approach.line.gradient, states)
    braking, share = np.maximum(parabola.deceleration, 0.0), np.asarray(parabola.brake_share)
    emergency = brake == "emergency"
    whole = target.emergency if emergency else target.service
    shorter = after_deceleration(target, states, share)[0 if emergency else 1]
    start = shorter if approach.proposal.reduce_by_deceleration else whole
    if emergency:
        enough = emergency_after_speed_drop(approach.rules, target, states, start, braking).enough.item()
    else:
        enough = service_after_speed_drop(target, states, start, braking).enough.item()
    extremes = target.safe_extremes if emergency else target.expected_extremes
    full, end = extremes.most_brake.at(states.speed).item(), 1.1 * float(whole.reaction + whole.rise) + 1

    def ramp(build_up: BuildUp, level: float) -> Corners:
        built_up, top = build_up.reaction + float(np.max(build_up.rise)), max(full, level)
        return (0.0, level), (build_up.reaction, level), (built_up, top), (end, top)

    cut: Corners | None = None
    if math.isfinite(enough):
        corners = ramp(start, braking.item())
        times, levels = zip(*corners, strict=True)
        cut = (*corners[:2], (enough, float(np.interp(enough, times, levels))), (enough, 0.0))
    equivalent = float(whole.equivalent)
    return Ramps(
        ramp(BuildUp(equivalent, equivalent), 0.0), ramp(whole, 0.0), ramp(shorter, share.item()), cut
    )
