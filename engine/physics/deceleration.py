"""Decelerations over speed and position: A_safe, A_expected and A_normal_service (SRS 3.13.6)."""

from dataclasses import dataclass, replace
from typing import Final, NamedTuple

import numpy as np

from engine.budget import cached_property
from engine.physics.brakes import Brakes
from engine.physics.steps import Steps
from engine.physics.track import Line
from engine.units import Array, Mask, Value

GUIDANCE_SHARE: Final = 0.3
"""Of A_expected, for a train with no normal service table, as in the update's Tab. 1."""


@dataclass(frozen=True)
class Deceleration:
    """`min(brake(V), cap(d)) + gradient(d)`. `cap` and `gradient` have one value between each two `edges`."""

    brake: Steps
    edges: Array
    cap: Array
    gradient: Array
    inhibited: Steps | None = None
    """The brake from `inhibited_from` on, with the speed steps of `brake`."""
    inhibited_from: float = np.inf
    correction: Array | None = None
    """Subtracted, by speed step and stretch: the Kn term of 3.13.6.4.3."""

    @property
    def without_special_brakes(self) -> Mask:
        """For each stretch."""
        return np.append(-np.inf, self.edges) >= self.inhibited_from

    @cached_property
    def table(self) -> Array:
        """The deceleration [m/s²] by speed step and by stretch of track."""
        brake = self.brake.values[:, None]
        if self.inhibited is not None:
            brake = np.where(self.without_special_brakes, self.inhibited.values[:, None], brake)
        table = np.minimum(brake, self.cap) + self.gradient
        return table if self.correction is None else table - self.correction

    @cached_property
    def least(self) -> Steps:
        """The least deceleration [m/s²] anywhere on the line, at or below each speed."""
        return Steps(self.brake.edges, np.minimum.accumulate(self.table.min(axis=1)))

    def at(self, position: Value, speed: Value) -> Array:
        found: Array = self.table[self.brake.index(speed), self.edges.searchsorted(position, "right")]
        return found


class Decelerations(NamedTuple):
    safe: Deceleration
    expected: Deceleration
    normal: Deceleration


def decelerations_of(brakes: Brakes, line: Line, inhibited_from: float = np.inf) -> Decelerations:
    """The special brakes are off from `inhibited_from` [m] to the foot of each curve (3.13.5.1)."""
    second = brakes.inhibited if np.isfinite(inhibited_from) else None

    def along(brake: Steps, inhibited: Steps | None, cap: float = np.inf, share: float = 1.0) -> Deceleration:
        edges = line.gradient.edges
        if np.isfinite(cap):
            edges = np.union1d(edges, line.slippery.edges)
        if inhibited:
            edges, speeds = np.union1d(edges, inhibited_from), np.union1d(brake.edges, inhibited.edges)
            brake, inhibited = brake.refined(speeds), inhibited.refined(speeds).scaled(share)
        caps = np.where(line.slippery.on(edges) > 0, cap, np.inf)
        gradient = share * line.gradient.on(edges)
        start = inhibited_from if inhibited else np.inf
        return Deceleration(brake.scaled(share), edges, caps, gradient, inhibited, start)

    safe = along(brakes.safe, second.safe if second else None, brakes.adhesion_cap)
    second_service = second.service if second else None
    expected = along(brakes.service, second_service)
    if brakes.normal is None:
        return Decelerations(safe, expected, along(brakes.service, second_service, share=GUIDANCE_SHARE))

    # 3.13.6.4.3: A_brake_normal_service + A_gradient − Kn(V)·grad/1000.
    uphill, downhill = brakes.kn
    speeds = np.unique(np.concatenate([brakes.normal.edges, uphill.edges, downhill.edges]))
    normal = along(brakes.normal.refined(speeds), None)
    if not (uphill.values.any() or downhill.values.any()):
        return Decelerations(safe, expected, normal)
    permille = line.permille.on(normal.edges)
    kn = np.where(permille > 0, uphill.on(speeds)[:, None], downhill.on(speeds)[:, None])
    return Decelerations(safe, expected, replace(normal, correction=kn * permille / 1000))


class _Stretches(NamedTuple):
    """Those that have the same brake table and the same adhesion."""

    least_brake: Steps
    most_brake: Steps
    cap: float
    most_gradient: Steps
    """Among them, from each place to the target; −∞ once none is left."""


@dataclass(frozen=True)
class Extremes:
    """The least and greatest decelerations between a state and one target (A.3.12.2.2 to 5)."""

    kinds: tuple[_Stretches, ...]

    @classmethod
    def towards(cls, deceleration: Deceleration, position: float, speed: float) -> "Extremes":
        capped, off, kinds = np.isfinite(deceleration.cap), deceleration.without_special_brakes, []
        for brake, with_brake in ((deceleration.brake, ~off), (deceleration.inhibited, off)):
            for where in (with_brake & ~capped, with_brake & capped):
                if brake and where.any():
                    gradient = Steps(
                        deceleration.edges, np.where(where, deceleration.gradient, -np.inf), True
                    )
                    least, most = (brake.running(extreme, speed) for extreme in (np.minimum, np.maximum))
                    cap = float(deceleration.cap[where.argmax()])
                    kinds.append(_Stretches(least, most, cap, gradient.extreme_before(np.maximum, position)))
        return cls(tuple(kinds))

    @property
    def nbytes(self) -> int:
        return sum(kind.most_gradient.nbytes for kind in self.kinds)

    def between(self, position: Array, min_front: Array, speed: Array) -> tuple[Array, Array]:
        """The least deceleration of the brake alone, and the greatest with the gradient [m/s²].

        Both count from the estimated front, but reduced adhesion lowers the least from the min safe front on.
        """
        if len(self.kinds) == 1 and np.isinf(self.kinds[0].cap):
            (only,) = self.kinds
            return only.least_brake.at(speed), only.most_brake.at(speed) + only.most_gradient.at(position)
        least, most = np.full(speed.shape, np.inf), np.full(speed.shape, -np.inf)
        for least_brake, most_brake, cap, most_gradient in self.kinds:
            gradient = most_gradient.at(position)
            most = np.maximum(most, np.minimum(most_brake.at(speed), cap) + gradient)
            least = np.minimum(least, np.where(np.isfinite(gradient), least_brake.at(speed), np.inf))
            if np.isfinite(cap):
                least = np.minimum(least, np.where(np.isfinite(most_gradient.at(min_front)), cap, np.inf))
        return least, most
