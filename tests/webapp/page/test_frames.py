"""The frames of a drag are the engine's own results, and choose the right words."""

import json

import numpy as np
import pytest

from engine import compare, drive
from engine.studies.common import varied
from tests.webapp.page.asking import answers, ask, link_to, scenario_of
from webapp.charts.frames import unpacked_frames
from webapp.examples import EXAMPLES
from webapp.ui.nodes import descendants

FIG3 = EXAMPLES["paper-fig3"].scenario


@pytest.mark.parametrize("name", ["paper-fig3", "suburban", "high-speed", "small-drop"])
@pytest.mark.parametrize("slider", ["state.speed_kmh", "deceleration", "distance"])
def test_each_frame_is_what_compare_gives_for_that_state(name, slider):
    scenario, origin = EXAMPLES[name].scenario, ask(f"example={name}")["scene"]["origin"]
    reply = json.loads(answers().frames(json.dumps({"link": f"example={name}", "slider": slider})))
    columns = unpacked_frames(reply["frames"])
    for index in range(1, len(columns["slider"]), 17):
        value = round(float(columns["slider"][index]), 4)
        state = {"state.speed_kmh": {"speed_kmh": value}, "deceleration": {"acceleration_ms2": -value}}
        result = compare(varied(scenario, state=state.get(slider, {"position_m": origin - value})))
        for limit, gain in result.gains.items():
            for model in ("current", "proposed"):
                position = getattr(gain, f"{model}_m")
                expected = np.nan if position is None else origin - position
                assert columns[f"{model}.{limit}.m"][index] == pytest.approx(expected, abs=0.02, nan_ok=True)
        assert columns["exposure.now"][index] == pytest.approx(result.exposure_m, abs=0.02)


def wording(scenario, column):
    reply = ask(link_to(scenario))
    node = next(n for n in descendants(reply["tree"]) if n["props"].get("data-by") == column)
    return json.loads(node["props"]["data-live"])[int(unpacked_frames(reply["scene"]["frames"])[column][0])]


@pytest.mark.parametrize(
    ("state", "result", "risk"),
    [
        ({}, "m later", "would still intervene in time"),
        ({"acceleration_ms2": 0}, "the same limits", "No added risk"),
        ({"acceleration_ms2": -0.3}, "m short", "would still intervene in time"),
        ({"acceleration_ms2": -0.3, "position_m": 2938.333}, "m short", "at the worst moment"),
        ({"acceleration_ms2": -0.55, "position_m": 3411.8}, "m short", "m** now"),
        ({"speed_kmh": 0}, "no limits", "No added risk"),
        ({"acceleration_ms2": 0.2, "position_m": 3200, "speed_kmh": 20}, "m earlier", "No added risk"),
        ({"position_m": 3800}, "both models intervene already", "Drive shows"),
        (
            {"speed_kmh": 115, "acceleration_ms2": -0.45},
            "above the speed limit** here, and both",
            "Drive shows",
        ),
        ({"speed_kmh": 102, "acceleration_ms2": -0.45}, "above the speed limit** here; the", "in time"),
    ],
)
def test_the_sentence_fits_the_state(state, result, risk):
    scenario = varied(FIG3, state=state)
    assert result in wording(scenario, "say.result")
    assert risk in wording(scenario, "say.risk")


def test_a_share_of_0_is_not_called_a_risk():
    assert "trusts none" in wording(varied(FIG3, proposal={"trusted_fraction": 0}), "say.risk")


@pytest.mark.parametrize("stage", range(6))
def test_the_sentence_announces_no_intervention_that_the_run_does_not_have(stage):
    # Marek et al., Fig. 1: the proposal lets this train stop.
    scenario = scenario_of(ask("example=paper-fig1", {"do": "stage", "index": stage}))
    assert drive(scenario).proposed.first_intervention_m is None
    assert "m short" in wording(scenario, "say.result")


def test_a_figure_is_sent_only_to_a_browser_that_lacks_it():
    first = ask()
    again = ask(known=list(first["attachments"]))
    assert None not in first["attachments"].values()
    assert again["attachments"] == dict.fromkeys(first["attachments"])
