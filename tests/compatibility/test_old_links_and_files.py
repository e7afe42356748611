"""Links and files as releases made them. Add to them; never edit them."""

import json
from pathlib import Path

import pytest

from tests.webapp.page.asking import ask
from webapp.page.request import Request
from webapp.page.update import updated
from webapp.state.link import keys_of
from webapp.state.options import Options
from webapp.state.story import story_in

HERE = Path(__file__).parent
LINKS = json.loads((HERE / "links.json").read_text("utf-8"))
EXAMPLE_NAMES = """paper-fig1 paper-fig2 paper-fig3 paper-fig4 downhill-passenger friman high-speed suburban
small-drop run-fig1 run-update run-release run-permitted risk level-crossing"""


def as_known(now, then):
    """`now`, without the keys that a later release has added."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {key: as_known(now.get(key), each) for key, each in then.items()}
    if isinstance(then, list) and isinstance(now, list):
        return [as_known(*pair) for pair in zip(now, then, strict=True)]
    return now


def opened(**request):
    state = updated(Request.checked(request))
    assert (state.damage, state.ui.notices) == ([], ())
    return state


@pytest.mark.parametrize("old", LINKS, ids=lambda old: old["feature"])
def test_an_old_link_opens_whole_with_its_old_defaults(old):
    link = opened(link=old["link"]).link
    for name in ("scenario", "options"):
        assert as_known(getattr(link, name).model_dump(mode="json"), old[name]) == old[name]
    assert "scene" in ask(old["link"])


def test_every_key_of_a_link_has_an_old_link():
    used = {key.partition(".")[0] for old in LINKS for key in keys_of(old["link"])}
    assert used == {"s", *Options.model_fields}


@pytest.mark.parametrize("name", EXAMPLE_NAMES.split())
def test_an_old_example_name_still_opens(name):
    assert opened(link=f"example={name}").link.options.example == name


@pytest.mark.parametrize("path", sorted((HERE / "files").iterdir()), ids=lambda path: path.name)
def test_an_old_file_opens_whole(path):
    text = path.read_text("utf-8")
    old, state = json.loads(text), opened(actions=[{"do": "open_file", "value": text}])
    now = story_in(state.link.options.story, state.t) if "steps" in old else state.link.scenario
    assert as_known(now.model_dump(mode="json"), old) == old
