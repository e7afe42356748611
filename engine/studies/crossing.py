"""Level crossings: what ETCS asks of their strike-in length (Fehlauer and Kahl, 2020, Tab. 1)."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Literal, NamedTuple, get_args

from pydantic import Field

from engine.results.comparison import compare
from engine.runs.driving import run
from engine.scenario.base import Part
from engine.scenario.driving import Driving
from engine.scenario.problems import InputError
from engine.scenario.schema import LAMBDA_TOP_SPEED_KMH, Baseline, Scenario
from engine.scenario.train import Train
from engine.studies.common import distance_of, line_speed_kmh, only_stop, stop_of, varied
from engine.studies.permitted_braking import nearest_unrestricted, permitted_braking_speed
from engine.supervision.monitoring import MODELS, ModelName, StatusName
from engine.supervision.release import T_41
from engine.supervision.rules import T_PRE_INDICATION
from engine.units import KMH

Protection = Literal[
    "balise_at_i",
    "balise_unrestricted",
    "balise_at_ebi",
    "balise_existing",
    "main_signal",
    "block_marker",
    "readiness",
]
Remains = Literal["nothing", "emergency_brake", "restriction"]
Distance = Annotated[float, Field(ge=0, le=20_000)]
Duration = Annotated[float, Field(ge=0, le=300)]


class CrossingInputs(Part):
    """The defaults are illustrative. Distances are those before the crossing."""

    lead_s: Duration = 30
    system_s: Duration = 5
    balise_m: Distance = 1000
    signal_m: Distance = 1000
    marker_m: Distance = 50
    delay_s: Annotated[float, Field(ge=0, le=10)] = T_41
    braking_ms2: Annotated[float, Field(ge=0, le=3)] = 0.7
    """The deceleration of a train that is still braking for the restriction at the existing balise."""


class CrossingLayout(NamedTuple):
    """One way to protect the crossing. Distances are those before it."""

    protection: Protection
    equipment_m: float | None
    """The status balise, main signal or block marker."""
    strike_in_m: float
    closure_s: float
    remains: Remains


class Unprotected(NamedTuple):
    """What a train meets that learns at the existing balise that the crossing is not protected."""

    model: ModelName
    deceleration_ms2: float
    status: StatusName
    intervention_m: float | None
    stop_m: float | None
    """Both before the crossing; negative beyond it."""


class Alert(NamedTuple):
    """The driver's first alert under other settings, and how much earlier it is than the scenario's."""

    baseline: Baseline
    guidance: bool
    distance_m: float
    earlier_m: float
    earlier_s: float


class Needs(NamedTuple):
    """One train's figures."""

    speed_kmh: float
    indication_m: float
    ebi_m: float
    restriction_kmh: float
    """What the permitted braking distance allows at the existing balise, up to the line speed."""
    strike_in_m: float


@dataclass(frozen=True)
class LevelCrossing:
    """What `level_crossing` finds."""

    trains: tuple[Needs, ...]
    """The scenario's train, then the others."""
    governing: int
    """The train that needs the longest strike-in; the rest is worked out for it."""
    scenario: Scenario
    """That train at its line speed, with the crossing as its EOA and SvL."""
    layouts: tuple[CrossingLayout, ...]
    """The six of Fehlauer and Kahl."""
    unprotected: tuple[Unprotected, ...]
    alerts: tuple[Alert, ...]
    unrestricted: CrossingLayout
    """With the nearest balise that leaves no restriction."""
    allowed_kmh: Mapping[Protection, float]
    """What the permitted braking distance allows at each balise, up to the line speed."""

    @property
    def all_layouts(self) -> tuple[CrossingLayout, ...]:
        """`layouts`, with `unrestricted` after the balise at I."""
        return (self.layouts[0], self.unrestricted, *self.layouts[1:])


def level_crossing(
    scenario: Scenario, inputs: CrossingInputs | None = None, other_trains: Sequence[Train] = ()
) -> LevelCrossing:
    """The strike-in length [m] and closure time [s] that each protection of a crossing needs under ETCS.

    Fehlauer and Kahl (2020), Tab. 1, with the restriction of SRS 3.11.11.6 at every balise.

    Args:
        scenario: The crossing lies at its EOA, on its gradients; its train runs at the line speed.
        inputs: The times [s] and the existing equipment's distances [m] before the crossing.
        other_trains: More trains; the one that needs the longest strike-in governs.

    Raises:
        InputError: Without a stop, or if a train's brake cannot hold it on a slope before the crossing.
    """
    inputs = inputs or CrossingInputs()
    cases = [only_stop(_with_train(scenario, train), overlap=0) for train in (scenario.train, *other_trains)]
    needs = tuple(_needs(case, inputs) for case in cases)
    governing = max(range(len(needs)), key=lambda number: needs[number].strike_in_m)
    case, need = cases[governing], needs[governing]
    balises: dict[Protection, float] = {
        "balise_unrestricted": nearest_unrestricted(case, inputs.delay_s),
        "balise_at_i": need.indication_m,
        "balise_at_ebi": need.ebi_m,
        "balise_existing": inputs.balise_m,
    }
    allowed = {name: permitted_braking_speed(case, at, inputs.delay_s) for name, at in balises.items()}
    unrestricted, *layouts = _layouts(case, need, inputs, balises, allowed)
    return LevelCrossing(
        trains=needs,
        governing=governing,
        scenario=case,
        layouts=tuple(layouts),
        unprotected=_unprotected(case, need, inputs),
        alerts=_alerts(case),
        unrestricted=unrestricted,
        allowed_kmh=allowed,
    )


def _with_train(scenario: Scenario, train: Train) -> Scenario:
    fastest = LAMBDA_TOP_SPEED_KMH if train.brakes.kind == "lambda" else math.inf
    top = min(train.max_speed_kmh or fastest, scenario.track.line_speed_kmh)
    return varied(scenario, train=train.model_copy(update={"max_speed_kmh": top}), state={"speed_kmh": 0.0})


def _needs(case: Scenario, inputs: CrossingInputs) -> Needs:
    kmh = line_speed_kmh(case)
    indication, ebi = (distance_of(case, name, kmh * KMH).item() for name in ("I", "EBI"))
    restriction = permitted_braking_speed(case, inputs.balise_m, inputs.delay_s)
    return Needs(kmh, indication, ebi, restriction, indication + kmh * KMH * inputs.lead_s)


def _layouts(
    case: Scenario,
    need: Needs,
    inputs: CrossingInputs,
    balises: Mapping[Protection, float],
    allowed_kmh: Mapping[Protection, float],
) -> tuple[CrossingLayout, ...]:
    speed = need.speed_kmh * KMH

    def layout(
        name: Protection, equipment: float | None, known_at: float, remains: Remains
    ) -> CrossingLayout:
        strike_in = known_at + speed * inputs.lead_s
        return CrossingLayout(name, equipment, strike_in, (strike_in + case.train.length_m) / speed, remains)

    def with_balise(name: Protection, distance: float) -> CrossingLayout:
        # To the metre, so that a distance read off the table gives that row's result.
        remains: Remains = "nothing" if round(distance) >= round(need.indication_m) else "emergency_brake"
        restricted = allowed_kmh[name] < need.speed_kmh
        return layout(name, distance, distance, "restriction" if restricted else remains)

    def behind_signal(name: Protection, distance: float) -> CrossingLayout:
        indication = distance_of(only_stop(case, overlap=0, nearer=distance), "I", speed).item()
        return layout(name, distance, distance + indication + speed * inputs.system_s, "nothing")

    return (
        *(with_balise(name, distance) for name, distance in balises.items()),
        behind_signal("main_signal", inputs.signal_m),
        behind_signal("block_marker", inputs.marker_m),
        layout("readiness", None, 0.0, "nothing"),
    )


def _unprotected(case: Scenario, need: Needs, inputs: CrossingInputs) -> tuple[Unprotected, ...]:
    crossing, rows = stop_of(case).eoa_m, []
    for deceleration in dict.fromkeys((0.0, inputs.braking_ms2)):
        state = {
            # The antenna reads the balise, so the front is already beyond it.
            "position_m": crossing - inputs.balise_m + case.train.antenna_to_front_m,
            "speed_kmh": need.restriction_kmh,
            "acceleration_ms2": -deceleration,
        }
        at_balise = varied(case, state=state, drive=Driving())
        statuses = compare(at_balise)
        for model in MODELS:
            outcome = run(at_balise, model)
            places = (outcome.first_intervention_m, outcome.stop_m)
            intervention, stop = (None if place is None else crossing - place for place in places)
            status = getattr(statuses, model).status
            rows.append(Unprotected(model, deceleration, status, intervention, stop))
    return tuple(rows)


def _alerts(case: Scenario) -> tuple[Alert, ...]:
    speed = line_speed_kmh(case) * KMH

    def first_alert(baseline: Baseline, guidance: bool) -> float:
        variant = varied(case, baseline=baseline, national_values={"Q_NVGUIPERM": guidance})
        indication = distance_of(only_stop(variant, overlap=0), "I", speed).item()
        return indication + (T_PRE_INDICATION * speed if baseline == "3.4.0" else 0)

    alerts = {}
    for guidance, baseline in product((False, True), get_args(Baseline)):
        with suppress(InputError):  # The normal service brake may not hold the train on a slope.
            alerts[baseline, guidance] = first_alert(baseline, guidance)
    own = alerts[case.baseline, case.national_values.Q_NVGUIPERM]
    return tuple(Alert(*key, at, at - own, (at - own) / speed) for key, at in alerts.items())
