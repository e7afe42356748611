"""What the studies say, without a browser."""

import json
import re

import pytest

from engine.studies import TradeOffInputs, trade_off
from engine.studies.common import varied
from tests.engine.scenarios import fig3, gradients, speed_limits, state
from tests.engine.studies.examples import hilly
from tests.webapp.page.asking import answers, ask, link_to, scenario_of, text_of
from webapp.examples import EXAMPLES
from webapp.ui.nodes import descendants

RISK = EXAMPLES["risk"].scenario


def sliders_in(reply):
    return [
        node["props"]["data-slider"] for node in descendants(reply["tree"]) if "data-slider" in node["props"]
    ]


@pytest.mark.parametrize(("study", "count"), [("crossing", 0), ("headway", 0), ("risk", 3)])
def test_a_study_shows_only_the_sliders_that_change_it(study, count):
    assert len(sliders_in(ask(f"example=level-crossing&view=studies&study={study}"))) == count


def studied(scenario, *actions):
    return ask(link_to(scenario, "view=studies"), *actions)


def test_the_verdict_gives_each_release_its_own_share():
    found = trade_off(RISK, TradeOffInputs(release_s=10))
    assert found.largest_instant < found.largest_slow
    shares = f"{found.largest_instant:.2f} for an instant release, and {found.largest_slow:.2f} for a release"
    assert f"is {shares} over 10 s." in text_of(studied(RISK), "risk")


def test_downhill_the_verdict_and_the_table_give_todays_overrun():
    # 74 m and 116 m are the results of tests/engine/runs, by a separate integration.
    reply = studied(varied(RISK, track={"gradients": gradients((0, -10))}))
    today, added = re.search(
        r"up to ([\d.]+) m even today; full trust adds ([\d.]+) m", text_of(reply, "risk")
    ).groups()
    assert (float(today), float(added)) == pytest.approx((74, 116 - 74), abs=1)
    assert f"Today00{today}" in text_of(reply, "table-trade-off")
    added, proposed, today = map(float, re.findall(r"([\d.]+) m", text_of(reply, "sentence")))
    assert 0 < added == pytest.approx(proposed - today, abs=0.11)
    assert "Exposed today as well" in text_of(reply, "exposure-map-legend")


def test_a_passed_limit_has_no_gain_in_the_trade_off():
    reply = studied(fig3(state=state(3700, 90, -0.175)))
    assert text_of(reply, "table-trade-off").count("passedpassed") == 11


def test_the_sentence_names_the_speed_limit_and_the_verdict_its_own_bounds():
    reply = studied(varied(RISK, track={"speed_limits": speed_limits((3900, 20)), "stop": {"eoa_m": 9000}}))
    assert "to the 20 km/h limit at 3,900 m" in text_of(reply, "sentence")
    assert "only the overrun of the stop" in text_of(reply, "risk")


def test_the_maps_of_10000_gradients_and_30_limits_answer_with_their_progress():
    reply = json.loads(answers().page(json.dumps({"link": link_to(hilly(40, 30), "view=studies")})))
    assert reply["again"]
    assert text_of(reply, "gain-map-progress") == "Computing the map…"


def test_a_refused_map_leaves_the_rest_of_the_study(monkeypatch):
    monkeypatch.setattr("engine.studies.maps.GAIN_PIECES_PER_STEP", 1)
    reply = studied(RISK)
    assert "No map: too many gradients" in text_of(reply, "gain-map-awaited")
    assert "51.6 m" in text_of(reply, "sentence")
    assert "The largest trusted share" in text_of(reply, "risk")


@pytest.mark.parametrize("study", ["designs", "journey"])
def test_a_study_of_all_designs_names_none_as_the_one_on_show(study):
    kept = varied(RISK, proposal={"keep_current_ebi": True})
    assert text_of(ask(link_to(kept, f"view=studies&study={study}")), "provisos") == ""


@pytest.mark.parametrize("study", ["risk", "crossing", "headway"])
def test_a_study_says_which_design_is_on(study):
    kept = varied(RISK, proposal={"keep_current_ebi": True})
    reply = ask(link_to(kept, f"view=studies&study={study}"))
    assert "this project's, not of the papers': Keep today's emergency brake" in text_of(reply, "designs-on")
    assert study == "crossing" or re.search("no exposure|reaches 0.0 m", text_of(reply, "headline"))


@pytest.mark.parametrize(
    ("scenario", "said"),
    [
        (
            fig3(),
            "Keep today's emergency brake”, ETCS intervenes 486 m later and adds no overrun; as published",
        ),
        (
            RISK,
            "no overrun if the brake releases slowly; as published, the proposal never intervenes but adds "
            "up to 48.8 m",
        ),
        (
            EXAMPLES["downhill-passenger"].scenario,
            "intervenes 334 m later and adds no overrun for this train",
        ),
        (varied(RISK, state={"position_m": 2000}), "no design has an intervention to spare it"),
        (varied(RISK, state={"position_m": 3700}), "Neither design .* the proposal intervenes already"),
    ],
    ids=["safe", "slow release", "published", "left alone", "too late"],
)
def test_which_design_states_the_choice(scenario, said):
    reply = ask(link_to(scenario, "view=studies&study=designs"))
    assert re.search(said, text_of(reply, "sentence"))
    assert "this project's, not the papers'" in text_of(reply, "risk")


@pytest.mark.parametrize(
    ("design", "keys"),
    [
        ("current", (True, 20)),
        ("published", (False, None)),
        ("keep_current_ebi", (True, None)),
        ("fastest_release", (False, 60)),
    ],
)
def test_opening_a_design_switches_on_that_one_alone(design, keys):
    both = fig3(proposal={"keep_current_ebi": True, "fastest_release_s": 20, "trusted_fraction": 0.5})
    link = link_to(both, "view=studies&study=designs&designs.fastest_release_s=60")
    reply = ask(link, {"do": "open_design", "value": design})
    proposal = scenario_of(reply).proposal
    assert (proposal.keep_current_ebi, proposal.fastest_release_s, proposal.trusted_fraction) == (*keys, 0.5)
    assert "view=" not in reply["link"]
