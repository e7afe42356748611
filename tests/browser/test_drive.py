"""The Drive view, on the runs of Marek, Myslivec and Drápal (2020), Fig. 1, and of their update, Tab. 1."""

import pytest
from playwright.sync_api import expect

from tests.browser.reader import number_in

YELLOW, GREY = "#dfdf00", "#c3c3c3"


def part(reader, model, name):
    return reader[f"[data-dmi={model}] [data-part={name}]"]


def seek(reader, seconds):
    reader["#scrubber"].fill(str(seconds))
    reader.settle()


def test_fig_1_is_braked_today_and_left_alone_by_the_proposal(visit):
    reader = visit("example=run-fig1")
    today = reader["#current-outcome"].inner_text()
    assert today.startswith("Emergency brake at")
    assert number_in(today) == pytest.approx(665, abs=3)
    # 25 m/s at 0.3 m/s² takes 83.3 s.
    reader.says("No intervention; stopped 20 m short, after 83 s.", "#proposed-outcome")
    seek(reader, 25)
    assert reader.statuses()[0] == "Intervention"
    expect(part(reader, "current", "brake")).to_be_visible()
    expect(part(reader, "proposed", "brake")).to_be_hidden()
    assert ["Emergency brake" in row[3] for row in reader.table("events")].count(True) == 1
    assert not any("Emergency brake" in row[4] for row in reader.table("events"))


def test_the_lines_of_a_note_stay_in_their_order_in_a_crowded_chart(visit):
    reader = visit("example=run-release&lang=de", size=(390, 844))
    first, second = (
        reader["#runs [data-label]"].filter(has_text=words).bounding_box() for words in ("genug", "still")
    )
    assert first["y"] < second["y"] < first["y"] + 2 * first["height"]
    assert reader.overlapping_labels() == []


def test_the_steps_of_the_update_show_its_statuses_and_its_display(visit):
    reader, seen = visit("example=run-update"), []
    reader.says("stopped 50 m short", "#proposed-outcome")
    for step in "abcde":
        reader.press(step)
        seen.append(reader.statuses())
    assert [proposed for _, proposed in seen] == ["Normal", "Indication", "Normal", "Normal", "Normal"]
    assert [current for current, _ in seen] == ["Normal", "Indication", "Indication", "Indication", "Warning"]
    expect(part(reader, "current", "tone")).to_be_visible()

    reader.press("d")
    expect(part(reader, "current", "gauge-target")).to_have_attribute("fill", YELLOW)
    expect(part(reader, "proposed", "gauge-target")).to_have_attribute("fill", GREY)
    expect(part(reader, "proposed", "distance")).to_be_visible()
    expect(part(reader, "proposed", "indication")).to_have_attribute("display", "none")

    heights = []
    for seconds in (81.5, 82.5):
        seek(reader, seconds)
        expect(part(reader, "proposed", "indication")).not_to_have_attribute("display", "none")
        heights.append(float(part(reader, "proposed", "indication").get_attribute("y")))
    assert heights[1] < heights[0]


def test_chart_table_and_display_show_the_same_numbers(visit):
    reader = visit("example=run-update")
    for seconds in (80, 120, 170):
        seek(reader, seconds)
        for model in ("current", "proposed"):
            speed = reader.cell(f"{model}.train.kmh")
            assert float(part(reader, model, "speed").text_content()) == speed
            hook = float(part(reader, model, "hook").get_attribute("data-kmh"))
            assert hook == pytest.approx(reader.cell(f"{model}.permitted"), abs=0.51)
            distance = float(part(reader, model, "distance").text_content())
            assert distance == pytest.approx(reader.cell(f"{model}.train.m"), abs=5.5)  # shown to 10 m
        marker = float(reader['[data-part="current.SBI"]'].get_attribute("data-m"))
        assert marker == pytest.approx(reader.cell("current.SBI.m"), abs=0.5)


def test_playback_asks_nothing_of_the_server_and_works_by_keyboard(visit):
    reader = visit("example=run-fig1")
    asked = len(reader.requests)
    reader.key(".")
    reader.key(".")
    reader.key(",")
    reader.says("1.0 s", ".clock")
    reader["[data-player=pace]"].select_option("20")
    reader["#sentence"].click()
    reader.key("Space")
    expect(reader["#transport"]).to_have_attribute("data-playing", "")
    expect(reader['[data-cell="proposed.train.kmh"]']).to_have_text("0 km/h")
    expect(reader["#transport"]).not_to_have_attribute("data-playing", "")
    assert reader.cell("proposed.train.m") == 20
    assert len(reader.requests) == asked


def test_releasing_at_the_worst_moment_overruns_only_under_the_proposal(visit):
    reader = visit("example=risk&view=drive")
    seek(reader, 52.5)  # (25 − 9.25) m/s at 0.3 m/s², so at 33.3 km/h
    reader.press("Release the brake here")
    reader.says("Under the proposal the train overruns the SvL by")
    assert number_in(reader["#sentence"].inner_text()) == pytest.approx(48.8, abs=1.5)
    reader.says("m short", "#current-outcome")
    reader.says("52.5 s", ".clock")

    seek(reader, 80)
    expect(reader["#proposed-chart [data-part=overrun]"]).to_have_count(1)
    reader.press("Share")
    other = visit(reader["#share-url"].inner_text())
    other.says("80.0 s", ".clock")
    assert other["#sentence"].inner_text() == reader["#sentence"].inner_text()


def test_a_slower_release_overruns_less_and_the_action_can_be_edited(visit):
    reader = visit("example=risk&view=drive&t=52.5")
    reader.type("options.release_s", "10")
    reader.press("Release the brake here")
    assert 0 < number_in(reader["#sentence"].inner_text()) < 47
    reader.press("Driver")
    expect(reader.field("drive.actions.0.over_s")).to_have_value("10")
    reader.type("drive.actions.0.acceleration_ms2", "-0,3")
    reader.says("stopped 20 m short", "#proposed-outcome")


def test_the_warning_tone_sounds_only_on_request(visit):
    reader = visit("example=run-update&t=162")
    reader.page.evaluate(
        """() => {
            window.tones = 0;
            const start = OscillatorNode.prototype.start;
            OscillatorNode.prototype.start = function (...given) { tones += 1; start.apply(this, given); };
        }"""
    )
    assert reader.statuses()[0] == "Warning"
    reader["[data-player=pace]"].select_option("0.5")
    reader.press("Play")
    assert reader.page.evaluate("tones") == 0
    reader.press("Sound")
    assert reader.page.evaluate("tones") > 0


def test_the_display_shows_the_release_speed(visit):
    reader = visit("example=paper-fig1&view=drive&t=5")
    expect(part(reader, "current", "release")).to_be_hidden()
    reader.press("Track")
    reader.choose("release", "given")
    reader.type("track.stop.release_speed_kmh", "25")
    expect(part(reader, "current", "release")).to_have_text("25")
