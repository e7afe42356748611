"""The target in question, and a line that is longer than the chart. All lines here are illustrative."""

import numpy as np
import pytest

from engine import Scenario, compare
from engine.studies.common import varied
from tests.webapp.page.asking import ask, link_to, scenario_of
from webapp.charts.frames import unpacked_frames
from webapp.examples import EXAMPLES
from webapp.state.link import keys_of
from webapp.state.options import ViewOptions
from webapp.state.window import window_of
from webapp.ui.nodes import descendants

UNIT = EXAMPLES["suburban"].scenario.model_dump(mode="json")["train"]
LIMITS = [(3000, 80), (3600, 120), (9000, 100), (9100, 40), (9500, 120), (15_000, 60), (15_500, 120)]


def line(position=0, kmh=120, halts=(), **track):
    limits = [{"from_m": start, "kmh": limit} for start, limit in LIMITS]
    return Scenario.model_validate(
        {
            "train": UNIT,
            "track": {"line_speed_kmh": 120, "speed_limits": limits, "stop": {"eoa_m": 20_000}, **track},
            "state": {"position_m": position, "speed_kmh": kmh},
            "drive": {"halts": [{"eoa_m": at, "svl_m": at + 40} for at in halts]},
        }
    )


def ids_of(reply):
    return {node["props"].get("id") for node in descendants(reply["tree"])}


def attached(reply, reference):
    return reply["attachments"][reference["attachment"]]


def going_to(position):
    return {"do": "go_to_target", "numbers": {"position_m": position}}


@pytest.mark.parametrize(
    ("position", "kmh", "origin"),
    [
        (0, 120, 3000),
        (7000, 120, 9100),  # the 40 km/h lies only 100 m behind the 100 km/h, and needs braking first
        (4000, 70, 9100),  # too slow for the 100 km/h
        (0, 0, 3000),
        (16_000, 120, 20_000),
        (20_050, 10, 20_000),
    ],
)
def test_the_target_in_question_is_the_one_to_brake_for_next(position, kmh, origin):
    assert window_of(line(position, kmh), ViewOptions()).origin == origin


def test_a_link_names_another_target_and_a_drag_keeps_the_one_on_show():
    assert ask(link_to(line(), "to=15000"))["scene"]["origin"] == 15_000
    slowed = ask(link_to(line(1500)), {"do": "slide", "name": "state.speed_kmh", "value": "50"})
    assert slowed["scene"]["origin"] == 3000


def test_only_a_long_line_has_an_overview():
    assert "overview-chart" in ids_of(ask(link_to(line())))
    assert "overview-chart" not in ids_of(ask("example=suburban"))


@pytest.mark.parametrize(("clicked", "target"), [(0, 3000), (9060, 9100), (11_000, 12_000), (99_000, 20_000)])
def test_going_to_a_target_puts_the_train_before_its_first_limit(clicked, target):
    reply = ask(link_to(line(halts=[12_000])), going_to(clicked))
    frames = unpacked_frames(reply["scene"]["frames"])
    assert reply["scene"]["origin"] == float(keys_of(reply["link"])["to"]) == target
    assert 0 < frames["current.I.s"][0] < 10
    assert scenario_of(reply).track == line().track
    assert scenario_of(reply).state.speed_kmh > 90


def test_an_approach_begins_after_the_halt_before_it():
    state = scenario_of(ask(link_to(line(halts=[12_000, 12_400])), going_to(12_400))).state
    assert 12_000 <= state.position_m < 12_400
    assert 0 < state.speed_kmh < 80


@pytest.mark.parametrize(("halts", "earliest"), [([], 0), ([3150], 3150)])
def test_a_target_just_after_a_lower_limit_is_approached_within_that_limit(halts, earliest):
    rows = [{"from_m": start, "kmh": kmh} for start, kmh in [(2000, 40), (3200, 120), (3300, 80)]]
    state = scenario_of(ask(link_to(line(halts=halts, speed_limits=rows)), going_to(3300))).state
    assert earliest <= state.position_m < 3200
    assert state.speed_kmh == 40


def test_a_line_with_no_target_has_nowhere_to_go():
    reply = ask(link_to(line(speed_limits=[], stop=None)), going_to(0))
    assert "the line has no target" in reply["ui"]["notices"][0]


def test_compare_takes_the_next_halt_for_the_stop():
    reply = ask(link_to(line(10_500, halts=[5000, 12_000])))
    alone = compare(line(10_500, stop={"eoa_m": 12_000, "svl_m": 12_040}))
    shown = unpacked_frames(reply["scene"]["frames"])["current.SBI.m"][0]
    assert shown == pytest.approx(12_000 - alone.gains["SBI"].current_m, abs=0.01)


@pytest.mark.parametrize("view", ["compare", "drive"])
def test_a_slope_far_away_that_the_brake_cannot_hold_changes_nothing(view):
    slopes = [{"from_m": -28_000, "permille": -250}, {"from_m": -27_000, "permille": 0}]
    plain, steep = (ask(link_to(line(18_000, gradients=rows), f"view={view}")) for rows in ([], slopes))
    frames = [
        r["scene"]["frames"] if view == "compare" else attached(r, r["scene"]["frames"])
        for r in (plain, steep)
    ]
    assert frames[0] == frames[1]


def test_a_passed_limit_is_drawn_at_the_speed_of_the_train():
    late = varied(EXAMPLES["paper-fig3"].scenario, state={"position_m": 3400, "acceleration_ms2": -0.5})
    frames = unpacked_frames(ask(link_to(late))["scene"]["frames"])
    assert frames["proposed.I.passed"] == [1]
    assert frames["proposed.I.kmh"] == [90]
    assert np.isnan(frames["proposed.I.s"])


def test_balise_groups_errors_and_inhibitions_reach_the_chart():
    groups, off = (
        [{"at_m": 19_000, "accuracy_m": 2}, {"at_m": 19_800, "accuracy_m": 2}],
        [{"from_m": 19_300, "to_m": 19_400}],
    )
    reply = ask(link_to(line(19_200, 80, balises=groups, brake_inhibitions=off)))
    track, frames = attached(reply, reply["scene"]["track"]), unpacked_frames(reply["scene"]["frames"])
    assert (track["balises"], track["inhibitions"]) == ([1000, 200], [[700, 600]])
    # SUBSET-041 5.3.1.1: 5 m and 5 % of the distance from the last group, besides the group's own 2 m.
    assert max(error for _, error in track["errors"]) == pytest.approx(2 + 5 + 0.05 * 800, abs=0.01)
    fronts = [frames[f"current.{name}.m"][0] for name in ("min_front", "max_front")]
    assert fronts == pytest.approx([800 + 17, 800 - 17], abs=0.01)
