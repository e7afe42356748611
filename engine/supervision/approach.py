"""A scenario made ready for any number of states: SI units, curves and targets."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from engine.physics.brakes import Brakes, brakes_of
from engine.physics.curves import CannotHold, CurveMaker
from engine.physics.deceleration import Decelerations, decelerations_of
from engine.physics.track import DV_EBI, Line, SpeedThresholds, line_of
from engine.scenario.driving import Driving
from engine.scenario.problems import InputError, Problem
from engine.scenario.schema import Proposal, Scenario, State
from engine.supervision.current import emergency_intervention, sbi_and_p
from engine.supervision.release import Release, release_of
from engine.supervision.rules import Rules, States
from engine.supervision.target import Target, TargetKind
from engine.units import KMH


@dataclass(frozen=True)
class Approach:
    rules: Rules
    proposal: Proposal
    brakes: Brakes
    line: Line
    decelerations: Decelerations
    targets: tuple[Target, ...]
    """Speed limits in track order, then the EOA, then the SvL."""
    release: Release | None

    def ahead_of(self, position: float) -> "Approach":
        """Without the speed limits that a train at `position` has reached."""
        front = position + self.rules.position_error
        return self.only(t for t in self.targets if t.kind != "speed_limit" or t.position > front)

    def within_reach(self, states: States) -> "Approach":
        """Without the targets of which none of `states` can have passed any limit, in either model."""

        def reached(target: Target) -> bool:
            times = self.rules.times(target.emergency.equivalent, target.service.equivalent)
            lead = times.t_traction + times.t_berem + times.t_bs2 + self.rules.t_driver + times.t_indication
            speed = states.compensated.max() + states.a_est1.max() * lead
            on_curve = min(float(curve.position_at(speed)) for curve in (target.curve, target.guidance))
            return bool(on_curve - speed * lead < states.safe_front.max())

        ahead = self.ahead_of(states.position.min()).targets
        return self.only(t for t in ahead if t.kind != "speed_limit" or reached(t))

    def nearest(self, count: int) -> "Approach":
        """With only the first `count` speed limits."""
        return self.only(t for n, t in enumerate(self.targets) if n < count or t.kind != "speed_limit")

    def only(self, targets: Iterable[Target]) -> "Approach":
        return replace(self, targets=tuple(targets))

    def proposing(self, **changes: float | bool) -> "Approach":
        return replace(self, proposal=self.proposal.model_copy(update=changes))


def prepare(scenario: Scenario) -> Approach:
    """Raises `InputError` where a brake cannot hold the train on a slope that a curve crosses."""
    state = scenario.state
    fastest = State(
        position_m=0,
        speed_kmh=max(scenario.top_speed_kmh, state.speed_kmh),
        position_error_m=state.position_error_m,
    )
    fixed = {"title": "", "state": fastest, "proposal": Proposal(), "drive": Driving(), "recording": None}
    return replace(_prepared(scenario.model_copy(update=fixed)), proposal=scenario.proposal)


@lru_cache(maxsize=32)
def _prepared(scenario: Scenario) -> Approach:
    """Kept for a while, since the curves stay the same while only the state or the proposal changes."""
    rules, brakes, line = Rules.of(scenario), brakes_of(scenario), line_of(scenario)
    decelerations = decelerations_of(scenario, brakes, line)
    fastest = float(DV_EBI.above(scenario.state.speed_kmh * KMH))
    builder = _TargetBuilder(rules, brakes, decelerations, fastest + float(rules.v_delta0(fastest)))
    try:
        targets = tuple(
            builder.target(number, *place) for number, place in enumerate(_places(scenario, line))
        )
    except CannotHold as weak:
        raise _cannot_hold(scenario, line, weak) from None
    release = release_of(scenario, rules, targets, line.ceiling)
    return Approach(rules, scenario.proposal, brakes, line, decelerations, targets, release)


def forget_prepared() -> None:
    """Drop the kept curves, so that a benchmark can time their construction."""
    _prepared.cache_clear()


def _places(scenario: Scenario, line: Line) -> Iterator[tuple[TargetKind, float, float]]:
    """3.13.8.2.1."""
    profile = line.speed_profile
    for step in np.flatnonzero(np.diff(profile.values) < 0):
        yield "speed_limit", float(profile.edges[step]), float(profile.values[step + 1])
    if stop := scenario.track.stop:
        yield "eoa", stop.eoa_m, 0.0
        yield "svl", stop.svl_m, 0.0


class _TargetBuilder:
    def __init__(self, rules: Rules, brakes: Brakes, decelerations: Decelerations, needed: float) -> None:
        self._rules, self._brakes, self._decelerations = rules, brakes, decelerations
        self._ebd = CurveMaker(decelerations.safe, needed)
        self._sbd = CurveMaker(decelerations.expected, needed)
        self._gui = CurveMaker(decelerations.normal, needed)

    def target(self, number: int, kind: TargetKind, position: float, speed: float) -> Target:
        rules = self._rules
        emergency, service = self._brakes.build_ups(speed)
        thresholds = (
            SpeedThresholds.on(speed) if kind == "speed_limit" else SpeedThresholds(0.0, 0.0, 0.0, 0.0)
        )
        curve = (self._sbd if kind == "eoa" else self._ebd).through(position, float(thresholds.ebi), speed)
        foot = position
        if kind == "speed_limit":
            # 3.13.9.3.5.9: the guidance curve ends where P lies for a train at the target speed.
            reduced = rules.reduces_build_up
            times = rules.times(*(b.reaction if reduced else b.equivalent for b in (emergency, service)))
            states = rules.states(position, speed, 0.0)
            ebi = emergency_intervention(curve, states, times)[1]
            foot = np.asarray(sbi_and_p(rules, ebi, states.speed, times)[1].position).item()
            foot = min(foot, position) if reduced else foot
        guidance = self._gui.through(foot, speed, speed)
        return Target(
            number,
            kind,
            position,
            speed,
            thresholds,
            curve,
            guidance,
            emergency,
            service,
            self._decelerations,
        )


def _cannot_hold(scenario: Scenario, line: Line, weak: CannotHold) -> InputError:
    place = weak.position - 1e-6
    permille = float(line.permille.at(place))
    rows = [
        n
        for n, row in enumerate(scenario.track.gradients)
        if row.from_m <= place and row.permille == permille
    ]
    field = f"track.gradients.{rows[-1]}.permille" if rows else "track.gradients"
    values = {"position": round(weak.position), "permille": permille}
    return InputError(Problem(field, weak.deceleration.too_weak, values))
