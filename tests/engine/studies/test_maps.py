"""The maps of gain, status and exposure, for the train of Marek, Myslivec and Drápal (2020)."""

from functools import cache

import numpy as np
import pytest

from engine import InputError, drive, sweep
from engine.studies import gain_map, peak_exposure, status_map
from engine.studies.maps import status_steps
from engine.studies.peaks import exposures_of
from tests.engine.runs.helpers import fig1
from tests.engine.scenarios import KMH, STOP_M, UNCOMPENSATED, fig3, gradients, speed_limits, state
from tests.engine.studies.examples import hilly


@cache
def fig3_map(limit):
    return gain_map(fig3(), limit)


def test_the_gain_map_holds_the_figures_of_the_papers_fig3():
    for limit, printed in (("SBI", 887), ("I", 991)):
        gains = fig3_map(limit)
        assert gains.gain_m.shape == (201, 201)
        row, column = abs(gains.deceleration_ms2 - 0.175).argmin(), abs(gains.speed_kmh - 90).argmin()
        assert gains.gain_m[row, column] == pytest.approx(printed, abs=0.5)


def test_there_are_no_limits_where_the_train_stops_short_of_the_svl():
    gains = fig3_map("SBI")
    needed = (gains.speed_kmh * KMH) ** 2 / (2 * 1600)
    clear = (abs(gains.deceleration_ms2[:, None] - needed) > 1e-9) & (gains.speed_kmh > 0)
    assert np.array_equal(gains.no_limits[clear], (gains.deceleration_ms2[:, None] > needed)[clear])
    assert np.array_equal(np.isnan(gains.gain_m[:, 1:]), gains.no_limits[:, 1:])
    assert gains.gain_m[0, 1:] == pytest.approx(0, abs=1e-6)


def test_the_status_map_is_a_sweep_over_position_and_speed():
    scenario = fig3(track={"speed_limits": speed_limits((3000, 40), (3200, 100), (20_000, 30))})
    mapped = status_map(scenario, 1000, STOP_M)
    swept = sweep(scenario, position_m=mapped.position_m, speed_kmh=mapped.speed_kmh[:, None])
    assert np.array_equal(mapped.current, swept.current.status_code)
    assert np.array_equal(mapped.proposed, swept.proposed.status_code)
    assert mapped.exposure_m == pytest.approx(swept.exposure_m)
    assert mapped.exposure_m.any()
    under_the_ceiling = mapped.no_limits & (mapped.speed_kmh[:, None] <= 40)
    assert set(mapped.proposed[under_the_ceiling]) == {0} < set(mapped.current[under_the_ceiling])


def test_a_status_map_over_hundreds_of_speed_limits_is_refused():
    limits = speed_limits(*((20 * n, 60 if n % 2 else 100) for n in range(200)))
    with pytest.raises(InputError, match="too many speed limits"):
        status_map(fig3(track={"speed_limits": limits}), 0, STOP_M)


def test_a_train_that_brakes_harder_is_exposed_by_more():
    # V·T_be + V²/(2·A_safe) − V²/(2·a) − 20 still rises at 90 km/h, so the start is the worst place.
    start = STOP_M - 20 - 25**2 / 1.1
    peak = peak_exposure(fig1(state=state(start, 90, -0.55), national_values=UNCOMPENSATED))
    assert peak == pytest.approx((25 * 15.4528 + 25**2 / (2 * 0.600705) - (STOP_M - start), start, 90))


def test_with_no_trust_a_braking_train_has_neither_gain_nor_exposure():
    scenario = fig1(
        national_values=UNCOMPENSATED, proposal={"trusted_fraction": 0, "reduce_by_deceleration": True}
    )
    gains, mapped = gain_map(scenario), status_map(scenario, 2000, STOP_M)
    assert gains.gain_m[:, 1:] == pytest.approx(0, abs=1e-6)
    assert not gains.no_limits.any()
    assert np.array_equal(mapped.current, mapped.proposed)
    assert mapped.exposure_m.max() == pytest.approx(0, abs=1e-6)
    assert peak_exposure(scenario).exposure_m == pytest.approx(0, abs=1e-6)


def test_the_gain_on_the_approach_is_that_between_the_interventions_of_two_runs():
    gains = fig3_map("SBI")
    for kmh, deceleration in ((90, 0.175), (70, 0.1), (100, 0.2)):
        runs = drive(fig3(state=state(2400, kmh, -deceleration)))
        cell = abs(gains.deceleration_ms2 - deceleration).argmin(), abs(gains.speed_kmh - kmh).argmin()
        between = runs.proposed.first_intervention_m - runs.current.first_intervention_m
        assert gains.on_approach_m[cell] == pytest.approx(between, abs=1)
        assert gains.on_approach_m[cell] < gains.gain_m[cell]


def test_no_gain_is_claimed_for_a_limit_that_is_passed():
    scenario = fig3(state=state(3300, 90, -0.175))
    gains = gain_map(scenario)
    swept = sweep(scenario, speed_kmh=gains.speed_kmh, acceleration_ms2=-gains.deceleration_ms2[:, None])
    assert np.array_equal(gains.passed, swept.proposed.status == "IntS")
    assert gains.passed.any()
    assert np.isnan(gains.on_approach_m[gains.passed | gains.never_met]).all()
    assert np.nanmin(gains.on_approach_m) > -0.01


def test_downhill_only_the_difference_of_the_exposures_is_the_proposals():
    downhill = fig1(national_values=UNCOMPENSATED, track={"gradients": gradients((0, -10))})
    level, found = exposures_of(fig1(national_values=UNCOMPENSATED)), exposures_of(downhill)
    assert (level.current.exposure_m, level.added_m) == (0, level.proposed.exposure_m)
    assert (
        0 < found.added_m == found.proposed.exposure_m - found.current.exposure_m < found.proposed.exposure_m
    )
    assert status_map(downhill, 2000, STOP_M).current_exposure_m.any()


def test_the_peak_names_its_target():
    limited = fig1(track={"speed_limits": speed_limits((3900, 20)), "stop": {"eoa_m": 20_000}})
    assert (exposures_of(limited).speed_limit, exposures_of(fig1()).speed_limit) == ((3900, 20), None)


def test_a_map_of_many_gradients_comes_in_the_announced_steps_and_is_the_same():
    scenario, steps = hilly(4, 8), []

    def via(step, *arguments):
        steps.append(step)
        return step(*arguments)

    mapped = status_map(scenario, 2400, 5400, via=via)
    assert 1 < len(steps) == status_steps(scenario, 2400, 5400)
    swept = sweep(scenario, position_m=mapped.position_m, speed_kmh=mapped.speed_kmh[::20, None])
    assert np.array_equal(mapped.proposed[::20], swept.proposed.status_code)


def test_a_map_of_too_many_gradients_is_refused_before_its_first_step():
    with pytest.raises(InputError, match=r"track\.gradients: too many gradients"):
        gain_map(hilly(1.2, 30), via=pytest.fail)
