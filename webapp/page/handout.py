"""The handout: a view as one HTML file. The browser adds the charts and the live numbers."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import Any

from webapp.page.examples import title_of
from webapp.page.sharing import qr_code, shared_url
from webapp.page.shell import disclaimer
from webapp.page.sidebar import sliders_in_use
from webapp.release import NAME, VERSION, style_text
from webapp.state.edits import applies, text_of, value_of
from webapp.state.fields import FIELDS, OPTIONS, SECTIONS, Field, Table
from webapp.ui.cards import card, column, row_head
from webapp.ui.context import Page
from webapp.ui.nodes import HTML, Child, Node, el
from webapp.ui.provisos import provisos_line

STYLE_SHEETS = ("base", "cards", "drive", "handout")
_ATTRIBUTES = {"className": "class", "colSpan": "colspan"}
_KEPT = ("id", "class", "colspan", "scope", "href", "src", "alt", "role", "aria-label", "data-")


def _attribute(name: str, value: Any) -> str:
    if name == "style":
        styles = (f"{key}:{each}" for key, each in value.items())
        return f' style="{escape(";".join(styles))}"'
    name = _ATTRIBUTES.get(name, name)
    return f' {name}="{escape(str(value))}"' if name.startswith(_KEPT) else ""


def as_html(nodes: Iterable[Child]) -> str:
    """Without the controls, which do nothing on paper."""
    parts = []
    for node in nodes:
        if not isinstance(node, dict):
            parts.append(escape(node or ""))
            continue
        tag, props = node["type"].lower(), node["props"]
        if (
            node["namespace"] == HTML
            and tag != "button"
            and "control" not in props.get("className", "").split()
        ):
            attributes = "".join(_attribute(name, value) for name, value in props.items())
            parts.append(
                f"<{tag}{attributes}>"
                + ("" if tag == "img" else f"{as_html(props.get('children', ()))}</{tag}>")
            )
    return "".join(parts)


def _text(page: Page, path: str, field: Field) -> str:
    t, text = page.t, text_of(page.link, path, page.t)
    if isinstance(text, bool):
        return t("yes") if text else t("no")
    if field.choices:
        return t(field.choices[text])
    return f"{text} {field.unit}".strip() if text else t(field.empty or "")


def _input_rows(page: Page, entries: Iterable[Field | Table]) -> Iterator[Node]:
    t = page.t
    for entry in (entry for entry in entries if applies(page.link, entry)):
        if isinstance(entry, Field):
            name = row_head(t(entry.label), entry.srs and el("small", f" {entry.srs}"))
            yield el("tr", name, el("td", _text(page, entry.path, entry)))
            continue
        rows = [
            " · ".join(_text(page, f"{entry.path}.{number}.{c.path}", c) for c in entry.columns)
            for number in range(len(value_of(page.link, entry.path) or ()))
        ]
        name = row_head(t(entry.label), el("small", f" ({' · '.join(t(c.label) for c in entry.columns)})"))
        if rows:
            yield el("tr", name, el("td", *(el("span.row", row) for row in rows)))
        else:
            yield el("tr", row_head(t(entry.label)), el("td", t("none")))


def _inputs(page: Page) -> Node:
    t, study = page.t, page.options.study
    state = [FIELDS[slider.path] for slider in sliders_in_use(page)]
    groups: list[tuple[str, Iterable[Field | Table]]] = [(t("State"), state)] if state else []
    groups += [(t(title), entries) for title, entries in SECTIONS.values()]
    if page.options.view == "studies":
        own = (f"options.{study}", "options.release_kmh") if study == "headway" else f"options.{study}"
        groups.append((t("Study"), [entry for entry in OPTIONS if entry.path.startswith(own)]))
    tables = (
        el("table", el("tr", column(title, text=True), el("td")), *_input_rows(page, entries))
        for title, entries in groups
    )
    return card("inputs", t("Inputs"), el("div.input-tables", *tables))


def handout(page: Page, view: Iterable[Node]) -> str:
    """The file's text, for the nodes of `view`."""
    t, url = page.t, shared_url(page, story=None, step=None)
    title = page.scenario.title or title_of(page)
    code = qr_code(url)
    link = el("a", url, href=url) if url.startswith(("http://", "https://")) else url
    body = [
        el("h1", NAME, title and f": {title}"),
        provisos_line(page),
        el(f"div.view.{page.options.view}", *view),
        el(
            "footer",
            el("img", src=code, alt=t("QR code of the link")) if code else None,
            el(
                "div",
                el("p", disclaimer(t), " ", t("Version {version}.", version=VERSION)),
                el("p.url", link),
            ),
        ),
        _inputs(page),
    ]
    variables = ";".join(f"{name}:{value}" for name, value in page.look.variables().items())
    styles = style_text(STYLE_SHEETS)
    return (
        f'<!DOCTYPE html><html lang="{t.code}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title or NAME)}</title><style>:root{{{variables}}}{styles}</style></head>"
        f"<body><main>{as_html(body)}</main></body></html>"
    )
