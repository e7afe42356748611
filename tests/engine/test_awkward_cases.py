"""Cases that have broken other implementations. Expected values are worked out from v² = 2·a·d."""

import numpy as np
import pytest

from engine import compare, sweep
from engine.supervision.approach import prepare
from tests.engine.scenarios import (
    KMH,
    STOP_M,
    decelerations,
    freight,
    gradients,
    positions,
    speed_limits,
    state,
    unit,
)


def test_lambda_above_135_strengthens_the_emergency_brake_only():
    strong, capped = (compare(freight(train={"brakes": {"percentage": p}})).current for p in (200, 135))
    assert positions(strong.targets[0]) == positions(capped.targets[0])
    assert prepare(freight(train={"brakes": {"percentage": 200}})).brakes.emergency.at(0) == pytest.approx(
        1.576
    )


def test_the_curves_of_a_speed_limit_may_begin_before_position_0():
    result = compare(unit(track={"speed_limits": speed_limits((100, 64.5))}, state=state(-1500, 144)))
    ebd = 100 - (40**2 - 20**2) / 2  # 64.5 km/h and its margin make 20 m/s
    assert positions(result.current.targets[0])["EBD"] == pytest.approx(ebd)
    assert result.gains["I"].current_m == pytest.approx(ebd - 40 * (4 + 5 + 4 + 9))


def test_a_very_short_rise_between_two_limits_is_no_licence_to_speed_up():
    scenario = unit(track={"speed_limits": speed_limits((2000, 60), (2500, 160), (2500.5, 60)), "stop": None})
    assert [target.position_m for target in compare(scenario).current.targets] == [2000, 2500.5]
    shown = sweep(scenario, position_m=np.arange(2000, 3000, 0.25), speed_kmh=60).current
    np.testing.assert_allclose(shown.permitted_kmh, 60)
    assert set(shown.status) == {"NoS"}


def test_a_gradient_just_beyond_a_speed_limit_moves_only_the_foot_of_its_ebd():
    track = {"speed_limits": speed_limits((2000, 64.5)), "gradients": gradients((2001, -20))}
    scenario = unit(track=track, train={"rotating_mass_pct": 0}, state=state(0, 144))
    assert positions(compare(scenario).current.targets[0])["EBD"] == pytest.approx(2000 - 600)
    left = 20**2 - 2 * 1 - (64.5 * KMH) ** 2
    assert prepare(scenario).targets[0].curve.positions[-1] == pytest.approx(2001 + left / (2 * (1 - 0.1962)))


@pytest.mark.parametrize(("speed", "governs"), [(10, "P"), (40, "GUI")])
def test_p_is_the_earlier_where_the_gui_crosses_it(speed, governs):
    scenario = unit(
        train={"normal_service": decelerations((0, 0.5))},
        national_values={"Q_NVGUIPERM": True},
        state=state(0, speed / KMH),
    )
    before_target = {"P": speed**2 / 2 + speed * (4 + 5 + 4), "GUI": speed**2 / (2 * 0.5)}
    assert before_target[governs] == max(before_target.values())
    assert positions(compare(scenario).current.targets[1])["P"] == pytest.approx(
        STOP_M - before_target[governs]
    )


def test_the_last_gradient_holds_up_to_an_svl_far_beyond_it():
    track = {"gradients": gradients((0, 5), (100, -10)), "stop": {"svl_m": 9000}}
    svl = compare(unit(track=track, train={"rotating_mass_pct": 0})).current.targets[1]
    assert positions(svl)["EBD"] == pytest.approx(9000 - 20**2 / (2 * (1 - 0.0981)))


def test_no_gradient_at_all_is_level_track():
    assert positions(compare(unit()).current.targets[1])["EBD"] == pytest.approx(STOP_M - 20**2 / 2)
    assert compare(unit()) == compare(unit(track={"gradients": gradients((0, 0))}))


def test_no_displayed_speed_is_above_the_ceiling_far_from_the_target():
    result = compare(unit(track={"line_speed_kmh": 80}, state=state(0, 72, -0.5)))
    for model in (result.current, result.proposed):
        assert (model.permitted_kmh, model.intervention_kmh) == pytest.approx((80, 85.5))


@pytest.mark.parametrize(("speed_kmh", "full"), [(72, 0.5), (72.001, 1.0)])
def test_a_speed_on_a_step_boundary_belongs_to_the_step_below(speed_kmh, full):
    scenario = unit(
        train={"brakes": {"emergency": decelerations((0, 0.5), (72, 1.0))}},
        state=state(3000, speed_kmh, -0.1),
        proposal={"reduce_by_deceleration": True},
    )
    result = compare(scenario)
    assert positions(result.current.targets[1])["EBD"] == pytest.approx(STOP_M - 400, abs=0.01)
    assert result.proposed.targets[1].t_be_s == pytest.approx(1 + 3 * (1 - 0.1 / (0.95 * full)))
