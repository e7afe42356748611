"""A recording's times, where they are written as clock times or dates."""

import math
import re
from contextlib import suppress
from datetime import UTC, date, datetime
from itertools import pairwise

import numpy as np

from engine.results import Array
from engine.scenario import refusal
from engine.stepwise import budget
from webapp.formats.choices import Choices, finding
from webapp.formats.tables.cells import Date, quoted

_HOUR_S, _DAY_S = 3600, 86_400
_CLOCK = re.compile(
    r"(?i)(?:(\d{1,4})[./-](\d\d?)[./-](\d{2,4}),? +)?"
    r"(?:(\d\d?):)?(\d{1,4}):([0-5]\d(?:[.,]\d+)?) ?"
    r"(?:([ap])m|z|utc|gmt|[cew]es?t|bst|mes?z|([+-]\d\d):?(\d\d))?",
    re.ASCII,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d")
_PACKED = re.compile(r"([01]?\d|2[0-3])([0-5]\d)([0-5]\d(?:[.,]\d+)?)", re.ASCII)
_TWO_PARTS = re.compile(r"\d+:\d\d([.,]\d+)?", re.ASCII)

_Day = tuple[int, int, int]


def is_time(cell: str) -> bool:
    """Whether `cell` is a clock time, or a date with one."""
    return isinstance(cell, Date) or bool(_ISO.match(cell) or _CLOCK.fullmatch(cell))


def unpacked(cells: list[tuple[int, str]], choices: Choices) -> list[tuple[int, str]]:
    """`cells` with colons, if they are clock times like 105959 and 110000, as receivers write them."""
    found = {row: _PACKED.fullmatch(cell) for row, cell in cells if cell}
    clocks = {row: each for row, each in found.items() if each}
    minutes = sum(a[3][0] == "5" and b[3][0] == "0" for a, b in pairwise(clocks.values()))
    if len(clocks) < len(found) or not minutes:
        return cells
    text = next(iter(clocks.values()))
    choices.remarks.append(
        finding(
            'The time "{text}" is read as {clock}.',
            text=quoted(text[0]),
            clock=quoted(":".join(text.groups())),
        )
    )
    return [(row, cell and ":".join(clocks[row].groups())) for row, cell in cells]


def _parts(cell: str) -> tuple[_Day | None, float] | None:
    """A date's three numbers, where their order is open, and the seconds."""
    with suppress(ValueError):
        if _ISO.match(cell):
            moment = datetime.fromisoformat(cell.removesuffix(" UTC"))
            return None, moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
        if isinstance(cell, Date) and ":" not in cell:  # a workbook counts in days
            return None, round(float(cell) * _DAY_S, 3)
    if not (found := _CLOCK.fullmatch(cell)) or (found[1] and not found[4]):
        return None
    hours = int(found[4] or 0)
    if found[7]:
        hours = hours % 12 + 12 * (found[7].lower() == "p")
    day = (int(found[1]), int(found[2]), int(found[3])) if found[1] else None
    offset = 60 * int(found[8]) + int(found[8][0] + found[9]) if found[8] else 0
    return day, _HOUR_S * hours + 60 * (int(found[5]) - offset) + float(found[6].replace(",", "."))


def _day_numbers(days: set[_Day]) -> dict[_Day, int] | None:
    """A recording lasts a day at most, so 01/02 and 02/02 are read in the order that puts them closest."""
    readings = []
    for year, month, day in ((2, 1, 0), (2, 0, 1), (0, 1, 2)):
        with suppress(ValueError):
            readings.append({each: date(each[year], each[month], each[day]).toordinal() for each in days})
    return min(
        readings,
        key=lambda found: max(found.values(), default=0) - min(found.values(), default=0),
        default=None,
    )


def seconds_of(cells: list[tuple[int, str]], choices: Choices) -> Array:
    """Seconds from some moment for `cells`, each with its row's number; NaN for an empty one.

    A time with two parts is minutes and seconds. It may pass the hour, and a clock time midnight.
    """
    found = []
    for row, cell in cells:
        budget.check()
        parts = _parts(cell) if cell else (None, math.nan)
        if parts is None:
            raise refusal(
                "",
                'row {row}: "{text}" is not a time, such as 14:05:09.2 or 2024-03-01T14:05:09',
                row=row,
                text=quoted(cell),
            )
        found.append(parts)
    numbers = _day_numbers({day for day, _ in found if day})
    if numbers is None:
        raise refusal("", "the dates are not days of the calendar, in one order of day, month and year")
    times = np.array([seconds + _DAY_S * (numbers[day] if day else 0) for day, seconds in found])
    filled, known = [(row, cell) for row, cell in cells if cell], np.isfinite(times)
    own = times[known]
    if all(_TWO_PARTS.fullmatch(cell) for _, cell in filled):
        _check_two_parts(filled, choices)
        times[known] = np.unwrap(own, period=_HOUR_S) if own.max() < _HOUR_S else own
    else:
        own = np.unwrap(own, period=_DAY_S) if own.max() < _DAY_S else own
        times[known] = _without_clock_changes(own, filled, choices)
    return times.round(3)


def _check_two_parts(cells: list[tuple[int, str]], choices: Choices) -> None:
    """10:05 could be hours and minutes, to which a spreadsheet cuts a time when it saves it as text."""
    row, text = cells[0]
    if not all(cell.replace(":", "").isdigit() for _, cell in cells):
        return
    if 2 * sum(a == b for (_, a), (_, b) in pairwise(cells)) > len(cells):
        raise refusal(
            "",
            'row {row}: "{text}" repeats, and may be hours and minutes; save the times with their seconds',
            row=row,
            text=quoted(text),
        )
    choices.remarks.append(finding('The time "{text}" is read as minutes and seconds.', text=quoted(text)))


def _without_clock_changes(times: Array, cells: list[tuple[int, str]], choices: Choices) -> Array:
    """Summer time begins or ends on a full hour of the night, and a 12-hour clock falls back at one."""
    steps = np.diff(times)
    slack = max(2.0, 2 * float(np.median(abs(steps)))) if len(steps) else 0
    changes = np.zeros(len(times))
    for change, hours in ((_HOUR_S, (2, 3, 4)), (-_HOUR_S, (1, 2, 3)), (-12 * _HOUR_S, (1,))):
        hour, into_it = np.divmod(times[1:] % _DAY_S, _HOUR_S)
        on_the_hour = np.isin(hour, hours) & (into_it <= slack)
        for place in np.flatnonzero(on_the_hour & (steps >= change) & (steps <= change + slack))[:2] + 1:
            changes[place] = change
            choices.remarks.append(
                finding(
                    "The clock seems changed in row {row}, as for summer time; that counts as no gap.",
                    row=cells[place][0],
                )
            )
    return np.asarray(times - changes.cumsum())
