"""Both models applied to states: limits for every target, and from them the status and the display."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Final, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine import budget
from engine.budget import cached_property
from engine.physics.track import SpeedThresholds
from engine.supervision.approach import Approach
from engine.supervision.current import assess_current
from engine.supervision.display import displayed
from engine.supervision.proposed import assess_proposed
from engine.supervision.release import Release
from engine.supervision.rules import States
from engine.supervision.target import Assessed, Display, LimitName
from engine.units import Mask, Value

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


def threshold(thresholds: SpeedThresholds, name: LimitName) -> Value:
    """The speed above which a limit takes effect (tables 5, 8 and 9 of 3.13.10)."""
    return {"W": thresholds.warning, "SBI": thresholds.sbi, "EBI": thresholds.ebi}.get(
        name, thresholds.permitted
    )


@dataclass(frozen=True)
class Supervision:
    """What one model makes of trains that enter supervision in the given states. Computed on demand."""

    model: ModelName
    approach: Approach
    states: States
    assessed: tuple[Assessed, ...]
    release: Release[Value] | None

    @cached_property
    def ceiling(self) -> SpeedThresholds:
        return self.approach.line.ceiling_at(self.states.position)

    @cached_property
    def releasing(self) -> Mask:
        """Where the release speed is monitored (table 16, condition 2)."""
        return self.states.position > (self.release.start if self.release else np.inf)

    @cached_property
    def tripped(self) -> Mask:
        """3.13.10.2.6 and 7."""
        authority = self.approach.authority
        return authority.tripped(self.states) if authority else np.zeros(len(self.states), dtype=bool)

    def in_force(self, item: Assessed, name: LimitName) -> Mask:
        """Where passing a limit has an effect: it exists, and the train is fast enough (tables 8 and 9)."""
        release, target, speed = self.release, item.target, self.states.speed
        if target.kind == "speed_limit":
            return item.limits.exist & (speed > threshold(target.thresholds, name))
        if release is None:
            return item.limits.exist
        # 3.13.10.4.13, and t0 to t2. These end where release speed monitoring begins.
        also = release.speed >= self.ceiling.permitted
        if name in ("I", "P", "W"):
            also = also | (speed == release.speed)
        if np.any(also):
            place = target.estimated(self.states, item.limits.points[name].position)
            also = also & ~self.releasing & (place < release.start)
        return item.limits.exist & ((speed > release.speed) | also)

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

    @cached_property
    def status(self) -> Codes:
        status = np.zeros(len(self.states.speed), dtype=np.uint8)
        for name, code in STATUS_PAST.items():
            triggered = self.past_any(name)
            if name != "I":
                triggered |= self.above_ceiling(name)
            np.maximum(status, triggered.view(np.uint8) * np.uint8(code), out=status)
        if self.release:  # table 13
            status[self.releasing] = Status.INDICATION
            status[self.releasing & (self.states.speed > self.release.speed)] = Status.INTERVENTION
        np.maximum(status, self.tripped.view(np.uint8) * np.uint8(Status.INTERVENTION), out=status)
        return status

    def displays(self) -> Iterator[Display]:
        """What each target would show; infinite once it is no target any more."""
        for item in self.assessed:
            budget.check()
            display = displayed(self.approach.rules, item, self.states)
            if item.target.kind == "speed_limit":
                display = Display(
                    *(np.where(item.target.supervised(self.states), v, np.inf) for v in display)
                )
            elif self.release:
                display = Display(display.permitted, np.maximum(display.intervention, self.release.speed))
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
    assessed = []
    for target in approach.targets:
        budget.check()
        assessed.append(assess_current(approach.rules, target, states))
    release = approach.authority.release(states) if approach.authority else None
    return Supervision("current", approach, states, tuple(assessed), release)


def supervise_proposed(current: Supervision, approach: Approach | None = None) -> Supervision:
    """The proposal for the same states; with `approach`, under that one's proposal settings."""
    approach, assessed = approach or current.approach, []
    for today in current.assessed:
        budget.check()
        assessed.append(assess_proposed(approach, today, current.states))
    return Supervision("proposed", approach, current.states, tuple(assessed), current.release)


def supervise(approach: Approach, model: ModelName, states: States) -> Supervision:
    current = supervise_current(approach, states)
    return current if model == "current" else supervise_proposed(current)
