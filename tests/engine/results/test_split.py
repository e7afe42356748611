import numpy as np
import pytest

from engine import compare
from engine.results.comparison import own_state
from engine.results.split import split_gain
from engine.results.summary import contrast
from engine.supervision.parts import PARTS
from tests.engine.scenarios import BOTH_REDUCTIONS, fig3, speed_limits, state, unit

FIRST, SECOND = "reduce_by_deceleration", "reduce_by_speed_drop"


def split(scenario):
    return split_gain(contrast(*own_state(scenario)))


def small_drop(proposal):
    track = {"speed_limits": speed_limits((3000, 64)), "stop": None}
    return unit(track=track, state=state(2700, 76, -0.05), proposal=proposal)


def gain(scenario):
    return compare(scenario).gains["SBI"].on_approach_m


def test_the_parabola_alone_gives_the_gain_of_marek_fig3():
    shares = split(fig3())
    assert shares.parabola.metres == shares.in_effect.metres == pytest.approx(gain(fig3()), abs=0.01)
    assert shares.parabola.after["SBI"].position - shares.parabola.before["SBI"].position == pytest.approx(
        887.3, abs=0.1
    )
    assert shares.parts[FIRST].metres > 0
    assert shares.parts[SECOND].t_be == shares.parabola.t_be  # it acts only later, at a lower speed


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.key)
def test_every_part_is_credited_with_its_own_metres(part):
    scenario = fig3(proposal=BOTH_REDUCTIONS | {part.key: part.when_on})
    shares = split(scenario)
    assert shares.parabola.metres == pytest.approx(gain(fig3()), abs=0.01)
    assert part.key in shares.parts
    total = shares.parabola.metres + sum(share.metres for share in shares.parts.values())
    assert total == pytest.approx(gain(scenario), abs=0.01) == shares.in_effect.metres


@pytest.mark.parametrize(
    ("on", "off"), [({}, FIRST), ({}, SECOND), ({SECOND: True}, FIRST), ({FIRST: True}, SECOND)]
)
def test_a_reduction_that_is_off_shows_its_own_times_and_what_switching_it_on_would_add(on, off):
    share = split(small_drop(on)).parts[off]
    assert share.metres > 0
    assert share.metres == pytest.approx(gain(small_drop(on | {off: True})) - gain(small_drop(on)), abs=0.02)
    alone = compare(small_drop({off: True})).proposed.targets[0]
    assert (share.t_be, share.t_bs) == (alone.t_be_s, alone.t_bs_s)


def test_there_are_no_metres_where_the_proposal_never_intervenes():
    share = split(unit(state=state(3000, 72, -0.3))).in_effect
    assert np.isnan(share.metres)
