"""A document in a link: its UTF-8 JSON, zlib-compressed, in base64url without padding."""

import base64
import binascii
import json
import zlib
from functools import lru_cache
from typing import Any

from engine.scenario.base import Part
from engine.scenario.problems import InputError, refusal
from engine.scenario.schema import Scenario
from webapp.formats import documents

MOST_CHARACTERS = 1_500_000
PRACTICAL_LINK = 8_000
"""Mail programs and chat services cut longer links."""


def encode(part: Part) -> str:
    text = json.dumps(documents.essentials(part), separators=(",", ":"), ensure_ascii=False)
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def decode(token: str) -> Any:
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
    return documents.parse(data)


def _too_large() -> InputError:
    return refusal("", "the link holds more than {megabytes} MB", megabytes=documents.MOST_BYTES // 10**6)


@lru_cache(maxsize=16)
def scenario_in(token: str) -> Scenario:
    return documents.usable(decode(token))
