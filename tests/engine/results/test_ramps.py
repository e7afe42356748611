import numpy as np
import pytest
from hypothesis import given, settings

from engine import compare
from engine.results.comparison import own_state
from engine.results.ramps import (
    BRAKES,
    ramps_of,
    ranges_tried,
    times_over_deceleration,
    times_over_speed_drop,
)
from tests.engine.scenarios import BOTH_REDUCTIONS, KMH, fig3, speed_limits, state, unit
from tests.engine.strategies import scenarios

NO_LIMIT = np.array([np.inf])


def at_last_target(function, scenario, *more):
    approach, states = own_state(scenario)
    return function(approach, approach.targets[-1], states, *more)


def corners(ramp):
    return np.column_stack(ramp)


def small_drop(proposal, kmh=72):
    track = {"speed_limits": speed_limits((3000, 66)), "stop": None}
    return unit(track=track, state=state(2500, kmh, -0.05), proposal=proposal)


@pytest.mark.parametrize(("brake", "equivalent", "full"), [("emergency", 4, 1.0), ("service", 5, 0.8)])
def test_the_ramp_passes_half_the_step_at_the_equivalent_time(brake, equivalent, full):
    """SRS 3.13.2.2.3.2, and formula 7 of Marek et al."""
    lines = at_last_target(ramps_of, unit(state=state(3000, 108, -0.38)), brake)
    left = 2 * (equivalent - 1) * (1 - 0.38 / (0.95 * full))
    np.testing.assert_allclose(corners(lines.step)[1:3], [(equivalent, 0), (equivalent, full)])
    np.testing.assert_allclose(corners(lines.ramp)[1:3], [(1, 0), (2 * equivalent - 1, full)])
    np.testing.assert_allclose(corners(lines.by_deceleration)[1:3], [(1, 0.38), (1 + left, full)])
    assert lines.by_deceleration.halfway[0] == pytest.approx(1 + left / 2)
    assert np.isnan(lines.by_speed_drop).all()


def test_ramp_and_step_have_taken_off_the_same_speed_when_the_ramp_ends():
    """1 m/s², reached between 1 s and 7 s: by 4 s the ramp has given 3²/(2·6) m/s, and by 7 s 3 m/s."""
    lines, times = at_last_target(ramps_of, unit(), "emergency"), np.array([1.0, 4.0, 7.0, 8.0])
    assert lines.ramp.speed_lost(times, NO_LIMIT).ravel() == pytest.approx([0, 0.75, 3, 4])
    assert lines.step.speed_lost(times, np.array([3.5])).ravel() == pytest.approx([0, 0, 3, 3.5])


@pytest.mark.parametrize("proposal", [{"reduce_by_speed_drop": True}, BOTH_REDUCTIONS])
def test_the_ramp_is_cut_when_it_has_taken_off_the_speed_drop(proposal):
    cut = at_last_target(ramps_of, small_drop(proposal), "emergency").by_speed_drop
    assert cut.speed_lost(np.array([99.0]), NO_LIMIT).item() == pytest.approx(6 * KMH)


def test_no_shorter_ramp_is_drawn_where_the_proposal_counts_with_todays_times():
    kept = fig3(proposal={"keep_current_ebi": True})
    cases = [(kept, "emergency"), (kept, "service"), (fig3(state=state(3900, 90, -0.175)), "service")]
    hidden = [np.isnan(at_last_target(ramps_of, *case).by_deceleration).all() for case in cases]
    assert hidden == [True, False, True]


def test_the_times_over_deceleration_are_those_of_marek_fig4():
    now, then = at_last_target(times_over_deceleration, fig3(), np.array([0, 0.175, 0.6]))
    assert now.t_be.ravel() == pytest.approx([15.45] * 3, abs=0.01)
    assert then.t_be.ravel()[:2] == pytest.approx([15.45, 13.85], abs=0.01)
    assert then.t_be[2] == own_state(fig3())[0].targets[-1].emergency.reaction


def test_the_times_over_speed_drop_are_those_of_a_train_at_that_speed():
    drops = np.array([2.0, 6.0, 30.0])
    then = at_last_target(times_over_speed_drop, small_drop({}), drops * KMH)[1]
    trains = [compare(small_drop({"reduce_by_speed_drop": True}, 66 + d)).proposed.targets[0] for d in drops]
    assert then.t_bs.ravel() == pytest.approx([each.t_bs_s for each in trains])
    assert then.t_bs[0] < then.t_bs[1] < then.t_bs[2] == 5


@settings(max_examples=30)
@given(scenarios())
def test_every_line_is_finite_and_runs_forward_in_time(scenario):
    approach, states = own_state(scenario)
    for target in approach.targets:
        decelerations, drops = ranges_tried(approach, target, 3)
        assert np.isfinite(times_over_deceleration(approach, target, states, decelerations)).all()
        assert np.isfinite(times_over_speed_drop(approach, target, states, drops)).all()
        for brake in BRAKES:
            lines = ramps_of(approach, target, states, brake)
            for ramp in [*lines[:2], *(line for line in lines[2:] if not np.isnan(line).all())]:
                assert np.isfinite(ramp).all()
                assert (np.diff(ramp.time, axis=0) >= 0).all()
