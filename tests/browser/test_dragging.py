"""Taking hold of the charts. The expected limits are those of Marek, Myslivec and Drápal (2020), Tab. 1."""

from itertools import product
from pathlib import Path

import pytest
from playwright.sync_api import expect

from engine import compare
from engine.studies.common import varied
from tests.browser.test_compare import sbi_by_hand, shown_sbi
from tests.browser.test_workshop import CELLS
from tests.webapp.page.asking import link_to
from tests.webapp.page.test_long_lines import line
from webapp.examples import EXAMPLES

PHONE = {"size": (390, 800), "has_touch": True, "is_mobile": True}
CLIFF = [(10_430, kmh) for kmh in (203, 223, 238, 263, 303)]
"""Distances [m] and speeds [km/h] on both sides of the cliff in the example `high-speed`."""
PIXEL_AT = """(graph, [m, kmh]) => {
    const { left, top } = graph.getBoundingClientRect(), { xaxis, yaxis } = graph._fullLayout;
    return [left + xaxis._offset + xaxis.l2p(m), top + yaxis._offset + yaxis.l2p(kmh)];
}"""


def pixel(reader, model, m, kmh):
    """By Plotly's own axes, not by those of the layer under test."""
    return reader[f"#{model}-chart .js-plotly-plot"].evaluate(PIXEL_AT, [m, kmh])


def middle(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def handle(reader, model, name):
    return reader[f"#{model}-chart .handle[data-drag={name}]"]


def ranges(reader):
    return reader["#current-chart .js-plotly-plot"].evaluate(
        "g => [g.layout.xaxis.range, g.layout.yaxis.range]"
    )


def own_state(reader):
    state = reader.scenario.state
    return state.speed_kmh, -state.acceleration_ms2, 4000 - state.position_m


def finger(reader):
    """Gives a function that puts a finger down, moves it or lifts it."""
    screen = reader.page.context.new_cdp_session(reader.page)

    def touch(kind, *points):
        touches = [{"x": x, "y": y} for x, y in points]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})

    return touch


@pytest.mark.parametrize("device", [{}, PHONE], ids=["mouse", "touch"])
def test_all_on_show_in_a_drag_is_true_of_the_state_named_even_at_the_cliff(visit, device):
    reader, scenario = visit("example=high-speed", **device), EXAMPLES["high-speed"].scenario
    mouse, touch, held_back = reader.page.mouse, finger(reader), []
    move = (lambda at: touch("Move", at)) if device else (lambda at: mouse.move(*at))
    eoa, before = scenario.track.stop.eoa_m, reader.page.evaluate(CELLS)

    def named():
        return [float(reader.field(path).input_value()) for path in ("distance", "state.speed_kmh")]

    reader.page.route("**/_dash-update-component*", lambda route: held_back.append(route), times=1)
    start = middle(handle(reader, "current", "train"))
    if device:
        touch("Start", start)
    else:
        mouse.move(*start)
        mouse.down()
    move(at := pixel(reader, "current", 9040, 281))
    while not held_back:
        reader.settle()
    reader.settle()
    assert middle(handle(reader, "current", "train")) == pytest.approx(at, abs=1.5)
    assert (named(), reader.page.evaluate(CELLS)) == ([10_500, 320], before)
    held_back[0].continue_()
    reader.says("At 280 km/h")

    asked, has_limits = len(reader.requests), set()
    for pointed in CLIFF:
        move(pixel(reader, "current", *pointed))
        reader.settle()
        m, kmh = named()
        assert (m, kmh) == (pytest.approx(pointed[0], abs=300), pytest.approx(pointed[1], abs=11))
        reader.says(f"At {kmh:g} km/h")
        gains = compare(varied(scenario, state={"position_m": eoa - m, "speed_kmh": kmh})).gains
        has_limits.add(gains["SBI"].proposed_m is not None)
        for limit, model in product(gains, ("current", "proposed")):
            cell, position = f"{model}.{limit}.m", getattr(gains[limit], f"{model}_m")
            if position is None:
                expect(reader[f'[data-cell="{cell}"]']).to_have_text("–")
            else:
                assert reader.cell(cell) == pytest.approx(eoa - position, abs=0.51)
    reader.says(f"{gains['SBI'].on_approach_m:,.0f} m later")
    assert (has_limits, len(reader.requests)) == ({True, False}, asked)

    shown = reader.page.evaluate(CELLS)
    with reader.page.expect_response("**/_dash-update-component*"):
        touch("End") if device else mouse.up()
    state = reader.settle().scenario.state
    assert (eoa - state.position_m, state.speed_kmh, reader.page.evaluate(CELLS)) == (m, kmh, shown)


def test_the_mouse_drags_the_train_and_the_parabola_and_picks_out_a_limit(visit):
    reader = visit()
    mouse, axes = reader.page.mouse, ranges(reader)
    with reader.page.expect_response("**/_dash-update-component*"):
        handle(reader, "current", "train").hover()
    mouse.down()
    asked = len(reader.requests)
    mouse.move(*pixel(reader, "current", 1510, 96), steps=3)
    reader.says("At 95 km/h")
    distance = float(reader.field("distance").input_value())
    assert distance == 1500
    assert shown_sbi(reader) == pytest.approx(sbi_by_hand(95, 0.175, distance), abs=1)
    assert len(reader.requests) == asked
    reader.let_go()
    assert own_state(reader) == (95, 0.175, distance)
    assert shown_sbi(reader) == pytest.approx(sbi_by_hand(95, 0.175, distance), abs=1)

    # From 95 km/h, 0.1 m/s² leaves this speed at 600 m.
    kmh = 3.6 * ((95 / 3.6) ** 2 - 2 * 0.1 * (distance - 600)) ** 0.5
    with reader.page.expect_response("**/_dash-update-component*"):
        handle(reader, "proposed", "deceleration").hover()
    mouse.down()
    mouse.move(*pixel(reader, "proposed", 600, kmh), steps=3)
    reader.says("braking at 0.1 m/s²")
    reader.let_go()
    assert own_state(reader) == (95, 0.1, distance)
    assert shown_sbi(reader) == pytest.approx(sbi_by_hand(95, 0.1, distance), abs=1)
    assert ranges(reader) == axes

    handle(reader, "proposed", "train").hover()
    mouse.down()
    frame = reader["#proposed-chart"].bounding_box()
    for m, speed in ((300, 100), (900, 40)):  # sentences of other lengths
        mouse.move(*pixel(reader, "proposed", m, speed), steps=2)
        reader.settle().says(f"At {speed} km/h")
        assert reader["#proposed-chart"].bounding_box() == frame
    reader.key("Escape")
    reader.let_go()
    reader.says("At 95 km/h")
    assert own_state(reader) == (95, 0.1, distance)

    reader['[data-part="proposed.EBI"]'].hover()
    ahead, v = distance - reader.cell("proposed.EBI.m"), 95 / 3.6
    seconds = float(reader["#tip"].inner_text().splitlines()[-1].split()[0])
    assert seconds == pytest.approx((v - (v * v - 0.2 * ahead) ** 0.5) / 0.1, abs=0.15)
    expect(reader["#current-chart [data-halo=EBI]"]).to_be_visible()
    expect(reader["#current-chart [data-halo=I]"]).to_be_hidden()
    reader.says("EBI", "tr[data-picked]")


def test_a_finger_drags_both_and_has_a_slider_in_reach(visit):
    reader = visit(**PHONE)
    touch = finger(reader)

    def swipe(start, end):
        before = reader.keys
        halfway = [(a + b) / 2 for a, b in zip(start, end, strict=True)]
        for kind, *points in (("Start", start), ("Move", halfway), ("Move", end)):
            touch(kind, *points)
        # A finger lifted in motion starts a fling, and Chromium takes the next tap only to stop it.
        reader.page.wait_for_timeout(200)
        touch("End")
        reader.page.wait_for_function("old => !location.hash.includes(old)", arg=before["s"])
        reader.settle()

    swipe(middle(handle(reader, "current", "train")), pixel(reader, "current", 1300, 70))
    kmh, braking, distance = own_state(reader)
    assert (kmh, braking, distance) == (pytest.approx(70, abs=1), 0.175, pytest.approx(1300, abs=10))
    swipe(middle(handle(reader, "current", "deceleration")), pixel(reader, "current", 400, kmh))
    assert own_state(reader) == (kmh, 0, distance)
    assert shown_sbi(reader) == pytest.approx(sbi_by_hand(kmh, 0, distance), abs=1)
    assert reader.page.evaluate("scrollY") == 0

    expect(reader.thumb("deceleration")).to_be_in_viewport()
    reader["[data-slider='state.speed_kmh'] > label"].tap()
    expect(reader.thumb("state.speed_kmh")).to_be_visible()
    x, y = middle(reader.thumb("state.speed_kmh"))
    assert y > 0.85 * PHONE["size"][1]
    swipe((x + 30, y), (x - 30, y))
    assert own_state(reader)[0] < 50
    reader["#toggle-timing"].evaluate("button => button.scrollIntoView()")
    expect(reader["#sliders[data-docked]"]).to_have_count(0)


def test_the_axes_fit_the_limits_and_a_cluster_is_magnified(visit):
    reader = visit("example=small-drop")
    expect(reader["[data-fitted]"]).to_have_count(2)
    (far, _), (low, top) = fitted = ranges(reader)
    assert reader.cell("current.I.m") < far < 1.2 * reader.cell("current.I.m")
    assert 40 < low < 60 < 68 < top < 90
    reader.press("Show all")
    assert ranges(reader)[1] == [0, 120]
    reader.press("Reset zoom")
    assert ranges(reader) == fitted
    reader.grab("state.speed_kmh")(95)
    expect(reader["#current-chart [data-part=train]"]).to_have_count(1)
    reader.let_go()

    reader.open(reader.page.url.partition("#")[0] + "#example=high-speed")
    magnified = reader["#current-chart [data-part=magnifier]"]
    for name in ("P", "W", "SBI", "EBI"):
        expect(magnified).to_contain_text(f"{name}{reader.cell(f'current.{name}.m'):,.0f} m")
    assert reader.overlapping_labels() == []


def test_the_overview_goes_from_target_to_target(visit):
    reader = visit(link_to(line(halts=[12_000])))
    expect(reader["#overview [data-part=stop]"]).to_have_count(2)
    reader.press("Next target")
    assert reader.keys["to"] == "9000"
    reader.page.mouse.click(*middle(reader["#overview [data-part=stop]"].first))
    reader.says("EOA at 12,000 m", "#current-chart .xtitle")
    reader.settle().press("Previous target")
    reader.says("40 km/h at 9,100 m", "#current-chart .xtitle")
    assert reader.statuses() == ["Normal", "Normal"]


def test_the_charts_of_a_journey_follow_the_train_and_are_exported_as_shown(visit):
    scenario = varied(line(halts=[12_000]), drive={"driver": "permitted", "traction_ms2": 0.8})
    reader = visit(link_to(scenario, "view=drive"))
    expect(reader["#current-chart [data-part=to-come]"].first).to_be_attached()
    reader.settle().page.mouse.click(*middle(reader["#overview [data-part=stop]"].first))
    expect(reader["#proposed-chart .xtick"].filter(has_text="12 km")).to_have_count(1)
    assert 11_000 < reader.cell("proposed.train.position.m") < 11_900
    expect(reader["#proposed-chart [data-part=train]"]).to_have_count(1)
    expect(reader["#proposed-chart [data-part=driven][data-status='0']"].first).to_be_attached()
    expect(reader["#proposed-chart [data-part=other-path]"]).to_have_count(1)

    reader.press("Export")
    for title, part, tick in (("The whole line", b"shown", b">20 km<"), ("Proposed", b"driven", b">12 km<")):
        with reader.page.expect_download() as started:
            reader["dialog li"].filter(has_text=title).get_by_role("button", name="SVG").click()
        picture = Path(started.value.path()).read_bytes()
        assert b'data-part="%s"' % part in picture
        assert tick in picture
    assert b">20 km<" not in picture


def test_a_link_that_changes_figure_and_stretch_at_once_brings_its_own_axis_title(visit):
    reader = visit("example=run-journey&lang=en", **PHONE)
    reader["#scrubber"].fill("200")
    reader.page.wait_for_function("() => location.hash.includes('t=200')")
    reader.settle().open(reader.page.url.partition("#")[0] + "#example=run-journey&lang=de")
    reader.says("Kein Modell greift ein")
    reader.settle()["#scrubber"].fill("200")
    reader.page.wait_for_function("() => location.hash.includes('t=200')")
    assert reader.settle()["[data-zoomable] .xtitle"].all_text_contents() == ["Position auf der Strecke"] * 2
