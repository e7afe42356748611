"""What acts on a train: its driver, the commanded brakes and gravity. Forces are given per mass [m/s²]."""

import math
from bisect import bisect_left, bisect_right
from typing import Final, NamedTuple

import numpy as np

from engine.budget import cached_property
from engine.physics.brakes import Brakes, BuildUp
from engine.physics.steps import Steps
from engine.physics.track import Line
from engine.runs.cycles import JUST, NEVER

GRAVITY_TOLERANCE: Final = 3e-4
"""Bounds `change per metre × time²` of one piece, which keeps a stop within about a centimetre."""


class Ramp(NamedTuple):
    """An acceleration [m/s²] that changes at a constant rate [m/s³]. Ramps order by their present value."""

    value: float
    rate: float = 0.0

    def plus(self, other: "Ramp") -> "Ramp":
        return Ramp(self.value + other.value, self.rate + other.rate)

    def minus(self, other: "Ramp") -> "Ramp":
        return Ramp(self.value - other.value, self.rate - other.rate)

    def crosses(self, other: "Ramp") -> float:
        """In how many seconds the two have just changed places."""
        gap, closing = self.value - other.value, other.rate - self.rate
        return gap / closing + JUST if gap * closing > 0 else NEVER


class Handle(NamedTuple):
    """What the driver asks for, which moves linearly from `old` at `start` to `new` at `end`."""

    old: float
    new: float
    start: float = 0.0
    end: float = 0.0
    actions_begun: int = 0
    released: bool = False
    """If so the values are the driver's force, and gravity adds to it; else the net acceleration."""

    def at(self, time: float) -> Ramp:
        if time >= self.end:
            return Ramp(self.new)
        rate = (self.new - self.old) / (self.end - self.start)
        return Ramp(self.old + rate * (time - self.start), rate)


class Gravity:
    """The acceleration of a train that rolls freely: −A_gradient of the mean gradient under it."""

    def __init__(self, line: Line) -> None:
        self._line = line

    @cached_property
    def _knots(self) -> tuple[list[float], list[float]]:
        mean = self._line.mean_gradient
        return mean.edges.tolist(), (-mean.values).tolist()

    def rolling(self, position: float, speed: float) -> tuple[Ramp, float, float]:
        """The acceleration here, and up to which place [m] and for how long [s] that ramp holds."""
        places, values = self._knots
        knot = bisect_right(places, position)
        if knot == len(places):
            return Ramp(values[-1] if values else 0.0), NEVER, NEVER
        if knot == 0 or values[knot - 1] == values[knot]:
            return Ramp(values[knot]), places[knot], NEVER
        per_metre = (values[knot] - values[knot - 1]) / (places[knot] - places[knot - 1])
        value = values[knot] - per_metre * (places[knot] - position)
        return Ramp(value, per_metre * speed), places[knot], math.sqrt(GRAVITY_TOLERANCE / abs(per_metre))


class FullForce(NamedTuple):
    """A brake's full force, which holds up to `place` [m] and between two speeds [m/s]."""

    force: float
    place: float
    slowest: float
    fastest: float


class Brake:
    """A_brake_safe with the adhesion cap, or A_brake_service, and the unreduced times for a stop.

    Special brakes are off while any part of the train is in a section that inhibits them.
    """

    def __init__(self, line: Line, build_up: BuildUp, table: Steps, inhibited: Steps, cap: float) -> None:
        self.reaction, self.rise = build_up.reaction, float(build_up.rise)
        speeds, places = (
            np.union1d(table.edges, inhibited.edges),
            np.union1d(line.slippery.edges, line.inhibited.edges),
        )
        forces = np.where(line.inhibited.on(places)[:, None], inhibited.on(speeds), table.on(speeds))
        self._forces = np.minimum(forces, np.where(line.slippery.on(places), cap, np.inf)[:, None])
        self._places, self._speeds = [*places.tolist(), NEVER], [-NEVER, *speeds.tolist(), NEVER]

    @classmethod
    def service_and_emergency(cls, brakes: Brakes, line: Line) -> tuple["Brake", "Brake"]:
        second = brakes.inhibited or brakes
        return (
            cls(line, brakes.t_bs, brakes.service, second.service, np.inf),
            cls(line, brakes.t_be, brakes.safe, second.safe, brakes.adhesion_cap),
        )

    def full(self, position: float, speed: float) -> FullForce:
        step, stretch = bisect_left(self._speeds, speed), bisect_right(self._places, position)
        force = self._forces.item(stretch, step - 1)
        return FullForce(force, self._places[stretch], self._speeds[step - 1], self._speeds[step])
