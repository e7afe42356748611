"""Loggers' quirks. Unless a test says otherwise the train runs at 20 m/s, so kinematics gives each value."""

import datetime

import numpy as np
import pytest

from engine.runs.measuring import Mark, measure
from tests.webapp.formats.reading import cause, imported, preview_of
from tests.webapp.formats.test_recording_files import KIND, table

TIME = np.arange(120)
KMH = [72] * 120


def read(header, *columns, given=None):
    scenario, said = imported(table(header, *columns), KIND, {"start": "0", **(given or {})})
    return measure(scenario.recording, 0), said


def assert_true_run(measured, within=0.01):
    used = measured.used
    assert measured.time[used][-1] >= 115
    assert measured.position[used] == pytest.approx(20 * measured.time[used], abs=within)
    assert measured.speed[used] == pytest.approx(20, abs=within)


def clock(start, form, change_h=0):
    """Two minutes of a clock, which is changed after the first."""
    first = datetime.datetime.fromisoformat(start)
    seconds = (TIME + 3600 * change_h * (TIME >= 60)).tolist()
    return [(first + datetime.timedelta(seconds=each)).strftime(form) for each in seconds]


def fixes(east, north):
    """Metres as degrees at the equator, where WGS 84's radii are 6,335,439 m and 6,378,137 m."""
    return np.degrees(north / 6_335_439).round(10), (10 + np.degrees(east / 6_378_137)).round(10)


@pytest.mark.parametrize(
    ("times", "remark"),
    [
        (clock("2024-03-31T01:59", "%H:%M:%S", 1), "changed in row 62"),
        (clock("2024-10-27T02:59", "%d.%m.%Y %H:%M:%S MEZ", -1), "changed in row 62"),
        (clock("2024-01-01T12:59", "%I:%M:%S"), "changed in row 62"),
        (clock("2024-01-01T10:59", "%H:%M:%S-03:30")[:60] + clock("2024-01-01T15:30", "%X+0100")[:60], ""),
        (clock("2024-01-01T10:59", "%M:%S.0"), ""),
        (clock("2024-01-01T10:59", "%M:%S"), "read as minutes and seconds"),
        ([f"{99 + n // 60}:{n % 60:02}.0" for n in TIME], ""),
        (clock("2024-01-01T10:59", "%H%M%S.00"), "read as 10:59:00.00"),
        (105_900 + TIME, ""),
    ],
)
def test_clocks_that_change_wrap_or_lack_their_colons(times, remark):
    measured, said = read("Zeit;v_ist [km/h]", times, KMH)
    assert measured.time.tolist() == TIME.tolist()
    assert remark in said
    assert bool(remark) == bool(said)


@pytest.mark.parametrize(("start", "hours"), [("2024-01-01T13:59", 1), ("2024-01-01T22:30", 2)])
def test_a_pause_stays_a_gap(start, hours):
    measured, _ = read("t;s [m]", clock(start, "%H:%M:%S", hours), 20 * TIME)
    assert (measured.time[-1], measured.count(Mark.GAP)) == (119 + 3600 * hours, 1)


@pytest.mark.parametrize("start", ["2024-01-01T23:30", "2024-01-01T23:59:29"])
def test_a_stray_time_near_midnight_costs_one_sample(start):
    times = clock(start, "%H:%M:%S")
    times[20] = "00:10:00"
    measured, _ = read("t;v [km/h]", times, KMH)
    assert np.flatnonzero(measured.mark == Mark.REPEATED).tolist() == [20]
    assert_true_run(measured)


def test_hours_and_minutes_are_not_taken_for_minutes_and_seconds():
    assert "may be hours and minutes" in cause(table("t;v [km/h]", clock("2024-01-01", "%H:%M"), KMH), KIND)


def test_the_newest_row_may_come_first():
    measured, said = read("t;s [m]", TIME[::-1], 20 * TIME[::-1])
    assert_true_run(measured)
    assert "read from its end" in said


@pytest.mark.parametrize("offset", [300j, 30j, 300, -300, 1e5 + 1e5j])
@pytest.mark.parametrize("rows", [[0], [60], [60, 61, 62, 63], [60, 62, 70], [119]], ids=str)
def test_fixes_that_leave_the_track_are_marked_and_add_no_distance(rows, offset):
    places = 20.0 * TIME + 0j
    places[rows] += offset
    measured, said = read("t;Breite;Länge", TIME, *fixes(places.real, places.imag))
    assert_true_run(measured, within=0.5)
    assert measured.count(Mark.JUMP)
    assert not measured.used[rows].any()
    assert "shift" not in said


def test_a_jump_that_stays_counts_only_along_the_track_and_is_said():
    measured, said = read("t;lat;lon", TIME, *fixes(20 * TIME + 40 * (TIME >= 60), 90 * (TIME >= 60)))
    assert measured.mark[60] == Mark.JUMP
    assert measured.position[-1] == pytest.approx(2380 + 40, abs=0.01)
    assert "by 40 m in all" in said


def test_scatter_adds_no_distance_in_a_tight_curve():
    time = np.arange(1200) / 10
    places = 300 * np.exp(20j * time / 300) + np.random.default_rng(1).normal(0, 0.3, (1200, 2)) @ [1, 1j]
    measured, _ = read("t;lat;lon", time, *fixes(places.real, places.imag))
    assert measured.position[-1] == pytest.approx(2398, abs=2)  # the steps' lengths sum to about 2,455 m


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("row", [0, -1])
def test_one_stray_position_does_not_decide_the_direction(sign, row):
    places = 5000 + sign * 20 * TIME
    places[row] = 0
    assert_true_run(read("t;s [m]", TIME, places)[0])


@pytest.mark.parametrize(
    ("header", "columns", "least_used"),
    [
        ("t;km", [TIME // 5 / 10], 22),
        ("t;km;v [km/h]", [TIME // 5 / 10, KMH], 118),
        ("t;km;v [km/h]", [["" if n % 15 else n / 50 for n in TIME], KMH], 118),
        ("t;lat;lon", fixes(20 * np.where((TIME > 50) & (TIME < 70), 50, TIME), 0 * TIME), 97),
    ],
)
def test_positions_that_are_renewed_now_and_then_are_no_standstill(header, columns, least_used):
    measured, said = read(header, TIME, *columns)
    assert_true_run(measured)
    assert measured.used.sum() >= least_used
    assert "repeat while the train moves" in said


def test_a_true_standstill_keeps_its_samples():
    places = 200 - np.clip(20 - TIME, 0, None) ** 2 / 2 + np.clip(TIME - 100, 0, None) ** 2 / 2
    measured, said = read("t;s [m]", TIME, places)
    assert (measured.speed[22:101].tolist(), said) == ([0] * 79, "")


@pytest.mark.parametrize(
    ("speeds", "remark"),
    [
        ([0] * 120, "only the positions are used"),
        ([72] * 20 + [""] * 100, "only the positions are used"),
        ([-72] * 120, "change their sign"),
        ([72] * 50 + [-1, 999] + [72] * 68, "missing: 2, the first in row 52, -1 km/h"),
    ],
)
def test_speeds_that_are_dead_signed_or_a_code(speeds, remark):
    measured, said = read("t;s [m];v [km/h]", TIME, 20 * TIME, speeds)
    assert_true_run(measured)
    assert remark in said


def test_speeds_in_another_unit_are_refused_with_their_row():
    assert "row 2: 720 km/h" in cause(table("t;v [m/s]", TIME, [200] * 120), KIND)


def test_whole_seconds_at_10_hz_are_not_said_to_have_a_wrong_unit():
    rows = np.arange(1200)
    measured, said = read("t;s [m];v [km/h]", rows // 10, 2 * rows, [72] * 1200)
    assert_true_run(measured)
    assert "times as fast" not in said


def test_sparse_kilometres_are_not_taken_for_metres():
    columns = 15 * TIME, (0.3 * TIME).round(1)
    assert preview_of(table("t [s];Position", *columns), KIND).choices.open[0].key == "unit.position_m"
    assert_true_run(read("t [s];Position", *columns, given={"unit.position_m": "km"})[0])


def test_a_jump_that_hides_in_a_gap_is_said():
    # The samples in use are those at 39 s and, once the window is full again, at 72 s.
    time = np.r_[:40, 70:120]
    assert (
        "after 39 s spans 2660 m, as if at 290 km/h"
        in read("t;s [m]", time, 20 * time + 2000 * (time > 50))[1]
    )
    assert "as if at" not in read("t;s [m]", time, 20 * time)[1]
