"""Runs with traction and halts. The unit train accelerates with 0.5 m/s² up to 20 m/s."""

import numpy as np
import pytest
from hypothesis import assume, given, settings

from engine import InputError
from engine.runs.driving import run, run_steps
from engine.studies.common import varied
from engine.supervision.monitoring import MODELS
from tests.engine.runs.helpers import actions, at, events, first
from tests.engine.scenarios import KMH, STOP_M, decelerations, merged, speed_limits, state, unit
from tests.engine.strategies import numbers, scenarios, with_options

HALTS = [{"eoa_m": 1500, "dwell_s": 20}, {"eoa_m": 2500, "svl_m": 2600, "dwell_s": 45.05}]


def journey(**changes):
    base = {
        "state": state(0, 0),
        "track": {"line_speed_kmh": 72},
        "drive": {"driver": "permitted", "traction_ms2": 0.5, "halts": HALTS},
    }
    return unit(**merged(base, changes))


def places(outcome, kind):
    return [event.position_m for event in events(outcome, kind)]


@pytest.mark.parametrize("model", MODELS)
def test_the_train_stands_at_each_halt_for_its_dwell_and_ends_at_the_stop(model):
    outcome = run(journey(), model)
    frames = outcome.frames
    assert places(outcome, "stop") == pytest.approx([1480, 2480, STOP_M - 20], abs=0.1)
    stood = [
        b.time_s - a.time_s
        for a, b in zip(events(outcome, "stop"), events(outcome, "departure"), strict=False)
    ]
    assert stood == pytest.approx([20.05, 45.1], abs=0.0501)
    assert (outcome.ending, outcome.overrun_m, set(frames.status)) == ("stopped", 0, {"NoS", "IndS"})
    assert np.array_equal(frames.time_s[:-1], np.arange(len(frames) - 1) / 10)
    assert [(leg.stop.eoa_m, leg.stop.svl_m) for leg in outcome.legs] == [
        (1500, 1500),
        (2500, 2600),
        (4000, 4000),
    ]
    assert [leg.frames.start for leg in outcome.legs[1:]] == [leg.frames.stop for leg in outcome.legs[:-1]]
    waiting, leaving = outcome.legs[0].frames.stop + np.array([-1, 0])
    assert (frames.monitoring[waiting], frames.target_distance_m[waiting]) == (
        "TSM",
        pytest.approx(20, abs=0.1),
    )
    assert (frames.monitoring[leaving], frames.status[leaving]) == ("CSM", "NoS")


def test_the_driver_accelerates_to_the_ceiling_and_again_once_the_rear_has_left_a_limit():
    outcome = run(
        journey(drive={"halts": ()}, track={"speed_limits": speed_limits((1500, 36), (2000, 72))}), "current"
    )
    assert at(outcome, "position_m", time_s=30) == pytest.approx(0.5 * 30**2 / 2)
    assert at(outcome, "position_m", time_s=50) == pytest.approx(400 + 20 * 10, abs=1.5)
    assert outcome.frames.speed_kmh.max() <= 72
    assert at(outcome, "speed_kmh", position_m=2199) == pytest.approx(36, abs=0.3)
    assert at(outcome, "speed_kmh", position_m=2400) * KMH == pytest.approx(np.sqrt(10**2 + 200), abs=0.1)


@pytest.mark.parametrize("model", MODELS)
def test_the_driver_brakes_early_for_a_p_that_falls_more_steeply_than_comfort_allows(model):
    brakes = {
        "emergency": decelerations((0, 1.5)),
        "service": decelerations((0, 1.4)),
        "t_be_s": 2,
        "t_bs_s": 2,
    }
    scenario = unit(
        train={"brakes": brakes},
        state=state(1000, 160),
        drive={"driver": "permitted", "comfort_ms2": 0.6},
        proposal={"trusted_fraction": 0.3},
    )
    frames = run(scenario, model).frames
    assert set(frames.status) <= {"NoS", "IndS"}
    assert frames.acceleration_ms2.min() >= -0.6


@settings(max_examples=20)
@given(with_options(scenarios()), numbers(0.1, 1.5), numbers(0.3, 1))
def test_on_any_line_the_driver_who_starts_from_rest_is_never_braked(scenario, traction, comfort):
    drive = {
        "driver": "permitted",
        "traction_ms2": traction,
        "comfort_ms2": comfort,
        "halts": [{"eoa_m": 2000}],
    }
    case = varied(scenario, state={"position_m": -1000, "speed_kmh": 0, "acceleration_ms2": 0}, drive=drive)
    try:
        outcomes = [run(case, model) for model in MODELS]
    except InputError:  # The brake cannot hold the train on a slope.
        assume(False)
    assert [outcome.first_intervention_m for outcome in outcomes] == [None, None]


def test_halts_behind_the_train_or_beyond_the_stop_are_left_out():
    scenario = journey(state=state(2000, 0), drive={"halts": [*HALTS, {"eoa_m": STOP_M + 500}]})
    assert places(run(scenario, "proposed"), "stop") == pytest.approx([2480, STOP_M - 20], abs=0.1)
    assert run_steps(scenario) == 2


def test_a_train_that_stands_at_a_halt_dwells_there_first():
    assert first(run(journey(state=state(1485, 0)), "current"), "departure").time_s == pytest.approx(20)


def test_a_halt_has_the_release_speed_of_the_stop():
    outcome = run(journey(track={"stop": {"release_speed_kmh": 25}}), "current")
    assert len(events(outcome, "release_monitoring")) == 3


def test_with_no_stop_the_run_goes_on_beyond_its_last_halt():
    outcome = run(journey(track={"stop": None}), "current")
    assert (outcome.ending, len(events(outcome, "departure"))) == ("passed", 2)


@pytest.mark.parametrize("drive", [{"traction_ms2": 0}, {"driver": "steady"}, actions((1100, 0))], ids=str)
def test_a_train_that_nobody_starts_again_ends_its_run_at_the_first_halt(drive):
    outcome = run(journey(state=state(1000, 54), drive=drive), "current")
    assert (outcome.ending, len(outcome.legs)) == ("stopped", 1)
    assert 1400 < outcome.stop_m < 1500


def test_an_overrun_is_that_of_the_halt_and_a_tripped_train_stays():
    outcome = run(journey(state=state(1400, 72)), "current")
    assert outcome.overrun_m == outcome.stop_m - 1500 > 50
    assert not events(outcome, "departure")


def test_the_driver_goes_on_after_an_emergency_brake():
    outcome = run(journey(state=state(0, 90)), "current")
    assert first(outcome, "emergency_brake").time_s == 0
    assert places(outcome, "stop")[1:] == pytest.approx([1480, 2480, STOP_M - 20], abs=0.1)
    assert first(outcome, "departure").time_s - first(outcome, "stop").time_s <= 0.1


def test_a_speed_limit_of_zero_ends_the_journey():
    outcome = run(journey(track={"speed_limits": speed_limits((1000, 0), (1100, 72))}), "current")
    assert (outcome.ending, len(outcome.legs)) == ("stopped", 1)
    assert 950 < outcome.stop_m <= 1000


def test_two_hours_may_end_during_a_dwell():
    outcome = run(journey(drive={"halts": [halt | {"dwell_s": 3600} for halt in HALTS]}), "proposed")
    assert (outcome.ending, len(outcome.frames), outcome.stop_m) == ("time_limit", 72_001, None)


def test_a_line_of_hundreds_of_speed_limits_is_driven_in_steps_of_at_most_twelve_minutes():
    limits = speed_limits(*((500 * n, 60 if n % 2 else 72) for n in range(1, 1000)))
    scenario = journey(
        state=state(0, 54),
        track={"speed_limits": limits, "stop": None},
        drive={"driver": "steady", "halts": ()},
    )
    lengths = []

    def via(step, *arguments):
        lengths.append(len((stretch := step(*arguments)).frames))
        return stretch

    outcome = run(scenario, "proposed", via=via)
    assert (outcome.ending, outcome.frames.position_m[-1]) == ("time_limit", pytest.approx(15 * 7200))
    assert max(lengths) <= 7200
