"""A driver's long plan: full traction up to the envelope, and then along it, for as long as P allows."""

from typing import Final

import numpy as np

from engine.physics.steps import Steps
from engine.runs.forces import Handle
from engine.runs.lookout import ROUNDING, Lookout
from engine.runs.motion import Motion
from engine.runs.moves import CRAWL, DRIFT, Decision, Moment, Move, states_after
from engine.runs.speed_profile import STEP_M, STRAIGHT, SpeedProfile
from engine.units import Array

CYCLES_BETWEEN_CHECKS: Final = 5
"""Also the least that a plan must last."""
BELOW_ENVELOPE: Final = 5 * DRIFT
"""In m/s, so that no rounding takes the train above a speed limit."""
SHORTEST_COASTING_S: Final = 0.5
JOINING_S: Final = 5.0
"""Instead of coasting for less than `SHORTEST_COASTING_S`, the driver joins the envelope in this time."""
COASTING_S: Final = 3.0
"""Between the brake and traction."""


def along_envelope(lookout: Lookout, now: Moment) -> Decision | None:
    """None if the train is above the envelope, can only crawl, or would pass P at once."""
    motion, envelope, ahead = now.motion, lookout.envelope, now.ahead
    if motion.speed**2 > envelope.square_at(motion.position) + ROUNDING:
        return None
    envelope = envelope.between(motion.position + STEP_M, envelope.places.item(-1))
    if lookout.traction and not now.may_pull:
        coasted = np.array([motion.position + motion.speed * COASTING_S])
        envelope = envelope.lower(
            SpeedProfile.stepped(Steps(coasted, np.array([motion.speed, lookout.free])))
        )
    fastest = _fastest(envelope, motion, lookout.traction)
    if fastest.squares[:2].max() <= CRAWL**2:
        return None
    places, speeds = _up_to_a_stop(fastest, lookout.planned)
    spans = 2 * np.diff(places) / (speeds[1:] + speeds[:-1])
    accelerations = (np.diff(speeds) / spans).clip(-lookout.comfort, lookout.traction)
    accelerations[np.abs(accelerations) < STRAIGHT] = 0.0
    starts = np.append(0.0, spans.cumsum())

    until = min(starts[-1], ahead[-1])
    checked = now.checked(int(ahead.searchsorted(until)) + 1, CYCLES_BETWEEN_CHECKS)
    last_pulling = ahead.searchsorted(starts[1:][(accelerations > 0) & (starts[1:] < until)]).clip(1) - 1
    seconds = np.minimum(ahead[np.union1d(checked, last_pulling)], until)
    move = starts.searchsorted(seconds).clip(1) - 1
    states = states_after(places[move], speeds[move], (accelerations[move], 0.0), seconds - starts[move])
    clear = lookout.clear(*states, seconds)
    until = np.append(0.0, seconds)[np.append(clear, False).argmin()]
    stops = until == starts[-1] and speeds[-1] == 0
    if until < ahead[CYCLES_BETWEEN_CHECKS] and not stops:
        return None

    # The last brake stays on a little longer, so that no rounding leaves the train rolling.
    times = (motion.time + np.append(starts[starts < until], until + stops)).tolist()
    columns = zip(accelerations.tolist(), times, times[1:], places.tolist(), speeds.tolist(), strict=False)
    moves = [Move(Handle(a, a, start, end), *state) for a, start, end, *state in columns if end > start]
    return Decision(moves, not clear.all())


def _fastest(envelope: SpeedProfile, motion: Motion, traction: float) -> SpeedProfile:
    """From the train's state on. A speed that the train has already is held, though at the very envelope."""
    position, speed = motion.position, motion.speed
    held = np.logical_and.accumulate(envelope.squares + ROUNDING >= speed**2)
    speeds = np.append(speed, np.maximum(np.sqrt(envelope.squares) - BELOW_ENVELOPE, speed * held))
    profile = (
        SpeedProfile(np.append(position, envelope.places), speeds**2).gaining_with(traction).straightened()
    )
    places, squares = profile
    if len(places) > 2 and places[1] < position + speed * SHORTEST_COASTING_S:
        first, second = profile.accelerations[:2]
        if first > -STRAIGHT > second and squares[1] < (speed + DRIFT) ** 2:
            joined = min(places[1] + speed * JOINING_S, (places[1] + places[2]) / 2)
            places[1], squares[1] = joined, profile.square_at(joined)
    return profile


def _up_to_a_stop(profile: SpeedProfile, deceleration: float) -> tuple[Array, Array]:
    """The places and speeds of its knots. Once down to a crawl, the train stops with `deceleration`."""
    places, squares = profile
    crawls = np.flatnonzero((squares[:-1] > CRAWL**2) & (squares[1:] <= CRAWL**2))
    if not len(crawls):
        return places, np.sqrt(squares)
    end = crawls[0] + 1
    place = np.interp(CRAWL**2, squares[[end, end - 1]], places[[end, end - 1]])
    stop = [place, place + CRAWL**2 / (2 * deceleration)]
    return np.append(places[:end], stop), np.append(np.sqrt(squares[:end]), [CRAWL, 0.0])
