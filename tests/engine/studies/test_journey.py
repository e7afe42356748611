"""The journey study."""

import numpy as np
import pytest

from engine import InputError, drive
from engine.studies import journey
from engine.studies.common import varied
from engine.studies.journeys import journey_steps
from tests.engine.scenarios import NO_SERVICE_BRAKE, STOP_M, speed_limits, state, unit
from tests.engine.studies.examples import EXAMPLES

LINE = unit(
    state=state(0, 0),
    track={"line_speed_kmh": 72},
    national_values=NO_SERVICE_BRAKE,
    drive={"traction_ms2": 0.5, "comfort_ms2": 1, "halts": [{"eoa_m": 2000, "dwell_s": 40}]},
)


@pytest.fixture(scope="module")
def steps():
    return []


@pytest.fixture(scope="module")
def study(steps):
    def via(step, *arguments):
        steps.append(step)
        return step(*arguments)

    return journey(LINE, via=via)


def test_today_s_legs_take_the_time_to_accelerate_to_cruise_and_to_ride_on_p(study):
    # 40 s and 400 m up to 20 m/s. P lies 20²/2 + 8·20 m before the EOA, and from there the closed form of
    # "Worked example: approach time" in docs/studies.md gives 34.10 s and 2.56 s.
    expected = [40 + (metres - 400 - 360) / 20 + 36.66 for metres in (2000, 2020)]
    assert study.designs["current"].leg_times_s == pytest.approx(expected, abs=0.4)
    assert study.designs["current"].running_time_s == pytest.approx(sum(expected), abs=0.8)
    assert (study.dwell_s, study.eoa_m) == (40, (2000, STOP_M))


def test_the_seconds_are_won_only_where_the_train_brakes(study):
    won = study.won_s("published")
    before, between, at_end = np.interp([1600, 3600, STOP_M - 20], study.position_m, won)
    assert before == pytest.approx(0, abs=0.01)
    assert (between, at_end) == pytest.approx(
        (study.saved_s("published") / 2, study.saved_s("published")), abs=0.5
    )
    assert study.saved_s("published") > 15


def test_only_trust_in_the_emergency_brake_s_place_exposes_the_train(study):
    exposure = {name: driven.exposed.exposure_m for name, driven in study.designs.items()}
    assert exposure["current"] == exposure["keep_current_ebi"] == 0
    assert exposure["published"] >= exposure["fastest_release"]
    assert [driven.first_intervention_m for driven in study.designs.values()] == [None] * 4


def test_the_exposure_is_that_of_the_parabola_to_the_stopping_place():
    scenario = varied(
        LINE,
        train={"brakes": LINE.train.brakes.model_copy(update={"t_be_s": 12})},
        drive={"comfort_ms2": 0.5},
    )
    # V·12 + V²/2 − V²/(2·0.49) − 20 is greatest at V = 12 / (1/0.49 − 1).
    speed = 12 / (1 / 0.49 - 1)
    exposed = journey(scenario).designs["published"].exposed
    assert (exposed.exposure_m, exposed.speed_kmh / 3.6) == pytest.approx((6 * speed - 20, speed), abs=0.3)


def test_the_study_takes_the_steps_that_it_announces(study, steps):
    assert len(steps) == journey_steps(LINE)


def test_a_train_that_does_not_arrive_has_no_running_time():
    study = journey(varied(LINE, track={"speed_limits": speed_limits((3000, 0))}))
    today = study.designs["current"]
    assert (today.running_time_s, study.saved_s("published"), len(today.leg_times_s)) == (None, None, 1)
    assert 2900 < today.end_m <= 3000


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"track": {"stop": None}}, "needs a stop"), ({"state": state(4000, 0)}, "short of its stop")],
)
def test_a_journey_needs_a_stop_ahead(changes, cause):
    with pytest.raises(InputError, match=cause):
        journey(varied(LINE, **changes))


def test_the_example_s_line_is_driven_to_its_end_with_no_alarm():
    for outcome in vars(drive(EXAMPLES["journey"])).values():
        assert (outcome.stop_m, len(outcome.legs)) == (pytest.approx(22_980, abs=0.1), 13)
        assert set(outcome.frames.status) == {"NoS", "IndS"}
