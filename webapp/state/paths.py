"""Reading and replacing one value of a frozen model by its dotted path."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from pydantic import BaseModel

from engine import InputError
from engine.scenario import refusal


def _absent(path: str) -> InputError:
    return refusal(path, "is not part of this scenario")


def _opened(node: Any) -> Any:
    return (
        dict(node)
        if isinstance(node, BaseModel | dict)
        else list(node)
        if isinstance(node, tuple | list)
        else None
    )


def value_at(root: Any, path: str) -> Any:
    node = root
    for key in path.split("."):
        if isinstance(node, BaseModel) and key in type(node).model_fields:
            node = getattr(node, key)
        elif isinstance(node, dict) and key in node:
            node = node[key]
        elif isinstance(node, tuple | list) and key.isdecimal() and len(key) < 9 and int(key) < len(node):
            node = node[int(key)]
        else:
            raise _absent(path)
    return node


def with_value(root: Any, path: str, value: Any) -> Any:
    """Plain data to validate. What lies off the path stays a model, so it is not validated again."""
    value_at(root, path)

    def replaced(node: Any, keys: Sequence[str]) -> Any:
        if not keys:
            return value
        opened = _opened(node)
        key = int(keys[0]) if isinstance(opened, list) else keys[0]
        opened[key] = replaced(opened[key], keys[1:])
        return opened

    return replaced(root, path.split("."))


def with_each(root: Any, values: Mapping[str, Any]) -> Any:
    """As `with_value`, for each of `values` by its path."""
    for path, value in values.items():
        root = with_value(root, path, value)
    return root


def pattern(path: str) -> str:
    """`path` with `*` for each row number."""
    return ".".join("*" if key.isdecimal() else key for key in path.split("."))


@cache
def _schema(model: type[BaseModel]) -> dict[str, Any]:
    return model.model_json_schema()


@cache
def bounds(model: type[BaseModel], path_pattern: str) -> tuple[float, float] | None:
    """The range that the model allows for a number."""
    schema = _schema(model)

    def forms(node: dict[str, Any]) -> list[dict[str, Any]]:
        if "$ref" in node:
            return forms(schema["$defs"][node["$ref"].rpartition("/")[2]])
        options = node.get("anyOf", node.get("oneOf"))
        return [form for option in options for form in forms(option)] if options else [node]

    nodes = [schema]
    for key in path_pattern.split("."):
        inner = (node.get("items") if key == "*" else node.get("properties", {}).get(key) for node in nodes)
        nodes = [form for node in inner if node for form in forms(node)]
    ranges = (
        (n["minimum" if "minimum" in n else "exclusiveMinimum"], n["maximum"])
        for n in nodes
        if "maximum" in n
    )
    return next(ranges, None)
