"""A text with several wordings, of which each frame shows the first that is true of it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.results import Index, Mask, Situation
from webapp.language import Language
from webapp.ui.live import chosen, value
from webapp.ui.nodes import Node

Condition = Callable[[Situation], Mask | bool]

PLACEHOLDERS = {
    "speed": value("current.train.kmh", 1, "trim"),
    "rate": value("deceleration", 3, "abs"),
    "short": value("short"),
    "gain": value("approach.SBI.m", 0, "abs"),
    "gain_signed": value("approach.SBI.m", 0, "+"),
    "today": value("current.reached.SBI.m"),
    "proposal": value("proposed.reached.SBI.m"),
    "intervention": value("gain.SBI.m"),
    "indication": value("gain.I.m"),
    "intervention_signed": value("gain.SBI.m", 0, "+"),
    "indication_signed": value("gain.I.m", 0, "+"),
    "now": value("proposed.exposure.now", 1),
    "worst": value("proposed.exposure.worst", 1),
    "worst_today": value("current.exposure.worst", 1),
    "added": value("added.exposure.worst", 1),
    "worst_speed": value("proposed.exposure.kmh", 1),
}
"""What a wording may quote from the frame on show."""


def otherwise(_: Situation) -> bool:
    """The condition of a last wording."""
    return True


class Wordings(NamedTuple):
    """`cases` pairs a condition with a phrase. The frames' `column` holds the number of the one to show."""

    column: str
    cases: tuple[tuple[Condition, str], ...]

    def choose(self, situation: Situation) -> Index:
        """For each state the first case that holds, or one past the last, which shows nothing."""
        holds = np.ones((len(self.cases) + 1, len(situation.states.speed)), dtype=bool)
        for row, (condition, _) in zip(holds, self.cases, strict=False):
            row[:] = condition(situation)
        return np.asarray(holds.argmax(axis=0))

    def texts(self, t: Language, **values: str | float) -> list[str]:
        """The templates, with `values` and the placeholders put in."""
        return [t(text, **PLACEHOLDERS, **values) for _, text in self.cases]

    def node(self, t: Language, spec: str = "span", /, **values: str | float) -> Node:
        """An element that shows the wording of the frame on show."""
        return chosen(spec, self.column, self.texts(t, **values))
