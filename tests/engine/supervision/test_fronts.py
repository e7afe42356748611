"""The three fronts, table 9, the trip and a position error that grows; worked out from the clauses named."""

import numpy as np
import pytest

from engine import compare, sweep
from engine.supervision.approach import prepare
from tests.engine.scenarios import (
    KMH,
    NO_SERVICE_BRAKE,
    STOP_M,
    gradients,
    positions,
    speed_limits,
    state,
    unit,
)

GROUPS = [{"at_m": 1000, "accuracy_m": 10}, {"at_m": 3000, "accuracy_m": 2}]


def released(kmh, **stop):
    return {"stop": {"release_speed_kmh": kmh, **stop}}


@pytest.mark.parametrize(("error", "capped"), [(19, False), (21, True)])
def test_a_3_12_2_2_counts_reduced_adhesion_from_the_min_safe_front(error, capped):
    # The rear leaves the section when the front is at 2780 m. The ramp needs √(2·ΔV·R/A) s.
    track = {"speed_limits": speed_limits((3000, 70.2)), "reduced_adhesion": [{"from_m": 0, "to_m": 2580}]}
    scenario = unit(
        baseline="4.0.0",
        track=track,
        national_values={"A_NVMAXREDADH2": 0.25},
        state=state(2800, 72, position_error_m=error),
    )
    ramp = np.sqrt(2 * 0.5 * 6 / (0.25 if capped else 1))
    distance = 20 * (1 + ramp) - (0.25 if capped else 1) / 6 * ramp**3 / 6
    expected = max(1 + ramp / 2, (distance - (20**2 - 19.5**2) / 2) / 20)
    assert compare(scenario).current.targets[0].t_be_s == pytest.approx(min(expected, 4))


def test_3_13_9_4_7_monitoring_starts_where_the_max_safe_front_of_such_a_train_passes_sbi():
    track = released(6) | {"gradients": gradients((0, 30), (3970, 0))}
    scenario = unit(baseline="4.0.0", track=track, state=state(0, 72, position_error_m=60))
    start = compare(scenario).release_start_m
    sbi = sweep(scenario, position_m=start, speed_kmh=6).current.targets[1].limits["SBI"].position_m
    assert start + 60 == pytest.approx(sbi, abs=0.01)


@pytest.mark.parametrize(
    ("limits", "kmh"),
    [
        # With an error of 50 m the trip location is 4100 m; SBI1 for 10 m/s lies at 3887.5 m.
        (((4099, 20),), 20),
        (((4101, 20),), 36),
        (((3000, 20), (3887.5 - 100 - 200 + 1, 160)), 20),
        (((3000, 20), (3887.5 - 100 - 200 - 1, 160)), 36),
    ],
)
def test_3_13_9_4_9_caps_the_release_speed_from_a_confidence_interval_before_its_start_to_the_trip(
    limits, kmh
):
    track = released(36, svl_m=4300) | {"speed_limits": speed_limits(*limits)}
    assert compare(
        unit(track=track, state=state(0, 72, position_error_m=50))
    ).release_speed_kmh == pytest.approx(kmh)


def test_table_9_warns_a_train_at_exactly_the_release_speed():
    # SBI2 for 10 m/s, and so the start of monitoring, lies at 3860 m; W, P and I at 3840, 3820 and 3730 m.
    result = sweep(
        unit(track=released(36)), position_m=[3729, 3731, 3821, 3841, 3861], speed_kmh=[[36], [35.9]]
    )
    for model in (result.current, result.proposed):
        assert model.status.tolist() == [["NoS", "IndS", "OvS", "WaS", "IndS"], ["NoS"] * 4 + ["IndS"]]


@pytest.mark.parametrize("release", [36, 120])
def test_3_13_10_4_13_a_release_speed_at_or_above_the_ceiling_lifts_no_limit(release):
    result = compare(unit(track=released(release) | {"line_speed_kmh": 36}, state=state(3800, 32.4)))
    assert result.gains["I"].current_m == pytest.approx(STOP_M - 40.5 - 9 * 22)
    assert (result.current.status, result.release_speed_kmh) == ("IndS", pytest.approx(36))


def test_release_speeds_from_0_to_600_are_accepted():
    assert compare(unit(track=released(0))) == compare(unit())
    assert compare(unit(track=released(120))).release_speed_kmh == pytest.approx(120)


@pytest.mark.parametrize(("level", "trip"), [(2, STOP_M + 10), (1, STOP_M + 18)])
def test_3_13_10_2_6_and_7_the_min_safe_front_or_antenna_trips_the_train(level, trip):
    scenario = unit(
        train={"antenna_to_front_m": 8},
        track=released(40, level=level),
        state=state(0, 0, position_error_m=10),
    )
    result = sweep(scenario, position_m=[trip - 0.1, trip + 0.1, trip + 500], speed_kmh=[[30], [0]])
    assert result.current.status.tolist() == result.proposed.status.tolist() == [["IndS", "IntS", "IntS"]] * 2


def test_the_error_grows_from_the_antenna_and_is_reset_at_each_group():
    scenario = unit(
        train={"antenna_to_front_m": 8}, track={"balises": GROUPS}, state=state(0, 0, position_error_m=3)
    )
    error = prepare(scenario).rules.odometry.error_at(np.array([1007, 1008, 2008, 3007.9, 3208]))
    np.testing.assert_allclose(error, [3, 15, 65, 114.995, 17])


def test_the_ceiling_is_the_lowest_limit_from_the_min_safe_rear_to_the_max_safe_front():
    rows = ((900, 60), (980, 160), (2000, 80), (2300, 160), (3050, 40), (3100, 160))
    scenario = unit(track={"balises": GROUPS, "speed_limits": speed_limits(*rows)})
    approach, places = prepare(scenario), np.arange(500.25, 3600)
    error = approach.rules.odometry.error_at(places)
    expected = np.full(len(places), 160)
    for (start, kmh), (end, _) in zip(rows[::2], rows[1::2], strict=True):
        expected = np.where((places + error >= start) & (places - error - 200 < end), kmh, expected)
    np.testing.assert_allclose(approach.line.ceiling.at(places) / KMH, expected)


@pytest.mark.parametrize(("short", "meets"), [(39, True), (41, False)])
def test_the_max_safe_front_outruns_a_parabola_that_stops_it_short(short, meets):
    # The 800 m to the stop add 40 m to the error, and the group ahead is not counted on.
    front = STOP_M - short - 800
    position = 1000 + (front - 1015) / 1.05
    groups = [GROUPS[0], {"at_m": 3500}]
    result = compare(unit(track={"balises": groups}, state=state(position, 72, -0.25)))
    assert bool(result.proposed.targets[1].limits) == meets


def test_the_calculated_release_speed_rises_at_a_group():
    # 3.13.9.4.8.2: v²/2 + 4·v = 400 m − (2·Q_LOCACC + 10 m + 10 % of the way from group to EOA).
    scenario = unit(track=released("onboard", svl_m=4400) | {"balises": GROUPS})
    for position, doubt in ((2000, 20 + 10 + 300), (3100, 4 + 10 + 100)):
        at = scenario.model_copy(update={"state": scenario.state.model_copy(update={"position_m": position})})
        assert compare(at).release_speed_kmh * KMH == pytest.approx(
            -4 + np.sqrt(16 + 2 * (400 - doubt)), abs=1e-4
        )


@pytest.mark.parametrize("error", [0, 15])
def test_exposure_is_counted_from_the_max_safe_front(error):
    result = compare(
        unit(national_values=NO_SERVICE_BRAKE, state=state(3740, 72, -0.9, position_error_m=error))
    )
    assert result.exposure_m == pytest.approx(20 + error)
    assert result.current_exposure_m == 0


def test_downhill_todays_etcs_is_exposed_too():
    # On −10 ‰ a free train gains 0.0981 m/s² for the 4 s of the build-up; a held one is expected not to.
    changes = {
        "train": {"rotating_mass_pct": 0},
        "track": {"gradients": gradients((0, -10))},
        "national_values": NO_SERVICE_BRAKE,
    }
    result = compare(unit(state=state(3695, 72), **changes))
    free_ebi = STOP_M - (20 + 4 * 0.0981) ** 2 / (2 * 0.9019) - 4 * (20 + 2 * 0.0981)
    assert positions(result.current.targets[1])["EBI"] > 3695
    assert result.current_exposure_m == result.exposure_m == pytest.approx(3695 - free_ebi)
