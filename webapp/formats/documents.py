"""JSON documents from outside: scenario files, story files, and what a link holds."""

import json
from collections import Counter
from typing import Any

from engine import InputError, Scenario
from engine.results import prepare
from engine.scenario import MOST_GRADIENTS, Part, refusal
from webapp.formats.decoding import decoded, notation_of

MOST_BYTES = 10_000_000
MOST_VALUES = 400_000
"""Far more than the largest valid scenario has, and few enough to parse in little memory."""
DEEPEST = 20
_NESTING = (dict, list)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise refusal("", "the key {key} is given twice", key=json.dumps(twice[:40]))
    return found


def parse(data: bytes) -> Any:
    """JSON in UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark."""
    if len(data) > MOST_BYTES or sum(map(data.count, (b",", b"[", b"{"))) > MOST_VALUES:
        raise refusal(
            "",
            "the document is too large: at most {megabytes} MB, and {values} values",
            megabytes=MOST_BYTES // 10**6,
            values=MOST_VALUES,
        )
    try:
        text = decoded(data)
    except InputError:
        raise refusal("", "this is not JSON text in UTF-8 or UTF-16; save it as UTF-8") from None
    if (notation := notation_of(text)) not in ("", "JSON"):
        raise refusal("", "this is {notation}, not JSON", notation=notation)
    try:
        document = json.loads(text.removeprefix("\ufeff"), object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise refusal(
            "",
            "this is not valid JSON, at line {line}, column {column}",
            line=error.lineno,
            column=error.colno,
        ) from None
    except RecursionError:
        raise _too_deep() from None
    if isinstance(document, _NESTING):
        _check_shape(document, ())
    return document


def _too_deep() -> InputError:
    return refusal("", "the document is nested too deeply")


def _check_shape(node: dict[str, Any] | list[Any], path: tuple[str | int, ...]) -> None:
    """Before pydantic, which would take many seconds to find the fault in every row of a huge list."""
    if len(path) >= DEEPEST:
        raise _too_deep()
    if isinstance(node, list) and len(node) > MOST_GRADIENTS:
        field = ".".join(map(str, path))[:100].encode(errors="replace").decode()
        raise refusal(field, "has more than {most} rows, which no table may have", most=MOST_GRADIENTS)
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(child, _NESTING):
            _check_shape(child, (*path, key))


def _integer(digits: str) -> float:
    # Python refuses very long integers with an error of its own; as a float, one is merely out of range.
    return int(digits) if len(digits) < 16 else float(digits)


def usable(data: object) -> Scenario:
    """A scenario that is valid, and whose brakes hold the train on its slopes."""
    scenario = Scenario.checked(data)
    prepare(scenario)
    return scenario


def essentials(part: Part) -> dict[str, Any]:
    """Without the defaults, which never change within a version."""
    return {"version": 1, **part.model_dump(mode="json", exclude_defaults=True)}


def as_file(part: Part) -> str:
    """With every key, so that the file shows what can be set."""
    return part.model_dump_json(indent=2) + "\n"
