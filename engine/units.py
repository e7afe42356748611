"""Array types, a fast floor, and the one unit conversion. Inside the engine everything is SI."""

from typing import Final, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Value: TypeAlias = Array | float
"""One number per state, or one number that holds for all states."""

KMH: Final = 1 / 3.6
"""One km/h in m/s: multiply to enter the engine, divide to leave it."""

TINY: Final = 1e-12
"""Keeps a denominator off zero."""


def at_least(value: Value, floor: float = 0.0) -> Array:
    """`np.maximum(value, floor)`, which NumPy does not vectorise for a scalar floor; it does `clip`."""
    if isinstance(value, np.ndarray) and value.size > 500:
        return value.clip(floor, np.inf)
    floored: Array = np.maximum(value, floor)
    return floored
