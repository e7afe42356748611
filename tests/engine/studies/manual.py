"""Reads the tables of a page under docs/, so that tests can hold their figures."""

import math
import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"
SIGNS = {"×": "*", "−": "-", "²": "**2", "√": "sqrt", "ln": "log"}


def table(page, heading):
    """The rows of the first table under a heading, as lists of cells."""
    text = (DOCS / page).read_text(encoding="utf-8").split(f"# {heading}\n")[1]
    lines = re.search(r"(^\|.*\n)+", text, re.MULTILINE).group().splitlines()[2:]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def printed(cell):
    """What rounds to the number with which a cell begins."""
    number = cell.split()[0].replace("−", "-")
    return pytest.approx(float(number), abs=0.5001 * 10 ** -len(number.partition(".")[2]))


def calculated(cell):
    """What a calculator gives for a cell."""
    for sign, python in SIGNS.items():
        cell = cell.replace(sign, python)
    return eval(cell.strip("`"), {"__builtins__": {}, "sqrt": math.sqrt, "log": math.log})
