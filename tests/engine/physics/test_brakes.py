"""Expected values are the SRS's formulas (3.13.6.2.1, A.3.7 to A.3.9), worked out by hand."""

import pytest
from hypothesis import given, settings

from engine import compare
from engine.physics.brakes import as_gamma, brakes_of
from engine.physics.conversion import basic_deceleration, brake_times
from tests.engine.scenarios import KMH, freight, positions, steps, unit
from tests.engine.strategies import TRAINS


@pytest.mark.parametrize(
    ("percentage", "speed_kmh", "deceleration"),
    [
        (100, 120.9, 0.826),  # V_lim is 120.95 km/h
        (100, 121, 0.0479 + 0.581 - 0.0676 + 0.0558),
        (100, 170, 0.0480 + 0.552 - 0.0385 + 0.03),
        (100, 190, 0.0559 + 0.506 + 0.0166 + 0.00323),
        (50, 100, 0.0663 + 0.236 + 0.1525 - 0.07875),
        (50, 110, 0.13 + 0.257 - 0.01135 + 0.034125),
    ],
)
def test_basic_deceleration_follows_a_3_7(percentage, speed_kmh, deceleration):
    assert basic_deceleration(percentage).at(speed_kmh * KMH) == pytest.approx(deceleration)


@pytest.mark.parametrize(
    ("position", "length", "emergency", "service"),
    [
        ("passenger_p", 200, 5.02, 6.4),
        ("passenger_p", 900, 16.07, 24.6),
        ("freight_p", 200, 5.02, 8.54),
        ("freight_p", 1000, 18.6, 31.7),
        ("freight_g", 200, 12.2, 14.08),
        ("freight_g", 900, 16.05, 27.93),
        ("freight_g", 1500, 30.35, 55.8),
    ],
)
def test_build_up_times_follow_a_3_8_and_a_3_9(position, length, emergency, service):
    assert brake_times(position, length)[:2] == pytest.approx((emergency, service))


def test_kto_lengthens_the_build_up_but_not_the_reaction_towards_a_speed_limit():
    emergency, service = brakes_of(freight(train={"length_m": 200})).build_ups(10.0)
    assert emergency == pytest.approx((1.1 * 9.3, 1.1 * 1.16 * 12.2))
    assert service == pytest.approx((5.7, 1.16 * 14.08))


@pytest.mark.parametrize(("length", "speed_kmh", "factor"), [(700, 60, 0.9), (700, 61, 0.8), (701, 61, 0.4)])
def test_kv_and_kr_are_step_tables(length, speed_kmh, factor):
    national = {
        "kv_freight": steps("from_kmh", "k", (0, 0.9), (60, 0.8)),
        "kr": steps("from_m", "k", (0, 1), (700, 0.5)),
    }
    brakes = brakes_of(freight(train={"length_m": length}, national_values=national))
    assert brakes.safe.at(speed_kmh * KMH) == pytest.approx(factor * 0.9535)


@pytest.mark.parametrize(("low", "high", "kv"), [(0.9, 1.0, 0.9), (0.726, 1.126, 0.8), (0.5, 0.8, 0.5)])
def test_a_passenger_kv_is_interpolated_between_its_sets(low, high, kv):
    national = {"A_NVP12": low, "A_NVP23": high, "kv_passenger": [{"from_kmh": 0, "a": 0.9, "b": 0.5}]}
    scenario = freight(
        train={"brakes": {"percentage": 100, "position": "passenger_p"}}, national_values=national
    )
    assert brakes_of(scenario).safe.at(0.0) == pytest.approx(kv * 0.9 * 0.826)


@pytest.mark.parametrize(("level", "adhesion", "safe"), [(0, 1, 2.0), (9, 0, 0.88), (4, 0.5, 1.44)])
def test_a_gamma_train_takes_kdry_by_confidence_level_and_kwet_by_adhesion(level, adhesion, safe):
    row = {"from_kmh": 0, "ms2": 2, "kwet": 0.8, "kdry": [1 - 0.05 * n for n in range(10)]}
    scenario = unit(
        train={"brakes": {"emergency": [row]}}, national_values={"M_NVEBCL": level, "M_NVAVADH": adhesion}
    )
    assert brakes_of(scenario).safe.at(10.0) == pytest.approx(safe)


@pytest.mark.parametrize(
    ("position", "independent", "cap"),
    [("passenger_p", True, 0.9), ("passenger_p", False, 0.6), ("freight_p", True, 0.3)],
)
def test_the_adhesion_cap_depends_on_the_kind_of_train(position, independent, cap):
    national = {"A_NVMAXREDADH1": 0.9, "A_NVMAXREDADH2": 0.6, "A_NVMAXREDADH3": 0.3}
    train = {"adhesion_independent_brake": independent, "brakes": {"position": position}}
    assert brakes_of(unit(train=train, national_values=national)).adhesion_cap == cap


@settings(max_examples=25)
@given(TRAINS)
def test_as_gamma_stops_the_train_where_the_original_does(train):
    original = freight(
        train=train, national_values={"kv_freight": steps("from_kmh", "k", (0, 1.2), (50, 0.7))}
    )
    converted = freight(train=train | {"brakes": as_gamma(original).model_dump()})
    for before, after in zip(*(compare(s).current.targets for s in (original, converted)), strict=True):
        assert positions(after) == pytest.approx(positions(before), abs=4)  # three decimals, over 1 km


@pytest.mark.parametrize(
    "national",
    [
        {"kv_freight": steps("from_kmh", "k", (0, 0.05)), "kr": steps("from_m", "k", (0, 0.05))},
        {"kv_freight": steps("from_kmh", "k", (0, 2.54)), "kr": steps("from_m", "k", (0, 2.54))},
        {"kv_freight": steps("from_kmh", "k", (0, 0.7), (129.35, 0.6), (129.3501, 0.5))},
        {"kv_freight": steps("from_kmh", "k", *((6 * n, 0.9 - n / 100) for n in range(31)))},
    ],
)
def test_as_gamma_gives_a_valid_train_for_extreme_factors(national):
    converted = as_gamma(freight(national_values=national))
    assert converted.service[0].ms2 == pytest.approx(0.9535, abs=0.001)
