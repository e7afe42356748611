"""Recordings replayed under both models. The reference is the closed-loop run that made the recording."""

import numpy as np
import pytest

from engine import InputError, drive, replay
from engine.runs import recorded
from engine.scenario.recording import Recording
from engine.studies import peak_exposure
from engine.studies.common import varied
from tests.engine.runs.helpers import fig1
from tests.engine.scenarios import KMH, speed_limits, state, unit
from tests.engine.studies.examples import EXAMPLES

WINDOW_S = 2


def recorded_from(scenario, frames, columns=("position_m", "speed_kmh"), **keys):
    given = {name: getattr(frames, name) for name in columns}
    return varied(scenario, recording=Recording.of(frames.time_s, **given, **keys))


def at_speeds(scenario, *knots, **keys):
    """A recording of speeds alone, linear between (s, km/h), from the scenario's position."""
    time = np.arange(0, knots[-1][0] + 0.01, 0.5)
    speed = np.interp(time, *zip(*knots, strict=True))
    return varied(scenario, recording=Recording.of(time, speed_kmh=speed, window_s=WINDOW_S, **keys))


@pytest.mark.parametrize("columns", [("position_m",), ("speed_kmh",), ("position_m", "speed_kmh")])
@pytest.mark.parametrize("name", ["paper-fig1", "paper-fig3", "run-update", "downhill-passenger", "suburban"])
def test_a_runs_own_frames_give_its_statuses_up_to_its_first_command(name, columns):
    for model, run in vars(drive(EXAMPLES[name])).items():
        own = run.frames
        found = replay(recorded_from(EXAMPLES[name], own, columns, window_s=WINDOW_S))
        frames = found.runs[model].frames
        cycle = np.searchsorted(own.time_s, frames.time_s - 0.001)
        last = np.append(np.flatnonzero(own.braked), len(own) - 2)[0]
        # Within a window of a change in acceleration the estimate lags; a cycle more is for the rounding.
        changes = np.flatnonzero(abs(np.diff(own.acceleration_ms2[:last])) > 1e-6)
        lagging = np.isin(cycle, changes[:, None] + np.arange(10 * WINDOW_S + 2))
        agrees = np.any(
            [frames.status_code == own.status_code.take(cycle + n, mode="clip") for n in (-1, 0, 1)], 0
        )
        compared = (cycle <= last) & ~lagging
        assert compared.sum() > 20
        assert agrees[compared].all()
        first = run.first_intervention_m
        assert getattr(found, model).first_intervention_m == (first and pytest.approx(first, abs=4))


def test_the_loop_is_open_and_the_emergency_brake_latches_until_standstill():
    quiet = drive(fig1()).proposed.frames
    found = replay(recorded_from(fig1(), quiet))
    assert found.current.first_intervention_m == pytest.approx(
        drive(fig1()).current.first_intervention_m, abs=2
    )
    assert (found.current.warnings, found.current.interventions, found.current.emergency_brakes) == (1, 1, 1)
    assert (found.proposed.warnings, found.proposed.interventions, found.proposed.tripped) == (0, 0, False)
    assert (found.current.exposure_m, found.proposed.exposure_m) == pytest.approx(
        (0, peak_exposure(fig1()).exposure_m), abs=0.5
    )
    for run in found.runs.values():
        assert run.frames.position_m == pytest.approx(quiet.position_m[20:], abs=0.001)


def test_each_warning_intervention_and_change_is_counted():
    # Under a ceiling of 100 km/h the warning comes above 104 and the service brake above 105.5 (SRS A.3.1).
    line = unit(track={"line_speed_kmh": 100, "stop": None})
    knots = [(0, 95), (20, 105), (40, 95), (60, 106.9), (80, 95)]
    found = replay(at_speeds(line, *knots))
    assert found.current == found.proposed
    assert found.current.entered == {"NoS": 2, "IndS": 0, "OvS": 2, "WaS": 2, "IntS": 1}
    counts = found.current.model_dump(exclude={"entered", "first_intervention_m", "tripped", "exposure_m"})
    assert counts == {
        "first_intervention_s": 58,
        "warnings": 2,
        "interventions": 1,
        "emergency_brakes": 0,
        "status_changes": 7,
    }


def test_the_steps_are_bounded_and_change_nothing(monkeypatch):
    limited = unit(track={"speed_limits": speed_limits((2500, 40))})
    scenario, steps = at_speeds(limited, (0, 72), (200, 72)), []
    whole = replay(scenario).summary()
    monkeypatch.setattr(recorded, "SAMPLES_PER_STEP", 70)

    def via(step, *arguments):
        steps.append(step)
        return step(*arguments)

    assert replay(scenario, via=via).summary() == whole
    assert len(steps) == recorded.replay_steps(scenario) == 12
    assert whole.current.tripped
    assert (whole.start_m, whole.end_m, whole.left_out.filling) == pytest.approx((1040, 5000, 4))


def test_a_halt_is_supervised_only_if_the_train_calls_at_it():
    # 20 m/s for 50 s, then 0.5 m/s² to a stand at 2400 m; on from there past the second halt.
    halts = [{"eoa_m": 2410}, {"eoa_m": 3500}]
    line = unit(track={"stop": {"eoa_m": 20_000}}, state=state(1000, 0), drive={"halts": halts})
    found = replay(at_speeds(line, (0, 72), (50, 72), (90, 0), (100, 0), (140, 20 / KMH), (220, 72)))
    run = found.runs["current"]
    assert [leg.stop.eoa_m for leg in run.legs] == [2410, 20_000]
    assert found.current.warnings > 0
    assert not found.current.tripped
    assert not run.frames.status_code[run.frames.time_s > 102].any()


def test_the_place_of_the_scenarios_own_train_changes_nothing():
    example = EXAMPLES["recording"]
    assert replay(varied(example, state={"position_m": 3000})).summary() == replay(example).summary()


def test_a_scenario_with_no_recording_is_refused():
    with pytest.raises(InputError, match="recording: is required"):
        replay(unit())


CALL_AT_2980 = (0, 36), (180, 36), (216, 0), (240, 0)


@pytest.mark.parametrize(
    ("knots", "supervised_to", "run_through", "ahead", "tripped"),
    [
        ([(0, 108), (30, 108), (66, 0), (80, 0)], 2440, (), 3000, False),
        ([(0, 108), (30, 108), (66, 0), (80, 0), (120, 72), (160, 72)], 2440, (3000,), None, False),
        ([(0, 108), (50, 108), (70, 36)], 2900, (), 3000, False),
        ([(0, 72), (200, 72)], None, (3000,), None, False),
        ([(0, 72), (85, 72), (125, 0), (140, 0), (180, 72)], 3100, (), None, True),
        ([*CALL_AT_2980, (260, 36), (280, 36), (300, 0), (320, 0)], 2980, (), None, False),
        (CALL_AT_2980, 2980, (), None, False),
    ],
    ids=["stopped far off", "and on", "cut off", "through", "overrun", "a later stand", "call"],
)
def test_what_is_assumed_of_a_halts_signal(knots, supervised_to, run_through, ahead, tripped):
    # From 1000 m; each place is the area under the knots.
    track = {"stop": {"eoa_m": 20_000}, "line_speed_kmh": 120}
    line = unit(track=track, state=state(1000, 0), drive={"halts": [{"eoa_m": 3000}]})
    found = replay(at_speeds(line, *knots))
    run, summary = found.runs["current"], found.summary()
    ends = [run.frames.position_m[leg.frames][-1] for leg in run.legs if leg.stop.eoa_m == 3000]
    assert ends == pytest.approx([supervised_to] if supervised_to else [], abs=1)
    assert (summary.halts_run_through_m, summary.halt_ahead_m) == (run_through, ahead)
    assert (found.current.tripped, summary.eoa_passed_m) == (tripped, 3000 if tripped else None)


def test_a_braking_that_ends_far_from_a_halt_is_judged_as_towards_a_stop_there():
    knots = (0, 120), (30, 120), (57, 0), (70, 0)  # to a stand at 2450 m
    track, start = {"line_speed_kmh": 120, "stop": {"eoa_m": 3000}}, state(1000, 0)
    to_stop = replay(at_speeds(unit(track=track, state=start), *knots))
    line = unit(track=track | {"stop": {"eoa_m": 20_000}}, state=start, drive={"halts": [{"eoa_m": 3000}]})
    assert to_stop.current.status_changes
    assert replay(at_speeds(line, *knots)).current == to_stop.current
