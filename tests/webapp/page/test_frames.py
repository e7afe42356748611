"""The frames of a drag are the engine's own results."""

import json

import numpy as np
import pytest

from engine import compare
from engine.studies.common import varied
from tests.webapp.page.asking import answers, ask
from webapp.charts.frames import unpacked_frames
from webapp.examples import EXAMPLES

FIG3 = EXAMPLES["paper-fig3"].scenario


@pytest.mark.parametrize("name", ["paper-fig3", "downhill-passenger", "small-drop"])
@pytest.mark.parametrize("slider", ["state.speed_kmh", "deceleration", "distance"])
def test_each_frame_is_what_compare_gives_for_that_state(name, slider):
    scenario, origin = EXAMPLES[name].scenario, ask(f"example={name}")["scene"]["origin"]
    reply = json.loads(answers().frames(json.dumps({"link": f"example={name}", "slider": slider})))
    columns = unpacked_frames(reply["frames"])
    for index in range(1, len(columns["slider"]), 29):
        value = round(float(columns["slider"][index]), 4)
        state = {"state.speed_kmh": {"speed_kmh": value}, "deceleration": {"acceleration_ms2": -value}}
        result = compare(varied(scenario, state=state.get(slider, {"position_m": origin - value})))
        for limit, gain in result.gains.items():
            for model in ("current", "proposed"):
                position = getattr(gain, f"{model}_m")
                expected = np.nan if position is None else origin - position
                assert columns[f"{model}.{limit}.m"][index] == pytest.approx(expected, abs=0.02, nan_ok=True)
            shown = columns[f"approach.{limit}.m"][index]
            assert np.isnan(shown) or shown == pytest.approx(gain.on_approach_m, abs=0.5)
        assert columns["proposed.exposure.now"][index] == pytest.approx(result.exposure_m, abs=0.02)


def test_a_figure_is_sent_only_to_a_browser_that_lacks_it():
    first = ask()
    again = ask(known=list(first["attachments"]))
    assert None not in first["attachments"].values()
    assert again["attachments"] == dict.fromkeys(first["attachments"])
