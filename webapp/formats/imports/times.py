"""A recording's times, where they are written as clock times or dates."""

import math
import re
from contextlib import suppress
from datetime import UTC, date, datetime

from engine.scenario import refusal
from engine.stepwise import budget
from webapp.formats.tables.cells import Date, quoted

_DAY_S = 86_400
_CLOCK = re.compile(
    r"(?i)(?:(\d{1,4})[./-](\d\d?)[./-](\d{2,4}),? +)?"
    r"(?:(\d\d?):)?(\d\d?):([0-5]\d(?:[.,]\d+)?) ?(?:([ap])m|z|utc)?",
    re.ASCII,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d")

_Day = tuple[int, int, int]


def is_time(cell: str) -> bool:
    """Whether `cell` is a clock time, or a date with one."""
    return isinstance(cell, Date) or bool(_ISO.match(cell) or _CLOCK.fullmatch(cell))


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
    return day, 3600 * hours + 60 * int(found[5]) + float(found[6].replace(",", "."))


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


def seconds_of(cells: list[tuple[int, str]]) -> list[float]:
    """Seconds from some moment for `cells`, each with its row's number; NaN for an empty one.

    A time with two parts is minutes and seconds. A clock time without a date may pass midnight.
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
    times, midnights, latest = [], 0, math.nan
    for day, seconds in found:
        if not day and _DAY_S > latest > _DAY_S - 3600 and seconds < 3600:
            midnights += 1
        latest = latest if math.isnan(seconds) else seconds
        times.append(seconds + _DAY_S * (numbers[day] if day else midnights))
    return times
