"""Decelerations over speed and position: A_safe, A_expected and A_normal_service (SRS 3.13.6)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.physics.brakes import Brakes, adhesion_cap, deceleration_table
from engine.physics.steps import Steps
from engine.physics.track import Line
from engine.scenario.problems import phrase
from engine.scenario.schema import Scenario
from engine.units import Array

GUIDANCE_SHARE = 0.3
"""Of A_expected, for a train with no normal service table, as in the update's Tab. 1."""


@dataclass(frozen=True)
class Deceleration:
    """`min(brake(V), cap(d)) + gradient(d)`. `cap` and `gradient` have one value between each two `edges`."""

    brake: Steps
    edges: Array
    cap: Array
    gradient: Array
    too_weak: str
    """What to say where this deceleration is not positive."""

    @cached_property
    def table(self) -> Array:
        """The deceleration [m/s²] by speed step and by stretch of track."""
        return np.minimum(self.brake.values[:, None], self.cap) + self.gradient


@dataclass(frozen=True)
class Decelerations:
    safe: Deceleration
    expected: Deceleration
    normal: Deceleration


def decelerations_of(scenario: Scenario, brakes: Brakes, line: Line) -> Decelerations:
    def uncapped(brake: Steps, too_weak: str, share: float = 1.0) -> Deceleration:
        gradient = line.gradient
        no_cap = np.full_like(gradient.values, np.inf)
        return Deceleration(brake.scaled(share), gradient.edges, no_cap, share * gradient.values, too_weak)

    edges = np.union1d(line.gradient.edges, line.slippery.edges)
    safe = Deceleration(
        brakes.safe,
        edges,
        np.where(line.slippery.on(edges) > 0, adhesion_cap(scenario), np.inf),
        line.gradient.on(edges),
        phrase("the emergency brake cannot hold the train at {position} m, on a gradient of {permille} ‰"),
    )
    expected = uncapped(
        brakes.service,
        phrase("the service brake cannot hold the train at {position} m, on a gradient of {permille} ‰"),
    )
    table = scenario.train.normal_service
    if table is None:
        return Decelerations(safe, expected, uncapped(brakes.service, expected.too_weak, GUIDANCE_SHARE))
    too_weak = phrase(
        "the normal service brake cannot hold the train at {position} m, on a gradient of {permille} ‰"
    )
    return Decelerations(safe, expected, uncapped(deceleration_table(table), too_weak))


@dataclass(frozen=True)
class Extremes:
    """The least and greatest decelerations between a state and one target (A.3.12.2)."""

    least_brake: Steps
    most_brake: Steps
    most_gradient: Steps
    cap: float
    most_gradient_if_capped: Steps | None

    @classmethod
    def towards(cls, deceleration: Deceleration, position: float, speed: float) -> "Extremes":
        def most_gradient(where: Array) -> Steps:
            gradient = np.where(where, deceleration.gradient, -np.inf)
            return Steps(deceleration.edges, gradient, along_track=True).greatest_before(position)

        capped = np.isfinite(deceleration.cap)
        return cls(
            least_brake=deceleration.brake.running(np.minimum, speed),
            most_brake=deceleration.brake.running(np.maximum, speed),
            most_gradient=most_gradient(~capped),
            cap=float(deceleration.cap.min()),
            most_gradient_if_capped=most_gradient(capped) if capped.any() else None,
        )

    def between(self, position: Array, speed: Array) -> tuple[Array, Array]:
        """The least deceleration of the brake alone, and the greatest with the gradient [m/s²]."""
        least, strongest = self.least_brake.at(speed), self.most_brake.at(speed)
        most = strongest + self.most_gradient.at(position)
        if self.most_gradient_if_capped is None:
            return least, most
        gradient = self.most_gradient_if_capped.at(position)
        return (
            np.where(np.isfinite(gradient), np.minimum(least, self.cap), least),
            np.maximum(most, np.minimum(strongest, self.cap) + gradient),
        )
