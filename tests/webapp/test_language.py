from string import Formatter

import pytest

from tests.webapp.texts import all_texts
from webapp.language import MARKS, Language, catalogue, preferred

TRANSLATED = [code for code in MARKS if code != "en"]


def placeholders(text):
    return sorted(name for _, name, _, _ in Formatter().parse(text) if name)


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_text_is_translated_and_no_translation_is_left_over(code):
    assert {text for text, translation in catalogue(code).items() if translation} == set(all_texts())


@pytest.mark.parametrize("code", TRANSLATED)
def test_a_translation_keeps_its_placeholders_and_its_bold_parts(code):
    for text, translation in catalogue(code).items():
        assert placeholders(translation) == placeholders(text), text
        assert translation.count("**") == text.count("**"), text


def test_german_uses_the_terms_of_the_papers():
    t = Language("de")
    terms = [t("Emergency brake"), t("Brake build-up"), t("Limits")]
    assert terms == ["Zwangsbremse", "Bremsaufbauzeit", "Überwachungsgrenzen"]


@pytest.mark.parametrize(("code", "text"), [("en", "−1,234.6"), ("de", "−1.234,6")])
def test_numbers_follow_the_language(code, text):
    assert Language(code).number(-1234.56, 1) == text
    assert Language(code).number(-0.01) == "0"
    assert Language(code).number(float("nan")) == "–"


@pytest.mark.parametrize(
    ("wishes", "code"), [(["de-AT", "en"], "de"), (["fr", "DE"], "de"), (["fr"], "en"), ([], "en")]
)
def test_the_first_language_that_the_page_speaks_is_chosen(wishes, code):
    assert preferred(wishes) == code
