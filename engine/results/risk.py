"""What still lies ahead of a train that keeps its acceleration: its greatest exposure."""

from typing import NamedTuple

import numpy as np

from engine.physics.curves import Point
from engine.physics.parabola import speed_along, stopping_point
from engine.supervision.approach import Approach
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import ModelName, Status, supervise
from engine.supervision.rules import States
from engine.units import Array

TARGETS_FOLLOWED = 10
JUST_BEFORE_M = 0.03


class Ahead(NamedTuple):
    exposure: Array
    """The greatest [m], until the model intervenes."""
    where: Point


def exposure_ahead(
    approach: Approach,
    states: States,
    samples: int = 64,
    model: ModelName = "proposed",
    until: Array | None = None,
) -> Ahead:
    """Each state's parabola is sampled up to the last of the next targets, then twice around the greatest.

    `until` is where the model first intervenes [m], if that is known; it spares the search for that place.
    """
    followed = approach.nearest(TARGETS_FOLLOWED)
    start, speed, acceleration = (a[:, None] for a in (states.position, states.speed, states.acceleration))
    last = max((target.position for target in followed.targets), default=-np.inf)
    stop = stopping_point(start, speed, acceleration)
    end = last if until is None else np.minimum(until[:, None] - JUST_BEFORE_M, last)
    low, high = start, np.maximum(start, np.minimum(stop, end))
    even, rows = np.linspace(0.0, 1.0, samples), np.arange(len(states))
    # The first samples are even in time up to a stop, since the last metres hold much of the speed.
    for refinements, shares in enumerate((1 - (1 - even) ** 2, even, even)):
        positions = low + (high - low) * shares
        speeds = speed_along(start, speed, -acceleration, positions)
        along = supervise(followed, model, followed.rules.states(positions, speeds, acceleration))
        quiet = (along.status != np.uint8(Status.INTERVENTION)).reshape(positions.shape)
        metres = exposure(along).reshape(positions.shape) * np.logical_and.accumulate(quiet, axis=1)
        # Where no sample is exposed, the moment just before the intervention still may be.
        worst = np.where(metres.any(axis=1), metres.argmax(axis=1), quiet.argmin(axis=1))
        if (refinements or until is not None) and not metres.any():
            break
        around = (np.clip(worst + side, 0, samples - 1) for side in (-1, 1))
        low, high = (positions[rows, index][:, None] for index in around)
    return Ahead(metres[rows, worst], Point(positions[rows, worst], speeds[rows, worst]))
