"""The train's motion against closed forms. The unit train starts at 20 m/s."""

import numpy as np
import pytest

from engine.runs.driving import run
from tests.engine.runs.helpers import actions, at, first
from tests.engine.scenarios import (
    KMH,
    NO_SERVICE_BRAKE,
    STOP_M,
    decelerations,
    gradients,
    merged,
    speed_limits,
    state,
    unit,
)


def braked(**changes):
    """A run that starts 50 m before the EBI, with no service brake."""
    base = {"state": state(3670, 72), "national_values": NO_SERVICE_BRAKE}
    return run(unit(**merged(base, changes)), "current")


def test_the_emergency_brake_waits_its_reaction_time_and_then_ramps():
    outcome = braked()
    command, frames = first(outcome, "emergency_brake"), outcome.frames
    # EBI = SvL − 20²/(2·1) − 20·4. The moment is found to a fiftieth of a cycle, which is 4 cm.
    assert command.position_m == pytest.approx(3720, abs=0.05)
    ramp = np.clip((frames.time_s - command.time_s - 1) / 6, 0, 1)
    assert frames.acceleration_ms2[:-1] == pytest.approx(-ramp[:-1], abs=1e-6)
    # 20 m of reaction, 20·6 − 6²/6 m of ramp, and 17²/2 m at full force.
    assert outcome.stop_m - command.position_m == pytest.approx(20 + 114 + 144.5, abs=0.001)


def test_a_brake_with_no_ramp_stops_the_train_at_the_svl():
    assert braked(train={"brakes": {"t_be_react_s": 4}}).stop_m == pytest.approx(STOP_M, abs=0.05)


def test_the_ramp_starts_from_the_drivers_deceleration():
    outcome = braked(state=state(3730, 72, -0.5))
    assert outcome.first_intervention_m == 3730
    shown = [at(outcome, "acceleration_ms2", time_s=time) for time in (0.5, 1, 2.5, 4, 5)]
    assert shown == pytest.approx([-0.5, -0.5, -0.75, -1, -1])


def test_a_driver_who_brakes_harder_than_etcs_prevails():
    outcome = braked(state=state(3730, 72, -1.25))
    assert outcome.frames.braked[0]
    assert outcome.stop_m == pytest.approx(3730 + 20**2 / 2.5)


def test_traction_ends_after_the_cut_off_time():
    outcome = braked(state=state(3730, 72, 0.3), train={"traction_cut_off_s": 0.55})
    assert at(outcome, "speed_kmh", time_s=1) * KMH == pytest.approx(20 + 0.3 * 0.55)


def test_the_stop_agrees_with_small_time_steps_over_gradients_and_speed_steps():
    outcome = braked(
        state=state(3750, 72),
        train={"rotating_mass_pct": 0, "brakes": {"emergency": decelerations((0, 1.2), (54, 0.8))}},
        track={"gradients": gradients((3800, -20), (3950, -30))},
    )
    step, time, position, speed = 1e-3, 0.0, 3750.0, 20.0
    while speed > 0:
        # The mean slope under the 200 m of the train, whose driver holds it until the brake is stronger.
        slope = (0.02 * min(max(position - 3800, 0), 200) + 0.01 * min(max(position - 3950, 0), 200)) / 200
        brake = (1.2 if speed <= 15 else 0.8) * min(max((time - 1) / 6, 0), 1)
        speed -= max(brake - 9.81 * slope, 0) * step
        time, position = time + step, position + speed * step
    assert outcome.stop_m == pytest.approx(position, abs=0.05)
    assert outcome.overrun_m == outcome.stop_m - STOP_M


def test_an_action_takes_effect_at_its_place():
    outcome = run(unit(drive=actions((1234.5, -0.5))), "current")
    assert outcome.stop_m == pytest.approx(1234.5 + 20**2 / 1, abs=0.001)


def test_an_action_moves_the_acceleration_linearly_over_its_time():
    outcome = run(unit(drive=actions((1100, -0.5, 10))), "current")
    assert at(outcome, "acceleration_ms2", time_s=5 + 4) == pytest.approx(-0.2)
    assert outcome.stop_m == pytest.approx(1100 + (200 - 0.5 * 10**2 / 6) + 17.5**2 / 1, abs=0.001)


def test_an_action_takes_over_from_one_that_is_under_way():
    # After 6 s of the first, the train has run 120 − 0.05·6³/6 m and brakes with 0.3 m/s².
    outcome = run(unit(drive=actions((1000, -0.5, 10), (1118.2, -0.7, 4))), "current")
    assert at(outcome, "acceleration_ms2", time_s=8) == pytest.approx(-0.5, abs=1e-4)


def test_of_the_actions_behind_the_train_the_last_holds():
    outcome = run(unit(drive=actions((0, 0.4), (500, -0.8))), "current")
    assert outcome.stop_m == pytest.approx(1000 + 20**2 / 1.6)


@pytest.mark.parametrize("acceleration", [0, -0.3])
def test_a_standing_train_departs_on_a_gradual_action(acceleration):
    scenario = unit(state=state(1000, 0, acceleration), drive=actions((1000, 0.5, 4), (1100, -1)))
    assert at(run(scenario, "current"), "speed_kmh", time_s=4) * KMH == pytest.approx(0.5 * 4 / 2)


def test_a_train_that_stands_at_the_very_end_of_a_cycle_has_stopped():
    outcome = run(unit(state=state(1000, 3.6, -0.1)), "current")
    assert (len(outcome.frames), outcome.stop_m) == (101, pytest.approx(1005))


def test_a_standing_train_has_one_frame():
    outcome = run(unit(state=state(1000, 0)), "current")
    assert (len(outcome.frames), outcome.stop_m, outcome.ending) == (1, 1000, "stopped")


def test_a_run_ends_after_two_hours():
    outcome = run(unit(state=state(-1_000_000, 72)), "proposed")
    assert (outcome.ending, outcome.stop_m, outcome.overrun_m) == ("time_limit", None, 0)
    assert outcome.frames.time_s.tolist() == (np.arange(72_001) / 10).tolist()
    assert outcome.frames.position_m[-1] == pytest.approx(-1_000_000 + 20 * 7200)


def test_with_no_stop_a_run_ends_300_m_past_its_last_target():
    outcome = run(unit(track={"stop": None, "speed_limits": speed_limits((2000, 80))}), "current")
    assert (outcome.ending, outcome.stop_m) == ("passed", None)
    assert outcome.frames.position_m[-1] == pytest.approx(2301, abs=1.01)
