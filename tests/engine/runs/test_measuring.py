"""Recordings, and the states estimated from them. Expected values come from kinematics and `np.polyfit`."""

import numpy as np
import pytest

from engine import InputError
from engine.runs.measuring import Mark, measure
from engine.scenario.recording import Recording
from tests.engine.scenarios import KMH

TIME = np.arange(301) / 10
SPEED = 25 - 0.5 * TIME
POSITION = 1000 + 25 * TIME - 0.25 * TIME**2
COLUMNS = {
    "positions": {"position_m": POSITION},
    "speeds": {"speed_kmh": SPEED / KMH},
    "both": {"position_m": POSITION, "speed_kmh": SPEED / KMH},
}


def marked(measured, mark):
    return np.flatnonzero(measured.mark == mark).tolist()


@pytest.mark.parametrize("columns", COLUMNS.values(), ids=COLUMNS)
def test_a_steady_braking_is_measured_with_no_lag_once_the_window_is_full(columns):
    measured = measure(Recording.of(TIME + 1.7e9, **columns), 1000)
    assert marked(measured, Mark.FILLING) == list(range(20))
    assert measured.time == pytest.approx(TIME)
    for found, true in ((measured.position, POSITION), (measured.speed, SPEED)):
        assert found[20:] == pytest.approx(true[20:], abs=0.002)
    assert measured.acceleration[20:] == pytest.approx(-0.5, abs=0.002)


def test_an_estimate_is_the_least_squares_fit_of_the_past_window_alone():
    random = np.random.default_rng(1)
    time = np.cumsum(random.uniform(0.1, 0.5, 200)).round(3)
    position = (20 * time + random.normal(0, 0.1, 200)).round(3)
    measured = measure(Recording.of(time, position, window_s=3), 0)
    for now in (30, 100, 199):
        past = (time <= time[now]) & (time >= time[now] - 3)
        half, speed, _ = np.polyfit(time[past] - time[now], position[past], 2)
        assert (measured.speed[now], measured.acceleration[now]) == pytest.approx((speed, 2 * half))


def test_the_place_on_the_line_moves_all_positions():
    for columns in COLUMNS.values():
        assert measure(Recording.of(TIME, **columns, start_m=-50), 7).position[-1] == pytest.approx(475)


def test_faults_are_marked_and_no_window_reaches_across_one():
    time, position = TIME.copy(), POSITION.copy()
    time[40], time[41], position[50] = time[39], 1.0, np.nan
    position[100:] += 30
    kept = np.r_[:200, 240:301]
    measured = measure(Recording.of(time[kept], position[kept]), 0)
    faults = [marked(measured, mark) for mark in (Mark.REPEATED, Mark.INCOMPLETE, Mark.JUMP, Mark.GAP)]
    assert faults == [[40, 41], [50], [100], [200]]
    assert marked(measured, Mark.FILLING) == [*range(20), *range(101, 120), *range(201, 220)]
    assert np.array_equal(np.isnan(measured.speed), ~measured.used)
    assert measured.acceleration[measured.used] == pytest.approx(-0.5, abs=0.002)


def test_a_spike_in_the_speed_is_a_jump():
    speed = SPEED / KMH
    speed[100] += 20
    measured = measure(Recording.of(TIME, speed_kmh=speed), 0)
    assert marked(measured, Mark.JUMP) == [100, 101]
    assert measured.acceleration[measured.used] == pytest.approx(-0.5, abs=0.002)


def test_sparse_samples_lengthen_the_window():
    measured = measure(Recording.of(TIME[::30], POSITION[::30]), 0)
    assert measured.window == 6
    assert measured.acceleration[2:] == pytest.approx(-0.5)


def test_noise_at_a_standstill_is_no_movement():
    measured = measure(Recording.of(TIME, np.random.default_rng(2).normal(0, 0.01, len(TIME))), 0)
    assert not measured.speed[measured.used].any()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Recording.of(TIME), "needs positions or speeds"),
        (lambda: Recording.of(TIME[:3], POSITION[:3]), "time_ms: a recording needs at least 5"),
        (lambda: Recording.of(np.arange(100_001), np.arange(100_001)), "time_ms: .* at most 100000 samples"),
        (lambda: Recording.of(TIME * 3000, POSITION), "time_ms: .* at most 24 hours"),
        (lambda: Recording.of(TIME, POSITION[1:]), "position_mm: must have as many values"),
        (lambda: Recording.of(TIME, POSITION * np.inf), "position_mm: a recorded position"),
        (lambda: Recording.of(TIME, speed_kmh=-SPEED), "speed_mm_s: a recorded speed"),
        (lambda: Recording.checked({"time_ms": "0 1 1 1 1", "speed_mm_s": "0 1 1 1 1.5"}), "whole numbers"),
        (lambda: measure(Recording.of(TIME * 0, POSITION), 0), "too few complete samples"),
        (lambda: measure(Recording.of(TIME * np.nan, POSITION), 0), "too few complete samples"),
        (lambda: measure(Recording.of(TIME, -POSITION), 0), "its positions fall"),
        (lambda: measure(Recording.of(TIME[:9], POSITION[:9]), 0), "window_s: no stretch"),
    ],
)
def test_what_cannot_be_replayed_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_a_sensors_zeros_are_no_standstill_and_lose_no_distance():
    speed = SPEED / KMH
    speed[100:150] = 0
    measured = measure(Recording.of(TIME, speed_kmh=speed), 1000)
    assert marked(measured, Mark.JUMP) == list(range(100, 151))
    assert measured.position[measured.used] == pytest.approx(POSITION[measured.used], abs=0.002)


def test_a_sensors_offset_does_not_move_a_standing_train():
    assert measure(Recording.of(TIME * 20, speed_kmh=np.full(301, 0.5)), 7).position[-1] == 7


def test_running_backwards_is_left_out_and_is_no_standstill():
    # The mean speed over the last 2 s is 21 - t m/s, which falls below -5 km/h at 22.39 s.
    measured = measure(Recording.of(TIME, 20 * TIME - TIME**2 / 2), 0)
    assert marked(measured, Mark.BACKWARDS) == list(range(224, 301))
