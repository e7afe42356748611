"""Runs and studies end with finite figures on every example, and on valid scenarios that nobody means."""

from dataclasses import fields, is_dataclass

import numpy as np
import pytest

from engine import InputError, drive
from engine.studies import approach_times, gain_map, headway, level_crossing, peak_exposure, status_map
from engine.studies.releasing import worst_overruns
from tests.engine.scenarios import NO_SERVICE_BRAKE, freight, gradients, speed_limits, state, unit
from tests.engine.studies.examples import EXAMPLES


def plain(**changes):
    return freight(national_values=NO_SERVICE_BRAKE, **changes)


AWKWARD = {
    "standstill": plain(state=state(2400, 0, -0.3)),
    "past the SvL": plain(state=state(4500, 50, -0.2)),
    "no stop": plain(track={"stop": None}),
    "accelerating": plain(state=state(0, 90, 3)),
    "1000 km away": plain(state=state(-1_000_000, 90, -0.2)),
    "5 km/h": plain(track={"line_speed_kmh": 5}, state=state(3990, 5, -0.1)),
    "600 km/h": unit(
        track={"line_speed_kmh": 600}, state=state(-20_000, 600, 3), national_values=NO_SERVICE_BRAKE
    ),
    "a limit of 0": plain(track={"speed_limits": speed_limits((3500, 0))}, state=state(2000, 90, -0.1)),
    "long line": plain(
        track={
            "speed_limits": speed_limits(*((400 * n, 60 if n % 2 else 100) for n in range(1000))),
            "gradients": gradients(*((40 * n, n * 7 % 17 - 8) for n in range(10_000))),
            "stop": {"eoa_m": 401_000},
        },
        state=state(399_000, 60, -0.06),
    ),
}


def numbers_in(result):
    if is_dataclass(result):
        # A gain map marks the states with no limits by NaN.
        names = {field.name for field in fields(result)} - {"gain_m", "on_approach_m"}
        result = tuple(getattr(result, name) for name in names)
    if isinstance(result, tuple):
        return np.concatenate([[], *map(numbers_in, result)])
    return np.ravel(result) if np.asarray(result).dtype == float and result is not None else np.empty(0)


def assert_finite(result):
    numbers = numbers_in(result)
    assert numbers.size
    assert np.isfinite(numbers).all()


@pytest.mark.parametrize("scenario", AWKWARD.values(), ids=AWKWARD)
def test_maps_are_finite(scenario):
    start = scenario.state.position_m
    assert_finite((gain_map(scenario), status_map(scenario, start, start + 2000)))


@pytest.mark.parametrize("scenario", (EXAMPLES | AWKWARD).values(), ids=EXAMPLES | AWKWARD)
def test_runs_exposures_and_headways_are_finite(scenario):
    assert_finite((drive(scenario), peak_exposure(scenario)))
    if scenario.track.stop:
        assert_finite(headway(scenario))


@pytest.mark.parametrize("name", ["standstill", "past the SvL", "5 km/h", "long line"])
def test_crossings_and_releases_are_finite(name):
    assert_finite(level_crossing(AWKWARD[name]))
    assert_finite(worst_overruns(AWKWARD[name], "proposed", (10,)))


def test_an_approach_slower_than_the_release_speed_is_finite():
    assert_finite(approach_times(AWKWARD["5 km/h"]))


@pytest.mark.parametrize("study", [level_crossing, headway, approach_times])
def test_a_study_of_a_stop_needs_one(study):
    with pytest.raises(InputError, match=r"track\.stop: this study needs a stop"):
        study(AWKWARD["no stop"])
