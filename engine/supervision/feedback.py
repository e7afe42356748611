"""Service brake feedback (SRS A.3.10): a brake that is already applied shortens T_bs1 and T_bs2."""

from typing import Final, NamedTuple

import numpy as np

from engine.physics.steps import Steps
from engine.units import Array, Index, Value, at_least

IDLE, ACTIVE, LOCKED = 0, 1, 2
"""Neither flag of A.3.10.4; Q_feedback_active; Q_Tbslocked too."""
P0: Final = 500.0
P1: Final = P0 - 30
P2: Final = P0 - 60
P3: Final = P0 - 150
"""The brake pipe [kPa]: released, starting to brake, locking the times, and at full service braking."""
T_BS2_LOCKED: Final = 2.0


def brake_share(deceleration: Value, gradient: Value) -> Array:
    """The part [m/s²] of a deceleration that the brake gives: a slope applies no brake."""
    return at_least(deceleration - at_least(gradient))


class Feedback(NamedTuple):
    service: Steps
    """A_brake_service."""
    gradient: Steps

    def pressure(self, position: Array, speed: Array, acceleration: Array) -> Array:
        """The pipe's pressure [kPa]. The SRS measures it; here it is assumed to follow the brake."""
        applied = brake_share(-acceleration, self.gradient.at(position)) / self.service.at(speed)
        return (P0 - (P0 - P3) * applied).round(9)

    def read(
        self, position: Array, speed: Array, acceleration: Array, latched: Index | int
    ) -> tuple[Index, Array]:
        """The flags, and T_bs_feedback as a share of T_bs (A.3.10.4)."""
        pressure = self.pressure(position, speed, acceleration)
        flags = np.maximum(latched, np.where(pressure <= P2, LOCKED, np.where(pressure <= P1, ACTIVE, IDLE)))
        return flags, np.where(flags == IDLE, 1.0, (pressure - P3) / (P0 - P3) * (flags == ACTIVE))
