"""What the proposal expects of a train on its way to one target: its parabola, and its build-up times."""

from typing import NamedTuple

import numpy as np

from engine.physics.parabola import Parabola
from engine.physics.steps import Steps
from engine.supervision.approach import Approach
from engine.supervision.current import baseline_times
from engine.supervision.parts import PARTS, ProposalPart
from engine.supervision.parts.part import BuildUps
from engine.supervision.rules import States, Times
from engine.supervision.target import Target
from engine.units import Array


class Prediction(NamedTuple):
    parabola: Parabola
    """With A_trusted for a braking train, and −A_est otherwise."""
    times: Times
    """After the reductions that are on, and before any service brake feedback."""


def parts_on(approach: Approach) -> list[ProposalPart]:
    return [part for part in PARTS if part.is_on(approach.proposal)]


def predict(approach: Approach, target: Target, states: States, baseline: Times | None = None) -> Prediction:
    """`baseline` are today's times for these states, if they are at hand."""
    rules, parts = approach.rules, parts_on(approach)
    trusted = trusted_deceleration(approach, target, states)
    times = baseline = baseline or baseline_times(rules, target, states)
    if reductions := [part.shorten for part in parts if part.shorten]:
        build_ups = BuildUps(target.emergency, target.service)
        for shorten in reductions:
            build_ups = shorten(approach, target, states, trusted, build_ups)
        t_be = baseline.t_be
        if target.on_ebd and not any(part.intervene for part in parts):
            t_be = np.minimum(build_ups.emergency.equivalent, t_be)
        times = rules.times(
            t_be, np.minimum(build_ups.service.equivalent, baseline.t_bs), baseline.t_indication
        )
    return Prediction(Parabola(trusted - states.a_est1), times)


def trusted_deceleration(approach: Approach, target: Target, states: States) -> Array:
    """A_trusted [m/s²]; 0 for a train that is not braking."""
    trusted = measured = states.a_est1 - states.acceleration
    for part in parts_on(approach):
        if part.trust:
            trusted = part.trust(approach, target, states, trusted)
    if len(approach.rules.inhibitions_end):
        trusted = np.minimum(trusted, measured * _share_without_special_brakes(approach, target, states))
    return trusted


def _share_without_special_brakes(approach: Approach, target: Target, states: States) -> Array:
    """The least share of the service brake that an inhibition before the target leaves, up to V_est."""
    service, second = approach.brakes.service, (approach.brakes.inhibited or approach.brakes).service
    share = second.times(Steps(service.edges, 1 / service.values)).running(np.minimum, target.speed)
    starts = np.append(approach.braking.inhibitions_start, np.inf)
    return np.where(starts[states.inhibition] < target.position, share.at(states.speed), 1.0)
