"""Figures of programs other than the ERA tool itself, which cover baseline 4.0.0 and the tool's later inputs.

The port is a Python port of the ERA tool v5.1, in the repository christiank-gif/ertms-b4r1-rag. It rounds
speeds down to a grid of 0.1 km/h, and each tolerance is what one and a half such steps make in that case.
"""

import pytest

from engine import Scenario, compare
from tests.engine.scenarios import decelerations, gradients, merged, positions, speed_limits, state


def in_the_port(percentage, position, length_m, **changes):
    train = {
        "length_m": length_m,
        "brakes": {"kind": "lambda", "percentage": percentage, "position": position},
    }
    return compare(Scenario.checked(merged({"baseline": "4.0.0", "train": train}, changes)))


def firsts(result, *names):
    return [result.gains[name].current_m for name in names]


def test_the_port_agrees_on_an_accelerating_train_with_a_position_error():
    result = in_the_port(
        151,
        "freight_g",
        310,
        train={"rotating_mass_pct": 11, "service_brake_interface": False},
        track={"line_speed_kmh": 110, "speed_limits": speed_limits((10000, 60))},
        state=state(0, 110, 0.18, position_error_m=47),
    )
    assert firsts(result, "EBI", "P", "I") == pytest.approx([8878.927, 8756.705, 8235.236], abs=2.1)


def test_the_port_agrees_on_a_3_12():
    track = {
        "line_speed_kmh": 110,
        "speed_limits": speed_limits((10000, 10)),
        "gradients": gradients((7300, -12), (8300, -4)),
    }
    result = in_the_port(250, "passenger_p", 60, track=track, state=state(9894.5, 23))
    assert firsts(result, "EBI", "SBI", "I") == pytest.approx([9949.798, 9920.753, 9837.698], abs=0.5)
    (target,) = result.current.targets
    assert (target.t_be_s, target.t_bs_s) == pytest.approx((5.742, 4.546), abs=0.002)


def test_the_port_agrees_on_the_release_speed_in_level_1():
    stop = {"eoa_m": 10000, "svl_m": 10520, "release_speed_kmh": "onboard", "level": 1}
    kr = [{"from_m": start, "k": k} for start, k in ((0, 0.96), (200, 1.04), (1000, 0.91))]
    result = in_the_port(
        145,
        "freight_p",
        670,
        train={"traction_cut_off_s": 8.1, "traction_cut_off_interface": True, "antenna_to_front_m": 3},
        track={"line_speed_kmh": 110, "stop": stop | {"balise_before_eoa_m": 1100, "location_accuracy_m": 9}},
        state=state(0, 110, position_error_m=9),
        national_values={"kv_freight": [{"from_kmh": 0, "k": 0.68}], "kr": kr, "M_NVKTINT": 1.29},
    )
    assert result.release_speed_kmh == pytest.approx(55.3, abs=0.15)


def test_the_port_agrees_on_the_start_of_release_speed_monitoring_with_a_position_error():
    track = {
        "line_speed_kmh": 100,
        "gradients": gradients((0, 20), (3600, 0)),
        "stop": {"eoa_m": 4000, "release_speed_kmh": 30},
    }
    result = in_the_port(100, "freight_p", 700, track=track, state=state(0, 100, position_error_m=100))
    assert result.release_start_m == pytest.approx(3578.646, abs=0.3)


@pytest.mark.parametrize(
    ("changes", "indication"),
    [
        ({"train": {"brakes": {"t_bs_s": 8, "t_bs_react_s": 1.5}}}, 2402.67),
        (
            {
                "track": {"stop": {"svl_m": 6050}, "balises": [{"at_m": 0}, {"at_m": 3000, "accuracy_m": 5}]},
                "state": {"position_m": 1877.46},
            },
            1877.46,
        ),
    ],
    ids=["own service times", "odometry"],
)
def test_the_port_agrees_on_the_later_inputs(changes, indication):
    train = {
        "rotating_mass_pct": 10,
        "traction_cut_off_s": 2,
        "traction_cut_off_interface": True,
        "antenna_to_front_m": 12.5,
    }
    track = {"line_speed_kmh": 160, "gradients": gradients((2000, -5), (4000, 10)), "stop": {"eoa_m": 6000}}
    result = in_the_port(
        90, "freight_p", 400, **merged({"train": train, "track": track, "state": state(0, 160)}, changes)
    )
    assert result.gains["I"].current_m == pytest.approx(indication, abs=7.5)


def test_osrd_agrees_on_the_guidance_curve():
    """From the braking curves test of OpenRailAssociation/osrd, with its ETCS level 2 train."""
    brakes = {"kind": "gamma", "t_be_s": 2.5, "t_bs_s": 2, "emergency": decelerations((0, 1.11))}
    brakes["service"] = decelerations((0, 0.74), (30, 0.833333), (60, 0.983333))
    scenario = {
        "train": {"length_m": 400, "brakes": brakes, "normal_service": decelerations((0, 0.6))},
        "track": {"line_speed_kmh": 142, "stop": {"eoa_m": 45060}},
        "state": state(0, 141.9984),
        "national_values": {"Q_NVGUIPERM": True},
    }
    eoa = compare(Scenario.checked(scenario)).current.targets[0]
    assert positions(eoa)["P"] == pytest.approx(43763.476, abs=0.01)
