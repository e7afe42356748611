"""The needless margin: how far short a train that brakes steadily must aim, if ETCS is not to intervene."""

from typing import Final

import numpy as np

from engine import budget
from engine.results.reaching import reached
from engine.scenario.schema import Scenario
from engine.studies.common import distance_of, stop_of
from engine.supervision.approach import prepare
from engine.supervision.monitoring import ModelName
from engine.units import KMH, Array

PARTS: Final = 12
ROUNDS: Final = 4
"""Each round keeps one of `PARTS`, so a margin of up to 2 km is found to 0.1 m."""


def needless_margins(scenario: Scenario, model: ModelName, decelerations: tuple[float, ...]) -> Array:
    """For each deceleration [m/s²], how far [m] before the EOA a train must stop to meet no intervention.

    The train brakes from the scenario's speed, and begins wherever it must to stop there. The scenario has
    no speed limits. The result is the greatest margin found that still meets an intervention.
    """
    approach, eoa, speed = prepare(scenario), stop_of(scenario).eoa_m, scenario.state.speed_kmh * KMH
    deceleration = np.array(decelerations)[:, None]
    # A train that stands before the I of its first speed has passed no limit.
    low, width = np.zeros_like(deceleration), max(1.0, distance_of(scenario, "I", speed).item())
    for _ in range(ROUNDS):
        budget.check()
        width /= PARTS
        margins = low + width * np.arange(1, PARTS)
        states = approach.rules.states(eoa - margins - speed**2 / (2 * deceleration), speed, -deceleration)
        braked = np.isfinite(reached(approach, model, states, ["SBI"])["SBI"].position).reshape(margins.shape)
        low = np.where(braked, margins, low).max(axis=1, keepdims=True)
    return low.ravel()
