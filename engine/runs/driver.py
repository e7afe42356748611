"""The driver who brakes just enough to stay within the permitted speed."""

from typing import Final

import numpy as np

from engine.runs.horizon import Horizon
from engine.runs.motion import Handle, Motion
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, supervise
from engine.units import KMH, Array, Mask, Value

NOTCHES: Final = 141
CYCLES_FORESEEN: Final = 100
PLANNED_SHARE: Final = 0.98
"""Of the comfort limit; the rest lets the driver correct from cycle to cycle."""
CRAWL: Final = 0.2 * KMH
"""A driver who brakes at this speed stops."""


class PermittedSpeedDriver:
    """Never accelerates. Also slows in time for speed limits, the release speed and the stopping place."""

    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName, cycle: float) -> None:
        self._approach, self._near, self._model, self._cycle = approach, approach, model, cycle
        self._horizon, self._comfort = Horizon(approach), scenario.drive.comfort_ms2
        self._notches = np.linspace(0.0, self._comfort, NOTCHES)
        error = approach.rules.position_error
        aims = [(t.position - error, t.speed) for t in approach.targets if t.kind == "speed_limit"]
        if approach.release:
            aims.append((approach.release.start, approach.release.speed))
        if stop := scenario.track.stop:
            aims.append((stop.eoa_m - scenario.drive.stop_short_m, 0.0))
        self._aims = self._near_aims = np.array(aims).reshape(-1, 2)
        self._foreseen = (np.inf, -np.inf)
        self._clear = (np.nan, -np.inf)

    def decide(self, motion: Motion) -> Motion:
        """`motion` with the acceleration for the next cycle."""
        position, speed = motion.position, motion.speed
        self._look_ahead(position, speed)
        deceleration = 0.0
        if not (speed == self._clear[0] and position < self._clear[1]):
            after = np.maximum(speed - self._notches * self._cycle, 0.0)
            fine = self._fine(position + (speed + after) / 2 * self._cycle, after, self._notches)
            deceleration = float(self._notches[fine.argmax()]) if fine.any() else self._comfort
            if deceleration == 0 and motion.acceleration == 0:
                coasted = position + speed * self._cycle * np.arange(CYCLES_FORESEEN)
                clear = np.append(self._fine(coasted, speed, 0.0), False).argmin()
                self._clear = speed, position + speed * self._cycle * (float(clear) - 1.5)
            elif speed < CRAWL:
                deceleration = self._comfort
        return motion._replace(handle=Handle(-deceleration, -deceleration))

    def _look_ahead(self, position: float, speed: float) -> None:
        """Keep to the targets that can matter soon; a long line has hundreds."""
        if not self._foreseen[0] <= position <= self._foreseen[1]:
            stretch = speed * self._cycle * CYCLES_FORESEEN
            self._foreseen = position, position + stretch
            states = self._approach.rules.states(position + np.array([0, 2 * stretch]), speed, 0.0)
            self._near = self._horizon.triggering(states)
            place, limit = self._aims.T
            braking = speed**2 / (2 * PLANNED_SHARE * self._comfort)
            ahead = ((place > position) | (limit == 0)) & (place < position + 2 * stretch + braking)
            self._near_aims = self._aims[ahead & (limit < speed)]

    def _fine(self, position: Array, speed: Value, deceleration: Value) -> Mask:
        states = self._near.rules.states(position, speed, -deceleration)
        fine = supervise(self._horizon.counted(self._near), self._model, states).within_permitted
        for place, limit in self._near_aims:
            if place > position[0] - states.speed[0] * self._cycle or limit == 0:
                room = np.maximum(place - position - limit * self._cycle, 0.0)
                fine &= states.speed**2 <= limit**2 + 2 * PLANNED_SHARE * self._comfort * room
        return fine
