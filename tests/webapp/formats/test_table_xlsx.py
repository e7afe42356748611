"""Tables in workbooks."""

import datetime
import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.webapp.formats.reading import cause, read_table
from tests.webapp.formats.workbooks import SHEET, edited, parts, workbook, zipped

GRADIENTS = "track.gradients"
LINKS = "xl/_rels/workbook.xml.rels"
ROWS = [["km", "Neigung"], [0, 0.7], [1.005, -12.3]]
CLEAN = [{"from_m": 0, "permille": 0.7}, {"from_m": 1005, "permille": -12.3}]


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [["Profile"], [], *([None, *row, "remark"] for row in ROWS)],
        [["km", "Neigung"], ["0", " 0,7"], [1.005, "−12,3"]],
        [[None, 1005, -12.3], [None, 0, 0.7000000000000001]],
    ],
)
def test_layouts_give_the_clean_rows(rows):
    assert read_table(workbook(rows), GRADIENTS) == CLEAN


def test_units_in_number_formats_count():
    rows = [["Position", "Gradient"], [0, 0.0007], [1.005, -0.0123]]
    formats = {"A3": '0.000" km"', "B2": "0.00%", "B3": "0.00%"}
    assert read_table(workbook(rows, formats=formats), GRADIENTS) == CLEAN


def test_shared_strings_as_excel_writes_them():
    strings = "<sst><si><t>km</t></si><si><r><t>Nei</t></r><r><t>gung</t></r></si></sst>"
    link = '<Relationship Id="s" Type="x/sharedStrings" Target="texts.xml"/></Relationships>'
    files = parts(workbook([[7001, 7002], *ROWS[1:]]))
    files["xl/texts.xml"] = strings.encode()
    files[LINKS] = re.sub(rb"<Relationship [^>]*sharedStrings[^>]*>", b"", files[LINKS])
    files[LINKS] = files[LINKS].replace(b"</Relationships>", link.encode())
    for index in (0, 1):
        files[SHEET] = files[SHEET].replace(b't="n"><v>700%d' % (index + 1), b't="s"><v>%d' % index)
    assert read_table(zipped(files), GRADIENTS) == CLEAN


def test_the_sheet_is_chosen_by_its_header():
    data = workbook([["Notes"]], [["km", "v_zul"], [2, 80]], ROWS)
    assert read_table(data, GRADIENTS) == CLEAN
    assert read_table(data, "track.speed_limits") == [{"from_m": 2000, "kmh": 80}]
    assert 'the sheets "A" and "B"' in cause(workbook(ROWS, ROWS))
    assert read_table(workbook(ROWS, ROWS, hidden="B"), GRADIENTS) == CLEAN


def test_a_formula_needs_its_saved_result():
    data = edited(workbook(ROWS), b"<v>0.7</v>", b"<f>7/10</f><v>0.7</v>")
    assert read_table(data, GRADIENTS) == CLEAN
    assert "row 2: permille is a formula" in cause(edited(data, b"<v>0.7</v>", b"<v>0</v>"))
    assert "row 4: from_m is a formula" in cause(workbook([*ROWS, ["=A3+1", "=B3"]]))


@pytest.mark.parametrize(
    ("value", "expected"),
    [(datetime.date(2024, 5, 1), "is a date"), (True, "must be a number"), ("#DIV/0!", "must be a number")],
)
def test_cells_that_are_no_numbers(value, expected):
    assert f"row 5: permille {expected}" in cause(workbook([*ROWS, [], [2, value]]))


def test_declared_dimensions_are_not_trusted():
    for claimed in (b"A1:A1", b"A1:XFD1048576"):
        assert read_table(edited(workbook(ROWS), b"A1:B3", claimed), GRADIENTS) == CLEAN


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (b'r="B3"', b'r="XFD3"', "1024 columns"),
        (b'<row r="3"', b'<row r="999999999"', "1048576 rows"),
        (b'<row r="3"', b'<row r="2"', "damaged"),
        (b"<v>0.7</v>", b"<v>NaN</v>", "row 2: permille must be a number"),
        (b"</sheetData>", b"", "damaged"),
        (b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet', "damaged"),
    ],
)
def test_malformed_sheets(old, new, expected):
    assert expected in cause(edited(workbook(ROWS), old, new))


def test_a_workbook_that_inflates_too_far():
    assert "more than 50 MB" in cause(edited(workbook(ROWS), b"</sheetData>", b" " * 51 * 2**20))


def test_damaged_and_foreign_archives():
    with zipfile.ZipFile(foreign := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", "<a/>")
    for data in (workbook(ROWS)[:-200], b"PK\x03\x04", foreign.getvalue()):
        assert "damaged" in cause(data)


def test_openpyxl_is_loaded_only_for_a_workbook():
    code = "import sys, webapp.formats.imports.preview; sys.exit('openpyxl' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parents[3])
