"""A target with its curves, and the limits that a model derives from them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final, Literal, NamedTuple

import numpy as np

from engine.budget import cached_property
from engine.physics.brakes import BuildUp
from engine.physics.curves import EXACT_UP_TO, Curve, CurveMaker, Curves, CurveSet, Point
from engine.physics.deceleration import Decelerations, Extremes
from engine.physics.kernels import by_group
from engine.physics.parabola import Parabola
from engine.physics.steps import Steps
from engine.physics.track import SpeedThresholds
from engine.supervision.rules import States, Times
from engine.supervision.store import Braking
from engine.units import Array, Index, Mask, Value

TargetKind = Literal["speed_limit", "eoa", "svl"]
LimitName = Literal["I", "P", "W", "SBI", "EBI"]
LIMITS: Final[tuple[LimitName, ...]] = ("I", "P", "W", "SBI", "EBI")
"""In the order in which a train meets them."""
BrakeName = Literal["safe", "expected"]


@dataclass(frozen=True, eq=False)
class Target:
    """Its curves are built when they are asked for, and only up to the speed that the states need."""

    number: int
    """Its place among all targets of the line."""
    kind: TargetKind
    position: float
    speed: float
    emergency: BuildUp
    service: BuildUp
    braking: Braking
    guidance_foot: Callable[["Target", Curve], float]

    @property
    def on_ebd(self) -> bool:
        return self.kind != "eoa"

    @cached_property
    def thresholds(self) -> SpeedThresholds:
        """The speeds above which each limit takes effect: with the ceiling's margins for a speed limit."""
        if self.kind == "speed_limit":
            return SpeedThresholds.on(self.speed)
        return SpeedThresholds(0.0, 0.0, 0.0, 0.0)

    @property
    def lead(self) -> float:
        """No limit lies more than this time [s] before the curve, the guidance curve aside."""
        return float(self.emergency.equivalent + 2 * self.service.equivalent) + self.braking.fixed_lead

    @property
    def curve(self) -> Curve:
        """The SBD for the EOA, else the EBD, as the scenario's own train has it."""
        return self._curve(self.braking.own_inhibition, self.braking.usual_speed)

    @property
    def guidance(self) -> Curve:
        return self._guidance(self.braking.own_inhibition, self.braking.usual_speed)

    def curve_for(self, states: States) -> Curves:
        return self._for_each(states, self._curve)

    def guidance_for(self, states: States) -> Curves:
        return self._for_each(states, self._guidance)

    def front(self, states: States) -> Array:
        """The front that this target's limits are compared with."""
        return states.safe_front if self.on_ebd else states.position

    def estimated(self, states: States, place: Value) -> Value:
        """Where the estimated front is when this target's front is at `place`."""
        return states.estimated(place) if self.on_ebd else place

    def supervised(self, states: States) -> Mask | bool:
        """A speed limit is a target until the max safe front reaches it (3.13.8.2.3)."""
        return self.kind != "speed_limit" or states.safe_front < self.position

    def full_brake(self, brake: BrakeName) -> Steps:
        """The brake's greatest deceleration [m/s²] from the target speed up to each speed, with no cap."""
        return self._full_brakes[brake]

    def extremes(self, brake: BrakeName, states: States, speed: Array) -> tuple[Array, Array]:
        """The least deceleration of the brake and the greatest with the gradient, as A.3.12.2 has them."""

        def between(inhibition: int, some: Index | slice) -> tuple[Array, Array]:
            def build(decelerations: Decelerations) -> Extremes:
                return Extremes.towards(getattr(decelerations, brake), self.position, self.speed)

            extremes = self.braking.kept((self.number, brake), inhibition, build)
            return extremes.between(states.position[some], states.min_front[some], speed[some])

        if isinstance(states.inhibition, int):
            return between(states.inhibition, slice(None))
        least, most = by_group(states.inhibition, between)
        return least, most

    @cached_property
    def _full_brakes(self) -> dict[BrakeName, Steps]:
        brakes = self.braking.brakes
        tables: dict[BrakeName, Steps] = {"safe": brakes.safe, "expected": brakes.service}
        return {name: table.running(np.maximum, self.speed) for name, table in tables.items()}

    def _for_each(self, states: States, curve: Callable[[int, float], Curve]) -> Curves:
        rearmost, _, speed, acceleration = states.bounds
        # An accelerating train is faster where the brake acts, and where its parabola meets the curve.
        at_target = np.sqrt(speed**2 + 2 * acceleration * max(self.position - rearmost, 0.0))
        needed = max(at_target, self.braking.top_speed) + acceleration * self.lead
        up_to = self.braking.usual_speed if needed <= self.braking.usual_speed else EXACT_UP_TO
        if isinstance(states.inhibition, int):
            return curve(states.inhibition, up_to)
        return CurveSet(
            {n: curve(n, up_to) for n in np.unique(states.inhibition).tolist()}, states.inhibition
        )

    def _curve(self, inhibition: int, up_to: float) -> Curve:
        """3.13.8.3 and 3.13.8.4."""

        def build(decelerations: Decelerations) -> Curve:
            maker = CurveMaker(decelerations.safe if self.on_ebd else decelerations.expected, up_to)
            return maker.through(self.position, float(self.thresholds.ebi), self.speed)

        return self.braking.kept((self.number, "curve", up_to), inhibition, build)

    def _guidance(self, inhibition: int, up_to: float) -> Curve:
        """3.13.8.5."""

        def build(decelerations: Decelerations) -> Curve:
            foot = self.position
            if self.kind == "speed_limit":
                foot = self.guidance_foot(self, self._curve(inhibition, up_to))
            return CurveMaker(decelerations.normal, up_to).through(foot, self.speed, self.speed)

        return self.braking.kept((self.number, "guidance", up_to), inhibition, build)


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


class Assessed(NamedTuple):
    """What one model makes of one target."""

    target: Target
    limits: Limits
    curve: Curves
    curve_speed: Array
    """The curve's speed at the front."""
    parabola: Parabola | None = None
    """What the proposal expects of the train. This and the rest are None in the current model."""
    free: Mask | None = None
    """The states whose parabola never meets the curve."""
    ebi_speed: Array | None = None
    """The speed above which the emergency brake is commanded here, if a design keeps today's EBI."""


class Display(NamedTuple):
    """The speeds [m/s] shown to the driver."""

    permitted: Value
    intervention: Value
