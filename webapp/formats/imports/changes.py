"""What a file changes in a scenario."""

from collections.abc import Mapping
from typing import Any, NamedTuple

ScenarioData = dict[str, Any]
"""A scenario as JSON data. An import changes this, so that keys left to their defaults stay so."""


class Changes(NamedTuple):
    """New `values` by their dotted path, and the stretch of line [m] that the file describes, if any."""

    values: Mapping[str, Any]
    extent: tuple[float, float] | None = None


class _Default:
    """In place of a value: the key is taken out, and so has its default."""


DEFAULT = _Default()


def changed_document(document: ScenarioData, values: Mapping[str, Any]) -> ScenarioData:
    """A copy of `document` with `values`. What is no object is left for the validation to refuse."""

    def put(node: Any, keys: list[str], value: Any) -> Any:
        if not isinstance(node, dict) or (value is DEFAULT and keys[0] not in node):
            return node
        if keys[1:]:
            return node | {keys[0]: put(node.get(keys[0], {}), keys[1:], value)}
        return {key: each for key, each in (node | {keys[0]: value}).items() if each is not DEFAULT}

    for path, value in values.items():
        document = put(document, path.split("."), value)
    return document


def found_at(document: Any, path: str) -> Any:
    """The value at the dotted `path`, or None."""
    for key in path.split("."):
        document = document.get(key) if isinstance(document, dict) else None
    return document
