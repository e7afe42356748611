"""The permitted and the intervention speed that one target puts on the driver's display."""

import numpy as np

from engine.physics.curves import Point
from engine.physics.steps import pick
from engine.supervision.rules import Rules, States
from engine.supervision.target import Display, Limits, Target
from engine.units import Array, Mask, at_least


def displayed(rules: Rules, target: Target, states: States, limits: Limits, curve_speed: Array) -> Display:
    """SRS 3.13.9.3.3.8 and 3.13.9.3.5.7; Marek, Myslivec and Drápal (2020), Tab. 2."""
    front = target.front(states)
    shifted_front = front + limits.curve.position

    def shown(limit: Point) -> Array:
        ahead = shifted_front - limit.position
        speed = target.curve.speed_at(ahead)
        if limits.curve.speed is not limit.speed:
            speed -= limits.curve.speed
            speed += limit.speed
        np.minimum(speed, curve_speed, out=speed)
        speed[np.flatnonzero(ahead >= target.curve.positions[-1])] = target.speed
        return speed

    intervention = at_least(shown(limits.points["SBI"]), float(target.thresholds.sbi))
    permitted = np.minimum(shown(limits.unadjusted_p), intervention)
    if rules.guidance:
        permitted = np.minimum(permitted, target.guidance.speed_at(front))
    return Display(at_least(permitted, target.speed), intervention)


def not_below_speed(display: Display, target: Target, states: States, limits: Limits) -> Display:
    """Each speed at least the train's, as long as the train is short of that limit.

    Tab. 2 ensures this only without the speed compensation: near standstill the compensated parabola
    parts from the train's own, and the needle would stand above the hook in Normal status.
    """
    front = target.front(states)
    return Display(
        np.maximum(display.permitted, states.speed * (front <= limits.points["P"].position)),
        np.maximum(display.intervention, states.speed * (front <= limits.points["SBI"].position)),
    )


def with_no_meeting(
    display: Display, target: Target, states: States, free: Mask, curve_speed: Array
) -> Display:
    """`display`, changed in place for the `free` states, which the guidance curve leads (the update, 2.1).

    P is kept at or above the train's speed: in Normal status the needle is never above the hook.
    """
    some = np.flatnonzero(free)
    if len(some):
        speed = pick(states.speed, some)
        permitted = np.maximum(target.guidance.speed_at(pick(target.front(states), some)), speed)
        compensation = pick(states.compensated, some) - speed if target.on_ebd else 0.0
        intervention = at_least(pick(curve_speed, some) - compensation, float(target.thresholds.sbi))
        np.asarray(display.permitted)[some] = permitted
        np.asarray(display.intervention)[some] = np.maximum(intervention, permitted)
    return display
