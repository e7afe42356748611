"""The on-board unit along a run: what it makes of each state, given the states before (SRS 3.13.10)."""

from typing import Any

import numpy as np

from engine.results.first import NO_TARGET
from engine.runs.displayed_target import TargetChoice
from engine.runs.horizon import Horizon
from engine.runs.latching import Conditions, Latch, Monitoring, feedback_held, latched
from engine.runs.paths import Samples
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import (
    STATUS_PAST,
    Codes,
    ModelName,
    Status,
    Supervision,
    supervise,
    supervise_current,
)
from engine.supervision.rules import States
from engine.units import Mask


class Onboard:
    """It commands nothing itself, so it serves a recording as well as a closed loop."""

    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        self.approach, self.model = approach, model
        self._horizon, self._choice = Horizon(approach), TargetChoice(approach)
        self._service_interface = scenario.train.service_brake_interface
        self._revocable = scenario.national_values.Q_NVEMRRLS

    def follow(self, before: Latch, samples: Samples) -> Latch:
        """The latch after each of `samples`, which have a row for each train. `before` is one column."""
        rules, shape = self.approach.rules, samples.time.shape
        now = self._supervise(rules.states(*samples[1:4]))
        shown = self._monitoring(before, now, shape)
        if rules.feedback:
            # The flags leave I alone, so the first look has told where ceiling speed monitoring clears them.
            flags = feedback_held(before.feedback, _shaped(now.states.feedback, shape), shown.monitoring)
            if (flags.ravel() > now.states.feedback).any():
                now = self._supervise(rules.states(*samples[1:4], feedback=flags.ravel()))
                shown = self._monitoring(before, now, shape)
            shown = shown._replace(feedback=flags)
        return latched(before, self._conditions(now, samples, shown), shown, revocable=self._revocable)

    def is_final(self, latch: Latch) -> bool:
        """Whether the emergency brake holds until standstill, and no service brake can come or go."""
        releasing = latch.monitoring == Monitoring.RSM
        holds = latch.tripped or (latch.emergency and (releasing or not self._revocable))
        to_stop = latch.target == self._choice.stop != NO_TARGET
        return bool(
            holds and not latch.service and (releasing or (to_stop and not self.approach.rules.service_brake))
        )

    def _supervise(self, states: States) -> Supervision:
        return supervise(self._horizon.triggering(states), self.model, states)

    def _monitoring(self, before: Latch, now: Supervision, shape: tuple[int, ...]) -> Latch:
        """A latch with only the kind of monitoring and the displayed target (table 16)."""
        columns = (*self._choice.selected(now), now.states.safe_front, now.ceiling.permitted)
        target = self._choice.shown(before.target, *(_shaped(column, shape) for column in columns))
        releasing = np.logical_or.accumulate(_shaped(now.releasing, shape), axis=1)
        releasing |= before.monitoring == Monitoring.RSM
        return Latch(
            monitoring=np.where(releasing, Monitoring.RSM.value, target != NO_TARGET),
            target=np.where(releasing, self._choice.stop, target),
            feedback=np.zeros(shape, dtype=np.intp),
        )

    def _conditions(self, now: Supervision, samples: Samples, shown: Latch) -> Conditions:
        rules, speed, monitoring = self.approach.rules, now.states.speed, shown.monitoring.ravel()
        towards_target, releasing = monitoring == Monitoring.TSM, monitoring == Monitoring.RSM
        status, permitted = _status(now, towards_target), _permitted(now, towards_target)
        commanded = np.flatnonzero(samples.own != samples.acceleration)
        if self.model == "current":
            # Only the proposal knows a Normal status in target speed monitoring (the update, 2.1).
            status = np.maximum(status, towards_target)
        elif len(commanded):
            # The command's own deceleration must not count as the reason to revoke it.
            own = (column.ravel()[commanded] for column in (samples.position, samples.speed, samples.own))
            without = self._supervise(rules.states(*own, feedback=shown.feedback.ravel()[commanded]))
            permitted[commanded] &= _permitted(without, towards_target[commanded])
            status[commanded] = np.maximum(status[commanded], _status(without, towards_target[commanded]) > 0)

        emergency_permitted = permitted
        if self._revocable and self.model == "proposed" and self.approach.proposal.keep_current_ebi:
            # This design leaves the emergency brake to today's rules, those of its revocation too.
            emergency_permitted = permitted & _permitted(
                supervise_current(now.approach, now.states), towards_target
            )

        intervening = (status == Status.INTERVENTION) & ~releasing
        available = np.where(towards_target, rules.service_brake, self._service_interface)
        emergency = now.above_ceiling("EBI") | (now.past_any("EBI") & towards_target)
        if now.release and releasing.any():  # table 13
            emergency = np.where(releasing, speed > now.release.speed, emergency)
            status[releasing] = Status.INDICATION
        met = (
            status,
            intervening & available,
            intervening & ~available,
            emergency,
            (status >= Status.WARNING) & towards_target & rules.cut_off_interface,  # 3.13.10.6.3
            now.tripped,
            permitted,
            emergency_permitted,
            speed <= 0,
        )
        return Conditions(*(_shaped(column, samples.time.shape) for column in met))


def _status(now: Supervision, towards_target: Mask) -> Codes:
    """Tables 5, 8 and 9. In ceiling speed monitoring only the ceiling counts (3.13.10.3.7)."""
    status = np.zeros(len(towards_target), dtype=np.uint8)
    for name, code in STATUS_PAST.items():
        passed = now.past_any(name) & towards_target
        status[passed if name == "I" else passed | now.above_ceiling(name)] = code
    return status


def _permitted(now: Supervision, towards_target: Mask) -> Mask:
    """r1 and r3 of tables 6, 10 and 11. Exactly at the release speed r1 holds, though P is in force."""
    beyond, release = now.above_ceiling("P"), now.release
    for item in now.assessed:
        passed = now.past(item, "P") & towards_target
        if release and item.target.kind != "speed_limit":
            passed &= (now.states.speed != release.speed) | (release.speed >= now.ceiling.permitted)
        beyond = beyond | passed
    return ~beyond


def _shaped(column: Any, shape: tuple[int, ...]) -> Any:
    return column.reshape(shape) if np.ndim(column) else np.full(shape, column)
