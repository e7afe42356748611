"""Buttons and fields. The browser reports a click by `data-action` and an edit by `data-path`."""

from collections.abc import Iterable, Mapping
from typing import Any

from webapp.state.edits import name_of, range_of, text_of
from webapp.state.fields import Field
from webapp.ui.context import Page
from webapp.ui.nodes import MANTINE, Child, Node, as_json, component, el


def action(do: str, **details: object) -> str:
    return as_json({"do": do, **details})


def button(label: Child, does: str | None = None, classes: str = "", **props: Any) -> Node:
    return el(f"button{classes}", label, type="button", data_action=does, **props)


def choices(label: str, entries: Iterable[tuple[str, str, bool]], classes: str = ".segments") -> Node:
    """Buttons of which some are pressed, each as its text, its action and whether it is pressed."""
    buttons = (button(text, does, aria_pressed=str(pressed).lower()) for text, does, pressed in entries)
    return el(f"div.control{classes}", *buttons, role="group", aria_label=label)


def option_choices(
    page: Page, name: str, label: str, texts: Mapping[Any, str], classes: str = ".segments"
) -> Node:
    now = getattr(page.options, name)
    entries = (
        (text, action("option", name=name, value=value), value == now) for value, text in texts.items()
    )
    return el("div.contents", choices(label, entries, classes), id=f"option-{name}")


def select(texts: Mapping[str, str], value: str, **props: Any) -> Node:
    return el(
        "select", *(el("option", text, value=key) for key, text in texts.items()), data_value=value, **props
    )


def field_id(path: str) -> str:
    return "field-" + path.replace(".", "-")


def _shown(page: Page, path: str) -> str | bool:
    drafts = page.ui.drafts
    return drafts[path] if path in drafts else text_of(page.link, path, page.t)


def text_input(page: Page, path: str, field: Field, *, labelled: bool = True, bare: bool = False) -> Node:
    """A `bare` one leaves its unit and its message to the table around it."""
    t, bounds = page.t, range_of(path)
    unit = field.unit if not bare else ""
    hints = [field.srs, bounds and t("{low} to {high}", low=bounds[0], high=bounds[1])]
    return component(
        MANTINE,
        "TextInput",
        id=field_id(path),
        value=_shown(page, path),
        label=t(field.label) if labelled else None,
        aria_label=None if labelled else name_of(path, t) if bare else t(field.label),
        description=" · ".join(filter(None, hints)) if labelled else None,
        placeholder=field.empty and t(field.empty),
        rightSection=unit or None,
        rightSectionWidth=f"{0.8 + 0.5 * len(unit)}rem" if unit else None,
        rightSectionPointerEvents="none",
        error=(page.errors[path] if labelled else True) if path in page.errors else False,
        errorProps={"role": "alert"},
        autoComplete="off",
        className=f"field {field.kind}-field",
        data_path=path,
    )


def message(page: Page, *paths: str) -> Node:
    """The refusals of fields that have no room for their own."""
    texts = (el("span", page.errors[path]) for path in paths if path in page.errors)
    return el("div.message", *texts, role="alert", id=f"{field_id(paths[0])}-message")


def field(page: Page, entry: Field, texts: Mapping[str, str] | None = None) -> Node:
    t, path = page.t, entry.path
    if entry.kind == "flag":
        return component(
            MANTINE,
            "Switch",
            id=field_id(path),
            checked=_shown(page, path),
            label=t(entry.label),
            description=entry.srs or None,
            error=page.errors.get(path, False),
            className="field",
            data_path=path,
        )
    if entry.kind == "choice":
        texts = texts or {key: t(text) for key, text in entry.choices.items()}
        chooser = select(texts, str(_shown(page, path)), id=field_id(path), data_path=path)
        return el(
            "div.field.control",
            el("label", t(entry.label), htmlFor=field_id(path)),
            chooser,
            message(page, path),
        )
    return text_input(page, path, entry)
