"""The studies. docs/studies.md works each figure out by hand."""

import pytest
from playwright.sync_api import expect

from tests.browser.reader import number_in


def test_gain_and_risk_states_the_greatest_exposure_and_the_trade_off(visit):
    reader = visit("example=risk")
    reader.says("51.6 m, at 33.3 km/h")
    reader.says("The largest trusted share that stays within an overlap of 25 m", "#risk")
    rows = reader.table("trade-off")
    assert rows[:2] == [["Today", "0", "0", "0.0", "0.0"], ["0.0", "0", "0", "0.0", "0.0"]]
    assert float(rows[-1][3]) == pytest.approx(48.8, abs=1.5)
    expect(reader["[data-opens]"]).to_have_count(4)
    reader.says("No limits", "#gain-map-chart")
    reader.type("options.risk.overlap_m", "60")
    reader.says("is 1.00 for an instant release", "#risk")
    assert reader.keys["risk.overlap_m"] == "60"


def test_a_slow_study_shows_its_progress_and_does_not_block_the_other_views(visit):
    reader = visit("example=downhill-passenger")
    reader.page.get_by_role("button", name="Studies").click()
    expect(reader["#trade-off-progress"]).to_be_visible()
    reader.page.get_by_role("button", name="Compare").click()
    reader.says("At 120 km/h")
    reader.settle()
    reader.page.get_by_role("button", name="Studies").click()
    expect(reader["#trade-off-progress"]).to_be_visible()


def test_a_click_on_a_map_opens_that_state_in_compare(visit):
    reader = visit("example=risk")
    area = reader["#gain-map-chart .nsewdrag"].bounding_box()
    reader.page.mouse.move(area["x"] + 0.8 * area["width"], area["y"] + 0.9 * area["height"], steps=2)
    reader.says("km/h", "#gain-map-chart .hoverlayer")
    reader.page.mouse.down()
    reader.page.mouse.up()
    reader.says("the proposal intervenes")
    state = reader.scenario.state
    assert state.speed_kmh == pytest.approx(80, abs=1)
    assert state.acceleration_ms2 == pytest.approx(-0.1, abs=0.011)


def test_which_design_states_the_choice_and_a_click_opens_that_design(visit):
    reader = visit("example=which-design")
    reader.says("intervenes 486 m later and adds no overrun")
    assert [row[1] for row in reader.table("designs")] == ["0", "664", "486", "209"]
    dot = reader["#designs-chart .trace"].nth(2).locator(".point").last.bounding_box()
    reader.page.mouse.move(dot["x"] + dot["width"] / 2, dot["y"] + dot["height"] / 2, steps=2)
    reader.says("486 m", "#designs-chart .hoverlayer")
    reader.page.mouse.down()
    reader.page.mouse.up()
    expect(reader["#view-compare"]).to_be_visible()
    assert reader.scenario.proposal.keep_current_ebi


def test_the_level_crossing_shows_the_figures_of_fehlauer_and_kahl(visit):
    reader = visit("example=level-crossing")
    reader.says("578 m nearer", "#risk")
    at_i, unrestricted, at_ebi = (number_in(row[1]) for row in reader.table("crossing")[:3])
    assert unrestricted == 2080
    assert at_i - at_ebi == pytest.approx(578, abs=1)
    assert reader.table("alerts")[0][::4] == ["3.4.0", "3.0"]

    reader.type("options.crossing.lead_s", "45")
    assert reader.table("crossing")[-1][2] == "2,000"  # 160 km/h for 45 s
    reader.press("Freight train")
    other = visit(reader.page.url)
    other.says("The train that governs: Freight train", "#risk")
    expect(other.field("options.crossing.lead_s")).to_have_value("45")


def test_headway_gains_nothing_at_constant_speed_but_time_on_the_approach(visit):
    reader = visit("example=run-permitted&view=studies&study=headway")
    reader.says("At constant speed the proposal gains no headway")
    speed, _, _, train, system, block, *_, saved = reader.table("headway")[-1]
    # 640 m and 1500 m at 100 km/h.
    assert (speed, train, system, block, saved) == ("100", "23.0", "5.0", "54.0", "0.0")
    times = [float(row[2]) for row in reader.table("approach-time")]
    assert times[1] < times[0]
    assert times[3] < times[2]


def test_a_study_that_needs_a_stop_says_so(visit):
    visit("example=small-drop&view=studies&study=crossing").says("This study needs a stop")


@pytest.mark.parametrize("study", ["designs", "crossing", "headway"])
def test_on_a_phone_no_table_of_a_study_scrolls_sideways(visit, study):
    reader = visit(f"example=paper-fig3&view=studies&study={study}&lang=de", size=(390, 844))
    expect(reader[f"#table-{study}"]).to_be_visible()
    hidden = reader[".scroller"].evaluate_all("all => all.map(each => each.scrollWidth - each.clientWidth)")
    assert set(hidden) == {0}
