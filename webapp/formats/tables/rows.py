"""A sheet's data as rows of a scenario, checked by the engine."""

from pydantic import ValidationError

from engine import InputError
from engine.scenario import refusal
from webapp.formats.choices import Choices, finding
from webapp.formats.tables.catalogue import SIGN, TableSchema
from webapp.formats.tables.columns import bound_columns
from webapp.formats.tables.header import Body
from webapp.formats.tables.profile import ends_too_soon, in_running_order, profile_steps, uphill_positive
from webapp.formats.tables.values import column_values

TableRow = dict[str, float | list[float]]


def _refused_by_engine(table: TableSchema, number: int, row: TableRow) -> InputError:
    for key, given in ((key, row[key]) for key in table.quantities if key in row):
        least, most = table.limits(key)
        for value in given if isinstance(given, list) else [given]:
            if not least <= value <= most:
                return refusal(
                    "",
                    "row {row}: {key} must be from {least} to {most}, not {value}; "
                    "check the value and its unit",
                    row=number,
                    key=key,
                    least=least,
                    most=most,
                    value=value,
                )
    if "svl_m" in row:
        return refusal("", "row {row}: the SvL cannot lie before its EOA", row=number)
    if "to_m" in row:
        return ends_too_soon(number)
    return refusal("", "row {row}: the first step must start at 0", row=number)


def _too_long(number: int, table: TableSchema) -> InputError:
    return refusal(
        "",
        "row {row}: this table may have at most {most} rows; import a part of it",
        row=number,
        most=table.most_rows,
    )


def _checked(rows: list[tuple[int, TableRow]], table: TableSchema) -> list[TableRow]:
    """`rows`, each with its number in the sheet, in the order of their first column."""
    if len(rows) > table.most_rows:
        raise _too_long(rows[table.most_rows][0], table)
    by_start: dict[float, tuple[int, TableRow]] = {}
    for number, row in rows:
        start = row[table.columns[0].key]
        assert isinstance(start, float)
        if start in by_start:
            raise refusal(
                "",
                "rows {first} and {second} both start at {start}; delete one of them",
                first=by_start[start][0],
                second=number,
                start=start,
            )
        by_start[start] = number, row
    try:
        table.adapter.validate_python([row for _, row in rows])
    except ValidationError as error:
        raise _refused_by_engine(table, *rows[int(error.errors()[0]["loc"][0])]) from None
    return [by_start[start][1] for start in sorted(by_start)]


def _no_rows(table: TableSchema) -> InputError:
    keys = ", ".join(column.key for column in table.columns if not column.optional)
    return refusal("", "no rows of numbers were found; the table needs the columns {keys}", keys=keys)


def table_rows(
    body: Body, table: TableSchema, choices: Choices, between: float = 0.0
) -> tuple[list[TableRow], float | None]:
    """The rows of `body`, sorted and valid for `table`, and where the last one ends [m] if the sheet says so.

    `between` is the value in the gaps between sections. Raises `Undecided` while a choice is open, and
    `InputError` for what no choice can mend.
    """
    if not body.rows:
        raise _no_rows(table)
    bindings, body = bound_columns(body, table, choices)
    choices.stop_if_open()
    if not body.rows:
        raise _no_rows(table)
    if len(body.rows) > 2 * table.most_rows:  # twice, for rows in pairs
        raise _too_long(body.rows[table.most_rows].number, table)
    numeric = [binding for binding in bindings if binding.quantity is not SIGN]
    values = list(zip(numeric, column_values(numeric, body, choices), strict=True))
    columns = {binding.quantity.key: own for binding, own in values}
    if "permille" in columns:
        sign = next((binding for binding in bindings if binding.quantity is SIGN), None)
        columns["permille"] = uphill_positive(columns["permille"], sign, body, choices)
    if table.is_along_line and table.name != "actions":
        columns = in_running_order(columns, table, choices)
    choices.stop_if_open()
    if table.is_profile:
        key = table.columns[1].key
        steps, end = profile_steps(columns, key, between, choices)
        return _checked([(step.row, {"from_m": step.start, key: step.value}) for step in steps], table), end
    rows: dict[int, TableRow] = {row.number: {} for row in body.rows}
    for key, column in columns.items():
        several = [own for binding, own in values if binding.quantity.key == key]
        for number, value in column.items():
            rows[number][key] = [own[number] for own in several] if several[1:] else value
    if "acceleration_ms2" in columns and (releases := rows.keys() - columns["acceleration_ms2"].keys()):
        rows |= {number: rows[number] | {"release": True} for number in releases}
        choices.remarks.append(finding("A row without an acceleration releases the brake."))
    return _checked(list(rows.items()), table), None
