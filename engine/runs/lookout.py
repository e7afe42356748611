"""What the driver who follows the permitted speed looks out for: the speeds to keep below, and P."""

from collections.abc import Iterator
from typing import Final

import numpy as np

from engine import budget
from engine.physics.steps import Steps
from engine.runs.braking_points import CLEARANCE_M, MARGIN_S, BrakingPoints, Foreseen
from engine.runs.cycles import CYCLES_PER_SECOND
from engine.runs.horizon import MOST_AT_ONCE, Horizon, bounded
from engine.runs.motion import Motion
from engine.runs.speed_profile import SpeedProfile
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, supervise
from engine.supervision.release import Release
from engine.supervision.target import Target
from engine.units import KMH, Array, Mask

PLANNED_SHARE: Final = 0.98
"""Of the comfort limit; the rest lets the driver correct."""
ROUNDING: Final = 1e-7
"""Of a speed's square [m²/s²]."""


class Lookout:
    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        self._approach, self._model, self._horizon = approach, model, Horizon(approach)
        self.traction, self.comfort = scenario.drive.traction_ms2, scenario.drive.comfort_ms2
        self.planned = PLANNED_SHARE * self.comfort
        stop = scenario.track.stop
        self._stop = stop.eoa_m - scenario.drive.stop_short_m if stop else np.inf
        self._fastest = max(float(approach.line.ceiling.values.max()), scenario.state.speed_kmh * KMH, 1.0)
        self.free = self._fastest + 1
        """A speed [m/s] that bounds nothing."""
        self._points: dict[Target, BrakingPoints] = {}
        self._window, self._start = approach, np.inf
        self._releases: list[Release[float]] = []
        self._feedback = 0
        self.envelope = SpeedProfile(np.empty(0), np.empty(0))
        """The speeds from which the planned brake keeps to the ceiling, a braking train's P and the stop."""

    def turn_to(self, motion: Motion, feedback: int, seconds: float) -> None:
        """Take in what lies within `seconds` of the train. All else answers for this place."""
        self._feedback, fastest = feedback, self._fastest
        releases, way = list(self._releases_ahead(motion)), fastest * seconds
        moved_on = not 0 <= motion.position - self._start <= way
        if not moved_on and releases == self._releases:
            return
        self._releases, self._start = releases, motion.position
        ends = self._start + np.array([0.0, 2 * way + fastest**2 / (2 * self.planned)])
        corners = self._approach.rules.states(ends, fastest, self.traction)
        self._window = self._horizon.within_reach(corners).ahead_of(self._start)
        envelope = SpeedProfile(ends, np.full(2, self.free**2))
        for profile in self._profiles(*ends.tolist()):
            budget.check()
            envelope = envelope.lower(profile)
        self.envelope = envelope.braking_with(self.planned).straightened()

    def _releases_ahead(self, motion: Motion) -> Iterator[Release[float]]:
        """Release speed monitoring as it is now, and as a varying position error has it at its start."""
        authority, rules, position = self._approach.authority, self._approach.rules, motion.position
        if authority and authority.stop.release_speed_kmh:
            for _ in range(1 + rules.odometry.varies):
                states = rules.states(position, motion.speed, 0.0, feedback=self._feedback)
                if release := authority.release_of_one(states):
                    yield release
                    position = max(position, release.start)

    def _profiles(self, start: float, end: float) -> Iterator[SpeedProfile]:
        """All that bounds the speed between two places."""
        ceiling, free = self._approach.line.ceiling, self.free
        first, last = ceiling.index(np.array([start, end]))
        yield _in_good_time(
            np.append(start, ceiling.edges[first:last]), ceiling.values[first : last + 1], free
        )
        for speed, place in self._releases:
            yield _in_good_time(np.array([place]), np.array([speed]), free)
        if self._stop < end:
            yield _in_good_time(np.array([self._stop]), np.zeros(1), free)
        released = min((release.speed for release in self._releases), default=0.0)
        for target in self._window.targets:
            if target not in self._points:
                train = Foreseen(start, self._fastest, self.planned, self._stop)
                self._points[target] = BrakingPoints.of(self._approach, self._model, target, train)
            slowest = target.speed if target.kind == "speed_limit" else released
            if profile := self._points[target].profile(self._approach, slowest, free):
                yield profile

    def clear(self, position: Array, speed: Array, acceleration: Array, seconds: Array) -> Mask:
        """Which states, so many `seconds` ahead, are short of P, or else within the release speed."""
        states = self._approach.rules.states(position, speed, acceleration, feedback=self._feedback)
        rear, front, _, gain = states.bounds
        fastest = float(speed.max())
        # An accelerating train is faster by the time a brake acts.
        targets = [
            target
            for target in self._window.targets
            if (target.position > rear or target.kind != "speed_limit")
            and (
                self._points[target].matter(front + MARGIN_S * fastest, fastest)
                or (gain > 0 and fastest > target.speed and self._window.may_reach(target, states))
            )
        ]
        # A plan looks farther than the on-board unit does, whose bound is the one that counts.
        supervision = supervise(bounded(self._window.only(targets), 2 * MOST_AT_ONCE), self._model, states)
        margin = MARGIN_S * (speed * np.minimum(seconds, 1.0)).ravel()
        clear = np.ones(len(states), dtype=bool)
        for item in supervision.assessed:
            near_p = item.target.front(states) + margin > item.limits.points["P"].position
            clear &= ~(near_p & supervision.in_force(item, "P"))
        if release := supervision.release:
            clear = np.where(supervision.releasing, states.speed <= release.speed, clear)
        return clear.reshape(position.shape)


def _in_good_time(places: Array, speeds: Array, before: float) -> SpeedProfile:
    """`speeds` from `places` on. A lower one begins a cycle early, and a higher one a little late."""
    values = np.append(before, speeds)
    shift = np.where(speeds < values[:-1], -speeds / CYCLES_PER_SECOND - CLEARANCE_M, CLEARANCE_M)
    return SpeedProfile.stepped(Steps(places + shift, values))
