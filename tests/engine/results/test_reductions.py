import numpy as np
import pytest

from engine import compare
from engine.results.comparison import own_state
from engine.results.reductions import Share, Split, split_gain
from engine.supervision.monitoring import supervise_current
from tests.engine.scenarios import BOTH_REDUCTIONS, fig3, speed_limits, state, unit

FIRST, SECOND = {"reduce_by_deceleration": True}, {"reduce_by_speed_drop": True}


def split(scenario):
    approach, states = own_state(scenario)
    shares = split_gain(supervise_current(approach, states), np.array([approach.targets[-1].number]))
    return Split(*(Share(*(value.item() for value in share)) for share in shares))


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
