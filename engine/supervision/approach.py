"""A scenario made ready for any number of states: SI units, rules and targets."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Final

import numpy as np

from engine import budget
from engine.physics.brakes import Brakes, brakes_of
from engine.physics.curves import WEAKEST
from engine.physics.deceleration import Decelerations
from engine.physics.odometry import PositionError
from engine.physics.track import DV_EBI, Line, line_of
from engine.scenario.digests import digest
from engine.scenario.schema import Proposal, Scenario
from engine.supervision.current import guidance_foot
from engine.supervision.feedback import T_BS2_LOCKED
from engine.supervision.release import Authority, Release
from engine.supervision.rules import LEAST_T_INDICATION, Rules, States, inhibitions_end
from engine.supervision.slopes import refuse_steep_slopes
from engine.supervision.store import Braking, kept, table_bytes
from engine.supervision.target import Target, TargetKind
from engine.units import KMH

BYTES_OF_A_ROW: Final = 200
BYTES_OF_A_TARGET: Final = 4_000


@dataclass(frozen=True)
class Approach:
    rules: Rules
    proposal: Proposal
    braking: Braking
    top_speed: float
    """The train's, or else the line's [m/s]."""
    targets: tuple[Target, ...]
    """Speed limits in track order, then the EOA, then the SvL."""
    authority: Authority | None
    release: Release[float] | None = None
    """For the scenario's own state; `Supervision.release` has it for any."""

    @property
    def brakes(self) -> Brakes:
        return self.braking.brakes

    @property
    def line(self) -> Line:
        return self.braking.line

    @property
    def decelerations(self) -> Decelerations:
        return self.braking.decelerations

    @property
    def full_service_brake(self) -> float:
        """Its greatest deceleration [m/s²] up to the top speed."""
        return float(self.brakes.service.running(np.maximum, 0.0).at(self.top_speed))

    def ahead_of(self, position: float) -> "Approach":
        """Without the speed limits that a train at `position` has reached for good."""
        front = self.rules.odometry.least_front_from(position)
        return self.only(t for t in self.targets if t.kind != "speed_limit" or t.position > front)

    def within_reach(self, states: States) -> "Approach":
        """Without the targets of which none of `states` can have passed any limit, in either model."""
        ahead = self.ahead_of(states.bounds.rearmost).targets
        return self.only(t for t in ahead if t.kind != "speed_limit" or self.may_reach(t, states))

    def may_reach(self, target: Target, states: States) -> bool:
        """False if none of `states` has passed any limit of the target."""
        _, front, speed, acceleration = states.bounds
        speed += acceleration * target.lead
        farthest = front + speed * target.lead
        if farthest >= target.position:
            return True
        # With the weakest deceleration of the whole line, most targets are ruled out without their curves.
        weakest = max(min(float(each.least.at(speed)) for each in self.decelerations), WEAKEST)
        if (
            not len(self.rules.inhibitions_end)
            and farthest + speed * (speed / (2 * weakest) + target.lead) < target.position
        ):
            return False
        budget.check()
        curves = (target.curve_for(states), target.guidance_for(states))
        return any(bool(np.min(curve.position_at(speed)) < farthest) for curve in curves)

    def nearest(self, count: int) -> "Approach":
        """With only the first `count` speed limits."""
        return self.only(t for n, t in enumerate(self.targets) if n < count or t.kind != "speed_limit")

    def only(self, targets: Iterable[Target]) -> "Approach":
        return replace(self, targets=tuple(targets))

    def proposing(self, **changes: float | bool | None) -> "Approach":
        return replace(self, proposal=self.proposal.model_copy(update=changes))


def prepare(scenario: Scenario) -> Approach:
    """Raises `InputError` where a brake cannot hold the train on a slope that its limits need."""
    state = scenario.state
    fastest = max(scenario.top_speed_kmh, state.speed_kmh)
    parts = (scenario.train, scenario.track, scenario.national_values, scenario.timing)
    inhibition = _inhibitions_left(scenario)
    key = (*map(digest, parts), scenario.baseline, fastest, state.position_error_m, inhibition)
    approach = kept(key, lambda: _prepared(scenario, fastest * KMH, inhibition), _nbytes)

    def own_release() -> Release[float] | None:
        refuse_steep_slopes(scenario, approach.ahead_of(state.position_m).targets, state.position_m)
        states = approach.rules.states(state.position_m, state.speed_kmh * KMH, state.acceleration_ms2)
        return approach.authority.release_of_one(states) if approach.authority else None

    release = kept((approach.braking.serial, state), own_release, lambda _: 0)
    return replace(approach, proposal=scenario.proposal, release=release)


def _inhibitions_left(scenario: Scenario) -> int:
    if not scenario.track.brake_inhibitions:
        return 0
    position = scenario.state.position_m
    min_front = position - PositionError.of(scenario).error_at(position)
    return int(inhibitions_end(scenario).searchsorted(min_front, "right"))


def _prepared(scenario: Scenario, fastest: float, own_inhibition: int) -> Approach:
    """All that stays the same while only the train's state or the proposal changes."""
    brakes, line = brakes_of(scenario), line_of(scenario)
    rules = Rules.of(scenario, brakes, line)
    supervised = float(DV_EBI.above(fastest))
    indication = max(rules.t_indication or 0.0, LEAST_T_INDICATION + rules.t_driver)
    braking = Braking(
        brakes=brakes,
        line=line,
        inhibitions_start=tuple(each.from_m for each in scenario.track.brake_inhibitions),
        own_inhibition=own_inhibition,
        top_speed=supervised + float(np.maximum(rules.v_delta0(supervised), rules.f41(supervised))),
        fixed_lead=rules.t_cut_off + rules.t_driver + indication + T_BS2_LOCKED * bool(rules.feedback),
    )
    foot = partial(guidance_foot, rules)
    targets = tuple(
        Target(number, kind, position, speed, *brakes.build_ups(speed), braking, foot)
        for number, (kind, position, speed) in enumerate(_places(scenario, line))
    )
    authority = Authority.of(scenario, rules, targets, line.mrsp)
    return Approach(rules, Proposal(), braking, scenario.top_speed_kmh * KMH, targets, authority)


def _nbytes(approach: Approach) -> int:
    rows = (
        len(approach.line.slopes.edges)
        + len(approach.line.ceiling.edges)
        + len(approach.rules.odometry.starts)
    )
    return (
        table_bytes(approach.decelerations)
        + BYTES_OF_A_ROW * rows
        + BYTES_OF_A_TARGET * len(approach.targets)
    )


def _places(scenario: Scenario, line: Line) -> Iterator[tuple[TargetKind, float, float]]:
    """3.13.8.2.1."""
    profile = line.speed_profile
    drops = np.diff(profile.values) < 0
    for position, speed in zip(
        profile.edges[drops].tolist(), profile.values[1:][drops].tolist(), strict=True
    ):
        yield "speed_limit", position, speed
    if stop := scenario.track.stop:
        yield "eoa", stop.eoa_m, 0.0
        yield "svl", stop.svl_m, 0.0
