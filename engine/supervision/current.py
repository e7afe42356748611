"""The current model: the train is predicted not to brake before ETCS brakes it (SRS 3.13.9.3)."""

import numpy as np

from engine.physics.curves import Curve, Curves, Point
from engine.supervision.build_up import (
    emergency_after_speed_drop,
    service_after_speed_drop,
    speeds_while_building_up,
)
from engine.supervision.feedback import T_BS2_LOCKED
from engine.supervision.rules import Rules, States, Times
from engine.supervision.target import Assessed, LimitName, Limits, Target
from engine.units import Array, Mask, Value


def baseline_times(rules: Rules, target: Target, states: States) -> Times:
    """Before any service brake feedback (3.13.6.2.2.4 and 3.13.6.3.2.5)."""
    t_be, t_bs = target.emergency.equivalent, target.service.equivalent
    if rules.reduces_build_up and target.on_ebd:
        t_be = emergency_after_speed_drop(rules, target, states, target.emergency, 0.0).equivalent
    if rules.reduces_build_up and not rules.feedback:
        t_bs = service_after_speed_drop(target, states, target.service, 0.0).equivalent
    return rules.times(t_be, t_bs)


def with_feedback(rules: Rules, target: Target, states: States, times: Times) -> Times:
    """With T_bs1 or T_bs2 of A.3.10.4 and 3.13.9.3.3.4.1, unless `times` has a T_bs reduced even further."""
    if not (rules.feedback and rules.service_brake):
        return times
    t_bs2 = states.t_bs_share * target.service.equivalent
    if target.on_ebd:
        t_bs2 = np.maximum(t_bs2, T_BS2_LOCKED)
    t_bs2 = np.where(times.t_bs < target.service.equivalent, np.minimum(times.t_bs, t_bs2), t_bs2)
    return rules.times(times.t_be, times.t_bs, times.t_indication, t_bs2)


def emergency_intervention(ebd: Curves, states: States, times: Times) -> tuple[Point, Array]:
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
    """With the baseline's times, unless `times` are given."""
    times = times or baseline_times(rules, target, states)
    limits = _limits(rules, target, states, times)
    shortened = with_feedback(rules, target, states, times)
    return (
        limits
        if shortened is times
        else keeping_indication(_limits(rules, target, states, shortened), limits)
    )


def keeping_indication(limits: Limits, without_feedback: Limits) -> Limits:
    """The feedback does not move I (3.13.9.3.6.5), which however never comes after P."""
    indication = earlier(without_feedback.points["I"], limits.points["P"])
    return limits._replace(points=limits.points | {"I": indication})


def earlier(point: Point, other: Point, applies: Mask | bool = True) -> Point:
    """`other` where it `applies` and comes first, else `point`."""
    first = applies & (other.position < point.position)
    speed = point.speed if point.speed is other.speed else np.where(first, other.speed, point.speed)
    return Point(np.where(first, other.position, point.position), speed)


def assess_current(rules: Rules, target: Target, states: States) -> Assessed:
    curve = target.curve_for(states)
    return Assessed(
        target, current_limits(rules, target, states), curve, curve.speed_at(target.front(states))
    )


def _limits(rules: Rules, target: Target, states: States, times: Times) -> Limits:
    speed, curve = states.speed, target.curve_for(states)
    points: dict[LimitName, Point] = {}
    if target.on_ebd:
        on_curve, start = emergency_intervention(curve, states, times)
        points["EBI"] = Point(start, speed)
    else:
        start = curve.position_at(speed)
        on_curve = Point(start, speed)
    points["SBI"], unadjusted = sbi_and_p(rules, start, speed, times)
    points["W"] = at_constant_speed(points["SBI"].position, speed, rules.t_warning)
    permitted = unadjusted.position
    if rules.guidance:
        permitted = np.minimum(permitted, target.guidance_for(states).position_at(speed))
    if rules.reduces_build_up:
        permitted = np.minimum(permitted, target.position)
    points["P"] = Point(permitted, speed)
    points["I"] = at_constant_speed(permitted, speed, times.t_indication)
    return Limits((speed > target.speed) & target.supervised(states), times, on_curve, points, unadjusted)


def guidance_foot(rules: Rules, target: Target, ebd: Curve) -> float:
    """Where P lies for a train at the speed of a speed limit (3.13.9.3.5.9 and 10)."""
    reduced = rules.reduces_build_up
    t_be = target.emergency.reaction if reduced else target.emergency.equivalent
    t_bs = target.service.reaction if reduced and not rules.feedback else target.service.equivalent
    times = rules.times(t_be, t_bs)
    states = rules.states(target.position, target.speed, 0.0, v_delta0=rules.f41(target.speed))
    ebi = emergency_intervention(ebd, states, times)[1]
    foot: float = np.asarray(sbi_and_p(rules, ebi, states.speed, times)[1].position).item()
    return min(foot, target.position) if reduced else foot
