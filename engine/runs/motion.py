"""How a train moves under its driver's actions, the brake commands of ETCS and gravity.

    acceleration = traction − brake − A_gradient

The motion is a chain of pieces, in each of which the acceleration changes linearly with time. A piece ends
only where a force changes its course, so a whole braking has a handful.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Final, NamedTuple, TypeAlias

from engine.runs.cycles import JUST, NEVER
from engine.runs.forces import Brake, Gravity, Handle, Ramp
from engine.runs.kinematics import distance, speed_after
from engine.scenario.driving import DriverAction
from engine.supervision.approach import Approach
from engine.units import TINY

SHORTEST_RISE_S: Final = 0.1
"""A brake that holds the train only above a speed step would else change steps without end."""
Shares: TypeAlias = tuple[Ramp | None, ...]


class Commands(NamedTuple):
    """Since when [s] each command has been applied."""

    cut_off: float = NEVER
    service: float = NEVER
    emergency: float = NEVER


class Motion(NamedTuple):
    """All that a train's further motion depends on, besides the commands."""

    time: float
    position: float
    speed: float
    handle: Handle
    built_up: tuple[float | None, ...] = (None, None)
    """The share of its full force that the service and the emergency brake give, once they react."""


class Piece(NamedTuple):
    """The motion from `start` until the time `end`. With no end, the train stands."""

    start: Motion
    end: float = NEVER
    net: Ramp = Ramp(0.0)
    own: Ramp = Ramp(0.0)
    """The acceleration that the train would have with no command."""
    shares: Shares = (None, None)

    @property
    def stands(self) -> bool:
        return self.end == NEVER

    def at(self, time: float) -> Motion:
        start, span = self.start, time - self.start.time
        speed = speed_after(start.speed, self.net, span)
        position = start.position + distance(start.speed, self.net, span)
        built_up = tuple(share and min(1.0, share.value + share.rate * span) for share in self.shares)
        stopped = speed <= JUST and self.net.value + self.net.rate * span < 0
        return Motion(time, position, 0.0 if stopped else speed, start.handle, built_up)


@dataclass(slots=True)
class _Bounds:
    """The times [s], the place [m] and the speeds [m/s] at which a force changes its course."""

    times: list[float]
    place: float = NEVER
    slowest: float = 0.0
    fastest: float = NEVER

    def first_reached(self, motion: Motion, net: Ramp) -> float:
        time, position, speed = motion[:3]
        end = min(
            min(end for end in self.times if end > time), time + time_to_lose(speed - self.slowest, net)
        )
        if self.fastest < NEVER:
            rising = time_to_lose(self.fastest - speed, Ramp(0.0).minus(net))
            end = min(end, time + max(rising, SHORTEST_RISE_S))
        if position + distance(speed, net, end - time) > self.place + JUST:
            end = time + _time_to_cover(self.place + JUST / 2 - position, speed, net, end - time)
        return end


class Train:
    """The worst train that the SRS allows for: its brakes take their unreduced times and give no more."""

    def __init__(self, approach: Approach, actions: Sequence[DriverAction] = ()) -> None:
        self._actions, self._t_cut_off = actions, approach.rules.t_cut_off
        self._gravity = Gravity(approach.line)
        self._brakes = Brake.service_and_emergency(approach.brakes, approach.line)

    def start(self, position: float, speed: float, acceleration: float) -> Motion:
        """The motion at the time 0. The actions behind the train begin at once."""
        acceleration = acceleration if speed else max(acceleration, 0.0)
        return self.with_due_actions(Motion(0.0, position, speed, Handle(acceleration, acceleration)))

    def with_due_actions(self, motion: Motion) -> Motion:
        """`motion`, with the actions begun whose place the train has reached."""
        for action in self._actions[motion.handle.actions_begun :]:
            if action.at_m > motion.position + JUST:
                break
            motion = self.acting(motion, action.acceleration_ms2, action.over_s)
        return motion

    def acting(self, motion: Motion, acceleration: float | None, over: float) -> Motion:
        """`motion`, with the driver going to a net `acceleration` within `over` s; None is a release."""
        time, position, speed, handle, _ = motion
        old, release = handle.at(time).value, acceleration is None
        if release != handle.released:
            rolling = self._gravity.rolling(position, speed)[0].value
            old += -rolling if release else rolling
        begun = handle.actions_begun + 1
        return motion._replace(handle=Handle(old, acceleration or 0.0, time, time + over, begun, release))

    def piece(self, motion: Motion, commands: Commands, until: float) -> Piece:
        """The piece that begins with `motion`. It ends by the time `until`; a standstill has no end."""
        time, position, speed, handle, _ = motion
        no_traction = min(commands) + self._t_cut_off
        bounds = _Bounds([until, handle.end, no_traction])
        if handle.actions_begun < len(self._actions):
            bounds.place = self._actions[handle.actions_begun].at_m

        net = own = handle.at(time)
        shares: Shares = (None, None)
        if handle.released or no_traction < NEVER:
            rolling, knot, lasts = self._gravity.rolling(position, speed)
            own = own.plus(rolling) if handle.released else own
            shares, forces = self._commanded(motion, commands, rolling.value - own.value, bounds)
            # The stronger of the driver's and the commanded brake acts, and traction until it is cut off.
            unbraked = rolling if time >= no_traction else max(own, rolling)
            braked = unbraked.minus(max(forces, default=Ramp(0.0)))
            net = min(own, braked)
            pairs = [(own, rolling), (own, braked), *combinations(forces, 2)]
            bounds.times.append(time + min(lasts, *(one.crosses(other) for one, other in pairs)))
            bounds.place = min(bounds.place, knot)

        if speed == 0 and net <= (0, 0):
            return Piece(motion)
        return Piece(motion, bounds.first_reached(motion, net), net, own, shares)

    def _commanded(
        self, motion: Motion, commands: Commands, by_driver: float, bounds: _Bounds
    ) -> tuple[Shares, list[Ramp]]:
        """The shares and the forces of the brakes that have reacted. Each rises from the present force."""
        time, position, speed, _, built_up = motion
        acting = []
        for number, brake in enumerate(self._brakes):
            reacts = commands[number + 1] + brake.reaction
            if time < reacts:
                bounds.times.append(reacts)
            else:
                acting.append((number, brake.rise, brake.full(position, speed)))
        present = max(0.0, by_driver, *((built_up[number] or 0) * full.force for number, _, full in acting))
        shares: list[Ramp | None] = [None, None]
        forces = []
        for number, rise, full in acting:
            share = built_up[number]
            share = present / max(full.force, TINY) if share is None else share
            ramp = shares[number] = Ramp(share, 1 / rise) if share < 1 and rise else Ramp(1.0)
            forces.append(Ramp(ramp.value * full.force, ramp.rate * full.force))
            bounds.times.append(time + ramp.crosses(Ramp(1.0)))
            bounds.place = min(bounds.place, full.place)
            bounds.slowest = max(bounds.slowest, full.slowest - JUST)
            bounds.fastest = min(bounds.fastest, full.fastest)
        return tuple(shares), forces


def time_to_lose(drop: float, acceleration: Ramp) -> float:
    """When [s] the speed has first fallen by `drop` [m/s]; infinite if it never does."""
    value, rate = acceleration
    square = value * value - 2 * rate * drop
    if square < 0 or (value >= 0 and rate >= 0):
        return NEVER
    return 2 * drop / (math.sqrt(square) - value) if value < 0 else (value + math.sqrt(square)) / -rate


def _time_to_cover(metres: float, speed: float, acceleration: Ramp, most: float) -> float:
    """Newton's method, kept within a bracket. The train covers `metres` within `most` seconds."""
    low, high, span = 0.0, most, most / 2
    while abs(excess := distance(speed, acceleration, span) - metres) > JUST / 4 and high - low > TINY:
        low, high = (low, span) if excess > 0 else (span, high)
        span -= excess / max(speed_after(speed, acceleration, span), TINY)
        span = span if low < span < high else (low + high) / 2
    return span
