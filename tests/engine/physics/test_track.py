import numpy as np
import pytest
from hypothesis import given, settings

from engine import sweep
from engine.physics.steps import Steps, rank
from engine.physics.track import SpeedThresholds, line_of
from tests.engine import by_hand
from tests.engine.scenarios import KMH, speed_limits, state, unit
from tests.engine.strategies import along_track, numbers


@settings(max_examples=30)
@given(along_track(8, permille=numbers(-30, 30)), numbers(1, 1500))
def test_the_lowest_gradient_under_the_train_counts(rows, length):
    scenario = unit(track={"gradients": rows}, train={"length_m": length})
    fronts = np.arange(-600.003, 6000, 53)
    expected = [by_hand.gradient(scenario, front) for front in fronts]
    np.testing.assert_allclose(line_of(scenario).gradient.at(fronts), expected)


def test_reduced_adhesion_lasts_until_the_rear_has_left_every_section():
    sections = [{"from_m": 100, "to_m": 900}, {"from_m": 200, "to_m": 300}]
    slippery = line_of(unit(track={"reduced_adhesion": sections})).slippery
    assert slippery.at(np.array([99, 100, 600, 1099, 1100])).tolist() == [0, 1, 1, 1, 0]


def test_the_ceiling_holds_from_the_max_safe_front_to_the_min_safe_rear():
    track = {"speed_limits": speed_limits((1000, 60), (2000, 200))}
    scenario = unit(track=track, train={"max_speed_kmh": 120}, state=state(0, 0, position_error_m=30))
    ceiling = line_of(scenario).ceiling.at(np.array([969, 970, 2229, 2230])) / KMH
    assert ceiling == pytest.approx([120, 60, 60, 120])


@pytest.mark.parametrize(
    "thresholds",
    [(60, 64, 65.5, 67.5), (125, 129.5, 131.175, 133.625), (160, 165, 167.75, 171.25), (300, 305, 310, 315)],
)
def test_the_margins_are_those_of_3_13_9_2(thresholds):
    assert np.array(SpeedThresholds.on(thresholds[0] * KMH)) / KMH == pytest.approx(thresholds)


def test_a_ceiling_limit_is_passed_only_above_its_speed():
    speeds = [100, 100.01, 104, 104.01, 105.5, 105.51]
    result = sweep(unit(track={"line_speed_kmh": 100, "stop": None}), speed_kmh=speeds)
    for model in (result.current, result.proposed):
        assert list(model.status) == ["NoS", "OvS", "OvS", "WaS", "WaS", "IntS"]


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("count", [0, 3, 12, 300])
def test_rank_is_searchsorted(side, count):
    edges, values = np.arange(float(count)), np.tile(np.arange(-1, count + 1, 0.5), 100)
    np.testing.assert_array_equal(rank(edges, values, side), edges.searchsorted(values, side))


def test_an_edge_belongs_below_over_speed_and_ahead_along_the_track():
    rows = [(0, 1), (10, 2)]
    assert (Steps.from_rows(rows).at(10), Steps.from_rows(rows, along_track=True).at(10)) == (1, 2)
