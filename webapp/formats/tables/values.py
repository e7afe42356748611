"""Columns of cells as values in the scenario's units, with the decimal mark settled by the whole table."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from engine.scenario.problems import InputError, refusal
from webapp.formats.tables.catalogue import Column
from webapp.formats.tables.cells import Date, Formula, Line, quoted
from webapp.formats.tables.layout import Source, wrong_unit
from webapp.formats.tables.numbers import Number, parsed
from webapp.formats.tables.units import CHAINAGE

_CLOSEST_ROWS_M = 10


class _Entry(NamedTuple):
    row: int
    text: str
    number: Number


def _not_a_number(row: int, cell: str, key: str) -> InputError:
    if isinstance(cell, Date):
        return refusal(
            "",
            "row {row}: {key} is a date or a time; format the cell as a number and type the value again",
            row=row,
            key=key,
        )
    if isinstance(cell, Formula):
        return refusal(
            "",
            "row {row}: {key} is a formula with no saved result; open the file in a spreadsheet and save it",
            row=row,
            key=key,
        )
    if not cell:
        return refusal("", "row {row}: {key} is missing; fill it in or delete the row", row=row, key=key)
    return refusal(
        "",
        'row {row}: {key} must be a number, not "{text}"; correct it or delete the row',
        row=row,
        key=key,
        text=quoted(cell),
    )


def _entries(column: Column, lines: list[Line], place: int, *, is_used: bool) -> list[_Entry]:
    may_be_empty = column.may_have_gaps or (column.optional and not is_used)
    entries = []
    for row, cell in ((line.number, line.cells[place]) for line in lines):
        if not cell and may_be_empty:
            continue
        if (number := parsed(cell)) is None:
            raise _not_a_number(row, cell, column.key)
        entries.append(_Entry(row, cell, number))
    return entries


def _marks(entries: Iterable[_Entry]) -> set[str]:
    """The decimal marks of those numbers that can be read in one way only."""
    return {mark for entry in entries if len(entry.number.by_mark) == 1 for mark in entry.number.by_mark}


def _scale(source: Source, entry: _Entry, written: set[str]) -> Decimal:
    """The factor to the scenario's unit; `written` holds the units found in the column's cells."""
    column, own = source.column, entry.number.unit
    unit = own or source.unit or column.unit
    contradicts = source.unit and own not in ("", CHAINAGE, source.unit)
    # Among 12+345 and 13 km, a bare 14 need not be metres.
    left_open = not own and not source.unit and written - {"", unit} and any(entry.number.by_mark.values())
    if unit not in column.scales or contradicts or left_open:
        raise wrong_unit(entry.row, entry.text, column)
    return column.scales[unit]


def _value(entry: _Entry, marks: set[str], *, may_be_thousands: bool) -> Decimal:
    by_mark = entry.number.by_mark
    readings = sorted(set(by_mark.values()), key=abs)
    if len(readings) == 1:
        return readings[0]
    if len(marks) == 1 and ((value := by_mark[min(marks)]) == readings[0] or may_be_thousands):
        return value
    raise refusal(
        "",
        'row {row}: "{text}" can mean {small} or {large}; '
        "write it without a thousands separator, or with one more decimal place",
        row=entry.row,
        text=quoted(entry.text),
        small=float(readings[0]),
        large=float(readings[1]),
    )


def _check_not_kilometres(source: Source, entries: list[_Entry], values: dict[int, float]) -> None:
    """Refuse 0.4, 1.25, 3.1 without a unit: as metres, such positions would lie too close together."""
    broken = next((entry for entry in entries if not values[entry.row].is_integer()), None)
    gaps = [after - before for before, after in pairwise(sorted(values.values()))]
    if broken and gaps and median(gaps) < _CLOSEST_ROWS_M:
        raise wrong_unit(broken.row, broken.text, source.column)


def column_values(sources: list[Source], lines: list[Line]) -> list[dict[int, float]]:
    """Each source's values by row number. The cells of `lines` are in the order of `sources`."""
    used = {source.column.key for n, source in enumerate(sources) if any(line.cells[n] for line in lines)}
    columns = [
        _entries(source.column, lines, place, is_used=source.column.key in used)
        for place, source in enumerate(sources)
    ]
    table_marks = _marks(entry for entries in columns for entry in entries)
    values: list[dict[int, float]] = []
    for source, entries in zip(sources, columns, strict=True):
        own_marks, written = _marks(entries), {entry.number.unit for entry in entries}
        # Only metres commonly run into thousands; kilometres may where they have three digits already.
        has_hundreds = any(len(entry.text) == 3 and entry.text.isdigit() for entry in entries)
        values.append({})
        for entry in entries:
            scale = _scale(source, entry, written)
            in_metres = source.column.is_position and scale == 1
            marks = own_marks or table_marks
            if not (marks or in_metres or (source.column.is_position and has_hundreds)):
                marks = {"," if "," in entry.text else "."}
            value = _value(entry, marks, may_be_thousands=in_metres or bool(own_marks))
            values[-1][entry.row] = float(value * scale) or 0.0
        if source.column.is_position and not source.unit and written <= {""}:
            _check_not_kilometres(source, entries, values[-1])
    return values
