"""The moves of the driver who follows the permitted speed, and the states that they lead to."""

from typing import Final, NamedTuple

import numpy as np

from engine.runs.cycles import JUST
from engine.runs.forces import Handle
from engine.runs.kinematics import Acceleration, distance, speed_after
from engine.runs.motion import Motion
from engine.units import KMH, Array, Index, Value

CRAWL: Final = 0.2 * KMH
"""A driver who can go no faster than this stops."""
DRIFT: Final = 2e-5
"""How far [m/s] rounding may take the train's speed from a move's."""


class Move(NamedTuple):
    """What the driver asks for, and the place and speed at which that begins."""

    handle: Handle
    position: float
    speed: float

    def has_led_to(self, motion: Motion) -> bool:
        """Whether the train is where this move takes it, which it is not once ETCS has braked it."""
        span, asked = motion.time - self.handle.start, self.handle.at(self.handle.start)
        return (
            abs(speed_after(self.speed, asked, span) - motion.speed) < DRIFT
            and abs(self.position + distance(self.speed, asked, span) - motion.position) < 0.01
        )


class Decision(NamedTuple):
    moves: list[Move]
    held_back: bool
    """Whether it is P, and not the envelope, that allows no more."""


class Moment(NamedTuple):
    """When the driver decides."""

    motion: Motion
    ends: Array
    """The times [s] at which the coming cycles end."""
    misjudged: list[float]
    """The times at which an earlier decision turned out to pass P."""

    @property
    def ahead(self) -> Array:
        """The seconds to each of `ends`."""
        return self.ends - self.motion.time

    @property
    def acceleration(self) -> float:
        return self.motion.handle.at(self.motion.time).value

    @property
    def may_pull(self) -> bool:
        """The way from the brake to traction leads through coasting."""
        return self.acceleration >= 0 or self.motion.speed == 0

    def checked(self, cycles: int, stride: int) -> Index:
        """Which of so many cycles to check: the first, the last and some more; all if one was misjudged."""
        if any(self.motion.time < time <= self.ends[cycles - 1] + JUST for time in self.misjudged):
            stride = 1
        return np.append(0, np.arange(cycles - 1, 0, -stride)[::-1])


def states_after(
    position: Value, speed: Value, asked: Acceleration, seconds: Array
) -> tuple[Array, Array, Array]:
    """The position, speed and acceleration."""
    reached = np.maximum(speed_after(speed, asked, seconds), 0.0)
    return position + distance(speed, asked, seconds), reached, asked[0] + asked[1] * seconds
