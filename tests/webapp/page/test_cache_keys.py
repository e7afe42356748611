"""A page from a warm cache is the page from none: no key leaves out anything that a reader can see."""

import json

import pytest

from tests.webapp.page.asking import new_answers, typing

READERS = [
    {},
    {"languages": ["de"]},
    {"width": 390, "height": 844},
    {"width": 2560, "height": 1440},
    {"ui": {"open": ["timing"]}},
    {"ui": {"open": ["timing"]}, "actions": [typing("timing.t_driver_s", "x")]},
    {"ui": {"open": ["timing"]}, "actions": [typing("timing.t_driver_s", "x")], "languages": ["de"]},
    {"actions": [{"do": "option", "name": "theme", "value": "dark"}]},
    {"actions": [typing("state.speed_kmh", "80")]},
]


@pytest.mark.parametrize(
    "link", ["example=suburban&curves=1", "story=tour", "example=run-fig1", "view=model"]
)
def test_no_reader_gets_what_was_drawn_for_another(link):
    shared = new_answers()
    for reader in READERS[: 2 if "run" in link else None]:
        request = json.dumps({"link": link, "attempt": 100, **reader})
        assert json.loads(shared.page(request)) == json.loads(new_answers(cache_entries=0).page(request)), (
            reader
        )


@pytest.mark.parametrize("link", ["", "example=suburban&present=1", "show=current"])
def test_no_request_changes_the_parts_that_it_shares_with_the_next(link):
    shared, request = new_answers(), json.dumps({"link": link})
    first = shared.page(request)
    for export in ("handout", "workshop"):
        asked = {"link": link, "actions": [{"do": "export", "name": export}]}
        assert "download" in json.loads(shared.page(json.dumps(asked)))
        assert shared.page(request) == first
