"""What the train's brakes give, and how quickly (SRS 3.13.6)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.physics.conversion import SERVICE_PERCENTAGE_CAP, basic_deceleration, brake_times
from engine.physics.steps import Steps
from engine.scenario.base import STRONGEST_MS2
from engine.scenario.national import NationalValues
from engine.scenario.schema import Scenario
from engine.scenario.train import (
    LEAST_SHARE,
    MOST_STEPS,
    DecelerationStep,
    EmergencyStep,
    GammaBrakes,
    LambdaBrakes,
)
from engine.units import KMH, Array, Value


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

    def build_ups(self, target_speed: float) -> tuple[BuildUp, BuildUp]:
        """The emergency and the service brake's times towards a target."""
        factor = self.kto if target_speed > 0 else 1.0
        return (
            BuildUp(self.t_be.reaction, self.t_be.equivalent * factor),
            BuildUp(self.t_bs.reaction, self.t_bs.equivalent * factor),
        )


def deceleration_table(rows: Iterable[DecelerationStep]) -> Steps:
    return Steps.from_rows((row.from_kmh * KMH, row.ms2) for row in rows)


def brakes_of(scenario: Scenario) -> Brakes:
    given = scenario.train.brakes
    if given.kind == "lambda":
        return _lambda_brakes(given, scenario)
    return _gamma_brakes(given, scenario.national_values)


def as_gamma(scenario: Scenario) -> GammaBrakes:
    """A gamma description of the scenario's brakes, rounded, as a start for editing. It has no `kto`."""
    brakes = brakes_of(scenario)

    def rows(edges: Array, **columns: Array) -> list[dict[str, float]]:
        table = np.column_stack([np.append(0.0, edges / KMH), *columns.values()]).round(3)
        by_start = {row[0]: dict(zip(("from_kmh", *columns), row, strict=True)) for row in table.tolist()}
        return list(by_start.values())[:MOST_STEPS]

    edges = np.union1d(brakes.emergency.edges, brakes.safe.edges)
    safe = np.minimum(brakes.safe.on(edges), STRONGEST_MS2)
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


def adhesion_cap(scenario: Scenario) -> float:
    """A_MAXREDADH [m/s²] for this train (3.13.6.2.1.6)."""
    train, national = scenario.train, scenario.national_values
    if train.brakes.position != "passenger_p":
        return national.A_NVMAXREDADH3
    return national.A_NVMAXREDADH1 if train.adhesion_independent_brake else national.A_NVMAXREDADH2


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
        t_bs=BuildUp(times.service_reaction, times.service),
        kto=times.kto,
    )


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


def _gamma_brakes(given: GammaBrakes, national: NationalValues) -> Brakes:
    def safe(row: EmergencyStep) -> float:
        """3.13.6.2.1.4."""
        kdry = row.kdry[national.M_NVEBCL] if isinstance(row.kdry, tuple) else row.kdry
        return kdry * (row.kwet + national.M_NVAVADH * (1 - row.kwet)) * row.ms2

    return Brakes(
        emergency=deceleration_table(given.emergency),
        safe=Steps.from_rows((row.from_kmh * KMH, safe(row)) for row in given.emergency),
        service=deceleration_table(given.service),
        t_be=BuildUp(given.t_be_react_s, given.t_be_s),
        t_bs=BuildUp(given.t_bs_react_s, given.t_bs_s),
    )
