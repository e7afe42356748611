"""The target that the driver is shown on entering supervision in the scenario's state."""

import numpy as np

from engine.runs.replaying import replayed
from engine.scenario.schema import Scenario
from engine.supervision.monitoring import ModelName
from engine.units import KMH


def displayed_target(scenario: Scenario, model: ModelName) -> tuple[float, float] | None:
    """Its speed [km/h] and its distance [m] (3.13.10.4.2, 7 and 8); None in ceiling speed monitoring."""
    state = scenario.state
    given = (0.0, state.position_m, state.speed_kmh * KMH, state.acceleration_ms2)
    time, position, speed, acceleration = (np.array([value], dtype=float) for value in given)
    frames = replayed(scenario, model, time, position, speed, acceleration)[0]
    if frames.monitoring[0] == "CSM":
        return None
    return float(frames.target_kmh[0]), float(frames.target_distance_m[0])
