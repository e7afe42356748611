"""The target on the driver's display: the SRS's most relevant displayed target (3.13.10.4.2 and 5)."""

from dataclasses import replace

import numpy as np

from engine.results.first import NO_TARGET
from engine.supervision.approach import Approach
from engine.supervision.monitoring import Supervision, supervise_current
from engine.supervision.target import Target
from engine.units import Array, Index, Mask


class TargetChoice:
    """Targets go by their numbers, and the SvL's stands for the EOA too: the display shows them alike."""

    def __init__(self, approach: Approach) -> None:
        self._approach = approach
        self._masked: dict[tuple[Target, ...], Array] = {}
        self.stop = next((target.number for target in approach.targets if target.kind == "svl"), NO_TARGET)
        # The last entry is that of NO_TARGET.
        size = max((target.number for target in approach.targets), default=0) + 2
        self.speeds, self._ends = np.zeros(size), np.full(size, np.inf)
        for target in approach.targets:
            if target.kind == "speed_limit":
                self.speeds[target.number], self._ends[target.number] = target.speed, target.position

    def selected(self, supervision: Supervision) -> tuple[Index, Mask]:
        """The target that 3.13.10.4.2 selects in each state, and whether table 16's condition 1 holds."""
        count, ceiling = len(supervision.states.speed), supervision.ceiling.permitted
        release = supervision.release
        fast_enough = supervision.states.speed >= (release.speed if release else 0.0)
        chosen, enters = np.full(count, NO_TARGET), np.zeros(count, dtype=bool)
        targets, concerned, contested = [], [], False
        for item in supervision.assessed:
            passed, is_limit = supervision.past(item, "I"), item.target.kind == "speed_limit"
            if is_limit:
                passed = passed & (item.target.speed < ceiling)
            if passed.any():
                targets.append(item.target)
                concerned.append(passed)
                number, earlier = self._number(item.target), chosen[passed]
                contested |= bool(((earlier != NO_TARGET) & (earlier != number)).any())
                chosen[passed] = number
                enters |= passed if is_limit else passed & fast_enough
        numbers = np.array([self._number(target) for target in targets])
        if contested:
            items = tuple(item for item in supervision.assessed if item.target in targets)
            permitted = [display.permitted for display in replace(supervision, assessed=items).displays()]
            lowest = np.where(concerned, np.array(permitted), np.inf)[::-1].argmin(axis=0)  # step 0
            first = self._unmasked(tuple(targets), np.array(concerned), len(targets) - 1 - lowest)
            chosen = np.where(chosen == NO_TARGET, NO_TARGET, numbers[first])
        return chosen, enters

    def _number(self, target: Target) -> int:
        return target.number if target.kind == "speed_limit" else self.stop

    def _unmasked(self, targets: tuple[Target, ...], concerned: Mask, chosen: Index) -> Index:
        """Steps 1 to n: of the slower targets that the chosen one masks, the one whose I comes first."""
        if targets not in self._masked:
            self._masked[targets] = self._indications_masked(targets)
        for _ in targets[1:]:
            candidates = np.where(concerned, self._masked[targets][:, chosen], np.inf)
            chosen = np.where(np.isfinite(candidates.min(axis=0)), candidates.argmin(axis=0), chosen)
        return chosen

    def _indications_masked(self, targets: tuple[Target, ...]) -> Array:
        """Where each row's target has its I, if the column's target masks it; else infinite."""
        speeds = np.array([target.speed for target in targets])
        feet = np.array([permitted_at_target_speed(target) for target in targets])
        coasting = supervise_current(
            self._approach.only(targets), self._approach.rules.states(feet, speeds, 0.0)
        )
        indications = np.array([item.limits.points["I"].position for item in coasting.assessed])
        return np.where((speeds[:, None] < speeds) & (indications < feet), indications, np.inf)

    def shown(self, before: Index, selected: Index, enters: Mask, safe_front: Array, ceiling: Array) -> Index:
        """A target stays until one no faster replaces it (3.13.10.4.5), or as table 16's 3 and 6 say.

        Each round takes every train to its next change of target.
        """
        shown, columns, since = selected, np.arange(selected.shape[1]), np.zeros_like(before)
        while True:
            speed, end = self.speeds[before], self._ends[before]
            kept = np.where((safe_front >= end) | (np.isfinite(end) & (speed >= ceiling)), NO_TARGET, before)
            replaces = np.where(kept == NO_TARGET, enters, self.speeds[selected] <= speed)
            after = np.where(replaces & (selected != NO_TARGET), selected, kept)
            shown = np.where(columns >= since, after, shown)
            changes = (columns >= since) & (after != before)
            if not changes.any():
                return shown
            first = changes.argmax(axis=1, keepdims=True)
            since = np.where(changes.any(axis=1, keepdims=True), first + 1, len(columns))
            before = np.take_along_axis(after, first, axis=1)


def permitted_at_target_speed(target: Target) -> float:
    """Where P lies [m] for a train at a speed limit's own speed (3.13.9.3.5.9)."""
    return float(target.guidance.positions[-1])
