"""A driver's one move close to P: the best of many notches, taken at once or gradually."""

from typing import Final

import numpy as np

from engine.runs.cycles import CYCLES_PER_SECOND, JUST
from engine.runs.forces import Handle
from engine.runs.lookout import ROUNDING, Lookout
from engine.runs.moves import CRAWL, Decision, Moment, Move, states_after
from engine.runs.speed_profile import SpeedProfile
from engine.units import TINY, Array, Index

SHARES: Final = np.linspace(0, 1, 17)
"""Of traction, and of the comfort limit."""
FINER: Final = np.append(0.007 * np.arange(-40, 5), [-0.003, -0.001, 0.001, 0.003])
"""Further notches [m/s²], from the present one. On P the next is mostly a little lower."""
SHARE_HELD: Final = 1 / 6
CYCLES: Final = (10, 60)
"""A move lasts that share of the time to a stop, within these; with no brake, of the comfort limit's time."""
UNBRAKED_CYCLES: Final = 20
"""The most where P is not `gradual`: traction then has to end only just before the envelope."""
CHECKS: Final = 7


def best_notch(lookout: Lookout, now: Moment, *, gradual: bool) -> Decision:
    """The move that ends fastest, of those that stay below the envelope and short of P.

    `gradual` says that P moves with the deceleration, so that following it takes an ever stronger brake.
    """
    motion, last = now.motion, now.acceleration
    speed, most = motion.speed, lookout.traction * now.may_pull
    span = int(
        np.clip(CYCLES_PER_SECOND * SHARE_HELD * speed / (-last if last < 0 else lookout.comfort), *CYCLES)
    )
    if now.may_pull and not gradual:
        span = min(span, UNBRAKED_CYCLES)
    ahead = now.ahead[:span]
    hold, corner = _next_level(lookout.envelope, motion.position, speed)

    to_corner = (lookout.envelope.square_at(corner) - speed**2) / (2 * (corner - motion.position))
    exact = [-lookout.planned, to_corner - JUST * (to_corner < 0)]
    notches = np.concatenate([most * SHARES, -lookout.comfort * SHARES, exact, last + FINER])
    new = old = np.unique(notches.clip(-lookout.comfort, most)) + 0.0
    if -lookout.comfort <= last <= most:
        ramps = new[speed + np.minimum(last, (last + new) / 2) * (ahead[-1] + 1) > hold]
        old, new = np.append(old, np.full(len(ramps), last)), np.append(new, ramps)
    mean = (old + new) / 2
    cycles = _cycles_until(ahead, speed, mean, hold, corner - motion.position)

    # P has a kink where traction turns into braking.
    coasts = (cycles * old.clip(0) / np.maximum(old - new, TINY)).clip(0, span).astype(np.intp)[:, None]
    regular = np.tile(now.checked(span, -(-span // CHECKS)), (len(new), 1))
    checked = np.hstack([regular, coasts - 1, coasts]).clip(0, cycles[:, None] - 1)
    checked.sort()
    seconds, asked = ahead[checked], (old[:, None], ((new - old) / ahead[cycles - 1])[:, None])
    stopping = np.where((old < 0) & (old == new), speed / np.maximum(-old, TINY), np.inf)
    position, reached, acceleration = states_after(
        motion.position, speed, asked, np.minimum(seconds, stopping[:, None])
    )
    within = reached**2 <= lookout.envelope.square_at(position) + ROUNDING
    tried, checks = np.asarray(within.all(axis=1)), within.copy()
    tried[0] = True  # The comfort limit, which serves if no move is fine.
    checks[tried] &= lookout.clear(position[tried], reached[tried], acceleration[tried], seconds[tried])
    fine = checks.all(axis=1)
    best = int(np.where(fine, mean, -np.inf).argmax())

    def only(old: float, new: float, cycles: int) -> list[Move]:
        return [Move(Handle(old, new, motion.time, now.ends.item(cycles - 1)), motion.position, speed)]

    if not fine.any():  # The train is too fast, so it brakes until that is mended.
        cycle = checked[0, checks[0].argmax() if checks[0].any() else -1]
        return Decision(only(-lookout.comfort, -lookout.comfort, cycle + 1), held_back=False)
    if max(speed, reached[best, -1]) < CRAWL and new[best] < max(most, TINY):
        return Decision(only(-lookout.comfort, -lookout.comfort, span), held_back=False)
    held_back = bool((tried & (mean > mean[best])).any())
    return Decision(only(old.item(best), new.item(best), cycles.item(best)), held_back)


def _next_level(envelope: SpeedProfile, position: float, speed: float) -> tuple[float, float]:
    """The highest speed below this one that the envelope holds, and where it next stops falling."""
    places, squares = envelope
    change = np.diff(squares)
    level = (np.abs(change) <= ROUNDING) & (places[1:] > position) & (squares[1:] < speed**2 - ROUNDING)
    corners = (change[:-1] < -ROUNDING) & (change[1:] >= -ROUNDING) & (places[1:-1] > position)
    return float(np.sqrt(squares[1:][level].max(initial=0.0))), places[1:-1][corners].min(initial=np.inf)


def _cycles_until(ahead: Array, speed: float, acceleration: Array, hold: float, metres: float) -> Index:
    """How many of these cycles it takes to be down to the speed `hold`, or to cover `metres`."""
    seconds = np.where(acceleration < 0, (speed - hold) / np.maximum(-acceleration, TINY), np.inf)
    if metres < np.inf:
        there = np.sqrt(np.maximum(speed**2 + 2 * acceleration * metres, 0.0))
        seconds = np.minimum(seconds, 2 * metres / np.maximum(speed + there, TINY))
    return np.asarray(np.minimum(ahead.searchsorted(seconds) + 1, len(ahead)))
