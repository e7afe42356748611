"""For a small drop in speed, a brake reaches the target speed before it has built up: the update."""

from engine.scenario.problems import phrase
from engine.supervision.approach import Approach
from engine.supervision.build_up import emergency_after_speed_drop, service_after_speed_drop
from engine.supervision.parts.part import BuildUps, ProposalPart
from engine.supervision.rules import States
from engine.supervision.target import Target
from engine.units import Array


def shortened(
    approach: Approach, target: Target, states: States, trusted: Array, times: BuildUps
) -> BuildUps:
    emergency, service = times
    if target.on_ebd:  # the EOA has no use for T_be
        t_be = emergency_after_speed_drop(approach.rules, target, states, emergency, trusted).equivalent
        emergency = emergency._replace(equivalent=t_be)
    t_bs = service_after_speed_drop(target, states, service, trusted).equivalent
    return BuildUps(emergency, service._replace(equivalent=t_bs))


PART = ProposalPart(
    key="reduce_by_speed_drop",
    kind="reduction",
    label=phrase("By speed drop"),
    meaning=phrase("For a small drop in speed, the brake need not reach its full force."),
    when_on=True,
    shorten=shortened,
)
