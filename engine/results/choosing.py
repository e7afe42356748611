"""Which target a train has to brake for next, found without a look at the rest of the line."""

from collections.abc import Sequence

from engine.results.summary import NO_TARGET, first_limit
from engine.supervision.approach import Approach
from engine.supervision.monitoring import supervise_current
from engine.supervision.target import Target

HORIZON_S = 180
"""A target counts as near if a train at the line's top speed reaches it within this time."""
MOST_TARGETS_NEAR = 40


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
