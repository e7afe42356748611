"""Array tricks, kept apart so that the formulas elsewhere read as in their sources."""

from collections.abc import Callable, Sequence

import numpy as np

from engine import budget
from engine.physics.steps import pick
from engine.units import Array, Index, Value


def subset(value: Value, some: Index) -> Value:
    """The entries `some` of an array; a single number holds for any subset."""
    return pick(value, some) if isinstance(value, np.ndarray) and value.ndim else value


def overwrite(own: Value, other: Value, some: Index) -> None:
    """`own[some] = other[some]`, in place: several times faster than `np.where` if `some` are few."""
    if len(some):
        np.asarray(own)[some] = subset(other, some)


def by_group(group: Index, compute: Callable[[int, Index], Sequence[np.ndarray]]) -> list[np.ndarray]:
    """The columns that `compute(number, members)` gives for each group, put back in the members' order."""
    columns: list[np.ndarray] = []
    for number in np.unique(group).tolist():
        budget.check()
        members = np.flatnonzero(group == number)
        parts = compute(number, members)
        columns = columns or [np.empty(len(group), dtype=part.dtype) for part in parts]
        for column, part in zip(columns, parts, strict=True):
            column[members] = part
    return columns


def ranges(first: Index, end: Index) -> tuple[Index, Index]:
    """All of `range(first[i], end[i])` in a row, and the `i` of each."""
    counts = np.maximum(end - first, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return first[owner] + np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner], owner


def greatest_that_holds(holds: Callable[[Array], np.ndarray], low: Array, high: float) -> Array:
    """By bisection, the greatest value from `low` to `high` that `holds`, to 1e-8 of that range; or `low`."""
    step = high - low
    for _ in range(27):
        step = step / 2
        low = low + step * holds(low + step)
    return low
