"""Figures of the ERA braking curves tool v3.0.

They are quoted from the workbooks that ERTMS Solutions filled in, in the repository openETCS/validation.
"""

import pytest

from engine import Scenario, compare
from tests.engine.scenarios import UNCOMPENSATED, gradients, positions, state

TOLERANCE_M = 0.25
"""The largest difference is in docs/validation.md; a wrong time or factor would show as metres."""


def train(percentage, position, length_m, **more):
    brakes = {"kind": "lambda", "percentage": percentage, "position": position}
    return {"length_m": length_m, "brakes": brakes, **more}


WORKBOOKS = {
    "freight G": (train(100, "freight_g", 700, service_brake_interface=False), []),
    "freight P": (train(150, "freight_p", 700, service_brake_interface=False), []),
    "passenger": (
        train(100, "passenger_p", 600, traction_cut_off_s=2, traction_cut_off_interface=True),
        gradients((4000, 2), (6000, -1), (6500, -2)),
    ),
}
NAMES = ("SBD", "EBD", "EBI", "SBI", "W", "P", "I")
FIGURES = {
    ("freight G", 60): (6831.85, 6826.65, 6585.82, 6585.82, 6552.49, 6519.15, 6220.62),
    ("freight G", 160): (5622.63, 5580.03, 4937.81, 4937.81, 4848.92, 4760.03, 3963.94),
    ("freight P", 60): (6872.40, 6880.78, 6703.61, 6703.61, 6670.28, 6636.95, 6338.41),
    ("freight P", 160): (6016.26, 6101.18, 5628.74, 5628.74, 5539.85, 5450.96, 4654.87),
    ("passenger", 60): (6827.84, 6827.84, 6687.51, 6427.51, 6394.18, 6360.84, 6152.84),
    ("passenger", 160): (5614.75, 5614.75, 5240.53, 4547.20, 4458.31, 4369.42, 3814.75),
}


def computed(workbook, speed_kmh):
    given_train, slopes = WORKBOOKS[workbook]
    factors = {
        "M_NVKTINT": 1,
        "kv_freight": [{"from_kmh": 0, "k": 0.97}],
        "kv_passenger": [{"from_kmh": 0, "a": 1, "b": 1}],
        "kr": [{"from_m": 0, "k": 1}],
    }
    scenario = Scenario.checked(
        {
            "baseline": "3.4.0",
            "train": given_train,
            "track": {"line_speed_kmh": 160, "stop": {"eoa_m": 7000}, "gradients": slopes},
            "state": state(0, speed_kmh),
            "national_values": UNCOMPENSATED | factors,
        }
    )
    eoa, svl = compare(scenario).current.targets
    return positions(svl) | {"SBD": positions(eoa)["SBD"]}


@pytest.mark.parametrize(("workbook", "speed_kmh"), FIGURES)
def test_limits_agree_with_the_era_tool(workbook, speed_kmh):
    expected = dict(zip(NAMES, FIGURES[workbook, speed_kmh], strict=True))
    assert computed(workbook, speed_kmh) == pytest.approx(expected, abs=TOLERANCE_M)
