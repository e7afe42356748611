"""SRS 3.13.9.3 worked out by hand for the train with round numbers, mostly at 20 m/s."""

import pytest

from engine import compare, sweep
from tests.engine.scenarios import (
    KMH,
    NO_SERVICE_BRAKE,
    STOP_M,
    decelerations,
    positions,
    speed_limits,
    state,
    unit,
)


def svl_limits(**changes):
    """Each limit's distance before the SvL."""
    return {name: STOP_M - at for name, at in positions(compare(unit(**changes)).current.targets[-1]).items()}


def test_the_limits_of_eoa_and_svl():
    eoa, svl = compare(unit(track={"stop": {"svl_m": 4100}})).current.targets
    assert positions(eoa) == pytest.approx({"SBD": 3750, "SBI": 3650, "W": 3610, "P": 3570, "I": 3390})
    assert positions(svl) == pytest.approx(
        {"EBD": 3900, "EBI": 3820, "SBI": 3720, "W": 3680, "P": 3640, "I": 3460}
    )


def test_the_status_rises_just_past_each_limit():
    places = [3359.9, 3360.1, 3539.9, 3540.1, 3579.9, 3580.1, 3619.9, 3620.1]
    statuses = ["NoS", "IndS", "IndS", "OvS", "OvS", "WaS", "WaS", "IntS"]
    assert list(sweep(unit(), position_m=places).current.status) == statuses


@pytest.mark.parametrize(
    "changes", [{"national_values": NO_SERVICE_BRAKE}, {"train": {"service_brake_interface": False}}]
)
def test_with_no_service_brake_sbi_is_ebi(changes):
    limits = svl_limits(**changes)
    assert (limits["EBI"], limits["SBI"]) == pytest.approx((280, 280))


@pytest.mark.parametrize(("speed_kmh", "v_delta0_kmh"), [(20, 2), (265, 7), (550, 12)])
def test_the_speed_compensation(speed_kmh, v_delta0_kmh):
    limits = svl_limits(national_values={"Q_NVINHSMICPERM": False}, state=state(-20_000, speed_kmh))
    speed = (speed_kmh + v_delta0_kmh) * KMH
    assert limits["EBI"] == pytest.approx(speed**2 / 2 + 4 * speed)
    assert limits["SBI"] - limits["EBI"] == pytest.approx(5 * speed_kmh * KMH)


@pytest.mark.parametrize(
    ("cut_off", "interface", "ebi"),
    [
        (2, False, 22.8**2 / 2 + 2 * 21 + 2 * 22.4),
        (6, False, 26**2 / 2 + 6 * 23),
        (6, True, 21.6**2 / 2 + 4 * 20.8),
        (9, True, 22.8**2 / 2 + 2 * 21 + 2 * 22.4),
    ],
)
def test_an_accelerating_train_gains_speed_until_the_brake_acts(cut_off, interface, ebi):
    train = {"traction_cut_off_s": cut_off, "traction_cut_off_interface": interface}
    assert svl_limits(train=train, state=state(1000, 72, 1.0))["EBI"] == pytest.approx(ebi)


def test_a_deceleration_changes_nothing():
    assert svl_limits(state=state(1000, 72, -0.6)) == svl_limits()


@pytest.mark.parametrize(
    ("changes", "t_indication"),
    [
        ({"baseline": "3.4.0"}, 5),
        ({"baseline": "3.4.0", "train": {"brakes": {"t_bs_s": 10}}}, 8),
        ({"train": {"brakes": {"t_bs_s": 10}}, "national_values": NO_SERVICE_BRAKE}, 12),
        ({"timing": {"t_driver_s": 6}}, 11),
        ({"timing": {"t_indication_s": 3}}, 3),
    ],
)
def test_the_indication_time(changes, t_indication):
    limits = svl_limits(**changes)
    assert limits["I"] - limits["P"] == pytest.approx(20 * t_indication)


def test_the_timing_keys_place_w_and_p():
    limits = svl_limits(timing={"t_warning_s": 1, "t_driver_s": 7})
    assert (limits["W"], limits["P"]) == pytest.approx((380 + 20, 380 + 140))


def test_the_position_error_counts_for_the_svl_but_not_for_the_eoa():
    erring = state(1000, 72, position_error_m=50)
    assert compare(unit(state=erring)).gains["SBI"].current_m == pytest.approx(3620 - 50)
    assert compare(unit(state=erring, track={"stop": {"svl_m": 4500}})).gains[
        "SBI"
    ].current_m == pytest.approx(3650)


def test_the_displayed_speeds_are_those_whose_limits_lie_at_the_front():
    on_p, on_sbi = (compare(unit(state=state(at, 72))).current for at in (3540, 3620))
    assert (on_p.permitted_kmh, on_sbi.intervention_kmh) == pytest.approx((72, 72))
    assert on_sbi.permitted_kmh == pytest.approx((2 * (STOP_M - 3620 - 260)) ** 0.5 / KMH)


def test_guidance_defaults_to_three_tenths_of_the_expected_deceleration():
    limits = svl_limits(national_values={"Q_NVGUIPERM": True})
    assert (limits["P"], limits["W"]) == pytest.approx((400 / 0.48, 420))


def test_the_guidance_curve_of_a_speed_limit_ends_at_p_for_the_target_speed():
    scenario = unit(
        train={"normal_service": decelerations((0, 0.25))},
        track={"speed_limits": speed_limits((3000, 36)), "stop": None},
        national_values={"Q_NVGUIPERM": True},
    )
    foot = 3000 + ((43.5 * KMH) ** 2 - 100) / 2 - 10 * (4 + 5 + 4)
    assert positions(compare(scenario).current.targets[0])["P"] == pytest.approx(foot - (400 - 100) / 0.5)


def test_warning_and_intervention_for_a_speed_limit_need_their_margins():
    scenario = unit(track={"speed_limits": speed_limits((3000, 60)), "stop": None})
    result = sweep(scenario, position_m=2999, speed_kmh=[60, 64, 65.5, 65.6]).current
    assert list(result.status) == ["NoS", "OvS", "WaS", "IntS"]
    assert list(result.targets[0].has_limits) == [False, True, True, True]


def test_4_0_0_keeps_p_from_lying_beyond_the_target():
    quick = dict.fromkeys(["t_be_s", "t_be_react_s", "t_bs_s", "t_bs_react_s"], 0)
    changes = {
        "train": {"brakes": quick | {"emergency": decelerations((0, 0.3))}},
        "track": {"speed_limits": speed_limits((STOP_M, 70)), "stop": None},
    }
    assert svl_limits(**changes)["P"] < 0
    assert svl_limits(**changes, baseline="4.0.0")["P"] == 0
