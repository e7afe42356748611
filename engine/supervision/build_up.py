"""Shorter brake build-up times: by the deceleration already there, and for a small speed drop."""

from typing import Final, NamedTuple

import numpy as np

from engine.physics.brakes import BuildUp
from engine.supervision.rules import Rules, States, Times
from engine.supervision.target import Target
from engine.units import TINY, Array, Value, at_least

FULLY_BUILT_UP: Final = 0.95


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


def shortened_by_deceleration(build_up: BuildUp, *, braking: Array, full: Array) -> BuildUp:
    """What is left to a brake that already gives `braking` of its `full` m/s².

    Marek, Myslivec and Drápal (2020), formula 7.
    """
    missing = at_least(1.0 - braking / (FULLY_BUILT_UP * full))
    return BuildUp(build_up.reaction, build_up.reaction + (build_up.equivalent - build_up.reaction) * missing)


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

    SRS A.3.12, generalised to a train that already brakes with `braking`; docs/model.md derives it. The
    ramp rises to `least`; the equivalent step has the height `most`.
    """
    reaction, a1, a2 = build_up.reaction, traction.a1, traction.a2
    drift = a2 - braking
    reducible = (build_up.rise > 0) & (traction.t_min < build_up.equivalent)
    reducible &= braking < np.minimum(least, most)
    drop = speed - target_speed
    reacting = drop + (a1 - a2) * np.minimum(traction.t_max, reaction) + drift * reaction
    ramp_drop = drop + (a1 - a2) * traction.t_max + drift * reaction
    in_ramp = ramp_drop + (drift - (least - braking) / 2) * build_up.rise <= 0
    equivalent = np.full(speed.shape, build_up.equivalent, dtype=float)
    enough = np.full(speed.shape, np.inf)

    # Most states need the whole ramp, so the quadratics are solved only for the others.
    some = np.flatnonzero(reducible & in_ramp & (reacting > 0))
    if len(some):

        def of(value: Value) -> Value:
            return value.take(some) if isinstance(value, np.ndarray) and value.ndim else value

        v, k, extra, step = of(speed), of(drift), of(a1) - of(a2), of(most)
        t_min, t_max = of(traction.t_min), of(traction.t_max)
        jerk = np.maximum((of(least) - of(braking)) / of(build_up.rise), TINY)
        left = of(ramp_drop)
        root = np.sqrt(k * k + 2 * jerk * left)
        r = np.where(k > 0, (k + root) / jerk, 2 * left / np.maximum(root - k, TINY))
        t = reaction + r
        ramp_run = (v + k * t / 2) * t + extra * (t - t_max / 2) * t_max - jerk * r * r * r / 6
        # The step runs the same distance when u·t + k·t²/2 equals `coasted`.
        u = v + extra * t_min
        coasted = ramp_run + extra * t_min**2 / 2 - (u * u - target_speed**2) / (2 * step)
        coasted /= 1 + k / step
        same_run = 2 * coasted / np.maximum(u + np.sqrt(np.maximum(u * u + 2 * k * coasted, 0.0)), TINY)
        equivalent[some] = np.clip(np.maximum((reaction + t) / 2, same_run), reaction, equivalent[some])
        enough[some] = t

    at_once = np.flatnonzero(reducible & (reacting <= 0))
    equivalent[at_once] = enough[at_once] = reaction
    return Shortened(equivalent, enough)


def emergency_after_speed_drop(
    rules: Rules, target: Target, states: States, build_up: BuildUp, braking: Value
) -> Shortened:
    """T_be_reduced, with the inputs of A.3.12.2."""
    unreduced = rules.times(target.emergency.equivalent, target.service.equivalent)
    least, most = target.safe_extremes.between(
        states.position, speeds_while_building_up(states, unreduced)[1]
    )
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
    least, most = target.expected_extremes.between(states.position, states.speed)
    return shortened_by_speed_drop(
        build_up,
        speed=states.speed,
        target_speed=target.speed,
        braking=braking,
        least=least,
        most=most,
        traction=Traction(),
    )


def after_speed_drop(
    rules: Rules, target: Target, states: States, emergency: BuildUp, service: BuildUp, braking: Value
) -> tuple[Value, Value]:
    """T_be and T_bs [s]. The EOA has no use for T_be, which stays as it is."""
    t_bs = service_after_speed_drop(target, states, service, braking).equivalent
    if not target.on_ebd:
        return emergency.equivalent, t_bs
    return emergency_after_speed_drop(rules, target, states, emergency, braking).equivalent, t_bs


def after_deceleration(target: Target, states: States, braking: Array) -> tuple[BuildUp, BuildUp]:
    """Both brakes' times, given the brake's own share of the deceleration."""
    safe, service = (
        extremes.most_brake.at(states.speed) for extremes in (target.safe_extremes, target.expected_extremes)
    )
    return (
        shortened_by_deceleration(target.emergency, braking=braking, full=safe),
        shortened_by_deceleration(target.service, braking=braking, full=service),
    )
