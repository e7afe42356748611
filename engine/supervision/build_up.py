"""Shorter brake build-up times for a small speed drop: SRS A.3.12, generalised to a train that brakes."""

from typing import NamedTuple

import numpy as np

from engine.physics.brakes import BuildUp
from engine.physics.kernels import subset
from engine.supervision.rules import Rules, States, Times
from engine.supervision.target import Target
from engine.units import TINY, Array, Value, at_least


class Traction(NamedTuple):
    """A train that still accelerates: with `a1` until a time between `t_min` and `t_max`, then `a2`."""

    a1: Value = 0.0
    a2: Value = 0.0
    t_min: Value = 0.0
    t_max: Value = 0.0


class Shortened(NamedTuple):
    equivalent: Array
    enough: Array
    """When the ramp reaches the target speed [s]; infinite where it does not before its end."""


def speeds_while_building_up(states: States, times: Times) -> tuple[Array, Array]:
    """The compensated speed when traction ends, and V_bec when the brake acts (3.13.9.3.2.10)."""
    after_traction = states.compensated + states.a_est1 * times.t_traction
    return after_traction, after_traction + states.a_est2 * times.t_berem


def shortened_by_speed_drop(
    build_up: BuildUp,
    *,
    speed: Array,
    target_speed: float,
    braking: Value,
    least: Array,
    most: Array,
    traction: Traction,
) -> Shortened:
    """The build-up time [s] of a brake that reaches the target speed before its ramp ends.

    The train already brakes with `braking`. The ramp rises to `least`; the equivalent step has the height
    `most`. docs/model.md derives the formulas.
    """
    reaction, a1, a2 = build_up.reaction, traction.a1, traction.a2
    reducible = (build_up.rise > 0) & (traction.t_min < build_up.equivalent)  # A.3.12.1.4 and 5
    reducible &= braking < np.minimum(least, most)
    drift = a2 - braking
    excess = speed - target_speed + drift * reaction
    excess_after_reaction = excess + (a1 - a2) * np.minimum(traction.t_max, reaction)  # A.3.12.3
    excess_after_ramp = excess + (a1 - a2) * traction.t_max + (drift - (least - braking) / 2) * build_up.rise
    equivalent = np.full(speed.shape, build_up.equivalent, dtype=float)
    enough = np.full(speed.shape, np.inf)

    # Most states need the whole ramp (A.3.12.4), so the quadratics are solved only for the others.
    some = np.flatnonzero(reducible & (excess_after_ramp <= 0) & (excess_after_reaction > 0))
    if len(some):
        given = (speed, drift, a1 - a2, traction.t_min, traction.t_max)
        course = _Course(*(subset(value, some) for value in given))
        jerk = np.maximum(subset(least - braking, some) / subset(build_up.rise, some), TINY)
        enough[some], distance = course.on_ramp(reaction, jerk, target_speed)
        same_speed = (reaction + enough[some]) / 2
        same_distance = course.step_with_distance(distance, subset(most, some), target_speed)
        equivalent[some] = np.clip(
            np.maximum(same_speed, same_distance), reaction, equivalent[some]
        )  # A.3.12.8

    at_once = np.flatnonzero(reducible & (excess_after_reaction <= 0))
    equivalent[at_once] = enough[at_once] = reaction
    return Shortened(equivalent, enough)


class _Course(NamedTuple):
    """A train that would go on with the acceleration `drift`, and with `extra` more until traction ends."""

    speed: Value
    drift: Value
    extra: Value
    t_min: Value
    t_max: Value

    def on_ramp(self, reaction: float, jerk: Value, target_speed: float) -> tuple[Value, Value]:
        """When [s] the ramp reaches the target speed, and after what distance [m] (A.3.12.5 and 6)."""
        speed, drift, extra, _, t_max = self
        excess = speed + extra * t_max + drift * reaction - target_speed
        ramping = _time_to_cover(excess, rate=-drift, growth=jerk)
        time = reaction + ramping
        unbraked = (speed + drift * time / 2) * time + extra * t_max * (time - t_max / 2)
        return time, unbraked - jerk * ramping * ramping * ramping / 6

    def step_with_distance(self, distance: Value, height: Value, target_speed: float) -> Value:
        """When [s] a step of `height` must come to reach the target speed after `distance` (A.3.12.7)."""
        speed, drift, extra, t_min, _ = self
        after_traction = speed + extra * t_min
        braking_distance = (after_traction * after_traction - target_speed**2) / (2 * height)
        before_step = (distance + extra * t_min**2 / 2 - braking_distance) / (1 + drift / height)
        return _time_to_cover(before_step, rate=after_traction, growth=drift)


def _time_to_cover(amount: Value, *, rate: Value, growth: Value) -> Array:
    """The t with `rate·t + growth·t²/2 = amount`, in the form that does not cancel."""
    root = np.sqrt(at_least(rate * rate + 2 * growth * amount))
    return np.where(
        rate < 0, (root - rate) / at_least(growth, TINY), 2 * amount / at_least(rate + root, TINY)
    )


def emergency_after_speed_drop(
    rules: Rules, target: Target, states: States, build_up: BuildUp, braking: Value
) -> Shortened:
    """T_be_reduced, with the inputs of A.3.12.2."""
    unreduced = rules.times(target.emergency.equivalent, target.service.equivalent)
    least, most = target.extremes("safe", states, speeds_while_building_up(states, unreduced)[1])
    t_max = rules.t_traction(target.service.reaction)
    return shortened_by_speed_drop(
        build_up,
        speed=states.compensated,
        target_speed=target.speed,
        braking=braking,
        least=least,
        most=most,
        traction=Traction(states.a_est1, states.a_est2, unreduced.t_traction, t_max),
    )


def service_after_speed_drop(target: Target, states: States, build_up: BuildUp, braking: Value) -> Shortened:
    """T_bs_reduced (A.3.12.9.19)."""
    least, most = target.extremes("expected", states, states.speed)
    return shortened_by_speed_drop(
        build_up,
        speed=states.speed,
        target_speed=target.speed,
        braking=braking,
        least=least,
        most=most,
        traction=Traction(),
    )
