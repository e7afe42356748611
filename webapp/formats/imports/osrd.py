"""Rolling stock of OSRD, the Open Source Railway Designer. Its values are in SI units."""

from bisect import bisect_right
from decimal import Decimal
from typing import Any

from engine.scenario import Problem
from webapp.formats.choices import finding
from webapp.formats.imports.changes import Changes
from webapp.formats.imports.foreign import Entry
from webapp.formats.imports.ttobench import OF_THE_OLD_BRAKES, say_gamma, say_unused
from webapp.formats.tables.catalogue import SPEEDS

_ETCS = "etcs_brake_params"
_OPTIONAL_TABLES = {
    "gamma_normal_service": ("train.normal_service", Decimal(1)),
    # OSRD's Kn is per ‰; the SRS's is per 1000 ‰ (3.13.6.4.3).
    "k_n_pos": ("train.kn_plus", Decimal(1000)),
    "k_n_neg": ("train.kn_minus", Decimal(1000)),
}


def is_rolling_stock(data: Any) -> bool:
    """Whether the JSON `data` is OSRD's description of a train."""
    return isinstance(data, dict) and ("effort_curves" in data or _ETCS in data)


def _kmh(speed: Entry) -> float:
    return round(speed.number(SPEEDS["m/s"]), 3)  # 8.333333 m/s stands for 30 km/h


def _curve(curve: Entry, scale: Decimal = Decimal(1)) -> dict[float, float]:
    """Each value by the speed [km/h] from which it holds."""
    starts = [0.0, *map(_kmh, curve["boundaries"].items())]
    curve["boundaries"].check_rising(starts)
    return dict(zip(starts, (each.number(scale) for each in curve["values"].items(len(starts))), strict=True))


def _rows(**curves: dict[float, float]) -> list[dict[str, float]]:
    """A row at every boundary of any of `curves`."""
    steps = {key: (list(curve), list(curve.values())) for key, curve in curves.items()}
    return [
        {"from_kmh": speed}
        | {key: values[bisect_right(starts, speed) - 1] for key, (starts, values) in steps.items()}
        for speed in sorted(set().union(*curves.values()))
    ]


def _brakes(etcs: Entry, remarks: list[Problem]) -> dict[str, Any]:
    t_bs1, t_bs2 = etcs["t_bs1"].number(), etcs["t_bs2"].number()
    brakes = {
        "kind": "gamma",
        "service": _rows(ms2=_curve(etcs["gamma_service"])),
        "emergency": _rows(
            ms2=_curve(etcs["gamma_emergency"]), kwet=_curve(etcs["k_wet"]), kdry=_curve(etcs["k_dry"])
        ),
        "t_be_s": etcs["t_be"].number(),
        "t_bs_s": max(t_bs1, t_bs2),
    }
    say_gamma(brakes, remarks)
    if t_bs1 != t_bs2:
        remarks.append(finding("t_bs1 and t_bs2 differ; the longer one is taken as T_bs."))
    tables = {
        path: _rows(ms2=_curve(etcs[key], scale))
        for key, (path, scale) in _OPTIONAL_TABLES.items()
        if key in etcs
    }
    cut_off = {"train.traction_cut_off_s": etcs["t_traction_cut_off"].number()}
    return OF_THE_OLD_BRAKES | {"train.brakes": brakes} | tables | cut_off


def rolling_stock_changes(data: Any, remarks: list[Problem]) -> Changes:
    """What the OSRD train `data` changes. What it has and lacks is added to `remarks`."""
    stock = Entry(data)
    values: dict[str, Any] = {
        "train.length_m": stock["length"].number(),
        "train.max_speed_kmh": _kmh(stock["max_speed"]),
    }
    if "inertia_coefficient" in stock:
        values["train.rotating_mass_pct"] = round(100 * (stock["inertia_coefficient"].number() - 1), 6)
    if "comfort_acceleration" in stock:
        values["drive.traction_ms2"] = stock["comfort_acceleration"].number()
    remarks.append(finding("OSRD rolling stock."))
    if _ETCS in stock:
        values |= _brakes(stock[_ETCS], remarks)
    else:
        remarks.append(
            finding("The file has no ETCS braking data. The brakes stay those of the scenario's old train.")
        )
    taken = [
        f"{path.partition('.')[2]} = {value:g}" if isinstance(value, float) else path.partition(".")[2]
        for path, value in values.items()
        if isinstance(value, float | list)
    ]
    remarks.append(finding("Taken: {values}.", values=", ".join(taken)))
    used = ("railjson_version", "length", "max_speed", "inertia_coefficient", "comfort_acceleration", _ETCS)
    say_unused(stock.keys(), used, remarks)
    return Changes(values)
