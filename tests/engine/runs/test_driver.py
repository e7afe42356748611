"""The driver who follows the permitted speed."""

import numpy as np
import pytest

from engine import drive
from engine.runs.driving import run
from engine.supervision.monitoring import MODELS
from tests.engine.runs.helpers import actions, at, events, first
from tests.engine.scenarios import KMH, NO_SERVICE_BRAKE, STOP_M, merged, speed_limits, state, unit


def following(**changes):
    base = {
        "state": state(3550, 72),
        "national_values": NO_SERVICE_BRAKE,
        "drive": {"driver": "permitted", "comfort_ms2": 1},
    }
    return unit(**merged(base, changes))


@pytest.fixture(scope="module")
def both():
    return drive(following(drive={"stop_short_m": 30}))


def test_the_driver_stays_short_of_p_and_stops_where_asked(both):
    for outcome in (both.current, both.proposed):
        assert set(outcome.frames.status) <= {"NoS", "IndS"}
        assert outcome.stop_m == pytest.approx(STOP_M - 30, abs=0.1)
        assert -1 <= outcome.frames.acceleration_ms2.min() <= outcome.frames.acceleration_ms2.max() <= 0


def test_in_the_current_model_the_driver_coasts_to_p_and_rides_on_it(both):
    assert at(both.current, "speed_kmh", position_m=3625) == pytest.approx(72)
    for speed in (18, 12, 6):
        p = STOP_M - speed**2 / 2 - (4 + 4) * speed
        assert at(both.current, "speed_kmh", position_m=p) * KMH == pytest.approx(speed - 0.05, abs=0.05)


def test_the_driver_never_exceeds_the_comfort_limit_and_starts_earlier_instead():
    outcome = run(following(state=state(3200, 72), drive={"comfort_ms2": 0.3}), "current")
    assert outcome.frames.acceleration_ms2.min() == pytest.approx(-0.3, abs=0.007)
    assert np.all(outcome.frames.acceleration_ms2 >= -0.3)
    assert outcome.stop_m == pytest.approx(STOP_M - 20, abs=0.1)


def test_the_driver_slows_to_a_speed_limit_and_holds_it():
    track = {"stop": None, "speed_limits": speed_limits((3900, 54))}
    for outcome in vars(drive(following(track=track))).values():
        beyond = outcome.frames.speed_kmh[outcome.frames.position_m >= 3900]
        assert beyond == pytest.approx(53.85, abs=0.1501)
        assert (outcome.ending, outcome.first_intervention_m) == ("passed", None)


def test_the_driver_holds_the_release_speed():
    track = {"stop": {"release_speed_kmh": 18}}
    outcome = run(following(state=state(3850, 36), track=track, drive={"stop_short_m": 2}), "current")
    start = first(outcome, "release_monitoring")
    assert start.speed_kmh == pytest.approx(17.9, abs=0.1001)
    assert at(outcome, "speed_kmh", position_m=start.position_m + 10) == pytest.approx(start.speed_kmh)
    assert not events(outcome, "emergency_brake")
    assert outcome.stop_m == pytest.approx(STOP_M - 2, abs=0.1)


def test_the_first_action_takes_the_train_from_the_driver():
    outcome = run(following(drive=actions((3700, 0))), "current")
    speed = at(outcome, "speed_kmh", position_m=3701) * KMH
    assert speed < 19
    assert outcome.first_intervention_m == pytest.approx(STOP_M - speed**2 / 2 - 4 * speed, abs=0.1)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("origin", [0, 9_000_000])
def test_clear_of_p_the_driver_takes_the_time_of_full_traction_the_ceiling_and_the_planned_brake(
    model, origin
):
    track = {"line_speed_kmh": 72, "stop": {"eoa_m": origin + 4000}}
    slowly = {"traction_ms2": 0.5, "comfort_ms2": 0.25, "stop_short_m": 200}
    frames = run(following(state=state(origin, 0), track=track, drive=slowly), model).frames
    assert frames.time_s[-1] == pytest.approx(3800 / 20 + 20 / (2 * 0.5) + 20 / (2 * 0.245), abs=0.01)
    assert frames.position_m[-1] - origin == pytest.approx(3800, abs=0.02)
    assert frames.speed_kmh.max() <= 72


def test_where_a_balise_group_moves_p_away_the_driver_coasts_on_to_it():
    groups = [{"at_m": 1000, "accuracy_m": 0}, {"at_m": 3700, "accuracy_m": 0}]
    changes = {"track": {"balises": groups}, "train": {"odometry": {"fixed_m": 0, "pct": 2}}}
    outcome = run(following(state=state(3400, 72), **changes), "current")
    # The max safe front, 1.02·d − 20 and then 1.02·d − 74, is at P: V²/2 + 8·V before the SvL.
    speed = -8 + np.sqrt(8**2 + 2 * (STOP_M - 3754))
    assert at(outcome, "speed_kmh", position_m=3740) * KMH == pytest.approx(speed - 0.05, abs=0.05)
    p = (STOP_M - 10**2 / 2 - 8 * 10 + 74) / 1.02
    assert at(outcome, "speed_kmh", position_m=p) * KMH == pytest.approx(9.95, abs=0.05)


def test_a_driver_whom_p_lets_only_crawl_stops():
    outcome = run(following(drive={"stop_short_m": 0}), "current")
    # On P, V²/2 + 8·V is 0.45 m at 0.2 km/h. The driver keeps a little short of that.
    assert STOP_M - outcome.stop_m == pytest.approx(0.45 + 0.1, abs=0.1)


@pytest.mark.parametrize("model", MODELS)
def test_a_stop_at_the_very_eoa_trips_no_train(model):
    track = {"stop": {"svl_m": STOP_M + 200, "release_speed_kmh": 20}}
    outcome = run(following(track=track, drive={"stop_short_m": 0}), model)
    assert STOP_M - 0.1 < outcome.stop_m < STOP_M
    assert outcome.first_intervention_m is None
