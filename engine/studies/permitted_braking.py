"""The speed restriction that ensures a permitted braking distance with the emergency brake (SRS 3.11.11.6).

The distance counts from a balise to the scenario's SvL. The clause knows the antenna's offset from the front,
but no position error; and 3.11.11.4 leaves out reduced adhesion and the inhibition of special brakes.
"""

import math
from typing import Final

import numpy as np

from engine.physics.track import DV_EBI
from engine.scenario.schema import Scenario
from engine.studies.common import line_speed_kmh, varied
from engine.supervision.approach import prepare
from engine.supervision.release import latest_detection
from engine.units import KMH, Array

STEP_KMH: Final = 5
"""V_PBD is rounded down to a multiple of this."""


def _distances_needed(scenario: Scenario, delay: float) -> tuple[Array, Array]:
    """Each V_PBD [km/h] up to the first that is no restriction, and the d_PBD [m] that it needs."""
    approach = prepare(varied(scenario, track={"reduced_adhesion": (), "brake_inhibitions": ()}))
    svl = approach.targets[-1]
    speeds = STEP_KMH * np.arange(math.ceil(line_speed_kmh(scenario) / STEP_KMH) + 1.0)
    latest = latest_detection(approach.rules, svl.curve, svl.emergency, DV_EBI.above(speeds * KMH), delay)
    return speeds, svl.position - latest + scenario.train.antenna_to_front_m


def permitted_braking_speed(scenario: Scenario, distance: float, delay: float) -> float:
    """V_PBD [km/h], at most the line speed, for a balise `distance` m before the SvL. T41 is `delay` s."""
    speeds, needed = _distances_needed(scenario, delay)
    return min(line_speed_kmh(scenario), float(speeds[needed <= distance].max(initial=0)))


def nearest_unrestricted(scenario: Scenario, delay: float) -> float:
    """The least d_PBD, in whole metres, that allows the line speed. T41 is `delay` s."""
    return float(math.ceil(_distances_needed(scenario, delay)[1][-1]))
