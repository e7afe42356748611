"""Tables of results, and their CSV form."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Cell = str | float | None


class Sheet(NamedTuple):
    """`columns` holds each header with its decimals; `rows` may be produced on demand."""

    name: str
    title: str
    columns: Sequence[tuple[str, int]]
    rows: Iterable[Sequence[Cell]]


def as_csv(sheet: Sheet, decimal_mark: str, notes: Iterable[tuple[str, str]]) -> str:
    """For Excel with this decimal mark: it then expects the other sign between fields, and UTF-8's mark."""

    def cell(value: Cell, digits: int) -> str:
        if isinstance(value, str):
            # A spreadsheet would run such a text as a formula.
            return f"'{value}" if value.lstrip()[:1] in tuple("=+-@") or value[:1] in tuple("\t\r") else value
        if value is None or not math.isfinite(value):
            return ""
        return f"{value:z.{digits}f}".replace(".", decimal_mark)

    out = io.StringIO()
    separator = ";" if decimal_mark == "," else ","
    writer = csv.writer(out, delimiter=separator)
    writer.writerow(cell(header, 0) for header, _ in sheet.columns)
    for row in sheet.rows:
        writer.writerow(
            cell(value, max(digits, 2)) for value, (_, digits) in zip(row, sheet.columns, strict=True)
        )
    writer.writerow([])
    # Always quoted: the other locale's separator in a title must not start a cell of its own.
    csv.writer(out, delimiter=separator, quoting=csv.QUOTE_ALL).writerows(
        (name, cell(text, 0)) for name, text in notes
    )
    return "\ufeff" + out.getvalue()


def slug(text: str) -> str:
    """`text` as part of a file name."""
    plain = unicodedata.normalize("NFKD", text.replace("ß", "ss")).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", plain.lower())[:50].strip("-")
