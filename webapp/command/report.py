"""A comparison as a table of plain text."""

import textwrap
from collections.abc import Iterator

from engine import Scenario
from engine.results import PARTS, Comparison, LimitGain, ModelResult
from engine.stepwise import halts_ahead
from webapp.command.terminal import printable

_KINDS = {"speed_limit": "speed limit", "eoa": "EOA", "svl": "SvL"}
_WIDTH = 80


def _row(label: str, *cells: str) -> str:
    return f"{label:<28}" + "".join(f"{cell:>13}" for cell in cells)


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:z.1f}"


def _governing(model: ModelResult) -> tuple[str, str]:
    if model.governing is None:
        return "-", "-"
    target = model.targets[model.governing]
    return _KINDS[target.kind], _number(target.position_m)


def _limit(gain: LimitGain, place: float) -> tuple[str, ...]:
    """A limit that the train at `place` has passed in both models gains it nothing."""
    places = (gain.current_m, gain.proposed_m)
    if all(each is not None and each < place for each in places):
        return *map(_number, places), "passed", "-"
    return tuple(map(_number, (*places, gain.gain_m, gain.gain_s)))


def designs_on(scenario: Scenario) -> Iterator[str]:
    """A line for each design that changes the published proposal."""
    for part in PARTS:
        if part.kind == "design" and part.is_on(scenario.proposal):
            yield f"Design: {part.label}. It is this project's, not the papers'."


def _halts_left_out(scenario: Scenario) -> Iterator[str]:
    if ahead := halts_ahead(scenario):
        yield f"Halts are no targets here, unlike in the page; the next is at {ahead[0].eoa_m:z.10g} m."


def report(scenario: Scenario, result: Comparison) -> str:
    """The gain on the approach first, then the limits of this moment, the displays and both exposures."""
    state, models = scenario.state, (result.current, result.proposed)
    kinds, positions = zip(*map(_governing, models), strict=True)
    lines = [
        *([printable(scenario.title)] if scenario.title else []),
        f"SRS {scenario.baseline}; the train is at {state.position_m:z.10g} m, at {state.speed_kmh:zg} km/h, "
        f"with an acceleration of {state.acceleration_ms2:zg} m/s²",
        *designs_on(scenario),
        *_halts_left_out(scenario),
        "",
        _row("", *result.gains),
        _row("Gain on the approach [m]", *(_number(gain.on_approach_m) for gain in result.gains.values())),
        *textwrap.wrap(
            "This is how much later a train that keeps its acceleration passes each limit "
            "under the proposal. A dash: in at least one model it never does.",
            _WIDTH,
        ),
        "",
        _row("Limits of this moment", "current [m]", "proposed [m]", "gain [m]", "gain [s]"),
        *(_row(name, *_limit(gain, state.position_m)) for name, gain in result.gains.items()),
        "",
        _row("", "current", "proposed"),
        _row("Status", *(model.status for model in models)),
        _row("Permitted speed [km/h]", *(_number(model.permitted_kmh) for model in models)),
        _row("Intervention speed [km/h]", *(_number(model.intervention_kmh) for model in models)),
        _row("Governing target", *kinds),
        _row("  at [m]", *positions),
        _row("Exposure now [m]", _number(result.current_exposure_m), _number(result.exposure_m)),
    ]
    return "\n".join(lines)
