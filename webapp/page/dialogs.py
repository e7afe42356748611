"""The dialogs for exports and stories, and the frame that all dialogs share."""

from collections.abc import Iterator

from webapp.page.header import VIEW_NAMES
from webapp.page.import_dialog import import_dialog, import_title
from webapp.page.sharing import share_dialog
from webapp.page.views import View
from webapp.state.importing import IMPORT_DIALOGS
from webapp.state.story import story_in
from webapp.ui.context import Page
from webapp.ui.controls import action, button, text_area
from webapp.ui.nodes import Child, Node, el


def notices(page: Page) -> Node:
    texts = [el("p", text) for text in page.ui.notices]
    close = button("×", action("dismiss"), ".icon.quiet", aria_label=page.t("Close"))
    return el("div.notices", *((el("div", *texts), close) if texts else ()), role="alert", id="notices")


def _item(label: Child, *buttons: Node) -> Node:
    return el("li", el("span", label), el("span.buttons", *buttons))


def _export(page: Page, view: View) -> Iterator[Node]:
    t = page.t

    def save(text: str, what: str, name: str, value: str = "") -> Node:
        return button(text, action("export", name=name, value=value), aria_label=f"{what}: {text}")

    handout = t("Handout: this view, all inputs and the link")
    yield el(
        "ul.items",
        _item(handout, save("HTML", handout, "handout")),
        _item(t("Scenario"), save("JSON", t("Scenario"), "scenario")),
    )
    if view.charts:
        yield el("h3", t("Charts"))
        kinds = ("SVG", "PNG")
        rows = (
            _item(chart.title, *(save(kind, chart.title, kind.lower(), name) for kind in kinds))
            for name, chart in view.charts.items()
        )
        yield el("ul.items", *rows)
    if not view.sheets:
        return
    yield el("h3", t("Tables, as CSV for Excel"))
    excels = {"csv-en": t("English"), "csv-de": t("German")}
    yield el(
        "ul.items",
        *(
            _item(s.title, *(save(text, s.title, k, s.name) for k, text in excels.items()))
            for s in view.sheets
        ),
    )


def _story(page: Page) -> Iterator[Node]:
    t = page.t
    steps = story_in(page.options.story, t).steps
    yield el(
        "p.remark", t("A story is a list of pages with captions. The link holds it, so Share passes it on.")
    )

    def row(index: int) -> Node:
        number = index + 1
        caption = text_area(
            f"caption-{index}",
            steps[index].caption,
            placeholder=t("Caption"),
            aria_label=t("Caption of step {number}", number=number),
            data_action=action("caption", index=index),
        )
        view = f"{number} · {t(VIEW_NAMES[steps[index].options.view])}"
        tools = (
            ("↑", action("move_step", index=index), t("Move step {number} up", number=number)),
            ("↓", action("move_step", index=number), t("Move step {number} down", number=number)),
            ("×", action("remove_step", index=index), t("Remove step {number}", number=number)),
        )
        icons = (button(sign, does, ".icon", aria_label=label) for sign, does, label in tools)
        return el("li", button(view, action("go_to_step", index=index)), caption, el("span.buttons", *icons))

    yield el("ol.items.story-steps", *map(row, range(len(steps))), id="story-steps")
    yield el(
        "div.buttons",
        button(t("Add this page as a step"), action("add_step"), ".primary"),
        button(t("Save the story"), action("export", name="story")) if steps else None,
        button(t("Open a file"), action("open_file"), data_file=""),
        button(t("Remove all steps"), action("new_story"))
        if steps
        else button(t("Take the tour"), action("tour")),
        id="story-buttons",
    )


def dialog(page: Page, view: View) -> Node | None:
    """The dialog that is open, if any."""
    t, name = page.t, page.ui.dialog
    if name in IMPORT_DIALOGS:
        title, content = import_title(page), import_dialog(page)
    elif name == "share":
        title, content = t("Share"), share_dialog(page)
    elif name == "export":
        title, content = t("Export"), _export(page, view)
    elif name == "story":
        title, content = t("Story"), _story(page)
    else:
        return None
    close = button("×", action("dialog"), ".icon", aria_label=t("Close"))
    head = el("div.card-head", el("h2", title, id="dialog-title"), close)
    return el("dialog", head, notices(page), *content, id="dialog", aria_labelledby="dialog-title")
