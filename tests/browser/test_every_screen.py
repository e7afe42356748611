"""Both languages, phones, the keyboard, and the accessibility rules of axe-core."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
VIEWS = [
    "example=suburban",
    "example=run-release&t=80",
    "example=risk",
    "example=level-crossing",
    "example=run-permitted&view=studies&study=headway",
    "view=model",
]


def violations(reader):
    reader.page.evaluate(AXE.read_text("utf-8"))
    found = reader.page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
    return [
        (each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("link", [*VIEWS, "story=tour&present=1", "s=damaged"])
def test_axe_finds_nothing_serious_in_any_view(visit, link):
    reader = visit(link)
    assert violations(reader) == []
    reader.open(f"{reader.page.url}&theme=dark&lang=de")
    assert violations(reader) == []


def test_axe_finds_nothing_serious_in_the_editors_and_dialogs(visit):
    reader = visit("example=suburban&story=tour")
    for section in ("Train", "Track", "National values and SRS", "Timing", "Chart and title"):
        reader.press(section)
    reader.type("train.length_m", "long")
    assert violations(reader) == []
    for dialog in ("Share", "Export", "Story", "Import or paste"):
        reader.press(dialog)
        assert violations(reader) == [], dialog
        reader.key("Escape")


@pytest.mark.parametrize("link", VIEWS)
def test_a_phone_needs_no_sideways_scrolling(visit, link):
    reader = visit(f"{link}&lang=de", size=(390, 844), is_mobile=True, has_touch=True)
    assert reader.page.evaluate("[innerWidth, document.documentElement.scrollWidth]") == [390, 390]
    assert reader.overlapping_labels() == []


def test_a_phone_gets_the_sentence_and_the_stacked_charts_first(visit):
    reader = visit(size=(390, 844), is_mobile=True, has_touch=True)
    boxes = [
        reader[name].bounding_box() for name in ("#sentence", "#current-card", "#proposed-card", "#sliders")
    ]
    assert [box["y"] for box in boxes] == sorted(box["y"] for box in boxes)
    assert boxes[1]["x"] == boxes[2]["x"]
    assert boxes[1]["y"] + boxes[1]["height"] < 844


def test_the_language_is_the_browsers_unless_the_link_sets_it(visit):
    reader = visit(locale="de-DE")
    reader.says("Bei 90 km/h")
    reader.says("0,175 m/s²")
    expect(reader['[data-cell="current.I.m"]']).to_contain_text("1.750 m")
    expect(reader["html"]).to_have_attribute("lang", "de")
    reader.type("state.speed_kmh", "schnell")
    reader.says("ist keine Zahl", "#sliders")
    reader.press("EN")
    reader.says("is not a number", "#sliders")
    visit(reader.page.url, locale="de-DE").says("887 m later")


def test_the_keyboard_reaches_the_controls_and_keeps_its_place(visit):
    reader = visit()

    def tab_to(selector):
        for _ in range(150):
            reader.page.keyboard.press("Tab")
            if reader.page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        raise AssertionError(f"the keyboard does not reach {selector}")

    tab_to("#export")
    reader.key("Enter")
    expect(reader["dialog"]).to_be_visible()
    reader.key("Escape")
    expect(reader["#export"]).to_be_focused()
    tab_to("#option-overlay button:last-child")
    reader.key("Enter")
    expect(reader["#option-overlay button:last-child"]).to_be_focused()
    tab_to("[data-zoomable]")
    reader.key("+")
    expect(reader["[data-zoomed]"]).to_have_count(1)
    tab_to("#field-proposal-reduce_by_deceleration")
    reader.key("Space")
    assert reader.scenario.proposal.reduce_by_deceleration
    tab_to("#toggle-train")
    reader.key("Enter")
    tab_to("#field-train-brakes-position")
    reader.key("ArrowUp")
    assert reader.scenario.train.brakes.position == "freight_p"
    expect(reader["#field-train-brakes-position"]).to_be_focused()
