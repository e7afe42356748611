"""The worst moment at which a driver could release the brake, found by running many trains at once."""

from typing import Final, NamedTuple

import numpy as np

from engine.runs.cycles import LONGEST_RUN_S
from engine.runs.loop import Checkpoint, Covered, Loop
from engine.runs.paths import Samples
from engine.runs.via import Via, directly
from engine.scenario.driving import Driving
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import ModelName, supervise
from engine.supervision.rules import MOST_ACCELERATION_AFTER_TRACTION
from engine.units import KMH, TINY, Index, Mask

FIRST_TRIES: Final = 11
FURTHER_TRIES: Final = 3
"""On each side of the worst so far, in each further round."""
ROUNDS: Final = 3
FLAT_M: Final = 0.2
"""A smooth peak lies at most a quarter of this above a try whose neighbours are this close to it.

The search also ends at a try that is short of the SvL by more than its neighbours differ from it.
"""
MOST_COMMANDS: Final = 200
KNOTS_IN_A_STEP: Final = 25_000
"""Changes of the mean gradient, summed over the trains of one step; each costs a piece of motion."""


class _SteadyRun:
    """The run of a train that keeps its acceleration, up to an emergency brake that is never revoked."""

    def __init__(self, scenario: Scenario, loop: Loop) -> None:
        state, revocable = scenario.state, scenario.national_values.Q_NVEMRRLS
        start = Checkpoint(loop.train.start(state.position_m, state.speed_kmh * KMH, state.acceleration_ms2))
        self._rounds: list[Covered] = [loop.observe([start])]
        now, ending, commanded = self._rounds[0].checkpoint(0), None, [True]
        while not (ending or now.latch.tripped or (now.latch.emergency and not revocable)):
            self._rounds.append(loop.advance([now]))
            before, now = now, self._rounds[-1].checkpoint(0)
            commanded.append(
                now.latch.braked > before.latch.braked or now.latch.emergency > before.latch.emergency
            )
            ending = loop.ending(now)
            if ending == "time_limit" or len(self._rounds) > MOST_COMMANDS + LONGEST_RUN_S / 100:
                raise refusal(
                    "state.position_m", "this study needs a train that stops or is braked within a run"
                )
        counts = np.array([covered.last.item() + 1 for covered in self._rounds])
        self._ends = counts.cumsum()
        parts = [covered.samples.taken(np.s_[0, :n]) for covered, n in zip(self._rounds, counts, strict=True)]
        self.samples = Samples(*np.concatenate(parts, axis=1))
        self.commands: Index = self._ends[commanded] - 1
        """The first moment, and those at which a brake is commanded: the overrun may peak there."""

    def checkpoint(self, moment: int) -> Checkpoint:
        number = int(self._ends.searchsorted(moment, "right"))
        return self._rounds[number].checkpoint(0, moment - (self._ends.item(number - 1) if number else 0))


class Tried(NamedTuple):
    """A release over some seconds at a moment of the steady run, and how far [m] past the SvL it ends."""

    moment: int
    over: float
    metres: float


def worst_releases(
    scenario: Scenario, model: ModelName, release_times: tuple[float, ...], via: Via = directly
) -> tuple[float, ...]:
    """For each release time [s], how far [m] past the SvL the train stops at worst; 0 if never past it.

    The scenario has a stop. Its train keeps its acceleration until the release, whatever `drive` says.
    This takes one step, unless the gradient changes hundreds of times before the stop.
    """
    steady, done = scenario.model_copy(update={"drive": Driving()}), False
    tried: tuple[Tried, ...] = ()
    while not done:
        tried, done = via(_search_on, steady, model, release_times, tried)
    return tuple(max([0.0, *(each.metres for each in tried if each.over == over)]) for over in release_times)


def _search_on(
    scenario: Scenario, model: ModelName, release_times: tuple[float, ...], tried: tuple[Tried, ...]
) -> tuple[tuple[Tried, ...], bool]:
    """`tried` with as many further tries as fit in a step, and whether the search has ended."""
    start = scenario.state.position_m
    approach = prepare(scenario).ahead_of(start)
    loop, svl = Loop(scenario, approach, model), approach.targets[-1].position
    run, rolling = _SteadyRun(scenario, loop), _even_rolling(approach, start)
    searches = {
        over: _Search(np.flatnonzero(_risky(approach, model, run.samples, over, rolling)), run.commands)
        for over in release_times
    }

    def released(moment: int, over: float) -> Checkpoint:
        now = run.checkpoint(moment)
        return now._replace(motion=loop.train.acting(now.motion, None, over))

    def harmless(now: Checkpoint) -> bool:
        return rolling is not None and now.motion.time >= now.motion.handle.end and not now.latch.braked

    knots = int(np.ptp(approach.line.mean_gradient.edges.searchsorted([start, svl])))
    room, known, done = (
        max(2, KNOTS_IN_A_STEP // (knots + 1)),
        {(each.moment, each.over): each.metres for each in tried},
        True,
    )
    for _ in range(ROUNDS):
        tries = [(moment, over) for over, search in searches.items() for moment in search.next_moments()]
        new = [each for each in tries if each not in known]
        if batch := new[:room]:
            stops = loop.final_positions([released(*each) for each in batch], harmless)
            known |= zip(batch, (stops - svl).tolist(), strict=True)
        room -= len(batch)
        if not (done := len(batch) == len(new)):
            break
        for moment, over in tries:
            searches[over].found[moment] = known[moment, over]
    return tuple(Tried(moment, over, metres) for (moment, over), metres in known.items()), done


class _Search:
    """Moments spread over all that are risky, then ever closer ones around the worst."""

    def __init__(self, risky: Index, commands: Index) -> None:
        self._risky, self._commands = risky, np.intersect1d(risky, commands)
        self._gap = (len(risky) - 1) / (FIRST_TRIES - 1)
        self.found: dict[int, float] = {}

    def next_moments(self) -> list[int]:
        if not len(self._risky):
            return []
        if self.found:
            metres = [self.found[moment] for moment in sorted(self.found)]
            peak = int(np.argmax(metres))
            if metres[peak] == -np.inf:
                return []
            rise = metres[peak] - min(metres[max(0, peak - 1) : peak + 2])
            if 0 < peak < len(metres) - 1 and rise < max(FLAT_M, -metres[peak]):
                return []
            self._gap /= FURTHER_TRIES + 1
            worst = self._risky.searchsorted(max(self.found, key=self.found.__getitem__))
            places = worst + max(self._gap, 1) * np.arange(-FURTHER_TRIES, FURTHER_TRIES + 1)
        else:
            places = self._gap * np.arange(FIRST_TRIES)
        moments = np.union1d(self._risky.take(places.round().astype(int), mode="clip"), self._commands)
        return [moment for moment in moments.tolist() if moment not in self.found]


def _even_rolling(approach: Approach, start: float) -> float | None:
    """The acceleration [m/s²] of a rolling train, if such a train is sure to stop in time from its EBI.

    That takes one gradient from `start` [m] to the SvL, no steeper than the SRS allows for, and no release
    speed.
    """
    mean = approach.line.mean_gradient
    gradients = mean(np.clip(np.append(mean.edges, [-np.inf, np.inf]), start, approach.targets[-1].position))
    release_speed = approach.authority and approach.authority.stop.release_speed_kmh
    if release_speed or np.ptp(gradients) > 0 or -gradients[0] > MOST_ACCELERATION_AFTER_TRACTION:
        return None
    return -gradients.item(0)


def _risky(
    approach: Approach, model: ModelName, samples: Samples, over: float, rolling: float | None
) -> Mask:
    """The moments whose release can end past the SvL: with even `rolling`, those that end past the EBI."""
    _, position, speed, _, own = samples
    svl = approach.targets[-1]
    if rolling is None:
        return speed > 0
    force = own - rolling
    released = approach.rules.states(
        position + (speed + (force / 3 + rolling / 2) * over) * over,
        np.maximum(speed + (force / 2 + rolling) * over, 0.0),
        rolling,
    )
    past = supervise(approach.only([svl]), model, released).past_any("EBI")
    # A train that stands before the release has ended can still have passed the SvL on the way.
    may_stand = speed + np.minimum(own, rolling) * over <= 0
    beyond = position + speed**2 / np.maximum(-own, TINY) > svl.position
    return (past | (may_stand & beyond)) & (speed > 0)
