"""A workbook's visible sheets as rows of cells.

The XML is streamed here, because openpyxl's loader holds a row of any size in memory, and gives either a
formula or its saved result but cannot tell in one pass that the result is missing.
"""

import posixpath
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from xml.sax import SAXException
from zipfile import BadZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string

from engine import InputError
from webapp.formats.decoding import unreadable
from webapp.formats.tables.archive import Archive, Element
from webapp.formats.tables.cells import (
    HEAD_LINES,
    MOST_COLUMNS,
    MOST_LINES,
    Date,
    Formula,
    Grid,
    GridRow,
    Stored,
    oversized,
)
from webapp.formats.tables.units import unit_named

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|(‰)')
_DATE, _HUNDREDTHS = "date", "hundredths"
_DAMAGE = (BadZipFile, zlib.error, SAXException, EOFError, OSError)
_NONSENSE = (ValueError, LookupError, ArithmeticError, RuntimeError)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE + _NONSENSE:
        raise unreadable() from None


def _meaning(number_format: str) -> str:
    """What a number format adds to the number: that it is a date or in hundredths, or a unit."""
    code = number_format[:255].partition(";")[0]
    if is_date_format(code):
        return _DATE
    if "%" in _LITERAL.sub("", code):
        return _HUNDREDTHS
    if re.search(r'[0#]["\\]?\+"?000', code):
        return "m"
    return unit_named("".join(map("".join, _LITERAL.findall(code))))


class _Workbook:
    def __init__(self, data: bytes) -> None:
        self.archive = Archive(data)
        path = dict(self._links("").values())["officeDocument"]
        links = self._links(path)
        self.paths: dict[str, str] = {}
        self.uncalculated = False
        for tag, attributes, _ in self.archive.elements(path):
            if tag == "calcPr":
                self.uncalculated = attributes.get("fullCalcOnLoad") in ("1", "true")
            elif tag == "sheet" and attributes.get("state", "visible") == "visible":
                link = {name.rpartition(":")[2]: value for name, value in attributes.items()}["id"]
                self.paths[attributes["name"]] = links[link][1]
        parts = dict(links.values())
        self.strings = list(self._strings(parts["sharedStrings"])) if "sharedStrings" in parts else []
        self.meanings = self._meanings(parts["styles"]) if "styles" in parts else {}

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that the part at `path` refers to."""
        folder, name = posixpath.split(path)
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for tag, link, _ in self.archive.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def _strings(self, path: str) -> Iterator[str]:
        runs: list[str] = []
        for tag, _, text in self.archive.elements(path):
            if tag == "t":
                runs.append(text)
            elif tag == "si":
                yield "".join(runs).strip()
                runs.clear()

    def _meanings(self, path: str) -> dict[int, str]:
        by_format = {str(number): _meaning(code) for number, code in BUILTIN_FORMATS.items()}
        by_style: list[str] = []
        for tag, attributes, _ in self.archive.elements(path):
            if tag == "numFmt":
                by_format[attributes["numFmtId"]] = _meaning(attributes["formatCode"])
            elif tag == "xf":
                by_style.append(by_format.get(attributes.get("numFmtId"), ""))
            elif tag == "cellStyleXfs":
                by_style.clear()
        return {style: meaning for style, meaning in enumerate(by_style) if meaning}

    def _cell(self, cell: Element, value: str, *, is_formula: bool) -> str:
        kind = cell.attributes.get("t", "n")
        # Programs that cannot calculate save nothing or 0, and ask for a calculation on opening.
        if is_formula and ((not value and kind != "str") or (value == "0" and self.uncalculated)):
            return Formula("=")
        if not value:
            return ""
        meaning = self.meanings.get(int(cell.attributes.get("s", 0)), "")
        if kind == "d" or (kind == "n" and meaning == _DATE):
            return Date(value)
        if kind == "n":
            shown = f"{float(value):.15g}"  # all that a spreadsheet shows; the rest is binary noise
            return Stored(f"{Decimal(shown) * 100:g}%" if meaning == _HUNDREDTHS else shown + meaning)
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        return self.strings[int(value)] if kind == "s" else value

    def lines(self, path: str) -> Iterator[GridRow]:
        number = column = 0
        cells: list[str] = []
        runs: list[str] = []
        is_formula = False
        with _refusing_damage():
            for element in self.archive.elements(path):
                if element.tag in ("v", "t"):
                    runs.append(element.text)
                elif element.tag == "f":
                    is_formula = True
                elif element.tag == "c":
                    letters = element.attributes.get("r", "").rstrip("0123456789")
                    column = column_index_from_string(letters) if letters else column + 1
                    if cell := self._cell(element, "".join(runs).strip(), is_formula=is_formula):
                        if column > MOST_COLUMNS:
                            raise oversized()
                        cells += [""] * (column - len(cells))
                        cells[column - 1] = cell
                    runs, is_formula = [], False
                elif element.tag == "row":
                    previous, number = number, int(element.attributes.get("r", number + 1))
                    if number <= previous:
                        raise unreadable()
                    if number > MOST_LINES:
                        raise oversized()
                    if cells:
                        yield GridRow(number, cells)
                    cells, column = [], 0


def workbook_grids(data: bytes) -> Iterator[Grid]:
    """The visible sheets of the xlsx file `data`, in their order."""
    with _refusing_damage():
        workbook = _Workbook(data)
    for name, path in workbook.paths.items():
        lines = workbook.lines(path)
        yield Grid(list(islice(lines, HEAD_LINES)), lines, name=name)
