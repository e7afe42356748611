"""What a model risks by trusting the train's acceleration to last."""

from dataclasses import replace

import numpy as np

from engine.supervision.current import baseline_times, emergency_intervention, with_feedback
from engine.supervision.monitoring import Status, Supervision
from engine.supervision.prediction import predict
from engine.supervision.rules import MOST_ACCELERATION_AFTER_TRACTION
from engine.units import Array, at_least


def exposure(supervision: Supervision) -> Array:
    """How far [m] the front is past the EBI of a train that rolls freely, while there is no intervention.

    On level track this bounds the overrun of the SvL if the brake were lost now. Downhill a free train
    speeds up, which today's ETCS does not foresee either while the brake holds it.
    """
    approach, states, release = supervision.approach, supervision.states, supervision.release
    rules, worst = approach.rules, np.zeros(len(states))
    if supervision.model == "current" and not approach.line.has_downhill:
        return worst
    rolling = at_least(-approach.line.mean_gradient(states.position)) if approach.line.has_downhill else worst
    after_traction = (
        np.minimum(rolling, MOST_ACCELERATION_AFTER_TRACTION) if approach.line.has_downhill else worst
    )
    free = replace(states, acceleration=rolling, a_est1=rolling, a_est2=after_traction)
    for target, *_ in supervision.assessed:
        if not target.on_ebd:
            continue
        times = baseline_times(rules, target, free)
        if supervision.model == "proposed":
            times = predict(approach, target, free, times).times
        ebi = emergency_intervention(target.curve_for(free), free, with_feedback(rules, target, free, times))[
            1
        ]
        harmless = release.speed if release and target.kind == "svl" else target.thresholds.ebi
        worst = np.maximum(
            worst, (states.safe_front - ebi) * ((states.speed > harmless) & target.supervised(states))
        )
    return np.asarray(worst * (supervision.status != np.uint8(Status.INTERVENTION)) + 0.0)
