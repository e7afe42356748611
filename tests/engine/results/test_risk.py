import numpy as np
import pytest

from engine import compare, sweep
from engine.results.comparison import own_state
from engine.results.risk import exposure_ahead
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


def test_with_no_target_nothing_is_at_risk():
    assert peak(unit(track={"stop": None}, state=state(0, 72, -0.3))) == pytest.approx((0, 0, 20))
