"""From a file's content or pasted text to the one sheet that holds the table."""

from collections.abc import Iterable
from dataclasses import replace

from engine.scenario.problems import InputError, refusal
from webapp.formats.tables.catalogue import CATALOGUE, Table
from webapp.formats.tables.cells import Sheet, quoted
from webapp.formats.tables.layout import header_place
from webapp.formats.tables.numbers import is_data
from webapp.formats.tables.rows import Row, sheet_rows
from webapp.formats.tables.text import decoded, text_sheet

MOST_BYTES = 10 * 2**20

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"


def _only_fitting(sheets: Iterable[Sheet], table: Table) -> Sheet:
    """The sheet with the table's header or, if there is none, the sheet with numbers."""
    best, best_fit = [Sheet([], iter(()))], (False, False)
    for sheet in sheets:
        fit = (header_place(sheet.head, table) is not None, any(map(is_data, sheet.head)))
        if fit > best_fit:
            best, best_fit = [sheet], fit
        elif fit == best_fit and any(fit):
            best[1:] = [sheet]
    if len(best) > 1:
        raise refusal(
            "",
            'the sheets "{first}" and "{second}" could both hold the table; keep one, or paste its cells',
            first=quoted(best[0].name),
            second=quoted(best[1].name),
        )
    return best[0]


def _sheet(source: bytes | str, table: Table) -> Sheet:
    if len(source) > MOST_BYTES:
        raise refusal(
            "",
            "the input is larger than {megabytes} MB; copy the table alone into a new file",
            megabytes=MOST_BYTES // 2**20,
        )
    if isinstance(source, str):
        return text_sheet(source, table)
    if source.startswith(_OLE):
        raise refusal("", "the file is an old .xls workbook or has a password; save it as plain xlsx or CSV")
    if source.startswith(_ZIP):
        # Imported here, since openpyxl is slow to load.
        from webapp.formats.tables.xlsx import workbook_sheets

        return _only_fitting(workbook_sheets(source), table)
    return text_sheet(decoded(source), table)


def read_table(source: bytes | str, table: str) -> list[Row]:
    """The rows of a file's content or of pasted text, sorted and valid for the scenario path `table`.

    Raises `InputError`, with `table` as its field, for whatever cannot be read with certainty.
    """
    if table not in CATALOGUE:
        raise refusal(table, "is not a table that can be imported")
    try:
        return sheet_rows(_sheet(source, CATALOGUE[table]), CATALOGUE[table])
    except InputError as error:
        raise InputError(*(replace(problem, field=table) for problem in error.problems)) from None
