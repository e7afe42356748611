"""Presenting and stories."""

import json

from playwright.sync_api import expect

from webapp.examples import EXAMPLES
from webapp.language import Language
from webapp.state.story import TOUR, story_in

MARKUP = '<a href="https://example.org">x</a> %{x} **bold** =1+1'


def test_the_tour_is_played_by_keyboard_and_every_step_stays_live(visit):
    reader = visit(size=(1920, 1080))
    before = reader.page.evaluate("parseFloat(getComputedStyle(document.documentElement).fontSize)")
    reader.press("Present")
    assert reader.page.evaluate("document.fullscreenElement !== null")
    expect(reader["aside [type=range]"]).to_have_count(3)
    expect(reader["aside button"]).to_have_count(0)
    assert reader.page.evaluate("parseFloat(getComputedStyle(document.documentElement).fontSize)") > before

    expected = [
        "Current (SRS 3.6.0)",
        "Intervention",
        "664 m later",
        "13.85",
        "stopped 50 m short",
        "overruns the SvL",
        "SRS 4.0.0",
        "no headway",
        "486 m later",
        "Trusted: ",
        "Gain against overrun",
    ]
    for number, text in enumerate(expected, 1):
        reader.key("PageDown" if number % 2 else "ArrowRight")
        reader.says(f"{number} / 11", "#step-count")
        expect(reader[".view"].get_by_text(text).first).to_be_visible()
    for key in ("PageUp", "ArrowLeft") * 4:
        reader.key(key)
    reader.thumb("state.speed_kmh").focus()
    reader.key("ArrowRight")
    reader.says("At 91 km/h")
    reader.key("PageDown")
    reader.says("4 / 11", "#step-count")
    reader.says("At 90 km/h")

    reader.press("Dark colours")
    assert reader.keys["theme"] == "dark"
    reader.key("Escape")
    expect(reader["#header"]).to_be_visible()


def test_every_step_and_study_fits_a_small_projector_with_tall_charts(visit):
    reader = visit("story=tour&present=1&lang=de")
    steps = [
        f"story=tour&step={number}" for number in range(1, len(story_in(TOUR, Language("de")).steps) + 1)
    ]
    studies = [f"example={name}" for name, each in EXAMPLES.items() if each.options.get("view") == "studies"]
    found = {}
    for link in (*steps, *studies):
        reader.open(f"{reader.page.url.partition('#')[0]}#{link}&present=1&lang=de")
        found[link] = reader["main"].evaluate(
            """main => [main.scrollHeight - main.clientHeight,
                Math.min(...[...main.querySelectorAll(".chart")].map(chart => chart.offsetHeight))]"""
        )
    assert {link: sizes for link, sizes in found.items() if sizes[0] > 0 or sizes[1] < 250} == {}


def test_a_first_time_visitor_is_offered_the_tour_once(visit):
    reader = visit()
    reader.press("New here? Take the tour")
    reader.says("How ETCS supervises", "#caption")
    reader.page.goto(reader.page.url.partition("#")[0])
    reader.settle()
    expect(reader["#tour-offer"]).to_be_hidden()


def test_a_presenter_builds_reorders_shares_and_saves_a_story(visit, tmp_path):
    reader = visit()
    for number, (speed, caption) in enumerate((("95", MARKUP), ("85", "Slower"))):
        reader.type("state.speed_kmh", speed)
        reader.press("Story")
        reader.press("Add this page as a step")
        reader[f"#caption-{number}"].fill(caption)
        reader.key("Tab")
        reader.key("Escape")
    reader.press("Story")
    reader.press("Move step 2 up")
    expect(reader["#caption-0"]).to_have_value("Slower")
    reader["#shows-0"].select_option("proposed")
    expect(reader["#current-card"]).to_have_count(0)
    name, content = reader.download("Save the story")
    assert [step["caption"] for step in json.loads(content)["steps"]] == ["Slower", MARKUP]
    reader.key("Escape")
    reader.press("Share")

    (tmp_path / name).write_bytes(content)
    from_file = visit()
    from_file.upload("Open a file", tmp_path / name)
    for other in (visit(reader["#share-url"].inner_text()), from_file):
        other.says("At 85 km/h")
        expect(other[".card"]).to_have_count(1)
        other.key("PageDown")
        other.says("At 95 km/h")
        expect(other["#caption"]).to_have_text(MARKUP)
        expect(other["#caption *"]).to_have_count(0)
