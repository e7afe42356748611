"""Both models at one target, for a train that keeps its acceleration: all that Compare states."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from engine.budget import cached_property
from engine.physics.parabola import speed_along, stopping_point
from engine.results.first import positions_of
from engine.results.outcome import Outcome, outcome, rivals_of
from engine.results.reaching import Sought
from engine.results.split import sought_by_split
from engine.results.summary import Contrast, Gain, contrast
from engine.supervision.approach import Approach
from engine.supervision.feedback import IDLE
from engine.supervision.monitoring import MODELS, Status, threshold
from engine.supervision.rules import States
from engine.supervision.target import LIMITS, LimitName
from engine.units import Array, Mask

FEEDBACK_SAMPLES = 32
FEW_STATES = 4
"""Up to so many, NumPy's calls cost more than its work, so all limits are sought at once."""


@dataclass(frozen=True)
class Situation:
    """Both models for the target in question, which is a speed limit, or the EOA with its SvL. All is SI."""

    both: Contrast
    """For this target alone."""
    current: Outcome
    proposed: Outcome

    @property
    def approach(self) -> Approach:
        """With only the target in question."""
        return self.both.approach

    @property
    def states(self) -> States:
        """Those asked about."""
        return self.both.states

    @property
    def has_target(self) -> bool:
        """False on a line with no target at all."""
        return bool(self.approach.targets)

    @property
    def beyond(self) -> Mask:
        """Where the front has passed the target."""
        return self.states.position > (self.approach.targets[0].position if self.has_target else np.inf)

    @property
    def tripped(self) -> Mask:
        """Where the train has overpassed the EOA (3.13.10.2.6 and 7)."""
        return self.current.summary.tripped

    @property
    def over_ceiling(self) -> Mask:
        """Where the train is faster than the speed limit in force."""
        return self.current.summary.over_ceiling

    @cached_property
    def speeding(self) -> Mask:
        """Where it is so much faster that both models intervene."""
        return self.states.speed > threshold(self.approach.line.ceiling_at(self.states.position), "SBI")

    @cached_property
    def forestalled(self) -> Mask:
        """Where either model intervenes for something else first."""
        return np.logical_or(self.current.other.cause, self.proposed.other.cause)

    @property
    def braked(self) -> Mask:
        """Where the proposal intervenes now, for whatever cause."""
        return np.equal(self.proposed.summary.status, Status.INTERVENTION)

    @property
    def feedback_acts(self) -> Mask:
        """Where the service brake feedback shortens today's T_bs (A.3.10.4)."""
        return np.broadcast_to(np.not_equal(self.states.feedback, IDLE), len(self.states))

    @cached_property
    def feedback_fades(self) -> Mask:
        """Where the feedback acts less at an intervention than on the way there; a run would latch it."""
        states, fades = self.states, np.zeros(len(self.states), dtype=bool)
        for each in (self.current, self.proposed) if self.approach.rules.feedback else ():
            end = np.where(each.intervenes, each.reached["SBI"].position, states.position)
            places = np.linspace(states.position, end, FEEDBACK_SAMPLES)
            speeds = speed_along(states.position, states.speed, -states.acceleration, places)
            flags = np.reshape(
                self.approach.rules.states(places, speeds, states.acceleration).feedback, places.shape
            )
            fades |= flags.max(axis=0) > flags[-1]
        return fades

    @cached_property
    def loses_traction(self) -> Mask:
        """Where a warning would cut off the traction that keeps the acceleration (3.13.10.4, table 8)."""
        states, loses = self.states, np.zeros(len(self.states), dtype=bool)
        for each in (self.current, self.proposed) if self.approach.rules.cut_off_interface else ():
            warned, braked = (each.reached[name].position for name in ("W", "SBI"))
            for place in (warned, braked):
                slope = self.approach.line.mean_gradient(np.where(np.isfinite(place), place, states.position))
                loses |= (warned < braked) & (states.acceleration + slope > 0)
        return loses

    @cached_property
    def short(self) -> Array:
        """How far before the EOA the train stops; NaN if it does not stop, or the target is no stop."""
        states, targets = self.states, self.approach.targets
        eoa = targets[0].position if targets and targets[0].kind == "eoa" else np.nan
        stop = stopping_point(states.position, states.speed, states.acceleration)
        return np.where(np.isfinite(stop), eoa - stop, np.nan)

    @cached_property
    def _moved(self) -> Gain:
        return self.both.between(
            *(positions_of(each.summary.first) for each in (self.current, self.proposed))
        )

    @cached_property
    def moved(self) -> dict[LimitName, Gain]:
        """The gains between the limits of this moment, passed or not."""
        return _by_limit(self._moved, True)

    @cached_property
    def of_moment(self) -> dict[LimitName, Gain]:
        """The same, but none for a limit passed under the proposal."""
        ahead = positions_of(self.proposed.summary.first) >= self.states.position
        return _by_limit(self._moved, ahead & ~self.tripped)

    @cached_property
    def on_approach(self) -> dict[LimitName, Gain]:
        """The gains between the places at which the train meets a limit; none if it has passed it in both."""
        now, then = positions_of(self.current.reached), positions_of(self.proposed.reached)
        return _by_limit(self.both.between(now, then), np.maximum(now, then) > self.states.position)

    @property
    def added_exposure(self) -> Array:
        """By how much the proposal's worst exposure exceeds today's."""
        return np.maximum(0.0, self.proposed.worst_exposure - self.current.worst_exposure)


def _by_limit(gains: Gain, where: Mask | bool) -> dict[LimitName, Gain]:
    """`gains` have a row for each limit."""
    return dict(zip(LIMITS, map(Gain, *(np.where(where, each, np.nan) for each in gains)), strict=True))


def situation_of(approach: Approach, numbers: Collection[int], states: States) -> Situation:
    """The situation of `states` towards the targets of `approach` with these `numbers`."""
    both = contrast(approach.only(t for t in approach.targets if t.number in numbers), states)
    if len(states) <= FEW_STATES:
        limits = [Sought.of(approach, model, name) for model in MODELS for name in LIMITS]
        both.seek(limits + sought_by_split(approach.proposal))
    rivals = rivals_of(approach, both)
    return Situation(both, *(outcome(both, rivals, model) for model in MODELS))
