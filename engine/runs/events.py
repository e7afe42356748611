"""A run's events, read from the changes of its latch."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from engine.runs.latching import Latch, Monitoring
from engine.runs.motion import Motion
from engine.runs.paths import Samples
from engine.supervision.monitoring import STATUSES, StatusName
from engine.units import KMH, Mask

EventKind = Literal[
    "status",
    "traction_cut_off",
    "service_brake",
    "emergency_brake",
    "brake_revoked",
    "release_monitoring",
    "trip",
    "stop",
    "release",
    "departure",
]


class Event(NamedTuple):
    kind: EventKind
    time_s: float
    position_m: float
    speed_kmh: float
    status: StatusName

    @classmethod
    def of(cls, kind: EventKind, motion: Motion, status: int) -> "Event":
        return cls(kind, motion.time, motion.position, motion.speed / KMH, STATUSES[status])


def preceding(before: Latch, latches: Latch) -> Latch:
    """For flat arrays of one train's latches, the latch before each; `before` is that of the first."""
    return Latch(*(np.append(first, rest[:-1]) for first, rest in zip(before, latches, strict=True)))


def stricter(before: Latch, after: Latch) -> Mask:
    """Where a limit has been passed, whose moment can be told more closely than to a cycle."""
    releasing = (after.monitoring == Monitoring.RSM) & (before.monitoring != Monitoring.RSM)
    return np.asarray((after.status > before.status) | releasing | (after.tripped > before.tripped))


def events_of(earlier: Latch, samples: Samples, latches: Latch) -> Iterator[Event]:
    """What changes from `earlier` to `latches`, at `samples`. All are flat arrays of one train."""
    new = np.array(latches.commands) > earlier.commands
    changes: dict[EventKind, Mask] = {
        "status": latches.status != earlier.status,
        "release_monitoring": (latches.monitoring == Monitoring.RSM) & (earlier.monitoring != Monitoring.RSM),
        "trip": latches.tripped > earlier.tripped,
        "traction_cut_off": new[0],
        "service_brake": new[1],
        "emergency_brake": new[2],
        "brake_revoked": earlier.braked > latches.braked,
    }
    kinds = list(changes)
    for sample, kind in np.argwhere(np.array(list(changes.values())).T).tolist():
        time, position, speed = (column.item(sample) for column in samples[:3])
        yield Event(kinds[kind], time, position, speed / KMH, STATUSES[latches.status[sample]])
