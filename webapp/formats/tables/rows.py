"""A sheet's data as rows of a scenario, checked by the engine."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from pydantic import ValidationError

from engine.scenario.problems import InputError, refusal
from webapp.formats.tables.catalogue import Table
from webapp.formats.tables.cells import HEAD_LINES, Line, Sheet, quoted
from webapp.formats.tables.layout import Layout, find_layout
from webapp.formats.tables.numbers import is_data, is_numeric
from webapp.formats.tables.values import column_values

Row = dict[str, float | list[float]]

_LARGEST_GAP_M = 1  # "0 to 99, 100 to 199" leaves none
_COMMENT = re.compile(r"#(\s|$)")


def _check_width(line: Line, layout: Layout, separator: str) -> None:
    """Refuse a row that was split within a value, or whose cells may have slipped to the left."""
    taken = {source.place for source in layout.sources}
    width = len(layout.header.cells) if layout.header else 0
    too_wide = len(line.cells) > width and (separator or not layout.header)
    spare = (cell for place, cell in enumerate(line.cells) if place not in taken)
    slipped = separator == " " and len(line.cells) < width and max(taken) >= len(taken)
    if slipped or (too_wide and any(map(is_numeric, spare))):
        raise refusal(
            "",
            'row {row}: "{text}" has more or fewer numbers than expected; '
            "head every column, and separate the columns with semicolons or tabs",
            row=line.number,
            text=quoted(" | ".join(line.filled)),
        )


def _data_lines(sheet: Sheet, layout: Layout, most_rows: int) -> Iterator[Line]:
    """The lines that hold data, cut down to the cells of the layout's sources."""
    kept = 0
    for seen, line in enumerate(chain(layout.body, sheet.rest)):
        cells = [line.cell(source.place) for source in layout.sources]
        is_remark = not any(cells) and not any(map(is_numeric, line.cells))
        is_comment = _COMMENT.match(line.cells[0]) and not is_data(line)
        is_row = not (is_remark or is_comment or (layout.header and line.cells == layout.header.cells))
        kept += is_row
        if kept > most_rows or seen - kept > most_rows + HEAD_LINES:
            raise refusal(
                "",
                "row {row}: this table may have at most {most} rows; import a part of it",
                row=line.number,
                most=most_rows,
            )
        if is_row:
            _check_width(line, layout, sheet.separator)
            yield Line(line.number, cells)


def _ends_too_soon(number: int) -> InputError:
    return refusal("", "row {row}: the section must end beyond its start", row=number)


def _check_ends(starts: dict[int, float], ends: dict[int, float]) -> None:
    """Refuse gaps, overlaps and sections that run backwards, which the starts alone would hide."""
    for number, end in ends.items():
        if end <= starts[number]:
            raise _ends_too_soon(number)
    for number, following in pairwise(sorted(starts, key=starts.__getitem__)):
        if number in ends and abs(ends[number] - starts[following]) > _LARGEST_GAP_M:
            raise refusal(
                "",
                "row {row}: the section ends at {end} m, but the next one starts at {start} m; "
                "make them meet, or add a row for the gap",
                row=number,
                end=ends[number],
                start=starts[following],
            )


def _refused_by_engine(table: Table, number: int, row: Row, key: str) -> InputError:
    given = row[key]
    least, most = table.limits(key)
    for value in given if isinstance(given, list) else [given]:
        if not least <= value <= most:
            return refusal(
                "",
                "row {row}: {key} must be from {least} to {most}, not {value}; check the value and its unit",
                row=number,
                key=key,
                least=least,
                most=most,
                value=value,
            )
    if key == "to_m":
        return _ends_too_soon(number)
    return refusal("", "row {row}: the first step must start at 0", row=number)


def _checked(rows: dict[int, Row], table: Table) -> list[Row]:
    key = table.columns[0].key
    by_start: dict[float, int] = {}
    for number, row in rows.items():
        start = row[key]
        assert isinstance(start, float)
        if by_start.setdefault(start, number) != number:
            raise refusal(
                "",
                "rows {first} and {second} both start at {start}; delete one of them",
                first=by_start[start],
                second=number,
                start=start,
            )
    try:
        table.adapter.validate_python(list(rows.values()))
    except ValidationError as error:
        index, name = error.errors()[0]["loc"][:2]
        number = list(rows)[int(index)]
        raise _refused_by_engine(table, number, rows[number], str(name)) from None
    return [rows[by_start[start]] for start in sorted(by_start)]


def sheet_rows(sheet: Sheet, table: Table) -> list[Row]:
    layout = find_layout(sheet.head, table)
    lines = list(_data_lines(sheet, layout, table.most_rows)) if layout.sources else []
    if not lines:
        raise refusal(
            "",
            "no rows of numbers were found; the table needs the columns {keys}",
            keys=", ".join(column.key for column in table.columns if not column.optional),
        )
    columns = column_values(layout.sources, lines)
    rows: dict[int, Row] = {line.number: {} for line in lines}
    for column in table.columns:
        own = [
            values for source, values in zip(layout.sources, columns, strict=True) if source.column is column
        ]
        for number in own[0] if own else ():
            found = [values[number] for values in own]
            rows[number][column.key] = found if len(own) > 1 else found[0]
    checked = _checked(rows, table)
    if layout.sources[-1].column is table.end:
        _check_ends(columns[0], columns[-1])
    return checked
