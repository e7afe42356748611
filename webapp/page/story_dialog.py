"""The Story dialog: the steps, their captions and order, and what each shows."""

from collections.abc import Iterator

from webapp.page.header import VIEW_NAMES
from webapp.page.panels import chooser
from webapp.page.views import View
from webapp.state.story import Step, story_in
from webapp.ui.context import Page
from webapp.ui.controls import action, button, text_area
from webapp.ui.nodes import Node, el


def _shows(page: Page, view: View, index: int, step: Step) -> Node:
    """Only the view on show knows its parts, so any other step has to be opened first."""
    t, number, options = page.t, index + 1, page.options
    label = t("What step {number} shows", number=number)
    same = all(getattr(options, key) == getattr(step.options, key) for key in ("view", "study", "show"))
    if options.step == number and same:
        return chooser(page, view, f"shows-{index}", action("step_shows", index=index), label)
    text = t("Shows a part. Change…") if step.options.show else t("Shows the whole view. Change…")
    return button(text, action("edit_step", index=index), ".link", aria_label=f"{label}: {text}")


def _row(page: Page, view: View, index: int, step: Step) -> Node:
    t, number = page.t, index + 1
    caption = text_area(
        f"caption-{index}",
        step.caption,
        placeholder=t("Caption"),
        aria_label=t("Caption of step {number}", number=number),
        data_action=action("caption", index=index),
    )
    tools = (
        ("↑", action("move_step", index=index), t("Move step {number} up", number=number)),
        ("↓", action("move_step", index=number), t("Move step {number} down", number=number)),
        ("×", action("remove_step", index=index), t("Remove step {number}", number=number)),
    )
    return el(
        "li",
        button(f"{number} · {t(VIEW_NAMES[step.options.view])}", action("go_to_step", index=index)),
        el("div", caption, el("div", _shows(page, view, index, step), id=f"step-{index}-part")),
        el("span.buttons", *(button(sign, does, ".icon", aria_label=label) for sign, does, label in tools)),
    )


def story_dialog(page: Page, view: View) -> Iterator[Node]:
    """The dialog's content, over `view`."""
    t = page.t
    steps = story_in(page.options.story, t).steps
    yield el(
        "p.remark", t("A story is a list of pages with captions. The link holds it, so Share passes it on.")
    )
    yield el(
        "ol.items.story-steps", *(_row(page, view, *each) for each in enumerate(steps)), id="story-steps"
    )
    keeping = (
        button(t("Save the story"), action("export", name="story")),
        button(t("Save as one offline file"), action("export", name="workshop", value="story")),
    )
    yield el(
        "div.buttons",
        button(t("Add this page as a step"), action("add_step"), ".primary"),
        *(keeping if steps else ()),
        button(t("Open a file"), action("open_file"), data_file=""),
        button(t("Remove all steps"), action("new_story"))
        if steps
        else button(t("Take the tour"), action("tour")),
        id="story-buttons",
    )
