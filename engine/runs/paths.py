"""The pieces of many trains' motions, read at many times at once."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.runs.cycles import JUST, LONGEST_RUN_S
from engine.runs.kinematics import distance, speed_after
from engine.runs.motion import Motion, Piece
from engine.units import Array, Index


class Samples(NamedTuple):
    """States of trains, in arrays of one shape. Time runs along the last axis."""

    time: Array
    position: Array
    speed: Array
    acceleration: Array
    own: Array
    """The acceleration that the train would have with no command."""

    def taken(self, index: Any) -> "Samples":
        return Samples(*(column[index] for column in self))


class Paths:
    """For each train, a chain of pieces. It ends with its last piece, or where the train stands."""

    def __init__(self, chains: Sequence[Sequence[Piece]]) -> None:
        self.chains = chains
        self._table = np.array([(*p.start[:3], *p.net, *p.own) for chain in chains for p in chain]).T
        counts = np.array([len(chain) for chain in chains])
        self._last = counts.cumsum() - 1
        self._first = self._last - counts + 1
        self._offsets = np.arange(len(chains)) * 2.0 * LONGEST_RUN_S
        """Put the trains' times one after the other, so that one search serves all."""
        self._starts = self._table[0] + self._offsets.repeat(counts)
        self.standstill = np.array([c[-1].start.time if c[-1].stands else np.inf for c in chains])

    def at(self, trains: Index, times: Array) -> Samples:
        """A row of states for each of `trains`. From its standstill on, a train's time stands too."""
        rows = trains[:, None]
        stands = times >= self.standstill[rows] - JUST
        # A time on the border belongs to the piece that ends there: the train has measured that one.
        piece = np.maximum(self._starts.searchsorted(times + self._offsets[rows]) - 1, self._first[rows])
        start, position, speed, value, rate, own, own_rate = self._table[
            :, np.where(stands, self._last[rows], piece)
        ]
        time = np.where(stands, start, times)
        span = time - start
        return Samples(
            time,
            position + distance(speed, (value, rate), span),
            np.maximum(speed_after(speed, (value, rate), span), 0.0),
            value + rate * span,
            own + own_rate * span,
        )

    def motion(self, train: int, time: float) -> Motion:
        """One train's motion at a time that `at` has given."""
        chain = self.chains[train]
        if time >= self.standstill[train]:
            return chain[-1].start
        piece = bisect_left(chain, time, key=lambda piece: piece.end)
        return chain[piece].at(time)
