"""What a driver knows of a target in advance: from where it matters, and from where comfort must brake."""

from typing import Final, NamedTuple

import numpy as np

from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, supervise, supervise_current
from engine.supervision.rules import States
from engine.supervision.target import Target
from engine.units import Array, Mask

SPEEDS: Final = 32
PLACES: Final = 10
"""Tried for each speed, in each of two rounds."""
STEEPNESS_RESERVE: Final = 1.15


class BrakingPoints(NamedTuple):
    """Tables over `speeds`. Places are those of the front that the target is supervised with."""

    target: Target
    speeds: Array
    coasting_p: Array
    """Today's P for a coasting train; no model has it earlier for a train that does not accelerate."""
    deceleration: float
    feet: Array | None
    """Where a parabola of `deceleration` may end, if it is to stay short of P at all lower speeds.

    None if P nowhere falls more steeply than that.
    """

    @classmethod
    def of(
        cls,
        approach: Approach,
        model: ModelName,
        target: Target,
        start: float,
        fastest: float,
        planned: float,
    ) -> "BrakingPoints":
        """For a train beyond `start` [m], at up to `fastest` [m/s], that brakes with `planned` [m/s²]."""
        alone, rules = approach.only([target]), approach.rules
        # P is not in force below the release speed, if that is the same everywhere.
        release = None if target.kind == "speed_limit" or rules.odometry.varies else approach.release
        slowest = release.speed if release else target.speed
        speeds = np.linspace(slowest + 1e-3, max(fastest, slowest + 1), SPEEDS)
        (today,) = supervise_current(alone, rules.states(start, speeds, 0.0)).assessed
        coasting_p = np.asarray(today.limits.points["P"].position)
        # A growing position error makes the max safe front outrun the train.
        deceleration = planned / (1 + rules.odometry.growth * (rules.odometry.varies and target.on_ebd))
        stopping = speeds**2 / (2 * deceleration)
        if (np.diff(coasting_p + STEEPNESS_RESERVE * stopping) <= 0).all():
            return cls(target, speeds, coasting_p, deceleration, None)

        # This model's P for the braking train lies between today's and the parabola to the target.
        low, high = (
            coasting_p,
            np.maximum(coasting_p, target.position + target.speed**2 / (2 * deceleration) - stopping),
        )
        for _ in range(2):
            fronts = np.linspace(low, high, PLACES + 1, axis=1)
            positions = fronts
            for _ in range(3 * target.on_ebd):  # The error is that of the estimated front, which is sought.
                positions = fronts - rules.odometry.error_at(positions)
            braking = supervise(alone, model, rules.states(positions, speeds[:, None], -planned))
            passed = braking.past_any("P").reshape(fronts.shape)[:, 1:]
            short = np.logical_and.accumulate(~passed, axis=1).sum(axis=1)
            low, high = (fronts[np.arange(SPEEDS), np.minimum(short + side, PLACES)] for side in (0, 1))
        return cls(target, speeds, coasting_p, deceleration, np.minimum.accumulate(low + stopping))

    def matter(self, front: float, speed: float) -> bool:
        """Whether a train that does not accelerate can have to brake for the target by `front` [m]."""
        row = min(int(self.speeds.searchsorted(speed)), SPEEDS - 1)
        too_late = self.feet is not None and front + speed**2 / (2 * self.deceleration) > self.feet[row]
        return speed > self.target.speed and bool(too_late or front > self.coasting_p[row])

    def in_time(self, states: States) -> Mask | bool:
        """Which states can still brake with comfort and stay short of P."""
        if self.feet is None:
            return True
        foot = np.append(np.inf, self.feet)[self.speeds.searchsorted(states.speed)]
        reach = self.target.front(states) + states.speed**2 / (2 * self.deceleration)
        return np.asarray((reach <= foot) | np.logical_not(self.target.supervised(states)))
