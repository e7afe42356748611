"""Figures of the ERA braking curves tool v3.0.

They are quoted from the workbooks that ERTMS Solutions filled in, in the repository openETCS/validation.
"""

import numpy as np
import pytest

from engine import Scenario, compare
from engine.physics import brakes
from engine.physics.conversion import basic_deceleration
from engine.physics.steps import Steps
from engine.supervision.store import forget
from tests.engine.scenarios import (
    KMH,
    UNCOMPENSATED,
    decelerations,
    gradients,
    positions,
    speed_limits,
    state,
)

TOLERANCE_M = 0.25
"""The largest difference is in docs/validation.md; a wrong time or factor would show as metres."""


def train(percentage, position, length_m, **more):
    given = {"kind": "lambda", "percentage": percentage, "position": position}
    return {"length_m": length_m, "brakes": given, **more}


SLOPES = gradients((4000, 2), (6000, -1), (6500, -2))
ALONE = {"service_brake_interface": False}
GAMMA = {"kind": "gamma", "t_be_s": 2.5, "t_bs_s": 2.5} | dict.fromkeys(
    ("service", "emergency"), decelerations((0, 1))
)
WORKBOOKS = {
    "gamma": ({"length_m": 600, "brakes": GAMMA, **ALONE}, SLOPES),
    "λ 200 %": (train(200, "passenger_p", 700, **ALONE), []),
    "rotating mass": (train(100, "passenger_p", 600, rotating_mass_pct=40, **ALONE), SLOPES),
    "freight G": (train(100, "freight_g", 700, **ALONE), []),
    "freight P": (train(150, "freight_p", 700, **ALONE), []),
    "passenger": (
        train(100, "passenger_p", 600, traction_cut_off_s=2, traction_cut_off_interface=True),
        SLOPES,
    ),
}
NAMES = ("SBD", "EBD", "EBI", "SBI", "W", "P", "I")
FIGURES = {
    ("gamma", 60): (6858.387, 6858.387, 6816.72, 6816.72, 6783.387, 6750.054, 6666.72),
    ("λ 200 %", 140): (6298.551, 6520.195, 6106.806, 6106.806, 6029.028, 5951.25, 5378.806),
    ("rotating mass", 140): (5992.606, 5992.606, 5665.161, 5665.161, 5587.383, 5509.606, 5024.272),
    ("freight G", 60): (6831.85, 6826.65, 6585.82, 6585.82, 6552.49, 6519.15, 6220.62),
    ("freight G", 160): (5622.63, 5580.03, 4937.81, 4937.81, 4848.92, 4760.03, 3963.94),
    ("freight P", 60): (6872.40, 6880.78, 6703.61, 6703.61, 6670.28, 6636.95, 6338.41),
    ("freight P", 160): (6016.26, 6101.18, 5628.74, 5628.74, 5539.85, 5450.96, 4654.87),
    ("passenger", 60): (6827.84, 6827.84, 6687.51, 6427.51, 6394.18, 6360.84, 6152.84),
    ("passenger", 160): (5614.75, 5614.75, 5240.53, 4547.20, 4458.31, 4369.42, 3814.75),
}


def in_the_tool(given_train, speed_kmh, **track):
    factors = {
        "M_NVKTINT": 1,
        "kv_freight": [{"from_kmh": 0, "k": 0.97}],
        "kv_passenger": [{"from_kmh": 0, "a": 1, "b": 1}],
        "kr": [{"from_m": 0, "k": 1}],
    }
    return Scenario.checked(
        {
            "baseline": "3.4.0",
            "train": given_train,
            "track": {"line_speed_kmh": 160, "stop": {"eoa_m": 7000, "release_speed_kmh": 30}, **track},
            "state": state(0, speed_kmh),
            "national_values": UNCOMPENSATED | factors,
        }
    )


def computed(workbook, speed_kmh):
    given_train, slopes = WORKBOOKS[workbook]
    eoa, svl = compare(in_the_tool(given_train, speed_kmh, gradients=slopes)).current.targets
    return positions(svl) | {"SBD": positions(eoa)["SBD"]}


@pytest.mark.parametrize(("workbook", "speed_kmh"), FIGURES)
def test_limits_agree_with_the_era_tool(workbook, speed_kmh):
    expected = dict(zip(NAMES, FIGURES[workbook, speed_kmh], strict=True))
    tolerance = 0.03 if workbook == "gamma" else TOLERANCE_M
    assert computed(workbook, speed_kmh) == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(
    ("workbook", "speed_kmh"), [("freight G", 160), ("freight P", 160), ("λ 200 %", 140)]
)
def test_on_level_track_the_differences_come_from_the_tools_grid_of_speeds(workbook, speed_kmh, monkeypatch):
    """The tool works in steps of 0.1 km/h, so it changes the deceleration at the first step above V_lim."""

    def on_grid(percentage):
        steps = basic_deceleration(percentage)
        return Steps(np.ceil(np.round(steps.edges / KMH * 10, 6)) / 10 * KMH, steps.values)

    monkeypatch.setattr(brakes, "basic_deceleration", on_grid)
    forget()
    found = computed(workbook, speed_kmh)
    forget()
    assert found == pytest.approx(dict(zip(NAMES, FIGURES[workbook, speed_kmh], strict=True)), abs=0.011)


def test_the_pre_indication_and_the_start_of_release_speed_monitoring_agree():
    result = compare(in_the_tool(WORKBOOKS["gamma"][0], 160, gradients=SLOPES))
    assert (result.pre_indication_m, result.release_start_m) == pytest.approx((5175.704, 6943.763), abs=0.05)


@pytest.mark.parametrize(
    ("given_train", "speed_kmh", "track", "figures"),
    [
        (train(30, "passenger_p", 700, **ALONE), 110, {}, (5299.04, 4974.23, 4974.23, 4402.23)),
        (
            train(100, "passenger_p", 700, **ALONE),
            100,
            {"gradients": SLOPES, "reduced_adhesion": [{"from_m": 6500, "to_m": 7100}]},
            (6444.24, 6148.96, 6148.96, 5628.96),
        ),
        (
            WORKBOOKS["passenger"][0],
            130,
            {"gradients": SLOPES, "stop": None, "speed_limits": speed_limits((7000, 0))},
            (6161.40, 5857.34, 5294.01, 4698.90),
        ),
    ],
    ids=["λ 30 %", "reduced adhesion", "a speed limit of 0"],
)
def test_limits_agree_with_the_tools_figures_in_ertms_formal_specs(given_train, speed_kmh, track, figures):
    """From its test frames for braking curves, in the repository xiaomailong/ERTMSFormalSpecs."""
    found = positions(compare(in_the_tool(given_train, speed_kmh, **track)).current.targets[-1])
    assert [found[name] for name in ("EBD", "EBI", "SBI", "I")] == pytest.approx(figures, abs=TOLERANCE_M)
