"""Slow studies, computed a few cached steps per request, so that the page shows progress and stays free."""

import math
import time
from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

from webapp.cache import Results

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")

FIRST_BUDGET_S = 0.3
GROWTH = 1.15
"""Each attempt may take longer, so that a study ends even if no cache keeps its steps.

One that is still unfinished when an attempt may use the request's whole budget is refused.
"""


class Unfinished(Exception):
    """The time is up; the browser will ask again."""


class Budget:
    """Pass it to a study as `via`. `attempt` counts the browser's requests; None waits for every step."""

    def __init__(self, results: Results, attempt: int | None) -> None:
        self._results = results
        self._deadline = math.inf if attempt is None else time.monotonic() + FIRST_BUDGET_S * GROWTH**attempt
        # The first answer does not wait for any slow step; each later one takes at least one.
        self._may_stop, self._at_once = attempt == 0, attempt == 0
        self.steps_done = 0
        self.unfinished = False

    def __call__(self, step: Callable[[*Arguments], Result], /, *arguments: *Arguments) -> Result:
        result = self._results.of(step, *arguments, on_miss=self._before_computing)
        self.steps_done += 1
        return result

    def _before_computing(self) -> None:
        if self._may_stop and (self._at_once or time.monotonic() > self._deadline):
            self.unfinished = True
            raise Unfinished
        self._may_stop = True
