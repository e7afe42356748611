"""The clock of a run."""

import math
from typing import Final

CYCLES_PER_SECOND: Final = 10
LONGEST_RUN_S: Final = 7200
NEVER: Final = math.inf
JUST: Final = 1e-6
"""Carries a train just across the time, place or speed at which something changes."""


def cycle_after(time: float) -> int:
    """The number of the first cycle that ends after `time` [s]."""
    return math.floor((time + JUST) * CYCLES_PER_SECOND) + 1
