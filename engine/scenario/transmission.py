"""Values that a scenario may hold, but that ETCS could not transmit (SRS chapter 7)."""

from typing import Final, NamedTuple

from engine.scenario.problems import Problem, phrase

MOST_STEPS: Final = 5
"""Of Kv_int and Kr_int (3.13.2.3.7.11.1 and 12.1)."""
KR_LENGTHS: Final = frozenset((0, 25, 50, 75, 150, *range(100, 2701, 100)))
"""L_NVKRINT."""


class Variable(NamedTuple):
    name: str
    resolution: float
    highest: float = float("inf")


_KV = Variable("M_NVKVINT", 0.02)
VARIABLES: Final = {
    "train.length_m": Variable("L_TRAIN", 1),
    "train.max_speed_kmh": Variable("V_MAXTRAIN", 5),
    "track.line_speed_kmh": Variable("V_STATIC", 5),
    "track.speed_limits.*.kmh": Variable("V_STATIC", 5),
    "track.gradients.*.permille": Variable("G_A", 1),
    "track.balises.*.accuracy_m": Variable("Q_LOCACC", 1),
    "track.stop.location_accuracy_m": Variable("Q_LOCACC", 1),
    "track.stop.release_speed_kmh": Variable("V_RELEASEDP", 5),
    "national_values.M_NVKTINT": Variable("M_NVKTINT", 0.05),
    "national_values.M_NVAVADH": Variable("M_NVAVADH", 0.05),
    "national_values.kr.*.k": Variable("M_NVKRINT", 0.05, 1.55),
    "national_values.kv_freight.*.k": _KV,
    "national_values.kv_passenger.*.a": _KV,
    "national_values.kv_passenger.*.b": _KV,
    "national_values.kv_freight.*.from_kmh": Variable("V_NVKVINT", 5),
    "national_values.kv_passenger.*.from_kmh": Variable("V_NVKVINT", 5),
    **{
        f"national_values.{name}": Variable(name, 0.05)
        for name in ("A_NVP12", "A_NVP23", "A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3")
    },
}
"""By the scenario's key, with `*` for a row number."""
_STEPPED: Final = ("national_values.kv_freight", "national_values.kv_passenger", "national_values.kr")

_TOO_FINE = phrase("Used as given; ETCS transmits {name} only in steps of {step}.")
_TOO_HIGH = phrase("Used as given; ETCS transmits {name} only up to {most}.")
_TOO_MANY = phrase("Used as given; ETCS allows only {most} steps.")
_NO_LENGTH = phrase(
    "Used as given; ETCS transmits L_NVKRINT only as 25, 50, 75, 150 m or hundreds to 2700 m."
)


def transmission_note(key: str, value: object) -> Problem | None:
    """Why ETCS could not transmit `value` under `key`, which has `*` for a row number; None if it could."""
    if key in _STEPPED and isinstance(value, tuple) and len(value) > MOST_STEPS:
        return Problem(key, _TOO_MANY, {"most": MOST_STEPS})
    if key == "national_values.kr.*.from_m" and value not in KR_LENGTHS:
        return Problem(key, _NO_LENGTH, {})
    if key not in VARIABLES or not isinstance(value, float | int):
        return None
    name, resolution, highest = VARIABLES[key]
    if value > highest:
        return Problem(key, _TOO_HIGH, {"name": name, "most": highest})
    if abs(value - round(value / resolution) * resolution) > 1e-9:
        return Problem(key, _TOO_FINE, {"name": name, "step": resolution})
    return None
