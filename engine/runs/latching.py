"""How statuses and commands latch and are revoked (SRS 3.13.10), for many trains and times at once.

Arrays have a row for each train, and time runs along the rows.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from engine.results.first import NO_TARGET
from engine.supervision.feedback import ACTIVE, LOCKED
from engine.supervision.monitoring import Codes, Status
from engine.units import Index, Mask


class Monitoring(IntEnum):
    """Ceiling, target and release speed monitoring."""

    CSM = 0
    TSM = 1
    RSM = 2


class Latch(NamedTuple):
    """What the on-board unit remembers. Each field is one value, or an array of them."""

    status: Any = 0
    monitoring: Any = 0
    target: Any = NO_TARGET
    """The number of the displayed target. The SvL's stands for the EOA too."""
    cut_off: Any = False
    service: Any = False
    stand_in: Any = False
    """The emergency brake, commanded for a service brake that is not available (3.13.10.2.3)."""
    emergency: Any = False
    tripped: Any = False
    feedback: Any = 0
    """The service brake feedback (A.3.10): 0, 1 once it is active, 2 once it is locked."""

    @classmethod
    def column(cls, latches: Sequence["Latch"]) -> "Latch":
        """Single latches as arrays with one row each."""
        return cls(*(np.array(field)[:, None] for field in zip(*latches, strict=True)))

    def taken(self, index: Any) -> "Latch":
        return Latch(*(field[index] for field in self))

    def item(self, *index: int) -> "Latch":
        return Latch(*(field.item(*index) for field in self))

    @property
    def commands(self) -> tuple[Any, Any, Any]:
        """Traction cut-off, service brake and emergency brake."""
        return self.cut_off, self.service, self.stand_in | self.emergency | self.tripped

    @property
    def braked(self) -> Any:
        return self.service | self.commands[2]


class Conditions(NamedTuple):
    """The triggering and revocation conditions that each state meets, in the monitoring that it is in."""

    status: Codes
    service_brake: Mask
    stand_in: Mask
    emergency_brake: Mask
    cut_off: Mask
    trip: Mask
    permitted: Mask
    """r1 or r3 of tables 6, 10, 11 and 14."""
    emergency_permitted: Mask
    """The same for the emergency brake."""
    stands: Mask


def held(before: Mask, triggered: Mask, revoked: Mask) -> Mask:
    """A flag that `triggered` sets and `revoked` clears; a trigger prevails."""
    if not (before.any() or triggered.any()):
        return triggered.copy()
    order = np.arange(2, triggered.shape[1] + 2, dtype=np.int32)
    last_set = np.maximum.accumulate(np.where(triggered, order, before), axis=1)
    return np.asarray(last_set >= np.maximum.accumulate(revoked * order, axis=1).clip(1))


def feedback_held(before: Index, read: Index, monitoring: Index) -> Index:
    """A.3.10.4: the feedback stays active, or locked, until ceiling speed monitoring is entered."""
    cleared = monitoring == Monitoring.CSM
    active, locked = (held(before >= flag, (read >= flag) & ~cleared, cleared) for flag in (ACTIVE, LOCKED))
    return np.where(locked, LOCKED, active * ACTIVE)


def latched(before: Latch, met: Conditions, shown: Latch, *, revocable: bool) -> Latch:
    """`shown`, which holds the monitoring and the target, with its statuses and commands.

    `revocable` is Q_NVEMRRLS.
    """
    releasing = shown.monitoring == Monitoring.RSM
    revoked = met.permitted | met.stands | releasing  # tables 6, 10 and 11; 3.13.10.6.4
    emergency_revoked = met.stands | (met.emergency_permitted & ~releasing & revocable)  # those and table 14
    now = shown._replace(
        cut_off=held(before.cut_off, met.cut_off, revoked | (shown.monitoring != Monitoring.TSM)),
        service=held(before.service, met.service_brake, revoked),
        stand_in=held(before.stand_in, met.stand_in, revoked),
        emergency=held(before.emergency, met.emergency_brake, emergency_revoked),
        tripped=before.tripped | np.logical_or.accumulate(met.trip, axis=1),
    )
    status = np.where(now.braked, np.uint8(Status.INTERVENTION), met.status)
    for level in (Status.INDICATION, Status.OVERSPEED, Status.WARNING):  # tables 7, 12 and 15
        lasts = held(before.status >= level, status >= level, revoked)
        status = np.maximum(status, lasts * np.uint8(level))
    return now._replace(status=status)
