"""What the driver who follows the permitted speed looks out for, and which states are fine by it."""

from typing import Final

import numpy as np

from engine.runs.braking_points import BrakingPoints
from engine.runs.cycles import CYCLES_PER_SECOND
from engine.runs.horizon import Horizon, bounded
from engine.runs.motion import Motion
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, supervise
from engine.supervision.target import Target
from engine.units import Array, Mask

PLANNED_SHARE: Final = 0.98
"""Of the comfort limit; the rest lets the driver correct."""
MARGIN_S: Final = 0.02
"""Before P, for what happens between the moments that the driver checks."""


class Lookout:
    """The aims are places to slow down for: speed limits, the release speed and the stopping place."""

    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        self._approach, self._model, self._horizon = approach, model, Horizon(approach)
        self._traction, self.planned = scenario.drive.traction_ms2, PLANNED_SHARE * scenario.drive.comfort_ms2
        self._limits = np.array(
            [(t.position, t.speed) for t in approach.targets if t.kind == "speed_limit"]
        ).reshape(-1, 2)
        stop = scenario.track.stop
        self._stop = stop.eoa_m - scenario.drive.stop_short_m if stop else np.inf
        self._fastest = max(approach.top_speed, scenario.state.speed_kmh / 3.6)
        self._points: dict[Target, BrakingPoints] = {}
        self._reached: dict[float, float] = {}
        self._window, self._window_end = approach, -np.inf
        self._aims: list[tuple[float, float]] = []
        self._feedback, self.ceiling = 0, np.inf

    def turn_to(self, motion: Motion, feedback: int, seconds: float) -> None:
        """Take in what lies within `seconds` of the train. The other methods answer for this place."""
        approach, position = self._approach, motion.position
        self._feedback, self.ceiling = feedback, float(approach.line.ceiling.at(position))
        fastest = max(motion.speed, min(self.ceiling, motion.speed + self._traction * seconds))
        reach = position + fastest * seconds + fastest**2 / (2 * self.planned)
        if reach > self._window_end:
            self._window_end = reach + self._fastest * seconds
            corners = np.array([position, self._window_end])
            self._window = self._horizon.within_reach(
                approach.rules.states(corners, self._fastest, self._traction)
            )
        places, speeds = self._limits.T
        error = float(approach.rules.odometry.error_at(reach))
        near = self._limits[(places > position) & (places < reach + error) & (speeds <= fastest)].tolist()
        aims = [(self._first_reaching(place), speed) for place, speed in near]
        self._aims = [(place, speed) for place, speed in aims if place > position or speed == 0]
        self._aims += [(self._stop, 0.0)] if self._stop < reach else []
        self._aims += self._release_aims(motion)

    def _release_aims(self, motion: Motion) -> list[tuple[float, float]]:
        """Release speed monitoring as it is now, and as a varying position error has it at its start."""
        authority, rules, position = self._approach.authority, self._approach.rules, motion.position
        aims = []
        if authority and authority.stop.release_speed_kmh:
            for _ in range(1 + rules.odometry.varies):
                states = rules.states(position, motion.speed, 0.0, feedback=self._feedback)
                if release := authority.release_of_one(states):
                    aims.append((release.start, release.speed))
                    position = max(position, release.start)
        return aims

    def _first_reaching(self, place: float) -> float:
        if place not in self._reached:
            self._reached[place] = self._approach.rules.odometry.first_reaching(place)
        return self._reached[place]

    def speeds_around(self, speed: float) -> tuple[float, float]:
        """The nearest speeds to hold [m/s] below this one, and above it."""
        speeds = [0.0, np.inf, self.ceiling, *(limit for _, limit in self._aims)]
        return max((each for each in speeds if each < speed), default=0.0), min(
            each for each in speeds if each > speed
        )

    def next_change(self, position: float) -> float:
        """The next place [m] at which the ceiling changes."""
        edges = self._approach.line.ceiling.edges
        step = edges.searchsorted(position, "right")
        return edges.item(step) if step < len(edges) else np.inf

    def fine(self, position: Array, speed: Array, acceleration: Array, seconds: Array) -> Mask:
        """Which states, so many `seconds` ahead, are short of P and leave room to slow down for the aims."""
        rules = self._approach.rules
        states = rules.states(position, speed, acceleration, feedback=self._feedback)
        fine = states.speed <= self.ceiling
        for place, limit in self._aims:
            room = np.maximum(place - limit / CYCLES_PER_SECOND - states.position, 0.0)
            fine &= states.speed**2 <= limit**2 + 2 * self.planned * room
        if not fine.any():
            return fine.reshape(position.shape)

        # An accelerating train is faster by the time a brake acts.
        front, fastest = states.safe_front[fine].max(), states.speed[fine].max()
        gain, rear = states.a_est1[fine].max(), states.position.min()
        points = []
        for target in self._window.targets:
            if target.position > rear or target.kind != "speed_limit":
                if target not in self._points:
                    self._points[target] = BrakingPoints.of(
                        self._approach, self._model, target, rear, self._fastest, self.planned
                    )
                near = self._points[target].matter(front + MARGIN_S * fastest, fastest)
                if near or (gain > 0 and fastest > target.speed and self._window.may_reach(target, states)):
                    points.append(self._points[target])
        supervision = supervise(
            bounded(self._window.only(each.target for each in points)), self._model, states
        )
        margin = MARGIN_S * (speed * np.minimum(seconds, 1.0)).ravel()
        clear = np.ones_like(fine)
        for item, each in zip(supervision.assessed, points, strict=True):
            near_p = item.target.front(states) + margin > item.limits.points["P"].position
            clear &= ~(near_p & supervision.in_force(item, "P")) & each.in_time(states)
        if release := supervision.release:
            clear = np.where(supervision.releasing, states.speed <= release.speed, clear)
        return (fine & clear).reshape(position.shape)
