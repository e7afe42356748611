"""A table of the scenario, to edit in place."""

from webapp.state.edits import value_of
from webapp.state.fields import Table
from webapp.state.ui_state import ROWS_PER_PAGE
from webapp.ui.cards import column
from webapp.ui.context import Page
from webapp.ui.controls import action, button, field_id, message, notes, text_input
from webapp.ui.nodes import Node, el


def table_editor(page: Page, table: Table) -> Node:
    """One page of the rows of `table`, with the buttons that add, import and remove rows."""
    t, path = page.t, table.path
    count = len(value_of(page.link, path) or ())
    last_page = max(0, count - 1) // ROWS_PER_PAGE
    shown_page = min(page.ui.pages.get(path, 0), last_page)
    rows = range(shown_page * ROWS_PER_PAGE, min(count, (shown_page + 1) * ROWS_PER_PAGE))

    def row(number: int) -> Node:
        cells = (
            text_input(page, f"{path}.{number}.{c.path}", c, labelled=False, bare=True) for c in table.columns
        )
        remove = action("remove_row", name=path, index=number)
        label = t("Remove row {row}", row=number + 1)
        return el(
            "tr",
            *(el("td", cell) for cell in cells),
            el("td", button("×", remove, ".icon", aria_label=label)),
        )

    def turn(text: str, to: int, label: str) -> Node:
        to = max(0, min(last_page, to))
        return button(
            text, action("page", name=path, index=to), ".icon", aria_label=label, id=f"{field_id(path)}{text}"
        )

    head = [column(t(c.label), c.unit and el("small", c.unit), text=True) for c in table.columns]
    grid = el("table", el("thead", el("tr", *head, el("td"))), el("tbody", *map(row, rows)))
    pager = el(
        "div.pager",
        turn("«", 0, t("First rows")),
        turn("‹", shown_page - 1, t("Previous rows")),
        el("span", t("{first} to {last} of {count}", first=rows.start + 1, last=rows.stop, count=count)),
        turn("›", shown_page + 1, t("Next rows")),
        turn("»", last_page, t("Last rows")),
    )
    may_be_empty = bool(table.first_row) and not path.startswith("train.brakes")
    buttons = el(
        "div.buttons",
        button(t("Add row"), action("add_row", name=path)),
        button(t("Import or paste"), action("dialog", name=path)),
        button(t("Clear"), action("clear_rows", name=path)) if count > 1 and may_be_empty else None,
    )
    return el(
        "fieldset.editor",
        el("legend", t(table.label)),
        grid if count else None,
        message(page, path, *(draft for draft in page.errors if draft.startswith(f"{path}."))),
        notes(page, path, *(f"{path}.{number}.{c.path}" for number in rows for c in table.columns)),
        pager if last_page else None,
        buttons,
        id=field_id(path),
        data_table=path,
    )
