"""The boxes that views are made of: headline, cards, tables and explanations."""

from collections.abc import Iterable, Sequence

from webapp.formats.sheets import Cell, Sheet
from webapp.language import Language
from webapp.ui.context import Page
from webapp.ui.nodes import Child, Node, el
from webapp.ui.terms import prose

MOST_COLUMNS_ON_A_PHONE = 5
"""A wider table is `stacked` there: each row is a block, and each cell shows its `data-heading`."""


def headline(*sentence: Child, risk: Child = None, beside: Child = None, alarming: bool = False) -> Node:
    """The one sentence with which a view opens, and under it what the proposal risks."""
    text = el(
        "div",
        el("p.sentence.alarming" if alarming else "p.sentence", *sentence, id="sentence"),
        risk and el("p.risk", risk, id="risk"),
    )
    return el("div.headline", text, beside, id="headline")


def card(name: str, title: Child, *content: Child, beside: Iterable[Child] = (), classes: str = "") -> Node:
    """A titled box with the id `name`, by which a link can show it alone; `beside` stands by the title."""
    head = el("div.card-head", el("h2", title), *beside, id=f"{name}-head")
    return el(f"section.card{classes}", head, *content, id=name)


def remark(text: str, t: Language) -> Node:
    """A quiet paragraph of the page's own text."""
    return el("p.remark", *prose(text, t))


def fixed_indication(page: Page) -> list[Node]:
    """For wherever baselines are compared: they differ in T_indication, unless the scenario sets it."""
    t, time = page.t, page.scenario.timing.t_indication_s
    if time is None:
        return []
    text = t("T_indication is set to {time} s under Timing. Clear it to use each version's own.", time=time)
    return [remark(text, t)]


def table(
    name: str, label: str, head: Iterable[Node], rows: Iterable[Iterable[Node]], classes: str = ""
) -> Node:
    """A table that scrolls within its card where it is too wide."""
    body = el("tbody", *(el("tr", *row) for row in rows))
    grid = el(f"table{classes}", el("thead", el("tr", *head)), body)
    return el("div.scroller", grid, id=name, tabIndex="0", role="group", aria_label=label)


def column(*content: Child, text: bool = False) -> Node:
    """A column's heading: over numbers, or if `text` over words."""
    return el("th.text" if text else "th", *content, scope="col")


def row_head(*content: Child) -> Node:
    """The cell that names a row."""
    return el("th.text", *content, scope="row")


def sheet_table(sheet: Sheet, t: Language, *, wordy: bool = False) -> Node:
    """`sheet` as a table, with its numbers in the language `t`; if `wordy`, no phone is wide enough."""
    rows = list(sheet.rows)
    texts = [all(isinstance(row[n], str) for row in rows) for n in range(len(sheet.columns))]
    is_wide = wordy or len(sheet.columns) > MOST_COLUMNS_ON_A_PHONE

    def cells(row: Sequence[Cell]) -> Iterable[Node]:
        for number, (value, (header, digits)) in enumerate(zip(row, sheet.columns, strict=True)):
            label = header if is_wide else None
            if not isinstance(value, str):
                yield el("td", t.number(value, digits), data_heading=label)
            elif number:
                yield el("td.text" if texts[number] else "td", value, data_heading=label)
            else:
                yield row_head(value)

    head = (column(*prose(header, t), text=texts[number]) for number, (header, _) in enumerate(sheet.columns))
    return table(f"table-{sheet.name}", sheet.title, head, map(cells, rows), ".stacked" if is_wide else "")


def sheet_card(sheet: Sheet, t: Language, *after: Child, wordy: bool = False) -> Node:
    """`sheet` as a card, with `after` under its table."""
    return card(f"card-{sheet.name}", sheet.title, sheet_table(sheet, t, wordy=wordy), *after)


def method(name: str, t: Language, points: Iterable[tuple[str, str]]) -> Node:
    """A study's formulas and assumptions, each as a formula (or none) and a text."""
    items = (el("li", el("code", formula) if formula else None, *prose(text, t)) for formula, text in points)
    return card(f"{name}-method", t("Formulas and assumptions"), el("ul.method", *items))


def progress(name: str, label: str, done: int, total: int) -> Node:
    """What a slow study shows after `done` of its `total` steps."""
    bar = el("progress", value=str(min(done, total)), max=total, aria_label=label)
    return el("div.progress", el("span", label), bar, id=f"{name}-progress", role="status")
