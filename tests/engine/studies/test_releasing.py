"""The trade-off in `trusted_fraction`."""

import numpy as np
import pytest

from engine import InputError
from engine.runs.driving import run
from engine.studies import TradeOffInputs, trade_off
from engine.studies.common import varied
from engine.studies.releasing import STEPS, worst_overrun
from tests.engine.runs.helpers import actions, fig1
from tests.engine.scenarios import NO_SERVICE_BRAKE, UNCOMPENSATED, state, unit

RISK = fig1(national_values=UNCOMPENSATED)


def with_overruns(metres, inputs, steps=None):
    """A trade-off whose slow steps are answered by `metres(fraction, release time)`."""

    def via(step, scenario, fraction, over):
        assert step is worst_overrun
        if steps is not None:
            steps.append(fraction)
        return metres(fraction, over)

    return trade_off(RISK, inputs, via=via)


def test_the_largest_fraction_is_found_to_a_hundredth_within_the_stated_steps():
    steps = []
    study = with_overruns(lambda share, over: 100 * share - over, TradeOffInputs(overlap_m=27.5), steps)
    assert (study.largest_instant, study.largest_slow) == (0.27, 0.37)
    assert study.points[4][2:] == (40, 30)
    assert len(steps) <= STEPS


def test_the_largest_fraction_may_be_all_or_none():
    study = with_overruns(lambda share, over: 30 - over, TradeOffInputs())
    assert (study.largest_instant, study.largest_slow) == (None, 1)


def test_the_gain_grows_from_nothing_until_there_are_no_limits():
    gains = [point.gain_m for point in with_overruns(lambda share, over: 0, TradeOffInputs()).points]
    assert (gains[0], gains[-1]) == (pytest.approx(0, abs=1e-6), None)
    assert np.all(np.diff(gains[:-1]) > 0)


@pytest.mark.parametrize("over", [0, 10])
def test_with_no_trust_no_release_overruns(over):
    assert worst_overrun(RISK, 0, over) == 0


@pytest.mark.parametrize(("fraction", "over"), [(0.4, 0), (1, 6)])
def test_the_search_finds_the_worst_of_runs_released_every_15_m(fraction, over):
    scenario = unit(
        train={"brakes": {"t_be_s": 8, "t_be_react_s": 5}},
        state=state(3770, 54, -0.5),
        national_values=NO_SERVICE_BRAKE,
        proposal={"trusted_fraction": fraction},
    )
    places = np.arange(3770.0, 3995, 15).tolist()
    tried = max(run(varied(scenario, drive=actions((at, 0, over))), "proposed").overrun_m for at in places)
    assert tried > 5
    assert tried - 0.05 <= worst_overrun(scenario, fraction, over) <= tried + 1


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"state": state(3000, 90)}, "a moving train that brakes"),
        ({"state": state(3000, 0, -0.3)}, "a moving train that brakes"),
        ({"state": state(-1_000_000, 90, -0.001)}, "stops or is braked within a run"),
        ({"track": {"stop": None}}, "needs a stop"),
    ],
)
def test_what_the_study_cannot_answer_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        trade_off(fig1(**changes))
