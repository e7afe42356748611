"""A recorded run, as a scenario keeps it.

Each column is one text: its first value, then the step to each next one, in whole numbers with a space
between them and `nan` for a missing value. Steps repeat, so a link compresses them well; a text hashes fast.
"""

import re
from typing import Annotated, Final, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, Strict, model_validator

from engine.scenario.base import FARTHEST_M, HIGHEST_SPEED_KMH, Number, Part, Position
from engine.scenario.problems import invalid, refusal
from engine.units import KMH, Array

MOST_SAMPLES: Final = 100_000
FEWEST_SAMPLES: Final = 5
LONGEST_H: Final = 24
_STEP: Final = r"(?:-?[0-9]{1,13}|nan)"
_STEPS: Final = re.compile(rf"{_STEP}(?: {_STEP})*+")

Column = Annotated[str, Strict(), Field(max_length=15 * MOST_SAMPLES)]


class Recording(Part):
    """Times with positions, speeds or both, as they were recorded: faults and all."""

    time_ms: Column
    position_mm: Column | None = None
    """Of the train's front, rising in its direction."""
    speed_mm_s: Column | None = None
    start_m: Position | None = None
    """The first sample's place on the line. If None: as recorded, or with no positions the state's."""
    window_s: Annotated[Number, Field(ge=0.2, le=20)] = 2
    """How far back the samples reach from which speed and acceleration are estimated."""

    @classmethod
    def of(
        cls,
        time_s: ArrayLike,
        position_m: ArrayLike | None = None,
        speed_kmh: ArrayLike | None = None,
        **keys: float | None,
    ) -> Self:
        """A recording from columns of equal length, in the order of the file, with NaN for a missing value.

        The times may count from any moment. `keys` are `start_m` and `window_s`. Raises `InputError`.
        """
        time = np.asarray(time_s, dtype=float)
        if time.size > MOST_SAMPLES:
            raise refusal("time_ms", "a recording may have at most {most} samples", most=MOST_SAMPLES)
        known = time[np.isfinite(time)]
        columns = {
            "time_ms": _as_steps(time - (known[0] if known.size else 0)),
            "position_mm": None if position_m is None else _as_steps(position_m),
            "speed_mm_s": None if speed_kmh is None else _as_steps(np.asarray(speed_kmh, dtype=float) * KMH),
        }
        return cls.checked(columns | keys)

    @property
    def count(self) -> int:
        """The number of samples."""
        return self.time_ms.count(" ") + 1

    def columns(self) -> tuple[Array, Array | None, Array | None]:
        """The times [s], positions [m] and speeds [m/s]; NaN where one is missing."""
        texts = self.position_mm, self.speed_mm_s
        position, speed = (None if text is None else _from_steps(text) for text in texts)
        return _from_steps(self.time_ms), position, speed

    @model_validator(mode="after")
    def _well_formed(self) -> Self:
        if self.position_mm is None and self.speed_mm_s is None:
            invalid("", "a recording needs positions or speeds")
        if self.count > MOST_SAMPLES:
            invalid("time_ms", "a recording may have at most {most} samples", most=MOST_SAMPLES)
        if self.count < FEWEST_SAMPLES:
            invalid("time_ms", "a recording needs at least {fewest} samples", fewest=FEWEST_SAMPLES)
        for name in ("time_ms", "position_mm", "speed_mm_s"):
            text = getattr(self, name)
            if text is not None and not _STEPS.fullmatch(text):
                invalid(name, "must be whole numbers or nan, with one space between them")
            if text is not None and text.count(" ") + 1 != self.count:
                invalid(name, "must have as many values as there are times, {count}", count=self.count)
        return self

    @model_validator(mode="after")
    def _within_range(self) -> Self:
        time, position, speed = self.columns()
        if np.fmax.reduce(time) - np.fmin.reduce(time) > LONGEST_H * 3600:
            invalid("time_ms", "a recording may last at most {hours} hours", hours=LONGEST_H)
        if position is not None and (abs(position) > FARTHEST_M).any():
            invalid("position_mm", "a recorded position must lie within ±{most} m", most=FARTHEST_M)
        if speed is not None and ((speed < 0) | (speed > HIGHEST_SPEED_KMH * KMH + 1e-3)).any():
            invalid("speed_mm_s", "a recorded speed must be from 0 to {most} km/h", most=HIGHEST_SPEED_KMH)
        return self


def _as_steps(values: ArrayLike) -> str:
    # Clipped far outside every range, so that the range's own check refuses it.
    thousandths = np.round(np.asarray(values, dtype=float).ravel().clip(-1e9, 1e9) * 1000)
    known = ~np.isnan(thousandths)
    steps = np.full(len(known), "nan", dtype=object)
    steps[known] = np.diff(thousandths[known], prepend=0).astype(np.int64).tolist()
    return " ".join(map(str, steps))


def _from_steps(text: str) -> Array:
    steps = np.fromstring(text, sep=" ")
    return np.where(np.isnan(steps), np.nan, np.nancumsum(steps) / 1000)
