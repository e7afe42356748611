"""Curves and tables that are costly to build, kept for a while in a memory of bounded size."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Final, Protocol, TypeVar

import numpy as np
from cachetools import LRUCache

from engine import budget
from engine.budget import cached_property
from engine.physics.brakes import Brakes
from engine.physics.deceleration import Decelerations, decelerations_of
from engine.physics.track import Line

MOST_BYTES: Final = 96_000_000
"""For each process."""
BYTES_OF_AN_ENTRY: Final = 2_000
"""What an entry takes besides its arrays."""


class Measurable(Protocol):
    @property
    def nbytes(self) -> int: ...


Kept = TypeVar("Kept")
Measured = TypeVar("Measured", bound=Measurable)

_entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(MOST_BYTES, getsizeof=lambda entry: entry[1])
_lock = threading.Lock()
_serials = count()


def kept(key: Hashable, build: Callable[[], Kept], nbytes: Callable[[Kept], int]) -> Kept:
    """What `build` gives, which must depend on `key` alone."""
    with _lock:
        entry: tuple[Kept, int] | None = _entries.get(key)
    if entry is None:
        budget.check()
        built = build()
        entry = built, min(nbytes(built) + BYTES_OF_AN_ENTRY, MOST_BYTES)
        with _lock:
            _entries[key] = entry
    return entry[0]


def forget() -> None:
    """Drop everything, so that a benchmark can time its construction."""
    with _lock:
        _entries.clear()


def bytes_kept() -> int:
    return int(_entries.currsize)


def table_bytes(decelerations: Decelerations) -> int:
    """Once all their tables have been asked for."""
    return sum(8 * (2 * len(each.brake.values) + 3) * len(each.cap) for each in decelerations)


@dataclass(frozen=True, eq=False)
class Braking:
    """What the targets of one train on one line build their curves from."""

    brakes: Brakes
    line: Line
    inhibitions_start: tuple[float, ...]
    own_inhibition: int
    """`States.inhibition` of the scenario's own train."""
    top_speed: float
    """The highest speed [m/s] that the train is supervised at, with its margin and its compensation."""
    fixed_lead: float
    """The intervals [s] before a curve that depend on no build-up time."""
    serial: int = field(default_factory=_serials.__next__)

    @property
    def usual_speed(self) -> float:
        """Curves are built up to this speed [m/s], unless a state needs more. Charts reach no higher."""
        return 1.2 * self.top_speed

    @cached_property
    def decelerations(self) -> Decelerations:
        """Of the scenario's own train."""
        return self._decelerations(self.own_inhibition)

    def decelerations_after(self, inhibition: int) -> Decelerations:
        """For a train that has left this many inhibitions behind."""
        if inhibition == self.own_inhibition:
            return self.decelerations
        return kept((self.serial, inhibition), lambda: self._decelerations(inhibition), table_bytes)

    def kept(self, name: Hashable, inhibition: int, build: Callable[[Decelerations], Measured]) -> Measured:
        key = (self.serial, inhibition, name)
        return kept(key, lambda: build(self.decelerations_after(inhibition)), lambda built: built.nbytes)

    def _decelerations(self, inhibition: int) -> Decelerations:
        return decelerations_of(self.brakes, self.line, (*self.inhibitions_start, np.inf)[inhibition])
