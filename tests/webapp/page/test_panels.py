"""A link, or a story's step, chooses the part of its view to show."""

import pytest

from tests.webapp.page.asking import ask, text_of
from webapp.language import Language
from webapp.state.link import keys_of
from webapp.state.story import story_in
from webapp.ui.nodes import descendants


def nodes_of(reply):
    return {
        node["props"]["id"]: node["props"] for node in descendants(reply["tree"]) if "id" in node["props"]
    }


def cards_of(reply):
    return [name for name, props in nodes_of(reply).items() if "card" in props.get("className", "").split()]


def offered(reply, name="part"):
    return [option["props"]["value"] for option in nodes_of(reply)[name]["children"]]


@pytest.mark.parametrize(
    ("link", "cards"),
    [
        ("show=current", ["current-card"]),
        ("show=current&overlay=1", ["current-card"]),
        ("show=proposed&overlay=1", ["proposed-card"]),
        ("show=current,proposed", ["current-card", "proposed-card"]),
        ("show=limits", ["limits"]),
        ("present=1", ["current-card", "proposed-card"]),
        ("present=1&show=nothing", ["current-card", "proposed-card"]),
        ("example=run-fig1&show=proposed-chart", ["proposed-chart-card"]),
    ],
)
def test_only_the_chosen_cards_are_shown(link, cards):
    nodes = nodes_of(reply := ask(link))
    assert cards_of(reply) == cards
    assert "proposed-cab" not in nodes
    assert ("sentence" in nodes) == (cards != ["current-card"])


@pytest.mark.parametrize("link", ["", "view=model", "example=level-crossing"])
def test_present_offers_every_card_of_the_view(link):
    whole = {name for name in cards_of(ask(link)) if not name.endswith("inputs")}
    replies = (ask(f"{link}&present=1&show={part}") for part in offered(ask(f"{link}&present=1")))
    assert {card for reply in replies for card in cards_of(reply)} == whole


def test_a_step_keeps_its_choice_and_another_view_forgets_it():
    reply = ask("", {"do": "dialog", "name": "story"}, {"do": "add_step"}, {"do": "add_step"})
    assert "Shows the whole view" in text_of(reply, "step-0-part")
    reply = ask(reply["link"], {"do": "edit_step", "index": 0}, ui=reply["ui"])
    assert {"", "current", "proposed", "current,proposed", "limits"} <= set(offered(reply, "shows-0"))
    reply = ask(reply["link"], {"do": "step_shows", "index": 0, "value": "limits"}, ui=reply["ui"])
    steps = story_in(keys_of(reply["link"])["story"], Language("en")).steps
    assert [step.options.show for step in steps] == [("limits",), ()]
    assert cards_of(ask(reply["link"], {"do": "turn"}, {"do": "turn", "value": "back"})) == ["limits"]
    assert "show=" not in ask(reply["link"], {"do": "option", "name": "view", "value": "model"})["link"]


def test_the_tour_begins_with_todays_etcs_alone():
    assert cards_of(ask("story=tour")) == ["current-card"]
