"""The driver who runs as fast as the permitted speed allows."""

from typing import Final

import numpy as np

from engine.runs.cycles import CYCLES_PER_SECOND, JUST, cycle_after
from engine.runs.forces import Handle
from engine.runs.horizon import Horizon
from engine.runs.latching import Latch
from engine.runs.motion import Motion
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, supervise
from engine.units import KMH, TINY, Array, Mask, Value

BRAKE_NOTCHES: Final = 100
POWER_NOTCHES: Final = 8
CYCLES_HELD: Final = 10
"""The driver keeps to a notch for this long, unless it has brought the train down to a speed to hold."""
CYCLES_FORESEEN: Final = 300
PLANNED_SHARE: Final = 0.98
"""Of the comfort limit; the rest lets the driver correct."""
CRAWL: Final = 0.2 * KMH
"""A driver who can go no faster than this stops."""


class PermittedSpeedDriver:
    """Also slows in time for speed limits, the release speed and the stopping place."""

    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        drive = scenario.drive
        self._approach, self._model, self._horizon = approach, model, Horizon(approach)
        self._comfort, self._traction = drive.comfort_ms2, drive.traction_ms2
        power, brake = np.linspace(self._traction, 0, POWER_NOTCHES + 1), np.linspace(0, 1, BRAKE_NOTCHES + 1)
        self._notches = np.union1d(power, 0 - self._comfort * brake)[::-1]
        limits = [target for target in approach.targets if target.kind == "speed_limit"]
        aims = [(approach.rules.odometry.first_reaching(t.position), t.speed) for t in limits]
        if stop := scenario.track.stop:
            aims.append((stop.eoa_m - drive.stop_short_m, 0.0))
        self._aims = np.array(aims, dtype=float).reshape(-1, 2)
        self._near, self._near_until = approach, -np.inf
        self._feedback = 0

    def decide(self, motion: Motion, latch: Latch, *, anew: bool) -> Motion:
        """`motion` with the next notch, once the last has had its time. `anew` says that `latch` is news."""
        disturbed = anew and (any(latch.commands) or latch.feedback != self._feedback)
        if motion.time < motion.handle.end and not disturbed:
            return motion
        self._feedback = latch.feedback
        first = cycle_after(motion.time)
        ahead = (first + np.arange(CYCLES_FORESEEN + CYCLES_HELD)) / CYCLES_PER_SECOND - motion.time
        aims = self._aims_within(motion, ahead[-1])
        notch, cycles = self._highest_notch(motion, aims, ahead[:CYCLES_HELD])
        if cycles == CYCLES_HELD and notch in (motion.handle.new, 0.0, self._traction):
            cycles = max(cycles, self._cycles_kept(motion, aims, notch, ahead))
        end = (first + cycles - 1) / CYCLES_PER_SECOND
        return motion._replace(handle=Handle(notch, notch, motion.time, end))

    def _aims_within(self, motion: Motion, seconds: float) -> Array:
        """The places and speeds to slow down for that can matter so soon; a long line has hundreds."""
        place, limit = self._aims.T
        fastest = motion.speed + self._traction * seconds
        reach = motion.position + fastest * seconds + fastest**2 / (2 * PLANNED_SHARE * self._comfort)
        aims: Array = self._aims[
            ((place > motion.position) | (limit == 0)) & (place < reach) & (limit <= fastest)
        ]
        authority = self._approach.authority
        if authority and authority.stop.release_speed_kmh:
            states = self._approach.rules.states(motion.position, motion.speed, 0.0, feedback=self._feedback)
            if release := authority.release_of_one(states):
                return np.vstack([aims, (release.start, release.speed)])
        return aims

    def _speeds_around(self, motion: Motion, aims: Array) -> tuple[float, float]:
        """The nearest speeds to hold below the train's and above it."""
        speeds = [0.0, np.inf, float(self._approach.line.ceiling.at(motion.position)), *aims[:, 1].tolist()]
        below = max((speed for speed in speeds if speed < motion.speed), default=0.0)
        return below, min(speed for speed in speeds if speed >= motion.speed)

    def _highest_notch(self, motion: Motion, aims: Array, ahead: Array) -> tuple[float, int]:
        """The greatest acceleration [m/s²] that is fine while it is held, and for how many cycles that is."""
        speed, notches, (below, above) = motion.speed, self._notches, self._speeds_around(motion, aims)
        if JUST < (levelling := (above - JUST - speed) / ahead[-1]) < self._traction:
            notches = np.sort(np.append(notches, levelling))[::-1]
        last = ahead.searchsorted((speed - below) / np.maximum(-notches, TINY) if speed else notches + np.inf)
        last = np.minimum(last, CYCLES_HELD - 1)
        seconds = ahead[np.minimum(np.arange(CYCLES_HELD), last[:, None])]
        position, reached = _after(motion.position, speed, notches[:, None], seconds)
        fine = self._fine(self._targets_near(motion), aims, position, reached, notches[:, None])
        best = int(fine.all(axis=1).argmax())
        if not fine[best].all():  # The train is too fast, so it brakes until that is mended.
            return -self._comfort, int(fine[-1].argmax() if fine[-1].any() else last[-1]) + 1
        notch = notches.item(best)
        if speed < CRAWL and reached[best, -1] < CRAWL and notch < self._traction:
            return -self._comfort, CYCLES_HELD
        return notch, last.item(best) + 1

    def _cycles_kept(self, motion: Motion, aims: Array, notch: float, ahead: Array) -> int:
        """For how many cycles `notch` stays fine, and the next higher one does not become so."""
        seconds, (below, _) = ahead[:CYCLES_FORESEEN], self._speeds_around(motion, aims)
        if notch < 0:
            seconds = seconds[: max(1, seconds.searchsorted((motion.speed - max(below, CRAWL)) / -notch))]
        elif notch > 0:
            top = self._approach.line.ceiling.values.max()
            seconds = seconds[: max(1, seconds.searchsorted((top - motion.speed) / notch))]
        position, speed = _after(motion.position, motion.speed, notch, seconds)
        rows = [(position, speed, notch)]
        if notch < self._traction:
            higher = self._notches[self._notches > notch].item(-1)
            rows += [
                (*_after(position, speed, higher, n / CYCLES_PER_SECOND), higher) for n in (1, CYCLES_HELD)
            ]
        positions, speeds, notches = (np.array(column) for column in zip(*rows, strict=True))
        near = self._horizon.triggering(self._approach.rules.states(positions, speeds, notches[:, None]))
        fine = self._fine(near, aims, positions, speeds, notches[:, None])
        cycles = np.append(fine[0], False).argmin()
        return int(
            min(cycles, np.append(fine[1:].all(axis=0), True).argmax() + 1) if len(rows) > 1 else cycles
        )

    def _targets_near(self, motion: Motion) -> Approach:
        """With only the targets that can matter within the next ten notches."""
        if motion.time > self._near_until or motion.time < self._near_until - 10:
            fastest = motion.speed + 11 * self._traction
            corners = motion.position + np.array([0, 11 * fastest])
            self._near = self._horizon.triggering(
                self._approach.rules.states(corners, fastest, self._traction)
            )
            self._near_until = motion.time + 10
        return self._near

    def _fine(self, near: Approach, aims: Array, position: Array, speed: Array, notch: Array) -> Mask:
        """Which states are short of P, and leave room to slow down for the aims."""
        states = near.rules.states(position, speed, notch, feedback=self._feedback)
        supervision = supervise(near, self._model, states)
        fine = supervision.within_permitted
        if release := supervision.release:
            fine = np.where(supervision.releasing, states.speed <= release.speed, fine)
        for place, limit in aims.tolist():
            room = np.maximum(place - limit / CYCLES_PER_SECOND - states.position, 0.0)
            slow_enough = states.speed**2 <= limit**2 + 2 * PLANNED_SHARE * self._comfort * room
            passed = states.position - states.speed / CYCLES_PER_SECOND > place
            fine &= slow_enough | (passed & (limit > 0))
        return fine.reshape(position.shape)


def _after(position: Value, speed: Value, acceleration: Value, seconds: Value) -> tuple[Array, Array]:
    """The position and speed after some time at a constant acceleration; a train that stops stays there."""
    seconds = np.where(
        acceleration < 0, np.minimum(seconds, speed / np.maximum(-acceleration, TINY)), seconds
    )
    reached = np.maximum(speed + acceleration * seconds, 0.0)
    return position + (speed + reached) / 2 * seconds, reached
