"""Traction, brake and gravity against closed forms. The unit train starts at 20 m/s."""

import numpy as np
import pytest

from engine.runs.driving import run
from tests.engine.runs.helpers import actions, at, events, first, release
from tests.engine.scenarios import KMH, NO_SERVICE_BRAKE, decelerations, gradients, merged, state, unit

PULL = 9.81 * 0.02
"""Of a slope of 20 ‰ on a train with no rotating mass (SRS 3.13.4.3.2)."""


def on_slope(permille, start=-10_000, **changes):
    base = {
        "train": {"rotating_mass_pct": 0},
        "track": {"gradients": gradients((start, permille))},
        "national_values": NO_SERVICE_BRAKE,
    }
    return run(unit(**merged(base, changes)), "current")


def accelerations(outcome, *times):
    return [at(outcome, "acceleration_ms2", time_s=time) for time in times]


@pytest.mark.parametrize("permille", [-20, 20])
def test_an_acceleration_is_the_net_one_on_any_gradient(permille):
    assert on_slope(permille, drive=actions((1200, -0.5))).stop_m == pytest.approx(1200 + 20**2 / 1)


def test_a_release_takes_the_brake_s_force_linearly_to_zero_and_leaves_gravity():
    outcome = on_slope(-20, state=state(1000, 72, -0.3), drive=release(1000, 10))
    assert accelerations(outcome, 0, 5, 10, 15) == pytest.approx([-0.3, (PULL - 0.3) / 2, PULL, PULL])


def test_a_release_is_an_event_at_its_place():
    [event] = events(on_slope(-20, drive=release(1234.5, 10)), "release")
    assert event[1:] == (pytest.approx(234.5 / 20), pytest.approx(1234.5), pytest.approx(72), "NoS")


def test_a_released_train_rolls_to_a_stop_uphill():
    assert on_slope(20, drive=release(1000)).stop_m == pytest.approx(1000 + 20**2 / (2 * PULL))


def test_a_standing_train_rolls_away_downhill_once_it_is_released():
    outcome = on_slope(-20, state=state(1000, 0), drive=release(1000))
    assert at(outcome, "speed_kmh", time_s=10) * KMH == pytest.approx(10 * PULL)


@pytest.mark.parametrize(("front", "descended"), [(1300, 100**2 / 400), (1400, 100), (1700, 400)])
def test_a_rolling_train_gains_the_energy_of_its_centre_of_mass(front, descended):
    outcome = on_slope(-20, start=1200, drive=release(1000))
    speed = at(outcome, "speed_kmh", position_m=front) * KMH
    assert speed == pytest.approx(np.sqrt(20**2 + 2 * PULL * descended), abs=1e-3)


def test_an_action_after_a_release_starts_from_the_rolling_train_s_acceleration():
    drive = {"actions": [*release(0)["actions"], {"at_m": 1000, "acceleration_ms2": -0.4, "over_s": 4}]}
    assert accelerations(on_slope(-20, drive=drive), 0, 2, 4) == pytest.approx([PULL, (PULL - 0.4) / 2, -0.4])


def test_downhill_the_commanded_brake_rises_from_the_force_that_held_the_train():
    outcome = on_slope(-20, state=state(3700, 72))
    assert first(outcome, "emergency_brake").time_s == 0
    assert accelerations(outcome, 1, 4, 7) == pytest.approx([0, -0.5, PULL - 1])


def test_downhill_a_released_train_speeds_up_until_the_commanded_brake_outweighs_gravity():
    outcome = on_slope(-20, state=state(3700, 72), drive=release(3700))
    assert accelerations(outcome, 0.5, 4, 8) == pytest.approx([PULL, PULL - 0.5, PULL - 1])


def test_uphill_gravity_brakes_the_train_once_its_traction_is_cut_off():
    outcome = on_slope(20, state=state(3760, 72), train={"traction_cut_off_s": 2.5})
    # The traction that held the speed goes on for 2.5 s, against a brake that reacts after 1 s.
    assert accelerations(outcome, 0.5, 2.2, 4, 8) == pytest.approx([0, -0.2, -0.5 - PULL, -1 - PULL])


def test_a_slippery_rail_caps_the_emergency_brake():
    outcome = on_slope(0, state=state(3730, 72), track={"reduced_adhesion": [{"from_m": 3900, "to_m": 4100}]})
    shown = [at(outcome, "acceleration_ms2", position_m=place) for place in (3890, 3910)]
    assert shown == pytest.approx([-1, -0.7])  # the default of A_NVMAXREDADH2


def test_special_brakes_are_off_until_the_rear_has_left_their_inhibition():
    second = {"emergency": decelerations((0, 0.5)), "service": decelerations((0, 0.4))}
    outcome = on_slope(
        0,
        state=state(3500, 108),
        train={"length_m": 50, "brakes": {"inhibited": second, "t_be_react_s": 4}},
        track={"brake_inhibitions": [{"from_m": 3700, "to_m": 3800}]},
    )
    # 4 s of reaction, and 150 m at half the force.
    assert outcome.stop_m == pytest.approx(3500 + 30 * 4 + 30**2 / 2 + 150 / 2, abs=0.001)


def test_a_brake_that_holds_the_train_only_above_a_speed_step_keeps_it_at_that_speed():
    brakes = {"service": decelerations((0, 0.1), (104, 0.8))}
    track = {"line_speed_kmh": 100, "stop": None}
    drive = {"actions": [*release(0)["actions"], {"at_m": 3000, "acceleration_ms2": -1}]}
    outcome = on_slope(-20, state=state(0, 105.6), train={"brakes": brakes}, track=track, drive=drive)
    assert at(outcome, "speed_kmh", position_m=2900) == pytest.approx(104, abs=0.05)
