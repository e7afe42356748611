"""The exposure that still lies ahead of a braking train."""

import numpy as np

from engine.physics.curves import Point
from engine.results.shapes import stopping_point
from engine.supervision.approach import Approach
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import Status, supervise
from engine.supervision.proposed import speed_along
from engine.supervision.rules import States
from engine.units import Array

TARGETS_FOLLOWED = 10


def exposure_ahead(approach: Approach, states: States, samples: int = 64) -> tuple[Array, Point]:
    """The greatest exposure [m] along each state's parabola until the proposal intervenes, and where it is.

    The parabola is sampled once up to the last of the next targets, and once more around the greatest.
    """
    approach = approach.nearest(TARGETS_FOLLOWED)
    start, speed, acceleration = (a[:, None] for a in (states.position, states.speed, states.acceleration))
    last = max((target.position for target in approach.targets), default=-np.inf)
    low = start
    high = np.maximum(start, np.minimum(stopping_point(start, speed, acceleration), last))
    for _ in range(2):
        positions = low + (high - low) * np.linspace(0.0, 1.0, samples)
        speeds = speed_along(start, speed, -acceleration, positions)
        along = supervise(approach, "proposed", approach.rules.states(positions, speeds, acceleration))
        quiet = (along.status != np.uint8(Status.INTERVENTION)).reshape(positions.shape)
        metres = exposure(along).reshape(positions.shape) * np.logical_and.accumulate(quiet, axis=1)
        # Where no sample is exposed, the moment just before the intervention still may be.
        worst = np.where(metres.any(axis=1), metres.argmax(axis=1), quiet.argmin(axis=1))[:, None]
        around = (np.clip(worst + side, 0, samples - 1) for side in (-1, 1))
        low, high = (np.take_along_axis(positions, index, axis=1) for index in around)
    found = (np.take_along_axis(array, worst, axis=1).ravel() for array in (metres, positions, speeds))
    return next(found), Point(*found)
