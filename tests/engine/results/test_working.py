"""The intermediate values, for a train with round numbers; each is worked out here."""

import pytest

from engine import compare
from engine.results.working import MOST_PIECES, working_of
from tests.engine.scenarios import STOP_M, fig3, gradients, speed_limits, state, unit


def test_the_pieces_of_the_curve_lead_back_from_the_target():
    track = {"gradients": gradients((STOP_M - 200, -10.2))}
    found = working_of(unit(track=track, state=state(1000, 72, 0)))
    downhill, level = found.pieces[-1], found.pieces[-2]
    slope = -9.81 * 10.2 / 1020
    assert found.kind in ("eoa", "svl")
    brake = 1.0 if found.on_ebd else 0.8
    assert downhill == pytest.approx(
        [STOP_M - 200, 3.6 * (400 * (brake + slope)) ** 0.5, -10.2, slope, brake + slope]
    )
    assert level[2:] == pytest.approx([0, 0, brake])


def test_the_steps_end_at_the_limits_that_compare_gives():
    found, result = working_of(fig3()), compare(fig3())
    assert found.brakes[0][2:4] == pytest.approx([0.7 * 0.9, 0.6007], abs=1e-4)
    for steps, model in zip(found.models, (result.current, result.proposed), strict=True):
        limits = {name.replace("EBD", "curve"): p.position_m for name, p in model.targets[-1].limits.items()}
        assert steps.positions_m == pytest.approx(limits)
    assert [steps.deceleration_ms2 for steps in found.models] == [0, 0.175]


def test_a_speed_limit_can_be_chosen_and_a_long_curve_is_cut_short():
    hills = gradients(*((10 * n, -n / 100) for n in range(400)))
    scenario = fig3(track={"speed_limits": speed_limits((3900, 10)), "gradients": hills})
    found = working_of(scenario, 3900)
    assert (found.kind, found.speed_kmh) == ("speed_limit", pytest.approx(10))
    assert len(found.pieces) == MOST_PIECES
    assert found.pieces_left_out > 0


def test_with_no_target_there_is_nothing_to_work_out():
    assert working_of(fig3(track={"stop": None})) is None
