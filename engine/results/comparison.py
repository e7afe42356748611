"""Both models for the scenario's own state, as plain data."""

import math
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict

from engine import budget
from engine.results.summary import Summary, contrast, pre_indication
from engine.results.sweeping import named_points, target_speed_kmh
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import MODELS, STATUSES, StatusName, Supervision
from engine.supervision.rules import States
from engine.supervision.target import LIMITS, Assessed, TargetKind
from engine.units import KMH


class Result(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class LimitPoint(Result):
    position_m: float
    speed_kmh: float


class TargetResult(Result):
    kind: TargetKind
    position_m: float
    speed_kmh: float
    t_be_s: float
    t_bs_s: float
    limits: dict[str, LimitPoint]
    """EBD or SBD, EBI, SBI, W, P and I; empty where there are none."""


class ModelResult(Result):
    status: StatusName
    permitted_kmh: float
    intervention_kmh: float
    targets: tuple[TargetResult, ...]
    governing: int | None
    """The index of the target whose P comes first."""


class LimitGain(Result):
    """The first such limit of any target, as a position of the estimated front; None if there is none."""

    current_m: float | None
    proposed_m: float | None
    gain_m: float | None
    gain_s: float | None
    """These four are of the limits of this moment."""
    on_approach_m: float | None = None
    """How much later a train that keeps its acceleration first passes the limit, if it does in both."""


class Comparison(Result):
    current: ModelResult
    proposed: ModelResult
    gains: dict[str, LimitGain]
    exposure_m: float
    release_speed_kmh: float | None
    release_start_m: float | None
    pre_indication_m: float | None
    current_exposure_m: float = 0


def own_state(scenario: Scenario) -> tuple[Approach, States]:
    """The targets still ahead of the scenario's train, and its state as an array of one."""
    state = scenario.state
    approach = prepare(scenario).ahead_of(state.position_m)
    return approach, approach.rules.states(state.position_m, state.speed_kmh * KMH, state.acceleration_ms2)


def finite(value: Any) -> float | None:
    """A number, or an array of one, as a float; None for infinity and NaN."""
    number = float(np.asarray(value).item())
    return number if math.isfinite(number) else None


def compare(scenario: Scenario) -> Comparison:
    """Both models for the scenario's own state.

    Args:
        scenario: The train, the line, the state, and the rules to apply.

    Returns:
        For the current model (SRS 3.13) and the proposed one (Marek, Myslivec and Drápal, 2020): the status,
        the displayed speeds of target speed monitoring [km/h], and the limits of each target ahead [m, km/h].
        Then the gains [m, s] and each model's exposure [m]. docs/scenario.md lists the fields.

    Raises:
        InputError: If a brake cannot hold the train on a slope that its limits need.
    """
    approach, states = own_state(scenario)
    both, release, state = contrast(approach, states), approach.release, scenario.state
    for model in MODELS:
        both.reached(model)
    gains = {
        str(name): LimitGain(
            current_m=finite(both.current.first[name].position),
            proposed_m=finite(both.proposed.first[name].position),
            gain_m=finite(both.gain(name).metres),
            gain_s=finite(both.gain(name).seconds),
            on_approach_m=finite(both.on_approach(name).metres),
        )
        for name in LIMITS
    }
    return Comparison(
        current=_model(both.supervised(None), both.current, state.speed_kmh),
        proposed=_model(both.supervised(approach.proposal), both.proposed, state.speed_kmh),
        gains=gains,
        exposure_m=both.exposure.item(),
        release_speed_kmh=release and release.speed / KMH,
        release_start_m=release and release.start,
        pre_indication_m=pre_indication(approach, state.position_m),
        current_exposure_m=both.current_exposure.item(),
    )


def _target(item: Assessed, states: States, speed_kmh: float) -> TargetResult:
    """A limit at the train's own speed has that speed as it was given, `speed_kmh`."""
    budget.check()
    target, limits = item.target, item.limits
    return TargetResult(
        kind=target.kind,
        position_m=target.position,
        speed_kmh=target_speed_kmh(target),
        t_be_s=np.asarray(limits.times.t_be).item(),
        t_bs_s=np.asarray(limits.times.t_bs).item(),
        limits={
            name: LimitPoint(
                position_m=np.asarray(position).item(),
                speed_kmh=speed_kmh if speed is states.speed else np.asarray(speed).item() * (1 / KMH),
            )
            for name, (position, speed) in named_points(item).items()
            if limits.exist
        },
    )


def _model(now: Supervision, summary: Summary, speed_kmh: float) -> ModelResult:
    governing = summary.governing.item()
    return ModelResult(
        status=STATUSES[summary.status.item()],
        permitted_kmh=summary.permitted.item() / KMH,
        intervention_kmh=summary.intervention.item() / KMH,
        targets=tuple(_target(item, now.states, speed_kmh) for item in now.assessed),
        governing=next((n for n, item in enumerate(now.assessed) if item.target.number == governing), None),
    )
