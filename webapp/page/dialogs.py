"""The dialog for exports, and the frame that all dialogs share."""

from collections.abc import Iterator

from webapp.page.import_dialog import import_dialog, import_title
from webapp.page.sharing import share_dialog
from webapp.page.story_dialog import story_dialog
from webapp.page.views import View
from webapp.state.importing import IMPORT_DIALOGS
from webapp.ui.context import Page
from webapp.ui.controls import action, button
from webapp.ui.nodes import Child, Node, el


def notices(page: Page) -> Node:
    """The messages about the last actions, which stay until the next."""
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
    offline, story = (
        t("This page as one file that plays offline"),
        t("The story as one file that plays offline"),
    )
    yield el(
        "ul.items",
        _item(handout, save("HTML", handout, "handout")),
        _item(offline, save("HTML", offline, "workshop")),
        _item(story, save("HTML", story, "workshop", "story")) if page.options.story else None,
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
        title, content = t("Story"), story_dialog(page, view)
    else:
        return None
    close = button("×", action("dialog"), ".icon", aria_label=t("Close"))
    head = el("div.card-head", el("h2", title, id="dialog-title"), close)
    return el("dialog", head, notices(page), *content, id="dialog", aria_labelledby="dialog-title")
