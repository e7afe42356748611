"""The Drive view's frames and words, for short runs and for journeys. The lines are illustrative."""

import json

import numpy as np
import pytest

from engine import drive
from engine.runs.playback import HOLE, kept_cycles, statuses_onward, strictest_statuses
from engine.studies.common import varied
from tests.webapp.page.asking import answers, ask, link_to, scenario_of, text_of
from tests.webapp.page.test_long_lines import attached, line
from webapp.charts.frames import unpacked_frames
from webapp.examples import EXAMPLES
from webapp.ui.nodes import descendants

RELEASE = EXAMPLES["run-release"].scenario


def journey(dwell_s=30, **drive_keys):
    short = line(0, 0, speed_limits=[{"from_m": 1800, "kmh": 60}], stop={"eoa_m": 2500})
    halts = [{"eoa_m": 1000, "svl_m": 1040, "dwell_s": dwell_s}]
    return varied(short, drive={"driver": "permitted", "traction_ms2": 0.8, "halts": halts, **drive_keys})


def driven(scenario, options=""):
    return ask(link_to(scenario, f"view=drive&{options}"))


def test_the_path_has_the_statuses_the_commands_and_the_release_of_the_run():
    reply, run = driven(RELEASE), drive(RELEASE).proposed
    path = attached(reply, reply["scene"]["run"]["paths"])["proposed"]
    braked = next(m for m, status in zip(path["m"], path["status"], strict=True) if status == 4)
    assert braked == pytest.approx(4000 - run.first_intervention_m, abs=1)
    assert path["m"][-1] == pytest.approx(-run.overrun_m, abs=0.05)
    assert [event["kind"] for event in path["events"]][:2] == ["release", "emergency_brake"]


def test_a_long_journey_shows_progress_and_then_fits_in_few_frames():
    scenario = journey(dwell_s=3000)
    first = json.loads(answers().page(json.dumps({"link": link_to(scenario, "view=drive")})))
    assert first["again"]
    assert "Driving under both models" in text_of(first, "run-progress")

    reply, runs = driven(scenario, "t=3100"), drive(scenario)
    frames = unpacked_frames(attached(reply, reply["scene"]["frames"]))
    assert reply["scene"]["run"]["time_s"] == 3100
    assert len(runs.current.frames) > 30_000
    assert len(frames["time"]) < 3200
    for model in ("current", "proposed"):
        run, places = getattr(runs, model), frames[f"{model}.train.position.m"]
        assert places == pytest.approx(
            np.interp(frames["time"], run.frames.time_s, run.frames.position_m), abs=0.1
        )
        changes = frames["time"][1:][np.diff(frames[f"{model}.status"]) != 0]
        assert changes == pytest.approx(run.frames.time_s[1:][np.diff(run.frames.status_code) != 0], abs=0.01)
        authority = reply["scene"]["origin"] - frames[f"{model}.eoa"]
        assert set(authority[places < 900]) == {1000}
        assert set(authority[places > 1000]) == {2500}
    minutes, seconds = divmod(round(runs.current.frames.time_s[-1]), 60)
    assert f"The run takes {minutes} min {seconds} s today" in text_of(reply, "sentence")


def test_the_limits_of_a_journey_are_those_of_the_halt_ahead():
    reply = driven(journey())
    frames = unpacked_frames(attached(reply, reply["scene"]["frames"]))
    approaching = (frames["current.train.position.m"] < 900) & (frames["current.train.kmh"] > 0)
    assert (frames["current.SBI.position.m"][approaching] <= 1000).all()


def test_a_train_that_ignores_a_halt_is_not_said_to_stop_short_of_the_last_one():
    reply = driven(varied(journey(driver="steady", traction_ms2=0), state={"speed_kmh": 60}))
    run = drive(varied(journey(driver="steady", traction_ms2=0), state={"speed_kmh": 60})).current
    assert f"first at {run.first_intervention_m:,.0f} m on the line" in text_of(reply, "sentence")
    assert f"stopped at {run.stop_m:,.0f} m on the line" in text_of(reply, "current-outcome")


def test_one_click_drives_a_long_line_from_its_start_to_its_end():
    braking = varied(
        journey(driver="steady", traction_ms2=0, actions=[{"at_m": 1600, "release": True}]),
        track={"gradients": [{"from_m": 100, "permille": 0}]},
        state={"position_m": 1500, "speed_kmh": 40, "acceleration_ms2": -0.5},
    )
    before = driven(braking)
    assert "Drive the whole line" in text_of(before, "headline")
    assert "dwells" not in text_of(before, "headline")
    reply = ask(before["link"], {"do": "drive_line"})
    assert (scenario_of(reply).state.position_m, scenario_of(reply).state.speed_kmh) == (100, 0)
    assert "No intervention; stopped 20 m short" in text_of(reply, "current-outcome")
    assert "include the dwells" in text_of(reply, "headline")
    assert "Drive the whole line" not in text_of(reply, "headline") + text_of(driven(RELEASE), "headline")


def event_rows(reply):
    table = next(n for n in descendants(reply["tree"]) if n["props"].get("id") == "table-events")
    rows = [n["props"]["children"] for n in descendants([table]) if n["type"] == "Tr"]
    return [["".join(cell["props"].get("children", ())) for cell in row] for row in rows[1:]]


def test_the_events_of_both_models_stand_together_at_each_place():
    stands = [row for row in event_rows(driven(journey())) if "Standstill" in row[3] + row[4]]
    # The driver stops 20 m before the halt at 1,000 m and the stop at 2,500 m, sooner under the proposal.
    assert [(row[0], bool(row[3]), bool(row[4])) for row in stands] == [
        ("980", False, True),
        ("980", True, False),
        ("2,480", False, True),
        ("2,480", True, False),
    ]


def test_what_both_models_do_at_one_moment_is_one_row():
    coasting = varied(RELEASE, state={"position_m": 2000, "acceleration_ms2": 0}, drive={"actions": []})
    rows = event_rows(driven(coasting))
    assert "Emergency brake" in "".join(row[3] for row in rows)
    assert [row[3] for row in rows] == [row[4] for row in rows]


def test_downhill_the_sentence_gives_the_overrun_of_today_too():
    downhill = varied(RELEASE, track={"gradients": [{"from_m": 0, "permille": -10}]}, drive={"actions": []})
    place = drive(downhill).current.first_intervention_m - 1
    scenario = varied(downhill, drive={"actions": [{"at_m": place, "release": True}]})
    overrun = drive(scenario).current.overrun_m
    assert overrun > 10
    assert f"by {overrun:.1f} m today" in text_of(driven(scenario), "sentence")


def test_thinned_frames_keep_holes_and_the_strictest_status():
    run = drive(RELEASE).proposed
    holed = run.frames.taken((run.frames.time_s < 10) | (run.frames.time_s > 20))
    assert statuses_onward(holed, np.array([0, 50, 150, 200])).tolist() == [0, HOLE, 0, 0]
    assert [code for _, code in strictest_statuses(run.frames, 2)] == [0, 4]
    assert kept_cycles([run]).tolist() == list(range(len(run.frames)))


def test_a_train_that_does_not_brake_is_braked_alike_by_both_models():
    coasting = varied(RELEASE, state={"acceleration_ms2": 0}, drive={"actions": []})
    before = 4000 - drive(coasting).current.first_intervention_m
    assert (
        text_of(driven(coasting), "sentence")
        == f"Both models brake this train {before:.0f} m before the target."
    )
