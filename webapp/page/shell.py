"""The whole page: header, controls and view, or what a damaged link gets instead."""

from collections.abc import Iterable

from engine.scenario import Problem
from webapp.examples import EXAMPLES
from webapp.language import Language
from webapp.page.dialogs import dialog, notices
from webapp.page.examples import is_edited, title_of
from webapp.page.header import brand, header, story_bar
from webapp.page.panels import shown_nodes
from webapp.page.sidebar import sidebar
from webapp.page.views import View
from webapp.release import NAME, VERSION
from webapp.state.edits import described
from webapp.ui.context import Page
from webapp.ui.controls import action, button
from webapp.ui.nodes import Child, Node, el
from webapp.ui.provisos import provisos_line
from webapp.ui.terms import prose


def disclaimer(t: Language) -> str:
    """What stands under every view and handout."""
    return t(
        "A study tool, not a certified one. The proposal is that of Marek, Myslivec and Drápal, and is not "
        "part of the SRS."
    )


def _footnote(t: Language) -> Node:
    """The disclaimer and the version."""
    version = t("Version {version}.", version=VERSION)
    return el("p.disclaimer", *prose(disclaimer(t), t), " ", version, id="disclaimer")


def appearance(page: Page) -> dict[str, object]:
    """What a reply says of the document as a whole: its title, language, sizes and colours."""
    look, title = page.look, page.scenario.title
    return {
        "title": f"{title} – {NAME}" if title else NAME,
        "language": page.t.code,
        "look": {
            "unit": look.unit,
            "dark": look.dark,
            "colours": look.colours,
            "variables": look.variables(),
        },
    }


def _mishaps(t: Language) -> Node:
    """Hidden until the browser finds that a request went wrong."""
    away = t("The server is away. Your scenario is safe in the link; the page will go on by itself.")
    failed = t("The server could not answer that, so nothing was changed.")
    return el("div", el("div.away", away, id="away"), el("div.failed", failed, id="failed"), role="alert")


def main_area(page: Page, view: View, bar: Node | None, *below_bar: Node) -> Node:
    """What is on show of `view`, between the story's `bar` and the footnote."""
    name = page.options.view
    return el(
        "main",
        el("div.contents", bar, id="story-slot"),
        *below_bar,
        el("p.title", page.scenario.title, id="title"),
        provisos_line(page),
        el(f"div.view.{name}", *shown_nodes(page, view), id=f"view-{name}"),
        _footnote(page.t),
        id="main",
    )


def shell(page: Page, view: View) -> list[Child]:
    """The whole page around `view`."""
    t, present = page.t, page.options.present
    popup, edited = dialog(page, view), title_of(page) if is_edited(page) else None
    notice_slot = el("div.contents", None if popup else notices(page), id="notice-slot")
    main = main_area(page, view, story_bar(page, view), notice_slot)
    return [
        el(
            "div.contents",
            el("header.unseen", brand()) if present else header(page, edited),
            id="header-slot",
        ),
        el("div.body", main, sidebar(page), id="body"),
        el("div", popup, id="dialog-slot"),
        _mishaps(t),
    ]


def damaged(page: Page, problems: Iterable[Problem]) -> list[Child]:
    """The page for a link that does not open because of `problems`."""
    t = page.t
    examples = (button(t(example.title), action("example", value=name)) for name, example in EXAMPLES.items())
    main = el(
        "main.damaged",
        el("h2", t("This link cannot be opened")),
        el("ul", *(el("li", described(problem, t)) for problem in problems), role="list", id="damage"),
        notices(page),
        el("p", t("Start from an example instead, or open a scenario file:")),
        el(
            "div.buttons",
            *examples,
            button(t("Open a file"), action("open_file"), ".primary", data_file=""),
        ),
    )
    return [el("header.top", brand()), main, _mishaps(t)]
