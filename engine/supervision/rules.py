"""The settings that turn a curve into limits, and the times that follow from them (SRS 3.13.9.3)."""

from dataclasses import dataclass, fields
from typing import Final, NamedTuple

import numpy as np

from engine.budget import cached_property
from engine.physics.brakes import Brakes
from engine.physics.odometry import PositionError
from engine.physics.track import Line
from engine.scenario.schema import Baseline, Scenario
from engine.supervision.feedback import IDLE, Feedback
from engine.units import KMH, Array, Index, Value, at_least

MOST_ACCELERATION_AFTER_TRACTION: Final = 0.4
T_PRE_INDICATION: Final = 7.0
LEAST_T_INDICATION: Final = 5.0


class Times(NamedTuple):
    """The intervals [s] between a curve and its limits. `t_bs2` also stands for the EOA's T_bs1."""

    t_be: Value
    t_bs: Value
    t_bs2: Value
    t_traction: Value
    t_berem: Value
    t_indication: Value


@dataclass(frozen=True, eq=False)
class States:
    """Flat arrays of states, with what both models derive from them."""

    position: Array
    speed: Array
    acceleration: Array
    error: Value
    """The position error to either side."""
    growth: Value
    """How much that error grows per metre, until the next balise group."""
    safe_front: Array
    """The max safe front."""
    v_delta0: Value
    compensated: Array
    """V_est + V_delta0."""
    a_est1: Array
    a_est2: Array
    inhibition: Index | int
    """How many inhibitions of special brakes the min safe rear has left behind."""
    feedback: Index | int
    """The service brake feedback: `IDLE`, `ACTIVE` or `LOCKED`."""
    t_bs_share: Value
    """What the feedback leaves of T_bs."""

    def __len__(self) -> int:
        return len(self.speed)

    def __getitem__(self, some: slice | Index) -> "States":
        values = (getattr(self, field.name) for field in fields(self))
        return States(*(value[some] if np.ndim(value) else value for value in values))

    @property
    def min_front(self) -> Array:
        return self.position - self.error

    def estimated(self, place: Value) -> Value:
        """Where the estimated front is when the max safe front is at `place`, with no group between."""
        if np.ndim(self.growth) == 0:
            return place - self.error
        return self.position + (place - self.safe_front) / (1 + self.growth)

    @cached_property
    def bounds(self) -> "Bounds":
        front = self.position.min(initial=np.inf), self.safe_front.max(initial=-np.inf)
        return Bounds(*map(float, (*front, self.compensated.max(initial=0), self.a_est1.max(initial=0))))


class Bounds(NamedTuple):
    """What none of some states exceeds."""

    rearmost: float
    foremost: float
    speed: float
    acceleration: float


def inhibitions_end(scenario: Scenario) -> Array:
    """For each inhibition that affects the train, the min safe front that has left it and all before it."""
    affected = scenario.track.brake_inhibitions if getattr(scenario.train.brakes, "inhibited", None) else ()
    return np.maximum.accumulate(np.array([each.to_m for each in affected]) + scenario.train.length_m)


@dataclass(frozen=True, eq=False)
class Rules:
    baseline: Baseline
    service_brake: bool
    """Whether the service brake is commanded in target speed monitoring (3.13.10.4.9)."""
    compensated: bool
    guidance: bool
    t_cut_off: float
    cut_off_interface: bool
    t_warning: float
    t_driver: float
    t_indication: float | None
    speed_inaccuracy: float | None
    """The train's own, as a share of its speed."""
    odometry: PositionError
    feedback: Feedback | None
    inhibitions_end: Array

    @classmethod
    def of(cls, scenario: Scenario, brakes: Brakes, line: Line) -> "Rules":
        train, national, timing = scenario.train, scenario.national_values, scenario.timing
        feedback = train.service_brake_feedback and national.Q_NVSBFBPERM  # A.3.10.2
        return cls(
            baseline=scenario.baseline,
            service_brake=train.service_brake_interface and national.Q_NVSBTSMPERM,
            compensated=not national.Q_NVINHSMICPERM,
            guidance=national.Q_NVGUIPERM,
            t_cut_off=train.traction_cut_off_s,
            cut_off_interface=train.traction_cut_off_interface,
            t_warning=timing.t_warning_s,
            t_driver=timing.t_driver_s,
            t_indication=timing.t_indication_s,
            speed_inaccuracy=train.speed_inaccuracy_pct and train.speed_inaccuracy_pct / 100,
            odometry=PositionError.of(scenario),
            feedback=Feedback(brakes.service, line.gradient) if feedback else None,
            inhibitions_end=inhibitions_end(scenario),
        )

    @property
    def reduces_build_up(self) -> bool:
        """Whether the baseline has A.3.12, and with it keeps P from lying beyond its target."""
        return self.baseline == "4.0.0"

    def v_delta0(self, speed: Value) -> Value:
        """The compensation [m/s] of a measured speed: V_ura (3.13.9.3.2.1)."""
        if self.compensated and self.speed_inaccuracy is not None:
            return self.speed_inaccuracy * speed
        return self.f41(speed)

    def f41(self, speed: Value) -> Value:
        """The compensation [m/s] by SUBSET-041 5.3.1.2, which also serves for a speed not yet reached."""
        if not self.compensated:
            return 0.0
        above_30: Value = np.clip(speed, 30 * KMH, 500 * KMH) - 30 * KMH
        return 2 * KMH + above_30 * ((12 - 2) / (500 - 30))

    def states(
        self,
        position: Value,
        speed: Value,
        acceleration: Value,
        *,
        feedback: Index | int = IDLE,
        v_delta0: Value | None = None,
    ) -> States:
        """The arrays are broadcast and flattened. `feedback` is what a run has latched so far."""
        given = [np.asarray(value, dtype=float) for value in (position, speed, acceleration)]
        position, speed, acceleration = (array.ravel() for array in np.broadcast_arrays(*given))
        v_delta0, a_est1 = self.v_delta0(speed) if v_delta0 is None else v_delta0, at_least(acceleration)
        error = self.odometry.error_at(position)
        feedback, share = (
            self.feedback.read(position, speed, acceleration, feedback) if self.feedback else (IDLE, 1.0)
        )
        return States(
            position=position,
            speed=speed,
            acceleration=acceleration,
            error=error,
            growth=self.odometry.growth_at(position),
            safe_front=position + error,
            v_delta0=v_delta0,
            compensated=speed + v_delta0,
            a_est1=a_est1,
            a_est2=a_est1.clip(0.0, MOST_ACCELERATION_AFTER_TRACTION),
            inhibition=self._inhibitions_left(position, error),
            feedback=feedback,
            t_bs_share=share,
        )

    def _inhibitions_left(self, position: Array, error: Value) -> Index | int:
        if not (len(self.inhibitions_end) and len(position)):
            return 0
        count = self.inhibitions_end.searchsorted(position - error, "right")
        return int(count[0]) if count.min() == count.max() else count

    def t_traction(self, t_bs2: Value) -> Value:
        """3.13.9.3.2.3."""
        if not self.cut_off_interface:
            return self.t_cut_off
        return np.maximum(0.0, self.t_cut_off - self.t_warning - self._t_bs2(t_bs2))

    def times(
        self, t_be: Value, t_bs: Value, t_indication: Value | None = None, t_bs2: Value | None = None
    ) -> Times:
        """All intervals for these build-up times. Unless given, the last two follow from `t_bs`."""
        t_bs2 = self._t_bs2(t_bs if t_bs2 is None else t_bs2)
        t_traction = self.t_traction(t_bs2)
        if t_indication is None:
            t_indication = self._t_indication(t_bs)
        return Times(t_be, t_bs, t_bs2, t_traction, np.maximum(0.0, t_be - t_traction), t_indication)

    def _t_bs2(self, t_bs: Value) -> Value:
        """3.13.9.3.3.5."""
        return t_bs if self.service_brake else 0.0

    def _t_indication(self, t_bs: Value) -> Value:
        """3.13.9.3.6.2 and 4; 3.4.0 has its pre-indication in place of the added T_driver."""
        if self.t_indication is not None:
            return self.t_indication
        before_driver = LEAST_T_INDICATION if self.feedback else np.maximum(0.8 * t_bs, LEAST_T_INDICATION)
        return before_driver + (0.0 if self.baseline == "3.4.0" else self.t_driver)
