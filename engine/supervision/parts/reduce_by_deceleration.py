"""A brake that is partly applied has less left to build up."""

from typing import Final

from engine.physics.brakes import BuildUp
from engine.scenario.problems import phrase
from engine.supervision.approach import Approach
from engine.supervision.feedback import brake_share
from engine.supervision.parts.part import BuildUps, ProposalPart
from engine.supervision.rules import States
from engine.supervision.target import Target
from engine.units import TINY, Array, at_least

FULLY_BUILT_UP: Final = 0.95


def shortened_by_deceleration(build_up: BuildUp, *, braking: Array, full: Array) -> BuildUp:
    """The build-up time [s] left to a brake that already gives `braking` of its `full` m/s².

    Marek, Myslivec and Drápal (2020), formula 7.
    """
    built_up = braking / at_least(FULLY_BUILT_UP * full, TINY)
    left = build_up.equivalent - (build_up.equivalent - build_up.reaction) * built_up
    return BuildUp(build_up.reaction, at_least(left, build_up.reaction))


def shortened(
    approach: Approach, target: Target, states: States, trusted: Array, times: BuildUps
) -> BuildUps:
    braking = brake_share(trusted, approach.line.gradient.at(states.position))
    safe, service = target.full_brake("safe"), target.full_brake("expected")
    return BuildUps(
        shortened_by_deceleration(times.emergency, braking=braking, full=safe.at(states.speed)),
        shortened_by_deceleration(times.service, braking=braking, full=service.at(states.speed)),
    )


PART = ProposalPart(
    key="reduce_by_deceleration",
    kind="reduction",
    label=phrase("By deceleration"),
    meaning=phrase("A brake that is already applied reaches its full force sooner."),
    when_on=True,
    shorten=shortened,
)
