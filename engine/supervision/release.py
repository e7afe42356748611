"""The release speed, and where its monitoring begins (SRS 3.13.9.4)."""

from collections.abc import Sequence
from typing import Final, NamedTuple

import numpy as np

from engine.physics.brakes import BuildUp
from engine.physics.curves import Curve
from engine.physics.steps import Steps
from engine.scenario.base import HIGHEST_SPEED_KMH
from engine.scenario.schema import Scenario
from engine.scenario.track import Stop
from engine.supervision.current import current_limits, emergency_intervention
from engine.supervision.rules import Rules, Times
from engine.supervision.target import Target
from engine.units import KMH, Array, Value

T_41: Final = 1.0
"""The on-board delay [s] before the emergency brake is commanded, the SRS's T41."""


class Release(NamedTuple):
    speed: float
    start: float
    """The position of the estimated front from which the release speed is monitored."""


def latest_detection(rules: Rules, ebd: Curve, emergency: BuildUp, speed: Value, delay: float) -> Array:
    """The last place from which a coasting train still keeps to `ebd`, if braked `delay` seconds later.

    With the unreduced T_be and no traction cut-off, as in 3.13.9.4.8.2 and 3.11.11.6.
    """
    states = rules.states(0.0, speed, 0.0)
    t_berem = np.maximum(0.0, emergency.equivalent - rules.t_cut_off)
    times = Times(emergency.equivalent, 0.0, 0.0, rules.t_cut_off, t_berem, 0.0)
    return emergency_intervention(ebd, states, times)[1] - delay * states.compensated


def trip_offset(scenario: Scenario, stop: Stop) -> float:
    """How far [m] the point that trips the train lies behind its min safe front (3.13.10.2.6 and 7)."""
    return scenario.train.antenna_to_front_m if stop.level == 1 else 0.0


def release_of(scenario: Scenario, rules: Rules, targets: Sequence[Target], ceiling: Steps) -> Release | None:
    stop = scenario.track.stop
    if stop is None or stop.release_speed_kmh is None:
        return None
    odometry = 2 * stop.location_accuracy_m + 10 + 0.1 * stop.balise_before_eoa_m
    trip = stop.eoa_m + trip_offset(scenario, stop) + max(odometry, 2 * rules.position_error)
    counted = [target for target in targets if target.kind != "speed_limit"]
    if stop.release_speed_kmh == "onboard":
        counted += [t for t in targets if t.kind == "speed_limit" and trip <= t.position <= stop.svl_m]
        delay = T_41 if stop.level == 1 else 0.0
        speed = min(_calculated(rules, target, trip, delay) for target in counted if target.on_ebd)
    else:
        speed = stop.release_speed_kmh * KMH
    # 3.13.9.4.9: never above a speed limit between the start of monitoring and the trip location.
    first, last = ceiling.index(np.array([_start(rules, counted, speed), trip]))
    speed = min(speed, float(ceiling.values[min(first, last) : last + 1].min()))
    return Release(speed, _start(rules, counted, speed)) if speed > 0 else None


def _calculated(rules: Rules, target: Target, trip: float, delay: float) -> float:
    """The highest speed at which a train tripped at `trip` keeps to the target's EBD (3.13.9.4.8.2)."""
    low, high = target.speed, HIGHEST_SPEED_KMH * KMH
    for _ in range(4):
        speeds = np.linspace(low, high, 101)
        safe = latest_detection(rules, target.curve, target.emergency, speeds, delay) >= trip
        last = int(np.clip(safe.sum() - 1, 0, 99))
        low, high = float(speeds[last]), float(speeds[last + 1])
    return low


def _start(rules: Rules, targets: Sequence[Target], speed: float) -> float:
    """The first SBI of a coasting train at the release speed (3.13.9.4.7)."""
    starts = []
    for target in targets:
        # Under 4.0.0 the times depend on the track ahead; look from the SBI that the full times give.
        full = rules.times(target.emergency.equivalent, target.service.equivalent)
        sbi = current_limits(rules, target, rules.states(0.0, speed, 0.0), full).points["SBI"]
        sbi = current_limits(rules, target, rules.states(sbi.position, speed, 0.0)).points["SBI"]
        starts.append(np.asarray(sbi.position).item() - (rules.position_error if target.on_ebd else 0.0))
    return float(min(starts))
