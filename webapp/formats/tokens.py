"""A document in a link: its UTF-8 JSON, zlib-compressed, in base64url without padding."""

import base64
import binascii
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

from pydantic_core import to_json

from engine import InputError, Scenario
from engine.scenario import Part, refusal
from webapp.formats import documents
from webapp.recent import Recent

Document = TypeVar("Document")

MOST_CHARACTERS = 1_500_000
PRACTICAL_LINK = 8_000
"""Mail programs and chat services cut longer links."""
_BYTES_PER_CHARACTER = 40
"""The memory that a validated document takes for each character of its JSON, at most."""
_opened: Recent[Any] = Recent(64_000_000)


def encode(part: Part) -> str:
    """The token for a scenario or a story."""
    return base64.urlsafe_b64encode(zlib.compress(to_json(documents.essentials(part)))).decode().rstrip("=")


def decode(token: str) -> Any:
    """The plain data that `token` holds; else `InputError`."""
    return documents.parse(_inflated(token))


def _inflated(token: str) -> bytes:
    if len(token) > MOST_CHARACTERS:
        raise _too_large()
    inflater = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(token.encode("ascii") + b"==")
        data = inflater.decompress(packed, documents.MOST_BYTES + 1)
    except (binascii.Error, UnicodeError, zlib.error):
        data = b""
    if len(data) > documents.MOST_BYTES:
        raise _too_large()
    if not inflater.eof:
        raise refusal("", "the link is cut off or damaged; ask for it again, or for the scenario file")
    return data


def _too_large() -> InputError:
    return refusal("", "the link holds more than {megabytes} MB", megabytes=documents.MOST_BYTES // 10**6)


def document_in(token: str, checked: Callable[[Any], Document]) -> Document:
    """`checked(decode(token))`, kept for a while, since each request brings the whole link again."""
    known: Document | None = _opened.get((checked, token))
    if known is None:
        data = _inflated(token)
        known = checked(documents.parse(data))
        _opened.put((checked, token), known, len(token) + _BYTES_PER_CHARACTER * len(data))
    return known


def scenario_in(token: str) -> Scenario:
    """The usable scenario that `token` holds; else `InputError`."""
    return document_in(token, documents.usable)
