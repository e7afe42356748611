"""What Compare says, read as a reader would, against runs of the same scenario."""

import re
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import drive
from engine.studies.common import varied
from engine.supervision.approach import prepare
from tests.engine.scenarios import KMH, STOP_M, gradients, speed_limits, state, unit
from tests.engine.strategies import scenarios
from tests.webapp.page.asking import ask, link_to, live_text, scenario_of
from webapp.examples import EXAMPLES

FIG3 = EXAMPLES["paper-fig3"].scenario
ROUNDING_M = 1.0
LONG_LINE = {
    "line_speed_kmh": 160,
    "speed_limits": speed_limits((2700, 100), (4000, 160), (7000, 60), (7600, 120)),
    "gradients": gradients((1500, -12), (5000, 6), (9000, 0)),
    "stop": {"eoa_m": 11_000},
}


def says(scenario, name="sentence", options=""):
    return live_text(ask(link_to(scenario, options)), name)


def metres(pattern, text):
    found = re.search(pattern.replace("#", r"([\d,.]+) m"), text)
    return found and float(found[1].replace(",", ""))


def check_against_runs(scenario, options=""):
    """Every claim of the sentence on where a model first intervenes; gives the sentence."""
    reply = ask(link_to(scenario, options))
    text, target, start = live_text(reply, "sentence"), reply["scene"]["origin"], scenario.state.position_m
    runs = drive(scenario)
    if any(run.ending == "time_limit" and run.first_intervention_m is None for run in vars(runs).values()):
        return text
    if "traction kept" in text:
        assert any(event.kind == "traction_cut_off" for run in vars(runs).values() for event in run.events)
        return text
    if "A run can differ" in text:
        return text
    reach = target + 0.1 if " limit at " in text.split(", the")[0].split(", today")[0] else float("inf")
    now, then = (
        place if (place := run.first_intervention_m) is not None and place <= reach else None
        for run in (runs.current, runs.proposed)
    )
    close = {"abs": ROUNDING_M}
    if "both models intervene already" in text or "is tripped" in text:
        assert (runs.current.first_intervention_m, runs.proposed.first_intervention_m) == (start, start)
    elif "another limit first" in text:
        assert (now is not None) >= bool(re.search("(Both models|Today's ETCS) intervenes? for", text))
        assert (then is not None) >= bool(re.search("(Both models|The proposal) intervenes? for", text))
        assert re.search("intervenes? for", text)
    elif "no target" in text or text.count(" past "):
        pass
    elif "neither model" in text or "no limits" in text:
        assert (now, then) == (None, None)
    elif "lets the train" in text or "does not intervene" in text:
        expected = start if "already" in text else target - metres("intervenes # before", text)
        assert (now, then) == (pytest.approx(expected, **close), None)
    elif "only the proposal" in text:
        assert (now, then) == (None, pytest.approx(target - metres("intervenes, # before", text), **close))
    else:
        gain = metres("(?:intervenes|proposal) # later", text) or -(metres("# earlier", text) or 0)
        assert then - now == pytest.approx(gain, **close)
        assert (now == start) >= ("intervenes already" in text)
    if (short := metres("stops? # short", text)) is not None:
        assert runs.proposed.stop_m == pytest.approx(target - short, **close)
    return text


def test_the_headline_leads_with_the_gain_on_the_approach_and_keeps_the_papers_figures():
    # Marek et al. print 887 m and 991 m; the run gives the 664 m.
    assert check_against_runs(FIG3) == (
        "At 90 km/h and braking at 0.175 m/s² towards the stop, the proposal intervenes 664 m later on the "
        "approach. Limits of this moment: intervention 887 m later, indication 991 m later."
    )


@pytest.mark.parametrize("name", [name for name, each in EXAMPLES.items() if "view" not in each.options])
def test_each_examples_sentence_is_what_its_runs_do(name):
    check_against_runs(EXAMPLES[name].scenario)


@pytest.mark.parametrize("stage", range(6))
def test_the_proposal_lets_the_train_of_marek_fig1_stop_from_each_of_its_states(stage):
    scenario = scenario_of(ask("example=paper-fig1", {"do": "stage", "index": stage}))
    assert "lets the train stop 20 m short" in check_against_runs(scenario)


@settings(max_examples=30)
@given(scenarios(), st.integers(0, 10**6))
def test_the_sentence_is_what_the_runs_do_on_any_approach(scenario, seed):
    """Most drawn states are above the ceiling, so the train is put below it, braking about enough to stop."""
    random = Random(seed)
    position = random.uniform(1000, STOP_M - 200)
    speed = random.uniform(0.5, 1) * float(prepare(scenario).line.ceiling.at(position))
    braking = min(1.5, random.uniform(-0.2, 1.3) * speed**2 / (2 * (STOP_M - position)))
    check_against_runs(varied(scenario, state=state(position, speed / KMH, -braking)))


def test_the_sentence_says_when_a_run_would_latch_a_feedback_that_a_rising_slope_lets_go():
    level = EXAMPLES["feedback"].scenario
    rising = varied(level, track={"gradients": gradients((2000, 8))})
    assert "A run can differ" in says(rising)
    assert "A run can differ" not in check_against_runs(level)


def test_the_sentence_says_when_a_run_would_lose_its_traction():
    pulling = varied(FIG3, train={"traction_cut_off_interface": True}, state=state(2000, 80, 0.02))
    assert "ETCS cuts it off at W" in check_against_runs(pulling)
    assert "cuts it off" not in check_against_runs(varied(pulling, state={"acceleration_ms2": -0.1}))


@pytest.mark.parametrize(
    ("changes", "result", "risk"),
    [
        ({}, "m later on the approach", "harmless up to the first intervention"),
        ({"acceleration_ms2": 0}, "the same limits", "No added risk"),
        (
            {"acceleration_ms2": -0.5},
            "neither model intervenes: the train stops 975 m short",
            "harmless here",
        ),
        ({"acceleration_ms2": -0.3, "position_m": 2938.333}, "stop 20 m short", "at the worst moment"),
        ({"acceleration_ms2": -0.55, "position_m": 3411.8}, "intervenes already", "m now"),
        ({"position_m": 2700}, "intervenes already, and the proposal", "harmless"),
        ({"speed_kmh": 0}, "At standstill before the stop, the train has no limits", "No added risk"),
        ({"position_m": 3800}, "has passed its limits", "Drive shows"),
        ({"position_m": 4500}, "past the stop, the train is tripped", "Drive shows"),
        (
            {"speed_kmh": 115, "acceleration_ms2": -0.45},
            "above the speed limit here, and both",
            "Drive shows",
        ),
        ({"speed_kmh": 102, "acceleration_ms2": -0.45}, "It is above the speed limit here.", "harmless"),
        (
            {"position_m": 0, "acceleration_ms2": 0.3},
            "Both models intervene for the speed limit in",
            "No added",
        ),
    ],
)
def test_the_sentence_and_the_risk_fit_the_state(changes, result, risk):
    scenario = varied(FIG3, state=changes)
    assert result in check_against_runs(scenario)
    assert risk in says(scenario, "risk")


def test_a_share_of_0_is_not_called_a_risk():
    assert "trusts none" in says(varied(FIG3, proposal={"trusted_fraction": 0}), "risk")


def test_on_a_long_line_sentence_and_table_name_the_speed_limit_ahead_and_not_the_far_stop():
    scenario = unit(track=LONG_LINE, state=state(1000, 150, -0.35))
    text = check_against_runs(scenario)
    assert "towards the 100 km/h limit at 2,700 m" in text
    assert "short" not in text
    assert "Limits towards the 100 km/h limit at 2,700 m" in says(scenario, "limits")


def test_another_target_that_intervenes_first_is_named_and_no_gain_is_claimed_beyond_it():
    scenario = unit(track=LONG_LINE, state=state(1000, 150, -0.02))
    text = check_against_runs(scenario, "to=11000")
    assert text.endswith("another limit first. Both models intervene for the 100 km/h limit at 2,700 m.")
    assert says(scenario, "approach.SBI.m", "to=11000") == "–"


def test_a_limit_that_the_train_has_passed_is_called_so_and_given_no_gain():
    scenario = varied(FIG3, state=state(3470, 90, -0.5))
    assert says(scenario, "proposed.I.m") == "passed"
    assert says(scenario, "current.I.m") == "passed 1,750 m"
    assert {says(scenario, f"{gain}.{name}.m") for gain in ("gain", "approach") for name in ("I", "SBI")} == {
        "–"
    }


def test_downhill_only_what_exceeds_todays_exposure_is_called_the_proposals():
    scenario = varied(EXAMPLES["risk"].scenario, track={"gradients": gradients((-5000, -10))})
    worst, today, added = (
        says(scenario, f"{who}.exposure.worst") for who in ("proposed", "current", "added")
    )
    worst, today, added = (metres("#", text) for text in (worst, today, added))
    assert today > 0
    assert added == pytest.approx(worst - today, abs=0.11)
    assert f"up to {worst} m, against {today} m today. The proposal adds {added} m." in says(scenario, "risk")


@pytest.mark.parametrize("name", ["paper-fig3", "downhill-passenger", "risk"])
def test_no_release_before_the_first_intervention_overruns_by_more_than_the_stated_exposure(name):
    scenario = EXAMPLES[name].scenario
    kept = drive(scenario).proposed
    places = np.linspace(scenario.state.position_m, kept.first_intervention_m or kept.stop_m, 6)[1:] - 0.1
    released = (varied(scenario, drive={"actions": [{"at_m": at, "release": True}]}) for at in places)
    worst = max(drive(each).proposed.overrun_m for each in released)
    assert worst <= metres("#", says(scenario, "proposed.exposure.worst")) + 0.1
    assert ("harmless" in says(scenario, "risk")) == (name == "paper-fig3")


def test_a_reduction_that_is_off_shows_its_own_times():
    """A train that is not braking has nothing for formula 7 to shorten, whatever the other reduction does."""
    table = says(EXAMPLES["small-drop"].scenario, "build-up-table")
    times = re.findall(r"(\d+\.\d\d)", table)
    assert times[2:4] == times[:2] != times[4:6]
