"""The same line, run the other way.

Each position changes its sign. So a kilometre post can still be read off, and tables that are imported
later with falling positions fit the turned line.
"""

from typing import Any

from engine import Scenario
from webapp.formats.imports.changes import DEFAULT

_Steps = list[tuple[float, float]]
_SECTIONS = ("reduced_adhesion", "brake_inhibitions")


def _rounded(position: float) -> float:
    return round(position, 6) + 0.0


def _lead_in(scenario: Scenario) -> float:
    return max(scenario.train.length_m, 1.0)


def _without_lead_in(steps: _Steps, before: float, scenario: Scenario) -> tuple[float, _Steps]:
    """The value that holds first, and the changes after it.

    A table's last row holds on without end. Turned, it needs a first row, which lies one train's length
    before all else. Such a row marks no change on the line, so that turning twice gives the first table.
    """
    if steps and steps[0][1] != before:
        rear = min([scenario.state.position_m, *(start for start, _ in steps[1:2])]) - _lead_in(scenario)
        if steps[0][0] == _rounded(rear):
            return steps[0][1], steps[1:]
    return before, steps


def _turned(first: float, steps: _Steps, before: float, front: float, length: float) -> _Steps:
    """`steps` from the other end, for a train of `length` whose `front` is given as a turned position."""
    values = [first, *(value for _, value in steps)]
    turned = [(0 - start, value) for (start, _), value in zip(steps, values, strict=False)][::-1]
    if values[-1] == before:
        return turned
    return [(_rounded(min([front, *(start for start, _ in turned[:1])]) - length), values[-1]), *turned]


def _moved_end(end: dict[str, Any], eoa: float) -> dict[str, Any]:
    """An end of authority at `eoa`, with its overlap still beyond it."""
    overlap = end["svl_m"] - end["eoa_m"]
    rest = {key: value for key, value in end.items() if key != "svl_m"}
    return rest | {"eoa_m": eoa} | ({"svl_m": _rounded(eoa + overlap)} if overlap else {})


def _end_as_data(end: Any) -> dict[str, Any]:
    return {**end.model_dump(exclude_defaults=True), "svl_m": end.svl_m}


def reversal(scenario: Scenario) -> dict[str, Any]:
    """The values, by their path, that turn the line of `scenario`. The train and the stop change places."""
    track, place, length = scenario.track, scenario.state.position_m, _lead_in(scenario)
    line_speed = track.line_speed_kmh
    slopes = _without_lead_in([(row.from_m, 0 - row.permille) for row in track.gradients], 0, scenario)
    limits = _without_lead_in([(row.from_m, row.kmh) for row in track.speed_limits], line_speed, scenario)
    last_change = max([place, *(start for start, _ in (*slopes[1], *limits[1]))])
    front = 0 - (track.stop.eoa_m if track.stop else last_change)
    tables: dict[str, list[dict[str, Any]]] = {
        "track.gradients": [{"from_m": x, "permille": i} for x, i in _turned(*slopes, 0, front, length)],
        "track.speed_limits": [
            {"from_m": x, "kmh": v} for x, v in _turned(*limits, line_speed, front, length)
        ],
        "track.balises": [
            group.model_dump(exclude_defaults=True) | {"at_m": 0 - group.at_m}
            for group in track.balises[::-1]
        ],
        "drive.halts": [
            _moved_end(_end_as_data(halt), 0 - halt.eoa_m) for halt in scenario.drive.halts[::-1]
        ],
        # The driver acts as far from the start as before.
        "drive.actions": [
            action.model_dump(exclude_defaults=True) | {"at_m": _rounded(action.at_m - place + front)}
            for action in scenario.drive.actions
        ],
    }
    for name in _SECTIONS:
        sections = sorted(getattr(track, name), key=lambda section: -section.to_m)
        turned: dict[float, float] = {}
        for section in sections:  # two may end at one place, but not start there
            turned[0 - section.to_m] = max(0 - section.from_m, turned.get(0 - section.to_m, 0 - section.to_m))
        tables[f"track.{name}"] = [{"from_m": start, "to_m": end} for start, end in turned.items()]
    values: dict[str, Any] = {path: rows or DEFAULT for path, rows in tables.items()}
    if track.stop:
        values["track.stop"] = _moved_end(_end_as_data(track.stop), 0 - place)
    return values | {"state.position_m": front}
