"""How a train moves under its driver's actions and the brake commands of ETCS."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Final, NamedTuple

from engine.physics.brakes import BuildUp
from engine.physics.curves import WEAKEST
from engine.physics.deceleration import Deceleration
from engine.scenario.driving import DriverAction
from engine.supervision.approach import Approach

NEVER: Final = math.inf
JUST: Final = 1e-6
"""Carries a step just across the time, place or speed at which something changes."""


class Commands(NamedTuple):
    """Since when [s] each command has been applied."""

    cut_off: float = NEVER
    service: float = NEVER
    emergency: float = NEVER


class Handle(NamedTuple):
    """The driver's acceleration, which moves linearly from `old` at `start` to `new` at `end`."""

    old: float
    new: float
    start: float = 0.0
    end: float = 0.0
    actions_begun: int = 0

    def at(self, time: float) -> float:
        if time >= self.end:
            return self.new
        return self.old + (self.new - self.old) * (time - self.start) / (self.end - self.start)


class Motion(NamedTuple):
    time: float
    position: float
    speed: float
    acceleration: float
    handle: Handle
    built_up: tuple[float | None, float | None] = (None, None)
    """The share of its full deceleration that the service and the emergency brake give, once they react."""

    @property
    def stands(self) -> bool:
        departs = self.time == 0 and self.handle.new > 0
        return self.speed <= 0 and self.acceleration <= 0 and not departs


class _Brake:
    def __init__(self, deceleration: Deceleration, build_up: BuildUp) -> None:
        self.reaction, self.rise = build_up.reaction, float(build_up.rise)
        self._speeds, self._places = deceleration.brake.edges.tolist(), deceleration.edges.tolist()
        self._table = deceleration.table

    def full(self, position: float, speed: float) -> tuple[float, float]:
        """The full deceleration here, and how long [s] it will at least stay the same."""
        step, stretch = bisect_left(self._speeds, speed), bisect_right(self._places, position)
        full = max(self._table.item(step, stretch), WEAKEST)
        lasts = (speed - self._speeds[step - 1]) / full if step else NEVER
        if stretch < len(self._places) and speed > 0:
            lasts = min(lasts, (self._places[stretch] - position) / speed)
        return full, max(lasts, 1e-3)


class Train:
    """The worst train that the SRS allows for: its brakes take their unreduced times and give no more."""

    def __init__(self, approach: Approach, actions: Sequence[DriverAction]) -> None:
        self._actions, self._t_cut_off = actions, approach.rules.t_cut_off
        self._brakes = (
            _Brake(approach.decelerations.expected, approach.brakes.t_bs),
            _Brake(approach.decelerations.safe, approach.brakes.t_be),
        )

    def start(self, position: float, speed: float, acceleration: float) -> Motion:
        if speed == 0:
            acceleration = max(acceleration, 0.0)
        handle = self._handle(Handle(acceleration, acceleration), 0.0, position)
        return Motion(0.0, position, speed, handle.at(0.0), handle)

    def advance(self, motion: Motion, commands: Commands, until: float) -> Motion:
        """The motion at the time `until`, or at standstill if that comes first."""
        while motion.time < until:
            motion = self._step(motion, commands, until)
            if motion.stands:
                break
        return motion

    def _handle(self, handle: Handle, time: float, position: float) -> Handle:
        for action in self._actions[handle.actions_begun :]:
            if action.at_m > position + JUST:
                break
            end = time + action.over_s
            handle = Handle(
                handle.at(time), action.acceleration_ms2 or 0, time, end, handle.actions_begun + 1
            )
        return handle

    def _step(self, motion: Motion, commands: Commands, until: float) -> Motion:
        """One stretch of time in which the acceleration changes linearly."""
        time, position, speed, acceleration, handle, built_up = motion
        no_traction = min(commands) + self._t_cut_off
        changes = [until, handle.end, no_traction]
        if handle.actions_begun < len(self._actions) and speed > 0:
            changes.append(time + (self._actions[handle.actions_begun].at_m - position) / speed + JUST)

        acting: list[tuple[int, float, float]] = []
        for number, since in enumerate(commands[1:]):
            brake = self._brakes[number]
            if time < since + brake.reaction:
                changes.append(since + brake.reaction)
                continue
            full, lasts = brake.full(position, speed)
            share = built_up[number]
            if share is None or (share < 0 and time >= no_traction):
                share = -acceleration / full if share is None else 0.0
            share = min(share, 1.0) if brake.rise else 1.0
            changes += [time + lasts, time + (1 - share) * brake.rise + JUST if share < 1 else NEVER]
            acting.append((number, share, full))

        end = min(change for change in changes if change > time)
        span, first, last = end - time, handle.at(time), handle.at(end)
        if time >= no_traction:
            first, last = min(first, 0.0), min(last, 0.0)
        shares: list[float | None] = [None, None]
        for number, share, full in acting:
            later = min(1.0, share + span / self._brakes[number].rise) if share < 1 else 1.0
            first, last, shares[number] = min(first, -share * full), min(last, -later * full), later

        mean = (first + last) / 2
        if mean < 0 and speed + mean * span <= JUST:
            span = min(span, speed / -mean)
            return Motion(time + span, position + speed * span / 2, 0.0, 0.0, handle)
        position += (speed + (2 * first + last) / 6 * span) * span
        begun = self._handle(handle, end, position)
        if begun is not handle and not acting:
            last = min(begun.at(end), 0.0) if end >= no_traction else begun.at(end)
        return Motion(end, position, speed + mean * span, last, begun, (shares[0], shares[1]))
