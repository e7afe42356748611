"""Scenario files, and scenarios in links."""

import base64
import json
import tracemalloc
import zlib

import pytest
from hypothesis import given, settings

from engine import Scenario
from tests.engine.strategies import scenarios
from tests.webapp.inputs import FIG3, OVERSIZED, bad_documents, document, refusal_of, token_of
from webapp.examples import EXAMPLES
from webapp.formats import documents, tokens


def opened(data):
    return documents.usable(documents.parse(data))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_in_any_unicode_encoding(encoding):
    scenario = FIG3.model_copy(update={"title": "Süd – 🚆"})
    assert opened(documents.as_file(scenario).replace("\n", "\r\n").encode(encoding)) == scenario


@bad_documents
def test_a_bad_document_is_refused_as_a_file_and_as_a_link(data, field, cause):
    for message in (refusal_of(opened, data), refusal_of(tokens.scenario_in, token_of(data))):
        assert message.startswith(field)
        assert cause in message


def test_an_oversized_file():
    assert "at most 10 MB" in refusal_of(opened, OVERSIZED)


def test_the_longest_tables_fit_into_a_file_and_a_link():
    gradients = [{"from_m": n * 70.25, "permille": n * 7 % 191 / 10 - 9} for n in range(10_000)]
    limits = [{"from_m": n * 700.5, "kmh": 40 + n * 37 % 60} for n in range(1000)]
    scenario = opened(document(track__gradients=gradients, track__speed_limits=limits))
    assert opened(documents.as_file(scenario).encode()) == scenario
    assert tokens.scenario_in(tokens.encode(scenario)) == scenario


@settings(max_examples=40)
@given(scenarios())
def test_any_scenario_survives_a_file_and_a_link(scenario):
    assert Scenario.checked(documents.parse(documents.as_file(scenario).encode())) == scenario
    assert Scenario.checked(tokens.decode(tokens.encode(scenario))) == scenario


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_token_is_what_the_manual_says(name):
    token = tokens.encode(EXAMPLES[name].scenario)
    data = json.loads(zlib.decompress(base64.urlsafe_b64decode(token + "==")))
    assert data["version"] == 1
    assert Scenario.model_validate(data) == EXAMPLES[name].scenario
    assert token.replace("-", "").replace("_", "").isalnum()
    assert len(token) < tokens.PRACTICAL_LINK


def test_a_link_cut_off_anywhere_says_so():
    token = tokens.encode(FIG3)
    for length in range(len(token)):
        assert "cut off or damaged" in refusal_of(tokens.decode, token[:length])


@pytest.mark.parametrize(("inside", "after"), [("\r\n", ""), (" ", ""), ("", "."), ("", ")"), ("", "==")])
def test_a_link_survives_a_mail_programs_line_breaks_and_punctuation(inside, after):
    token = tokens.encode(FIG3)
    assert tokens.scenario_in(token[:70] + inside + token[70:] + after) == FIG3


def test_a_link_is_not_inflated_beyond_the_limit():
    token = token_of(bytes(10 * documents.MOST_BYTES))
    tracemalloc.start()
    try:
        assert "more than 10 MB" in refusal_of(tokens.decode, token)
        assert tracemalloc.get_traced_memory()[1] < 3 * documents.MOST_BYTES
    finally:
        tracemalloc.stop()


def test_an_overlong_link():
    assert "more than 10 MB" in refusal_of(tokens.decode, "A" * (tokens.MOST_CHARACTERS + 1))
