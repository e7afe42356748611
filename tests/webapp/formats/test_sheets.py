"""Results as CSV."""

import csv
import io
import math

import pytest

from webapp.formats.sheets import Sheet, as_csv, slug

COLUMNS = [("Limit", 0), ("Position [m]", 3)]


@pytest.mark.parametrize(
    ("mark", "expected"),
    [
        (".", 'Limit,Position [m]\r\nI,-1234.500\r\nP,0.000\r\nW,\r\nSBI,\r\n\r\n"Title","a;b,c"\r\n'),
        (",", 'Limit;Position [m]\r\nI;-1234,500\r\nP;0,000\r\nW;\r\nSBI;\r\n\r\n"Title";"a;b,c"\r\n'),
    ],
)
def test_each_locale_gets_what_its_excel_expects(mark, expected):
    rows = [("I", -1234.5), ("P", -0.0001), ("W", None), ("SBI", math.inf)]
    assert as_csv(Sheet("limits", "Limits", COLUMNS, rows), mark, [("Title", "a;b,c")]) == "\ufeff" + expected


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "\r1"])
def test_text_does_not_become_a_formula(text):
    written = as_csv(Sheet("", "", [(text, 0)], [(text,)]), ".", [("Title", text)])
    header, row, _, note = csv.reader(io.StringIO(written.removeprefix("\ufeff"), newline=""))
    assert header[0] == row[0] == note[1] == f"'{text}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Große Brücke, km 3", "grosse-brucke-km-3"), ('../"a"\r\n', "a"), ("東京", ""), ("x" * 99, "x" * 50)],
)
def test_file_names(text, expected):
    assert slug(text) == expected
