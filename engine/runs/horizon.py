"""The few targets that matter to a train now, out of the hundreds that a long line may have."""

from typing import Final

import numpy as np

from engine.scenario.problems import refusal
from engine.supervision.approach import Approach
from engine.supervision.rules import States

WINDOW_M: Final = 1500
SPEED_RESERVE: Final = 1.2
MOST_AT_ONCE: Final = 60
"""Speed limits supervised at one time; this bounds the work of a step."""


class Horizon:
    """Goes through the whole line only when the train leaves the window that the last pass covered."""

    def __init__(self, approach: Approach) -> None:
        self._approach = self._window = approach
        self._covered = np.full(3, -np.inf)
        self._start = np.inf

    def triggering(self, states: States) -> Approach:
        """With only the targets that can set a status in one of `states`."""
        if (fastest := states.speed.max()) == 0:
            return self._approach.only(())
        window = self.within_reach(states)
        slower = window.only(target for target in window.targets if target.speed < fastest)
        return bounded(slower.within_reach(states))

    def displayed(self, states: States) -> Approach:
        """With only the targets that can bring a displayed speed below the ceiling's."""
        ceiling = self._approach.line.ceiling_at(states.position).ebi
        speed = SPEED_RESERVE * np.maximum(states.speed, ceiling)
        faster = self._approach.rules.states(states.position, speed, states.acceleration)
        return bounded(self.within_reach(faster).within_reach(faster))

    def within_reach(self, states: States) -> Approach:
        """With the targets that `states` can reach, and some more."""
        needed = np.array([states.position.max(), states.speed.max(), states.a_est1.max()])
        if states.position.min() < self._start or (needed > self._covered).any():
            self._start = states.position.min() - WINDOW_M
            self._covered = np.maximum(needed * (1, SPEED_RESERVE, 1) + (WINDOW_M, 1, 0), self._covered)
            end, speed, acceleration = self._covered
            corners = self._approach.rules.states(np.array([self._start, end]), speed, acceleration)
            self._window = self._approach.within_reach(corners)
        return self._window


def at_once(approach: Approach, cycles: int) -> int:
    """Twice as many `cycles` for one step, if no step can have too many speed limits."""
    return cycles * (2 if len(approach.targets) <= MOST_AT_ONCE else 1)


def bounded(approach: Approach, most: int = MOST_AT_ONCE) -> Approach:
    """`approach`, if it has few enough speed limits to supervise in one step."""
    if sum(target.kind == "speed_limit" for target in approach.targets) > most:
        raise refusal("track.speed_limits", "too many speed limits lie close together for a run")
    return approach
