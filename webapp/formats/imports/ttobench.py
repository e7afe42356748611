"""Lines and trains of the TTOBench library (Kouzoupis, Pendharkar and Corman, 2023)."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from engine.scenario import Halt, Problem, refusal
from webapp.formats.choices import finding, listed
from webapp.formats.imports.changes import DEFAULT, Changes, ScenarioData, found_at
from webapp.formats.imports.foreign import Entry
from webapp.formats.tables.catalogue import METRES, SPEEDS

_ETCS = "ETCS braking data"
_LENGTHS = {unit: METRES[unit] for unit in ("m", "km")}
_PLAIN, _SECONDS, _PER_CENT, _MS2, _PERMILLE = ({unit: Decimal(1)} for unit in ("-", "s", "%", "m/s²", "‰"))
_OF_THE_OLD_LINE = (
    "track.reduced_adhesion",
    "track.balises",
    "track.brake_inhibitions",
    "drive.actions",
    "recording",
)
OF_THE_OLD_BRAKES = dict.fromkeys(("train.normal_service", "train.kn_plus", "train.kn_minus"), DEFAULT)

_Wanted = Mapping[str, tuple[str, Mapping[str, Decimal]]]
"""For a key of the file: the scenario's path, and the units allowed."""
_LINE_ETCS: _Wanted = {
    "M_NVAVADH": ("national_values.M_NVAVADH", _PLAIN),
    "Kt_int": ("national_values.M_NVKTINT", _PLAIN),
}
_TRAIN: _Wanted = {
    "length": ("train.length_m", _LENGTHS),
    "max speed": ("train.max_speed_kmh", SPEEDS),
    "rho": ("train.rotating_mass_pct", _PER_CENT),
    "max acceleration": ("drive.traction_ms2", _MS2),
}
_TRAIN_ETCS: _Wanted = {
    "T_traction": ("train.traction_cut_off_s", _SECONDS),
    "v_uncertainty": ("train.speed_inaccuracy_pct", _PER_CENT),
}
_BRAKES = ("A_brake_emergency", "A_brake_service", "K_dry_rst", "K_wet_rst", "T_be", "T_bs")


def is_line(data: Any) -> bool:
    """Whether the JSON `data` is a TTOBench line."""
    return isinstance(data, dict) and "speed limits" in data and ("stops" in data or "metadata" in data)


def is_train(data: Any) -> bool:
    """Whether the JSON `data` is a TTOBench train."""
    return isinstance(data, dict) and "metadata" in data and ("max speed" in data or "mass" in data)


def _value(entry: Entry, scales: Mapping[str, Decimal]) -> float:
    return entry["value"].number(entry["unit"].scale(scales))


def _steps(entry: Entry, **columns: tuple[str, Mapping[str, Decimal]]) -> list[dict[str, float]]:
    """Pairs as rows. `columns` gives each key of a row the file's name for it, and the units allowed."""
    scales = {key: entry["units"][name].scale(units) for key, (name, units) in columns.items()}
    rows = [
        {key: cell.number(scales[key]) for key, cell in zip(scales, pair.items(2), strict=True)}
        for pair in entry["values"].items()
    ]
    if not rows:
        raise refusal(entry["values"].path, "needs at least one row")
    entry["values"].check_rising([row[next(iter(scales))] for row in rows])
    return rows


def _taken(entry: Entry, wanted: _Wanted, remarks: list[Problem]) -> dict[str, Any]:
    values = {path: _value(entry[key], units) for key, (path, units) in wanted.items() if key in entry}
    if values:
        pairs = ", ".join(f"{path.partition('.')[2]} = {value:g}" for path, value in values.items())
        remarks.append(finding("Taken: {values}.", values=pairs))
    return values


def say_unused(keys: Iterable[str], used: Iterable[str], remarks: list[Problem]) -> None:
    """Add a remark on those of `keys` that are not among `used`."""
    if unused := [key for key in keys if key not in set(used)]:
        remarks.append(finding("Not used: {names}.", names=listed(unused, 60)))


def line_changes(data: Any, document: ScenarioData, remarks: list[Problem]) -> Changes:
    """What the TTOBench line `data` changes in `document`. What it has and lacks is added to `remarks`."""
    line = Entry(data)
    limits = _steps(line["speed limits"], from_m=("position", _LENGTHS), kmh=("velocity", SPEEDS))
    gradients = []
    if "gradients" in line:
        gradients = _steps(line["gradients"], from_m=("position", _LENGTHS), permille=("slope", _PERMILLE))
    stops = [stop.number(line["stops"]["unit"].scale(_LENGTHS)) for stop in line["stops"]["values"].items()]
    line["stops"].check_rising(stops)
    if len(stops) < 2:
        raise refusal("stops", "needs the start and the end of the line")
    old_stop = found_at(document, "track.stop")
    stop = (
        {key: each for key, each in old_stop.items() if key != "svl_m"} if isinstance(old_stop, dict) else {}
    )
    remarks += [
        finding(
            "A TTOBench line of {length} m. Speed limits: {limits}, gradients: {gradients}, halts: {halts}. "
            "Its last stop is the end of authority.",
            length=stops[-1] - stops[0],
            limits=len(limits),
            gradients=len(gradients),
            halts=len(stops) - 2,
        ),
        finding("The file has no signals or overlaps, so each stop is its own supervised location."),
    ]
    if stops[2:]:
        dwell = Halt.model_fields["dwell_s"].default
        remarks.append(finding("It has no dwell times either; each halt takes {dwell} s.", dwell=dwell))
    if dropped := [path for path in _OF_THE_OLD_LINE if found_at(document, path)]:
        remarks.append(finding("Removed, since they belong to the old line: {names}.", names=listed(dropped)))
    etcs = line[_ETCS] if _ETCS in line else Entry({})
    values = _taken(etcs, _LINE_ETCS, remarks) | dict.fromkeys(dropped, DEFAULT)
    used = ("metadata", "stops", "speed limits", "gradients", _ETCS, *_LINE_ETCS)
    say_unused([*line.keys(), *etcs.keys()], used, remarks)
    name = found_at(data, "metadata.id")
    values |= {
        "title": name[:200].replace("_", " ") if isinstance(name, str) else DEFAULT,
        "track.line_speed_kmh": max(row["kmh"] for row in limits),
        "track.speed_limits": limits,
        "track.gradients": gradients,
        "track.stop": stop | {"eoa_m": stops[-1]},
        "drive.halts": [{"eoa_m": place} for place in stops[1:-1]] or DEFAULT,
    }
    return Changes(values, (stops[0], stops[-1]))


def _brakes(etcs: Entry, remarks: list[Problem]) -> dict[str, Any]:
    service, emergency = (
        _steps(etcs[name], from_kmh=("velocity", SPEEDS), ms2=("deceleration", _MS2))
        for name in ("A_brake_service", "A_brake_emergency")
    )
    factors = {"kdry": _value(etcs["K_dry_rst"], _PLAIN), "kwet": _value(etcs["K_wet_rst"], _PLAIN)}
    times = {"t_be_s": _value(etcs["T_be"], _SECONDS), "t_bs_s": _value(etcs["T_bs"], _SECONDS)}
    brakes = {"kind": "gamma", "service": service, "emergency": [row | factors for row in emergency], **times}
    say_gamma(brakes, remarks)
    return {"train.brakes": brakes} | OF_THE_OLD_BRAKES


def say_gamma(brakes: Mapping[str, Any], remarks: list[Problem]) -> None:
    """Add remarks on imported gamma `brakes`, and on what neither TTOBench nor OSRD says of them."""
    remarks += [
        finding(
            "Gamma brakes with T_be = {t_be} s and T_bs = {t_bs} s. "
            "Steps of the emergency brake: {emergency}, of the service brake: {service}.",
            t_be=brakes["t_be_s"],
            t_bs=brakes["t_bs_s"],
            emergency=len(brakes["emergency"]),
            service=len(brakes["service"]),
        ),
        finding(
            "The file has no reaction times, so they equal the build-up times and leave nothing to reduce. "
            "Its Kdry holds for every confidence level, and the brake position is taken as passenger P."
        ),
    ]


def train_changes(data: Any, remarks: list[Problem]) -> Changes:
    """What the TTOBench train `data` changes. What it has and lacks is added to `remarks`."""
    train = Entry(data)
    remarks.append(finding("A TTOBench train."))
    values, etcs = _taken(train, _TRAIN, remarks), Entry({})
    if _ETCS in train:
        etcs = train[_ETCS]
        values |= _taken(etcs, _TRAIN_ETCS, remarks) | _brakes(etcs, remarks)
    else:
        remarks.append(
            finding("The file has no ETCS braking data. The brakes stay those of the scenario's old train.")
        )
    lacking = [key for key in _TRAIN if key not in train]
    lacking += [key for key in _TRAIN_ETCS if _ETCS in train and key not in etcs]
    if lacking:
        remarks.append(
            finding("Not in the file, and left as in the scenario: {names}.", names=listed(lacking))
        )
    say_unused([*train.keys(), *etcs.keys()], ("metadata", _ETCS, *_TRAIN, *_TRAIN_ETCS, *_BRAKES), remarks)
    return Changes(values)
