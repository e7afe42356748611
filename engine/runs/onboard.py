"""The on-board unit along a run: statuses and commands latch and are revoked (SRS 3.13.10)."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from engine.runs.horizon import Horizon
from engine.runs.motion import Motion
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, Status, Supervision, supervise
from engine.supervision.release import trip_offset
from engine.supervision.target import Target
from engine.units import Array

Monitoring = Literal["CSM", "TSM", "RSM"]


class Reading(NamedTuple):
    """Which triggering and revocation conditions one state meets."""

    status: int
    past_ebi: bool
    within_permitted: bool
    releasing: bool
    past_eoa: bool
    safe_front: float
    ceiling: float
    stands: bool
    indicated: Target | None
    """Of the targets whose I is passed, the one with the lowest permitted speed (3.13.10.4.2, step 0)."""


class Latch(NamedTuple):
    status: int = Status.NORMAL
    monitoring: Monitoring = "CSM"
    target: Target | None = None
    cut_off: bool = False
    service: bool = False
    stand_in: bool = False
    """The emergency brake, commanded for a service brake that is not available (3.13.10.2.3)."""
    emergency: bool = False
    tripped: bool = False

    @property
    def commands(self) -> tuple[bool, bool, bool]:
        """Traction cut-off, service brake and emergency brake."""
        return self.cut_off, self.service, self.stand_in or self.emergency or self.tripped


class Onboard:
    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        self._approach, self._horizon, self._model = approach, Horizon(approach), model
        self._service_interface = scenario.train.service_brake_interface
        self._revocable = scenario.national_values.Q_NVEMRRLS
        stop = scenario.track.stop
        self._trip = (
            stop.eoa_m + trip_offset(scenario, stop) + approach.rules.position_error if stop else np.inf
        )

    def read(self, motions: Sequence[Motion], commanded: bool) -> list[Reading]:
        _, position, speed, acceleration = np.array([motion[:4] for motion in motions]).T
        now = self._supervise(position, speed, acceleration)
        status, within = now.status, now.within_permitted
        if commanded and self._model == "proposed":
            # The command's own deceleration must not count as the reason to revoke it.
            own = np.array([motion.handle.at(motion.time) for motion in motions])
            if (own != acceleration).any():
                without = self._supervise(position, speed, own)
                within &= without.within_permitted
                status = np.maximum(status, without.status > 0)
        columns = (
            status,
            now.past_any("EBI") | now.above_ceiling("EBI"),
            within,
            now.releasing,
            position > self._trip,
            now.states.safe_front,
            np.broadcast_to(now.ceiling.permitted, speed.shape),
            speed <= 0,
        )
        return list(map(Reading, *(column.tolist() for column in columns), _indicated(now)))

    def _supervise(self, *state: Array) -> Supervision:
        states = self._approach.rules.states(*state)
        return supervise(self._horizon.triggering(states), self._model, states)

    def next(self, latch: Latch, reading: Reading) -> Latch:
        target = self._displayed_target(latch.target, reading)
        monitoring: Monitoring = "RSM" if reading.releasing else "TSM" if target else "CSM"
        _, _, _, cut_off, service, stand_in, emergency, tripped = latch
        intervening = reading.status == Status.INTERVENTION
        revoked = reading.within_permitted or reading.stands
        if revoked or reading.releasing:  # tables 6, 10 and 11; 3.13.10.6.4
            cut_off = service = stand_in = False
        if reading.stands or (revoked and self._revocable and not reading.releasing):
            emergency = False
        if reading.releasing:  # table 13
            emergency |= intervening
        else:
            emergency |= reading.past_ebi
            available = self._approach.rules.service_brake if target else self._service_interface
            service |= intervening and available
            stand_in |= intervening and not available
        cut_off |= reading.status >= Status.WARNING and self._approach.rules.cut_off_interface
        cut_off &= monitoring == "TSM"  # 3.13.10.6.3
        tripped |= reading.past_eoa  # 3.13.10.2.6

        # Only the proposal knows a Normal status in target speed monitoring (the update, 2.1).
        status = max(reading.status, Status.INDICATION if target and self._model == "current" else 0)
        if service or stand_in or emergency or tripped:
            status = Status.INTERVENTION
        elif not (revoked or reading.releasing):
            status = max(status, min(latch.status, Status.WARNING))
        return Latch(status, monitoring, target, cut_off, service, stand_in, emergency, tripped)

    def _displayed_target(self, shown: Target | None, reading: Reading) -> Target | None:
        """A target stays until one no faster replaces it (3.13.10.4.5), or as table 16's [3] and [6] say."""
        if reading.releasing:
            return self._approach.targets[-1]
        if shown and shown.kind == "speed_limit":
            shown = shown if reading.safe_front < shown.position and shown.speed < reading.ceiling else None
        new = reading.indicated
        return new if new and (shown is None or new.speed <= shown.speed) else shown


def _indicated(supervision: Supervision) -> list[Target | None]:
    count = len(supervision.states.speed)
    lowest, chosen = np.full(count, np.inf), np.full(count, None, dtype=object)
    for item, display in zip(supervision.assessed, supervision.displays(), strict=True):
        lower = supervision.past(item, "I") & (display.permitted <= lowest)
        np.copyto(lowest, display.permitted, where=lower)
        chosen[lower] = item.target
    return list(chosen)
