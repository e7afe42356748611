"""The trade-off in `trusted_fraction`."""

from unittest.mock import patch

import numpy as np
import pytest

from engine import InputError
from engine.runs.driving import run
from engine.studies import TradeOffInputs, trade_off
from engine.studies.common import varied
from engine.studies.releasing import TRADE_OFF_STEPS, worst_overruns
from tests.engine.runs.helpers import fig1, release
from tests.engine.scenarios import NO_SERVICE_BRAKE, UNCOMPENSATED, fig3, gradients, state, unit

RISK = fig1(national_values=UNCOMPENSATED)


def with_overruns(metres, inputs, steps=None):
    """A trade-off whose slow steps are answered by `metres(fraction, release time)`."""

    def overruns(scenario, model, times, via):
        if steps is not None:
            steps.append(times)
        return tuple(metres(scenario.proposal.trusted_fraction, over) for over in times)

    with patch("engine.studies.releasing.worst_overruns", overruns):
        return trade_off(RISK, inputs)


def test_the_largest_fraction_is_found_to_a_hundredth_within_the_stated_steps():
    steps = []
    study = with_overruns(lambda share, over: 100 * share - over, TradeOffInputs(overlap_m=27.5), steps)
    assert (study.largest_instant, study.largest_slow) == (0.27, 0.37)
    assert study.points[4][2:] == (40, 30)
    assert len(steps) + 1 <= TRADE_OFF_STEPS  # One more gives the gains.


def test_a_sudden_rise_of_the_overrun_takes_no_more_steps():
    steps = []
    study = with_overruns(lambda share, over: 26 * (share > 0.305), TradeOffInputs(), steps)
    assert (study.largest_instant, study.largest_slow) == (0.3, 0.3)
    assert len(steps) + 1 <= TRADE_OFF_STEPS  # One more gives the gains.


def test_the_largest_fraction_may_be_all_or_none():
    study = with_overruns(lambda share, over: 30 - over, TradeOffInputs())
    assert (study.largest_instant, study.largest_slow) == (None, 1)


def test_the_gain_grows_from_nothing_until_there_are_no_limits():
    gains = [point.gain_m for point in with_overruns(lambda share, over: 0, TradeOffInputs()).points]
    assert (gains[0], gains[-1]) == (pytest.approx(0, abs=1e-6), None)
    assert np.all(np.diff(gains[:-1]) > 0)


def test_the_gain_on_the_approach_is_that_between_the_first_interventions_of_runs():
    scenario = varied(RISK, proposal={"trusted_fraction": 0.5})
    today, proposed = (run(scenario, model).first_intervention_m for model in ("current", "proposed"))
    study = with_overruns(lambda share, over: 0, TradeOffInputs())
    assert study.on_approach_m[5] == pytest.approx(proposed - today, abs=0.1)
    assert study.points[5].gain_m == pytest.approx(236.3, abs=0.05)  # as worked out in docs/studies.md


def test_with_no_trust_no_release_overruns():
    assert worst_overruns(varied(RISK, proposal={"trusted_fraction": 0}), "proposed", (0, 10)) == (0, 0)


def stop_after_a_release(position, speed, rolling):
    """By small time steps: the paper's train, braked and released at once (SRS A.3.7 and A.3.8)."""
    full, reaction, step, time = 0.7 * 0.9 * (0.0075 * 117 + 0.076), 1.1 * 9.3, 0.002, 0.001
    rise = 2 * (1.1 * (12 + 0.05 * 6.4**2) - reaction)
    while np.any(speed > 0):
        acceleration = (rolling - full * min(max((time - reaction) / rise, 0), 1)) * (speed > 0)
        position = position + np.maximum(speed + acceleration * step / 2, 0) * step
        speed, time = speed + acceleration * step, time + step
    return position


@pytest.mark.parametrize(("permille", "today", "proposed"), [(0, 0, 49), (-10, 74, 116)])
def test_gravity_gives_both_models_an_overrun_downhill(permille, today, proposed):
    scenario = varied(RISK, track={"gradients": gradients((-10_000, permille))})
    found = [worst_overruns(scenario, model, (0,))[0] for model in ("current", "proposed")]
    assert found == pytest.approx([today, proposed], abs=0.5)
    # The train of Fig. 1 is released at each speed that it has before the model's first intervention.
    for model, metres in zip(("current", "proposed"), found, strict=True):
        last = run(scenario, model).first_intervention_m or 3979
        position = np.linspace(scenario.state.position_m, last, 400)
        stops = stop_after_a_release(position, np.sqrt(0.6 * (3980 - position)), -9.81 * permille / 1020)
        assert metres == pytest.approx(max(0, stops.max() - 4000), abs=0.05)


def test_the_trade_off_recommends_no_share_where_today_s_etcs_overruns_the_overlap():
    study = trade_off(varied(RISK, track={"gradients": gradients((-10_000, -10))}))
    assert (study.largest_instant, round(study.current_instant_overrun_m)) == (None, 74)
    assert study.points[0][2:] == pytest.approx(
        (study.current_instant_overrun_m, study.current_slow_overrun_m)
    )


SHORT = {
    "train": {"brakes": {"t_be_s": 8, "t_be_react_s": 5}},
    "state": state(3770, 54, -0.5),
    "national_values": NO_SERVICE_BRAKE,
}


@pytest.mark.parametrize(
    ("scenario", "over"),
    [
        pytest.param(unit(**SHORT, proposal={"trusted_fraction": 0.4}), 0, id="instant"),
        pytest.param(unit(**SHORT), 6, id="slow"),
        pytest.param(unit(**SHORT, track={"gradients": gradients((3700, 20), (3900, -20))}), 3, id="a crest"),
        pytest.param(unit(**SHORT, track={"stop": {"release_speed_kmh": 25}}), 0, id="a release speed"),
    ],
)
def test_the_search_finds_the_worst_of_runs_released_every_10_m(scenario, over):
    places = np.arange(3770.0, 3995, 10).tolist()
    tried = max(run(varied(scenario, drive=release(at, over)), "proposed").overrun_m for at in places)
    assert tried > 5
    assert tried - 0.1 <= worst_overruns(scenario, "proposed", (over,))[0] <= tried + 1


def test_a_search_in_many_steps_finds_what_one_step_finds():
    scenario, steps = unit(**SHORT, track={"gradients": gradients((3700, 20), (3900, -20))}), []

    def via(step, *arguments):
        steps.append(step)
        return step(*arguments)

    at_once = worst_overruns(scenario, "proposed", (0, 3), via=via)
    assert len(steps) == 1
    with patch("engine.runs.release_search.KNOTS_IN_A_STEP", 20):
        assert worst_overruns(scenario, "proposed", (0, 3), via=via) == pytest.approx(at_once)
    assert len(steps) > 4


def test_a_release_after_a_revoked_service_brake_counts_too():
    steady = run(fig3(), "proposed")
    first, places = steady.first_intervention_m, np.linspace(steady.stop_m - 200, steady.stop_m, 21).tolist()
    tried = max(run(fig3(drive=release(at)), "proposed").overrun_m for at in places)
    assert run(fig3(drive=release(first)), "proposed").overrun_m == 0 < tried
    assert worst_overruns(fig3(), "proposed", (0,))[0] == pytest.approx(tried + 0.9, abs=1)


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
