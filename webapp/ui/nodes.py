"""Dash components as plain dicts, which are built many times faster than the classes."""

import json
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

Node: TypeAlias = dict[str, Any]
Child: TypeAlias = Node | str | None
HTML, MANTINE, CORE = "dash_html_components", "dash_mantine_components", "dash_core_components"


def component(namespace: str, kind: str, /, **props: Any) -> Node:
    """A prop that is None is left out; `data_x` and `aria_x` stand for `data-x` and `aria-x`."""
    named = {
        name.replace("_", "-") if name.startswith(("data_", "aria_")) else name: value
        for name, value in props.items()
        if value is not None
    }
    return {"type": kind, "namespace": namespace, "props": named}


def el(spec: str, /, *children: Child, **props: Any) -> Node:
    """An HTML element from `tag.class.class`. The browser updates the nearest node that has an `id`."""
    tag, _, classes = spec.partition(".")
    if "id" in props:
        props["disable_n_clicks"] = True
    return component(
        HTML,
        tag.capitalize(),
        children=[child for child in children if child] or None,
        className=classes.replace(".", " ") or None,
        **props,
    )


def rich(text: str) -> Iterator[Child]:
    """One of the page's own texts, with `**bold**` parts. Never a user's text."""
    for number, part in enumerate(text.split("**")):
        yield el("strong", part) if number % 2 else part


def as_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def descendants(nodes: Iterable[Child]) -> Iterator[Node]:
    for node in nodes:
        if isinstance(node, dict):
            yield node
            yield from descendants(node["props"].get("children", ()))
