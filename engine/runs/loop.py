"""The closed loop of train, driver and on-board unit.

Between two changes of command the train's motion does not depend on ETCS. So it is worked out many cycles
ahead, supervised as one array, and taken up again from the first cycle in which a command changes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple

import numpy as np

from engine.runs.driver import PermittedSpeedDriver
from engine.runs.motion import NEVER, Commands, Motion, Train
from engine.runs.onboard import Latch, Onboard, Reading
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName

CYCLES_PER_SECOND: Final = 10
LONGEST_RUN_S: Final = 600
PARTS_OF_A_CYCLE: Final = 50
RUN_OUT_M: Final = 300
"""With no stop ahead, a run ends this far beyond its last target and action."""

Ending = Literal["stopped", "passed", "time_limit"]


class Moment(NamedTuple):
    motion: Motion
    latch: Latch


@dataclass
class Log:
    cycles: list[Moment] = field(default_factory=list)
    changes: list[tuple[Latch, Moment]] = field(default_factory=list)
    """The latch before, and the moment at which it changed."""
    ending: Ending = "stopped"


class Loop:
    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        actions = scenario.drive.actions
        self._train, self._onboard = Train(approach, actions), Onboard(scenario, approach, model)
        self._driver = None
        if scenario.drive.driver == "permitted":
            self._driver = PermittedSpeedDriver(scenario, approach, model, 1 / CYCLES_PER_SECOND)
        marks = [target.position for target in approach.targets] + [action.at_m for action in actions]
        self._end = np.inf if scenario.track.stop else max([scenario.state.position_m, *marks]) + RUN_OUT_M
        self._commands, self._log = Commands(), Log()

    def run(self, position: float, speed: float, acceleration: float) -> Log:
        motion = self._train.start(position, speed, acceleration)
        now = self._adopt(Latch(), Moment(motion, self._onboard.next(Latch(), self._read([motion])[0])))
        self._log.cycles.append(now)
        while not self._over(now):
            now = self._until_commands_change(now)
        return self._log

    def _over(self, now: Moment) -> bool:
        if now.motion.time >= LONGEST_RUN_S:
            self._log.ending = "time_limit"
        elif now.motion.position > self._end and not any(now.latch.commands):
            self._log.ending = "passed"
        return now.motion.stands or self._log.ending != "stopped"

    def _read(self, motions: list[Motion]) -> list[Reading]:
        return self._onboard.read(motions, min(self._commands) < NEVER)

    def _cycles_ahead(self, motion: Motion) -> Iterator[tuple[Motion, Motion]]:
        """The motion at the start and at the end of each coming cycle, if the commands stay as they are."""
        first = len(self._log.cycles)
        for cycle in range(first, first + (50 if self._driver else 200)):
            if self._driver and not motion.handle.actions_begun:
                motion = self._driver.decide(motion)
            start, motion = motion, self._train.advance(motion, self._commands, cycle / CYCLES_PER_SECOND)
            yield start, motion
            if motion.stands:
                return

    def _until_commands_change(self, now: Moment) -> Moment:
        cycles = list(self._cycles_ahead(now.motion))
        for (start, end), reading in zip(cycles, self._read([end for _, end in cycles]), strict=True):
            before, now = now.latch, Moment(end, self._onboard.next(now.latch, reading))
            if now.latch != before:
                if _stricter(before, now.latch):
                    now = self._moment_of_change(start, before, now)
                self._adopt(before, now)
            if now.motion is not end:
                return now
            self._log.cycles.append(now)
            if now.latch.commands != before.commands or self._over(now):
                break
        return now

    def _moment_of_change(self, start: Motion, before: Latch, end: Moment) -> Moment:
        """When within its cycle a limit was passed."""
        motions = [start]
        for time in np.linspace(start.time, end.motion.time, PARTS_OF_A_CYCLE + 1)[1:-1].tolist():
            motions.append(self._train.advance(motions[-1], self._commands, time))
        for motion, reading in zip(motions[1:], self._read(motions[1:]), strict=True):
            latch = self._onboard.next(before, reading)
            if _stricter(before, latch) and not motion.stands:
                return Moment(motion, latch)
        return end

    def _adopt(self, before: Latch, now: Moment) -> Moment:
        self._log.changes.append((before, now))
        applied = zip(self._commands, now.latch.commands, strict=True)
        self._commands = Commands(*(min(since, now.motion.time) if on else NEVER for since, on in applied))
        return now


def _stricter(before: Latch, after: Latch) -> bool:
    return after.status > before.status or any(map(bool.__gt__, after.commands, before.commands))
