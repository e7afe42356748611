"""The current model: the train is predicted not to brake before ETCS brakes it (SRS 3.13.9.3)."""

import numpy as np

from engine.physics.curves import Curve, Point
from engine.supervision.build_up import after_speed_drop, speeds_while_building_up
from engine.supervision.rules import Rules, States, Times
from engine.supervision.target import LimitName, Limits, Target
from engine.units import Array, Value


def baseline_times(rules: Rules, target: Target, states: States) -> Times:
    if rules.reduces_build_up:
        return rules.times(*after_speed_drop(rules, target, states, target.emergency, target.service, 0.0))
    return rules.times(target.emergency.equivalent, target.service.equivalent)


def emergency_intervention(ebd: Curve, states: States, times: Times) -> tuple[Point, Array]:
    """The point (d_EBD, V_bec), and the position of the EBI (3.13.9.3.2.10 and 12)."""
    after_traction, v_bec = speeds_while_building_up(states, times)
    d_bec = (states.compensated + after_traction) * (times.t_traction / 2)
    d_bec += (after_traction + v_bec) * (times.t_berem / 2)
    on_curve = ebd.position_at(v_bec)
    return Point(on_curve, v_bec), on_curve - d_bec


def at_constant_speed(position: Value, speed: Array, time: Value) -> Point:
    """The point `time` seconds before `position`."""
    return Point(position - speed * time, speed)


def sbi_and_p(rules: Rules, start: Value, speed: Array, times: Times) -> tuple[Point, Point]:
    """SBI and P before the EBI, or before the point on the SBD (3.13.9.3.3 and 3.13.9.3.5.1)."""
    sbi = at_constant_speed(start, speed, times.t_bs2)
    return sbi, at_constant_speed(sbi.position, speed, rules.t_driver)


def current_limits(rules: Rules, target: Target, states: States, times: Times | None = None) -> Limits:
    speed = states.speed
    times = times or baseline_times(rules, target, states)
    points: dict[LimitName, Point] = {}
    if target.on_ebd:
        on_curve, start = emergency_intervention(target.curve, states, times)
        points["EBI"] = Point(start, speed)
    else:
        start = target.curve.position_at(speed)
        on_curve = Point(start, speed)
    points["SBI"], unadjusted = sbi_and_p(rules, start, speed, times)
    points["W"] = at_constant_speed(points["SBI"].position, speed, rules.t_warning)
    permitted = unadjusted.position
    if rules.guidance:
        permitted = np.minimum(permitted, target.guidance.position_at(speed))
    if rules.reduces_build_up:
        permitted = np.minimum(permitted, target.position)
    points["P"] = Point(permitted, speed)
    points["I"] = at_constant_speed(permitted, speed, times.t_indication)
    return Limits((speed > target.speed) & target.supervised(states), times, on_curve, points, unadjusted)
