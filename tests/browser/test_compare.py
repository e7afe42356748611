"""The Compare view. Figures are from Marek, Myslivec and Drápal (2020), or worked out for their train."""

import math

import pytest
from playwright.sync_api import expect

from webapp.examples import EXAMPLES

A_SAFE, T_BE, T_BS = 0.6007, 15.45, 20.73


def sbi_by_hand(kmh, braking, distance):
    """Both models' SBI before the target, by Tab. 1 of the paper."""
    v, time = kmh / 3.6, T_BE + T_BS
    left = distance - v * v / (2 * A_SAFE)
    meeting = math.sqrt(v * v - 2 * braking * left / (1 - braking / A_SAFE))
    return v * v / (2 * A_SAFE) + v * time, meeting**2 / (2 * A_SAFE) + (meeting + braking * time / 2) * time


def on_approach_by_hand(kmh, braking, distance):
    """Today's SBI is met at the speed u with u²/2A + u·T = what is left; the proposal's stays where it is."""
    bend, left = 1 / (2 * braking) - 1 / (2 * A_SAFE), (kmh / 3.6) ** 2 / (2 * braking) - distance
    u = (T_BE + T_BS + math.sqrt((T_BE + T_BS) ** 2 + 4 * bend * left)) / (2 * bend)
    return u * u / (2 * A_SAFE) + u * (T_BE + T_BS) - sbi_by_hand(kmh, braking, distance)[1]


def shown_sbi(reader):
    """In the table, after checking that the markers agree with it."""
    cells = [reader.cell(f"{model}.SBI.m") for model in ("current", "proposed")]
    markers = [
        float(reader[f'[data-part="{m}.SBI"]'].get_attribute("data-m")) for m in ("current", "proposed")
    ]
    assert markers == pytest.approx(cells, abs=0.5)
    return cells


def test_the_page_opens_on_fig_3(visit):
    reader = visit()
    reader.says("the proposal intervenes 664 m later on the approach")
    reader.says("Limits of this moment: intervention 887 m later, indication 991 m later")
    assert reader.statuses() == ["Indication", "Normal"]
    assert (reader.cell("gain.SBI.m"), reader.cell("gain.I.m")) == (887, 991)
    assert reader.scenario == EXAMPLES["paper-fig3"].scenario
    reader.says("not a certified one", "#disclaimer")


def test_a_drag_is_followed_live_with_no_request_and_the_axes_hold_still(visit):
    reader = visit()
    ticks, link = reader["#current-chart .xtick"].all_text_contents(), reader.keys
    move = reader.grab("deceleration")
    asked = len(reader.requests)
    for wanted in (0.05, 0.12):
        move(wanted, steps=5)
        braking = float(reader.thumb("deceleration").input_value())
        assert braking == pytest.approx(wanted, abs=0.01)
        reader.says(f"braking at {braking:g} m/s²")
        assert shown_sbi(reader) == pytest.approx(sbi_by_hand(90, braking, 1600), abs=1)
        gain = reader.cell("approach.SBI.m")
        assert gain == pytest.approx(on_approach_by_hand(90, braking, 1600), abs=1)
        reader.says(f"intervenes {gain:.0f} m later on the approach")
        reader.says(f"{gain:.0f} m", "#build-up-gain")
    assert (len(reader.requests), reader.keys) == (asked, link)

    reader.let_go()
    assert reader.scenario.state.acceleration_ms2 == -braking
    assert shown_sbi(reader) == pytest.approx(sbi_by_hand(90, braking, 1600), abs=1)
    assert reader["#current-chart .xtick"].all_text_contents() == ticks


def test_the_badges_follow_a_drag_of_the_distance(visit):
    reader = visit()
    move = reader.grab("distance")
    move(2200)
    expect(reader[".badge"]).to_have_text(["Normal", "Normal"])
    move(1300)
    expect(reader[".badge"]).to_have_text(["Intervention", "Normal"])


def test_a_slider_keeps_its_range_after_a_drag_from_far_away(visit):
    reader = visit("example=run-update&view=compare")
    farthest = reader.thumb("distance").get_attribute("max")
    reader.grab("distance")(1000)
    reader.let_go()
    assert reader.thumb("distance").get_attribute("max") == farthest


def test_a_slider_works_by_keyboard(visit):
    reader = visit()
    reader.thumb("state.speed_kmh").focus()
    for _ in range(3):
        reader.key("ArrowRight")
    reader.says("At 93 km/h")
    assert reader.scenario.state.speed_kmh == 93
    assert shown_sbi(reader) == pytest.approx(sbi_by_hand(93, 0.175, 1600), abs=1)
    expect(reader.thumb("state.speed_kmh")).to_be_focused()


def test_a_decimal_comma_is_read_and_no_limits_is_a_result(visit):
    reader = visit()
    reader.type("deceleration", "0,3")
    # 1600 m − (25 m/s)² / (2 · 0.3 m/s²) = 558.3 m
    reader.says("neither model intervenes: the train stops 558 m short")
    reader.says("Brakes enough: stops 558 m", "#proposed-chart .layer")
    expect(reader.field("deceleration")).to_have_value("0.3")
    expect(reader.field("deceleration")).to_be_focused()
    expect(reader['[data-cell="proposed.SBI.m"]']).to_have_text("–")


def test_bad_input_shows_its_message_at_the_field_and_the_charts_stay(visit):
    reader = visit()
    reader.type("distance", "1,600")
    reader.says("can be read in two ways", "#field-distance-message")
    expect(reader.field("distance")).to_have_value("1,600")
    reader.press("Train")
    reader.type("train.brakes.percentage", "300")
    reader.says("must be at most 250", "#section-train")
    reader.says("887 m later")
    reader.type("train.brakes.percentage", "117")
    expect(reader["#section-train [role=alert]:not(:empty)"]).to_have_count(0)


def test_a_reduction_is_shown_while_off_and_counted_when_on_and_shared(visit):
    reader = visit()
    row = reader["#build-up-table tr"].filter(has_text="By deceleration")
    expect(row.get_by_role("switch")).not_to_be_checked()
    expect(row).to_contain_text("13.85")  # Fig. 4
    offered = float(row.locator("td").last.inner_text().strip("+ m"))

    reader.switch("Shorten build-up by deceleration")
    gain = reader.cell("approach.SBI.m")
    assert gain == pytest.approx(664 + offered, abs=1)
    assert offered > 10

    reader.press("Share")
    reader.says("Copied.", "dialog")
    other = visit(reader.page.evaluate("navigator.clipboard.readText()"))
    assert other.cell("approach.SBI.m") == gain
    assert other["#sentence"].inner_text() == reader["#sentence"].inner_text()
    expect(other.field("proposal.reduce_by_deceleration")).to_be_checked()


def test_the_build_up_panel_opens_names_its_phases_and_follows_a_drag(visit):
    reader = visit("example=paper-fig4")
    reader.press("Enlarge")
    assert reader.keys["build_up"] == "1"
    for label in ("Reaction time", "Ramp", "Equivalent step: T_be = 15.45 s", "13.85 s"):  # Fig. 4
        reader.says(label, "#emergency-build-up-chart .layer")
    reader.says(f"SBI +{reader.cell('reduce_by_deceleration.metres'):.0f} m", "#proposed-chart .layer")
    assert reader.overlapping_labels() == []
    reader.grab("deceleration")(0.1)
    expect(reader["#emergency-build-up-chart .layer"]).not_to_contain_text("13.85")


def test_fig_1_steps_through_its_six_statuses(visit):
    reader, seen = visit("example=paper-fig1"), []
    for kmh in (90, 85, 80, 75, 70, 65):
        reader.press(f"{kmh} km/h")
        seen.append(reader.statuses()[0])
        assert reader.statuses()[1] in ("Normal", "Indication")
        assert reader.overlapping_labels() == []
    assert seen == ["Indication", "Overspeed", "Warning", "Warning", "Intervention", "Intervention"]
    reader.says("SBI = EBI", "#current-chart .layer")


def test_the_overlay_dimensions_the_gaps(visit):
    reader = visit()
    reader.press("Overlay")
    expect(reader["[data-zoomable]"]).to_have_count(1)
    labels = reader["[data-label]"].all_text_contents()
    assert {"I +991 m", "SBI +887 m"} <= set(labels)
    assert reader.overlapping_labels() == []


def test_fig_2_draws_several_decelerations(visit):
    labels = visit("example=paper-fig2")["#proposed-chart [data-label]"].all_text_contents()
    assert {"0 m/s²", "0.2 m/s²", "0.3 m/s²"} <= set(labels)


def test_the_sbd_is_drawn_only_where_it_governs(visit):
    reader = visit()
    expect(reader["[data-part=sbd]"]).to_have_count(0)
    reader.press("Track")
    reader.type("track.stop.svl_m", "5000")
    expect(reader["#current-chart [data-part=sbd]"]).to_have_count(1)


def test_both_charts_share_their_zoom(visit):
    reader = visit()

    def ranges():
        return reader["[data-zoomable] .js-plotly-plot"].evaluate_all(
            "graphs => graphs.map(g => g.layout.xaxis.range)"
        )

    home, box = ranges(), reader["#proposed-chart"].bounding_box()
    reader.page.mouse.move(box["x"] + 300, box["y"] + 40)
    reader.page.mouse.down()
    reader.page.mouse.move(box["x"] + 480, box["y"] + 230, steps=5)
    reader.let_go()
    expect(reader["[data-zoomed]"]).to_have_count(2)
    reader.type("state.speed_kmh", "91")
    assert ranges()[0] == ranges()[1] != home[0]
    reader.press("Reset zoom")
    assert ranges() == home


def test_a_pin_shows_the_differences(visit):
    reader = visit()
    reader.press("Pin")
    reader.type("state.speed_kmh", "95")
    moved = [
        before - after for before, after in zip(*(sbi_by_hand(v, 0.175, 1600) for v in (90, 95)), strict=True)
    ]
    assert [reader.cell(f"pin.{model}.SBI.m") for model in ("current", "proposed")] == pytest.approx(
        moved, abs=1
    )
    expect(reader["#current-chart [data-part=ghost]"]).to_have_count(6)
    reader.press("Unpin")
    expect(reader["[data-part=ghost]"]).to_have_count(0)


def test_an_abbreviation_explains_itself_on_focus_and_on_hover(visit):
    reader = visit()
    reader["#limits abbr"].get_by_text("EBI").focus()
    reader.says("Emergency brake intervention limit", "#tip")
    reader['[data-part="proposed.I"]'].hover()
    reader.says("Indication limit", "#tip")
    reader.says("759 m before the target", "#tip")
