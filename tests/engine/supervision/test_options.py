"""Feedback, special brakes and the smaller inputs, worked out for the train with round numbers."""

import numpy as np
import pytest

from engine import InputError, compare, sweep
from engine.supervision.approach import prepare
from engine.supervision.feedback import ACTIVE, LOCKED
from tests.engine.scenarios import (
    KMH,
    STOP_M,
    decelerations,
    freight,
    gradients,
    merged,
    positions,
    speed_limits,
    state,
    unit,
)

FEEDBACK = {"train": {"service_brake_feedback": True}, "national_values": {"Q_NVSBFBPERM": True}}
WEAKER = {"brakes": {"inhibited": {"emergency": decelerations((0, 0.5)), "service": decelerations((0, 0.4))}}}


def with_feedback(**changes):
    return unit(**merged(FEEDBACK, changes))


def inhibited(*sections, **changes):
    rows = [{"from_m": start, "to_m": end} for start, end in sections]
    return unit(**merged({"train": WEAKER, "track": {"brake_inhibitions": rows}}, changes))


@pytest.mark.parametrize(
    ("braking", "t_bs1", "t_bs2"), [(0.15, 5, 5), (0.16, 4, 4), (0.3, 3.125, 3.125), (0.32, 0, 2)]
)
def test_a_3_10_shortens_and_then_locks_the_times_but_does_not_move_i(braking, t_bs1, t_bs2):
    eoa, svl = map(positions, compare(with_feedback(state=state(3500, 72, -braking))).current.targets)
    assert (eoa["SBD"] - eoa["SBI"], svl["EBI"] - svl["SBI"]) == pytest.approx((20 * t_bs1, 20 * t_bs2))
    assert svl["EBI"] - svl["I"] == pytest.approx(20 * (5 + 4 + 9))


@pytest.mark.parametrize(
    "missing", [{"train": {"service_brake_feedback": False}}, {"national_values": {"Q_NVSBFBPERM": False}}]
)
def test_a_3_10_2_the_feedback_needs_both_the_train_and_the_national_value(missing):
    own = state(3500, 72, -0.4)
    assert compare(with_feedback(state=own, **missing)) == compare(unit(state=own))


def test_a_slope_is_no_feedback_and_without_a_service_brake_command_there_is_nothing_to_shorten():
    uphill = with_feedback(track={"gradients": gradients((0, 40))}, state=state(3500, 72, -0.4))
    svl = positions(compare(uphill).current.targets[1])
    assert svl["EBI"] - svl["SBI"] == pytest.approx(100)
    svl = positions(
        compare(
            with_feedback(train={"service_brake_interface": False}, state=state(3500, 72, -0.4))
        ).current.targets[1]
    )
    assert svl["EBI"] == svl["SBI"]


def test_3_13_9_3_3_4_1_t_bs2_is_never_below_2_s():
    svl = positions(compare(with_feedback(train={"brakes": {"t_bs_s": 1.5}})).current.targets[1])
    assert svl["EBI"] - svl["SBI"] == pytest.approx(40)


def test_latched_flags_outlast_the_pressure():
    states = prepare(with_feedback()).rules.states(
        0.0, 20.0, [-0.08, -0.08], feedback=np.array([ACTIVE, LOCKED])
    )
    np.testing.assert_allclose(states.t_bs_share, [0.9, 0])


def test_with_feedback_a_3_12_leaves_t_bs_alone():
    track = {"speed_limits": speed_limits((3000, 70))}
    plain, fed = (
        compare(make(baseline="4.0.0", track=track)).current.targets[0] for make in (unit, with_feedback)
    )
    assert plain.t_bs_s < fed.t_bs_s == 5
    assert fed.t_be_s == plain.t_be_s < 4


@pytest.mark.parametrize(
    ("braking", "time"), [(0.1, 5 - 4 * 0.1 / 0.76), (0.24, 3.5), (0.35, 2), (0.7, 5 - 4 * 0.7 / 0.76)]
)
def test_the_proposal_takes_the_shorter_of_the_feedback_and_its_own_reduction(braking, time):
    own = state(STOP_M + 60 - 450 / braking, 108, -braking)
    limits = (
        compare(with_feedback(state=own, proposal={"reduce_by_deceleration": True}))
        .proposed.targets[1]
        .limits
    )
    assert (limits["SBI"].speed_kmh - limits["EBI"].speed_kmh) * KMH / braking == pytest.approx(time)


def test_3_13_5_1_special_brakes_are_off_to_the_foot_until_the_min_safe_rear_has_left():
    scenario = inhibited((3000, 3050), (3900, 3910), state=state(0, 72, position_error_m=10))
    targets = sweep(scenario, position_m=[0, 3259, 3261, 4121]).current.targets
    np.testing.assert_allclose(STOP_M - targets[1].limits["EBD"].position_m, [400, 400, 100 + 150, 200])
    np.testing.assert_allclose(STOP_M - targets[0].limits["SBD"].position_m, [500, 500, 100 + 200, 250])
    np.testing.assert_array_equal(targets[1].t_be_s, 4)


def test_an_inhibition_means_nothing_to_a_train_with_no_second_tables():
    changes = {"baseline": "4.0.0", "state": state(3500, 5), "track": {"gradients": gradients((3200, 5))}}
    track = {"track": {"brake_inhibitions": [{"from_m": 3000, "to_m": 3900}]}}
    assert compare(unit(**merged(changes, track))) == compare(unit(**changes))


def test_the_proposal_trusts_only_what_the_train_has_without_its_special_brakes():
    own = state(3000, 72, -0.3)
    halved = compare(inhibited((3900, 3950), state=own, proposal={"trusted_fraction": 0.5}))
    assert halved.proposed.targets[1].limits
    assert compare(inhibited((3900, 3950), state=own)).proposed == halved.proposed
    assert not compare(inhibited((4100, 4200), state=own)).proposed.targets[1].limits


@pytest.mark.parametrize(("permille", "kn"), [(10, 5), (-10, 8)])
def test_3_13_6_4_3_kn_corrects_the_guidance_curve(permille, kn):
    train = {"normal_service": decelerations((0, 0.2)), "rotating_mass_pct": 0}
    train |= {"kn_plus": decelerations((0, 5)), "kn_minus": decelerations((0, 8))}
    scenario = unit(
        train=train, track={"gradients": gradients((0, permille))}, national_values={"Q_NVGUIPERM": True}
    )
    normal = 0.2 + (9.81 - kn) * permille / 1000
    assert positions(compare(scenario).current.targets[0])["P"] == pytest.approx(STOP_M - 200 / normal)


def test_a_speed_inaccuracy_replaces_subset_041_except_for_the_release_speed():
    changes = {"national_values": {"Q_NVINHSMICPERM": False}, "track": {"stop": {"release_speed_kmh": 36}}}
    result = compare(unit(train={"speed_inaccuracy_pct": 1}, **changes))
    assert positions(result.current.targets[1])["EBI"] == pytest.approx(STOP_M - 20.2**2 / 2 - 4 * 20.2)
    assert result.release_start_m == compare(unit(**changes)).release_start_m  # 3.13.9.4.6 b


def test_a_3_9_6_a_lambda_train_may_state_shorter_service_times_but_no_longer_ones():
    track = {"speed_limits": speed_limits((3000, 40))}
    limit, eoa, _ = compare(freight(train={"brakes": {"t_bs_s": 10}}, track=track)).current.targets
    assert (limit.t_bs_s, eoa.t_bs_s) == pytest.approx((11.6, 10))
    with pytest.raises(
        InputError, match=r"train.brakes.t_bs_s: cannot exceed the conversion model's 20.728 s"
    ):
        compare(freight(train={"brakes": {"t_bs_s": 21}}))


def test_with_no_cap_reduced_adhesion_changes_nothing():
    track = {"reduced_adhesion": [{"from_m": 0, "to_m": 5000}]}
    assert compare(unit(track=track, national_values={"A_NVMAXREDADH2": None})) == compare(unit())
