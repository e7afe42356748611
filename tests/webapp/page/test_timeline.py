"""The timeline shows the statuses that the engine's run has."""

from engine import drive
from tests.engine.scenarios import freight, state
from tests.webapp.page.asking import ask, link_to, text_of
from webapp.ui.nodes import descendants


def test_a_run_with_very_many_status_changes_is_drawn_to_its_end(monkeypatch):
    monkeypatch.setattr("webapp.views.drive.events.MOST_ROWS", 60)
    actions = [{"at_m": 50 * n, "acceleration_ms2": 0.1 * (-1) ** n} for n in range(100)]
    track = {"stop": None, "line_speed_kmh": 100}
    scenario = freight(track=track, state=state(0, 99.7), drive={"actions": actions})
    changes = [event.status for event in drive(scenario).current.events if event.kind == "status"]
    assert len(changes) > 80

    reply = ask(link_to(scenario, "view=drive"))
    timeline = next(n for n in descendants(reply["tree"]) if n["props"].get("id") == "current-timeline")
    codes = [
        n["props"]["children"][0] for n in descendants([timeline]) if n["props"].get("className") == "code"
    ]
    assert codes == ["NoS", *changes]
    assert "The first 60 rows" in text_of(reply, "card-events")
