"""The ways to read one cell as a number. Decimals keep a change of unit exact."""

import re
from decimal import Decimal
from typing import NamedTuple

from webapp.formats.tables.cells import Date, Formula, GridRow, Stored
from webapp.formats.tables.units import CHAINAGE, ONE_IN, unit_named

LONGEST_NUMBER = 60

_PLAIN_SIGNS = str.maketrans("−–‐‑‒－\xa0\u2007\u2009\u202f’", "------    '")
_DIGIT = re.compile("[0-9]")
_PARTS = re.compile(
    r"'?(km)? *([+-]?)(?:±(?= ?0(?![0-9.,]*[1-9])))? *([0-9.,][0-9.,' +]*(?:(?<=[0-9])e[+-]?[0-9]{1,3})?)(.*)"
)
_PLAIN = re.compile(r"-?[0-9]+(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?")
_ONE_IN = re.compile(r"([+-]?) ?1 ?(?::|/|in) ?([+-]?[1-9][0-9.,]*)")
_CLOCK = re.compile(r"(?:[0-9./-]{6,10},?[T ]+)?[0-9]{1,2}:[0-9]{2}[:.,][0-9]")
_CHAINAGE = re.compile(r"([0-9]+)(?:[.,]([0-9]))? ?\+ ?([0-9]{1,3})(?:[.,]([0-9]+))?")
_BY_MARK = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other}' ])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<fraction>[0-9]+))?(?P<exponent>e[+-]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


class Numeral(NamedTuple):
    """A cell's value under each decimal mark that it can be read with, and the unit written in it."""

    by_mark: dict[str, Decimal]
    unit: str


def _chainage(sign: str, digits: str) -> Decimal | None:
    """Metres for 12+345, or for 12,3+45 as on German hectometre posts."""
    match = _CHAINAGE.fullmatch(digits)
    if not match:
        return None
    km, hectometre, metres, fraction = match.groups("")
    # 12+34 may be a station in feet, and -0,1+50 either -50 m or -150 m.
    if sign == "-" if hectometre else len(metres) < 3:
        return None
    return Decimal(f"{sign}{int(km) * 1000 + int(hectometre or 0) * 100 + int(metres)}.{fraction}")


def parsed(cell: str) -> Numeral | None:
    """The number in `cell`, or None. A slope such as "1 in 200" gives 200, with the unit 1:n."""
    if len(cell) > LONGEST_NUMBER or isinstance(cell, Date | Formula) or not _DIGIT.search(cell):
        return None
    if _PLAIN.fullmatch(cell):  # most cells, and many times faster
        value = Decimal(cell)
        return Numeral({".": value} if "." in cell and type(cell) is str else {".": value, ",": value}, "")
    text = cell.translate(_PLAIN_SIGNS).lower()
    if slope := _ONE_IN.fullmatch(text):
        run = parsed(slope[1] + slope[2])
        return run and Numeral(run.by_mark, ONE_IN)
    parts = _PARTS.fullmatch(text)
    if not parts:
        return None
    prefix, sign, digits, suffix = (part.strip() for part in parts.groups(""))
    unit = unit_named(prefix + suffix) if prefix or suffix else ""
    if (prefix or suffix) and not unit:
        return None
    if unit in ("", "km") and (metres := _chainage(sign, digits)) is not None:
        return Numeral({".": metres, ",": metres}, CHAINAGE)
    by_mark = {}
    for mark, pattern in _BY_MARK.items():
        if (match := pattern.fullmatch(digits)) and (match["whole"] or match["fraction"]):
            whole = re.sub(r"\D", "", match["whole"])
            by_mark[mark] = Decimal(f"{sign}{whole}.{match['fraction'] or ''}{match['exponent'] or ''}")
    if isinstance(cell, Stored) and "." in by_mark:
        by_mark[","] = by_mark["."]
    return Numeral(by_mark, unit) if by_mark else None


def is_numeric(cell: str) -> bool:
    """Whether the cell is a number or a time, or stands where a spreadsheet had one."""
    return bool(cell) and (
        isinstance(cell, Date | Formula) or parsed(cell) is not None or bool(_CLOCK.match(cell))
    )


def is_data(line: GridRow) -> bool:
    """Whether the line has the two numbers that a row of any table has."""
    numbers = filter(is_numeric, line.cells)
    return bool(next(numbers, "") and next(numbers, ""))
