"""The proposed model: the train is predicted to keep its acceleration.

Marek, Myslivec and Drápal (2020), Tab. 1, extended to piecewise curves, the speed compensation, a growing
position error and the guidance curve; docs/model.md lists the extensions.
"""

from typing import NamedTuple

import numpy as np

from engine.physics.curves import Point
from engine.physics.kernels import overwrite
from engine.physics.parabola import Parabola, speed_along
from engine.supervision.approach import Approach
from engine.supervision.current import earlier, keeping_indication, with_feedback
from engine.supervision.parts.part import Intervention
from engine.supervision.prediction import parts_on, predict
from engine.supervision.rules import Rules, States, Times
from engine.supervision.target import Assessed, LimitName, Limits, Target
from engine.units import Array, Mask


class _Course(NamedTuple):
    """A train on its trusted parabola, as one target sees it."""

    rules: Rules
    target: Target
    states: States
    parabola: Parabola

    @property
    def deceleration(self) -> Array:
        """Per metre of this target's front: while the error grows, the max safe front outruns the train."""
        deceleration, growth = self.parabola.deceleration, self.states.growth
        return deceleration / (1 + growth) if self.target.on_ebd and np.ndim(growth) else deceleration

    def point_at(self, place: Array | float) -> Point:
        front = self.target.front(self.states)
        return Point(place, speed_along(front, self.states.speed, self.deceleration, place))


def assess_proposed(approach: Approach, today: Assessed, states: States) -> Assessed:
    """The proposal's limits for the target and the states of `today`."""
    rules, target, now = approach.rules, today.target, today.limits
    parabola, times = predict(approach, target, states, None if rules.feedback else now.times)
    course, front = _Course(rules, target, states, parabola), target.front(states)
    design = next((part.intervene for part in parts_on(approach) if part.intervene and target.on_ebd), None)
    kept = design(today, states, course.deceleration) if design else None
    if kept:
        meeting, meets, as_today = kept.on_curve, kept.meets, ~kept.applies
    else:
        speed = states.compensated if target.on_ebd else states.speed
        meeting, meets = today.curve.first_meeting(front, speed, course.deceleration)
        # Above the curve there is no meeting ahead, and the train would wrongly be left alone.
        as_today = speed >= today.curve_speed
    as_today |= states.speed <= target.speed

    limits = _stepped_back(course, meeting, kept, times)
    if (shortened := with_feedback(rules, target, states, times)) is not times:
        limits = keeping_indication(_stepped_back(course, meeting, kept, shortened), limits)
    if kept:
        own = limits.times
        limits = limits._replace(
            times=own._replace(t_traction=now.times.t_traction, t_berem=now.times.t_berem)
        )
    limits = _falling_back(course, limits, now, as_today)._replace(exist=now.exist & (meets | as_today))
    ebi_speed = np.where(as_today, np.inf, kept.ebi_speed) if kept else None
    return Assessed(target, limits, today.curve, today.curve_speed, parabola, ~(meets | as_today), ebi_speed)


def _stepped_back(course: _Course, meeting: Point, kept: Intervention | None, times: Times) -> Limits:
    """Tab. 1: each limit lies the current model's time before the next, along the parabola."""
    rules, step_back = course.rules, course.parabola.step_back
    points: dict[LimitName, Point] = {}
    if kept:
        points["EBI"] = kept.ebi
    elif course.target.on_ebd:
        points["EBI"] = course.point_at(step_back(meeting, times.t_traction + times.t_berem).position)
    points["SBI"] = step_back(points.get("EBI", meeting), times.t_bs2)
    points["W"] = step_back(points["SBI"], rules.t_warning)
    unadjusted = step_back(points["SBI"], rules.t_driver)
    points["P"] = _adjusted(course, unadjusted)
    points["I"] = step_back(points["P"], times.t_indication)
    return Limits(np.empty(0, dtype=bool), times, meeting, points, unadjusted)


def _adjusted(course: _Course, permitted: Point) -> Point:
    """P, no later than the guidance curve and, under 4.0.0, than the target."""
    rules, target, states, _ = course
    front, speed = target.front(states), states.speed
    if rules.reduces_build_up:
        permitted = earlier(permitted, course.point_at(target.position))
    if rules.guidance:
        guidance = target.guidance_for(states)
        meeting, meets = guidance.first_meeting(front, speed, course.deceleration)
        above = speed >= guidance.speed_at(front)
        position = np.where(above, guidance.position_at(speed), meeting.position)
        permitted = earlier(permitted, Point(position, np.where(above, speed, meeting.speed)), meets | above)
    return permitted


def _falling_back(course: _Course, own: Limits, today: Limits, as_today: Mask) -> Limits:
    """`own`, changed in place to today's limits and times in the states `as_today`."""
    pairs = [(own.curve, today.curve), *((point, today.points[name]) for name, point in own.points.items())]
    if own.unadjusted_p is not own.points["P"]:
        pairs.append((own.unadjusted_p, today.unadjusted_p))
    # The compensation can put EBI beyond the train's own stop. The way back from there is not the train's,
    # and a creeping train would get its limits earlier than today.
    stops_short = None
    if course.rules.compensated and course.target.on_ebd:
        stops_short = (own.points["EBI"].speed == 0) & (course.parabola.deceleration > 0)
    some = np.flatnonzero(as_today)
    for point, todays in pairs:
        if stops_short is not None:
            some = np.flatnonzero(as_today | (stops_short & (point.position < todays.position)))
        overwrite(point.position, todays.position, some)
        overwrite(point.speed, todays.speed, some)
    times = zip(own.times, today.times, strict=True)
    return own._replace(times=Times(*(t if t is now else np.where(as_today, now, t) for t, now in times)))
