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


def train_frames(name, **more):
    reply = json.loads(answers().frames(json.dumps({"link": f"example={name}", "slider": "train", **more})))
    columns = unpacked_frames(reply["frames"])
    return columns.pop("slider.distance"), columns.pop("slider.state.speed_kmh"), columns


@pytest.mark.parametrize("name", ["high-speed", "suburban", "friman", "odometry", "small-drop"])
def test_letting_go_of_the_train_gives_the_frame_that_was_on_show(name):
    distances, speeds, columns = train_frames(name)
    for index in range(0, len(speeds), 97):
        moves = {"distance": distances[index], "state.speed_kmh": speeds[index]}
        reply = ask(
            f"example={name}", *({"do": "slide", "name": p, "value": f"{v:g}"} for p, v in moves.items())
        )
        landed = {key: column[0] for key, column in unpacked_frames(reply["scene"]["frames"]).items()}
        shown = {key: column[index] for key, column in columns.items()}
        assert shown == pytest.approx(landed, abs=0.02, nan_ok=True), moves


@pytest.mark.parametrize(
    ("axes", "distances", "speeds"),
    [
        (None, range(0, 2351, 50), range(0, 111, 5)),
        ({"x": [1620.5, 1589.5], "y": [79.5, 130]}, range(1590, 1621), range(80, 112)),
        ({"x": [-20, -90], "y": [90.2, 90.4]}, [0], [90]),
    ],
)
def test_the_trains_states_are_round_and_fill_the_axes(axes, distances, speeds):
    found = train_frames("paper-fig3", axes=axes)[:2]
    assert list(zip(*found, strict=True)) == [(m, kmh) for kmh in speeds for m in distances]


def test_the_trains_own_speed_is_among_its_states():
    assert {65, 68, 70} <= set(train_frames("small-drop")[1])


def test_a_figure_is_sent_only_to_a_browser_that_lacks_it():
    first = ask()
    again = ask(known=list(first["attachments"]))
    assert None not in first["attachments"].values()
    assert again["attachments"] == dict.fromkeys(first["attachments"])
