"""Trust what cannot be released in time. This design is this project's; docs/model.md gives its limits."""

from typing import Final

import numpy as np

from engine.scenario.problems import phrase
from engine.scenario.train import BrakePosition
from engine.supervision.approach import Approach
from engine.supervision.parts.part import ProposalPart
from engine.supervision.rules import States
from engine.supervision.target import Target
from engine.units import TINY, Array, at_least

RELEASE_TIMES: Final[dict[BrakePosition, float]] = {"passenger_p": 15.0, "freight_p": 15.0, "freight_g": 45.0}
"""The shortest release [s] of an air brake by UIC 540, which has 15 to 20 s in P and 45 to 60 s in G."""


def trusted(approach: Approach, target: Target, states: States, braking: Array) -> Array:
    """The mean deceleration [m/s²] that would remain during the build-up if the release began now."""
    line, release_time = approach.line, approach.proposal.fastest_release_s or np.inf
    strongest = float(approach.brakes.service.running(np.maximum, 0.0).at(approach.top_speed))
    build_up = max(float(target.emergency.equivalent), approach.rules.t_cut_off)
    released = strongest / release_time * build_up

    force = at_least(braking - line.highest_gradient.at(states.position))
    mean = np.where(force >= released, force - released / 2, force * force / max(2 * released, TINY))
    least_gradient = line.gradient.extreme_before(np.minimum, target.position).at(states.position)
    return np.minimum(braking, at_least(mean + np.minimum(0.0, least_gradient)))


PART = ProposalPart(
    key="fastest_release_s",
    kind="design",
    label=phrase("Trust what cannot be released"),
    meaning=phrase("Only the deceleration is counted that would remain if the release began now."),
    when_on=RELEASE_TIMES["freight_g"],
    trust=trusted,
)
