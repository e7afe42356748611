"""The on-board unit in an open loop: it follows given states, and its commands act on nothing."""

import numpy as np

from engine import budget
from engine.runs.events import Event, events_of, preceding
from engine.runs.frames import FRAMES_AT_ONCE, Frames, frames_of
from engine.runs.latching import Latch
from engine.runs.onboard import Onboard
from engine.runs.paths import Samples
from engine.scenario.schema import Scenario
from engine.supervision.approach import prepare
from engine.supervision.monitoring import ModelName
from engine.units import Array


def replayed(
    scenario: Scenario,
    model: ModelName,
    time: Array,
    position: Array,
    speed: Array,
    acceleration: Array,
    latch: Latch | None = None,
) -> tuple[Frames, tuple[Event, ...], Latch]:
    """A frame for each of one or more states [s, m, m/s, m/s²], the events, and the latch at the end.

    Statuses and commands latch as in a run (SRS 3.13.10), towards `scenario.track.stop`. To go on with
    later states, pass the returned `latch`.
    """
    approach, latch = prepare(scenario), latch or Latch()
    samples = Samples(time, position, speed, acceleration, acceleration)
    onboard, before, parts = Onboard(scenario, approach, model), Latch.column([latch]), []
    for first in range(0, len(time), FRAMES_AT_ONCE):
        budget.check()
        parts.append(onboard.follow(before, samples.taken(np.s_[None, first : first + FRAMES_AT_ONCE])))
        before = parts[-1].taken(np.s_[:, -1:])
    latches = Latch(*(np.concatenate(field, axis=None) for field in zip(*parts, strict=True)))
    events = tuple(events_of(preceding(latch, latches), samples, latches))
    return frames_of(approach, model, samples, latches), events, before.item(0, 0)
