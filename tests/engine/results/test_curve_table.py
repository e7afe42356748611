"""The curves as a table."""

import math

import pytest

from engine import Scenario, compare
from engine.results.curve_table import CURVE_COLUMNS, curve_rows
from webapp.examples import EXAMPLES

BRAKES = {
    "kind": "gamma",
    "service": [{"from_kmh": 0, "ms2": 0.5}, {"from_kmh": 33, "ms2": 0.45}],
    "emergency": [{"from_kmh": 0, "ms2": 1}, {"from_kmh": 72, "ms2": 0.8}],
    "t_be_s": 3,
    "t_bs_s": 2,
}


def table(acceleration=0.0, error=0.0):
    scenario = {
        "train": {"length_m": 100, "brakes": BRAKES},
        "track": {
            "line_speed_kmh": 108,
            "speed_limits": [{"from_m": 3000, "kmh": 42}],
            "stop": {"eoa_m": 5000},
        },
        "state": {
            "position_m": 0,
            "speed_kmh": 50,
            "acceleration_ms2": acceleration,
            "position_error_m": error,
        },
        "national_values": {"Q_NVINHSMICPERM": True},
    }
    return {(row.kind, row.speed_kmh): row for row in curve_rows(Scenario.checked(scenario))}


def limit(row, model, name):
    return row.limits_m[CURVE_COLUMNS.index((model, name))]


def test_there_is_a_row_at_every_step_of_both_brakes_from_the_target_speed_to_the_top():
    speeds = {
        kind: [speed for each, speed in table() if each == kind] for kind in ("speed_limit", "eoa", "svl")
    }
    assert speeds["eoa"] == speeds["svl"] == sorted([*range(0, 106, 5), 33, 72, 108])
    assert speeds["speed_limit"] == sorted([42, *range(45, 106, 5), 72, 108])


def test_by_hand():
    # SRS 3.13.9.3: 30 m/s falls to 20 at 0.8 m/s², and to 0 at 1 m/s²; then T_be, T_bs and T_driver.
    row, ebd = table(error=10)["svl", 108], 5000 - 500 / 1.6 - 400 / 2
    assert row.curve_m == pytest.approx(ebd)
    for name, seconds in (("EBI", 3), ("SBI", 5), ("W", 7), ("P", 9)):
        for model in ("current", "proposed"):
            assert limit(row, model, name) == pytest.approx(ebd - 30 * seconds - 10, abs=0.002)
    assert math.isnan(limit(table()["eoa", 108], "current", "EBI"))


def test_the_proposal_by_hand():
    # Marek, Myslivec and Drápal (2020), Tab. 1: the train goes on braking during T_be = 3 s.
    rows = table(acceleration=-0.5)
    assert limit(rows["svl", 50], "current", "EBI") == pytest.approx(
        5000 - (50 / 3.6) ** 2 / 2 - 50 / 1.2, abs=0.002
    )
    speed = 50 / 3.6
    expected = 5000 - (speed - 1.5) ** 2 / 2 - (3 * speed - 2.25)
    assert limit(rows["svl", 50], "proposed", "EBI") == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize("name", ["paper-fig3", "downhill-passenger", "high-speed", "suburban"])
def test_a_train_at_a_place_of_the_table_is_at_that_limit(name):
    scenario = EXAMPLES[name].scenario
    row = max((row for row in curve_rows(scenario) if row.kind == "svl"), key=lambda row: row.speed_kmh)
    for model, limit_name in CURVE_COLUMNS:
        place = limit(row, model, limit_name)
        state = scenario.state.model_copy(update={"position_m": place, "speed_kmh": row.speed_kmh})
        svl = getattr(compare(scenario.model_copy(update={"state": state})), model).targets[-1]
        assert svl.limits[limit_name].position_m == pytest.approx(place + state.position_error_m, abs=0.05)
