"""Where a sheet's header is, and where its data begins."""

import re
from itertools import chain
from typing import NamedTuple

from engine.stepwise import budget
from webapp.formats.tables.catalogue import TableSchema
from webapp.formats.tables.cells import MOST_CELLS, Grid, GridRow, oversized, quoted
from webapp.formats.tables.headings import heading, is_header
from webapp.formats.tables.numbers import is_data, is_numeric

_COMMENT = re.compile(r"#(\s|$)")
_MOST_CELLS_WITH_EMPTY = 10 * MOST_CELLS


class Body(NamedTuple):
    """A sheet's rows below its header. `headings` has one text for each column, which may be empty."""

    titles: list[GridRow]
    header: GridRow | None
    headings: list[str]
    rows: list[GridRow]
    separator: str

    def name_of(self, place: int) -> str:
        """What a message calls the column at `place`: its heading, or else its number."""
        return quoted(self.headings[place]) or str(place + 1)


def _begins_data(line: GridRow) -> bool:
    return is_numeric(line.filled[0]) and is_data(line)


def header_place(head: list[GridRow], table: TableSchema) -> int | None:
    """The last line above the data that heads every required column."""
    found = None
    for place, line in enumerate(head):
        if found == place - 1 and holds_units(line):
            continue  # "km | ‰" could be a header by itself, but here it belongs to the one above.
        if is_header(line, table):
            found = place
        elif _begins_data(line) if found is None else any(map(is_numeric, line.cells)):
            break
    return found


def holds_units(line: GridRow) -> bool:
    """Whether `line` has nothing but units."""
    below = (heading(cell) for cell in line.filled if cell != "-")
    return all(unit.units and not unit.words and not unit.numbers for unit in below)


def _with_units(header: GridRow, units: GridRow) -> GridRow:
    """A dash under a heading that has a unit adds nothing; under any other, it says there is no unit."""
    cells = []
    for place, cell in enumerate(header.cells):
        unit = units.cell(place)
        if unit == "-":
            unit = "" if heading(cell).units else "[-]"
        cells.append(f"{cell} {unit}".strip())
    return GridRow(header.number, cells)


def _unknown_header(head: list[GridRow]) -> tuple[int | None, int]:
    """The place of a header in words that are not known, if there is one, and of the first row of data."""
    start = next(
        (n for n, line in enumerate(head) if re.match(r"[^\w#]*\d", line.filled[0]) or is_data(line)),
        len(head),
    )
    wide = [n for n, line in enumerate(head[:start]) if len(line.filled) > 1 and line.filled[0][0] != "#"]
    if not wide:
        return None, start
    worded = [n for n in wide if not any(map(is_numeric, head[n].cells))]
    if not worded:
        return None, wide[-1]  # "O;1" is a row with a slip in it
    place = worded[-2] if len(worded) > 1 and holds_units(head[worded[-1]]) else worded[-1]
    return place, place + 1


def body_of(grid: Grid, table: TableSchema) -> Body:
    """All of `grid`, without comments and repeats of the header. A row of units joins the headings."""
    head, header, full = grid.head, None, None
    place = header_place(head, table)
    place, start = _unknown_header(head) if place is None else (place, place + 1)
    if place is not None:
        header = full = head[place]
        is_commented = header.cells[0] == "#" and len(header.cells) <= len(table.columns) + 1
        if is_commented and head[start:] and len(head[start].cells) < len(header.cells):
            header = full = GridRow(header.number, header.cells[1:])
        if head[start:] and holds_units(head[start]):
            full, start = _with_units(header, head[start]), start + 1
    rows, cells = [], 0
    for row in chain(head[start:], grid.rest):
        budget.check()
        if (cells := cells + len(row.cells)) > _MOST_CELLS_WITH_EMPTY:
            raise oversized()
        is_comment = _COMMENT.match(row.cells[0]) and not is_data(row)
        if not (is_comment or (header and row.cells == header.cells)):
            rows.append(row)
    headings = list(full.cells) if full else []
    width = max((len(row.cells) for row in rows[: len(head)]), default=0)
    headings += [""] * (width - len(headings))
    return Body(head[: start if place is None else place], full, headings, rows, grid.separator)
