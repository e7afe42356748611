"""The bar at the top, and the one that takes its place under a story."""

from engine.scenario import phrase
from webapp.examples import EXAMPLES
from webapp.language import MARKS, Language
from webapp.page.panels import choices_of, chooser, shown_cards
from webapp.page.views import View
from webapp.release import NAME
from webapp.state.story import story_in
from webapp.ui.context import Page
from webapp.ui.controls import action, button, choices, option_choices, select
from webapp.ui.nodes import Child, Node, el

VIEW_NAMES = {
    "compare": phrase("Compare"),
    "drive": phrase("Drive"),
    "studies": phrase("Studies"),
    "model": phrase("Model"),
}


def brand() -> Node:
    """The product's name, as the page's heading."""
    return el("h1", NAME)


def _theme(page: Page) -> Node:
    dark = page.options.theme == "dark"
    label = page.t("Light colours") if dark else page.t("Dark colours")
    does = action("option", name="theme", value="light" if dark else "dark")
    return button(el("span.half-moon"), does, ".icon", id="theme", aria_label=label, data_tip=label)


def _share(page: Page) -> Node:
    return button(page.t("Share"), action("dialog", name="share"), ".primary", id="share", data_copy="")


def header(page: Page, edited: str | None) -> Node:
    """`edited` is the title of an example that has been changed; choosing the example then restores it."""
    t, example = page.t, None if edited else page.options.example
    examples = {} if example else {"": edited or t("Examples…")}
    examples |= {name: t(each.title) for name, each in EXAMPLES.items()}
    languages = ((code.upper(), action("option", name="lang", value=code), code == t.code) for code in MARKS)
    return el(
        "header.top",
        brand(),
        select(
            examples, example or "", id="examples", aria_label=t("Example"), data_action=action("example")
        ),
        el(
            "nav",
            option_choices(page, "view", t("View"), {k: t(name) for k, name in VIEW_NAMES.items()}, ".tabs"),
        ),
        el(
            "div.tools",
            el("div", choices(t("Language"), languages), id="languages"),
            _theme(page),
            button(t("Story"), action("dialog", name="story"), ".wide-only", id="story"),
            button(t("Present"), action("option", name="present", value=True), ".wide-only", id="present"),
            button(t("Export"), action("dialog", name="export"), ".wide-only", id="export"),
            _share(page),
        ),
        id="header",
    )


def caption_bar(t: Language, caption: str, count: str, *tools: Child) -> Node:
    """A step's caption and its number, with the buttons that turn the story, and then `tools`."""
    return el(
        "section.story",
        el("p.caption", caption, id="caption", aria_live="polite"),
        el(
            "div.tools",
            button("‹", action("turn", value="back"), ".icon", aria_label=t("Previous step")),
            el("span", count, id="step-count"),
            button("›", action("turn"), ".icon", aria_label=t("Next step")),
            *tools,
        ),
        id="story-bar",
        aria_label=t("Story"),
    )


def story_bar(page: Page, view: View) -> Node | None:
    """The bar for a step or for Present. Whenever only a part of `view` is on show, it offers the others."""
    t, options = page.t, page.options
    steps = story_in(options.story, t).steps
    number = options.step if options.step and options.step <= len(steps) else 0
    parts = None
    if shown_cards(page, view) or (options.present and choices_of(page, view)):
        parts = chooser(page, view, "part", action("option", name="show"), t("What to show"))
    if not number and not options.present:
        return parts and el("div.parts", parts)
    hint = t("Press → to start the story.") if steps else t("Press → to start the guided tour.")
    leave = (
        action("option", name="present", value=False) if options.present else action("option", name="step")
    )
    return caption_bar(
        t,
        steps[number - 1].caption if number else hint,
        f"{number} / {len(steps)}" if number else "",
        parts,
        *((_theme(page), _share(page)) if options.present else ()),
        button("×", leave, ".icon", id="leave", aria_label=t("Leave"), data_tip=t("Leave")),
    )
