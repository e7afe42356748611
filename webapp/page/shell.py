"""The whole page: header, controls and view, or what a damaged link gets instead."""

from collections.abc import Iterable

from engine.scenario.problems import Problem
from webapp.examples import EXAMPLES
from webapp.language import Language
from webapp.page.dialogs import dialog, notices
from webapp.page.header import brand, header, story_bar
from webapp.page.sidebar import sidebar
from webapp.page.views import View
from webapp.release import VERSION
from webapp.state.edits import described
from webapp.ui.cached_parts import cached_part
from webapp.ui.context import Page
from webapp.ui.controls import action, button
from webapp.ui.nodes import Child, Node, el
from webapp.ui.terms import prose


def disclaimer(t: Language) -> str:
    """What stands under every view and handout."""
    return t(
        "A study tool, not a certified one. The proposal is that of Marek, Myslivec and Drápal, and is not "
        "part of the SRS."
    )


def _mishaps(t: Language) -> Node:
    """Hidden until the browser finds that a request went wrong."""
    away = t("The server is away. Your scenario is safe in the link; the page will go on by itself.")
    failed = t("The server could not answer that, so nothing was changed.")
    return el("div", el("div.away", away, id="away"), el("div.failed", failed, id="failed"), role="alert")


def shell(page: Page, view: View) -> list[Child]:
    """The whole page around `view`."""
    t, title, present = page.t, page.scenario.title, page.options.present
    popup = dialog(page, view)
    main = el(
        "main",
        el("div.contents", story_bar(page), id="story-slot"),
        el("div.contents", None if popup else notices(page), id="notice-slot"),
        el("p.title", title, id="title"),
        el(f"div.view.{page.options.view}", *view.nodes, id=f"view-{page.options.view}"),
        el(
            "p.disclaimer",
            *prose(disclaimer(t), t),
            " ",
            t("Version {version}.", version=VERSION),
            id="disclaimer",
        ),
        id="main",
    )
    return [
        el(
            "div.contents",
            el("header.unseen", brand()) if present else cached_part(page, header),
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
