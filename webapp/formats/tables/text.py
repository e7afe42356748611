"""Text as rows of cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from engine import InputError
from engine.scenario import refusal
from engine.stepwise import budget
from webapp.formats.decoding import unreadable
from webapp.formats.tables.catalogue import RECORDED, TableSchema
from webapp.formats.tables.cells import (
    HEAD_LINES,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_LINES,
    Grid,
    GridRow,
    oversized,
)
from webapp.formats.tables.header import header_place
from webapp.formats.tables.numbers import is_data, is_numeric

_SEPARATORS = "\t;|, "
_SAMPLED_CHARACTERS = 1000
_EXCEL_COLUMNS = 16_384
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\x1a"
_DECLARED = re.compile(r'"?sep=([^\w\n"])[^\w\n]*(?=\n)', re.IGNORECASE)
_RULE = re.compile(r"[-=_+:]*[-=_]{3}[-=_+:]*|```")
# Between spaces, a unit stays with the number or heading before it.
_SPACED_CELL = re.compile(
    r"""(?ix) "[^"]*" | [^ ]+ (?: [ ] (?:
        [(\[] [^()\[\]]{0,30} [)\]] | (?<!\d[ ])in[ ][^ ]+ | [%‰] | limit | percent | prozent | mph
        | (?: (?<=\d[ ]) | (?<=speed[ ]) | (?<=limit[ ]) | (?<=keit[ ]) ) km/h
        | (?: (?<=\d[ ]) | (?<=position[ ]) | (?<=from[ ]) | (?<=to[ ]) | (?<=von[ ]) | (?<=ab[ ])
            | (?<=bis[ ]) | (?<=ort[ ]) ) k?m
    ) (?![^ ]) ){0,3}"""
)


def _checked(lines: Iterable[str], separator: str) -> Iterator[str]:
    for line in lines:
        if separator != " " and line.count(separator) > _EXCEL_COLUMNS:
            raise oversized()
        yield line


def _stray_quote(row: int) -> InputError:
    return refusal("", "row {row}: a quotation mark is not closed in its row; close or delete it", row=row)


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = _checked(io.StringIO(text), separator)
    if separator == " ":
        for number, line in enumerate(lines, 1):
            cells = islice(_SPACED_CELL.finditer(line.strip().replace("\t", " ")), MOST_COLUMNS)
            yield number, [cell[0].strip('"') for cell in cells]
        return
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    for record in reader:
        if reader.line_num > number:
            # A remark may run over several lines, but must not swallow rows.
            inner = (part for cell in record if "\n" in cell for part in cell.split("\n", HEAD_LINES)[1:])
            for count, part in enumerate(inner, 1):
                pieces = part.split(separator, MOST_COLUMNS)
                if count == HEAD_LINES or is_data(GridRow(number, [piece.strip(' "') for piece in pieces])):
                    raise _stray_quote(number)
        yield number, record
        number = reader.line_num + 1


def _lines(text: str, separator: str, most_cells: int = MOST_CELLS) -> Iterator[GridRow]:
    filled = 0
    for number, record in _records(text, separator):
        budget.check()
        if (filled := filled + len(record) - record.count("")) > most_cells:
            raise oversized()
        content = "".join(record).strip()
        if content and not (len(content) < _SAMPLED_CHARACTERS and _RULE.fullmatch(content)):
            if "".join(record[MOST_COLUMNS:]).strip():
                raise oversized()
            yield GridRow(number, [cell.strip() for cell in record[:MOST_COLUMNS]])


def _merit(sample: str, separator: str, table: TableSchema) -> tuple[bool, bool, int, int]:
    """How well `separator` splits the sample: into data, with a header, in many rows, with few scraps."""
    head: list[GridRow] = []
    with suppress(InputError):
        head.extend(_lines(sample, separator))
    data = list(filter(is_data, head))
    has_header = (place := header_place(head, table)) is not None
    if place is not None and len(head[place].cells) == 1:
        data = []  # in a single column, a comma is a decimal mark
    scraps = sum(not is_numeric(cell) and bool(re.search(r"[\d,;|]", cell)) for d in data for cell in d.cells)
    # Any remark with two numbers in it is data when split at spaces.
    splits = bool(data) or (has_header and separator != " ")
    return splits, has_header, len(data), -scraps


def text_grid(text: str, table: TableSchema) -> Grid:
    """`text`, split at the separator that best gives the columns of `table`."""
    if _BINARY.search(text) or (text.strip() and not re.search(r"[\n\r0-9]", text)):
        raise unreadable()
    for sign in _INVISIBLE:
        text = text.replace(sign, "")
    for line_end in ("\r\n", *"\r\v\f\x85\u2028\u2029"):
        text = text.replace(line_end, "\n")
    if text.count("\n") > MOST_LINES:
        raise oversized()
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        worded = islice(re.finditer(r"(?m)^[^\w\n]*\w.*", text), HEAD_LINES)
        sample = "\n".join(line[0][:_SAMPLED_CHARACTERS] for line in worded)
        separator = max(_SEPARATORS, key=lambda candidate: _merit(sample, candidate, table))
    lines = _lines(text, separator, MOST_CELLS * (3 if table is RECORDED else 1))
    return Grid(list(islice(lines, HEAD_LINES)), lines, separator)
