"""The line as the front of this train meets it: gradient, adhesion and ceiling speed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from engine.budget import cached_property
from engine.physics.odometry import PositionError
from engine.physics.steps import Steps
from engine.scenario.schema import Scenario
from engine.scenario.track import Section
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


class Polygon(NamedTuple):
    """Linear between its knots, and constant beyond them."""

    edges: Array
    values: Array

    def __call__(self, position: Value) -> Array:
        return np.asarray(np.interp(position, self.edges, self.values))


@dataclass(frozen=True)
class Line:
    """Step functions of the position of the train's estimated front."""

    length: float
    """The train's."""
    rotating_mass: float | None
    slopes: Steps
    """The gradients [‰] as they lie along the track."""
    permille: Steps
    """The lowest under the train (3.13.4.2)."""
    gradient: Steps
    """A_gradient [m/s²]; uphill is positive."""
    slippery: Steps
    """1 where adhesion is reduced, else 0."""
    inhibited: Steps
    """1 where a part of the train is in a section that inhibits special brakes, else 0."""
    speed_profile: Steps
    """The speed limits as they stand along the track, capped at the train's top speed."""
    mrsp: Steps
    """`speed_profile`, with each limit held until the rear has left it."""
    ceiling: Steps
    """V_MRSP: the lowest of `mrsp` from the min to the max safe front (3.13.7.2)."""
    ceiling_thresholds: SpeedThresholds
    """One entry for each step of `ceiling`."""

    @cached_property
    def mean_gradient(self) -> Polygon:
        """A_gradient [m/s²], averaged over the train's length: what gravity really does to it."""
        edges = self.slopes.edges if len(self.slopes.edges) else np.zeros(1)
        length = max(self.length, 1e-3)
        places = np.concatenate([[edges[0] - 2 * length], edges, [edges[-1] + 2 * length]])
        slopes = gradient_deceleration(self.slopes.on(edges), self.rotating_mass)
        work = Polygon(places, np.append(0.0, np.cumsum(slopes * np.diff(places))))
        knots = np.union1d(edges, edges + length)
        return Polygon(knots, ((work(knots) - work(knots - length)) / length).round(12) + 0.0)

    @cached_property
    def highest_gradient(self) -> Steps:
        """A_gradient [m/s²] of the highest gradient under the train."""
        highest = self.slopes.scaled(-1).lowest_around(behind=self.length)
        return Steps(highest.edges, gradient_deceleration(-highest.values, self.rotating_mass), True)

    @cached_property
    def has_downhill(self) -> bool:
        return bool(self.slopes.values.min() < 0)

    def ceiling_at(self, position: Array) -> SpeedThresholds:
        step = self.ceiling.index(position) if len(self.ceiling.edges) else 0
        return SpeedThresholds(*(np.take(threshold, step) for threshold in self.ceiling_thresholds))


def gradient_deceleration(permille: Array, rotating_mass: float | None) -> Array:
    """A_gradient [m/s²] (3.13.4.3.2). An unknown rotating mass [%] is taken at its worst."""
    worst = np.where(permille > 0, ROTATING_MASS_UPHILL, ROTATING_MASS_DOWNHILL)
    return GRAVITY * permille / (1000 + 10 * (worst if rotating_mass is None else rotating_mass))


def line_of(scenario: Scenario) -> Line:
    track, length, top = scenario.track, scenario.train.length_m, scenario.top_speed_kmh
    rows = [(0.0, 0.0), *((row.from_m, row.permille) for row in track.gradients)]
    slopes = Steps.from_rows(rows, along_track=True)
    permille = slopes.lowest_around(behind=length)
    limits = [(0.0, track.line_speed_kmh), *((row.from_m, row.kmh) for row in track.speed_limits)]
    profile = Steps.from_rows(((start, min(kmh, top) * KMH) for start, kmh in limits), along_track=True)
    mrsp = profile.lowest_around(behind=length)
    ceiling = _between_safe_fronts(mrsp, PositionError.of(scenario))
    gradient = gradient_deceleration(permille.values, scenario.train.rotating_mass_pct)
    return Line(
        length=length,
        rotating_mass=scenario.train.rotating_mass_pct,
        slopes=slopes,
        permille=permille,
        gradient=Steps(permille.edges, gradient, along_track=True),
        slippery=_occupied(track.reduced_adhesion, length),
        inhibited=_occupied(track.brake_inhibitions, length),
        speed_profile=profile,
        mrsp=mrsp,
        ceiling=ceiling,
        ceiling_thresholds=SpeedThresholds.on(ceiling.values),
    )


def _between_safe_fronts(mrsp: Steps, error: PositionError) -> Steps:
    if not error.varies:
        return mrsp.lowest_around(behind=error.first[0], ahead=error.first[0])
    edges = np.unique(np.concatenate([error.starts, *(error.passings(mrsp.edges, side) for side in (-1, 1))]))
    inside = np.concatenate([[edges[0] - 1], (edges[:-1] + edges[1:]) / 2, [edges[-1] + 1]])
    doubt = error.error_at(inside)
    return Steps(edges, mrsp.lowest_between(inside - doubt, inside + doubt), along_track=True).merged()


def _occupied(sections: Sequence[Section], length: float) -> Steps:
    """Each section counts until the train's rear has left it (3.13.5.3); sections may overlap."""
    starts = np.sort([section.from_m for section in sections])
    ends = np.sort([section.to_m + length for section in sections])
    edges = np.union1d(starts, ends)
    inside = starts.searchsorted(edges, "right") > ends.searchsorted(edges, "right")
    return Steps(edges, np.append(0.0, inside), along_track=True).merged()
