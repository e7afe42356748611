"""The intermediate values of the steps that only some scenarios have; each is None where it does not act."""

from typing import NamedTuple

import numpy as np

from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.feedback import brake_share
from engine.supervision.parts import fastest_release, trusted_fraction
from engine.supervision.rules import States
from engine.supervision.target import Assessed
from engine.units import KMH, Value


def one(value: Value) -> float:
    """The number of a single state."""
    return float(np.asarray(value).item())


class Fronts(NamedTuple):
    group_m: float | None
    """The last balise group passed."""
    since_m: float | None
    error_m: float
    max_safe_m: float
    min_safe_m: float


class FeedbackStep(NamedTuple):
    braking_ms2: float
    service_ms2: float
    pressure_kpa: float
    flags: int


class ReleaseStep(NamedTuple):
    """All in SI units, as `fastest_release.Remaining` has them."""

    measured: float
    jerk: float
    build_up: float
    force: float
    mean: float
    least_gradient: float
    trusted: float


class KeptEbiStep(NamedTuple):
    delay_s: float
    todays_ebi_m: float
    as_today: bool
    """The train is not braking, or is past today's EBI."""
    speed_kmh: float | None
    position_m: float | None


def fronts(scenario: Scenario, approach: Approach, states: States) -> Fronts | None:
    odometry, error = approach.rules.odometry, one(states.error)
    if not (error or odometry.varies):
        return None
    passed = int(odometry.stretch(states.position).item())
    group = scenario.track.balises[passed - 1].at_m if passed else None
    since = one(states.position - odometry.starts[passed - 1]) if passed else None
    return Fronts(group, since, error, one(states.safe_front), one(states.min_front))


def feedback(approach: Approach, states: States) -> FeedbackStep | None:
    pipe = approach.rules.feedback
    if pipe is None:
        return None
    braking = brake_share(-states.acceleration, pipe.gradient.at(states.position))
    pressure = pipe.pressure(states.position, states.speed, states.acceleration)
    return FeedbackStep(
        one(braking), one(pipe.service.at(states.speed)), one(pressure), int(np.max(states.feedback))
    )


def release(approach: Approach, proposed: Assessed, states: States) -> ReleaseStep | None:
    if not fastest_release.PART.is_on(approach.proposal):
        return None
    measured = trusted_fraction.trusted(
        approach, proposed.target, states, states.a_est1 - states.acceleration
    )
    steps = fastest_release.remaining(approach, proposed.target, states, measured)
    return ReleaseStep(one(measured), *np.hstack(steps).tolist())


def kept_ebi(today: Assessed, proposed: Assessed) -> KeptEbiStep | None:
    if proposed.ebi_speed is None:
        return None
    times, ebi, exists = today.limits.times, proposed.limits.points["EBI"], proposed.limits.exist.item()
    return KeptEbiStep(
        delay_s=one(times.t_traction + times.t_berem),
        todays_ebi_m=one(today.limits.points["EBI"].position),
        as_today=bool(np.isinf(proposed.ebi_speed).item()),
        speed_kmh=one(ebi.speed) / KMH if exists else None,
        position_m=one(ebi.position) if exists else None,
    )
