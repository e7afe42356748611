"""The permitted and the intervention speed that one target puts on the driver's display."""

import numpy as np

from engine.physics.curves import Curve, Point
from engine.physics.kernels import subset
from engine.supervision.rules import Rules, States
from engine.supervision.target import Assessed, Display
from engine.units import Array, Mask, at_least


def displayed(rules: Rules, item: Assessed, states: States) -> Display:
    """The speeds of target speed monitoring, in the model that `item` comes from."""
    display = _from_limits(rules, item, states)
    if item.free is None:
        return display
    if item.target.on_ebd and (rules.compensated or item.ebi_speed is not None or np.ndim(states.growth)):
        display = _not_below_speed(display, item, states)
    display = _with_no_meeting(display, item, states, item.free)
    if item.ebi_speed is None:
        return display
    intervention = np.minimum(
        display.intervention, at_least(item.ebi_speed, float(item.target.thresholds.sbi))
    )
    return Display(np.minimum(display.permitted, intervention), intervention)


def _from_limits(rules: Rules, item: Assessed, states: States) -> Display:
    """SRS 3.13.9.3.3.8 and 3.13.9.3.5.7; Marek, Myslivec and Drápal (2020), Tab. 2."""
    target, limits, front = item.target, item.limits, item.target.front(states)
    shifted_front = front + limits.curve.position

    def shown(limit: Point) -> Array:
        ahead = shifted_front - limit.position
        speed = item.curve.speed_at(ahead)
        if limits.curve.speed is not limit.speed:
            speed -= limits.curve.speed
            speed += limit.speed
        np.minimum(speed, item.curve_speed, out=speed)
        speed[np.flatnonzero(ahead >= item.curve.foot)] = target.speed
        return speed

    intervention = at_least(shown(limits.points["SBI"]), float(target.thresholds.sbi))
    permitted = np.minimum(shown(limits.unadjusted_p), intervention)
    if rules.guidance:
        permitted = np.minimum(permitted, target.guidance_for(states).speed_at(front))
    return Display(at_least(permitted, target.speed), intervention)


def _not_below_speed(display: Display, item: Assessed, states: States) -> Display:
    """Each speed at least the train's, as long as the train is short of that limit.

    Tab. 2 ensures this only for the paper's own case. A compensated parabola, say, parts from the train's
    near standstill, and the needle would stand above the hook in Normal status.
    """
    front, points = item.target.front(states), item.limits.points
    return Display(
        np.maximum(display.permitted, states.speed * (front <= points["P"].position)),
        np.maximum(display.intervention, states.speed * (front <= points["SBI"].position)),
    )


def _with_no_meeting(display: Display, item: Assessed, states: States, free: Mask) -> Display:
    """`display`, changed in place for the `free` states, which the guidance curve leads (the update, 2.1).

    P is kept at or above the train's speed: in Normal status the needle is never above the hook.
    """
    some, target = np.flatnonzero(free), item.target
    if len(some):
        guidance, front = target.guidance_for(states), target.front(states)
        if isinstance(guidance, Curve):
            guided = guidance.speed_at(front[some])
        else:
            guided = guidance.speed_at(front)[some]
        permitted = np.maximum(guided, subset(states.speed, some))
        compensation = subset(states.v_delta0, some) if target.on_ebd else 0.0
        intervention = at_least(subset(item.curve_speed, some) - compensation, float(target.thresholds.sbi))
        np.asarray(display.permitted)[some] = permitted
        np.asarray(display.intervention)[some] = np.maximum(intervention, permitted)
    return display
