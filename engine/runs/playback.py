"""What a player needs of finished runs: a bounded number of their cycles, and the limits in each."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine import budget
from engine.results.choosing import horizon, named_targets, with_svl
from engine.results.summary import Summary, summary_of
from engine.runs.driving import Frames, Run
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import ModelName
from engine.supervision.rules import States
from engine.units import KMH, Index, Mask

MOST_CYCLES_PLAYED = 3000
MOST_CHANGES_KEPT = 600
HOLE = -1
LONGEST_STEP_S = 2.0
"""Frames of a recording that lie farther apart have a hole between them."""
STRETCH_M = 3000
"""The cycles within so many metres are supervised together."""


class Stretch(NamedTuple):
    """Some consecutive cycles of a run, supervised against the targets near them."""

    approach: Approach
    states: States
    summary: Summary
    silent: Mask
    """The train brakes, and so well that it has no limits."""


def _changes(frames: Frames) -> Index:
    """The cycles on both sides of each change that a display shows at once, and the last cycle."""
    shown = (frames.status_code, frames.monitoring, frames.braked, frames.target_kmh, frames.speed_kmh > 0)
    before = np.flatnonzero(np.any([column[1:] != column[:-1] for column in shown], axis=0))
    if len(before) > MOST_CHANGES_KEPT:
        before = before[np.linspace(0, len(before) - 1, MOST_CHANGES_KEPT).astype(np.intp)]
    return np.concatenate([before, before + 1, [len(frames) - 1]])


def kept_cycles(runs: Sequence[Run], most: int = MOST_CYCLES_PLAYED) -> Index:
    """Up to `most` evenly spaced cycles of the longest run, and those around each change of display."""
    count = max(len(run.frames) for run in runs)
    even = np.arange(0, count, -(-count // most))
    return np.unique(np.concatenate([even, *(_changes(run.frames) for run in runs)]))


def statuses_onward(frames: Frames, cycles: Index) -> Index:
    """The status from each of these rising `cycles` to the next; `HOLE` where frames are missing between."""
    holes = np.cumsum(np.diff(frames.time_s, prepend=frames.time_s[0]) > LONGEST_STEP_S)[cycles]
    return np.where(np.diff(holes, append=holes[-1]) > 0, HOLE, frames.status_code[cycles].astype(np.intp))


def strictest_statuses(frames: Frames, count: int) -> list[tuple[float, int]]:
    """The strictest status in each of `count` equal parts of a run, with its start [s], where it changes."""
    firsts = np.unique(np.linspace(0, len(frames) - 1, count, endpoint=False).astype(np.intp))
    codes = np.maximum.reduceat(frames.status_code, firsts)
    changes = np.append(True, codes[1:] != codes[:-1])
    return list(zip(frames.time_s[firsts][changes].tolist(), codes[changes].tolist(), strict=True))


def stretches(scenario: Scenario, model: ModelName, run: Run, cycles: Index) -> Iterator[Stretch]:
    """The limits in these rising `cycles` of a run, in their order."""
    frames, whole = run.frames, prepare(scenario)
    parts = np.flatnonzero(np.diff((frames.position_m[cycles] - frames.position_m[0]) // STRETCH_M)) + 1
    for some in np.split(cycles, parts):
        budget.check()
        position, acceleration = frames.position_m[some], frames.acceleration_ms2[some]
        ahead = whole.ahead_of(float(position.min()))
        reach = position.max() + horizon(whole)
        eoa = next((target.position for target in ahead.targets if target.kind == "eoa"), np.inf)
        near = [t for t in ahead.targets if (t.position if t.kind == "speed_limit" else eoa) <= reach]
        approach = ahead.only(near or with_svl(ahead, named_targets(ahead)[:1]))
        states = approach.rules.states(position, frames.speed_kmh[some] * KMH, acceleration)
        summary = summary_of(approach, model, states)
        supervised = np.isfinite(summary.first["I"].position) | frames.braked[some] | summary.over_ceiling
        yield Stretch(approach, states, summary, ~supervised & (acceleration < 0) & (states.speed > 0))
