"""A part of a view alone: what a story's step chooses to show, and what fits a screen in Present.

A view's cards lie in rows. The link's `show` names cards, or a chart without the rest of its card.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import takewhile

from webapp.page.views import View
from webapp.ui.context import Page
from webapp.ui.controls import select
from webapp.ui.nodes import Child, Node, descendants, el


def _is(node: Child, kind: str) -> bool:
    return isinstance(node, dict) and kind in node["props"].get("className", "").split()


def _cards(node: Node) -> list[Node]:
    return [each for each in descendants([node]) if _is(each, "card") and each["type"] == "Section"]


def _rows(view: View) -> Iterator[list[Node]]:
    for node in view.nodes:
        cards = _cards(node)
        yield from [cards] if cards and _is(node, "pair") else ([card] for card in cards)


def _name(node: Node) -> str:
    name: str = node["props"]["id"]
    return name.removeprefix("card-").removesuffix("-card")


def _text(node: Child) -> str:
    return "".join(map(_text, node["props"].get("children", ()))) if isinstance(node, dict) else node or ""


def _title(card: Node) -> str:
    return " / ".join(_text(each) for each in descendants([card]) if each["type"] == "H2")


def _charts_alone(card: Node) -> Iterator[Node]:
    """For a model in Drive: the card with its chart, but without the timeline and the display."""
    head, *content = card["props"]["children"]
    if any(_is(each, "cab") for each in descendants(content)):
        for chart in (each for each in descendants(content) if _is(each, "chart")):
            own = {"id": f"{chart['props']['id']}-card", "children": [head, chart]}
            yield card | {"props": card["props"] | own}


def choices_of(page: Page, view: View) -> Mapping[str, str]:
    """The values that `show` can have in this view, with their labels."""
    t, choices = page.t, {}
    for row in _rows(view):
        for cards in (row, *([card] for card in row)):
            choices[",".join(map(_name, cards))] = " + ".join(map(_title, cards))
        charts = [chart for card in row for chart in _charts_alone(card)]
        for cards in (charts, *([chart] for chart in charts)) if charts else ():
            title = t("{title}: only the chart", title=" + ".join(map(_title, cards)))
            choices[",".join(map(_name, cards))] = title
    return choices


def _chosen(view: View, names: Collection[str]) -> list[Node]:
    cards = (each for row in _rows(view) for card in row for each in (card, *_charts_alone(card)))
    return [card for card in cards if _name(card) in names]


def _main_row(view: View) -> list[Node]:
    """The models' row, if there is one; else the first."""
    rows = list(_rows(view))
    return next((row for row in rows if _is(row[0], "model")), rows[0] if rows else [])


def _is_cut(page: Page, view: View) -> bool:
    """Charts have to fit the screen in Present; a view of tables alone may scroll."""
    return page.options.present and bool(view.charts)


def shown_cards(page: Page, view: View) -> Sequence[Node]:
    """The cards that the link chooses; else in Present the main row; else none, which means all."""
    chosen = _chosen(view, page.options.show) if page.options.show else []
    return chosen or (_main_row(view) if _is_cut(page, view) else [])


def shown_nodes(page: Page, view: View) -> list[Node]:
    """The view's nodes. Of a part, what stands above the cards stays, and so does the models' legend."""
    cards = shown_cards(page, view)
    if not cards:
        return view.nodes
    main = _main_row(view)[0]
    before = takewhile(lambda node: main not in _cards(node), view.nodes)
    above = [node for node in before if not _cards(node)]
    if all(_name(card) in ("current", "current-chart") for card in cards):
        above = [node for node in above if not _is(node, "headline")]  # it speaks of the proposal
    legends = [node for node in view.nodes if _is(node, "legend") and any(_is(c, "model") for c in cards)]
    return [*above, el("div.pair.charts.chosen", *cards, id="chosen"), *legends]


def chooser(page: Page, view: View, name: str, does: str, label: str) -> Node:
    """A list with the id `name`, from which to choose the part on show. A choice sends the action `does`."""
    cards = shown_cards(page, view)
    now, whole = ",".join(map(_name, cards)), {} if _is_cut(page, view) else {"": page.t("The whole view")}
    choices = {**whole, **choices_of(page, view)}
    choices.setdefault(now, " + ".join(map(_title, cards)))
    return select(choices, now, id=name, data_action=does, aria_label=label)
