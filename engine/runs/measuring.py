"""What an on-board unit could have measured from a recording: V_est and A_est, from past samples only."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from typing import Final

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine import budget
from engine.scenario.base import HIGHEST_SPEED_KMH, STRONGEST_MS2
from engine.scenario.problems import refusal
from engine.scenario.recording import Recording
from engine.units import KMH, Array, Index, Mask

STANDSTILL: Final = 1 * KMH
"""A train that is measured slower stands: noise never gives exactly 0."""
BACKWARDS: Final = -5 * KMH
"""A mean speed over the window below this is no longer the scatter of a standing train."""
LONGEST_DROPOUT_S: Final = 10.0
GAP_STEPS: Final = 5
SHORTEST_GAP_S: Final = 2.0
"""A gap is longer than this, and than `GAP_STEPS` usual steps in time."""
STEPS_REMEMBERED: Final = 5
"""A step in position or speed is held against the median of so many steps before it."""
NOISE_ALLOWED: Final = 9
"""In medians of all steps' misfit: six standard deviations of a normal noise."""
MOST_IN_WINDOWS: Final = 25_000_000
"""Samples times those in a window, which bounds the work."""
CELLS_AT_ONCE: Final = 200_000


class Mark(IntEnum):
    """Why a sample is left out, if it is."""

    USED = 0
    INCOMPLETE = 1
    REPEATED = 2
    """Its time is not later than every earlier one, or far later than those around it."""
    JUMP = 3
    """No train moves like this."""
    GAP = 4
    """The first sample after a gap."""
    FILLING = 5
    """The window is not full yet: at the start, or after a jump or a gap."""
    BACKWARDS = 6
    """The train runs towards falling positions, which no braking curve supervises."""


@dataclass(frozen=True)
class Measured:
    """One entry for each recorded sample, in SI units; the estimates are NaN unless it is used."""

    time: Array
    """Since the first sample. One that has no time of its own, or a repeated one, has the latest so far."""
    position: Array
    speed: Array
    acceleration: Array
    mark: NDArray[np.uint8]
    window: float
    """The recording's [s], or longer where its samples lie too far apart for a fit."""

    @property
    def used(self) -> Mask:
        return np.asarray(self.mark == Mark.USED)

    def count(self, mark: Mark) -> int:
        """How many samples bear this mark."""
        return int((self.mark == mark).sum())

    @property
    def faults(self) -> int:
        """How many samples are at fault themselves; those of a window that fills are not."""
        return len(self.mark) - self.count(Mark.USED) - self.count(Mark.FILLING)

    def times_of(self, mark: Mark, most: int) -> Array:
        """The times [s] of the samples with this mark: the first in each of `most` equal periods."""
        times = self.time[self.mark == mark]
        return np.asarray(times[np.unique(times * most // self.time[-1], return_index=True)[1]])

    def outline(self, most: int) -> Index:
        """Up to `most` samples for a chart, which keep the extremes of the acceleration and the holes."""
        size = -(-3 * len(self.time) // most)
        if size <= 3:
            return np.arange(len(self.time))
        rows = np.pad(self.acceleration, (0, -len(self.time) % size), mode="edge").reshape(-1, size)
        hole = np.isnan(rows)
        kept = hole.argmax(1), np.where(hole, np.inf, rows).argmin(1), np.where(hole, -np.inf, rows).argmax(1)
        return np.unique(np.array(kept) + size * np.arange(len(rows)))


def measure(recording: Recording, state_position_m: float) -> Measured:
    """Estimate the train's state at each sample, by least squares over the window that ends there.

    Recorded speeds are fitted with a line; without them, positions with a parabola. Without positions, the
    speeds are integrated from `start_m`, or else from `state_position_m`.
    """
    recorded_time, position, speed = recording.columns()
    mark = np.zeros(recording.count, dtype=np.uint8)
    complete = np.isfinite([each for each in (recorded_time, position, speed) if each is not None]).all(
        axis=0
    )
    timely = np.array(complete)
    timely[complete] = ~_ahead_of_its_time(recorded_time[complete])
    latest = np.maximum.accumulate(np.where(timely, recorded_time, -np.inf))
    mark[~timely | np.append(False, latest[1:] == latest[:-1])] = Mark.REPEATED
    mark[~complete] = Mark.INCOMPLETE
    kept = np.flatnonzero(mark == Mark.USED)
    if len(kept) <= STEPS_REMEMBERED:
        raise refusal("recording", "has too few complete samples with rising times")

    time = recorded_time[kept] - recorded_time[kept[0]]
    position, speed = (None if column is None else column[kept] for column in (position, speed))
    usual_step = float(np.median(np.diff(time)))
    faults = _faults(time, position, speed, usual_step)
    if speed is not None:
        faults[dropout := _dropouts(time, speed)] = Mark.JUMP
        speed = np.interp(time, time[~dropout], speed[~dropout])  # only to carry the position across
    place = _integral(time, speed) if position is None else position
    fitted, degree = (place, 2) if speed is None else (speed, 1)
    window = max(recording.window_s, degree * usual_step)
    first, full = _windows(time, faults != Mark.USED, window, degree)
    v_est, a_est = np.full((2, len(time)), np.nan)
    v_est[full], a_est[full] = _fit(time, fitted, first, np.flatnonzero(full), degree)[-2:]
    faults[~full & (faults == Mark.USED)] = Mark.FILLING
    faults[(abs(a_est) > STRONGEST_MS2) | (abs(v_est) > HIGHEST_SPEED_KMH * KMH)] = Mark.JUMP
    backwards = (faults == Mark.USED) & (place - place[first] < BACKWARDS * (time - time[first]))
    faults[backwards] = Mark.BACKWARDS
    mark[kept], used = faults, faults == Mark.USED
    if backwards.any() and not (v_est[used] >= STANDSTILL).any():
        raise refusal("recording", "its positions fall, but the train must run towards rising ones")
    if not used.any():
        raise refusal("recording.window_s", "no stretch of the recording is sound for a whole window")
    if recording.start_m is not None or position is None:
        start = state_position_m if recording.start_m is None else recording.start_m
        sound = int(used.argmax())
        # If the first samples jump, the first sound one tells where they lay.
        origin = place[sound] - v_est[sound] * time[sound] if Mark.JUMP in faults[:sound] else place[0]
        place = place - (0 if position is None else origin) + start

    stands = v_est < STANDSTILL
    estimates = np.full((3, recording.count), np.nan)
    estimates[:, kept[used]] = np.array([place, np.where(stands, 0, v_est), np.where(stands, 0, a_est)])[
        :, used
    ]
    since_first = np.maximum(latest - recorded_time[kept[0]], 0.0)
    return Measured(since_first, estimates[0], estimates[1], estimates[2], mark, window)


def _ahead_of_its_time(time: Array) -> Mask:
    """A stray time in the future, which would make all that follow it look repeated."""
    if len(time) < STEPS_REMEMBERED:
        return np.zeros(len(time), dtype=bool)
    padded = np.concatenate([time[2:0:-1], time, time[[-1, -1]]])
    lead = time - np.median(sliding_window_view(padded, 5), axis=1)
    return np.asarray(lead > max(SHORTEST_GAP_S, GAP_STEPS * float(np.median(np.diff(time)))))


def _integral(time: Array, speed: Array | None) -> Array:
    assert speed is not None
    speed = np.where(speed < STANDSTILL, 0, speed)  # or a sensor's offset would carry a standing train on
    return np.cumsum(np.append(0, (speed[1:] + speed[:-1]) / 2 * np.diff(time)))


def _speed_jumps(time: Array, speed: Array) -> Mask:
    return _beyond(np.diff(speed), 2 * KMH + STRONGEST_MS2 * np.diff(time))


def _dropouts(time: Array, speed: Array) -> Mask:
    """The speeds between a jump and the jump back, such as a sensor's zeros, which are no standstill."""
    found, change = np.zeros(len(time), dtype=bool), np.diff(speed)
    for away, back in pairwise(np.flatnonzero(_speed_jumps(time, speed)).tolist()):
        returns = abs(change[away] + change[back]) < abs(change[away]) / 2
        if returns and not found[away] and time[back] - time[away] <= LONGEST_DROPOUT_S:
            found[away + 1 : back + 1] = True
    return found


def _faults(time: Array, position: Array | None, speed: Array | None, usual_step: float) -> NDArray[np.uint8]:
    """A gap or a jump, at the sample that follows it."""
    step = np.diff(time)
    marks = np.zeros(len(step), dtype=np.uint8)
    if position is not None:
        mean_speed = np.diff(position) / step
        padded = np.append(mean_speed[:STEPS_REMEMBERED], mean_speed[:-1])
        expected = np.median(sliding_window_view(padded, STEPS_REMEMBERED), axis=1)
        since = step + STEPS_REMEMBERED // 2 * usual_step
        marks[_beyond((mean_speed - expected) * step, 1 + STRONGEST_MS2 * since * step)] = Mark.JUMP
    if speed is not None:
        marks[_speed_jumps(time, speed)] = Mark.JUMP
    marks[step > max(SHORTEST_GAP_S, GAP_STEPS * usual_step)] = Mark.GAP
    return np.append(np.uint8(Mark.USED), marks)


def _beyond(misfit: Array, possible: Array) -> Mask:
    """Where a misfit is greater than both a train's motion and the recording's noise can explain."""
    return np.asarray(abs(misfit) > np.maximum(possible, NOISE_ALLOWED * np.median(abs(misfit))))


def _windows(time: Array, breaks: Mask, window: float, degree: int) -> tuple[Index, Mask]:
    """The first sample of each window, and whether the window is full. None reaches back across a break."""
    own = np.arange(len(time))
    since_break = np.maximum.accumulate(np.where(breaks, own, 0))
    first = np.minimum(time.searchsorted(time - window - 1e-6), own - degree)
    return first, (first >= since_break) & (time - time[since_break] >= window - 1e-6)


def _fit(time: Array, values: Array, first: Index, ends: Index, degree: int) -> Array:
    """The value and its derivatives at each of `ends`, from the polynomial of least squares since `first`."""
    longest = int((ends - first[ends]).max(initial=0)) + 1
    if longest * len(ends) > MOST_IN_WINDOWS:
        raise refusal("recording.window_s", "holds too many of this recording's samples; shorten it")
    found, size = np.empty((degree + 1, len(ends))), max(1, CELLS_AT_ONCE // longest)
    for start in range(0, len(ends), size):
        budget.check()
        end = ends[start : start + size, None]
        sample = end - np.arange(longest)
        inside = sample >= first[end]
        sample = np.where(inside, sample, end)
        ago, change = time[sample] - time[end], values[sample] - values[end]
        terms = np.stack([inside, ago, ago**2 / 2][: degree + 1], axis=1)
        solved = np.linalg.solve(terms @ terms.swapaxes(1, 2), terms @ change[:, :, None])
        found[:, start : start + size] = solved[:, :, 0].T
    found[0] += values[ends]
    return found
