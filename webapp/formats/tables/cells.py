"""Rows of cells: what text and workbooks both become."""

from collections.abc import Iterator
from typing import NamedTuple

from engine import InputError
from engine.scenario import refusal

MOST_LINES = 1_048_576  # a full Excel sheet, since exports can end in empty rows
MOST_COLUMNS = 1024
MOST_CELLS = 1_000_000
HEAD_LINES = 100
LONGEST_QUOTE = 40


class Stored(str):
    """A workbook's number, whose point is always a decimal point."""


class Date(str):
    """A workbook's number that is shown as a date or a time."""


class Formula(str):
    """A workbook's formula that was saved without its result."""


class GridRow(NamedTuple):
    """A row that is not empty, under the number that the user's editor or spreadsheet shows."""

    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        """The cell at `index`; a short row has empty ones."""
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


class Grid(NamedTuple):
    """The first `HEAD_LINES` lines, and the others still unread. A workbook has no `separator`."""

    head: list[GridRow]
    rest: Iterator[GridRow]
    separator: str = ""
    name: str = ""


def quoted(text: str) -> str:
    """The user's text, short and printable enough for a message."""
    shown = "".join(sign if sign.isprintable() else " " for sign in text[:LONGEST_QUOTE])
    return shown if len(text) <= LONGEST_QUOTE else shown[:-1] + "…"


def oversized() -> InputError:
    """The refusal of a sheet beyond the limits above."""
    return refusal(
        "",
        "the sheet has more than {rows} rows, {columns} columns or {cells} filled cells; "
        "copy the table alone into a new file",
        rows=MOST_LINES,
        columns=MOST_COLUMNS,
        cells=MOST_CELLS,
    )
