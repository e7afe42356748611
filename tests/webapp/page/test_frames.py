"""The frames of a drag are the engine's own results, and choose the right words."""

import json

import numpy as np
import pytest

from engine import compare
from engine.studies.common import varied
from tests.webapp.page.asking import answers, ask, link_to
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
    ],
)
def test_the_sentence_fits_the_state(state, result, risk):
    scenario = varied(FIG3, state=state)
    assert result in wording(scenario, "say.result")
    assert risk in wording(scenario, "say.risk")


def test_a_figure_is_sent_only_to_a_browser_that_lacks_it():
    first = ask()
    again = ask(known=list(first["parcels"]))
    assert all(first["parcels"].values())
    assert again["parcels"] == dict.fromkeys(first["parcels"])
