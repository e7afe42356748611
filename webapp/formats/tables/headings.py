"""What a column's heading says. A word that is not known might be a unit, so it fits no column."""

import re
from functools import lru_cache
from typing import NamedTuple

from webapp.formats.tables.catalogue import KDRY, Column, Table
from webapp.formats.tables.cells import Line
from webapp.formats.tables.numbers import is_numeric
from webapp.formats.tables.units import folded, split_units

LONGEST_HEADING = 80

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_UPHILL_IS_POSITIVE = re.compile(
    r"(?:steigung|uphill) ?[(\[=]? ?(?:\+|positive?)[)\]]?|\+ ?=? ?(?:steigung|uphill)"
    r"|(?:gefaelle|downhill) ?(?:\(-\)|\[-\]|=? ?negative?|=? ?-(?=\W*$))"
)


class Heading(NamedTuple):
    words: frozenset[str]
    units: frozenset[str]
    numbers: tuple[int, ...]

    def fits(self, column: Column) -> bool:
        if not self.words <= column.names | column.fillers or (self.numbers and column is not KDRY):
            return False
        return bool(self.words & column.names or self.units.intersection(column.telling_units))


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading:
    rest, units = split_units(_UPHILL_IS_POSITIVE.sub(" gradient ", folded(_CAMEL_HUMP.sub(" ", text))))
    words = frozenset(re.findall(r"[^\W\d]+", rest)) - {"in"}
    return Heading(words, units, tuple(map(int, re.findall(r"\d+", rest))))


def heading(text: str) -> Heading:
    return _heading(text if len(text) <= LONGEST_HEADING else "")


def fitting(line: Line, column: Column) -> list[int]:
    """The places in `line` whose heading fits `column`."""
    return [
        index
        for index, cell in enumerate(line.cells)
        if cell and heading(cell).fits(column) and not is_numeric(cell)
    ]


def is_header(line: Line, table: Table) -> bool:
    required = [column for column in table.columns if not column.optional]
    places: set[int] = set()
    for column in required:
        if not (found := fitting(line, column)):
            return False
        places.update(found)
    return len(places) >= len(required)
