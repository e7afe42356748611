"""The driver who runs as fast as the permitted speed allows.

Most of the way that is a long plan along the `Lookout`'s envelope. Where P depends on the acceleration, as
under traction or in the proposal, it can hold the train back, and the driver tries the notches move by move.
"""

from bisect import bisect_right
from typing import Final, NamedTuple

import numpy as np

from engine.runs.cycles import CYCLES_PER_SECOND, NEVER, cycle_after
from engine.runs.lookout import Lookout
from engine.runs.motion import Motion
from engine.runs.moves import Moment, Move
from engine.runs.notches import best_notch
from engine.runs.planning import along_envelope
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import ModelName

CYCLES_FORESEEN: Final = 1200


class _Decided(NamedTuple):
    move: Move
    time: float
    feedback: int
    held_back: bool


class PermittedSpeedDriver:
    def __init__(self, scenario: Scenario, approach: Approach, model: ModelName) -> None:
        self._lookout, self._proposal = Lookout(scenario, approach, model), model == "proposed"
        self._decided: list[_Decided] = []
        self._misjudged: list[float] = []

    def decide(self, motion: Motion, feedback: int) -> Motion:
        """`motion` with the driver's next move. `feedback` is what the on-board unit has latched."""
        begun = bisect_right(self._decided, motion.time, key=lambda each: each.move.handle.start)
        latest, held_back = self._decided[begun - 1] if begun else None, False
        if latest and latest.feedback == feedback and latest.move.has_led_to(motion):
            if motion.time < latest.move.handle.end:
                return motion._replace(handle=latest.move.handle)
            held_back = latest.held_back

        ends = (cycle_after(motion.time) + np.arange(CYCLES_FORESEEN)) / CYCLES_PER_SECOND
        now = Moment(motion, ends, self._misjudged)
        self._lookout.turn_to(motion, feedback, CYCLES_FORESEEN / CYCLES_PER_SECOND)
        # For a braking train today's P is the envelope itself. Any other that P has held back is still at P.
        at_p = held_back and (self._proposal or now.may_pull)
        plan = None if at_p else along_envelope(self._lookout, now)
        moves, held_back = plan or best_notch(self._lookout, now, gradual=self._proposal)
        self._decided[begun:] = [
            _Decided(move, motion.time, feedback, held_back and move is moves[-1]) for move in moves
        ]
        return motion._replace(handle=moves[0].handle)

    def reconsiders(self, time: float) -> bool:
        """Learn that P was passed at `time`. True if the decision that did so is worth making anew.

        A decision is checked only at some cycles, unless it spans such a time.
        """
        if time in self._misjudged:
            return False
        self._misjudged.append(time)
        since = next((each.time for each in self._decided if each.move.handle.end >= time), NEVER)
        self._decided = [each for each in self._decided if each.time < since]
        return since < NEVER
