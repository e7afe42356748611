"""Level crossings, after Fehlauer and Kahl (2020)."""

import math

import pytest

from engine import InputError
from engine.studies import CrossingInputs, level_crossing
from engine.studies.permitted_braking import permitted_braking_speed
from tests.engine.scenarios import KMH, NO_SERVICE_BRAKE, decelerations, freight, gradients, merged, unit
from tests.engine.studies.examples import EXAMPLES

FREIGHT = freight(train={"max_speed_kmh": 100}).train
WHOLE_LINE = {"from_m": 0, "to_m": 4000}


def crossing(**changes):
    return unit(**merged({"track": {"line_speed_kmh": 144}, "national_values": NO_SERVICE_BRAKE}, changes))


@pytest.fixture(scope="module")
def example():
    return level_crossing(EXAMPLES["level-crossing"])


def test_the_balises_for_i_and_for_ebi_lie_about_600_m_apart(example):
    at_i, at_ebi = example.layouts[:2]
    assert at_i.equipment_m - at_ebi.equipment_m == pytest.approx((4 + 9) * 160 * KMH)
    assert round(at_i.strike_in_m - at_ebi.strike_in_m) == 578


def test_baseline_360_first_alerts_the_driver_3_s_later_than_340(example):
    alerts = {(alert.baseline, alert.guidance): alert for alert in example.alerts}
    assert alerts["3.6.0", False].earlier_s == 0
    assert alerts["3.4.0", False][3:] == pytest.approx((3 * 160 * KMH, 3))


def test_the_guidance_curve_brings_the_first_alert_forward():
    alerts = {(alert.baseline, alert.guidance): alert for alert in level_crossing(crossing()).alerts}
    assert alerts["3.6.0", True].distance_m == pytest.approx(40**2 / (2 * 0.3 * 0.8) + 9 * 40)


def test_the_train_with_the_longest_strike_in_governs():
    slow_brakes = unit(train={"length_m": 400, "brakes": {"t_be_s": 12}}).train
    study = level_crossing(crossing(), other_trains=[FREIGHT, slow_brakes])
    assert [needs.speed_kmh for needs in study.trains] == [144, 100, 144]
    speed, strike_in = 100 * KMH, 40**2 / 2 + (12 + 4 + 9 + 30) * 40
    freight_needs = speed**2 / (2 * 0.600705) + (15.4528 + 4 + 0.8 * 20.728 + 4 + 30) * speed
    assert [needs.strike_in_m for needs in study.trains] == pytest.approx([2720, freight_needs, strike_in])
    assert (study.governing, study.scenario.train.length_m) == (2, 400)
    assert study.layouts[0].closure_s == pytest.approx((strike_in + 400) / 40)


def test_a_lambda_train_runs_at_200_kmh_at_most_on_a_faster_line():
    study = level_crossing(crossing(track={"line_speed_kmh": 250}), other_trains=[freight().train])
    assert [needs.speed_kmh for needs in study.trains] == [250, 200]


def test_another_train_that_cannot_hold_a_slope_is_refused():
    steep = crossing(track={"gradients": gradients((3000, -70))})
    assert level_crossing(steep).trains[0].indication_m > 1520
    with pytest.raises(InputError, match="cannot hold the train"):
        level_crossing(steep, other_trains=[FREIGHT])


@pytest.mark.parametrize(("kmh", "margin"), [(40, 7.5), (110, 7.5), (130, 9)])
def test_the_permitted_braking_distance_follows_3_11_11_6(kmh, margin):
    scenario = crossing(train={"antenna_to_front_m": 12}, national_values={"Q_NVINHSMICPERM": False})
    speed = (kmh + margin + 2 + (kmh + margin - 30) * 10 / 470) * KMH
    needed = 12 + (1.5 + 4) * speed + speed**2 / 2
    assert permitted_braking_speed(scenario, needed + 0.01, 1.5) == kmh
    assert permitted_braking_speed(scenario, needed - 0.01, 1.5) == kmh - 5


def test_a_distance_too_short_for_any_speed_permits_none():
    assert permitted_braking_speed(crossing(), 5, 1) == 0


@pytest.mark.parametrize(
    ("balise", "remains"), [(1000, "restriction"), (1300, "emergency_brake"), (1520, "nothing")]
)
def test_what_remains_at_an_existing_balise(balise, remains):
    assert level_crossing(crossing(), CrossingInputs(balise_m=balise)).layouts[2].remains == remains


@pytest.mark.parametrize("scenario", [EXAMPLES["level-crossing"], crossing()])
def test_a_balise_leaves_the_same_as_an_existing_one_at_its_distance(scenario):
    study = level_crossing(scenario)
    for layout in study.all_layouts[:3]:
        typed = level_crossing(scenario, CrossingInputs(balise_m=round(layout.equipment_m)))
        assert typed.layouts[2].remains == layout.remains
        assert typed.trains[0].restriction_kmh == study.allowed_kmh[layout.protection]
    nearer = CrossingInputs(balise_m=study.unrestricted.equipment_m - 1)
    assert study.unrestricted.remains != level_crossing(scenario, nearer).layouts[2].remains == "restriction"


def test_a_balise_at_the_ebi_restricts_the_speed(example):
    assert example.layouts[1].remains == "restriction"
    assert (example.unrestricted.equipment_m, example.unrestricted.remains) == (2080, "emergency_brake")


def test_the_nearest_balise_with_no_restriction_counts_the_antenna_but_no_position_error():
    # SRS 3.11.11.6: 144 km/h needs a V_PBD of 145, whose dV_ebi is 10.125 km/h.
    speed = 155.125 * KMH
    study = level_crossing(crossing(train={"antenna_to_front_m": 12}, state={"position_error_m": 50}))
    assert study.unrestricted.equipment_m == math.ceil(12 + (1 + 4) * speed + speed**2 / 2)


def test_the_front_is_beyond_the_balise_when_the_antenna_reads_it():
    study = level_crossing(crossing(train={"antenna_to_front_m": 12}), CrossingInputs(balise_m=3000))
    assert study.unprotected[-1].stop_m == pytest.approx(3000 - 12 - 40**2 / (2 * 0.7))


def test_a_signal_has_the_gradients_before_it_and_not_those_before_the_crossing():
    study = level_crossing(crossing(track={"gradients": gradients((3000, -20))}))
    layouts = {layout.protection: layout.strike_in_m for layout in study.layouts}
    assert layouts["main_signal"] == pytest.approx(1000 + 1520 + (30 + 5) * 40)
    assert layouts["block_marker"] > 50 + 1520 + (30 + 5) * 40 + 100


def test_the_proposal_spares_a_braking_train_the_emergency_brake_at_an_unprotected_crossing():
    inputs = CrossingInputs(balise_m=1000, braking_ms2=0.39)
    study = level_crossing(crossing(train={"brakes": {"t_be_s": 17}}), inputs)
    speed = study.trains[0].restriction_kmh * KMH
    coasting, _, current, proposed = study.unprotected
    assert coasting.intervention_m == pytest.approx(speed**2 / 2 + 17 * speed, abs=0.06)
    assert current.intervention_m is not None
    assert (proposed.status, proposed.intervention_m) == ("NoS", None)
    assert proposed.stop_m == pytest.approx(1000 - speed**2 / 0.78)


def test_the_permitted_braking_distance_knows_no_reduced_adhesion():
    # SRS 3.11.11.4.
    dry, slippery = (
        level_crossing(crossing(track={"reduced_adhesion": rows})) for rows in ([], [WHOLE_LINE])
    )
    assert slippery.trains[0].ebi_m == pytest.approx(40**2 / (2 * 0.7) + 4 * 40)
    assert slippery.unrestricted.equipment_m == dry.unrestricted.equipment_m


@pytest.mark.parametrize("position", [-30_000, 3990])
def test_a_slope_is_refused_only_on_the_approach_wherever_the_train_is(position):
    def with_slope(start):
        slope = gradients((start, -150), (start + 100, 0))
        return crossing(track={"gradients": slope}, state={"position_m": position})

    assert level_crossing(with_slope(-27_000)).trains[0].indication_m == pytest.approx(1520)
    with pytest.raises(InputError, match="begin at 3500 m"):
        level_crossing(with_slope(3500))


def test_a_guidance_curve_that_cannot_hold_the_train_costs_only_its_own_alerts():
    gentle = {"normal_service": decelerations((0, 0.2))}
    study = level_crossing(crossing(train=gentle, track={"gradients": gradients((3000, -30))}))
    assert [alert.guidance for alert in study.alerts] == [False] * 3


def test_the_ebi_is_met_with_the_position_error_that_the_train_has_there():
    # 10 m + 5 m at the group, and 5 % of the distance since: x + 15 + 0.05·(x − 1000) = 4000 − 960.
    study = level_crossing(crossing(track={"balises": [{"at_m": 1000, "accuracy_m": 10}]}))
    assert study.trains[0].ebi_m == pytest.approx(4000 - 3075 / 1.05)


def test_an_inhibition_counts_for_the_train_that_meets_the_limit_in_it():
    weak = {"emergency": decelerations((0, 0.5)), "service": decelerations((0, 0.4))}
    track = {"brake_inhibitions": [{"from_m": 0, "to_m": 3000}]}
    study = level_crossing(crossing(train={"brakes": {"inhibited": weak}}, track=track))
    assert study.trains[0].ebi_m == pytest.approx(40**2 / (2 * 0.5) + 4 * 40)
    assert study.unrestricted.equipment_m == level_crossing(crossing()).unrestricted.equipment_m
