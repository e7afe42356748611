"""Columns of cells as values in the scenario's units, with the decimal mark settled by the whole table."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from engine import InputError
from engine.scenario import Problem, refusal
from engine.stepwise import budget
from webapp.formats.choices import Choices, finding
from webapp.formats.tables.catalogue import END, LENGTH, Quantity
from webapp.formats.tables.cells import Date, Formula, GridRow, quoted
from webapp.formats.tables.columns import Binding
from webapp.formats.tables.header import Body
from webapp.formats.tables.headings import heading
from webapp.formats.tables.numbers import Numeral, parsed
from webapp.formats.tables.units import CHAINAGE, ONE_IN, folded, unit_named

ByRow = dict[int, float]
"""A column's values by the number of their row."""

_MARKS = {"point": ".", "comma": ","}
_NAMES_UNIT = re.compile(r"(?:\bin |[(\[]|^(?=\S+$)|\b(?=mph))([^\s()\[\],;.]+)(?! ?\d)")
_ENDS = {END.key: "from_m", "svl_m": "eoa_m"}
_LEVEL = ("level", "l", "eben", "∞")
_STEEPEST_PER_CENT = 4
"""Main lines are no steeper, so a profile within this may be in per cent as well as in per mille.

That is a remark and no question, since a script must go on importing a flat line.
"""


class _Entry(NamedTuple):
    row: int
    text: str
    number: Numeral


def not_a_number(row: int, cell: str, key: str) -> InputError:
    """The refusal of `cell`, in the column with the role `key`."""
    if isinstance(cell, Date):
        return refusal(
            "",
            "row {row}: {key} is a date or a time; format the cell as a number and type the value again",
            row=row,
            key=key,
        )
    if isinstance(cell, Formula):
        return refusal(
            "",
            "row {row}: {key} is a formula with no saved result; open the file in a spreadsheet and save it",
            row=row,
            key=key,
        )
    if not cell:
        return refusal("", "row {row}: {key} is missing; fill it in or delete the row", row=row, key=key)
    return refusal(
        "",
        'row {row}: {key} must be a number, not "{text}"; correct it or delete the row',
        row=row,
        key=key,
        text=quoted(cell),
    )


def _entries(binding: Binding, rows: list[GridRow], *, is_used: bool) -> list[_Entry]:
    quantity = binding.quantity
    may_be_empty = quantity.may_have_gaps or (quantity.optional and not is_used)
    entries = []
    for row in rows:
        budget.check()
        if not (cell := row.cell(binding.place)) and may_be_empty:
            continue
        number = parsed(cell) or (
            parsed("0") if ONE_IN in quantity.scales and folded(cell) in _LEVEL else None
        )
        if number is None:
            raise not_a_number(row.number, cell, quantity.key)
        entries.append(_Entry(row.number, cell, number))
    return entries


def _marks(entries: Iterable[_Entry]) -> set[str]:
    """The decimal marks of those numbers that can be read in one way only."""
    return {mark for entry in entries if len(entry.number.by_mark) == 1 for mark in entry.number.by_mark}


def _units(quantity: Quantity) -> list[str]:
    return [unit for unit in quantity.scales if unit != CHAINAGE]


def _scaled(value: Decimal, entry: _Entry, quantity: Quantity, named: str, *, is_mixed: bool) -> float:
    """`value` in the scenario's unit. `named` is the column's; `is_mixed` if some cells have their own."""
    own = entry.number.unit
    unit = own or named or quantity.unit
    contradicts = named and own not in ("", CHAINAGE, named)
    # Among 12+345 and 13 km, a bare 14 need not be metres.
    if unit not in quantity.scales or contradicts or (is_mixed and not own and not named and value):
        raise refusal(
            "",
            'row {row}: the unit of "{text}" is unclear or does not suit {key}; '
            "give the whole column in one of these: {units}",
            row=entry.row,
            text=quoted(entry.text),
            key=quantity.key,
            units=", ".join(_units(quantity)),
        )
    if unit == ONE_IN and value:  # 0 stands for level
        return round(float(quantity.scales[unit] / value), 6)
    return float(value * quantity.scales[unit]) or 0.0


def _value(entry: _Entry, marks: set[str], choices: Choices, *, may_be_thousands: bool) -> Decimal:
    by_mark = entry.number.by_mark
    readings = sorted(set(by_mark.values()), key=abs) if len(by_mark) > 1 else list(by_mark.values())
    if len(readings) == 1:
        return readings[0]
    is_shown = len(marks) == 1 and (by_mark[min(marks)] == readings[0] or may_be_thousands)
    if "decimal" not in choices.made or not (is_shown or choices.made["decimal"].question):
        question = finding(
            'row {row}: "{text}" can mean {small} or {large}, depending on the decimal mark',
            row=entry.row,
            text=quoted(entry.text),
            small=float(readings[0]),
            large=float(readings[1]),
        )
        choices.settle(
            "decimal", _MARKS, "comma" if marks == {","} else "point", None if is_shown else question
        )
    is_given = "decimal" in choices.given
    return by_mark[min(marks) if is_shown and not is_given else _MARKS[choices.made["decimal"].value]]


def _implausible(quantity: Quantity, values: list[float]) -> bool:
    """Whether `values`, for which no unit is named, look as if they were not in the scenario's."""
    sizes = [abs(value) for value in values if value]
    is_broken = not all(value.is_integer() for value in values)
    if not sizes:
        return False
    if quantity is LENGTH:
        return median(sizes) < 20
    if quantity.key in ("time_s", "position_m"):
        step = median([abs(b - a) for a, b in pairwise(values) if a != b] or [1])
        return not 0.005 < step < 10 if quantity.key == "time_s" else step < 0.2
    if quantity.key == "speed_kmh":  # loggers write m/s as often as km/h
        return True
    if quantity.is_far_apart:
        gap = median([b - a for a, b in pairwise(sorted(set(values)))] or [1000])
        return (is_broken and gap < 10) or (max(sizes) < 1000 and gap < (250 if is_broken else 100))
    if quantity.key == "permille":
        return max(sizes) < 0.1 or (len(sizes) > 1 and median(sizes) > 60)
    return quantity.key == "kmh" and is_broken and max(sizes) < 100


def _unit_question(binding: Binding, body: Body, values: list[float], start_unit: str) -> Problem | None:
    """Why the scenario's unit cannot be assumed for a column that names none."""
    quantity = binding.quantity
    for row, text in ((title.number, cell) for title in body.titles for cell in title.filled):
        named = set(map(unit_named, _NAMES_UNIT.findall(folded(text[:200]))))
        if named.intersection(quantity.telling_units or quantity.scales) - {quantity.unit}:
            return finding(
                'row {row}: "{text}" may name the unit of {key}', row=row, text=quoted(text), key=quantity.key
            )
    # A word that is not known might be a unit.
    is_foreign = binding.text and not heading(binding.text).fits(quantity) and len(_units(quantity)) > 3
    beside_kilometres = quantity is LENGTH and start_unit not in ("", "m")
    if is_foreign or beside_kilometres or _implausible(quantity, values):
        shown = ", ".join(f"{value:.14g}" for value in values[:4])
        return finding(
            "no unit is named for {key}, which has values such as {values}", key=quantity.key, values=shown
        )
    return None


def _named_units(bindings: list[Binding], choices: Choices) -> dict[str, str]:
    """Each role's unit, as the user or the heading names it; "" for none."""
    named = {}
    for binding in bindings:
        key, units = binding.quantity.key, heading(binding.text).units
        named[key] = ""
        if units or f"unit.{key}" in choices.given:
            is_clear = len(units) == 1 and units <= binding.quantity.scales.keys()
            question = finding('the unit in "{text}" does not suit {key}', text=quoted(binding.text), key=key)
            guess = min(units) if is_clear else binding.quantity.unit
            named[key] = choices.settle(
                f"unit.{key}", _units(binding.quantity), guess, None if is_clear else question
            )
    for end, start in _ENDS.items():
        if end in named and start in named:  # in "von | bis [km]", the unit is that of both
            shared = named[start] or named[end]
            named |= {key: named[key] or shared for key in (start, end)}
    return named


def column_values(bindings: list[Binding], body: Body, choices: Choices) -> list[ByRow]:
    """The values of each of `bindings`, in the scenario's units. Doubts are left open in `choices`."""
    used = {each.quantity.key for each in bindings if any(row.cell(each.place) for row in body.rows)}
    columns = [_entries(each, body.rows, is_used=each.quantity.key in used) for each in bindings]
    own_marks = [_marks(entries) for entries in columns]
    table_marks, named = set().union(*own_marks), _named_units(bindings, choices)
    found: list[ByRow] = []
    for binding, entries, own in zip(bindings, columns, own_marks, strict=True):
        quantity, unit = binding.quantity, named[binding.quantity.key]
        written = {entry.number.unit for entry in entries} - {""}
        is_mixed = bool(written - {quantity.unit})
        # Only metres commonly run into thousands; kilometres may where they have three digits already.
        has_hundreds = any(len(entry.text) == 3 and entry.text.isdigit() for entry in entries)
        found.append({})
        for entry in entries:
            budget.check()
            in_metres = quantity.is_position and (entry.number.unit or unit) not in ("km", "mi")
            marks = own or table_marks
            if not (marks or in_metres or (quantity.is_position and has_hundreds)):
                marks = {"," if "," in entry.text else "."}
            value = _value(entry, marks, choices, may_be_thousands=in_metres or bool(own))
            found[-1][entry.row] = _scaled(value, entry, quantity, unit, is_mixed=is_mixed)
        key = f"unit.{quantity.key}"
        if key not in choices.made and _ENDS.get(quantity.key) not in named:
            shown = unit or next((each for each in _units(quantity) if each in written), "")
            is_said = shown or written or any(each.key == "decimal" for each in choices.open)
            values = list(found[-1].values())
            question = None if is_said else _unit_question(binding, body, values, named.get("from_m", ""))
            choices.settle(key, _units(quantity), shown or quantity.unit, question)
            is_gentle = 0 < max(map(abs, values), default=0) <= _STEEPEST_PER_CENT
            if quantity.key == "permille" and is_gentle and not (is_said or question):
                choices.remarks.append(
                    finding("The gradients name no unit and are taken as ‰. They could be per cent.")
                )
    return found
