import numpy as np
import pytest

from engine import InputError, compare, sweep
from engine.results.summary import contrast
from engine.supervision.approach import prepare
from tests.engine.scenarios import BOTH_REDUCTIONS, KMH, fig3, speed_limits, state, unit

GRID = {
    "position_m": np.linspace(0, 4000, 101)[:, None, None],
    "speed_kmh": np.linspace(0, 100, 51)[:, None],
    "acceleration_ms2": np.linspace(-0.8, 0.4, 13),
}


def test_a_grid_of_many_chunks_holds_each_state_at_its_index():
    result = sweep(fig3(proposal=BOTH_REDUCTIONS), **GRID)
    assert result.exposure_m.shape == result.current.targets[1].t_be_s.shape == (101, 51, 13)
    for index in [(20, 10, 12), (60, 45, 7), (80, 45, 7), (99, 50, 9)]:
        own = state(*(float(axis.ravel()[n]) for axis, n in zip(GRID.values(), index, strict=True)))
        one = compare(fig3(proposal=BOTH_REDUCTIONS, state=own)).proposed
        assert result.proposed.status[index] == one.status
        assert result.proposed.permitted_kmh[index] == pytest.approx(one.permitted_kmh)
        assert result.proposed.targets[1].limits["P"].position_m[index] == pytest.approx(
            one.targets[1].limits["P"].position_m
        )


def test_keeping_only_statuses_gives_the_same_statuses_and_nothing_else():
    whole, lean = sweep(fig3(), **GRID), sweep(fig3(), **GRID, keep="status")
    np.testing.assert_array_equal(lean.current.status_code, whole.current.status_code)
    np.testing.assert_array_equal(lean.proposed.status_code, whole.proposed.status_code)
    assert (lean.exposure_m, lean.current.permitted_kmh, lean.proposed.targets) == (None, None, ())


@pytest.mark.parametrize("shape", [(), (0,), (3, 0), (1, 1)])
@pytest.mark.parametrize("track", [{}, {"stop": None}])
def test_results_have_the_shape_of_the_states(shape, track):
    result = sweep(
        unit(track=track, baseline="4.0.0", proposal=BOTH_REDUCTIONS), speed_kmh=np.full(shape, 50)
    )
    assert (
        result.proposed.status.shape == result.current.permitted_kmh.shape == result.exposure_m.shape == shape
    )


def test_limits_are_masked_where_there_are_none():
    scenario = unit(track={"speed_limits": speed_limits((2000, 60))})
    target = sweep(scenario, position_m=[0, 0, 2000], speed_kmh=[80, 60, 80]).current.targets[0]
    assert target.limits["P"].position_m.mask.tolist() == [False, True, True]


def test_a_result_is_read_only_and_apart_from_its_input():
    speeds = np.array([50.0, 60.0])
    result = sweep(unit(), speed_kmh=speeds)
    speeds[:] = 0
    assert result.current.targets[1].limits["P"].speed_kmh.tolist() == [50, 60]
    assert not result.current.permitted_kmh.flags.writeable


def test_a_lambda_train_may_be_swept_above_200_kmh():
    assert sweep(fig3(), speed_kmh=250).current.status == "IntS"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"speed_kmh": [10, np.nan]}, "speed_kmh: must be a finite number"),
        ({"position_m": [-np.inf, np.inf]}, "position_m: must be a finite number"),
        ({"speed_kmh": [10, -1]}, "speed_kmh: must lie between 0 and 600"),
        ({"acceleration_ms2": 3.1}, "acceleration_ms2: must lie between -3 and 3"),
        ({"position_m": "far"}, "position_m: must be a number"),
        ({"position_m": 10**400}, "position_m: must be a number"),
        ({"position_m": [[1], [1, 2]]}, "position_m: must be a number"),
        ({"position_m": [1, 2], "speed_kmh": [1, 2, 3]}, "state: arrays of the shapes .* do not broadcast"),
        ({"position_m": np.zeros((10**4, 1)), "speed_kmh": np.zeros(10**4)}, "at most 12500000 states"),
        ({"position_m": np.broadcast_to(0.0, 10**12), "keep": "status"}, "at most 100000000 states"),
        ({"keep": "limits"}, "keep: must be one of"),
    ],
)
def test_bad_states_are_refused_by_name(arguments, message):
    with pytest.raises(InputError, match=message):
        sweep(fig3(), **arguments)


def test_a_contrast_computed_in_parts_agrees_with_the_sweep():
    approach = prepare(fig3())
    states = approach.rules.states(GRID["position_m"], GRID["speed_kmh"] * KMH, GRID["acceleration_ms2"])
    both, result = contrast(approach, states), sweep(fig3(), **GRID)
    np.testing.assert_array_equal(both.proposed.status, result.proposed.status_code.ravel())
    np.testing.assert_allclose(both.exposure, result.exposure_m.ravel())
