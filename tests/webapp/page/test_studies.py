"""What the studies say, without a browser."""

import pytest

from tests.webapp.page.asking import ask
from webapp.ui.nodes import descendants


def sliders_in(reply):
    return [
        node["props"]["data-slider"] for node in descendants(reply["tree"]) if "data-slider" in node["props"]
    ]


@pytest.mark.parametrize(("study", "count"), [("crossing", 0), ("headway", 0), ("risk", 3)])
def test_a_study_shows_only_the_sliders_that_change_it(study, count):
    assert len(sliders_in(ask(f"example=level-crossing&view=studies&study={study}"))) == count
