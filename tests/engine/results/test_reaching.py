"""The gain on the approach, against runs and against closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Scenario, budget, compare, drive
from engine.results.comparison import own_state
from engine.results.first import CEILING, RELEASE, TRIP
from engine.results.summary import contrast
from engine.supervision.monitoring import MODELS
from engine.supervision.target import LIMITS
from tests.engine.scenarios import KMH, STOP_M, fig3, merged, speed_limits, state, unit
from tests.engine.strategies import numbers, scenarios, with_options


def reached(scenario, model="current", name="SBI"):
    first = contrast(*own_state(scenario)).reached(model)[name]
    return first.position.item(), first.target.item()


def test_todays_limits_are_met_where_the_closed_form_has_them():
    # 20 m/s at 0.25 m/s² would stop 50 m beyond the SvL: 4050 − 2v² + T·v = 4000 − v²/2.
    scenario = unit(track={"stop": {"eoa_m": STOP_M}}, state=state(3250, 72, -0.25))
    for name, time in {"EBI": 4, "SBI": 9, "W": 11, "P": 13, "I": 22}.items():
        speed = (time + np.sqrt(time**2 + 6 * 50)) / 3
        assert reached(scenario, name=name)[0] == pytest.approx(4050 - 2 * speed**2, abs=0.01)


def test_the_gain_of_marek_fig3_is_less_on_the_approach():
    gain, runs = compare(fig3()).gains["SBI"], drive(fig3())
    assert gain.gain_m == pytest.approx(887, abs=0.5)  # as printed
    assert gain.on_approach_m == pytest.approx(
        runs.proposed.first_intervention_m - runs.current.first_intervention_m, abs=0.1
    )
    assert round(gain.on_approach_m) == 664


@pytest.mark.parametrize(("short", "meets"), [(13.49, True), (13.51, False)])
def test_a_limit_that_the_train_only_grazes_is_found(short, meets):
    # SBI is passed by 9·v − 1.5·v² − short, which is greatest at 3 m/s: 13.5 m − short.
    place, _ = reached(unit(state=state(STOP_M - short - 3200, 144, -0.25)))
    assert np.isfinite(place) == meets


def test_a_limit_already_passed_is_met_at_the_trains_own_place():
    assert compare(unit(state=state(3900, 72, -0.1))).gains["SBI"].on_approach_m == 0


@pytest.mark.parametrize(
    ("changes", "place", "cause"),
    [
        # From 20 m/s at 0.5 m/s² to the ceiling's SBI of 105.5 km/h.
        ({"track": {"line_speed_kmh": 100}, "state": state(0, 72, 0.5)}, (105.5 * KMH) ** 2 - 400, CEILING),
        # The parabola stops short, but arrives too fast at SBI1 for the release speed of √10 m/s.
        (
            {
                "track": {"stop": {"svl_m": 4200, "release_speed_kmh": 10**0.5 / KMH}},
                "state": state(3590, 72, -0.5),
            },
            STOP_M - 6.25 - 5 * 10**0.5,
            RELEASE,
        ),
        (
            {"track": {"stop": {"release_speed_kmh": 30}}, "state": state(3500, 20, position_error_m=7)},
            STOP_M + 7,
            TRIP,
        ),
        # 66 km/h at a limit of 60 is below its EBD, but above the ceiling's SBI.
        (
            {
                "track": {"speed_limits": speed_limits((3000, 60))},
                "state": state(3000 - (400 - (66 * KMH) ** 2) / 1.9, 72, -0.95),
            },
            3000,
            CEILING,
        ),
    ],
)
def test_what_is_no_target_intervenes_too(changes, place, cause):
    assert reached(unit(**changes), "proposed") == (pytest.approx(place, abs=0.03), cause)


def test_many_states_at_once_give_the_places_of_each_alone():
    approach, _ = own_state(
        unit(track={"speed_limits": speed_limits((2500, 80), (3200, 40))}, baseline="4.0.0")
    )
    random = np.random.default_rng(0)
    states = approach.rules.states(
        *(random.uniform(*span, 3000) for span in ((0, 3900), (0, 40), (-0.6, 0.1)))
    )
    for model in MODELS:
        together = contrast(approach, states).reached(model)
        for number in range(0, 3000, 200):
            alone = contrast(approach, states[number : number + 1]).reached(model)
            for name in LIMITS:
                assert together[name].position[number] == pytest.approx(alone[name].position[0], abs=0.05)


@settings(max_examples=30)
@given(with_options(scenarios()), numbers(0, 2500), st.floats(0.4, 1), st.floats(0, 1.1))
def test_the_stated_gain_is_within_a_metre_of_a_runs(scenario, position, share, effort):
    """With no cut-off interface, so that the intervention is the run's first command."""
    kmh = share * min(scenario.top_speed_kmh, scenario.track.line_speed_kmh)
    own = state(position, kmh, -effort * (kmh * KMH) ** 2 / (2 * (STOP_M - position)))
    changes = {"state": own, "train": {"traction_cut_off_interface": False}}
    scenario = Scenario.checked(merged(scenario.model_dump(), changes))
    runs, both = drive(scenario), contrast(*own_state(scenario))
    last = max((target.position for target in both.approach.targets), default=-np.inf)
    for model in MODELS:
        run, place = getattr(runs, model), both.reached(model)["SBI"].position.item()
        if run.first_intervention_m is None:
            assert place > run.frames.position_m[-1] - 1
        elif run.first_intervention_m < last:
            assert place == pytest.approx(run.first_intervention_m, abs=0.5)
    stated, places = (
        compare(scenario).gains["SBI"].on_approach_m,
        [getattr(runs, m).first_intervention_m for m in MODELS],
    )
    if stated is not None and None not in places:
        assert stated == pytest.approx(places[1] - places[0], abs=1)


def test_the_search_ends_once_every_limit_is_found_passed():
    def looks(count):
        limits = speed_limits(*((100 + n, 40 - n / 4) for n in range(count)))
        both, seen = contrast(*own_state(unit(track={"speed_limits": limits}, state=state(0, 120)))), []
        with budget.watched(lambda: seen.append(None)):
            assert all(first.position == 0 for first in both.reached("current").values())
        return len(seen)

    assert looks(60) == looks(3)
