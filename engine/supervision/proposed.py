"""The proposed model: the train is predicted to keep its acceleration.

Marek, Myslivec and Drápal (2020), Tab. 1, extended to piecewise curves, the speed compensation and the
guidance curve; docs/model.md lists the extensions.
"""

from dataclasses import dataclass

import numpy as np

from engine.physics.curves import Point
from engine.physics.steps import Steps, pick
from engine.scenario.schema import Proposal
from engine.supervision.build_up import after_deceleration, after_speed_drop
from engine.supervision.rules import Rules, States, Times
from engine.supervision.target import LimitName, Limits, Target
from engine.units import TINY, Array, Index, Mask, Value, at_least

NEVER = 1e30


def speed_along(position: Value, speed: Value, deceleration: Value, place: Value) -> Array:
    """The speed [m/s] at `place` on the parabola through a state; 0 beyond its foot."""
    return np.asarray(np.sqrt(at_least(speed * speed - 2 * deceleration * (place - position))))


@dataclass(frozen=True)
class Parabola:
    """What the proposal expects of the train."""

    deceleration: Array
    """A_trusted for a braking train, −A_est otherwise."""
    brake_share: Value
    """The part of it that the brake gives: a slope slows a train without filling a brake cylinder."""
    _per_speed: Array
    _unlimited: Array

    @classmethod
    def of(cls, proposal: Proposal, gradient: Steps, states: States) -> "Parabola":
        braking = states.a_est1 - states.acceleration
        deceleration = braking * proposal.trusted_fraction - states.a_est1
        share: Value = 0.0
        if proposal.reduce_by_deceleration:
            share = at_least(deceleration - at_least(gradient.at(states.position)))
        return cls(deceleration, share, 1 / at_least(states.a_est1, TINY), (states.a_est1 == 0) * NEVER)

    def step_back(self, point: Point, time: Value) -> Point:
        """The point `time` seconds earlier (Tab. 1). An accelerating train's past ends at standstill."""
        time = np.minimum(time, point.speed * self._per_speed + self._unlimited)
        speed = at_least(point.speed + self.deceleration * time)
        return Point(point.position - (point.speed + speed) * time * 0.5, speed)


def proposed_times(
    rules: Rules, proposal: Proposal, target: Target, states: States, parabola: Parabola, baseline: Times
) -> Times:
    """The times after the reductions that are switched on; never longer than the baseline's."""
    if not (proposal.reduce_by_deceleration or proposal.reduce_by_speed_drop):
        return baseline
    emergency, service = target.emergency, target.service
    if proposal.reduce_by_deceleration:
        emergency, service = after_deceleration(target, states, np.asarray(parabola.brake_share))
    t_be, t_bs = emergency.equivalent, service.equivalent
    if proposal.reduce_by_speed_drop:
        braking = at_least(parabola.deceleration)
        t_be, t_bs = after_speed_drop(rules, target, states, emergency, service, braking)
    t_be = np.minimum(t_be, baseline.t_be) if target.on_ebd else baseline.t_be
    return rules.times(t_be, np.minimum(t_bs, baseline.t_bs), baseline.t_indication)


def proposed_limits(
    rules: Rules,
    proposal: Proposal,
    target: Target,
    states: States,
    parabola: Parabola,
    current: Limits,
    curve_speed: Array,
) -> tuple[Limits, Mask]:
    """The limits, and the states whose parabola never meets the curve. `curve_speed` is V(front)."""
    front, deceleration = target.front(states), parabola.deceleration
    speed = states.compensated if target.on_ebd else states.speed
    times = proposed_times(rules, proposal, target, states, parabola, current.times)
    meeting, meets = target.curve.first_meeting(front, speed, deceleration)

    points: dict[LimitName, Point] = {}
    start = meeting
    if target.on_ebd:
        ebi = parabola.step_back(meeting, times.t_traction + times.t_berem).position
        start = points["EBI"] = Point(ebi, speed_along(front, states.speed, deceleration, ebi))
    points["SBI"] = parabola.step_back(start, times.t_bs2)
    points["W"] = parabola.step_back(points["SBI"], rules.t_warning)
    unadjusted = parabola.step_back(points["SBI"], rules.t_driver)
    points["P"] = _adjusted(rules, target, states, parabola, unadjusted)
    points["I"] = parabola.step_back(points["P"], times.t_indication)

    # Above the curve there is no meeting ahead, and the train would wrongly be left alone.
    as_now = (speed >= curve_speed) | (states.speed <= target.speed)
    some = np.flatnonzero(as_now)
    pairs = [(meeting, current.curve), *((points[name], current.points[name]) for name in points)]
    if unadjusted is not points["P"]:
        pairs.append((unadjusted, current.unadjusted_p))
    # The compensation can put EBI beyond the train's own stop. The way back from there is not the train's,
    # and a creeping train would get its limits earlier than today.
    stops_short = (start.speed == 0) & (deceleration > 0) if rules.compensated and target.on_ebd else None
    for own, others in pairs:
        if stops_short is not None:
            some = np.flatnonzero(as_now | (stops_short & (own.position < others.position)))
        _take_over(own.position, others.position, some)
        _take_over(own.speed, others.speed, some)
    if times is not current.times:
        kept = zip(times, current.times, strict=True)
        times = Times(*(own if own is now else np.where(as_now, now, own) for own, now in kept))
    return Limits(current.exist & (meets | as_now), times, meeting, points, unadjusted), ~(meets | as_now)


def _adjusted(rules: Rules, target: Target, states: States, parabola: Parabola, permitted: Point) -> Point:
    """P, no later than the guidance curve and, under 4.0.0, than the target."""
    front, speed, deceleration = target.front(states), states.speed, parabola.deceleration
    if rules.reduces_build_up:
        at_target = Point(target.position, speed_along(front, speed, deceleration, target.position))
        permitted = _earlier(permitted, at_target, True)
    if rules.guidance:
        meeting, meets = target.guidance.first_meeting(front, speed, deceleration)
        above = speed >= target.guidance.speed_at(front)
        position = np.where(above, target.guidance.position_at(speed), meeting.position)
        permitted = _earlier(permitted, Point(position, np.where(above, speed, meeting.speed)), meets | above)
    return permitted


def _earlier(point: Point, other: Point, applies: Mask | bool) -> Point:
    first = applies & (other.position < point.position)
    return Point(np.where(first, other.position, point.position), np.where(first, other.speed, point.speed))


def _take_over(own: Value, others: Value, some: Index) -> None:
    if len(some):
        np.asarray(own)[some] = pick(np.asarray(others), some)
