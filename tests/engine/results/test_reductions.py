import numpy as np
import pytest
from hypothesis import given, settings

from engine import compare
from engine.results.comparison import own_state
from engine.results.reductions import Ramps, Share, Split, intervening_targets, ramps, split_gain
from engine.results.summary import contrast
from engine.supervision.monitoring import supervise_current
from tests.engine.scenarios import BOTH_REDUCTIONS, KMH, fig3, speed_limits, state, unit
from tests.engine.strategies import scenarios

FIRST, SECOND = {"reduce_by_deceleration": True}, {"reduce_by_speed_drop": True}


def split(scenario):
    approach, states = own_state(scenario)
    shares = split_gain(supervise_current(approach, states), np.array([approach.targets[-1].number]))
    return Split(*(Share(*(value.item() for value in share)) for share in shares))


def drawn(scenario, brake="emergency"):
    approach, states = own_state(scenario)
    lines = ramps(approach, np.array([approach.targets[-1].number]), states, brake, end=300)
    return Ramps(*(line[..., 0] for line in lines))


def small_drop(proposal):
    track = {"speed_limits": speed_limits((3000, 66)), "stop": None}
    return unit(track=track, state=state(2850, 72, -0.05), proposal=proposal)


def gain(proposal):
    return compare(small_drop(proposal)).gains["SBI"].gain_m


def test_the_parabola_alone_gives_the_887_m_of_marek_fig3():
    shares = split(fig3())
    assert round(shares.parabola.metres) == round(shares.in_effect.metres) == 887
    assert shares.by_deceleration.metres > 0
    assert shares.by_speed_drop.metres == 0


def test_the_three_shares_add_up_to_the_gain():
    shares = split(small_drop(BOTH_REDUCTIONS))
    metres = [share.metres for share in (shares.parabola, shares.by_deceleration, shares.by_speed_drop)]
    assert min(metres) > 0
    assert sum(metres) == pytest.approx(gain(BOTH_REDUCTIONS)) == shares.in_effect.metres


@pytest.mark.parametrize(
    ("proposal", "name", "switch"),
    [
        ({}, "by_deceleration", FIRST),
        ({}, "by_speed_drop", SECOND),
        (SECOND, "by_deceleration", FIRST),
        (FIRST, "by_speed_drop", SECOND),
    ],
)
def test_a_reduction_that_is_off_shows_what_switching_it_on_would_add(proposal, name, switch):
    share = getattr(split(small_drop(proposal)), name)
    assert share.metres == pytest.approx(gain(proposal | switch) - gain(proposal))
    assert share.t_be == compare(small_drop(proposal | switch)).proposed.targets[0].t_be_s


def test_there_are_no_metres_where_the_proposal_never_intervenes():
    assert np.isnan(split(unit(state=state(3000, 72, -0.3))).in_effect.metres)


@pytest.mark.parametrize(("brake", "equivalent", "full"), [("emergency", 4, 1.0), ("service", 5, 0.8)])
def test_the_ramp_passes_half_the_step_at_the_equivalent_time(brake, equivalent, full):
    lines = drawn(unit(state=state(3000, 108, -0.38)), brake)
    left = 2 * (equivalent - 1) * (1 - 0.38 / (0.95 * full))
    np.testing.assert_allclose(lines.step[1:3], [(equivalent, 0), (equivalent, full)])
    np.testing.assert_allclose(lines.ramp[1:3], [(1, 0), (2 * equivalent - 1, full)])
    np.testing.assert_allclose(lines.by_deceleration[1:3], [(1, 0.38), (1 + left, full)])
    assert np.isnan(lines.by_speed_drop).all()


@pytest.mark.parametrize("proposal", [SECOND, BOTH_REDUCTIONS])
def test_the_ramp_is_cut_when_it_has_taken_off_the_speed_drop(proposal):
    times, levels = zip(*drawn(small_drop(proposal)).by_speed_drop, strict=True)
    assert np.trapezoid(levels, times) == pytest.approx(6 * KMH)


@settings(max_examples=30)
@given(scenarios())
def test_every_line_is_finite_and_runs_forward_in_time(scenario):
    approach, states = own_state(scenario)
    for target in approach.targets:
        number = np.array([target.number])
        assert (
            split_gain(supervise_current(approach, states), number).in_effect.t_bs
            <= target.service.equivalent
        )
        for brake in ("emergency", "service"):
            *whole, cut = ramps(approach, number, states, brake, end=1000)
            for corners in whole if np.isnan(cut).all() else [*whole, cut]:
                assert np.isfinite(corners).all()
                assert (np.diff(corners[:, 0, 0]) >= 0).all()


def test_each_state_gets_the_times_of_the_target_that_intervenes_first():
    """Towards a speed limit a lambda train's times are longer by kto, 1.16 in position G (SRS A.3.8)."""
    approach, _ = own_state(fig3(track={"speed_limits": speed_limits((2500, 60))}))
    states = approach.rules.states(1000, np.array([90, 50]) * KMH, 0)
    numbers = intervening_targets(approach, contrast(approach, states), "emergency")
    assert [approach.targets[number].kind for number in numbers] == ["speed_limit", "svl"]
    times = split_gain(supervise_current(approach, states), numbers).parabola.t_be
    assert times == pytest.approx([1.16 * 15.45, 15.45], abs=0.01)
    assert ramps(approach, numbers, states, "emergency", end=99).step[1, 0] == pytest.approx(times)
