"""The intermediate values of one target's calculation, for a reader who wants to check it."""

from typing import NamedTuple

import numpy as np

from engine.results.comparison import own_state
from engine.results.summary import first_limit
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach
from engine.supervision.monitoring import Supervision, supervise_current, supervise_proposed
from engine.supervision.target import Target, TargetKind
from engine.units import KMH, Value

MOST_PIECES = 24


class ModelWorking(NamedTuple):
    times: dict[str, float]
    deceleration_ms2: float
    """What the model counts of the train's own."""
    positions_m: dict[str, float]
    speeds_kmh: dict[str, float]
    """Of each limit and of the point on the `curve`; both are empty where there are no limits."""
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


def working(scenario: Scenario, position_m: float | None = None) -> Working | None:
    """For the speed limit at `position_m`, or else the target that intervenes first; None with none ahead."""
    approach, states = own_state(scenario)
    if not approach.targets:
        return None
    current = supervise_current(approach, states)
    first = first_limit(current, "SBI").target.item()
    wanted = [t for t in approach.targets if t.kind == "speed_limit" and t.position == position_m]
    target = next(iter(wanted or [t for t in approach.targets if t.number == first]), approach.targets[-1])
    pieces = _pieces(approach, target, max(scenario.top_speed_kmh, scenario.state.speed_kmh) * KMH)
    return Working(
        kind=target.kind,
        position_m=target.position,
        speed_kmh=target.speed / KMH,
        on_ebd=target.on_ebd,
        brakes=_brakes(approach, scenario.top_speed_kmh * KMH),
        pieces=pieces[:MOST_PIECES],
        pieces_left_out=max(0, len(pieces) - MOST_PIECES),
        v_delta0_kmh=_one(states.v_delta0) / KMH * target.on_ebd,
        models=(_model(current, target), _model(supervise_proposed(current), target)),
    )


def _one(value: Value) -> float:
    return float(np.asarray(value).item())


def _brakes(approach: Approach, top: float) -> list[list[float]]:
    brakes = approach.brakes
    edges = np.unique(np.concatenate([brakes.emergency.edges, brakes.safe.edges, brakes.service.edges]))
    emergency, safe, service = (steps.on(edges) for steps in (brakes.emergency, brakes.safe, brakes.service))
    starts = np.append(0.0, edges)
    rows: list[list[float]] = np.column_stack([starts / KMH, emergency, safe / emergency, safe, service])[
        starts < top
    ].tolist()
    return rows


def _pieces(approach: Approach, target: Target, top: float) -> list[list[float]]:
    """From the speed `top` down to the foot."""
    curve = target.curve
    start = float(curve.position_at(top))
    places = np.unique(np.append(start, curve.positions[curve.positions > start + 1e-6]))
    speeds, middles = curve.speed_at(places), (places[:-1] + places[1:]) / 2
    deceleration = -np.diff(speeds**2) / (2 * np.diff(places))
    slope = (approach.line.permille.at(middles), approach.line.gradient.at(middles))
    rows: list[list[float]] = np.column_stack([places[:-1], speeds[:-1] / KMH, *slope, deceleration]).tolist()
    return rows


def _model(supervision: Supervision, target: Target) -> ModelWorking:
    item = next(item for item in supervision.assessed if item.target is target)
    limits = item.limits
    points = [("curve", limits.curve), *limits.points.items()] if limits.exist.item() else []
    return ModelWorking(
        times={name: _one(time) for name, time in limits.times._asdict().items()},
        deceleration_ms2=_one(item.parabola.deceleration) if item.parabola else 0.0,
        positions_m={name: _one(point.position) for name, point in points},
        speeds_kmh={name: _one(point.speed) / KMH for name, point in points},
        status=int(supervision.status.item()),
        permitted_kmh=_one(supervision.display.permitted) / KMH,
        intervention_kmh=_one(supervision.display.intervention) / KMH,
    )
