"""Whatever fails is reported and dropped, and the page goes on."""

import json
from dataclasses import replace
from random import Random

import pytest

from engine import budget
from engine.scenario.problems import refusal
from tests.webapp.page.asking import ask, link_to, new_answers, scenario_of, text_of, typing
from webapp import workload
from webapp.examples import EXAMPLES
from webapp.formats import tokens
from webapp.page import answers, update
from webapp.page.dialogs import notices
from webapp.page.request import Request
from webapp.views import drive
from webapp.workload import Busy, OutOfTime

FAILURES = {
    "the server failed at this": ZeroDivisionError(),
    "more than the 3 s of computing": OutOfTime(3),
    "is required": refusal("", "is required"),
}
every_failure = pytest.mark.parametrize(("cause", "error"), FAILURES.items(), ids=list(FAILURES))


@pytest.fixture(autouse=True)
def _as_in_production(monkeypatch):
    monkeypatch.setattr(update.log, "handlers", [])


def raising(error):
    def fail(*_):
        raise error

    return fail


@every_failure
def test_a_failing_action_is_dropped_and_the_others_hold(monkeypatch, cause, error):
    monkeypatch.setitem(update.ACTIONS, "pin", raising(error))
    reply = ask("", typing("state.speed_kmh", "95"), {"do": "pin"}, typing("train.length_m", "321"))
    assert cause in text_of(reply, "notices")
    assert (scenario_of(reply).state.speed_kmh, scenario_of(reply).train.length_m) == (95, 321)


@every_failure
def test_a_failing_view_says_why_and_can_be_exported_from_and_left(monkeypatch, cause, error):
    monkeypatch.setattr(drive, "render", raising(error))
    monkeypatch.setattr(drive, "sheets", raising(error))
    reply = ask("view=drive", {"do": "dialog", "name": "export"})
    assert cause in text_of(reply, "sentence")
    assert "Scenario" in text_of(reply, "dialog")
    for kind in ("handout", "csv-en", "svg"):
        failed = ask(reply["link"], {"do": "export", "name": kind, "value": "events"}, ui=reply["ui"])
        assert "download" not in failed
        assert cause in text_of(failed, "notices")
    assert ask(reply["link"], {"do": "export", "name": "scenario"})["download"]["text"]
    assert ask(reply["link"], {"do": "option", "name": "view", "value": "compare"})["scene"]


@every_failure
def test_an_action_that_leads_to_no_page_leaves_the_one_before(monkeypatch, cause, error):
    shell = answers.shell
    monkeypatch.setattr(
        answers, "shell", lambda page, view: (raising(error) if page.options.overlay else shell)(page, view)
    )
    reply = ask("", {"do": "option", "name": "overlay", "value": True})
    assert "overlay" not in reply["link"]
    assert cause in text_of(reply, "notices")
    assert cause in text_of(ask("overlay=1"), "damage")


def test_the_step_that_makes_a_story_too_long_is_refused(monkeypatch):
    chance, scenario = Random(1), EXAMPLES["paper-fig3"].scenario
    rows = [{"from_m": 10 * n + chance.random(), "permille": chance.random()} for n in range(1200)]
    hilly = scenario.checked(dict(scenario) | {"track": dict(scenario.track) | {"gradients": rows}})
    monkeypatch.setattr(tokens, "MOST_CHARACTERS", round(1.5 * len(tokens.encode(hilly))))
    one_step = ask(link_to(hilly, "view=model"), {"do": "add_step"})
    reply = ask(one_step["link"], {"do": "add_step"})
    assert "the story would be too long" in text_of(reply, "notices")
    assert reply["link"] == one_step["link"]


def test_endless_work_ends_at_the_page_the_frames_and_an_export(monkeypatch):
    allowed = []

    def endless(*_):
        allowed.append(workload.allowed_s())
        while True:
            budget.check()

    state = update.updated(Request())
    assert state.link.window
    # All other work is done or stood in for, so that a slow machine cannot run out of time on it.
    monkeypatch.setattr(
        answers, "updated", lambda request: replace(state, export=next(iter(request.actions), None))
    )
    monkeypatch.setattr(answers, "shell", lambda page, view: [notices(page), *view.nodes])
    for name in ("view_of", "frames_of", "download"):
        monkeypatch.setattr(answers, name, endless)
    doors = new_answers(budget_s=0.05)
    reply = json.loads(doors.page(json.dumps({"actions": [{"do": "export", "name": "handout"}]})))
    assert "more than the 0.3 s" in text_of(reply, "notices")
    assert "more than the 0.05 s" in text_of(reply, "sentence")
    assert json.loads(doors.frames(json.dumps({"slider": "deceleration"})))["frames"] is None
    assert allowed == pytest.approx([0.3, 0.05, 0.01])


@pytest.mark.parametrize("where", ["updated", "view_of", "download", "shell"])
def test_a_busy_worker_tells_the_browser_to_ask_again(monkeypatch, where):
    monkeypatch.setattr(answers, where, raising(Busy()))
    assert ask("", {"do": "export", "name": "scenario"}, id=5) == {"id": 5, "busy": True}


@pytest.mark.parametrize(("kind", "name"), [("csv-en", "trade-off"), ("svg", "trade-off"), ("handout", "")])
def test_an_export_waits_for_a_study_that_its_worker_has_not_computed(kind, name):
    request = {"link": "example=risk", "actions": [{"do": "export", "name": kind, "value": name}]}
    file = json.loads(new_answers(cache_entries=0).page(json.dumps(request)))["download"]
    assert "progress" not in (file["text"] or "").partition("<body>")[2]
    assert "Trusted share" in file["text"] if kind == "csv-en" else "trade-off" in file["charts"]
