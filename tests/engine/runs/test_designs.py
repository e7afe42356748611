"""What the two safer designs promise of a released train, and where the promise ends."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from engine import InputError
from engine.runs.driving import run
from engine.studies.common import varied
from engine.studies.releasing import worst_overruns
from engine.supervision.approach import prepare
from tests.engine.runs.helpers import fig1, first
from tests.engine.scenarios import (
    KMH,
    NO_SERVICE_BRAKE,
    STOP_M,
    UNCOMPENSATED,
    freight,
    gradients,
    state,
    unit,
)
from tests.engine.strategies import along_track, numbers, scenarios
from tests.engine.studies.manual import printed, table

KEEP = {"keep_current_ebi": True}
TOLERANCE_M = 0.2
"""The worst moment is searched for among cycles, and a command's is found to 2 ms."""


@st.composite
def brakings(draw, service_brake):
    """Any train and baseline, braking towards its SvL from where today's ETCS leaves it alone."""
    scenario = draw(scenarios(release=st.none()))
    kmh = min(scenario.top_speed_kmh, scenario.track.line_speed_kmh) * draw(numbers(0.3, 1))
    deceleration, aim = draw(numbers(0.1, 0.4)), STOP_M + draw(numbers(-50, 150))
    slopes = draw(st.just([]) | along_track(1, permille=numbers(-15, 20)))
    case = varied(
        scenario,
        track={
            "stop": {"eoa_m": STOP_M},
            "speed_limits": (),
            "reduced_adhesion": (),
            "gradients": [*gradients((-100_000, draw(numbers(-20, 15)))), *slopes],
        },
        national_values=UNCOMPENSATED
        | {"Q_NVSBTSMPERM": draw(service_brake), "Q_NVEMRRLS": draw(st.booleans())},
        proposal={"trusted_fraction": 1, "reduce_by_deceleration": False, "reduce_by_speed_drop": False},
        state=state(aim - (kmh * KMH) ** 2 / (2 * deceleration), kmh, -deceleration, position_error_m=0),
    )
    try:
        assume(not run(case, "current").frames.braked[0])
    except InputError:  # The brake cannot hold the train on this slope.
        assume(False)
    return case


@settings(max_examples=25)
@given(brakings(st.booleans()), numbers(5, 60), numbers(1, 2))
def test_a_train_released_no_faster_than_assumed_overruns_no_more_than_today(scenario, fastest, slower):
    approach = prepare(scenario)
    jerk = approach.brakes.service.values.max() / fastest
    force = max(0, -scenario.state.acceleration_ms2 - approach.line.mean_gradient.values.min())
    over = (float(slower * force / jerk),)
    [designed] = worst_overruns(varied(scenario, proposal={"fastest_release_s": fastest}), "proposed", over)
    assert designed <= worst_overruns(scenario, "current", over)[0] + TOLERANCE_M


@settings(max_examples=25)
@given(brakings(st.just(False)), numbers(0, 30))
def test_with_today_s_emergency_brake_kept_no_release_overruns_more_than_today(scenario, over):
    designed = worst_overruns(varied(scenario, proposal=KEEP), "proposed", (0, over))
    for own, today in zip(designed, worst_overruns(scenario, "current", (0, over)), strict=True):
        assert own <= today + TOLERANCE_M


def test_the_published_proposal_fails_both_of_these_tests():
    scenario = fig1(national_values=UNCOMPENSATED)
    over = (0, 0.3 / 0.9535 * 45)  # SRS A.3.7 gives this train's service brake 0.9535 m/s².
    assert min(worst_overruns(scenario, "proposed", over)) > 30
    assert worst_overruns(scenario, "current", over) == (0, 0)
    assert worst_overruns(varied(scenario, proposal=KEEP), "proposed", over) == (0, 0)
    dropped, slow = worst_overruns(varied(scenario, proposal={"fastest_release_s": 45}), "proposed", over)
    assert slow == 0 < dropped


def test_counter_example_downhill_today_s_earlier_service_brake_hides_today_s_own_exposure():
    scenario = freight(
        track={"gradients": gradients((-10_000, -10))},
        state=state(1000, 90, -0.1),
        national_values=UNCOMPENSATED,
    )
    _, today, kept, _ = table("runs.md", "Counter-examples")[3]
    assert worst_overruns(scenario, "current", (0,))[0] == printed(today)
    assert worst_overruns(varied(scenario, proposal=KEEP), "proposed", (0,))[0] == printed(kept)
    assert float(kept.split()[0]) > float(today.split()[0])


def test_with_today_s_emergency_brake_kept_it_is_also_revoked_as_today():
    scenario = unit(
        state=state(3650, 72, -0.2),
        national_values=NO_SERVICE_BRAKE | {"Q_NVEMRRLS": True},
        drive={"actions": [{"at_m": 3750, "acceleration_ms2": -1.6}]},
    )
    today, kept = run(scenario, "current"), run(varied(scenario, proposal=KEEP), "proposed")
    for kind in ("emergency_brake", "brake_revoked"):
        assert first(kept, kind).position_m == pytest.approx(first(today, kind).position_m, abs=0.05)


@pytest.mark.parametrize("design", [KEEP, {"fastest_release_s": 45}], ids=str)
def test_the_driver_follows_a_design_with_no_alarm_and_is_between_today_and_the_published(design):
    scenario = freight(state=state(1000, 90), drive={"driver": "permitted"})
    today, published = run(scenario, "current"), run(scenario, "proposed")
    own = run(varied(scenario, proposal=design), "proposed")
    assert set(own.frames.status) <= {"NoS", "IndS"}
    assert own.stop_m == pytest.approx(STOP_M - 20, abs=0.1)
    assert published.frames.time_s[-1] + 5 < own.frames.time_s[-1] < today.frames.time_s[-1] - 5
