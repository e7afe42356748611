"""What the on-board unit keeps from state to state: its target, the feedback, and its release monitoring."""

import numpy as np
import pytest

from engine.runs.driving import run
from engine.runs.latching import Latch
from engine.runs.replaying import replayed
from engine.supervision.monitoring import MODELS
from tests.engine.runs.helpers import actions, events, first
from tests.engine.scenarios import KMH, NO_SERVICE_BRAKE, STOP_M, merged, speed_limits, state, unit

WIDE_OVERLAP = {"svl_m": STOP_M + 200}


def replay(scenario, *rows, model="current"):
    """The frames for rows of position, km/h and acceleration, a second apart."""
    position, kmh, acceleration = np.array(rows, dtype=float).T
    return replayed(scenario, model, np.arange(len(rows), dtype=float), position, kmh * KMH, acceleration)[0]


def test_table_9_a_train_at_the_release_speed_is_warned_but_not_braked():
    # At 5 m/s the SBI is the start of release speed monitoring: 4000 − 5²/1.6 − 5·5.
    stop = WIDE_OVERLAP | {"release_speed_kmh": 18}
    outcome = run(
        unit(state=state(3800, 18), track={"stop": stop}, train={"traction_cut_off_interface": True}),
        "current",
    )
    rising = events(outcome, "status")[:4]
    assert [event.status for event in rising] == ["IndS", "OvS", "WaS", "IndS"]
    assert [3959.375 - event.position_m for event in rising] == pytest.approx([65, 20, 10, 0], abs=0.02)
    assert first(outcome, "traction_cut_off").position_m == rising[2].position_m
    assert outcome.first_intervention_m == pytest.approx(STOP_M, abs=0.02)


def test_table_11_the_service_brake_is_revoked_at_the_release_speed_though_the_warning_stays():
    scenario = unit(track={"stop": WIDE_OVERLAP | {"release_speed_kmh": 18}})
    frames = replay(scenario, (3930, 36, 0), (3940, 19, 0), (3955, 18, 0), (3956, 17.9, 0))
    assert frames.status.tolist() == ["IntS", "IntS", "WaS", "IndS"]


def test_3_13_10_4_13_a_release_speed_at_the_ceiling_counts_as_none_in_target_speed_monitoring():
    stop = WIDE_OVERLAP | {"release_speed_kmh": 36}
    scenario = unit(track={"stop": stop, "line_speed_kmh": 36})
    # At 9.9 m/s, P lies at 4000 − 9.9²/1.6 − 9·9.9 = 3849.6 m; release speed monitoring starts at 3887.5 m.
    slowed = replay(scenario, (3800, 36, 0), (3860, 9.9 / KMH, 0), (3890, 9.9 / KMH, 0))
    assert slowed.status.tolist() == ["IndS", "OvS", "IndS"]
    # Table 16: a train that is below the release speed all along never enters target speed monitoring.
    slow = replay(scenario, (3800, 9.9 / KMH, 0), (3860, 9.9 / KMH, 0), (3890, 9.9 / KMH, 0))
    assert (slow.monitoring.tolist(), slow.status.tolist()) == (["CSM", "CSM", "RSM"], ["NoS", "NoS", "IndS"])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("second", "shown"), [(2550, 40), (2700, 100)])
def test_3_13_10_4_2_a_slower_target_that_the_first_one_masks_is_displayed(model, second, shown):
    # At 100 km/h, P of the first lies at 1699 m, and I of the second 910 m before its target. That is masked
    # up to 2609 m. In both places the train is past its I, and its P speed is the higher of the two.
    limits = speed_limits((2000, 100), (second, 40))
    scenario = unit(track={"speed_limits": limits, "stop": None})
    frames = replay(scenario, (1500, 130, 0), model=model)
    assert frames.target_kmh == pytest.approx(shown)


FEEDBACK = {"train": {"service_brake_feedback": True}, "national_values": {"Q_NVSBFBPERM": True}}


def with_feedback(**changes):
    return unit(**merged(FEEDBACK, changes))


def test_a_3_10_the_locked_times_outlast_the_braking_that_locked_them():
    # 0.4 m/s² is half of the service brake, or 425 kPa. It takes the train from 20 m/s to 18 m/s.
    drive = actions((3400, -0.4), (3495, 0))
    # SBI2 = SvL − 18²/2 − 18·4 − 18·T_bs2, with 2 s for the full 5 s.
    assert run(
        with_feedback(state=state(3300, 72), drive=drive), "current"
    ).first_intervention_m == pytest.approx(3730, abs=0.05)
    assert run(unit(state=state(3300, 72), drive=drive), "current").first_intervention_m == pytest.approx(
        3676, abs=0.05
    )


def test_a_3_10_the_feedback_stays_active_at_a_pressure_that_would_not_activate_it():
    # 455 kPa activates it, and 485 kPa then leaves 90 % of T_bs: P moves from 3540 m to 3550 m.
    frames = replay(with_feedback(), (3400, 72, -0.24), (3545, 72, -0.08))
    assert (frames.feedback.tolist(), frames.status[-1]) == ([1, 1], "IndS")
    assert replay(with_feedback(), (3400, 72, -0.08), (3545, 72, -0.08)).status[-1] == "OvS"


def test_a_3_10_ceiling_speed_monitoring_clears_the_flags_and_sets_none():
    scenario = with_feedback(track={"speed_limits": speed_limits((2000, 54), (2100, 160))})
    frames = replay(scenario, (1000, 72, -0.6), (1700, 72, -0.6), (1900, 54, 0), (2010, 54, 0), (3545, 72, 0))
    assert frames.monitoring.tolist() == ["CSM", "TSM", "TSM", "CSM", "TSM"]
    assert (frames.feedback.tolist(), frames.status[-1]) == ([0, 2, 2, 0, 0], "OvS")


def test_the_driver_makes_use_of_the_feedback():
    following = {"state": state(3000, 72), "drive": {"driver": "permitted"}}
    helped, plain = run(with_feedback(**following), "current"), run(unit(**following), "current")
    assert set(helped.frames.status) == {"NoS", "IndS"}
    assert helped.frames.time_s[-1] < plain.frames.time_s[-1] - 3


def balises(*places):
    return [{"at_m": place, "accuracy_m": 0} for place in places]


@pytest.mark.parametrize("groups", [(2000,), (2000, 3500)])
def test_the_error_grows_from_the_last_balise_group(groups):
    scenario = unit(
        state=state(3000, 72), track={"balises": balises(*groups)}, national_values=NO_SERVICE_BRAKE
    )
    # The max safe front, x + 5 + 0.05·(x − group), reaches the EBI at 3720 m (SUBSET-041 5.3.1.1).
    assert run(scenario, "current").first_intervention_m == pytest.approx(
        (3715 + 0.05 * groups[-1]) / 1.05, abs=0.05
    )


@pytest.mark.parametrize("groups", [(3000,), (3000, 3980)])
def test_a_balise_group_moves_the_trip(groups):
    track = {"balises": balises(*groups), "stop": {"svl_m": STOP_M + 400, "release_speed_kmh": 18}}
    outcome = run(unit(state=state(3900, 17), track=track), "current")
    # The min safe front, x − 5 − 0.05·(x − group), passes the EOA.
    assert first(outcome, "trip").position_m == pytest.approx((4005 - 0.05 * groups[-1]) / 0.95, abs=0.02)


def test_a_balise_group_raises_the_calculated_release_speed_within_its_monitoring():
    track = {"balises": balises(3000, 3960), "stop": {"svl_m": STOP_M + 150, "release_speed_kmh": "onboard"}}
    scenario = unit(track=track)
    # 3.13.9.4.8.2: the trip lies 110 m beyond the EOA, then 14 m; V²/2 + 4·V is what is left of 150 m.
    before, after = ((np.sqrt(16 + 2 * left) - 4) / KMH for left in (40, 136))
    assert replay(scenario, (3955, before - 0.2, 0), (3958, before + 0.2, 0)).braked.tolist() == [False, True]
    frames = replay(scenario, (3955, before - 0.2, 0), (3965, after - 0.2, 0), (3966, after + 0.2, 0))
    assert (frames.braked.tolist(), set(frames.monitoring)) == ([False, False, True], {"RSM"})


@pytest.mark.parametrize("model", MODELS)
def test_a_run_s_states_replayed_in_two_parts_give_its_statuses_up_to_its_first_command(model):
    scenario = unit(state=state(3300, 72, -0.1))
    driven = run(scenario, model).frames
    frames = driven.taken(np.s_[: driven.braked.argmax()])
    states, latch, shown = (
        (frames.time_s, frames.position_m, frames.speed_kmh * KMH, frames.acceleration_ms2),
        Latch(),
        [],
    )
    for part in (np.s_[:100], np.s_[100:]):
        again, _, latch = replayed(scenario, model, *(column[part] for column in states), latch)
        shown += again.status.tolist()
    assert shown == frames.status.tolist()
    assert set(shown) == {"NoS", "IndS", "OvS", "WaS"}
