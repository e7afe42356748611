"""A run's frames: the train, and what the driver's display shows."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from engine import budget
from engine.results.first import NO_TARGET
from engine.runs.displayed_target import permitted_at_target_speed
from engine.runs.horizon import Horizon, at_once
from engine.runs.latching import Latch, Monitoring
from engine.runs.paths import Samples
from engine.supervision.approach import Approach
from engine.supervision.monitoring import STATUSES, Codes, ModelName, supervise
from engine.units import KMH, Array

FRAMES_AT_ONCE: Final = 500


@dataclass(frozen=True)
class Frames:
    """One entry for each cycle of 0.1 s, and one for the last standstill."""

    time_s: Array
    position_m: Array
    speed_kmh: Array
    acceleration_ms2: Array
    status_code: Codes
    monitoring: NDArray[np.str_]
    """CSM, TSM or RSM: ceiling, target or release speed monitoring."""
    braked: NDArray[np.bool_]
    """Whether ETCS commands a brake."""
    permitted_kmh: Array
    intervention_kmh: Array
    """This and `permitted_kmh` are the ceiling's in ceiling speed monitoring (3.13.10.3.1 and 2)."""
    target_kmh: Array
    target_distance_m: Array
    """This and `target_kmh` are 0 in ceiling speed monitoring, which shows no target."""
    feedback: Codes
    """The service brake feedback (A.3.10): 0, 1 once it is active, 2 once it is locked."""

    def __len__(self) -> int:
        return len(self.time_s)

    @property
    def status(self) -> NDArray[np.str_]:
        return np.asarray(np.array(STATUSES)[self.status_code])

    def taken(self, index: Any) -> "Frames":
        """The frames at a slice, a mask or an array of indices."""
        return Frames(*(getattr(self, field.name)[index] for field in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence["Frames"]) -> "Frames":
        """The frames of `parts`, one after the other."""
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))


def frames_of(approach: Approach, model: ModelName, samples: Samples, latches: Latch) -> Frames:
    """The frames of one train, from flat arrays of its states and of the latch after each."""
    ceiling = approach.line.ceiling_at(samples.position)
    permitted, intervention = (np.zeros_like(samples.speed) + v for v in (ceiling.permitted, ceiling.sbi))
    target_speed, distance = np.zeros((2, len(samples.speed)))
    horizon, targets = Horizon(approach), {target.number: target for target in approach.targets}
    shown, count = np.flatnonzero(latches.target != NO_TARGET), at_once(approach, FRAMES_AT_ONCE)
    for first in range(0, len(shown), count):
        budget.check()
        some = shown[first : first + count]
        states = approach.rules.states(*samples.taken(some)[1:4], feedback=latches.feedback[some])
        permitted[some], intervention[some] = supervise(horizon.displayed(states), model, states).display
        for number in np.unique(latches.target[some]).tolist():
            target, showing = targets[number], latches.target[some] == number
            if target.kind == "speed_limit":  # 3.13.10.4.7
                left = permitted_at_target_speed(target) - states.safe_front
            else:  # 3.13.10.4.8
                left = np.minimum(
                    approach.targets[-2].position - states.position, target.position - states.safe_front
                )
            target_speed[some[showing]], distance[some[showing]] = target.speed, left[showing].clip(0.0)
    return Frames(
        time_s=samples.time,
        position_m=samples.position,
        speed_kmh=samples.speed / KMH,
        acceleration_ms2=samples.acceleration,
        status_code=latches.status.astype(np.uint8),
        monitoring=np.array([kind.name for kind in Monitoring])[latches.monitoring],
        braked=latches.braked,
        permitted_kmh=permitted / KMH,
        intervention_kmh=intervention / KMH,
        target_kmh=target_speed / KMH,
        target_distance_m=distance,
        feedback=latches.feedback.astype(np.uint8),
    )
