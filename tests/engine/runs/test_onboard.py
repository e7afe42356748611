"""Triggering, latching and revocation against the tables of SRS 3.13.10, for the unit train.

At 20 m/s towards the stop: EBI 3720 m, SBI 3620 m, W 3580 m, P 3540 m and I 3360 m.
"""

import numpy as np
import pytest

from engine import drive
from engine.runs.driving import run
from engine.runs.latching import Latch
from engine.runs.replaying import replayed
from tests.engine.runs.helpers import actions, at, events, first, statuses
from tests.engine.scenarios import KMH, NO_SERVICE_BRAKE, STOP_M, merged, speed_limits, state, unit

REVOCABLE = {"Q_NVEMRRLS": True}
ONE_CYCLE_KMH = 0.1 * 1.0 / KMH


def current(**changes):
    return run(unit(**changes), "current")


def on_ceiling(kmh, acceleration=0, **changes):
    """A run under a ceiling of 100 km/h, far from any target."""
    base = {"state": state(0, kmh, acceleration), "track": {"line_speed_kmh": 100, "stop": None}}
    return current(**merged(base | {"drive": actions((1500, 0))}, changes))


def releasing(position, kmh, **changes):
    """With a release speed of 5 m/s and a 200 m overlap, monitored from 4000 − 5²/1.6 − 5·5 m on."""
    stop = {"svl_m": STOP_M + 200, "release_speed_kmh": 18}
    return unit(**merged({"state": state(position, kmh), "track": {"stop": stop}}, changes))


def test_table_5_the_ceilings_statuses_come_at_its_margins():
    outcome = on_ceiling(99, 0.2, train={"traction_cut_off_interface": True})
    rising = events(outcome, "status")[:3]
    assert [event.status for event in rising] == ["OvS", "WaS", "IntS"]
    assert [event.speed_kmh for event in rising] == pytest.approx([100, 104, 105.5], abs=0.01)
    assert first(outcome, "service_brake").time_s == rising[2].time_s
    assert set(outcome.frames.monitoring) == {"CSM"}
    assert not events(outcome, "emergency_brake") + events(outcome, "traction_cut_off")


def test_table_6_the_service_brake_is_revoked_at_the_ceiling_and_releases_at_once():
    outcome = on_ceiling(106)
    revoked = first(outcome, "brake_revoked")
    assert 100 - ONE_CYCLE_KMH < revoked.speed_kmh <= 100
    assert statuses(outcome) == ["IntS", "NoS"]
    assert outcome.frames.speed_kmh[-1] == revoked.speed_kmh


def test_table_6_the_emergency_brake_holds_until_standstill():
    outcome = on_ceiling(108)
    assert outcome.ending == "stopped"
    assert set(outcome.frames.status[:-1]) == {"IntS"}
    assert not events(outcome, "brake_revoked")


def test_table_6_q_nvemrrls_revokes_the_emergency_brake_at_the_ceiling():
    outcome = on_ceiling(108, national_values=REVOCABLE)
    assert first(outcome, "emergency_brake").time_s == 0
    assert 100 - ONE_CYCLE_KMH < first(outcome, "brake_revoked").speed_kmh <= 100


def test_table_7_a_warning_lasts_until_the_speed_is_permitted():
    outcome = on_ceiling(105, -0.1)
    assert statuses(outcome) == ["WaS", "NoS"]
    assert events(outcome, "status")[1].speed_kmh == pytest.approx(100, abs=0.04)


def test_3_13_10_2_4_an_emergency_brake_that_stands_in_is_revoked_like_the_service_brake():
    outcome = on_ceiling(106, train={"service_brake_interface": False})
    assert not events(outcome, "service_brake")
    assert first(outcome, "emergency_brake").time_s == 0
    assert 100 - ONE_CYCLE_KMH < first(outcome, "brake_revoked").speed_kmh <= 100


def test_3_13_10_2_3_the_national_value_inhibits_the_service_brake_only_towards_a_target():
    assert events(on_ceiling(106, national_values=NO_SERVICE_BRAKE), "service_brake")
    assert not events(current(state=state(3600, 72), national_values=NO_SERVICE_BRAKE), "service_brake")


def test_3_13_10_6_2_a_service_brake_from_the_ceiling_stays_and_the_emergency_brake_joins_it():
    # The train passes I, at 3066 m, while it is still above the ceiling's SBI speed.
    changes = {"track": {"line_speed_kmh": 100}, "national_values": NO_SERVICE_BRAKE}
    outcome = current(state=state(3050, 106), **changes)
    assert first(outcome, "service_brake").time_s == 0
    speed = 106 * KMH
    indication = STOP_M - speed**2 / 2 - (4 + 4 + 9) * speed
    assert first(outcome, "emergency_brake").position_m == pytest.approx(indication, abs=0.1)


def test_table_9_the_statuses_and_commands_come_at_their_limits():
    outcome = current(state=state(3300, 72), train={"traction_cut_off_interface": True})
    rising = events(outcome, "status")[:4]
    assert [event.status for event in rising] == ["IndS", "OvS", "WaS", "IntS"]
    assert [event.position_m for event in rising] == pytest.approx([3360, 3540, 3580, 3620], abs=0.05)
    assert first(outcome, "traction_cut_off").position_m == rising[2].position_m
    assert first(outcome, "service_brake").position_m == outcome.first_intervention_m == rising[3].position_m
    frames = outcome.frames
    assert set(frames.monitoring[frames.position_m < 3359]) == {"CSM"}
    assert set(frames.monitoring[frames.position_m > 3361]) == {"TSM"}


def test_table_11_a_warning_lasts_until_the_train_is_short_of_p_and_then_falls_to_indication():
    outcome = current(state=state(3590, 72, -1.5))
    assert statuses(outcome) == ["WaS", "IndS"]
    back = events(outcome, "status")[1]
    speed = back.speed_kmh * KMH
    p = min(STOP_M - speed**2 / 2 - 13 * speed, STOP_M - speed**2 / 1.6 - 9 * speed)
    assert 0 <= p - back.position_m < 4  # P outruns the train by less than this in a cycle
    assert outcome.frames.status[-1] == "IndS"


@pytest.mark.parametrize("revocable", [False, True])
def test_table_11_q_nvemrrls_decides_on_the_emergency_brake_once_the_train_is_short_of_p(revocable):
    outcome = current(state=state(3725, 72, -2), national_values={"Q_NVEMRRLS": revocable})
    assert first(outcome, "emergency_brake").time_s == 0
    assert outcome.frames.braked[:-1].all() != revocable


@pytest.mark.parametrize(("kmh", "worst"), [(63, "OvS"), (65, "WaS"), (66, "IntS")])
def test_table_8_a_speed_limit_warns_and_brakes_only_above_its_margins(kmh, worst):
    outcome = current(state=state(1500, kmh), track={"speed_limits": speed_limits((2000, 60)), "stop": None})
    assert max(statuses(outcome), key=["NoS", "IndS", "OvS", "WaS", "IntS"].index) == worst


def test_table_16_ceiling_speed_monitoring_resumes_at_the_speed_limit():
    track = {"speed_limits": speed_limits((2000, 54)), "stop": None}
    frames = current(state=state(1500, 72), track=track, drive=actions((1700, -0.5), (1880, 0))).frames
    before = (frames.position_m > 1750) & (frames.position_m < 2000)
    assert set(frames.monitoring[before]) == {"TSM"}
    assert frames.target_kmh[before] == pytest.approx(54)
    after = frames.position_m > 2000
    assert set(zip(frames.monitoring[after], frames.status[after], strict=True)) == {("CSM", "NoS")}


def test_table_16_a_target_is_dropped_once_the_ceiling_is_no_higher():
    limits = speed_limits((1950, 50), (1960, 160), (2000, 54))
    scenario = unit(track={"speed_limits": limits, "stop": None})
    states = np.array([(0, 1940, 10, 0), (1.5, 1955, 10, 0)], dtype=float).T
    frames, _, _ = replayed(scenario, "current", *states, Latch(status=1, monitoring=1, target=1))
    assert frames.monitoring.tolist() == ["TSM", "CSM"]


def test_table_13_a_train_below_the_release_speed_is_left_alone_until_it_trips():
    for outcome in vars(drive(releasing(3900, 17))).values():
        start = first(outcome, "release_monitoring")
        assert (start.position_m, start.status) == (pytest.approx(3959.375, abs=0.05), "IndS")
        assert first(outcome, "trip").position_m == pytest.approx(STOP_M, abs=0.05)
        assert outcome.first_intervention_m == first(outcome, "emergency_brake").position_m
        assert STOP_M < outcome.stop_m < STOP_M + 200
        assert outcome.overrun_m == 0


def test_table_14_the_emergency_brake_above_the_release_speed_holds_whatever_q_nvemrrls_says():
    outcome = run(releasing(3960, 19, national_values=REVOCABLE), "current")
    assert first(outcome, "emergency_brake").time_s == 0
    assert outcome.frames.braked[:-1].all()
    assert outcome.stop_m < STOP_M


def test_the_proposal_leaves_release_speed_monitoring_as_it_is():
    # On its parabola the train would stop 5 m short of the EOA, but it is too fast where monitoring starts.
    outcome = run(releasing(3595, 72, state={"acceleration_ms2": -0.5}), "proposed")
    assert outcome.first_intervention_m == pytest.approx(3959.375, abs=0.05)


@pytest.mark.parametrize(("level", "beyond"), [(2, 10), (1, 10 + 7)])
def test_3_13_10_2_6_and_7_the_min_safe_front_or_antenna_trips_the_train(level, beyond):
    changes = {"train": {"antenna_to_front_m": 7}, "track": {"stop": {"level": level}}}
    outcome = run(releasing(3990, 17, state={"position_error_m": 10}, **changes), "current")
    assert first(outcome, "trip").position_m == pytest.approx(STOP_M + beyond, abs=0.05)


def test_under_the_proposal_a_command_is_not_revoked_by_its_own_deceleration():
    outcome = run(unit(state=state(3600, 72)), "proposed")
    revoked = first(outcome, "brake_revoked")
    speed = revoked.speed_kmh * KMH
    assert at(outcome, "acceleration_ms2", time_s=revoked.time_s - 3) == pytest.approx(-0.8)
    assert revoked.position_m <= STOP_M - speed**2 / 2 - 13 * speed  # the P of a coasting train
