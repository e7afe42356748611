"""A run shows what `sweep` gives for its states, on lines of any length."""

import numpy as np
import pytest
from hypothesis import given, settings

from engine import InputError, drive, sweep
from engine.runs.driving import run
from engine.supervision.approach import prepare
from engine.supervision.monitoring import MODELS
from tests.engine.scenarios import KMH, STOP_M, freight, speed_limits, state, unit
from tests.engine.strategies import scenarios


def assert_agrees_with_sweep(scenario, model):
    frames = run(scenario, model).frames
    columns = {name: getattr(frames, name) for name in ("position_m", "speed_kmh", "acceleration_ms2")}
    columns["acceleration_ms2"] = columns["acceleration_ms2"].clip(-3, 3)
    swept = getattr(sweep(scenario, **columns), model)
    shown = frames.monitoring != "CSM"
    for name in ("permitted_kmh", "intervention_kmh"):
        assert np.allclose(getattr(frames, name)[shown], getattr(swept, name)[shown], rtol=0, atol=1e-6)
    # Below the release speed the stop cannot begin target speed monitoring (SRS table 16).
    release = prepare(scenario).release
    same_rules = shown | (frames.speed_kmh * KMH > (release.speed if release else 0))
    # A status can only be stricter in a run, where it latches; the first has no past.
    assert np.all((frames.status_code >= swept.status_code)[same_rules])
    assert frames.status_code[0] == swept.status_code[0] or not same_rules[0]
    assert np.array_equal(frames.braked, frames.status == "IntS")
    assert np.array_equal(frames.time_s[:-1], np.arange(len(frames) - 1) / 10)
    assert np.all(np.diff(frames.position_m) >= 0)


@settings(max_examples=10)
@given(scenarios())
def test_frames_agree_with_sweep(scenario):
    for model in MODELS:
        assert_agrees_with_sweep(scenario, model)


@pytest.mark.parametrize("model", MODELS)
def test_frames_agree_with_sweep_where_most_targets_are_out_of_reach(model):
    limits = speed_limits(*((1000 * n, 160 if n % 2 else 150 - 4 * n) for n in range(1, 31)))
    track = {"speed_limits": limits, "stop": {"eoa_m": 31_000}}
    assert_agrees_with_sweep(unit(track=track, state=state(0, 110)), model)


@pytest.mark.parametrize("model", MODELS)
def test_3_13_10_3_ceiling_speed_monitoring_displays_the_ceiling(model):
    scenario = unit(track={"line_speed_kmh": 100}, state=state(3350, 72))
    frames = run(scenario, model).frames
    before_i = frames.position_m < 3359
    assert frames.permitted_kmh[before_i] == pytest.approx(100)
    assert frames.intervention_kmh[before_i] == pytest.approx(105.5)
    assert getattr(sweep(scenario), model).permitted_kmh < 99
    assert frames.permitted_kmh[before_i.sum() + 1] < 99


def test_the_target_distance_ends_at_the_eoa_or_at_the_svl_less_the_position_error():
    scenario = unit(state=state(3400, 72, -0.5, position_error_m=30), track={"stop": {"svl_m": STOP_M + 10}})
    frames = run(scenario, "current").frames
    assert frames.target_distance_m == pytest.approx(STOP_M - 20 - frames.position_m)  # SRS 3.13.10.4.8


def test_hundreds_of_speed_limits_within_one_braking_distance_are_refused():
    limits = speed_limits(*((2500 + 4 * n, 60 if n % 2 else 100) for n in range(200)))
    with pytest.raises(InputError, match=r"track\.speed_limits: too many"):
        drive(freight(track={"speed_limits": limits}))


def test_limits_that_are_many_only_over_a_long_stretch_are_not_refused():
    """Release 1.0.0 drives this line too."""
    rows = (row for n in range(62) for row in ((3000 + 90 * n, 97 + n % 3), (3045 + 90 * n, 120)))
    scenario = freight(
        train={"length_m": 5, "brakes": {"kind": "lambda", "percentage": 200, "position": "passenger_p"}},
        track={"line_speed_kmh": 120, "speed_limits": speed_limits(*rows), "stop": None},
        state=state(2000, 100),
    )
    assert [run(scenario, model).ending for model in ("current", "proposed")] == ["passed", "passed"]
