import numpy as np
import pytest

from engine import compare, sweep
from engine.results.comparison import own_state
from engine.results.risk import exposure_ahead
from engine.supervision.approach import prepare
from tests.engine.scenarios import (
    KMH,
    NO_SERVICE_BRAKE,
    STOP_M,
    UNCOMPENSATED,
    freight,
    speed_limits,
    state,
    unit,
)


def peak(scenario):
    metres, at = exposure_ahead(*own_state(scenario))
    return metres.item(), at.position.item(), at.speed.item()


def test_exposure_is_the_overrun_if_the_deceleration_vanished_now():
    # 4 s at 20 m/s and 200 m of braking, with 260 m left.
    assert compare(unit(state=state(3740, 72, -0.9))).exposure_m == pytest.approx(20)


@pytest.mark.parametrize(
    "own", [state(3000, 72, -0.3), state(3750, 72, -0.1)], ids=["short of EBI", "braked"]
)
def test_there_is_no_exposure_short_of_the_ebi_or_in_intervention(own):
    assert compare(unit(state=own)).exposure_m == 0


def test_a_train_within_the_release_speed_or_the_ebi_margin_is_not_exposed():
    slow = state(3975, 18, -0.6)
    assert compare(unit(state=slow)).exposure_m == pytest.approx(12.5 + 20 - 25)
    assert compare(unit(state=slow, track={"stop": {"release_speed_kmh": 20}})).exposure_m == 0
    limit = {"speed_limits": speed_limits((3000, 60)), "stop": None}
    assert compare(unit(state=state(2990, 67, -1), track=limit)).exposure_m == 0


@pytest.mark.parametrize("braking", [0.3, 0.55])
def test_the_peak_of_the_papers_train_is_that_of_the_closed_form(braking):
    # Stopping 20 m short, exposure is v²/(2·A_safe) + T_be·v − v²/(2·a) − 20: a parabola in v.
    a_safe, t_be = 0.600705, 15.4528
    bend = 1 / braking - 1 / a_safe
    speed = min(25, t_be / bend)
    own = state(STOP_M - 20 - 625 / (2 * braking), 90, -braking)
    metres, _, at_speed = peak(freight(state=own, national_values=UNCOMPENSATED | NO_SERVICE_BRAKE))
    assert metres == pytest.approx(t_be * speed - bend * speed**2 / 2 - 20, abs=0.01)
    assert at_speed == pytest.approx(speed, abs=0.02)


@pytest.mark.parametrize(
    "own", [state(2400, 90, -0.175), state(3000, 90, -0.3), state(3000, 80, -0.24), state(2000, 60, 0.1)]
)
@pytest.mark.parametrize("limits", [[], speed_limits((3600, 40))])
def test_the_peak_agrees_with_a_fine_search_up_to_the_intervention(own, limits):
    scenario = freight(state=own, track={"speed_limits": limits}, national_values=NO_SERVICE_BRAKE)
    places = np.arange(own["position_m"], STOP_M, 0.1)
    squares = (own["speed_kmh"] * KMH) ** 2 + 2 * own["acceleration_ms2"] * (places - own["position_m"])
    along = sweep(scenario, position_m=places, speed_kmh=np.sqrt(squares.clip(0)) / KMH)
    unbraked = np.logical_and.accumulate(along.proposed.status != "IntS")
    assert peak(scenario)[0] == pytest.approx(along.exposure_m[unbraked].max(initial=0), abs=0.5)


@pytest.mark.parametrize(
    ("train", "speed_kmh", "overrun"),
    [({}, 100, 1.4), ({"length_m": 900, "brakes": {"percentage": 135, "position": "passenger_p"}}, 150, 6.9)],
)
def test_formula_7_lets_the_slowest_ramp_overrun_the_svl(train, speed_kmh, overrun):
    """By the SRS's ramp (3.13.2.2.3.2), run in small steps from the EBI."""
    scenario = freight(
        train=train,
        track={"line_speed_kmh": 160},
        national_values=UNCOMPENSATED | NO_SERVICE_BRAKE,
        proposal={"reduce_by_deceleration": True},
    )
    places, brakes = np.arange(0, STOP_M, 0.02), prepare(scenario).brakes
    swept = sweep(scenario, position_m=places, speed_kmh=speed_kmh, acceleration_ms2=-0.35, keep="status")
    position, speed, time = places[np.argmax(swept.proposed.status == "IntS")], speed_kmh * KMH, 0.005
    while speed > 0:
        full = brakes.safe.at(speed)
        braking = min(full, 0.35 + full * max(0, time - brakes.t_be.reaction) / brakes.t_be.rise)
        position, speed, time = (
            position + (speed - braking * 0.005) * 0.01,
            speed - braking * 0.01,
            time + 0.01,
        )
    assert position - STOP_M == pytest.approx(overrun, abs=0.1)


def test_with_no_target_nothing_is_at_risk():
    assert peak(unit(track={"stop": None}, state=state(0, 72, -0.3))) == pytest.approx((0, 0, 20))
