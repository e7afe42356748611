"""Trust what cannot be released in time. This design is this project's; docs/model.md gives its limits."""

from typing import Final, NamedTuple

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


class Remaining(NamedTuple):
    jerk: float
    """How fast [m/s³] the brake's force can fall."""
    build_up: float
    force: Array
    """The least [m/s²] that the brake can be giving, whichever gradient acts."""
    mean: Array
    """What remains of it, on average, during the build-up."""
    least_gradient: Array
    trusted: Array


def remaining(approach: Approach, target: Target, states: States, braking: Array) -> Remaining:
    """The mean deceleration [m/s²] that would remain during the build-up if the release began now."""
    line = approach.line
    jerk = approach.full_service_brake / (approach.proposal.fastest_release_s or np.inf)
    build_up = max(float(target.emergency.equivalent), approach.rules.t_cut_off)
    released = jerk * build_up

    force = at_least(braking - line.highest_gradient.at(states.position))
    mean = np.where(force >= released, force - released / 2, force * force / max(2 * released, TINY))
    gradient = np.minimum(0.0, line.gradient.extreme_before(np.minimum, target.position).at(states.position))
    return Remaining(jerk, build_up, force, mean, gradient, np.minimum(braking, at_least(mean + gradient)))


PART = ProposalPart(
    key="fastest_release_s",
    kind="design",
    label=phrase("Trust what cannot be released"),
    meaning=phrase("Only the deceleration is counted that would remain if the release began now."),
    when_on=RELEASE_TIMES["freight_g"],
    trust=lambda *given: remaining(*given).trusted,
)
