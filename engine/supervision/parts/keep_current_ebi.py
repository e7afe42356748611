"""Keep today's emergency brake. This design is this project's; docs/model.md gives its limits.

Only the EBI carries safety, so its condition stays, and the other limits count back along the parabola.
"""

import numpy as np

from engine import budget
from engine.physics.curves import CELLS_AT_ONCE, Curve, Point, each_curve
from engine.scenario.problems import phrase
from engine.supervision.parts.part import Intervention, ProposalPart
from engine.supervision.rules import States
from engine.supervision.target import Assessed
from engine.units import TINY, Array, Value, at_least

ROUNDING = 1e-9


def intervention(today: Assessed, states: States, deceleration: Array) -> Intervention:
    """The first place on the trusted parabola at which today's EBI is passed.

    `T_traction + T_berem` and `V_delta0` are those of the present state.
    """
    front, target, times = states.safe_front, today.target, today.limits.times
    delay, ebi_now = times.t_traction + times.t_berem, today.limits.points["EBI"].position
    applies = (deceleration > TINY) & (front <= ebi_now)
    given = (front, states.speed, states.v_delta0, at_least(deceleration, TINY), delay)
    (compensated,) = each_curve(today.curve, _speed_at_ebi, *given)
    speed = compensated - states.v_delta0
    meets = speed > target.speed
    speed = np.where(meets, speed, states.speed)
    on_curve = Point(today.curve.position_at(speed + states.v_delta0), speed + states.v_delta0)
    ebi = Point(np.maximum(on_curve.position - on_curve.speed * delay, front), speed)
    ebi_speed = today.curve.speed_at(front + states.compensated * delay) - states.v_delta0
    return Intervention(applies, meets, on_curve, ebi, np.maximum(ebi_speed, states.speed))


def _speed_at_ebi(
    ebd: Curve, front: Array, speed: Array, v_delta0: Value, deceleration: Array, delay: Value
) -> list[Array]:
    """The greatest U = V + V_delta0 with `front + (V_est² − V²)/(2a) + U·T = d_EBD(U)`; 0 if there is none.

    On each piece of the EBD that is a quadratic in U. As the train slows it enters the EBI only at the
    greater root, and only on a piece that is steeper than its own parabola.
    """
    found, compensated = np.zeros(len(front)), speed + v_delta0
    linear = v_delta0 / deceleration + delay
    own = front + (speed * speed - v_delta0 * v_delta0) / (2 * deceleration)
    first = max(1, int(ebd.positions.searchsorted(front.min(initial=np.inf))))
    first = max(first, int((-ebd.squares).searchsorted(-(compensated.max(initial=0) ** 2))))
    block = max(1, CELLS_AT_ONCE // max(1, len(front)))
    for start in range(first, len(ebd.positions), block):
        budget.check()
        at, square, fall = (
            table[start : start + block, None] for table in (ebd.positions, ebd.squares, ebd.falls)
        )
        fastest = np.minimum(np.sqrt(ebd.squares[start - 1 : start - 1 + len(at), None]), compensated)
        bend = 1 / (2 * deceleration) - 1 / fall
        discriminant = linear * linear + 4 * bend * (own - at - square / fall)
        root = (linear + np.sqrt(at_least(discriminant))) / (2 * at_least(bend, TINY))
        enters = (bend > 0) & (discriminant >= 0)
        enters &= (root >= np.sqrt(square) - ROUNDING) & (root <= fastest + ROUNDING)
        found = np.maximum(found, (root * enters).max(axis=0))
        if found.all():
            break
    return [np.minimum(found, compensated)]


PART = ProposalPart(
    key="keep_current_ebi",
    kind="design",
    label=phrase("Keep today's emergency brake"),
    meaning=phrase("The emergency brake comes in exactly today's states; only the other limits move."),
    when_on=True,
    intervene=intervention,
)
