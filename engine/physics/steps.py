"""Step functions of speed, length or position."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.units import Array, Index, Value

FEW_EDGES = 12


def rank(edges: Array, at: Value, side: Literal["left", "right"]) -> Index:
    """`np.searchsorted`; on a short table, counting is several times faster than its bisection."""
    if len(edges) > FEW_EDGES or np.size(at) < 100 * len(edges):
        return np.asarray(edges.searchsorted(at, side))
    count = np.zeros(np.shape(at), dtype=np.uint8)
    for edge in edges:
        count += np.asarray(at > edge if side == "left" else at >= edge).view(np.uint8)
    return count.astype(np.intp)


def pick(table: Array, index: Index | int) -> Array:
    """`table[index]` for indices known to be valid; checking them would double the time."""
    picked: Array = table.take(index, mode="clip")
    return picked


@dataclass(frozen=True)
class Steps:
    """`values[i]` holds between `edges[i - 1]` and `edges[i]`; the first and last go on for ever.

    Over speed or length an edge belongs to the step below it (3.13.2.2.3.1.3), along the track to the
    step that begins there.
    """

    edges: Array
    values: Array
    along_track: bool = False

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[float, float]], *, along_track: bool = False) -> "Steps":
        """From sorted (start, value) rows; the first start is not used."""
        starts, values = np.array(list(rows), dtype=float).T
        return cls(starts[1:].copy(), values.copy(), along_track).merged()

    def merged(self) -> "Steps":
        """The same function without the edges at which nothing changes."""
        changes = self.values[1:] != self.values[:-1]
        return Steps(self.edges[changes], self.values[np.append(True, changes)], self.along_track)

    def index(self, at: Value) -> Index:
        return rank(self.edges, at, "right" if self.along_track else "left")

    def at(self, at: Value) -> Array:
        return pick(self.values, self.index(at))

    def on(self, edges: Array) -> Array:
        """The values between `edges`, which include this function's own."""
        return self.values.take(np.append(0, self.edges.searchsorted(edges, "right")))

    def refined(self, edges: Array) -> "Steps":
        """The same function with `edges`, which include its own."""
        return Steps(edges, self.on(edges), self.along_track)

    @property
    def nbytes(self) -> int:
        return self.edges.nbytes + self.values.nbytes

    def scaled(self, factor: float) -> "Steps":
        return Steps(self.edges, self.values * factor, self.along_track)

    def times(self, other: "Steps") -> "Steps":
        edges = np.union1d(self.edges, other.edges)
        return Steps(edges, self.on(edges) * other.on(edges), self.along_track)

    def running(self, extreme: np.ufunc, start: float) -> "Steps":
        """The least or greatest value between `start` and each point above it."""
        first = int(self.index(start))
        return Steps(self.edges[first:], extreme.accumulate(self.values[first:])).merged()

    def extreme_before(self, extreme: np.ufunc, end: float) -> "Steps":
        """The least or greatest value between each place and `end`."""
        last = self.edges.searchsorted(end, "left")
        return Steps(self.edges[:last], extreme.accumulate(self.values[last::-1])[::-1], True).merged()

    def lowest_around(self, *, behind: float, ahead: float = 0.0) -> "Steps":
        """The lowest value from `behind` metres before each place to `ahead` metres beyond it."""
        if not len(self.edges):
            return self
        entering, leaving = self.edges - ahead, self.edges + behind
        edges = np.union1d(entering, leaving)
        first = np.append(0, leaving.searchsorted(edges, "right"))
        last = np.append(0, entering.searchsorted(edges, "right"))
        return Steps(edges, self._lowest_of(first, last), True).merged()

    def lowest_between(self, start: Array, end: Array) -> Array:
        """The lowest value from each `start` to its `end`; the value at `end` if that comes first."""
        last = self.index(end)
        return self._lowest_of(np.minimum(self.index(start), last), last)

    def _lowest_of(self, first: Index, last: Index) -> Array:
        spans = np.column_stack([first, last + 1]).ravel()
        return np.minimum.reduceat(np.append(self.values, np.inf), spans)[::2]
