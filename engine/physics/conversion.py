"""The conversion model: decelerations and times of a lambda train (SRS A.3.7 to A.3.9)."""

from typing import Final, NamedTuple

from engine.physics.steps import Steps
from engine.scenario.train import BrakePosition
from engine.units import KMH

SERVICE_PERCENTAGE_CAP: Final = 135.0

# A.3.7: the upper speed [km/h] of each step above V_lim, and its coefficients of λ⁰ to λ³.
POLYNOMIALS: Final = (
    (100.0, (0.0663, 4.72e-3, 6.10e-5, -6.30e-7)),
    (120.0, (0.1300, 5.14e-3, -4.54e-6, 2.73e-7)),
    (150.0, (0.0479, 5.81e-3, -6.76e-6, 5.58e-8)),
    (180.0, (0.0480, 5.52e-3, -3.85e-6, 3.00e-8)),
    (float("inf"), (0.0559, 5.06e-3, 1.66e-6, 3.23e-9)),
)


class BrakeTimes(NamedTuple):
    """Times [s] for a stop, and the factor on the build-up times for a target speed above zero."""

    emergency: float
    service: float
    emergency_reaction: float
    service_reaction: float
    kto: float


def basic_deceleration(percentage: float) -> Steps:
    """Deceleration [m/s²] over speed for a braked weight percentage λ (A.3.7)."""
    start = 16.85 * percentage**0.428
    rows = [(0.0, 0.0075 * percentage + 0.076)]
    for end, coefficients in POLYNOMIALS:
        if end > start:
            rows.append((start * KMH, sum(a * percentage**power for power, a in enumerate(coefficients))))
            start = end
    return Steps.from_rows(rows)


def brake_times(position: BrakePosition, length: float) -> BrakeTimes:
    """A.3.8 and A.3.9. The reaction times are those of 4.0.0, under every baseline."""
    hectometres, at_least_four = length / 100, max(length, 400) / 100
    emergency = 2.3 + 0.17 * at_least_four**2
    if position == "passenger_p":
        return BrakeTimes(emergency, 3 + 1.5 * hectometres + 0.1 * hectometres**2, 1.42, 1.06, 1.20)
    if length > 900:
        emergency = -0.4 + 1.6 * hectometres + 0.03 * hectometres**2
        service = 10.5 + 0.32 * hectometres + 0.18 * hectometres**2
    elif position == "freight_p":
        service = 3 + 2.77 * hectometres
    else:
        emergency, service = 12 + 0.05 * hectometres**2, 3 + 2.77 * at_least_four
    if position == "freight_p":
        return BrakeTimes(emergency, service, 2.99, 2.07, 1.20)
    return BrakeTimes(emergency, service, 9.30, 5.70, 1.16)
