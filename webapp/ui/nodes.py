"""Dash components as plain dicts, which are built many times faster than the classes."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, TypeAlias

Node: TypeAlias = dict[str, Any]
Child: TypeAlias = Node | str | None
HTML, CORE = "dash_html_components", "dash_core_components"
OWN = "etcs_components"
"""The namespace of static/js/page/components.js."""
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=m\b|s\b|km/h|%)")


@cache
def _spelt(name: str) -> str:
    return name.replace("_", "-") if name.startswith(("data_", "aria_")) else name


def component(namespace: str, kind: str, /, **props: Any) -> Node:
    """A prop that is None is left out; `data_x` and `aria_x` stand for `data-x` and `aria-x`."""
    named = {_spelt(name): value for name, value in props.items() if value is not None}
    return {"type": kind, "namespace": namespace, "props": named}


def el(spec: str, /, *children: Child, **props: Any) -> Node:
    """An HTML element from `tag.class.class`. The browser updates the nearest node that has an `id`."""
    tag, _, classes = spec.partition(".")
    named = {_spelt(name): value for name, value in props.items() if value is not None} if props else {}
    if "id" in named and tag != "input":
        named["disable_n_clicks"] = True
    if classes:
        named["className"] = classes.replace(".", " ")
    if kept := list(filter(None, children)):
        named["children"] = kept
    return {"type": tag.capitalize(), "namespace": OWN if tag == "input" else HTML, "props": named}


def rich(text: str) -> Iterator[Child]:
    """A text of the page's own, never a user's: with `**bold**` parts, and units kept by their numbers."""
    for number, part in enumerate(_BEFORE_UNIT.sub("\u00a0", text).split("**")):
        yield el("strong", part) if number % 2 else part


def as_json(value: object) -> str:
    """Compact JSON, for an attribute."""
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def descendants(nodes: Iterable[Child]) -> Iterator[Node]:
    """Each of `nodes` and all nodes within it, in the page's order."""
    for node in nodes:
        if isinstance(node, dict):
            yield node
            yield from descendants(node["props"].get("children", ()))
