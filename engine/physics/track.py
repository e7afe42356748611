"""The line as the front of this train meets it: gradient, adhesion and ceiling speed."""

from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from engine.physics.steps import Steps
from engine.scenario.schema import Scenario
from engine.units import KMH, Array, Value

GRAVITY: Final = 9.81
ROTATING_MASS_UPHILL: Final = 15.0
ROTATING_MASS_DOWNHILL: Final = 2.0


class Margin(NamedTuple):
    """A margin above the ceiling speed: `least` up to `low`, `most` from `high` on; all in km/h."""

    least: float
    most: float
    low: float
    high: float

    def above(self, speed: Value) -> Array:
        """`speed` plus its margin [m/s] (3.13.9.2.3)."""
        margin = np.interp(speed, (self.low * KMH, self.high * KMH), (self.least, self.most))
        return np.asarray((speed / KMH + margin) * KMH)


DV_WARNING: Final = Margin(4, 5, 110, 140)
DV_SBI: Final = Margin(5.5, 10, 110, 210)
DV_EBI: Final = Margin(7.5, 15, 110, 210)


class SpeedThresholds(NamedTuple):
    """A permitted speed and the speeds [m/s] above which each further limit is exceeded."""

    permitted: Value
    warning: Value
    sbi: Value
    ebi: Value

    @classmethod
    def on(cls, speed: Value) -> "SpeedThresholds":
        # Rounded, so that a speed given as exactly "limit plus margin" does not exceed it by 1e-15.
        raised = (np.round(margin.above(speed) / KMH, 9) * KMH for margin in (DV_WARNING, DV_SBI, DV_EBI))
        return cls(speed, *raised)


@dataclass(frozen=True)
class Line:
    """Step functions of the position of the train's front."""

    permille: Steps
    gradient: Steps
    """A_gradient [m/s²]; uphill is positive."""
    slippery: Steps
    """1 where adhesion is reduced, else 0."""
    speed_profile: Steps
    """The speed limits as they stand along the track, capped at the train's top speed."""
    ceiling: Steps
    ceiling_thresholds: SpeedThresholds
    """One entry for each step of `ceiling`."""

    def ceiling_at(self, position: Array) -> SpeedThresholds:
        step = self.ceiling.index(position) if len(self.ceiling.edges) else 0
        return SpeedThresholds(*(np.take(threshold, step) for threshold in self.ceiling_thresholds))


def gradient_deceleration(permille: Array, rotating_mass: float | None) -> Array:
    """A_gradient [m/s²] (3.13.4.3.2). An unknown rotating mass [%] is taken at its worst."""
    worst = np.where(permille > 0, ROTATING_MASS_UPHILL, ROTATING_MASS_DOWNHILL)
    return GRAVITY * permille / (1000 + 10 * (worst if rotating_mass is None else rotating_mass))


def line_of(scenario: Scenario) -> Line:
    track, length, error = scenario.track, scenario.train.length_m, scenario.state.position_error_m
    slopes = [(0.0, 0.0), *((row.from_m, row.permille) for row in track.gradients)]
    permille = Steps.from_rows(slopes, along_track=True).lowest_around(behind=length)  # 3.13.4.2
    limits = [(0.0, track.line_speed_kmh), *((row.from_m, row.kmh) for row in track.speed_limits)]
    profile = Steps.from_rows(
        ((start, min(kmh, scenario.top_speed_kmh) * KMH) for start, kmh in limits), along_track=True
    )
    ceiling = profile.lowest_around(behind=length + error, ahead=error)  # 3.13.7.2
    gradient = gradient_deceleration(permille.values, scenario.train.rotating_mass_pct)
    return Line(
        permille=permille,
        gradient=Steps(permille.edges, gradient, along_track=True),
        slippery=_slippery(scenario),
        speed_profile=profile,
        ceiling=ceiling,
        ceiling_thresholds=SpeedThresholds.on(ceiling.values),
    )


def _slippery(scenario: Scenario) -> Steps:
    """Each section counts until the train's rear has left it (3.13.5.3); sections may overlap."""
    sections = scenario.track.reduced_adhesion
    starts = np.sort([section.from_m for section in sections])
    ends = np.sort([section.to_m + scenario.train.length_m for section in sections])
    edges = np.union1d(starts, ends)
    inside = starts.searchsorted(edges, "right") > ends.searchsorted(edges, "right")
    return Steps(edges, np.append(0.0, inside), along_track=True).merged()
