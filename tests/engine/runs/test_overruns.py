"""Where a train never passes the SvL by more than 1 m, and the counter-examples beyond that."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from engine import compare
from engine.runs.driving import run
from engine.studies.common import varied
from engine.supervision.monitoring import MODELS
from tests.benchmarks.overruns import past_svl, scenario_for
from tests.engine.runs.helpers import just_short_of
from tests.engine.scenarios import NO_SERVICE_BRAKE, STOP_M, UNCOMPENSATED, freight, gradients, state
from tests.engine.strategies import numbers, scenarios
from tests.engine.studies.manual import printed, table

EXAMPLES = 20


@st.composite
def approaches(draw):
    """Any train and baseline with no release speed, on track that its brake's ramp suits.

    That is one gradient, not downhill under 4.0.0; or any gradients and adhesion for brakes with no ramp.
    """
    scenario = draw(scenarios(release=st.none()))
    track = {"stop": {"eoa_m": STOP_M, "svl_m": STOP_M + draw(st.just(0) | numbers(0, 100))}}
    train, brakes = {}, scenario.train.brakes
    if brakes.kind == "gamma" and draw(st.booleans()):
        train = {
            "brakes": brakes.model_copy(update={"t_be_react_s": brakes.t_be_s, "t_bs_react_s": brakes.t_bs_s})
        }
    else:
        slope = draw(numbers(0 if scenario.baseline == "4.0.0" else -15, 30))
        track |= {"gradients": gradients((-100_000, slope)), "reduced_adhesion": ()}
    # Half of the time without the margins that would hide an overrun.
    national = {"Q_NVINHSMICPERM": True, "Q_NVSBTSMPERM": False} if draw(st.booleans()) else {}
    top = min(scenario.top_speed_kmh, scenario.track.line_speed_kmh)
    return varied(
        scenario,
        train=train,
        track=track,
        national_values=national | {"Q_NVEMRRLS": draw(st.booleans())},
        proposal={"reduce_by_deceleration": False, "reduce_by_speed_drop": False},
        state={"speed_kmh": top * draw(numbers(0.05, 1)), "acceleration_ms2": 0.0}
        | ({"position_error_m": 0.0} if national else {}),
    )


def overrun(scenario, model):
    scenario = just_short_of("IndS", scenario, model)
    assume(getattr(compare(scenario), model).status == "NoS")
    return run(scenario, model).overrun_m


@settings(max_examples=EXAMPLES)
@given(approaches(), st.sampled_from(MODELS))
def test_a_train_that_holds_its_speed_stops_by_the_svl(scenario, model):
    assert overrun(scenario, model) <= 1


@settings(max_examples=EXAMPLES)
@given(approaches(), numbers(0.01, 0.9))
def test_a_train_that_keeps_its_deceleration_stops_by_the_svl_under_the_proposal(scenario, deceleration):
    assert overrun(varied(scenario, state={"acceleration_ms2": -deceleration}), "proposed") <= 1


def long_passenger_train(kmh, slopes, baseline="3.6.0"):
    return freight(
        baseline=baseline,
        train={"length_m": 900, "brakes": {"position": "passenger_p"}},
        track={"gradients": gradients(*slopes)},
        state=state(0, kmh),
        national_values=UNCOMPENSATED | NO_SERVICE_BRAKE,
    )


def holding_speed(scenario, model):
    return run(just_short_of("IndS", scenario, model), model).overrun_m


@pytest.mark.parametrize("model", MODELS)
def test_a_long_ramp_on_a_steep_slope_stops_the_train_short(model):
    slope = (-10_000, -25)
    assert holding_speed(long_passenger_train(100, [slope, (STOP_M - 1543, 0)]), model) == 0
    assert holding_speed(long_passenger_train(10, [slope], "4.0.0"), model) == 0


def test_the_documented_overruns_with_the_reductions_on_are_those_of_runs():
    rows = table("runs.md", "With the reductions on")
    assert len(rows) >= 4
    for train, metres, kmh, deceleration in rows:
        assert past_svl(scenario_for(train), float(kmh), float(deceleration)) == printed(metres)
