"""What a driver knows of a target in advance: from where it matters, and where P lies for a braking train."""

import math
from typing import Final, NamedTuple

import numpy as np

from engine.runs.speed_profile import STEP_M, SpeedProfile
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, supervise, supervise_current
from engine.supervision.target import Target
from engine.units import Array, Mask

MARGIN_S: Final = 0.02
"""Before P, for what happens between the moments that the driver checks."""
ROOT_STEP: Final = 0.2
"""Between the square roots of two knots' speeds [m/s], so that all chords part from P about as far."""
BETWEEN_KNOTS: Final = 4
SAG_RESERVE: Final = 1.5
"""For a kink of P between the speeds that are tried."""
PLACES: Final = 10
"""Tried for each speed, in each of two rounds."""
STEEPNESS_RESERVE: Final = 1.15
CLEARANCE_M: Final = 0.01


class Foreseen(NamedTuple):
    """A train from `start` to `stop` [m], at up to `fastest` [m/s], that brakes with `planned` [m/s²]."""

    start: float
    fastest: float
    planned: float
    stop: float


class BrakingPoints(NamedTuple):
    """Tables over `speeds`. Places are those of the front that the target is supervised with."""

    target: Target
    speeds: Array
    coasting_p: Array
    """Today's P for a coasting train; no model has it earlier for a train that does not accelerate."""
    latest: Array | None
    """Just short of a braking train's P. None if the proposal's P is gentle, or lets the planned brake be."""

    @classmethod
    def of(cls, approach: Approach, model: ModelName, target: Target, train: Foreseen) -> "BrakingPoints":
        alone, knots = approach.only([target]), np.s_[::BETWEEN_KNOTS]
        start, fastest, planned, stop = train
        speeds = _spread(target.speed + 1e-3, max(fastest, target.speed + 1))
        # Both models and all designs share it, though their trains start some centimetres apart.
        behind, braking = float(math.floor(start)), approach.braking
        name = (target.number, "coasting P", behind, fastest)
        coasting_p = braking.kept(name, braking.own_inhibition, lambda _: _todays_p(alone, behind, speeds, 0))
        if model == "current":
            braking_p, rules = coasting_p, approach.rules
            if rules.reduces_build_up or rules.feedback or len(rules.inhibitions_end):
                braking_p = _todays_p(alone, _estimated(alone, coasting_p).clip(start), speeds, -planned)
            latest = _chords_short_of(braking_p - MARGIN_S * speeds - CLEARANCE_M, speeds**2)
            return cls(target, speeds[knots], coasting_p[knots], latest)

        speeds, coasting_p = speeds[knots], coasting_p[knots]
        gentle = (np.diff(coasting_p + STEEPNESS_RESERVE * speeds**2 / (2 * planned)) <= 0).all()
        aim = (
            approach.rules.odometry.first_reaching(target.position) if target.kind == "speed_limit" else stop
        )
        if (
            gentle
            or not _past_p(alone, aim + (target.speed**2 - speeds**2) / (2 * planned), speeds, planned).any()
        ):
            return cls(target, speeds, coasting_p, None)
        return cls(target, speeds, coasting_p, _proposed_p(alone, speeds, coasting_p, planned))

    def matter(self, front: float, speed: float) -> bool:
        """Whether a train that does not accelerate can be past P by `front` [m]."""
        row = min(int(self.speeds.searchsorted(speed)), len(self.speeds) - 1)
        return speed > self.target.speed and bool(front > self.coasting_p[: row + 1].min())

    def profile(self, approach: Approach, slowest: float, free: float) -> SpeedProfile | None:
        """Over the estimated front, down to `slowest` [m/s]; `free` [m/s] once the target is passed."""
        if self.latest is None:
            return None
        above = self.speeds > slowest + 1e-2
        last = np.interp(slowest**2, self.speeds**2, self.latest)
        fronts = np.minimum.accumulate(np.append(last, self.latest[above]))[::-1]
        speeds = np.append(slowest, self.speeds[above])[::-1]
        if self.target.kind == "speed_limit":
            fronts = np.append(fronts, [self.target.position] * 2)
            speeds = np.append(speeds, [slowest, free])
        profile, odometry = SpeedProfile.through(fronts, speeds), approach.rules.odometry
        if not self.target.on_ebd:
            return profile
        if not odometry.varies:
            return SpeedProfile(profile.places - odometry.error_at(0.0), profile.squares)
        groups = odometry.starts[odometry.starts <= profile.places[-1]]
        places = np.unique(np.concatenate([odometry.passings(profile.places, +1), groups - STEP_M, groups]))
        return SpeedProfile(places, profile.square_at(places + odometry.error_at(places)))


def _spread(slowest: float, fastest: float) -> Array:
    chords = math.ceil((fastest**0.5 - slowest**0.5) / ROOT_STEP)
    return np.linspace(slowest**0.5, fastest**0.5, chords * BETWEEN_KNOTS + 1) ** 2


def _estimated(alone: Approach, fronts: Array) -> Array:
    """Where the train is when its target's front is at `fronts`; the error is that of the place sought."""
    positions = fronts
    for _ in range(3 * alone.targets[0].on_ebd):
        positions = fronts - alone.rules.odometry.error_at(positions)
    return positions


def _todays_p(alone: Approach, position: Array | float, speeds: Array, acceleration: float) -> Array:
    (today,) = supervise_current(alone, alone.rules.states(position, speeds, acceleration)).assessed
    return np.asarray(today.limits.points["P"].position)


def _chords_short_of(places: Array, squares: Array) -> Array:
    """Knots at some of `places`, moved back so that no chord between them passes any of the others."""
    knots = np.s_[::BETWEEN_KNOTS]
    excess = (np.interp(squares, squares[knots], places[knots]) - places)[1:]
    sag = SAG_RESERVE * excess.reshape(-1, BETWEEN_KNOTS).max(axis=1)
    return np.asarray(places[knots] - np.maximum(np.append(sag, 0.0), np.append(0.0, sag)))


def _past_p(alone: Approach, positions: Array, speeds: Array, deceleration: float) -> Mask:
    """In the proposal."""
    states = alone.rules.states(positions, speeds, -deceleration)
    return supervise(alone, "proposed", states).past_any("P").reshape(positions.shape)


def _proposed_p(alone: Approach, speeds: Array, coasting_p: Array, planned: float) -> Array:
    """It lies between today's P and the parabola to the target."""
    (target,), odometry = alone.targets, alone.rules.odometry
    # A growing position error makes the max safe front outrun the train.
    deceleration = planned / (1 + odometry.growth * (odometry.varies and target.on_ebd))
    low = coasting_p
    high = np.maximum(coasting_p, target.position + (target.speed**2 - speeds**2) / (2 * deceleration))
    for _ in range(2):
        fronts = np.linspace(low, high, PLACES + 1, axis=1)
        passed = _past_p(alone, _estimated(alone, fronts[:, 1:]), speeds[:, None], planned)
        short = np.logical_and.accumulate(~passed, axis=1).sum(axis=1)
        low, high = (fronts[np.arange(len(speeds)), np.minimum(short + side, PLACES)] for side in (0, 1))
    return low
