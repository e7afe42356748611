"""One bounded step of a run: a stretch of it under one end of authority, as frames and events."""

from dataclasses import replace
from typing import Final, NamedTuple

import numpy as np

from engine.runs.authority import approach_to, ending_at, halts_ahead, stop_at
from engine.runs.cycles import CYCLES_PER_SECOND, JUST, LONGEST_RUN_S, cycle_after
from engine.runs.events import Event, events_of, preceding, stricter
from engine.runs.forces import Handle
from engine.runs.frames import Frames, frames_of
from engine.runs.horizon import at_once
from engine.runs.latching import Latch
from engine.runs.loop import CYCLES_AHEAD, Checkpoint, Covered, Ending, Loop
from engine.runs.motion import Motion
from engine.runs.paths import Samples
from engine.scenario.schema import Scenario
from engine.supervision.monitoring import ModelName
from engine.units import KMH

STRETCH_S: Final = 600
MOST_ROUNDS: Final = 60
"""A stretch ends after this time, or this many rounds of the loop; each change of command takes one."""
CYCLES_AFTER_A_COMMAND: Final = 200


class Stretch(NamedTuple):
    frames: Frames
    events: tuple[Event, ...]
    ending: Ending | None
    """None if the run goes on, with the next two."""
    leg: int
    checkpoint: Checkpoint


def stretch(scenario: Scenario, model: ModelName, leg: int, start: Checkpoint | None) -> Stretch:
    """The run from `start`, or from the scenario's state, towards its end of authority number `leg`."""
    halt = [*halts_ahead(scenario), None][leg]
    stop = stop_at(scenario, halt)
    loop, state = Loop(ending_at(scenario, stop), approach_to(scenario, stop), model), scenario.state
    now = start or Checkpoint(
        loop.train.start(state.position_m, state.speed_kmh * KMH, state.acceleration_ms2)
    )
    log, began, ending = _Log(loop), now, None
    if start is None:
        now = log.take(loop.observe([now]))
    elif now.motion.speed == 0:
        # A train that has stood supervises its authority anew.
        now = log.take(loop.observe([Checkpoint(now.motion)]), shown=now.latch, as_frame=False)
    ahead = CYCLES_AHEAD
    if scenario.drive.driver == "permitted":  # It rarely meets a command, so little is supervised in vain.
        ahead = at_once(loop.onboard.approach.ahead_of(now.motion.position), CYCLES_AHEAD)
    for _ in range(MOST_ROUNDS):
        before = now
        now = log.take(loop.advance([now], CYCLES_AFTER_A_COMMAND if any(now.latch.commands) else ahead))
        if (ending := loop.ending(now)) or now.motion.time >= began.motion.time + STRETCH_S:
            break
    if ending != "stopped":
        return Stretch(log.frames(), tuple(log.events), ending, leg, now)

    moved = now.motion.time > began.motion.time
    stopped = [Event.of("stop", now.motion, now.latch.status)] if moved else []
    drive, braked = scenario.drive, before.latch.braked and moved
    driven = drive.driver == "permitted" and drive.traction_ms2 > 0 and not now.motion.handle.actions_begun
    arrived = halt is not None and not braked and not _closed(loop, now.motion.position, halt.eoa_m)
    if driven and not now.latch.tripped and (braked or arrived):
        return _waiting(log, stopped, now, leg + arrived, halt.dwell_s if halt and arrived else 0.0)
    # The commands that the standstill revokes are no news.
    events = [event for event in log.events if event.time_s < now.motion.time or not event.time_s]
    if start is None and not moved:
        stopped = [Event.of("stop", now.motion, now.latch.status)]
    frames = log.frames()
    return Stretch(frames if moved else frames.taken(np.s_[:-1]), (*events, *stopped), ending, leg, now)


def _closed(loop: Loop, position: float, eoa: float) -> bool:
    """Whether a speed limit of 0 keeps the train from the halt."""
    ceiling = loop.onboard.approach.line.ceiling
    first, last = ceiling.index(np.array([position, eoa]))
    return bool((ceiling.values[first : last + 1] == 0).any())


def _waiting(log: "_Log", stopped: list[Event], now: Checkpoint, leg: int, dwell: float) -> Stretch:
    """The stretch with the train standing for `dwell` seconds, to the end of a cycle."""
    frames = log.frames()
    first = cycle_after(float(frames.time_s[-2])) if len(frames) > 1 else cycle_after(log.began)
    last = max(first, cycle_after(now.motion.time + dwell - 2 * JUST))
    times = np.arange(first, min(last, LONGEST_RUN_S * CYCLES_PER_SECOND) + 1) / CYCLES_PER_SECOND
    waiting = replace(frames.taken(np.full(len(times), -1)), time_s=times)
    departing = Motion(times.item(-1), now.motion.position, 0.0, Handle(0.0, 0.0))
    return Stretch(
        Frames.joined([frames.taken(np.s_[:-1]), waiting]),
        (*log.events, *stopped),
        "time_limit" if departing.time >= LONGEST_RUN_S else None,
        leg,
        Checkpoint(departing, latch=now.latch),
    )


class _Log:
    """Collects one train's frames and events from the rounds of the loop."""

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._samples: list[Samples] = []
        self._latches: list[Latch] = []
        self.events: list[Event] = []
        self.began = np.inf

    def take(self, covered: Covered, *, shown: Latch | None = None, as_frame: bool = True) -> Checkpoint:
        """Note a round, and return its end. Events are the changes from `shown`, or else from its start."""
        start, end = covered.starts[0], covered.checkpoint(0)
        self.began = min(self.began, start.motion.time)
        count = covered.last.item() + 1
        samples, latches = covered.samples.taken(np.s_[0, :count]), covered.latches.taken(np.s_[0, :count])
        # The moment of a command is no frame, unless a cycle ends with it.
        between_cycles = cycle_after(end.motion.time) < cycle_after(start.motion.time) + count
        frames = count - (between_cycles and end.motion.time > start.motion.time and end.motion.speed > 0)
        if as_frame:
            self._samples.append(samples.taken(np.s_[:frames]))
            self._latches.append(latches.taken(np.s_[:frames]))

        earlier = preceding(shown or start.latch, latches)
        commanded = end.motion.time in end.commands  # The loop has found that moment already.
        passed = np.flatnonzero(stricter(earlier, latches)[: count - commanded])
        if len(passed) and end.motion.time > start.motion.time:
            exact, _ = self._loop.moments(covered, np.zeros_like(passed), passed, stricter)
            samples = Samples(*np.array(samples))
            for column, values in zip(samples, exact, strict=True):
                column[passed] = values
        events = [*self._of_the_driver(covered, end, samples, earlier), *events_of(earlier, samples, latches)]
        self.events += sorted(events, key=lambda event: event.time_s)
        return end

    def _of_the_driver(
        self, covered: Covered, end: Checkpoint, samples: Samples, earlier: Latch
    ) -> list[Event]:
        events = []
        for piece in covered.paths.chains[0]:
            motion = piece.start
            released = motion.handle.released and motion.handle.start == motion.time
            if motion.time < end.motion.time and (released or (motion.speed == 0 and motion.time > 0)):
                status = earlier.status[
                    samples.time.searchsorted(motion.time).clip(max=len(samples.time) - 1)
                ]
                events.append(Event.of("release" if released else "departure", motion, status))
        return events

    def frames(self) -> Frames:
        samples = Samples(*np.concatenate(self._samples, axis=1))
        latches = Latch(*(np.concatenate(field) for field in zip(*self._latches, strict=True)))
        return frames_of(self._loop.onboard.approach, self._loop.onboard.model, samples, latches)
