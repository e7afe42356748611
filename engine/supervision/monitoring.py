"""Both models applied to states: limits for every target, and from them status, display and exposure."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Final, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.physics.track import SpeedThresholds
from engine.supervision.approach import Approach
from engine.supervision.current import current_limits
from engine.supervision.display import displayed, not_below_speed, with_no_meeting
from engine.supervision.proposed import Parabola, proposed_limits
from engine.supervision.rules import States
from engine.supervision.target import Display, LimitName, Limits, Target
from engine.units import Array, Mask, Value

ModelName = Literal["current", "proposed"]
MODELS: Final[tuple[ModelName, ...]] = ("current", "proposed")
StatusName = Literal["NoS", "IndS", "OvS", "WaS", "IntS"]
STATUSES: Final[tuple[StatusName, ...]] = ("NoS", "IndS", "OvS", "WaS", "IntS")
Codes: TypeAlias = NDArray[np.uint8]


class Status(IntEnum):
    """Indices into `STATUSES`."""

    NORMAL = 0
    INDICATION = 1
    OVERSPEED = 2
    WARNING = 3
    INTERVENTION = 4


STATUS_PAST: Final[dict[LimitName, Status]] = {
    "I": Status.INDICATION,
    "P": Status.OVERSPEED,
    "W": Status.WARNING,
    "SBI": Status.INTERVENTION,
}


class Assessed(NamedTuple):
    target: Target
    limits: Limits
    free: Mask | None
    """The states whose parabola never meets the curve; None in the current model."""
    curve_speed: Array


def threshold(thresholds: SpeedThresholds, name: LimitName) -> Value:
    """The speed above which a limit takes effect (tables 5, 8 and 9 of 3.13.10)."""
    return {"W": thresholds.warning, "SBI": thresholds.sbi, "EBI": thresholds.ebi}.get(
        name, thresholds.permitted
    )


@dataclass(frozen=True)
class Supervision:
    """What one model makes of trains that enter supervision in the given states. Computed on demand."""

    approach: Approach
    states: States
    assessed: tuple[Assessed, ...]

    @cached_property
    def ceiling(self) -> SpeedThresholds:
        return self.approach.line.ceiling_at(self.states.position)

    @cached_property
    def releasing(self) -> Mask:
        """Where the release speed is monitored (table 16, condition 2)."""
        release = self.approach.release
        return self.states.position > (release.start if release else np.inf)

    def in_force(self, item: Assessed, name: LimitName) -> Mask:
        """Where passing a limit has an effect: it exists, and the train is fast enough."""
        release, target = self.approach.release, item.target
        if target.kind == "speed_limit":
            return item.limits.exist & (self.states.speed > threshold(target.thresholds, name))
        return item.limits.exist & (self.states.speed > release.speed) if release else item.limits.exist

    def past(self, item: Assessed, name: LimitName) -> Mask:
        return self.in_force(item, name) & (
            item.target.front(self.states) > item.limits.points[name].position
        )

    def past_any(self, name: LimitName) -> Mask:
        """Where the front has passed this limit of any target."""
        passed = np.zeros(len(self.states.speed), dtype=bool)
        for item in self.assessed:
            if name in item.limits.points:
                passed |= self.past(item, name)
        return passed

    def above_ceiling(self, name: LimitName) -> Mask:
        return self.states.speed > threshold(self.ceiling, name)

    @property
    def within_permitted(self) -> Mask:
        """Short of every P and not above the ceiling: what revokes a status or a command."""
        return ~(self.past_any("P") | self.above_ceiling("P"))

    @cached_property
    def status(self) -> Codes:
        status = np.zeros(len(self.states.speed), dtype=np.uint8)
        for name, code in STATUS_PAST.items():
            triggered = self.past_any(name)
            if name != "I":
                triggered |= self.above_ceiling(name)
            np.maximum(status, triggered.view(np.uint8) * np.uint8(code), out=status)
        if release := self.approach.release:  # table 13
            too_fast = self.states.speed > release.speed
            status[self.releasing] = Status.INDICATION
            status[self.releasing & too_fast] = Status.INTERVENTION
        return status

    def displays(self) -> Iterator[Display]:
        """What each target would show; infinite once it is no target any more."""
        rules, release, states = self.approach.rules, self.approach.release, self.states
        for target, limits, free, curve_speed in self.assessed:
            display = displayed(rules, target, states, limits, curve_speed)
            if free is not None:
                if rules.compensated and target.on_ebd:
                    display = not_below_speed(display, target, states, limits)
                display = with_no_meeting(display, target, states, free, curve_speed)
            if target.kind == "speed_limit":
                display = Display(*(np.where(target.supervised(states), v, np.inf) for v in display))
            elif release:
                display = Display(display.permitted, np.maximum(display.intervention, release.speed))
            yield display

    @cached_property
    def display(self) -> Display:
        """The lowest over the ceiling and all targets (3.13.10.4.3 and 4)."""
        permitted, intervention = self.ceiling.permitted, self.ceiling.sbi
        for display in self.displays():
            permitted = np.minimum(permitted, display.permitted)
            intervention = np.minimum(intervention, display.intervention)
        return Display(permitted, intervention)


def supervise_current(approach: Approach, states: States) -> Supervision:
    assessed = (
        Assessed(t, current_limits(approach.rules, t, states), None, t.curve.speed_at(t.front(states)))
        for t in approach.targets
    )
    return Supervision(approach, states, tuple(assessed))


def supervise_proposed(current: Supervision, approach: Approach | None = None) -> Supervision:
    """The proposal for the same states; with `approach`, under that one's proposal settings."""
    approach, states = approach or current.approach, current.states
    parabola = Parabola.of(approach.proposal, approach.line.gradient, states)
    assessed = []
    for target, now, _, curve_speed in current.assessed:
        limits, free = proposed_limits(
            approach.rules, approach.proposal, target, states, parabola, now, curve_speed
        )
        assessed.append(Assessed(target, limits, free, curve_speed))
    return Supervision(approach, states, tuple(assessed))


def supervise(approach: Approach, model: ModelName, states: States) -> Supervision:
    current = supervise_current(approach, states)
    return current if model == "current" else supervise_proposed(current)
