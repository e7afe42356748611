"""Which target a train has to brake for next, found without a look at the rest of the line."""

from collections.abc import Sequence

import numpy as np

from engine.results.first import NO_TARGET, first_limit
from engine.results.summary import coasting_limit
from engine.supervision.approach import Approach
from engine.supervision.monitoring import supervise_current
from engine.supervision.target import Target
from engine.units import KMH

HORIZON_S = 180
"""A target counts as near if a train at the line's top speed reaches it within this time."""
MOST_TARGETS_NEAR = 40
LEAD_S = 5
"""An approach begins so long before its I limit."""


def named_targets(approach: Approach) -> list[Target]:
    """The speed limits and the EOA, in track order. The EOA stands for the whole stop."""
    return sorted((t for t in approach.targets if t.kind != "svl"), key=lambda target: target.position)


def with_svl(approach: Approach, targets: Sequence[Target]) -> list[Target]:
    """`targets` in the order of `approach`, and the SvL if the EOA is among them."""
    numbers, stop = {target.number for target in targets}, any(target.kind == "eoa" for target in targets)
    return [t for t in approach.targets if t.number in numbers or (stop and t.kind == "svl")]


def horizon(approach: Approach) -> float:
    """How far [m] a train at the line's top speed runs in `HORIZON_S`."""
    return HORIZON_S * float(approach.line.speed_profile.values.max())


def targets_ahead(approach: Approach, position: float) -> list[Target]:
    """Those of `named_targets` that a train at `position` [m] has not reached; else the last one."""
    return named_targets(approach.ahead_of(position)) or named_targets(approach)[-1:]


def next_to_brake_for(approach: Approach, position: float, speed: float) -> Target:
    """The target whose P limit a coasting train meets first, or has passed farthest, under today's rules.

    The train is at `position` [m] with `speed` [m/s]. If it is too slow for every near target, this is the
    next target ahead. The line must have one.
    """
    ahead = targets_ahead(approach, position)[:MOST_TARGETS_NEAR]
    slower = [t for t in ahead if t.speed < speed]
    reach = horizon(approach)
    if not slower or slower[0].position > max(position, ahead[0].position) + reach:
        return ahead[0]
    near = [t for t in slower if t.position <= slower[0].position + reach]
    if len(near) == 1:
        return near[0]
    among = approach.only(with_svl(approach, near))
    number = first_limit(supervise_current(among, approach.rules.states(position, speed, 0.0)), "P").target[0]
    stop = next((t for t in near if t.kind == "eoa"), near[0])
    return stop if number == NO_TARGET else next((t for t in near if t.number == number), stop)


def start_of_approach(
    approach: Approach, target: Target, earliest: float, length: float
) -> tuple[float, float]:
    """A position [m] and a speed [m/s] at which a coasting train is a little short of the target's I limit.

    The speed is the highest that the line allows a train of this `length` [m] all the way from there, and
    that puts it no farther back than `earliest` [m].
    """
    profile, own = approach.line.speed_profile, approach.only(with_svl(approach, [target]))
    before = int(profile.edges.searchsorted(target.position))
    speeds = np.unique(np.ceil(np.linspace(target.speed, profile.values[before], 41)[1:] / KMH - 1e-9)) * KMH
    speeds = np.minimum(speeds, profile.values[before])
    far = target.position - horizon(approach)
    starts = coasting_limit(own, "I", far, speeds) - LEAD_S * speeds
    starts = np.where(np.isfinite(starts), starts, target.position - LEAD_S * speeds)
    rears = profile.edges.searchsorted(starts - length, "right")
    allowed = np.array([profile.values[min(rear, before) : before + 1].min() for rear in rears])
    fitting = np.flatnonzero((speeds <= allowed + 1e-9) & (starts >= earliest))
    best = fitting[-1] if len(fitting) else 0
    # Just after a halt or a lower limit, no train is fast enough to have an approach.
    start = max(float(starts[best]), earliest)
    under_the_train = profile.lowest_between(np.array([start - length]), np.array([start]))
    return start, min(float(speeds[best]), under_the_train.item())
