"""The permitted and the intervention speed that one target puts on the driver's display."""

import numpy as np

from engine.physics.curves import Point
from engine.supervision.rules import Rules, States
from engine.supervision.target import Display, Limits, Target
from engine.units import Array, Mask


def displayed(rules: Rules, target: Target, states: States, limits: Limits, curve_speed: Array) -> Display:
    """SRS 3.13.9.3.3.8 and 3.13.9.3.5.7; Marek, Myslivec and Drápal (2020), Tab. 2."""
    front = target.front(states)
    shifted_front = front + limits.curve.position

    def shown(limit: Point) -> Array:
        ahead = shifted_front - limit.position
        above_target = target.curve.speed_at(ahead) - (limits.curve.speed - limit.speed)
        above_target = np.minimum(above_target, curve_speed) - target.speed
        return np.asarray(above_target * (ahead < target.curve.positions[-1]) + target.speed)

    intervention = np.maximum(shown(limits.points["SBI"]), target.ladder.sbi)
    permitted = np.minimum(shown(limits.unadjusted_p), intervention)
    if rules.guidance:
        permitted = np.minimum(permitted, target.guidance.speed_at(front))
    return Display(np.maximum(permitted, target.speed), intervention)


def with_no_meeting(
    display: Display, target: Target, states: States, free: Mask, curve_speed: Array
) -> Display:
    """`display`, changed in place for the `free` states, which the guidance curve leads (the update, 2.1).

    P is kept at or above the train's speed: in Normal status the needle is never above the hook.
    """
    some = np.flatnonzero(free)
    if len(some):
        speed = states.speed.take(some)
        permitted = np.maximum(target.guidance.speed_at(target.front(states).take(some)), speed)
        compensation = states.compensated.take(some) - speed if target.on_ebd else 0.0
        intervention = np.maximum(curve_speed.take(some) - compensation, target.ladder.sbi)
        np.asarray(display.permitted)[some] = permitted
        np.asarray(display.intervention)[some] = np.maximum(intervention, permitted)
    return display
