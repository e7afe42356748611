"""The settings that turn a curve into limits, and the times that follow from them (SRS 3.13.9.3)."""

from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from engine.scenario.schema import Baseline, Scenario
from engine.units import KMH, Array, Value, at_least

MOST_ACCELERATION_AFTER_TRACTION: Final = 0.4
T_PRE_INDICATION: Final = 7.0


class Times(NamedTuple):
    """The intervals [s] between a curve and its limits. `t_bs2` also stands for the EOA's T_bs1."""

    t_be: Value
    t_bs: Value
    t_bs2: Value
    t_traction: Value
    t_berem: Value
    t_indication: Value


@dataclass(frozen=True)
class States:
    """Flat arrays of states, with what both models derive from them."""

    position: Array
    speed: Array
    acceleration: Array
    safe_front: Array
    v_delta0: Value
    compensated: Array
    """V_est + V_delta0."""
    a_est1: Array
    a_est2: Array


@dataclass(frozen=True)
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
    position_error: float

    @classmethod
    def of(cls, scenario: Scenario) -> "Rules":
        train, national, timing = scenario.train, scenario.national_values, scenario.timing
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
            position_error=scenario.state.position_error_m,
        )

    @property
    def reduces_build_up(self) -> bool:
        """Whether the baseline has A.3.12, and with it keeps P from lying beyond its target."""
        return self.baseline == "4.0.0"

    def v_delta0(self, speed: Value) -> Value:
        """The speed measurement's compensation [m/s]: SUBSET-041 5.3.1.2, by 3.13.9.3.2.1."""
        if not self.compensated:
            return 0.0
        above_30: Value = np.clip(speed, 30 * KMH, 500 * KMH) - 30 * KMH
        return 2 * KMH + above_30 * ((12 - 2) / (500 - 30))

    def states(self, position: Value, speed: Value, acceleration: Value) -> States:
        given = (np.asarray(value, dtype=float) for value in (position, speed, acceleration))
        position, speed, acceleration = (array.ravel() for array in np.broadcast_arrays(*given))
        v_delta0, a_est1 = self.v_delta0(speed), at_least(acceleration)
        return States(
            position=position,
            speed=speed,
            acceleration=acceleration,
            safe_front=position + self.position_error,
            v_delta0=v_delta0,
            compensated=speed + v_delta0,
            a_est1=a_est1,
            a_est2=a_est1.clip(0.0, MOST_ACCELERATION_AFTER_TRACTION),
        )

    def t_traction(self, t_bs: Value) -> Value:
        """3.13.9.3.2.3."""
        if not self.cut_off_interface:
            return self.t_cut_off
        return np.maximum(0.0, self.t_cut_off - self.t_warning - self._t_bs2(t_bs))

    def times(self, t_be: Value, t_bs: Value, t_indication: Value | None = None) -> Times:
        """All intervals for these build-up times, with the baseline's T_indication unless one is given."""
        t_traction = self.t_traction(t_bs)
        if t_indication is None:
            t_indication = self._t_indication(t_bs)
        t_berem = np.maximum(0.0, t_be - t_traction)
        return Times(t_be, t_bs, self._t_bs2(t_bs), t_traction, t_berem, t_indication)

    def _t_bs2(self, t_bs: Value) -> Value:
        return t_bs if self.service_brake else 0.0

    def _t_indication(self, t_bs: Value) -> Value:
        """3.13.9.3.6.2; 3.4.0 has its pre-indication in place of the added T_driver."""
        if self.t_indication is not None:
            return self.t_indication
        return np.maximum(0.8 * t_bs, 5.0) + (0.0 if self.baseline == "3.4.0" else self.t_driver)
