"""Tab. 1 of Marek, Myslivec and Drápal (2020) and its extensions, worked out by hand."""

import pytest

from engine import compare, sweep
from tests.engine.scenarios import (
    BOTH_REDUCTIONS,
    KMH,
    STOP_M,
    decelerations,
    freight,
    positions,
    speed_limits,
    state,
    unit,
)

BRAKING = state(3250, 108, -0.5)
"""v² = 900 − (d − 3250) meets the EBD, v² = 2·(4000 − d), at 3850 m."""


def test_the_limits_lie_on_the_parabola_at_their_times_before_the_meeting():
    limits = compare(unit(state=BRAKING)).proposed.targets[1].limits
    for name, time in {"EBD": 0, "EBI": 4, "SBI": 9, "W": 11, "P": 13, "I": 22}.items():
        speed = 300**0.5 + 0.5 * time
        assert limits[name].speed_kmh == pytest.approx(speed / KMH)
        assert limits[name].position_m == pytest.approx(3250 + 900 - speed**2)


def test_the_displayed_p_follows_tab_2():
    meeting, at_p = 300**0.5, 300**0.5 + 6.5
    ahead = 3250 + at_p**2 - meeting**2
    shown = (2 * (STOP_M - ahead)) ** 0.5 + 6.5
    scenario = unit(state=BRAKING, train={"brakes": {"service": decelerations((0, 2))}})
    assert compare(scenario).proposed.permitted_kmh == pytest.approx(shown / KMH)


def test_only_the_trusted_fraction_of_a_deceleration_counts():
    halved = compare(unit(state=state(3250, 108, -1.0), proposal={"trusted_fraction": 0.5}))
    assert halved.proposed == compare(unit(state=BRAKING)).proposed


def test_an_acceleration_counts_in_full():
    accelerating = state(3000, 72, 0.5)
    result = compare(unit(state=accelerating, proposal={"trusted_fraction": 0}))
    assert positions(result.proposed.targets[1])["EBD"] == pytest.approx(3000 + (2000 - 400) / 3)


def test_an_accelerating_train_steps_back_no_further_than_standstill():
    indication = compare(unit(state=state(3900, 18, 0.5))).proposed.targets[1].limits["I"]
    assert (indication.position_m, indication.speed_kmh) == pytest.approx((3900 - 25, 0), abs=1e-6)


def test_a_train_that_brakes_enough_has_no_limits_and_is_led_by_the_guidance_curve():
    proposed = compare(unit(state=state(2500, 72, -0.3))).proposed
    assert [target.limits for target in proposed.targets] == [{}, {}]
    assert (proposed.status, proposed.governing) == ("NoS", None)
    assert proposed.permitted_kmh == pytest.approx((2 * 0.24 * 1500) ** 0.5 / KMH)
    assert proposed.intervention_kmh == pytest.approx(167.75)


def test_with_no_limits_p_stays_at_the_speed_of_a_train_above_the_guidance_curve():
    assert compare(unit(state=state(3700, 72, -0.7))).proposed.permitted_kmh == pytest.approx(72)


def test_the_needle_stays_under_the_hook_near_standstill_with_compensation():
    national = {
        "Q_NVSBTSMPERM": False,
        "M_NVKTINT": 0.8,
        "kv_passenger": [{"from_kmh": 0, "a": 0.6, "b": 0.6}],
    }
    train = {"length_m": 20, "brakes": {"percentage": 70, "position": "passenger_p"}}
    proposed = compare(
        freight(train=train, national_values=national, state=state(3971.906, 11.062, -0.23054))
    ).proposed
    assert proposed.targets[1].limits
    assert (proposed.status, proposed.permitted_kmh) == ("NoS", pytest.approx(11.062))


def test_a_creeping_train_that_stops_before_ebi_is_not_indicated_earlier_than_today():
    changes = {"national_values": {"Q_NVINHSMICPERM": False}, "timing": {"t_indication_s": 60}}
    result = compare(unit(state=state(3992, 0.1, -0.01), **changes))
    assert result.proposed.targets[1].limits["EBI"].speed_kmh == 0
    assert result.gains["I"].gain_m >= 0
    assert (result.current.status, result.proposed.status) == ("NoS", "NoS")


def test_a_train_above_the_curve_gets_the_current_limits_however_hard_it_brakes():
    result = compare(unit(state=state(3900, 72, -3), proposal=BOTH_REDUCTIONS))
    assert result.proposed == result.current
    assert result.proposed.status == "IntS"


def test_braking_exactly_as_the_ebd_never_meets_it():
    assert not compare(unit(state=state(3799, 72, -1))).proposed.targets[1].limits


@pytest.mark.parametrize(("position", "p"), [(2000, 2000 + 80 / 0.28), (3500, STOP_M - 400 / 0.48)])
def test_p_is_no_later_than_the_guidance_curve(position, p):
    # From 2000 m, v² = 880 − 0.2·(d − 2000) meets v² = 0.48·(4000 − d). At 3500 m the train is above it.
    speed = 880**0.5 if position == 2000 else 20
    scenario = unit(state=state(position, speed / KMH, -0.1), national_values={"Q_NVGUIPERM": True})
    assert positions(compare(scenario).proposed.targets[1])["P"] == pytest.approx(p)


@pytest.mark.parametrize(("arrival_kmh", "has_limits"), [(67.4, False), (67.6, True)])
def test_a_braking_train_may_enter_a_speed_limit_up_to_dv_ebi_too_fast(arrival_kmh, has_limits):
    scenario = unit(track={"speed_limits": speed_limits((3000, 60)), "stop": None})
    speed = ((arrival_kmh * KMH) ** 2 + 2 * 0.99 * 200) ** 0.5
    result = sweep(scenario, position_m=2800, speed_kmh=speed / KMH, acceleration_ms2=-0.99)
    assert result.proposed.targets[0].has_limits == has_limits
    assert result.current.status == "IntS"


def test_the_target_whose_p_comes_first_governs():
    track = {"speed_limits": speed_limits((500, 150), (2000, 140), (2100, 40))}
    result = compare(unit(track=track, state=state(600, 150))).current
    assert [target.position_m for target in result.targets] == [2000, 2100, STOP_M, STOP_M]
    assert result.governing == 1
