"""The intermediate values of one target's calculation, for a reader who wants to check it."""

from typing import NamedTuple

import numpy as np

from engine.physics.brakes import Brakes
from engine.physics.curves import Curve
from engine.results import side_steps
from engine.results.choosing import with_svl
from engine.results.comparison import finite, own_state
from engine.results.first import first_limit
from engine.results.reaching import reached
from engine.results.side_steps import one
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import Supervision, supervise_current, supervise_proposed
from engine.supervision.target import LIMITS, Assessed, Target, TargetKind
from engine.units import KMH

MOST_PIECES = 24


class ModelWorking(NamedTuple):
    times: dict[str, float]
    deceleration_ms2: float
    """What the model counts of the train's own."""
    positions_m: dict[str, float]
    speeds_kmh: dict[str, float]
    """Of each limit and of the point on the `curve`; both are empty where there are no limits."""
    reached_m: dict[str, float | None]
    """Where the train first passes each limit of this target (or of the whole stop), if it does."""
    status: int
    permitted_kmh: float
    intervention_kmh: float


class Working(NamedTuple):
    kind: TargetKind
    position_m: float
    speed_kmh: float
    on_ebd: bool
    brakes: list[list[float]]
    """By speed step: its start [km/h], A_brake_emergency, the correction, A_brake_safe, A_brake_service."""
    pieces: list[list[float]]
    """By parabola of the curve: its start [m], the speed there, ‰, A_gradient, and its deceleration."""
    pieces_left_out: int
    v_delta0_kmh: float
    models: tuple[ModelWorking, ModelWorking]
    adhesion_cap_ms2: float | None
    inhibited_from_m: float | None
    inhibited_brakes: list[list[float]]
    guidance_pieces: list[list[float]]
    """The first of them; empty unless the guidance curve is in use."""
    fronts: side_steps.Fronts | None
    feedback: side_steps.FeedbackStep | None
    release: side_steps.ReleaseStep | None
    kept_ebi: side_steps.KeptEbiStep | None


def working_of(scenario: Scenario, position_m: float | None = None) -> Working | None:
    """For the target at `position_m` [m], or else the one that intervenes first; None with none ahead.

    Of a stop's two targets it takes the one that intervenes first, and the SvL if a design changes its EBI.
    """
    approach, states = own_state(scenario)
    if not approach.targets:
        return None
    current = supervise_current(approach, states)
    proposed, target = supervise_proposed(current), _chosen(current, position_m)
    today, then = (
        next(item for item in each.assessed if item.target is target) for each in (current, proposed)
    )
    whole = approach.only(
        t for t in approach.targets if t is target or "speed_limit" not in (t.kind, target.kind)
    )
    top = max(scenario.top_speed_kmh, scenario.state.speed_kmh) * KMH
    pieces, inhibited_from = _pieces(approach, target.curve, top), approach.decelerations.safe.inhibited_from
    second = approach.brakes.inhibited if inhibited_from < target.curve.foot else None
    return Working(
        kind=target.kind,
        position_m=target.position,
        speed_kmh=target.speed / KMH,
        on_ebd=target.on_ebd,
        brakes=_brakes(approach.brakes, approach.top_speed),
        pieces=pieces[:MOST_PIECES],
        pieces_left_out=max(0, len(pieces) - MOST_PIECES),
        v_delta0_kmh=one(states.v_delta0) / KMH * target.on_ebd,
        models=(_model(current, today, whole), _model(proposed, then, whole)),
        adhesion_cap_ms2=finite(approach.brakes.adhesion_cap),
        inhibited_from_m=inhibited_from if second else None,
        inhibited_brakes=_brakes(second, approach.top_speed) if second else [],
        guidance_pieces=_pieces(approach, target.guidance, top)[:MOST_PIECES]
        if approach.rules.guidance
        else [],
        fronts=side_steps.fronts(scenario, approach, states),
        feedback=side_steps.feedback(approach, states),
        release=side_steps.release(approach, then, states),
        kept_ebi=side_steps.kept_ebi(today, then),
    )


def _chosen(current: Supervision, position_m: float | None) -> Target:
    approach = current.approach
    named = [t for t in approach.targets if t.position == position_m and t.kind != "svl"][-1:]
    among = with_svl(approach, named) or approach.targets
    first = first_limit(supervise_current(approach.only(among), current.states), "SBI").target.item()
    target = next((t for t in among if t.number == first), among[-1])
    return among[-1] if target.kind == "eoa" and approach.proposal.keep_current_ebi else target


def _brakes(brakes: Brakes, top: float) -> list[list[float]]:
    edges = np.unique(np.concatenate([brakes.emergency.edges, brakes.safe.edges, brakes.service.edges]))
    emergency, safe, service = (steps.on(edges) for steps in (brakes.emergency, brakes.safe, brakes.service))
    starts = np.append(0.0, edges)
    table = np.column_stack([starts / KMH, emergency, safe / emergency, safe, service])
    rows: list[list[float]] = table[starts < top].tolist()
    return rows


def _pieces(approach: Approach, curve: Curve, top: float) -> list[list[float]]:
    """From the speed `top` down to the foot."""
    start = float(curve.position_at(top))
    places = np.unique(np.append(start, curve.positions[curve.positions > start + 1e-6]))
    speeds, middles = curve.speed_at(places), (places[:-1] + places[1:]) / 2
    deceleration = -np.diff(speeds**2) / (2 * np.diff(places))
    slope = (approach.line.permille.at(middles), approach.line.gradient.at(middles))
    rows: list[list[float]] = np.column_stack([places[:-1], speeds[:-1] / KMH, *slope, deceleration]).tolist()
    return rows


def _model(supervision: Supervision, item: Assessed, whole: Approach) -> ModelWorking:
    limits = item.limits
    points = [("curve", limits.curve), *limits.points.items()] if limits.exist.item() else []
    met = reached(whole, supervision.model, supervision.states, LIMITS)
    return ModelWorking(
        times={name: one(time) for name, time in limits.times._asdict().items()},
        deceleration_ms2=one(item.parabola.deceleration) if item.parabola else 0.0,
        positions_m={name: one(point.position) for name, point in points},
        speeds_kmh={name: one(point.speed) / KMH for name, point in points},
        reached_m={name: finite(first.position) for name, first in met.items()},
        status=int(supervision.status.item()),
        permitted_kmh=one(supervision.display.permitted) / KMH,
        intervention_kmh=one(supervision.display.intervention) / KMH,
    )
