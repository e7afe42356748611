"""A good scenario, and the bad documents that every door must refuse alike."""

import base64
import json
import zlib

import pytest

from engine import InputError
from webapp.examples import EXAMPLES
from webapp.formats.documents import MOST_BYTES, essentials
from webapp.state.paths import with_value

FIG3 = EXAMPLES["paper-fig3"].scenario


def document(**changes):
    """The scenario of Fig. 3 as JSON; `train__length_m=5` changes `train.length_m`."""
    data = FIG3.model_dump(mode="json")
    for path, value in changes.items():
        data = with_value(data, path.replace("__", "."), value)
    return json.dumps(data).encode()


def token_of(data):
    return base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


def refusal_of(function, *arguments):
    with pytest.raises(InputError) as caught:
        function(*arguments)
    return str(caught.value)


_BAD = {
    "empty": (b"", "", "not valid JSON"),
    "cut off": (b'{\n"train": ', "", "not valid JSON, at line 2, column 10"),
    "no text": (b"\xff\xfe{", "", "save it as UTF-8"),
    "another notation": (b"<scenario></scenario>", "", "this is XML, not JSON"),
    "no object": (b"[1]", "", "must be an object"),
    "key twice": (b'{"title": "a", "title": "b"}', "", 'the key "title" is given twice'),
    "unknown key": (json.dumps(essentials(FIG3) | {"titel": ""}).encode(), "titel", 'nearest is "title"'),
    "unknown version": (b'{"version": 2, "new": 1}', "version", "reads version 1"),
    "NaN": (document(state__speed_kmh=float("nan")), "state.speed_kmh", "finite"),
    "huge integer": (
        document(state__speed_kmh="X").replace(b'"X"', b"9" * 5000),
        "state.speed_kmh",
        "finite",
    ),
    "number as text": (document(train__length_m="640"), "train.length_m", "must be a number"),
    "half a surrogate": (document(title="\ud800"), "title", "must be text"),
    "steep slope": (document(track__gradients=[{"from_m": 0, "permille": -200}]), "track.gradients", "brake"),
    "deep": (b'{"a":' * 30 + b"1" + b"}" * 30, "", "nested too deeply"),
    "deeper than the stack": (b"[" * 100_000, "", "nested too deeply"),
    "huge table": (document(track__gradients=[{}] * 100_000), "track.gradients", "more than 10000 rows"),
    "too many values": (b"[" + b"[]," * 1_000_000 + b"0]", "", "too large"),
}
bad_documents = pytest.mark.parametrize(("data", "field", "cause"), _BAD.values(), ids=_BAD)
OVERSIZED = b" " * MOST_BYTES + document()
