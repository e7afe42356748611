"""The runs of Marek, Myslivec and Drápal (2020) and of its update. The settings are fitted."""

import numpy as np
import pytest

from engine import drive
from tests.engine.runs.helpers import actions, at, events, fig1, first, statuses
from tests.engine.scenarios import KMH, NO_SERVICE_BRAKE, STOP_M, UNCOMPENSATED, freight, state

A_SAFE = 0.7 * 0.9 * (0.0075 * 117 + 0.076)  # SRS A.3.7, with the default Kv and Kr
T_BE = 1.1 * (12 + 0.05 * 6.4**2)  # SRS A.3.8, with the default Kt
RISE = 2 * (T_BE - 1.1 * 9.3)


def test_fig1_the_current_model_brakes_the_train_665_m_before_the_svl():
    run = drive(fig1()).current
    assert STOP_M - run.first_intervention_m == pytest.approx(665, abs=3)
    assert statuses(run) == ["IndS", "OvS", "WaS", "IntS"]
    assert first(run, "emergency_brake").position_m == run.first_intervention_m
    assert run.stop_m < STOP_M - 20


def test_fig1_the_proposal_lets_the_train_stop_20_m_short():
    run = drive(fig1()).proposed
    assert run.first_intervention_m is None
    assert set(run.frames.status) <= {"NoS", "IndS"}
    assert not run.frames.braked.any()
    assert (run.stop_m, run.overrun_m) == (pytest.approx(STOP_M - 20), 0)
    assert first(run, "stop").time_s == pytest.approx(25 / 0.3)


@pytest.fixture(scope="module")
def update():
    """The update's Tab. 1. Its actions are chosen to meet the printed states of steps c to f."""
    return drive(
        freight(
            state=state(500, 90),
            national_values=UNCOMPENSATED | NO_SERVICE_BRAKE | {"Q_NVGUIPERM": True},
            drive=actions((2485, -0.16, 1.8), (2530, -0.22, 4.73)),
        )
    )


@pytest.mark.parametrize(
    ("column", "value", "acceleration", "current", "proposed"),
    [
        pytest.param("position_m", STOP_M - 3500, 0, "NoS", "NoS", id="a"),
        pytest.param("position_m", STOP_M - 1605, 0, "IndS", "IndS", id="b"),
        pytest.param("position_m", STOP_M - 1470, -0.16, "IndS", "NoS", id="c"),
        pytest.param("speed_kmh", 67, -0.22, "IndS", "NoS", id="d"),
        pytest.param("speed_kmh", 25, -0.22, "WaS", "NoS", id="e"),
    ],
)
def test_the_steps_of_the_updates_table(update, column, value, acceleration, current, proposed):
    for run, status in ((update.current, current), (update.proposed, proposed)):
        frame = np.abs(getattr(run.frames, column) - value).argmin()
        assert run.frames.status[frame] == status
        assert run.frames.acceleration_ms2[frame] == pytest.approx(acceleration, abs=0.005)


def test_the_updates_train_stops_50_m_short_in_both_models(update):
    for run in (update.current, update.proposed):
        assert STOP_M - first(run, "status").position_m == pytest.approx(1605, abs=3)
        assert STOP_M - run.stop_m == pytest.approx(50, abs=0.5)
        assert run.first_intervention_m is None


def test_the_proposal_keeps_the_target_on_display_in_normal_status(update):
    frames = update.proposed.frames
    late = frames.position_m > STOP_M - 1400
    assert set(zip(frames.status[late], frames.monitoring[late], strict=True)) == {("NoS", "TSM")}
    assert frames.target_distance_m[late] == pytest.approx(STOP_M - frames.position_m[late])
    assert "NoS" not in statuses(update.current)


def test_a_release_at_33_kmh_overruns_under_the_proposal_alone():
    speed = 33.3 * KMH
    place = STOP_M - 20 - speed**2 / 0.6
    both = drive(fig1(national_values=UNCOMPENSATED, drive=actions((place, 0))))
    # The equivalent step's distance, less what the ramp saves against it.
    needed = speed * T_BE + speed**2 / (2 * A_SAFE) - A_SAFE * RISE**2 / 24
    assert both.proposed.overrun_m == pytest.approx(place + needed - STOP_M, abs=0.05)
    assert both.proposed.overrun_m == pytest.approx(48.8, abs=1.5)
    assert both.proposed.first_intervention_m == pytest.approx(place, abs=0.05)
    assert at(both.proposed, "speed_kmh", position_m=place + 50) == pytest.approx(33.3)
    assert len(events(both.proposed, "trip")) == 1
    assert both.current.overrun_m == 0
