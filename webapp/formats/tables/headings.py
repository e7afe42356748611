"""What a column's heading says. A word that is not known might be a unit, so it fits no column."""

import re
from functools import lru_cache
from typing import NamedTuple

from webapp.formats.tables.catalogue import KDRY, RECORDED, Quantity, TableSchema
from webapp.formats.tables.cells import GridRow
from webapp.formats.tables.numbers import is_numeric
from webapp.formats.tables.units import folded, split_units

LONGEST_HEADING = 80

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_UPHILL_IS_POSITIVE = re.compile(
    r"(?:steigung|uphill) ?[(\[=]? ?(?:\+|positive?)[)\]]?|\+ ?=? ?(?:steigung|uphill)"
    r"|(?:gefaelle|downhill) ?(?:\(-\)|\[-\]|=? ?negative?|=? ?-(?=\W*$))"
)


class Heading(NamedTuple):
    """A heading's words, units and numbers, without differences of case and spelling."""

    words: frozenset[str]
    units: frozenset[str]
    numbers: tuple[int, ...]

    def fits(self, column: Quantity) -> bool:
        """Whether this heads `column`, and says nothing else."""
        if not self.words <= column.names | column.fillers or (self.numbers and column is not KDRY):
            return False
        return bool(self.words & column.names or self.units.intersection(column.telling_units))


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading:
    rest, units = split_units(_UPHILL_IS_POSITIVE.sub(" gradient ", folded(_CAMEL_HUMP.sub(" ", text))))
    words = frozenset(re.findall(r"[^\W\d]+", rest)) - {"in"}
    if "s" in units and len(units) > 1:  # in "s [m]" it is the symbol for a distance
        words, units = words | {"s"}, units - {"s"}
    return Heading(words, units, tuple(map(int, re.findall(r"\d+", rest))))


def heading(text: str) -> Heading:
    """What the cell `text` says as a heading."""
    return _heading(text if len(text) <= LONGEST_HEADING else "")


def fitting(line: GridRow, column: Quantity) -> list[int]:
    """The places in `line` whose heading fits `column`."""
    return [
        index
        for index, cell in enumerate(line.cells)
        if cell and heading(cell).fits(column) and not is_numeric(cell)
    ]


def is_header(line: GridRow, table: TableSchema) -> bool:
    """Whether `line` has a heading of its own for each column that `table` requires."""
    required = [column for column in table.columns if not column.optional]
    places: set[int] = set()
    for column in required:
        if not (found := fitting(line, column)):
            return False
        places.update(found)
    places.update(place for column in table.columns if column.optional for place in fitting(line, column))
    return len(places) >= len(required) + (table is RECORDED)  # a time alone says too little
