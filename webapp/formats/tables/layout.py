"""Where a sheet's data begins, and which of its columns holds what."""

import re
from typing import NamedTuple

from engine.scenario.problems import InputError, refusal
from webapp.formats.tables.catalogue import CONFIDENCE_LEVELS, DOWNHILL_WORDS, END_WORDS, KDRY, Column, Table
from webapp.formats.tables.cells import Line, quoted
from webapp.formats.tables.headings import fitting, heading, is_header
from webapp.formats.tables.numbers import is_data, is_numeric
from webapp.formats.tables.units import CHAINAGE, folded, unit_named

_NAMES_UNIT = re.compile(r"(?:\bin |[(\[]|^(?=\S+$)|\b(?=mph))([^\s()\[\],;.]+)(?! ?\d)")
_ROW_COUNTERS = {"no", "nr", "row", "step", "stufe"}


class Source(NamedTuple):
    """The place of a column in the sheet, and the unit in its heading, if any."""

    column: Column
    place: int
    unit: str = ""


class Layout(NamedTuple):
    sources: list[Source]
    header: Line | None
    body: list[Line]


def wrong_unit(row: int, text: str, column: Column) -> InputError:
    return refusal(
        "",
        'row {row}: the unit of "{text}" is unclear or does not suit {key}; '
        "give the whole column in one of these, and name it in the header: {units}",
        row=row,
        text=quoted(text),
        key=column.key,
        units=", ".join(unit for unit in column.scales if unit != CHAINAGE),
    )


def _no_column(line: Line, column: Column) -> InputError:
    return refusal(
        "",
        'row {row}: no column for {key} is recognised in "{text}"; head that column "{key}"',
        row=line.number,
        key=column.key,
        text=quoted(" | ".join(line.filled)),
    )


def _unclear_sign(row: int, text: str) -> InputError:
    return refusal(
        "",
        'row {row}: "{text}" leaves the sign open; make uphill positive and head the column "Gradient"',
        row=row,
        text=quoted(text),
    )


def _begins_data(line: Line) -> bool:
    return is_numeric(line.filled[0]) and is_data(line)


def header_place(head: list[Line], table: Table) -> int | None:
    """The last line above the data that heads every required column."""
    found = None
    for place, line in enumerate(head):
        if found == place - 1 and _holds_units(line):
            continue  # "km | ‰" could be a header by itself, but here it belongs to the one above.
        if is_header(line, table):
            found = place
        elif _begins_data(line) if found is None else any(map(is_numeric, line.cells)):
            break
    return found


def _has_numbers(body: list[Line], place: int) -> bool:
    return any(is_numeric(line.cell(place)) for line in body)


def _places(header: Line, column: Column, body: list[Line]) -> list[int]:
    places = fitting(header, column)
    if column is KDRY and len(places) == CONFIDENCE_LEVELS:
        return sorted(places, key=lambda place: heading(header.cells[place]).numbers)
    if len(places) > 1:
        # "Ort" beside "km" holds names of places.
        places = [place for place in places if _has_numbers(body, place)] or places[:1]
    if len(places) > 1:
        raise refusal(
            "",
            'row {row}: both "{first}" and "{second}" could be {key}; delete or rename one of them',
            row=header.number,
            first=quoted(header.cells[places[0]]),
            second=quoted(header.cells[places[1]]),
            key=column.key,
        )
    return places


def _sources(header: Line, table: Table, body: list[Line]) -> list[Source]:
    sources: list[Source] = []
    for column in filter(None, (*table.columns, table.end)):
        places = _places(header, column, body)
        if column is table.end:
            places = [place for place in places if _has_numbers(body, place)]
        taken = {source.place for source in sources}
        if taken.intersection(places) or not (places or column.optional):
            raise _no_column(header, column)
        for place in places:
            units = heading(header.cells[place]).units
            if len(units) > 1 or not units <= column.scales.keys():
                raise wrong_unit(header.number, header.cells[place], column)
            sources.append(Source(column, place, min(units, default="")))
    # In "von | bis [km]", the unit is that of both.
    shared = next((source.unit for source in sources if source.column.is_position and source.unit), "")
    return [s._replace(unit=s.unit or shared) if s.column.is_position else s for s in sources]


def _check_headings(header: Line, table: Table, sources: list[Source], body: list[Line]) -> None:
    """Refuse a downhill column, and unknown numbers that may be meant as an optional column."""
    keys, taken = {source.column.key for source in sources}, {source.place for source in sources}
    absent = [column for column in table.columns if column.key not in keys]
    for place, text in enumerate(header.cells):
        words = heading(text).words
        if "permille" in keys and words & DOWNHILL_WORDS:
            raise _unclear_sign(header.number, text)
        unknown = text and place not in taken and not words & (END_WORDS | _ROW_COUNTERS)
        if absent and unknown and _has_numbers(body, place):
            meant = next((column for column in absent if words & column.names), absent[0])
            raise _no_column(Line(header.number, [text]), meant)


def _check_titles(titles: list[Line], sources: list[Source]) -> None:
    """Refuse "Gradients in %" above columns that would be read in their default units."""
    for row, text in ((line.number, cell) for line in titles for cell in line.filled):
        named = set(map(unit_named, _NAMES_UNIT.findall(folded(text[:200]))))
        for column in (source.column for source in sources if not source.unit):
            if named.intersection(column.telling_units or column.scales) - {column.unit}:
                raise wrong_unit(row, text, column)


def _holds_units(line: Line) -> bool:
    below = (heading(cell) for cell in line.filled if cell != "-")
    return all(unit.units and not unit.words and not unit.numbers for unit in below)


def _with_units(header: Line, units: Line) -> Line:
    """A dash under a heading that has a unit adds nothing; under any other, it says there is no unit."""
    cells = []
    for place, cell in enumerate(header.cells):
        unit = units.cell(place)
        if unit == "-":
            unit = "" if heading(cell).units else "[-]"
        cells.append(f"{cell} {unit}".strip())
    return Line(header.number, cells)


def _with_header(head: list[Line], place: int, table: Table) -> Layout:
    header, body = head[place], head[place + 1 :]
    is_commented = header.cells[0] == "#" and len(header.cells) <= len(table.columns) + 1
    if is_commented and body and len(body[0].cells) < len(header.cells):
        header = Line(header.number, header.cells[1:])
    full = _with_units(header, body.pop(0)) if body and _holds_units(body[0]) else header
    sources = _sources(full, table, body)
    _check_headings(full, table, sources, body)
    if place and _holds_units(header):
        _check_headings(head[place - 1], table, sources, [])
    _check_titles(head[:place], sources)
    return Layout(sources, header, body)


def _without_header(head: list[Line], table: Table) -> Layout:
    start = next((n for n, line in enumerate(head) if re.match(r"[^\w#]*\d", line.filled[0])), len(head))
    titles, body = head[:start], head[start:]
    unknown = [line for line in titles if len(line.filled) > 1 and not line.filled[0].startswith("#")]
    if unknown:
        line = max(unknown, key=lambda line: sum(bool(fitting(line, column)) for column in table.columns))
        raise _no_column(line, next((c for c in table.columns if not fitting(line, c)), table.columns[0]))
    if not body:
        return Layout([], None, [])
    columns = list(table.columns)
    if KDRY in columns and sum(map(is_numeric, body[0].cells)) > len(columns):
        columns += [KDRY] * (CONFIDENCE_LEVELS - 1)
    margin = min(line.cells.index(line.filled[0]) for line in body)
    sources = [
        Source(column, place)
        for place, column in enumerate(columns, margin)
        if not column.optional or len(columns) > len(table.columns) or _has_numbers(body, place)
    ]
    _check_titles(titles, sources)
    for title in titles:
        _check_headings(title, table, sources, [])
    return Layout(sources, None, body)


def find_layout(head: list[Line], table: Table) -> Layout:
    place = header_place(head, table)
    return _without_header(head, table) if place is None else _with_header(head, place, table)
