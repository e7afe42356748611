"""Numbers typed into a field."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.webapp.inputs import refusal_of
from webapp.formats.typed import read_number, write_number
from webapp.language import Language


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0,3", 0.3),
        (" .5 ", 0.5),
        ("0,175", 0.175),
        ("−12,", -12),
        ("+1e3", 1000),
        ("1 600", 1600),
        ("1\u202f600,5", 1600.5),
        ("1’600", 1600),
        ("1,600.5", 1600.5),
        ("1.600,5", 1600.5),
        ("1.200.000", 1_200_000),
        ("1,6000", 1.6),
    ],
)
def test_either_format_is_read(typed, value):
    assert read_number(typed) == value


@pytest.mark.parametrize("typed", ["1,600", "1.600", "-1,600"])
def test_a_possible_thousands_separator_is_refused_only_where_thousands_fit(typed):
    assert "can be read in two ways" in refusal_of(read_number, typed, 1600)
    assert abs(read_number(typed, 1599)) == 1.6


@pytest.mark.parametrize("typed", ["nan", "inf", "1_000", "1,2,3", "1 2", "12 m", "٣", "-", "1e9999", "0x10"])
def test_what_is_no_number(typed):
    assert refusal_of(read_number, typed) == f'"{typed}" is not a number'


def test_an_empty_field():
    assert refusal_of(read_number, " ") == "is required"


@given(st.integers(-(10**10), 10**10) | st.integers(-(10**4), 10**4), st.sampled_from(["en", "de"]))
def test_what_is_written_is_read_back(thousandths, code):
    assert read_number(write_number(thousandths / 1000, Language(code))) == thousandths / 1000
