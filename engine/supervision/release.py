"""The end of an authority: the release speed, where its monitoring begins, and the trip (SRS 3.13.9.4)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Final, Generic, NamedTuple, TypeVar

import numpy as np

from engine.budget import cached_property
from engine.physics.brakes import BuildUp
from engine.physics.curves import Curves
from engine.physics.kernels import greatest_that_holds
from engine.physics.steps import Steps, pick
from engine.scenario.base import HIGHEST_SPEED_KMH
from engine.scenario.schema import Scenario
from engine.scenario.track import Stop
from engine.supervision.current import current_limits
from engine.supervision.rules import Rules, States
from engine.supervision.target import Target
from engine.units import KMH, Array, Mask, Value

T_41: Final = 1.0
"""The on-board delay [s] before the emergency brake is commanded: SUBSET-041 5.2.1.13."""
Number = TypeVar("Number", bound=Value, covariant=True)


class Release(NamedTuple, Generic[Number]):
    speed: Number
    start: Number
    """The position of the estimated front from which the release speed is monitored.

    It is infinite for a state whose release speed is 0.
    """


def latest_detection(
    rules: Rules, ebd: Curves, emergency: BuildUp, speed: Value, delay: float, v_ura: Value = 0.0
) -> Array:
    """The last place from which a coasting train still keeps to `ebd`, if braked `delay` seconds later.

    With the unreduced T_be and no traction cut-off, as in 3.13.9.4.8.2 and 3.11.11.6.
    """
    compensated = speed + np.maximum(rules.f41(speed), v_ura)
    unbraked = np.maximum(emergency.equivalent, rules.t_cut_off) + delay
    return ebd.position_at(compensated) - compensated * unbraked


def trip_offset(scenario: Scenario, stop: Stop) -> float:
    """How far [m] the point that trips the train lies behind its min safe front (3.13.10.2.6 and 7)."""
    return scenario.train.antenna_to_front_m if stop.level == 1 else 0.0


@dataclass(frozen=True, eq=False)
class Authority:
    rules: Rules
    stop: Stop
    targets: tuple[Target, ...]
    """The speed limits between the EOA and the SvL, then those two."""
    mrsp: Steps
    trip: float
    """The train is tripped when its min safe front passes this position."""
    predicted_doubt: Array
    """For each stretch between balise groups, the confidence interval predicted at the EOA (3.13.9.4.8.2)."""

    @classmethod
    def of(
        cls, scenario: Scenario, rules: Rules, targets: Sequence[Target], mrsp: Steps
    ) -> "Authority | None":
        stop = scenario.track.stop
        if stop is None:
            return None
        groups = [(stop.balise_before_eoa_m, stop.location_accuracy_m)]
        groups += [(max(0.0, stop.eoa_m - group.at_m), group.accuracy_m) for group in scenario.track.balises]
        distance, accuracy = np.array(groups).T
        near = tuple(target for target in targets if stop.eoa_m <= target.position <= stop.svl_m)
        trip = stop.eoa_m + trip_offset(scenario, stop)
        return cls(rules, stop, near, mrsp, trip, 2 * accuracy + 10 + 0.1 * distance)

    def tripped(self, states: States) -> Mask:
        return states.min_front > self.trip

    def release_of_one(self, states: States) -> Release[float] | None:
        release = self.release(states)
        if release is None or not np.all(release.speed):
            return None
        return Release(np.asarray(release.speed).item(), np.asarray(release.start).item())

    def release(self, states: States) -> Release[Value] | None:
        """None if there is none; single numbers if it is the same for all states."""
        rules = self.rules
        if not self.stop.release_speed_kmh:
            return None
        by_speed = self.stop.release_speed_kmh == "onboard" and (
            rules.compensated and rules.speed_inaccuracy is not None
        )
        if rules.odometry.varies or rules.feedback or len(rules.inhibitions_end) or by_speed:
            return self._release(states)
        return self._constant

    @cached_property
    def _constant(self) -> Release[Value] | None:
        speed, start = (np.asarray(each).item() for each in self._release(self.rules.states(0.0, 0.0, 0.0)))
        return Release(speed, start) if speed > 0 else None

    def _release(self, states: States) -> Release[Value]:
        rules, confidence = self.rules, 2 * states.error
        trip = self.trip + np.maximum(
            pick(self.predicted_doubt, rules.odometry.stretch(states.position)), confidence
        )
        onboard = self.stop.release_speed_kmh == "onboard"
        counted = {t: t.kind != "speed_limit" or (onboard and trip <= t.position) for t in self.targets}
        counted = {target: where for target, where in counted.items() if np.any(where)}
        if isinstance(self.stop.release_speed_kmh, str):
            each = [
                np.where(w, self._calculated(t, states, trip), np.inf) for t, w in counted.items() if t.on_ebd
            ]
            speed = np.min(each, axis=0)
        else:
            speed = np.full(len(states), (self.stop.release_speed_kmh or 0.0) * KMH)
        start, presumed = self._start(counted, states, speed)
        capped = np.minimum(speed, self.mrsp.lowest_between(presumed - confidence, trip))  # 3.13.9.4.9
        if (capped < speed).any():
            start = self._start(counted, states, capped)[0]
        return Release(capped, np.where(capped > 0, start, np.inf))

    def _calculated(self, target: Target, states: States, trip: Array) -> Array:
        """The highest speed at which a train tripped at `trip` keeps to the target's EBD (3.13.9.4.8.2)."""
        rules, delay = self.rules, T_41 if self.stop.level == 1 else 0.0
        ebd, v_ura = target.curve_for(states), 0.0 if rules.speed_inaccuracy is None else states.v_delta0
        return greatest_that_holds(
            lambda speed: latest_detection(rules, ebd, target.emergency, speed, delay, v_ura) >= trip,
            np.full(len(states), target.speed),
            HIGHEST_SPEED_KMH * KMH,
        )

    def _start(self, counted: dict[Target, Mask | bool], states: States, speed: Array) -> tuple[Array, Array]:
        """The first SBI of a coasting train at the release speed (3.13.9.4.7).

        As a position of the estimated front, and as the SBI's own.
        """
        rules, v_delta0 = self.rules, self.rules.f41(speed)
        still = np.zeros(len(states))
        coasting = replace(
            states, speed=speed, v_delta0=v_delta0, compensated=speed + v_delta0, a_est1=still, a_est2=still
        )
        start, own = np.full((2, len(states)), np.inf)
        for target, where in counted.items():
            error = states.error if target.on_ebd else 0.0
            full = rules.times(target.emergency.equivalent, target.service.equivalent)
            sbi = current_limits(rules, target, coasting, full).points["SBI"].position
            if rules.reduces_build_up:  # the times depend on the track ahead, so look from that SBI
                there = replace(coasting, position=np.asarray(sbi - error), safe_front=np.asarray(sbi))
                sbi = current_limits(rules, target, there).points["SBI"].position
            estimated = target.estimated(states, sbi)
            first = where & (estimated < start)
            start, own = np.where(first, estimated, start), np.where(first, sbi, own)
        return start, own
