"""A comparison as a table of plain text."""

from engine import Scenario
from engine.results.comparison import Comparison, ModelResult
from webapp.command.terminal import printable

_KINDS = {"speed_limit": "speed limit", "eoa": "EOA", "svl": "SvL"}


def _row(label: str, *cells: str) -> str:
    return f"{label:<26}" + "".join(f"{cell:>13}" for cell in cells)


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:z.1f}"


def _governing(model: ModelResult) -> tuple[str, str]:
    if model.governing is None:
        return "-", "-"
    target = model.targets[model.governing]
    return _KINDS[target.kind], _number(target.position_m)


def report(scenario: Scenario, result: Comparison) -> str:
    state, models = scenario.state, (result.current, result.proposed)
    kinds, positions = zip(*map(_governing, models), strict=True)
    lines = [
        *([printable(scenario.title)] if scenario.title else []),
        f"SRS {scenario.baseline}; the train is at {state.position_m:z.10g} m, at {state.speed_kmh:zg} km/h, "
        f"with an acceleration of {state.acceleration_ms2:zg} m/s²",
        "",
        _row("", "current", "proposed"),
        _row("Status", *(model.status for model in models)),
        _row("Permitted speed [km/h]", *(_number(model.permitted_kmh) for model in models)),
        _row("Intervention speed [km/h]", *(_number(model.intervention_kmh) for model in models)),
        _row("Governing target", *kinds),
        _row("  at [m]", *positions),
        "",
        _row("First limit", "current [m]", "proposed [m]", "gain [m]", "gain [s]"),
        *(
            _row(name, *map(_number, (gain.current_m, gain.proposed_m, gain.gain_m, gain.gain_s)))
            for name, gain in result.gains.items()
        ),
        "",
        _row("Exposure [m]", "", _number(result.exposure_m)),
    ]
    return "\n".join(lines)
