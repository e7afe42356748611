"""What the proposal risks by trusting a deceleration to last."""

from dataclasses import replace

import numpy as np

from engine.supervision.build_up import after_speed_drop
from engine.supervision.current import baseline_times, emergency_intervention
from engine.supervision.monitoring import Status, Supervision
from engine.units import Array


def exposure(proposed: Supervision) -> Array:
    """How far [m] the front is past the EBI that would hold at A_est = 0, while there is no intervention.

    On level track this bounds the overrun of the SvL if all deceleration vanished now.
    """
    rules, states = proposed.approach.rules, proposed.states
    still = np.zeros_like(states.speed)
    coasting = replace(states, acceleration=still, a_est1=still, a_est2=still)
    worst = still
    for item in proposed.assessed:
        target = item.target
        if not target.on_ebd:
            continue
        if proposed.approach.proposal.reduce_by_speed_drop:
            times = rules.times(
                *after_speed_drop(rules, target, coasting, target.emergency, target.service, 0)
            )
        else:
            times = baseline_times(rules, target, coasting)
        ebi = emergency_intervention(target.curve, coasting, times)[1]
        release = proposed.approach.release
        harmless = release.speed if release and target.kind == "svl" else target.thresholds.ebi
        worst = np.maximum(
            worst, (states.safe_front - ebi) * ((states.speed > harmless) & target.supervised(states))
        )
    return np.asarray(worst * (proposed.status != np.uint8(Status.INTERVENTION)) + 0.0)
