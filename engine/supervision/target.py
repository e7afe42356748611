"""A target with its curves, and the limits that a model derives from them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Final, Literal, NamedTuple

from engine.physics.brakes import BuildUp
from engine.physics.curves import Curve, Point
from engine.physics.deceleration import Decelerations, Extremes
from engine.physics.track import SpeedThresholds
from engine.supervision.rules import States, Times
from engine.units import Array, Mask, Value

TargetKind = Literal["speed_limit", "eoa", "svl"]
LimitName = Literal["I", "P", "W", "SBI", "EBI"]
LIMITS: Final[tuple[LimitName, ...]] = ("I", "P", "W", "SBI", "EBI")
"""In the order in which a train meets them."""


@dataclass(frozen=True, eq=False)
class Target:
    number: int
    """Its place among all targets of the line."""
    kind: TargetKind
    position: float
    speed: float
    thresholds: SpeedThresholds
    """The speeds above which each limit takes effect: with the ceiling's margins for a speed limit."""
    curve: Curve
    """The SBD for the EOA, else the EBD."""
    guidance: Curve
    emergency: BuildUp
    service: BuildUp
    decelerations: Decelerations

    @property
    def on_ebd(self) -> bool:
        return self.kind != "eoa"

    @cached_property
    def safe_extremes(self) -> Extremes:
        return Extremes.towards(self.decelerations.safe, self.position, self.speed)

    @cached_property
    def expected_extremes(self) -> Extremes:
        return Extremes.towards(self.decelerations.expected, self.position, self.speed)

    def front(self, states: States) -> Array:
        """The front that this target's limits are compared with."""
        return states.safe_front if self.on_ebd else states.position

    def supervised(self, states: States) -> Mask | bool:
        """A speed limit is a target until the max safe front reaches it (3.13.8.2.3)."""
        return self.kind != "speed_limit" or states.safe_front < self.position


class Limits(NamedTuple):
    """One model's limits for one target. They are finite, but mean nothing, where `exist` is false."""

    exist: Mask
    times: Times
    curve: Point
    """The point on the EBD or SBD from which the limits step back."""
    points: dict[LimitName, Point]
    """The EOA has no EBI."""
    unadjusted_p: Point
    """P before the guidance curve or the target moved it."""


class Display(NamedTuple):
    """The speeds [m/s] shown to the driver."""

    permitted: Value
    intervention: Value
