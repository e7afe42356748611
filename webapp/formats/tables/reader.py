"""From a file's content or pasted text to the one sheet that holds the table."""

from collections.abc import Callable

from engine.scenario import refusal
from webapp.formats.choices import Choices, finding
from webapp.formats.tables.catalogue import TableSchema
from webapp.formats.tables.cells import Grid, quoted
from webapp.formats.tables.header import Body, body_of, header_place
from webapp.formats.tables.numbers import is_data
from webapp.formats.tables.text import text_grid

_MOST_SHEETS = 200


def sheets_of(workbook: bytes) -> dict[str, Grid]:
    """The visible sheets of the xlsx file `workbook`, by their name."""
    # Imported here, since openpyxl is slow to load.
    from webapp.formats.tables.xlsx import workbook_grids

    grids = {}
    for grid in workbook_grids(workbook):
        grids[grid.name] = grid
        if len(grids) > _MOST_SHEETS:
            raise refusal("", "the workbook has more than {most} sheets", most=_MOST_SHEETS)
    return grids


def chosen_sheet(workbook: bytes, fit: Callable[[Grid], int], choices: Choices) -> Grid:
    """The sheet of the xlsx file `workbook` that the user chose, or else the one with the greatest `fit`."""
    grids = sheets_of(workbook)
    if not grids:
        return Grid([], iter(()))
    fits = {name: fit(grid) for name, grid in grids.items()}
    best = [name for name in grids if fits[name] == max(fits.values())]
    question = None
    if best[1:] and fits[best[0]]:
        first, second = map(quoted, best[:2])
        question = finding(
            'the sheets "{first}" and "{second}" could both hold the table', first=first, second=second
        )
    return grids[choices.settle("sheet", grids, best[0], question)]


def table_body(source: bytes | str, table: TableSchema, choices: Choices) -> Body:
    """The headings and rows in `source`, which is an xlsx file's bytes or text."""

    def fit(grid: Grid) -> int:
        return 2 * (header_place(grid.head, table) is not None) + any(map(is_data, grid.head))

    return body_of(
        text_grid(source, table) if isinstance(source, str) else chosen_sheet(source, fit, choices), table
    )
