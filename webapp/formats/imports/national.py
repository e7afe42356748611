"""National values as they are published: a list of the SRS's names, each with its value."""

import csv
import re
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches
from itertools import chain
from typing import Any, NamedTuple

from engine import InputError
from engine.scenario import NationalValues, Problem, refusal
from webapp.formats.choices import Choices, finding, listed
from webapp.formats.imports.changes import Changes, ScenarioData, found_at
from webapp.formats.imports.national_value import KNOWN, NO_BRAKING, STEP_NAMES, StepTables, value_of
from webapp.formats.tables.catalogue import UNUSED
from webapp.formats.tables.cells import HEAD_LINES, Grid, GridRow, quoted
from webapp.formats.tables.header import Body
from webapp.formats.tables.numbers import parsed
from webapp.formats.tables.reader import chosen_sheet
from webapp.formats.tables.units import folded, unit_named

MOST_ROWS = 1000
VALUE = "value"
_NAME = re.compile(
    r"(?i)(?<![a-z0-9])([ADLMQTV]_NV[a-z0-9_]+|NID_C|D_VALIDNV|Q_SCALE)\b(?: ?[(\[]\w(?:,\w)?[)\]])?"
)
_YES_OR_NO = re.compile(r"yes|no|true|false|ja|nein")


class _Listed(NamedTuple):
    """A row with a name of the SRS, which stands in the cell at `place`."""

    row: GridRow
    name: str
    place: int


def names_national_values(text: str) -> bool:
    """Whether the start of `text` has the name of a national value."""
    return any(found[1].upper() in KNOWN | NO_BRAKING for found in _NAME.finditer(text[:20_000]))


def has_national_values(grid: Grid) -> bool:
    """Whether the start of the sheet `grid` has the name of a national value."""
    return any(names_national_values(" ".join(row.cells)) for row in grid.head)


def _split(line: str) -> list[str]:
    """Each line has its own separator, since a list that is typed or copied from a PDF has none."""
    name = _NAME.search(line)
    separator = next((sign for sign in "\t;|" if sign in line), "")
    if not separator and (
        not name or re.match(r'"?\s*,', line[name.end() :]) or line[: name.start()].rstrip('" ').endswith(",")
    ):
        separator = ","
    if separator:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    assert name
    return [line[: name.end()], line[name.end() :].lstrip('"* :=').rstrip(", ")]


def national_body(source: bytes | str, choices: Choices) -> Body:
    """The rows of an xlsx file's bytes or of text, from the first with a name on."""
    if isinstance(source, str):
        lines = enumerate(re.split(r"\r\n?|\n", source, maxsplit=20 * MOST_ROWS), 1)
        rows = (
            GridRow(n, [cell.strip() for cell in _split(line[:2000])])
            for n, line in lines
            if line.strip() and "\n" not in line
        )
    else:
        grid = chosen_sheet(source, has_national_values, choices)
        rows = (row for row in chain(grid.head, grid.rest))
    kept: list[GridRow] = []
    for row in rows:
        if row.filled and not row.filled[0].startswith("#"):
            kept.append(row._replace(cells=row.cells[:HEAD_LINES]))
        if len(kept) > MOST_ROWS or row.number > 10 * MOST_ROWS:
            raise refusal("", "a list of national values may have at most {most} rows", most=MOST_ROWS)
    start = next((n for n, row in enumerate(kept) if any(map(_NAME.search, row.cells))), None)
    if start is None:
        raise refusal("", "no name of a national value was found, such as M_NVKTINT")
    header = kept[start - 1] if start and len(kept[start - 1].filled) > 1 else None
    headings = list(header.cells) if header else []
    headings += [""] * (max(len(row.cells) for row in kept[start:]) - len(headings))
    return Body(kept[:start], header, headings, kept[start:], "")


def _listed(row: GridRow) -> _Listed | None:
    """A cell that is just a name goes before one that mentions a name."""
    found = [(place, hit) for place, cell in enumerate(row.cells) if (hit := _NAME.search(cell))]
    if not found:
        return None
    place, match = next((each for each in found if each[1][0] == each[1].string), found[0])
    name = match[1].upper()
    unnumbered = name.rstrip("_0123456789")
    return _Listed(row, unnumbered if unnumbered in STEP_NAMES else name, place)


def _unit_in(cell: str) -> str | None:
    return unit_named(cell[:20].strip("()[]"))


def _value_place(body: Body, rows: list[_Listed], choices: Choices) -> int:
    """The column of values; lists often have the SRS's defaults, or other countries, beside it."""

    def count(place: int) -> int:
        cells = (each.row.cell(place) for each in rows if place != each.place)
        return sum(bool(parsed(cell) or _YES_OR_NO.fullmatch(folded(cell))) for cell in cells)

    choices.number_columns(body.headings)
    body.headings.extend([""] * (rows[0].place + 2 - len(body.headings)))
    counts = {place: count(place) for place in range(len(body.headings)) if place != rows[0].place}
    if any(found for place, found in counts.items() if place > rows[0].place):
        # Numbers to the left of the names count the rows.
        counts = {place: found * (place > rows[0].place) for place, found in counts.items()}
    likely = [place for place, found in counts.items() if found and 2 * found >= max(counts.values())]
    headed = [place for place in counts if folded(body.headings[place]) in ("value", "wert", "valeur")]
    chosen = [place for place in counts if choices.given.get(f"column.{place + 1}") == VALUE]
    places = chosen or headed or likely or [rows[0].place + 1]
    places = [place for place in places if choices.given.get(f"column.{place + 1}") != UNUSED]
    names = listed(body.name_of(place) for place in places or counts)
    if len(places) != 1:
        choices.ask(f"role.{VALUE}", finding("which column holds the values: {names}", names=names or "–"))
    for place, found in counts.items():
        # A column of units is read beside the values, so it is not called unused.
        has_units = not found and any(_unit_in(each.row.cell(place)) for each in rows)
        if not has_units or place in places or f"column.{place + 1}" in choices.given:
            choices.settle(f"column.{place + 1}", (VALUE, UNUSED), VALUE if places == [place] else UNUSED)
    choices.stop_if_open()
    return places[0]


def _value(each: _Listed, place: int, body: Body) -> Any:
    cell, beside = each.row.cell(place), each.row.cell(place + 1)
    if beside.isdigit() and cell.isdigit() and not body.headings[place + 1]:
        raise refusal(
            "",
            '"{text}" may be one number with a decimal comma; write it with a point',
            text=quoted(f"{cell},{beside}"),
        )
    unit = next(filter(None, map(_unit_in, each.row.cells)), "")
    return value_of(each.name, cell, unit)


def _checked(values: dict[str, Any], old: dict[str, Any]) -> list[Problem]:
    try:
        NationalValues.checked(old | values)
    except InputError as error:
        return list(error.problems)
    return []


def national_changes(body: Body, document: ScenarioData, choices: Choices) -> Changes:
    """What the list in `body` changes in `document`. Raises an `InputError` with all of its problems."""
    rows = [each for each in map(_listed, body.rows) if each]
    place = _value_place(body, rows, choices)
    values: dict[str, Any] = {}
    steps, unused, problems = StepTables(), [], []
    for each in rows:
        try:
            if each.name in NO_BRAKING:
                unused.append(each.name)
            elif each.name not in KNOWN:
                nearest = get_close_matches(each.name[:40], KNOWN | NO_BRAKING, n=1, cutoff=0)[0]
                raise refusal("", 'is not a known key; the nearest is "{nearest}"', nearest=nearest)
            elif each.name in STEP_NAMES:
                steps.add(each.name, _value(each, place, body))
            elif values.setdefault(each.name, value := _value(each, place, body)) != value:
                raise refusal("", "is given twice, with different values")
        except InputError as error:
            problems += [replace(problem, field=each.name[:40]) for problem in error.problems]
    accuracy = values.pop("Q_NVLOCACC", None)
    values |= steps.tables()
    old = found_at(document, "national_values")
    old = old if isinstance(old, dict) else {}
    if problems := problems + _checked(values, old):
        raise InputError(*problems)
    changes = {f"national_values.{name}": value for name, value in values.items()}
    if accuracy is not None and found_at(document, "track.stop"):
        changes["track.stop.location_accuracy_m"] = values["Q_NVLOCACC"] = accuracy
    elif accuracy is not None:
        unused.append("Q_NVLOCACC")
    _say(
        values,
        unused,
        NationalValues.checked(old | {k: v for k, v in values.items() if k != "Q_NVLOCACC"}),
        choices.remarks,
    )
    return Changes(changes)


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(" / ".join(map(_shown, row.values())) for row in value)
    return "–" if value is None else f"{Decimal(repr(float(value))).normalize():f}"


def _say(values: dict[str, Any], unused: list[str], result: NationalValues, remarks: list[Problem]) -> None:
    taken = ", ".join(f"{name} = {_shown(value)}" for name, value in values.items())
    remarks.append(finding("Taken: {values}.", values=taken or "–"))
    if unused:
        remarks.append(finding("Not used: {names}.", names=listed(dict.fromkeys(unused), 60)))
    if kept := [name for name in result.model_dump(exclude_defaults=True) if name not in values]:
        remarks.append(
            finding(
                "Not in the list, and left as in the scenario, unlike the SRS's defaults: {names}.",
                names=listed(kept),
            )
        )
