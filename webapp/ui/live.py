"""Texts that the browser fills from frames, so that they follow a drag or a run."""

from collections.abc import Sequence
from typing import Any, Literal

from webapp.language import Language
from webapp.ui.nodes import Node, as_json, el
from webapp.ui.terms import STATUS_NAMES


def value(column: str, digits: int = 0, style: Literal["", "+", "abs", "trim"] = "") -> str:
    """A placeholder for a column's number: with its sign, without any, or without trailing zeros."""
    return f"{{{column}:{style}{digits}}}"


def live(spec: str, template: str, **props: Any) -> Node:
    """The element `spec`, whose text is `template` with the frame's values."""
    return el(spec, data_live=as_json([template]), **props)


def chosen(spec: str, column: str, templates: Sequence[str], **props: Any) -> Node:
    """Shows the template whose index is in `column`."""
    return el(spec, data_live=as_json(list(templates)), data_by=column, **props)


def badge(model: str, t: Language) -> Node:
    """The status of `model` in the frame on show."""
    return chosen("span.badge", f"{model}.status", [t(name) for name in STATUS_NAMES])
