"""Which of a sheet's columns holds what, and which rows belong to the line that is wanted."""

from typing import NamedTuple

from engine.scenario import Problem, refusal
from engine.stepwise import budget
from webapp.formats.choices import Choices, finding, listed
from webapp.formats.tables.catalogue import (
    CONFIDENCE_LEVELS,
    END,
    KDRY,
    LENGTH,
    RECORDED,
    SELECTOR,
    SIGN,
    UNUSED,
    Quantity,
    TableSchema,
)
from webapp.formats.tables.cells import HEAD_LINES, GridRow, quoted
from webapp.formats.tables.header import Body
from webapp.formats.tables.headings import fitting, heading
from webapp.formats.tables.numbers import is_numeric
from webapp.formats.tables.suspects import Suspects

MOST_LINES_OFFERED = 5000


class Binding(NamedTuple):
    """The column at `place` of the sheet, under the heading `text`, holds `quantity`."""

    quantity: Quantity
    place: int
    text: str


def _has_numbers(body: Body, place: int) -> bool:
    return any(is_numeric(row.cell(place)) for row in body.rows[:HEAD_LINES])


def _by_order(body: Body, table: TableSchema) -> dict[int, str]:
    """Without a header, the columns come in the table's own order."""
    columns, head = list(table.columns), body.rows[:HEAD_LINES]
    margin = min(row.cells.index(row.filled[0]) for row in head)
    has_levels = KDRY in columns and sum(map(is_numeric, head[0].cells)) > len(columns)
    if has_levels:
        columns += [KDRY] * (CONFIDENCE_LEVELS - 1)
        body.headings.extend([""] * (margin + len(columns) - len(body.headings)))
    return {
        place: column.key
        for place, column in enumerate(columns, margin)
        if place < len(body.headings) and (not column.optional or has_levels or _has_numbers(body, place))
    }


def _by_heading(
    body: Body, table: TableSchema, chosen: dict[int, str]
) -> tuple[dict[int, str], dict[int, Problem]]:
    """The roles that the headings give, and the questions where two columns claim one role."""
    roles: dict[int, str] = {}
    questions = {}
    for key, quantity in table.quantities.items():
        found = fitting(GridRow(0, body.headings), quantity) if key not in chosen.values() else []
        places = [place for place in found if place not in roles and place not in chosen]
        if quantity is not SIGN:
            # "Ort" beside "km" holds names of places.
            numeric = [place for place in places if _has_numbers(body, place)]
            places = numeric or ([] if quantity in table.extras else places[:1])
        if quantity is LENGTH and END.key in (roles | chosen).values():
            continue
        if len(places) > 1 and not (quantity is KDRY and len(places) == CONFIDENCE_LEVELS):
            first, second = (body.name_of(place) for place in places[:2])
            questions[places[0]] = finding(
                'both "{first}" and "{second}" could be {key}', first=first, second=second, key=key
            )
            roles |= dict.fromkeys(places[1:], UNUSED)
            del places[1:]
        roles |= dict.fromkeys(places, key)
    return roles, questions


def _selected(body: Body, places: list[int], choices: Choices) -> Body:
    """The rows with the chosen value in each of the columns at `places`."""
    rows = body.rows
    for place in places:
        values = [value for value in dict.fromkeys(row.cell(place) for row in rows) if value]
        question = finding(
            'the column "{name}" tells several lines or directions apart: {values}',
            name=body.name_of(place),
            values=listed(map(quoted, values)),
        )
        key = f"where.{place + 1}"
        offered = values[:MOST_LINES_OFFERED]
        value = choices.settle(key, offered, values[0] if values else "", question if values[1:] else None)
        if not choices.made[key].question:
            # Merged cells name the line once, in its first row.
            kept, current = [], ""
            for row in rows:
                if (current := row.cell(place) or current) == value:
                    kept.append(row)
            rows = kept
    return body._replace(rows=rows)


def _check_width(body: Body, roles: dict[int, str], *, is_positional: bool) -> None:
    """Refuse a row that was split within a value, or whose cells may have slipped to the left."""
    taken = {place for place, role in roles.items() if role != UNUSED}
    width = len(body.header.cells) if body.header else max(roles) + 1 if is_positional else len(body.headings)
    for row in body.rows:
        budget.check()
        too_wide = len(row.cells) > width and (body.separator or not body.header)
        spare = (cell for place, cell in enumerate(row.cells) if place not in taken)
        slipped = body.separator == " " and len(row.cells) < width and max(taken) >= len(taken)
        if (slipped and body.header) or (too_wide and any(map(is_numeric, spare))):
            raise refusal(
                "",
                'row {row}: "{text}" has more or fewer numbers than expected; '
                "head every column, and separate the columns with semicolons or tabs",
                row=row.number,
                text=quoted(" | ".join(row.filled)),
            )


def _missing(table: TableSchema, roles: dict[int, str]) -> list[str]:
    found = set(roles.values()) | ({"from_m"} if LENGTH.key in roles.values() else set())
    return [column.key for column in table.columns if not column.optional and column.key not in found]


def bound_columns(body: Body, table: TableSchema, choices: Choices) -> tuple[list[Binding], Body]:
    """The columns to read, in the order of `table`, and `body` with the rows to read.

    A role that is missing or claimed twice, or an unused column that could change the meaning, is left
    open in `choices`.
    """
    answers = (*table.quantities, SELECTOR, UNUSED)
    guessed = {} if body.header or table is RECORDED else _by_order(body, table)
    choices.number_columns(body.headings)
    places = range(len(body.headings))
    chosen = {place: SELECTOR for place in places if f"where.{place + 1}" in choices.given}
    chosen |= {p: role for p in places if (role := choices.given.get(f"column.{p + 1}")) in answers}
    guessed, questions = _by_heading(body, table, chosen) if body.header else (guessed, {})
    roles = {place: role for place, role in guessed.items() if role not in chosen.values()} | chosen
    whole, body = body, _selected(body, [p for p in sorted(roles) if roles[p] == SELECTOR], choices)
    if not _missing(table, roles) and table is not RECORDED:
        for place, role, question in Suspects(body, table, roles, chosen).findings():
            roles[place] = role
            questions |= {place: question} if question else {}
        body = _selected(whole, [p for p in sorted(roles) if roles[p] == SELECTOR], choices)
    for place in places:
        choices.settle(f"column.{place + 1}", answers, roles.get(place, UNUSED), questions.get(place))
    for key in _missing(table, roles):
        names = listed(body.name_of(place) for place in places if place not in roles)
        question = finding(
            "no column is recognised as {key}; unused are: {names}", key=key, names=names or "–"
        )
        choices.ask(f"role.{key}", question)
    bindings = []
    for key, quantity in table.quantities.items():
        own = sorted(place for place, role in roles.items() if role == key)
        if len(own) > 1 and not (quantity is KDRY and len(own) == CONFIDENCE_LEVELS):
            raise refusal("", "only one column can be {key}", key=key)
        own.sort(key=lambda place: heading(body.headings[place]).numbers)
        bindings += [Binding(quantity, place, body.headings[place]) for place in own]
    if bindings and not (choices.open if not body.header else _missing(table, roles)):
        # A row with nothing in the columns that are read, and no number elsewhere, is a remark.
        rows = [
            row
            for row in body.rows
            if any(row.cell(each.place) for each in bindings) or any(map(is_numeric, row.cells))
        ]
        body = body._replace(rows=rows)
        _check_width(body, roles, is_positional=bool(guessed) and not body.header)
    return bindings, body
