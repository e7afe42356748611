"""Buttons and fields. The browser reports a click by `data-action` and an edit by `data-path`."""

from collections.abc import Iterable, Mapping
from typing import Any

from webapp.state.edits import name_of, note_of, range_of, text_of
from webapp.state.fields import Field
from webapp.ui.context import Page
from webapp.ui.nodes import Child, Node, as_json, el

WIDEST_RANGE_SHOWN = 100_000


def action(do: str, **details: object) -> str:
    """What a control asks for, as JSON: `do` and `details` are the keys of `Action`."""
    return as_json({"do": do, **details})


def button(label: Child, does: str | None = None, classes: str = "", **props: Any) -> Node:
    """A button that sends the action `does`; with none, a script of the page handles it."""
    return el(f"button{classes}", label, type="button", data_action=does, **props)


def headline_button(label: str, does: str, tip: str) -> Node:
    """A button to stand beside a headline, which a handout leaves out."""
    return el("div.control.by-headline", button(label, does, data_tip=tip))


def choices(label: str, entries: Iterable[tuple[str, str, bool]], classes: str = ".segments") -> Node:
    """Buttons of which some are pressed, each as its text, its action and whether it is pressed."""
    buttons = (button(text, does, aria_pressed=str(pressed).lower()) for text, does, pressed in entries)
    return el(f"div.control{classes}", *buttons, role="group", aria_label=label)


def option_choices(
    page: Page, name: str, label: str, texts: Mapping[Any, str], classes: str = ".segments"
) -> Node:
    """A button for each value of the link's option `name`; `texts` has their labels by value."""
    now = getattr(page.options, name)
    entries = (
        (text, action("option", name=name, value=value), value == now) for value, text in texts.items()
    )
    return el("div.contents", choices(label, entries, classes), id=f"option-{name}")


def select(texts: Mapping[str, str], value: str, **props: Any) -> Node:
    """A drop-down list with `value` chosen; `texts` has the labels by value."""
    return el(
        "select", *(el("option", text, value=key) for key, text in texts.items()), data_value=value, **props
    )


def field_id(path: str) -> str:
    """The id of the element that edits `path`."""
    return "field-" + path.replace(".", "-")


def _shown(page: Page, path: str) -> str | bool:
    drafts = page.ui.drafts
    return drafts[path] if path in drafts else text_of(page.link, path, page.t)


def _input(page: Page, path: str, **props: Any) -> Node:
    shown, name = _shown(page, path), field_id(path)
    return el(
        "input",
        id=name,
        data_path=path,
        data_value=as_json(shown) if isinstance(shown, bool) else shown,
        aria_invalid="true" if path in page.errors else None,
        **props,
    )


def _hint(page: Page, path: str, field: Field) -> Node | None:
    """The SRS's name and the range; but not a range that only keeps out absurd numbers."""
    t, bounds = page.t, range_of(path)
    hints = [field.srs]
    if bounds and max(map(abs, bounds)) < WIDEST_RANGE_SHOWN:
        hints.append(t("{low} to {high}", low=bounds[0], high=bounds[1]).replace("-", "−"))
    text = " · ".join(filter(None, hints))
    return el("small", text, id=f"{field_id(path)}-hint") if text else None


def text_input(page: Page, path: str, field: Field, *, labelled: bool = True, bare: bool = False) -> Node:
    """The text field for `path`. Unless `labelled`, it has no message; if `bare`, no unit either."""
    t, name = page.t, field_id(path)
    hint = _hint(page, path, field) if labelled else None
    entry = _input(
        page,
        path,
        type="text",
        autoComplete="off",
        placeholder=field.empty and t(field.empty),
        aria_label=None if labelled else name_of(path, t) if bare else t(field.label),
        aria_describedby=hint and f"{name}-hint",
    )
    return el(
        f"div.field.control.{field.kind}-field",
        el("label", t(field.label), htmlFor=name) if labelled else None,
        hint,
        el("div.entry", entry, el("span.unit", field.unit) if field.unit and not bare else None),
        message(page, path) if labelled else None,
        notes(page, path) if labelled else None,
    )


def text_area(name: str, value: str | None = None, **props: Any) -> Node:
    """Several lines of text. With no `value`, it keeps whatever the reader has put in."""
    return el("textarea", id=name, data_value=value, **props)


def message(page: Page, *paths: str) -> Node:
    """Why what was typed into these fields was refused; empty if it was not."""
    texts = (el("span", page.errors[path]) for path in paths if path in page.errors)
    return el("div.message", *texts, role="alert", id=f"{field_id(paths[0])}-message")


def notes(page: Page, *paths: str) -> Node | None:
    """For those of these fields' values that ETCS could not transmit, why not."""
    texts = dict.fromkeys(filter(None, (note_of(page.link, path, page.t) for path in paths)))
    return el("p.field-note", " ".join(texts)) if texts else None


def field(page: Page, entry: Field, texts: Mapping[str, str] | None = None) -> Node:
    """The labelled editor for `entry`. `texts` are a choice's options, where they depend on the scenario."""
    t, path = page.t, entry.path
    label = el("label", t(entry.label), htmlFor=field_id(path))
    if entry.kind == "flag":
        switch = _input(page, path, type="checkbox", role="switch")
        hint = el("small", entry.srs) if entry.srs else None
        return el("div.field.control.flag-field", switch, label, hint, message(page, path))
    if entry.kind == "choice":
        texts = texts or {key: t(text) for key, text in entry.choices.items()}
        chooser = select(texts, str(_shown(page, path)), id=field_id(path), data_path=path)
        return el("div.field.control", label, chooser, message(page, path))
    return text_input(page, path, entry)
