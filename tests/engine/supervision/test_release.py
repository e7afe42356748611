"""SRS 3.13.9.4 for the train with round numbers."""

import pytest

from engine import compare, sweep
from tests.engine import by_hand
from tests.engine.scenarios import KMH, STOP_M, gradients, speed_limits, state, unit


def releasing(release_speed_kmh, *, stop=None, track=None, **changes):
    stop = {"svl_m": STOP_M + 200, "release_speed_kmh": release_speed_kmh, **(stop or {})}
    return unit(track={"stop": stop, **(track or {})}, **changes)


@pytest.mark.parametrize(
    ("overlap", "error", "start"),
    [(200, 0, STOP_M - 62.5 - 50), (0, 0, STOP_M - 50 - 90), (0, 30, STOP_M - 170)],
)
def test_monitoring_starts_at_the_first_sbi_for_the_release_speed(overlap, error, start):
    result = compare(
        releasing(36, stop={"svl_m": STOP_M + overlap}, state=state(0, 72, position_error_m=error))
    )
    assert (result.release_speed_kmh, result.release_start_m) == pytest.approx((36, start))


def test_both_models_supervise_only_the_release_speed_from_there_on():
    result = sweep(releasing(36), position_m=3900, speed_kmh=[0, 36, 36.1], acceleration_ms2=-0.7)
    for model in (result.current, result.proposed):
        assert list(model.status) == ["IndS", "IndS", "IntS"]
        assert model.intervention_kmh.min() >= 36 - 1e-9


def test_the_release_speed_is_no_higher_than_a_speed_limit_before_the_trip_location():
    assert compare(
        releasing(40, track={"speed_limits": speed_limits((3990, 25))})
    ).release_speed_kmh == pytest.approx(25)


@pytest.mark.parametrize(
    ("stop", "error", "trip", "delay"),
    [
        ({}, 0, 2 * 12 + 10, 0),
        ({"balise_before_eoa_m": 300, "location_accuracy_m": 5}, 0, 2 * 5 + 10 + 30, 0),
        ({}, 40, 80, 0),
        ({"level": 1}, 0, 8 + 2 * 12 + 10, 1),
    ],
)
def test_on_board_it_is_the_speed_from_which_a_tripped_train_just_stops_at_the_svl(stop, error, trip, delay):
    scenario = releasing(
        "onboard",
        stop=stop,
        track={"gradients": gradients((3000, 10), (4150, -15))},
        train={"antenna_to_front_m": 8},
        national_values={"Q_NVINHSMICPERM": False},
        state=state(0, 72, position_error_m=error),
    )

    def stops_in_time(kmh):
        speed = (kmh + 2 + max(0, kmh - 30) * 10 / 470) * KMH
        start = by_hand.braking_starts_at(scenario, by_hand.a_safe, STOP_M + 200, 0, speed, step=0.5)
        return STOP_M + trip + speed * (delay + 4) <= start

    assert compare(scenario).release_speed_kmh == pytest.approx(
        by_hand.bisected(stops_in_time, 0, 70), abs=0.01
    )


def test_on_board_a_speed_limit_in_the_overlap_lowers_it():
    # From the trip location at 4034 m: 4·v + (v² − 5²)/2 = 66 m, where 5 m/s is 10.5 km/h with its margin.
    result = compare(releasing("onboard", track={"speed_limits": speed_limits((4100, 10.5))}))
    assert result.release_speed_kmh == pytest.approx((-4 + (16 + 157) ** 0.5) / KMH, abs=0.01)


def test_on_board_there_is_none_without_an_overlap():
    result = compare(releasing("onboard", stop={"svl_m": STOP_M}))
    assert (result.release_speed_kmh, result.release_start_m) == (None, None)


def test_the_proposal_brakes_a_train_that_arrives_above_the_release_speed():
    # It would stop 10 m short, but at 3887.5 m it still has √(2·0.6·102.5) = 11.1 m/s.
    result = compare(releasing(36, state=state(3990 - 750, 108, -0.6)))
    assert [target.limits for target in result.proposed.targets] == [{}, {}]
    assert result.gains["EBI"].proposed_m == pytest.approx(3887.5)
