"""What a player needs of finished runs: a bounded number of their cycles, and the limits in each."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine import budget
from engine.results.choosing import horizon, named_targets, with_svl
from engine.results.summary import Summary, summary_of
from engine.runs.authority import ending_at
from engine.runs.driving import Frames, Leg, Run
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import ModelName
from engine.supervision.rules import States
from engine.units import KMH, Array, Index, Mask

MOST_CYCLES_PLAYED = 3000
MOST_CHANGES_KEPT = 600
HOLE = -1
LONGEST_STEP_S = 2.0
"""Frames of a recording that lie farther apart have a hole between them."""
TOGETHER_M = 3000
"""The cycles within so many metres are supervised together."""


class Supervised(NamedTuple):
    """Some consecutive cycles of a run, supervised against the targets near them."""

    approach: Approach
    states: States
    summary: Summary
    silent: Mask
    """The train brakes, and so well that it has no limits."""
    eoa: float
    """The position [m] of the end of authority in force; NaN for none."""
    release_speed: Array
    """In m/s; NaN for none."""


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
    departures = [leg.frames.start - before for run in runs for leg in run.legs[1:] for before in (0, 1)]
    changes = (_changes(run.frames) for run in runs)
    return np.unique(np.concatenate([even, np.array(departures, dtype=np.intp), *changes]))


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


def _supervised(whole: Approach, model: ModelName, frames: Frames) -> Supervised:
    ahead = whole.ahead_of(float(frames.position_m.min()))
    named = named_targets(ahead)
    near = [target for target in named if target.position <= frames.position_m.max() + horizon(whole)]
    approach = ahead.only(with_svl(ahead, near or named[:1]))
    speed, acceleration = frames.speed_kmh * KMH, frames.acceleration_ms2
    states = whole.rules.states(
        frames.position_m, speed, acceleration, feedback=frames.feedback.astype(np.intp)
    )
    summary = summary_of(approach, model, states)
    limited = np.isfinite(summary.first["I"].position) | frames.braked | summary.over_ceiling
    eoa = next((target.position for target in named if target.kind == "eoa"), np.nan)
    release = (
        whole.authority.release(states) if whole.authority and eoa in (t.position for t in near) else None
    )
    release_speed = np.zeros(len(frames)) + (release.speed if release else 0.0)
    silent = ~limited & (acceleration < 0) & (speed > 0) & bool(approach.targets)
    return Supervised(
        approach, states, summary, silent, eoa, np.where(release_speed > 0, release_speed, np.nan)
    )


def supervised_along(scenario: Scenario, model: ModelName, run: Run, cycles: Index) -> Iterator[Supervised]:
    """The limits in these rising `cycles` of a run, in their order, each under the authority of its leg."""
    for leg in run.legs or [Leg(slice(0, len(run.frames)), scenario.track.stop)]:
        own = cycles[(cycles >= leg.frames.start) & (cycles < leg.frames.stop)]
        whole, places = prepare(ending_at(scenario, leg.stop)), run.frames.position_m[own]
        for some in np.split(own, np.flatnonzero(np.diff((places - places[:1]) // TOGETHER_M)) + 1):
            budget.check()
            if len(some):
                yield _supervised(whole, model, run.frames.taken(some))
