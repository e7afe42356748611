"""The plain dicts that stand for components and figures are ones that Dash and Plotly accept."""

from collections import Counter

import plotly.graph_objects as go
import pytest
from dash import dcc, html

from tests.webapp.page.asking import ask, link_to, text_of
from webapp.examples import EXAMPLES
from webapp.formats import tokens
from webapp.state.fields import SECTIONS
from webapp.ui.nodes import CORE, HTML, OWN, descendants

LIBRARIES = {HTML: html, CORE: dcc}
PIN = tokens.encode(EXAMPLES["high-speed"].scenario)
EVERYTHING_OPEN = {"open": [*SECTIONS, "chart"]}


def check(reply):
    nodes = list(descendants(reply["tree"]))
    for node in nodes:
        props = {name: value for name, value in node["props"].items() if name != "children"}
        if (node["namespace"], node["type"]) != (OWN, "Input"):
            getattr(LIBRARIES[node["namespace"]], node["type"])(**props)
    ids = Counter(node["props"]["id"] for node in nodes if "id" in node["props"])
    assert [name for name, count in ids.items() if count > 1] == []
    for node in nodes:
        if node["type"] == "Graph":
            assert go.Figure(reply["attachments"][node["props"]["figure"]["attachment"]]).data


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_with_every_control(name):
    check(ask(f"example={name}", ui=EVERYTHING_OPEN))


@pytest.mark.parametrize(
    "options",
    [
        f"overlay=1&curves=1&also=0.1,0.4&pin={PIN}&theme=dark",
        "view=drive&lang=de",
        "view=model",
        "view=studies&study=crossing&trains=paper-fig3",
        "view=studies&study=headway",
        "story=tour&step=2&present=1",
    ],
)
@pytest.mark.parametrize("dialog", ["share", "export", "story", "track.gradients"])
def test_every_view_with_every_dialog(options, dialog):
    check(ask(link_to(EXAMPLES["suburban"].scenario, options), ui={"dialog": dialog}))


def varied(**changes):
    data = EXAMPLES["paper-fig3"].scenario.model_dump()
    return EXAMPLES["paper-fig3"].scenario.checked(
        data | {key: data[key] | value for key, value in changes.items()}
    )


AWKWARD = {
    "no target": varied(track={"stop": None}),
    "standing": varied(state={"speed_kmh": 0, "acceleration_ms2": 0}),
    "past the SvL": varied(state={"position_m": 4500}),
    "past every speed limit": varied(track={"stop": None, "speed_limits": [{"from_m": 100, "kmh": 60}]}),
    "a speed limit of 0": varied(track={"speed_limits": [{"from_m": 3000, "kmh": 0}]}),
    "1000 km away": varied(state={"position_m": -1e6, "acceleration_ms2": 0}),
    "accelerating": varied(state={"acceleration_ms2": 3}),
    "walking pace": varied(track={"line_speed_kmh": 5}, state={"speed_kmh": 4, "position_m": 3990}),
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("view", ["compare&curves=1", "drive", "model", "studies&study=crossing"])
def test_an_awkward_scenario_still_gets_a_page(name, view):
    reply = ask(link_to(AWKWARD[name], f"view={view}"), ui=EVERYTHING_OPEN | {"dialog": "export"})
    check(reply)
    assert "scene" in reply
    assert "nan" not in text_of(reply, "main").split()
