"""Recordings as files. All are illustrative."""

import datetime

import numpy as np
import pytest

from tests.webapp.formats.reading import cause, imported, preview_of
from tests.webapp.formats.samples import gpx
from tests.webapp.formats.workbooks import workbook
from webapp.formats.imports.fixes import distance_run

KIND = "recording"
STEPS = np.arange(12)
MOMENTS = [datetime.datetime(2024, 1, 31, 23, 59, 58) + datetime.timedelta(seconds=n / 2) for n in range(12)]


def table(header, *columns):
    return "\n".join([header, *(";".join(map(str, row)) for row in zip(*columns, strict=True))])


def columns_of(source, given=None):
    return imported(source, KIND, given)[0].recording.columns()


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("t", STEPS / 2),
        ("Zeit [ms]", 1_700_000_000_000 + 500 * STEPS),
        ("timestamp", [moment.isoformat() for moment in MOMENTS]),
        ("Time", [f"{moment.isoformat(' ')}+01:00" for moment in MOMENTS]),
        *(
            ("Time", [moment.strftime(form) for moment in MOMENTS])
            for form in (
                "%H:%M:%S.%f",
                "%d.%m.%Y %H:%M:%S,%f",
                "%m/%d/%Y %I:%M:%S.%f %p",
                "%Y/%m/%d %H:%M:%S.%f",
            )
        ),
        ("Time", [f"{(58 + n / 2) // 60:02.0f}:{(58 + n / 2) % 60:04.1f}" for n in STEPS]),
    ],
)
def test_times_as_seconds_clock_times_and_dates_across_midnight(heading, times):
    time, position, speed = columns_of(table(f"{heading};Speed [m/s]", times, [20] * 12))
    assert (time.tolist(), position, speed.tolist()) == ((STEPS / 2).tolist(), None, [20] * 12)


def test_a_workbook_with_dates():
    rows = [["Zeit", "km"], *([moment, 3 + n / 100] for n, moment in enumerate(MOMENTS))]
    time, position, _ = columns_of(workbook(rows))
    assert (time.tolist(), position.tolist()) == ((STEPS / 2).tolist(), (3000 + 10 * STEPS).tolist())


def test_gpx_starts_at_the_train_unless_the_user_says_where():
    scenario, said = imported(gpx())
    time, position, speed = scenario.recording.columns()
    assert (time.tolist(), speed, scenario.recording.start_m) == (list(range(20)), None, 2400)
    assert position == pytest.approx(20 * time, abs=0.001)
    assert "does not say where on the line" in said
    assert imported(gpx(), KIND, {"start": "12,5"})[0].recording.start_m == 12.5


def test_a_degree_of_latitude():
    # The WGS 84 meridian arc from 45° to 46° is 111,141.5 m long, by Helmert's series.
    run = distance_run(10 * np.arange(500), np.linspace(45, 46, 500), np.full(500, 7.0))
    assert run.distance[-1] == pytest.approx(111_141.5, abs=0.1)


def test_the_scatter_of_a_standing_train_does_not_add_up():
    north, east = np.random.default_rng(1).normal(50, 3e-6, (2, 600))  # 0.3 m; summed, 290 m
    assert abs(distance_run(np.arange(600), north, east).distance).max() < 30


def test_faults_stay_in_the_recording_and_are_counted():
    times, places = (
        [*range(12), 11, *range(12, 20)],
        [f"{1000 + 20 * n}" for n in (*range(12), 11, *range(12, 20))],
    )
    places[5] = "NaN"
    scenario, said = imported(table("time;position", times, places), KIND)
    assert (scenario.recording.count, scenario.recording.start_m) == (21, None)
    assert "repeated times: 1, incomplete rows: 1" in said


def test_falling_kilometres_change_their_sign():
    assert columns_of(table("t;km", STEPS, [f"{9 - n / 50:.2f}" for n in STEPS]))[1][[0, -1]].tolist() == [
        -9000,
        -8780,
    ]


@pytest.mark.parametrize(
    ("header", "columns", "key"),
    [
        ("t;speed", (STEPS, [20] * 12), "unit.speed_kmh"),
        ("t;v [km/h]", (100 * STEPS, [20] * 12), "unit.time_s"),
        ("t;position", (STEPS, [f"{n / 50:.2f}" for n in STEPS]), "unit.position_m"),
        ("temps;vitesse", (STEPS, [20] * 12), "role.time_s"),
        ("t;lat", (STEPS, [50] * 12), "role.position_m"),
    ],
)
def test_what_a_recording_leaves_open(header, columns, key):
    assert preview_of(table(header, *columns), KIND).choices.open[0].key == key


def test_speeds_that_disagree_with_the_positions_are_said():
    assert "3.6 times as fast" in imported(table("t;s [m];v [km/h]", STEPS, 20 * STEPS, [20] * 12), KIND)[1]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (table("t;v [km/h]", ["10:00:01", "soon"], [1, 1]), 'row 3: "soon" is not a time'),
        (table("t;lat;lon", STEPS, [5030.5] * 12, [7] * 12), "decimal degrees"),
        (gpx()[:-40], "damaged or cut off"),
        ('<gpx><rte><rtept lat="1" lon="2"/></rte></gpx>', "no track points with times"),
        ('<!DOCTYPE gpx [<!ENTITY a "b">]><gpx/>', "damaged"),
        ("t;v [km/h]\n" + "1;2\n" * 300_000, "at most 100000 samples"),
        (b"1" * (32 * 2**20 + 1), "larger than 32 MB"),
    ],
    ids=range(7),
)
def test_refusals(source, expected):
    assert expected in cause(source, KIND)


def test_coarse_positions_are_not_said_to_disagree_with_the_speeds():
    def said(kmh):
        rows = "".join(f"{n};{1 + n // 5 / 10};{kmh}\n" for n in range(60))  # 20 m/s, in steps of 100 m
        return imported(f"time;km;speed (km/h)\n{rows}", "recording")[1]

    assert "times as fast" not in said(72)
    assert "3.6 times as fast" in said(20)


def test_falling_positions_call_for_the_line_to_be_turned():
    rows = "".join(f"{n};{3000 - 20 * n}\n" for n in range(20))
    assert "The line must be run the other way too" in imported(f"time;position_m\n{rows}", "recording")[1]
