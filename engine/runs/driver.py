"""The driver who runs as fast as the permitted speed allows."""

from typing import Final, NamedTuple

import numpy as np

from engine.runs.cycles import CYCLES_PER_SECOND, JUST, cycle_after
from engine.runs.forces import Handle
from engine.runs.lookout import Lookout
from engine.runs.motion import Motion
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName
from engine.units import KMH, TINY, Array, Index, Mask, Value

UNBRAKED_CYCLES: Final = 30
BRAKED_CYCLES: Final = (10, 60)
SHARE_HELD: Final = 1 / 7
"""A move of a braking driver lasts this share of the time to a stop, within `BRAKED_CYCLES`.

Any move ends once the train is down to a speed to hold, or the ceiling changes.
"""
CHECKS: Final = 6
CYCLES_FORESEEN: Final = 600
CYCLES_BETWEEN_CHECKS: Final = 5
"""A move that repeats the last is kept as long as it is fine, with a check after so many cycles."""
NOTCHES: Final = 8
"""Evenly spread, of traction and of the brake. Finer ones lie around the last."""
FINER: Final = np.outer([-1, 1], 0.0005 * 1.6 ** np.arange(11)).ravel()
COARSE: Final = 0.015
"""A choice whose neighbour lies farther than this [m/s²] is made again among finer notches."""
LEVEL: Final = 0.001 * KMH
CRAWL: Final = 0.2 * KMH
"""A driver who can go no faster than this stops."""


class Move(NamedTuple):
    """The acceleration [m/s²] goes linearly from `old` to `new`, over a number of cycles."""

    old: float
    new: float
    cycles: int


class PermittedSpeedDriver:
    """Takes the greatest acceleration that stays fine by the `Lookout`, at once or gradually."""

    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        self._lookout = Lookout(scenario, approach, model)
        self._comfort, self._traction = scenario.drive.comfort_ms2, scenario.drive.traction_ms2
        shares = np.linspace(0, 1, NOTCHES + 1)
        brake = np.append(0 - self._comfort * shares, -self._lookout.planned)
        self._notches = np.append(self._traction * shares, brake)
        self._gradual = model == "proposed"
        """The proposal's P moves with the deceleration, so following it takes an ever stronger brake."""
        self._decided: dict[Motion, Handle] = {}
        self._misjudged: list[float] = []

    def decide(self, motion: Motion, feedback: int) -> Motion:
        """`motion` with the driver's next move. `feedback` is what the on-board unit has latched."""
        if motion not in self._decided:
            ends = (cycle_after(motion.time) + np.arange(CYCLES_FORESEEN)) / CYCLES_PER_SECOND
            self._lookout.turn_to(motion, feedback, CYCLES_FORESEEN / CYCLES_PER_SECOND)
            old, new, cycles = self._move(motion, ends - motion.time)
            self._decided[motion] = Handle(old, new, motion.time, ends.item(cycles - 1))
        return motion._replace(handle=self._decided[motion])

    def reconsiders(self, time: float) -> bool:
        """Learn that P was passed at `time`. True if the move that did so is worth making anew.

        A move is checked only at some cycles, unless it spans such a time.
        """
        if time in self._misjudged:
            return False
        self._misjudged.append(time)
        count, decided = len(self._decided), self._decided.items()
        self._decided = {motion: move for motion, move in decided if not move.start < time <= move.end}
        return len(self._decided) < count

    def _checked(self, motion: Motion, ahead: Array, cycles: int, stride: int) -> Index:
        """Which of so many cycles to check: the first, the last, and some between."""
        if any(0 < time - motion.time <= ahead[cycles - 1] + JUST for time in self._misjudged):
            stride = 1
        return np.append(0, np.arange(cycles - 1, 0, -stride)[::-1])

    def _move(self, motion: Motion, ahead: Array) -> Move:
        """`ahead` holds the seconds to the end of each coming cycle."""
        last, span = motion.handle.at(motion.time).value, UNBRAKED_CYCLES
        if last < 0 < motion.speed:
            span = int(np.clip(CYCLES_PER_SECOND * SHARE_HELD * motion.speed / -last, *BRAKED_CYCLES))
        move, doubt = self._best(motion, ahead[:span], last, 2 * last - motion.handle.old)
        if doubt > COARSE:
            move, _ = self._best(motion, ahead[:span], last, move.new + doubt / 2)
        steady = move.old == move.new and move.new in (last, 0.0, self._traction, -self._lookout.planned)
        if steady and move.cycles == span and doubt >= 0:
            kept = self._cycles_kept(motion, ahead, move.new)
            return move._replace(cycles=max(kept, 1 if last < 0 == move.new else span))
        return move

    def _best(self, motion: Motion, ahead: Array, last: float, expected: float) -> tuple[Move, float]:
        """The fine move that ends fastest, and how much [m/s²] a better one might add; −1 if none is fine."""
        speed, (below, above) = motion.speed, self._lookout.speeds_around(motion.speed)
        levelling, most = (
            (top - JUST - speed) / ahead[-1] * (top - speed > LEVEL) for top in (above, self._lookout.ceiling)
        )
        # The way from the brake to traction leads through coasting.
        most = min(self._traction, most) if last >= 0 or speed == 0 else 0.0
        notches = np.concatenate([self._notches, expected + FINER, [last, expected, levelling]])
        new = old = np.unique(notches.clip(-self._comfort, most)) + 0.0
        if self._gradual and last < 0:
            gradual = new[speed + (last + new) / 2 * (ahead[-1] + 1) > below]
            old, new = np.append(old, np.full(len(gradual), last)), np.append(new, gradual)
        mean = (old + new) / 2
        held = self._cycles_until(motion, ahead, mean, below)

        checked = np.minimum(
            self._checked(motion, ahead, len(ahead), -(-len(ahead) // CHECKS)), held[:, None] - 1
        )
        seconds, rate = ahead[checked], ((new - old) / ahead[held - 1])[:, None]
        position, reached = _after(motion.position, speed, old[:, None], seconds, rate)
        checks = self._lookout.fine(position, reached, old[:, None] + rate * seconds, seconds)
        fine = checks.all(axis=1)
        if not fine.any():  # The train is too fast, so it brakes until that is mended.
            cycle = checked[0, checks[0].argmax() if checks[0].any() else -1]
            return Move(-self._comfort, -self._comfort, int(cycle) + 1), -1.0
        best = int(np.where(fine, mean, -np.inf).argmax())
        if max(speed, reached[best, -1]) < CRAWL and new[best] < max(most, TINY):
            return Move(-self._comfort, -self._comfort, len(ahead)), -1.0
        higher = new[new > new[best]]
        doubt = higher.min() - new[best] if len(higher) else 0.0
        return Move(old.item(best), new.item(best), held.item(best)), float(doubt)

    def _cycles_until(self, motion: Motion, ahead: Array, acceleration: Value, below: float) -> Index:
        """How many of these cycles it takes to be down to the speed `below`, or to reach another ceiling."""
        speed, metres = motion.speed, self._lookout.next_change(motion.position) - motion.position
        slowed = np.where(acceleration < 0, (speed - below) / np.maximum(-acceleration, TINY), np.inf)
        if metres < np.inf:
            there = np.sqrt(np.maximum(speed**2 + 2 * acceleration * metres, 0.0))
            slowed = np.minimum(slowed, 2 * metres / np.maximum(speed + there, TINY))
        return np.asarray(np.minimum(ahead.searchsorted(slowed) + 1, len(ahead)))

    def _cycles_kept(self, motion: Motion, ahead: Array, notch: float) -> int:
        """For how many cycles `notch` stays fine, and a somewhat higher one does not become so."""
        below, _ = self._lookout.speeds_around(motion.speed)
        most = int(self._cycles_until(motion, ahead, notch, max(below, CRAWL)))
        cycles = self._checked(motion, ahead, most, CYCLES_BETWEEN_CHECKS)
        seconds = ahead[cycles]
        position, speed = _after(motion.position, motion.speed, notch, seconds)
        rows = [(position, speed, notch)]
        if notch < self._traction:
            higher = (
                min(0.0, notch + COARSE)
                if notch < 0
                else min(self._traction, notch + self._traction / NOTCHES)
            )
            rows += [
                (*_after(position, speed, higher, n / CYCLES_PER_SECOND), higher)
                for n in (1, UNBRAKED_CYCLES)
            ]
        positions, speeds, notches = (np.array(column) for column in zip(*rows, strict=True))
        fine: Mask = self._lookout.fine(positions, speeds, notches[:, None], seconds)
        count = np.append(fine[0], False).argmin()
        if len(rows) > 1:
            count = min(count, np.append(fine[1:].all(axis=0), True).argmax() + 1)
        return cycles.item(count - 1) + 1 if count else 0


def _after(
    position: Value, speed: Value, acceleration: Value, seconds: Value, rate: Value = 0.0
) -> tuple[Array, Array]:
    """The position and speed after some seconds. A train that a steady brake stops stays there."""
    stops = (acceleration < 0) & (rate == 0)
    seconds = np.where(stops, np.minimum(seconds, speed / np.maximum(-acceleration, TINY)), seconds)
    metres = (speed + (acceleration / 2 + rate * seconds / 6) * seconds) * seconds
    return position + metres, np.maximum(speed + (acceleration + rate * seconds / 2) * seconds, 0.0)
