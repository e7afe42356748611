"""The exposure along a run."""

import numpy as np

from engine import budget
from engine.runs.authority import approach_to
from engine.runs.frames import FRAMES_AT_ONCE, Frames
from engine.runs.horizon import Horizon
from engine.scenario.schema import Scenario
from engine.scenario.track import Stop
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import ModelName, supervise
from engine.units import KMH, Array


def exposure_along(scenario: Scenario, model: ModelName, stop: Stop | None, frames: Frames) -> Array:
    """The exposure [m] in each frame of a run towards `stop`; 0 while ETCS brakes."""
    approach, metres = approach_to(scenario, stop), np.zeros(len(frames))
    horizon, free = Horizon(approach), np.flatnonzero(~frames.braked & (frames.speed_kmh > 0))
    rolling = max(0.0, -approach.line.mean_gradient.values.min())
    for first in range(0, len(free), FRAMES_AT_ONCE):
        budget.check()
        some = frames.taken(index := free[first : first + FRAMES_AT_ONCE])
        position, speed = some.position_m, some.speed_kmh * KMH
        states = approach.rules.states(
            position, speed, some.acceleration_ms2, feedback=some.feedback.astype(np.intp)
        )
        near = horizon.triggering(approach.rules.states(position, speed, np.maximum(states.a_est1, rolling)))
        metres[index] = exposure(supervise(near, model, states))
    return metres
