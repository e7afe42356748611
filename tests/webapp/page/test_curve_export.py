"""The curves as a table, in Export."""

import csv
import io

import pytest

from tests.webapp.page.asking import ask


def test_the_table_has_the_limits_of_fig_3():
    text = ask("", {"do": "export", "name": "csv-de", "value": "curves"})["download"]["text"]
    rows = csv.DictReader(io.StringIO(text.removeprefix("\ufeff")), delimiter=";")
    row = next(row for row in rows if (row["Target"], row["Speed (km/h)"]) == ("SvL", "90,00"))
    # By hand (SRS 3.13.9.3): 25²/(2 · 0.6007 m/s²), and 25 m/s for T_be = 15.45 s and T_bs = 20.73 s.
    assert 4000 - float(row["Current: SBI (m)"].replace(",", ".")) == pytest.approx(1425, abs=0.5)
