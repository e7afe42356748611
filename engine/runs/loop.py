"""The closed loop of train, driver and on-board unit, for many trains at once.

Between two changes of command a train's motion does not depend on ETCS. So it is worked out many cycles
ahead, supervised as one array, and taken up again from the first moment at which a command changes.
"""

from collections.abc import Callable, Sequence
from typing import Final, Literal, NamedTuple

import numpy as np

from engine import budget
from engine.runs.cycles import CYCLES_PER_SECOND, LONGEST_RUN_S, NEVER, cycle_after
from engine.runs.driver import PermittedSpeedDriver
from engine.runs.latching import Latch
from engine.runs.motion import Commands, Motion, Piece, Train
from engine.runs.onboard import Onboard
from engine.runs.paths import Paths, Samples
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName, Status
from engine.units import Array, Index, Mask

PARTS_OF_A_CYCLE: Final = 50
CYCLES_AHEAD: Final = 1000
STATES_AHEAD: Final = 5000
"""For many trains together. What lies beyond a train's next command is supervised in vain."""
RUN_OUT_M: Final = 300
"""With no stop ahead, a run ends this far beyond its last target and action."""

Ending = Literal["stopped", "passed", "time_limit"]


class Checkpoint(NamedTuple):
    """A moment from which a run can be taken up."""

    motion: Motion
    commands: Commands = Commands()
    latch: Latch = Latch()

    def latching(self, motion: Motion, latch: Latch) -> "Checkpoint":
        """The checkpoint that follows this one: commands that are new apply from `motion` on."""
        applied = zip(self.commands, latch.commands, strict=True)
        commands = Commands(*(min(since, motion.time) if on else NEVER for since, on in applied))
        return Checkpoint(motion, commands, latch)


class Covered(NamedTuple):
    """One round of the loop, with a row for each train. A row holds up to its column `last`.

    The columns are the ends of cycles, but `last` may be the moment of a command, or of the standstill.
    """

    starts: Sequence[Checkpoint]
    paths: Paths
    samples: Samples
    latches: Latch
    last: Index

    def checkpoint(self, train: int, column: int | None = None) -> Checkpoint:
        """At one of a train's samples; by default its last."""
        column = self.last.item(train) if column is None else column
        motion = self.paths.motion(train, self.samples.time.item(train, column))
        return self.starts[train].latching(motion, self.latches.item(train, column))


class Loop:
    """The driver who follows the permitted speed drives one train; all others may be many."""

    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        actions = scenario.drive.actions
        self.train, self.onboard = Train(approach, actions), Onboard(scenario, approach, model)
        self._driver = None
        if scenario.drive.driver == "permitted":
            self._driver = PermittedSpeedDriver(scenario, approach, model)
        marks = [target.position for target in approach.targets] + [action.at_m for action in actions]
        self._end = NEVER if scenario.track.stop else max([scenario.state.position_m, *marks]) + RUN_OUT_M

    def observe(self, starts: Sequence[Checkpoint]) -> Covered:
        """Let the on-board units read the trains as they are, with no time passing."""
        paths = Paths([[self.train.piece(s.motion, s.commands, s.motion.time + 1)] for s in starts])
        trains = np.arange(len(starts))
        samples = paths.at(trains, np.array([[start.motion.time] for start in starts]))
        latches = self.onboard.follow(Latch.column([start.latch for start in starts]), samples)
        return Covered(starts, paths, samples, latches, np.zeros_like(trains))

    def advance(self, starts: Sequence[Checkpoint], cycles: int = CYCLES_AHEAD) -> Covered:
        """Take each train on by `cycles`, or until its commands change or its run ends."""
        budget.check()
        trains, first = np.arange(len(starts)), np.array([[cycle_after(s.motion.time)] for s in starts])
        times = np.minimum((first + np.arange(cycles)) / CYCLES_PER_SECOND, LONGEST_RUN_S)
        paths = Paths([self._planned(*pair) for pair in zip(starts, times[:, -1].tolist(), strict=True)])
        moving = (times < np.minimum(paths.standstill, LONGEST_RUN_S)[:, None]).sum(axis=1)
        samples = paths.at(trains, times[:, : moving.max() + 1])
        before = Latch.column([start.latch for start in starts])
        latches = self.onboard.follow(before, samples)
        if self._driver and before.status < Status.OVERSPEED:
            alarms = samples.time[latches.status >= Status.OVERSPEED]
            if len(alarms) and self._driver.reconsiders(alarms.item(0)):
                return self.advance(starts, cycles)

        commands = np.array(latches.commands)
        breaks = (commands != before.commands).any(axis=0) | (samples.time >= LONGEST_RUN_S)
        breaks |= samples.time >= paths.standstill[:, None]
        breaks |= (samples.position > self._end) & ~commands.any(axis=0)
        if self._driver:
            breaks |= latches.feedback != before.feedback  # It moves the P that the driver follows.
        breaks[:, -1] = True
        covered = Covered(starts, paths, samples, latches, breaks.argmax(axis=1))
        triggered = trains[_commands_more(before, latches)[trains, covered.last]]
        if len(triggered):
            columns = covered.last[triggered]
            exact = self.moments(covered, triggered, columns, _commands_more)
            for coarse, fine in zip((*samples, *latches), (*exact[0], *exact[1]), strict=True):
                coarse[triggered, columns] = fine
        return covered

    def moments(
        self, covered: Covered, trains: Index, columns: Index, changed: Callable[[Latch, Latch], Mask]
    ) -> tuple[Samples, Latch]:
        """When, within the cycles that end at these samples, `changed(before, after)` first holds."""
        starts, earlier = [covered.starts[train] for train in trains], (trains[:, None], columns[:, None] - 1)
        at_start = earlier[1] < 0
        fields = zip(Latch.column([start.latch for start in starts]), covered.latches, strict=True)
        before = Latch(*(np.where(at_start, start, field[earlier]) for start, field in fields))
        since = np.where(at_start, [[start.motion.time] for start in starts], covered.samples.time[earlier])
        until = covered.samples.time[trains, columns][:, None]
        left = np.arange(PARTS_OF_A_CYCLE)[::-1] / PARTS_OF_A_CYCLE
        samples = covered.paths.at(trains, until - (until - since) * left)
        latches = self.onboard.follow(before, samples)
        found = changed(before, latches)
        found[:, -1] = True
        first = np.arange(len(trains)), found.argmax(axis=1)
        return samples.taken(first), latches.taken(first)

    def ending(self, now: Checkpoint) -> Ending | None:
        """Why a train that `advance` has taken to `now` goes no further, if so."""
        if now.motion.speed == 0:
            return "stopped"
        if now.motion.time >= LONGEST_RUN_S:
            return "time_limit"
        return "passed" if now.motion.position > self._end and not any(now.latch.commands) else None

    def final_positions(
        self, starts: Sequence[Checkpoint], harmless: Callable[[Checkpoint], bool] = lambda _: False
    ) -> Array:
        """Where [m] the run of each train ends; −∞ for one that is given up once it is `harmless`."""
        observed, positions = self.observe(starts), np.empty(len(starts))
        running = {train: observed.checkpoint(train) for train in range(len(starts))}
        while running:
            for train in [train for train, now in running.items() if self.onboard.is_final(now.latch)]:
                last = self._planned(running.pop(train), LONGEST_RUN_S)[-1]
                positions[train] = last.at(min(last.end, LONGEST_RUN_S)).position
            if running:
                covered = self.advance(list(running.values()), max(50, STATES_AHEAD // (len(running) + 2)))
                reached = {train: covered.checkpoint(row) for row, train in enumerate(running)}
                positions[list(reached)] = [
                    n.motion.position if self.ending(n) else -NEVER for n in reached.values()
                ]
                running = {train: n for train, n in reached.items() if not (self.ending(n) or harmless(n))}
        return positions

    def _planned(self, start: Checkpoint, until: float) -> list[Piece]:
        """The motion up to the time `until`, or to standstill, if the commands stay as they are."""
        motion = start.motion
        pieces: list[Piece] = []
        while True:
            budget.check()
            motion = self.train.with_due_actions(motion)
            due = not pieces or motion.time >= motion.handle.end
            if self._driver and due and not motion.handle.actions_begun:
                motion = self._driver.decide(motion, start.latch.feedback)
            pieces.append(piece := self.train.piece(motion, start.commands, until))
            if piece.stands:
                return pieces
            motion = piece.at(piece.end)
            if motion.speed == 0:
                return [*pieces, Piece(motion)]
            if motion.time >= until:
                return pieces


def _commands_more(before: Latch, after: Latch) -> Mask:
    return np.asarray((np.array(after.commands) > before.commands).any(axis=0))
