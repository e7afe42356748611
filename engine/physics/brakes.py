"""What the train's brakes give, and how quickly (SRS 3.13.6)."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Final, NamedTuple

import numpy as np

from engine.physics.conversion import SERVICE_PERCENTAGE_CAP, basic_deceleration, brake_times
from engine.physics.steps import Steps
from engine.scenario.base import STRONGEST_MS2
from engine.scenario.national import NationalValues
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.scenario.train import (
    LEAST_SHARE,
    MOST_STEPS,
    DecelerationStep,
    EmergencyStep,
    GammaBrakes,
    InhibitedTables,
    KnStep,
    LambdaBrakes,
)
from engine.units import KMH, Array, Value

NO_KN: Final = Steps(np.empty(0), np.zeros(1))


class BuildUp(NamedTuple):
    """A brake's reaction time and its equivalent build-up time [s] (3.13.2.2.3.2)."""

    reaction: float
    equivalent: Value

    @property
    def rise(self) -> Value:
        """How long the ramp from no force to full force takes."""
        return 2 * (self.equivalent - self.reaction)


@dataclass(frozen=True)
class Brakes:
    """Decelerations [m/s²] over speed, and the times for a stop."""

    emergency: Steps
    safe: Steps
    service: Steps
    t_be: BuildUp
    t_bs: BuildUp
    kto: float = 1.0
    adhesion_cap: float = np.inf
    """A_MAXREDADH."""
    normal: Steps | None = None
    kn: tuple[Steps, Steps] = (NO_KN, NO_KN)
    """Kn+ and Kn−."""
    inhibited: "Brakes | None" = None
    """The same train without its special brakes."""

    def build_ups(self, target_speed: float) -> tuple[BuildUp, BuildUp]:
        """The emergency and the service brake's times towards a target."""
        factor = self.kto if target_speed > 0 else 1.0
        return (
            BuildUp(self.t_be.reaction, self.t_be.equivalent * factor),
            BuildUp(self.t_bs.reaction, self.t_bs.equivalent * factor),
        )


def deceleration_table(rows: Iterable[DecelerationStep | KnStep]) -> Steps:
    return Steps.from_rows((row.from_kmh * KMH, row.ms2) for row in rows)


def brakes_of(scenario: Scenario) -> Brakes:
    train, given = scenario.train, scenario.train.brakes
    brakes = _lambda_brakes(given, scenario) if given.kind == "lambda" else _gamma_brakes(given, scenario)
    uphill, downhill = (
        deceleration_table(rows) if rows else NO_KN for rows in (train.kn_plus, train.kn_minus)
    )
    cap = getattr(scenario.national_values, adhesion_cap_name(scenario))
    return replace(
        brakes,
        adhesion_cap=np.inf if cap is None else cap,
        normal=deceleration_table(train.normal_service) if train.normal_service else None,
        kn=(uphill, downhill),
    )


def as_gamma(scenario: Scenario) -> GammaBrakes:
    """A gamma description of the scenario's brakes, rounded, as a start for editing. It has no `kto`."""
    brakes = brakes_of(scenario)

    def rows(edges: Array, **columns: Array) -> list[dict[str, float]]:
        table = np.column_stack([np.append(0.0, edges / KMH), *columns.values()]).round(3)
        by_start = {row[0]: dict(zip(("from_kmh", *columns), row, strict=True)) for row in table.tolist()}
        return list(by_start.values())[:MOST_STEPS]

    edges = np.union1d(brakes.emergency.edges, brakes.safe.edges)
    safe = brakes.safe.on(edges).clip(0.01, STRONGEST_MS2)
    nominal = np.clip(brakes.emergency.on(edges), safe, safe / LEAST_SHARE).clip(max=STRONGEST_MS2)
    times = {"t_be_s": brakes.t_be.equivalent, "t_be_react_s": brakes.t_be.reaction}
    times |= {"t_bs_s": brakes.t_bs.equivalent, "t_bs_react_s": brakes.t_bs.reaction}
    return GammaBrakes.checked(
        {
            "kind": "gamma",
            "position": scenario.train.brakes.position,
            "service": rows(brakes.service.edges, ms2=brakes.service.values),
            "emergency": rows(edges, ms2=nominal, kdry=safe / nominal),
            **{name: round(float(time), 2) for name, time in times.items()},
        }
    )


def adhesion_cap_name(scenario: Scenario) -> str:
    """The national value that is A_MAXREDADH for this train (3.13.6.2.1.6)."""
    if scenario.train.brakes.position != "passenger_p":
        return "A_NVMAXREDADH3"
    return "A_NVMAXREDADH1" if scenario.train.adhesion_independent_brake else "A_NVMAXREDADH2"


def _lambda_brakes(given: LambdaBrakes, scenario: Scenario) -> Brakes:
    """A_brake_safe = Kv_int · Kr_int · A_brake_emergency (3.13.6.2.1.4)."""
    national, length = scenario.national_values, scenario.train.length_m
    emergency = basic_deceleration(given.percentage)
    if given.position == "passenger_p":
        strongest = emergency.running(np.maximum, 0.0).at(scenario.top_speed_kmh * KMH)
        kv = _passenger_kv(national, float(strongest))
    else:
        kv = Steps.from_rows((row.from_kmh * KMH, row.k) for row in national.kv_freight)
    kr = float(Steps.from_rows((row.from_m, row.k) for row in national.kr).at(length))
    times, kt = brake_times(given.position, length), national.M_NVKTINT
    return Brakes(
        emergency=emergency,
        safe=emergency.times(kv).scaled(kr),
        service=basic_deceleration(min(given.percentage, SERVICE_PERCENTAGE_CAP)),
        t_be=BuildUp(kt * times.emergency_reaction, kt * times.emergency),
        t_bs=_own_service_times(given, BuildUp(times.service_reaction, times.service)),
        kto=times.kto,
    )


def _own_service_times(given: LambdaBrakes, reference: BuildUp) -> BuildUp:
    """The train's own times, for which the conversion model's are the maximum (A.3.9.6)."""
    for name, most in zip(("t_bs_react_s", "t_bs_s"), reference, strict=True):
        if (getattr(given, name) or 0) > most + 1e-9:
            raise refusal(
                f"train.brakes.{name}",
                "cannot exceed the conversion model's {time} s",
                time=round(float(most), 6),
            )
    equivalent = float(reference.equivalent if given.t_bs_s is None else given.t_bs_s)
    reaction = reference.reaction if given.t_bs_react_s is None else given.t_bs_react_s
    return BuildUp(min(reaction, equivalent), equivalent)


def _passenger_kv(national: NationalValues, strongest: float) -> Steps:
    """Kv_int between its sets a and b, by the greatest emergency deceleration (3.13.6.2.1.8.1)."""
    if strongest <= national.A_NVP12:
        share = 0.0
    elif strongest >= national.A_NVP23:
        share = 1.0
    else:
        share = (strongest - national.A_NVP12) / (national.A_NVP23 - national.A_NVP12)
    return Steps.from_rows(
        (row.from_kmh * KMH, row.a + share * (row.b - row.a)) for row in national.kv_passenger
    )


def _gamma_brakes(given: GammaBrakes, scenario: Scenario) -> Brakes:
    national = scenario.national_values

    def safe(row: EmergencyStep) -> float:
        """3.13.6.2.1.4."""
        kdry = row.kdry[national.M_NVEBCL] if isinstance(row.kdry, tuple) else row.kdry
        return kdry * (row.kwet + national.M_NVAVADH * (1 - row.kwet)) * row.ms2

    def with_tables(tables: GammaBrakes | InhibitedTables) -> Brakes:
        return Brakes(
            emergency=deceleration_table(tables.emergency),
            safe=Steps.from_rows((row.from_kmh * KMH, safe(row)) for row in tables.emergency),
            service=deceleration_table(tables.service),
            t_be=BuildUp(given.t_be_react_s, given.t_be_s),
            t_bs=BuildUp(given.t_bs_react_s, given.t_bs_s),
        )

    return replace(with_tables(given), inhibited=with_tables(given.inhibited) if given.inhibited else None)
