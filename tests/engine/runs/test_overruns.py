"""Where a train never passes the SvL by more than 1 m, and the counter-examples beyond that."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from engine import compare
from engine.runs.driving import run
from engine.studies.common import varied
from engine.supervision.monitoring import MODELS
from tests.benchmarks.overruns import at_intervention, scenario_for
from tests.engine.runs.helpers import just_short_of, release
from tests.engine.scenarios import NO_SERVICE_BRAKE, STOP_M, UNCOMPENSATED, freight, gradients, state
from tests.engine.strategies import numbers, scenarios
from tests.engine.studies.manual import printed, table

EXAMPLES = 20


@st.composite
def approaches(draw):
    """Any train and baseline with no release speed, on track that its brake's ramp suits.

    That is one gradient; or any gradients and adhesion for brakes with no ramp.
    """
    scenario = draw(scenarios(release=st.none()))
    track = {"stop": {"eoa_m": STOP_M, "svl_m": STOP_M + draw(st.just(0) | numbers(0, 100))}}
    train, brakes = {}, scenario.train.brakes
    if brakes.kind == "gamma" and draw(st.booleans()):
        train = {
            "brakes": brakes.model_copy(update={"t_be_react_s": brakes.t_be_s, "t_bs_react_s": brakes.t_bs_s})
        }
    else:
        slope = draw(numbers(-15, 30))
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


BARE = UNCOMPENSATED | NO_SERVICE_BRAKE
LONG_RAMP = {"length_m": 900, "brakes": {"position": "passenger_p"}}


def overruns(scenario):
    return [run(scenario, model).overrun_m for model in MODELS]


def test_a_long_ramp_on_a_steep_slope_that_ends_stops_the_train_short():
    slopes = gradients((-10_000, -25), (STOP_M - 1543, 0))
    fast = freight(train=LONG_RAMP, track={"gradients": slopes}, state=state(0, 100), national_values=BARE)
    slow = varied(fast, baseline="4.0.0", track={"gradients": slopes[:1]}, state=state(3800, 10))
    assert overruns(fast) == overruns(slow) == [0, 0]


def on_slopes(before_svl, behind, beyond, kmh=100, **changes):
    slopes = gradients((-10_000, behind), (STOP_M - before_svl, beyond))
    track = {"gradients": slopes, "line_speed_kmh": kmh}
    return freight(**{"track": track, "state": state(1000, kmh), "national_values": BARE} | changes)


COUNTER_EXAMPLES = [
    on_slopes(1600, 0, -25, drive=release(0)),
    on_slopes(2650, 10, -10, 140, train=LONG_RAMP),
    on_slopes(800, 25, 0, drive=release(2000)),
]


@pytest.mark.parametrize("row", range(len(COUNTER_EXAMPLES)))
def test_the_documented_counter_examples(row):
    _, today, proposed, _ = table("runs.md", "Counter-examples")[row]
    assert overruns(COUNTER_EXAMPLES[row]) == [printed(today), printed(proposed)]


def test_the_documented_overruns_with_the_reductions_on_are_those_of_runs():
    rows = table("runs.md", "With the reductions on")
    assert len(rows) >= 5
    for train, metres, *cells in rows:
        percentage, kmh, deceleration = map(float, cells)
        scenario = scenario_for(train, percentage)
        place = at_intervention(scenario, "proposed", np.array([kmh]), np.array([-deceleration])).item()
        assert run(varied(scenario, state=state(place, kmh, -deceleration)), "proposed").overrun_m == printed(
            metres
        )
