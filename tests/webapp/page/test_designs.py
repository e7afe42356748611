"""The choice of a design, what the page says of it, and the examples that answer objections."""

import numpy as np
import pytest

from engine import compare, drive
from engine.studies.common import varied
from tests.engine.scenarios import NO_SERVICE_BRAKE
from tests.webapp.page.asking import ask, link_to, live_text, scenario_of, text_of, typing
from webapp.charts.frames import unpacked_frames
from webapp.examples import EXAMPLES
from webapp.ui.nodes import descendants

KEPT, SLOW = (EXAMPLES[name].scenario for name in ("design-keep-ebi", "design-slow-release"))
OURS, ASSUMED = "of this project's, not of the papers", "pressure is assumed"


def keys_of(reply):
    proposal = scenario_of(reply).proposal
    return proposal.keep_current_ebi, proposal.fastest_release_s


def frame_of(reply):
    return {name: column[0] for name, column in unpacked_frames(reply["scene"]["frames"]).items()}


@pytest.mark.parametrize(
    ("example", "choice", "keys"),
    [
        ("paper-fig3", "keep_current_ebi", (True, None)),
        ("design-keep-ebi", "fastest_release_s", (False, 45)),  # UIC 540, position G
        ("downhill-passenger", "fastest_release_s", (False, 15)),  # position P
        ("design-slow-release", "published", (False, None)),
    ],
)
def test_the_one_choice_sets_both_keys(example, choice, keys):
    assert keys_of(ask(f"example={example}", typing("design", choice))) == keys


def test_a_link_with_both_designs_shows_both_and_only_then_offers_that():
    reply = ask(link_to(varied(SLOW, proposal={"keep_current_ebi": True})))
    assert keys_of(reply) == (True, 45)
    assert "Both designs" in text_of(reply, "section-proposal")
    assert " + " in text_of(reply, "provisos")
    assert [extra["name"] for extra in reply["scene"]["extras"]] == ["trusted", "kept"]
    assert "Both designs" not in text_of(ask(), "section-proposal")


def test_a_release_time_is_checked_and_set_against_the_brake_position():
    path = "proposal.fastest_release_s"
    assert "may release in 45 s" in text_of(ask(link_to(SLOW), typing(path, "60")), "section-proposal")
    assert keys_of(ask(link_to(SLOW), typing(path, "0"))) == (False, 45)
    assert keys_of(ask(link_to(SLOW), typing("design", "other"))) == (False, 45)


@pytest.mark.parametrize(("example", "said"), [("design-keep-ebi", OURS), ("feedback", ASSUMED)])
def test_every_view_and_export_states_the_proviso(example, said):
    link = f"example={example}"
    for view in ("compare", "drive", "studies&study=crossing", "model"):
        assert said in text_of(ask(f"{link}&view={view}"), "provisos")
    for name, value in (("csv-en", "limits"), ("svg", "proposed"), ("handout", "")):
        file = ask(link, {"do": "export", "name": name, "value": value})["download"]
        assert said in (file["text"] or file["subtitle"]).replace("&#x27;", "'")
    assert text_of(ask(), "provisos") == ""


@pytest.mark.parametrize("link", ["", "build_up=1", "show=current,proposed", "view=model"])
def test_each_reduction_has_one_switch_whatever_is_on_show(link):
    paths = [node["props"].get("data-path") for node in descendants(ask(link)["tree"])]
    assert paths.count("proposal.reduce_by_deceleration") == paths.count("proposal.reduce_by_speed_drop") == 1


def test_the_open_panels_charts_are_exported_as_tables():
    export = {"do": "export", "name": "csv-en", "value": "emergency-build-up"}
    assert "SRS step,15.45" in ask("build_up=1", export)["download"]["text"]  # Marek et al., Fig. 4


def test_todays_ebi_is_drawn_through_todays_limit_and_the_designs():
    frame = frame_of(ask(link_to(KEPT)))
    line = [[frame[f"kept.{n}.{unit}"] for n in range(20)] for unit in ("kmh", "m")]
    for model in ("current", "proposed"):
        assert np.interp(frame[f"{model}.EBI.kmh"], *line) == pytest.approx(frame[f"{model}.EBI.m"], abs=1)


def test_the_trusted_parabola_is_drawn_with_the_mean_deceleration_of_a_release():
    """0.5 m/s², less half of what 0.953 m/s² in 45 s release within T_be = 15.45 s."""
    assert frame_of(ask(link_to(SLOW)))["trusted.ms2"] == pytest.approx(
        0.5 - 0.953 / 45 * 15.45 / 2, abs=0.002
    )


@pytest.mark.parametrize(
    ("scenario", "risk"),
    [
        (KEPT, "in exactly today's states"),
        (varied(KEPT, national_values=NO_SERVICE_BRAKE), "delays only the indications"),
        (SLOW, "assumes that a release takes 45 s or more. A brake that drops out"),
        (varied(SLOW, proposal={"reduce_by_deceleration": True}), "even a slow release may add some"),
    ],
)
def test_the_risk_line_gives_each_designs_limit(scenario, risk):
    assert risk in live_text(ask(link_to(scenario)), "risk")


def test_the_slow_release_spares_the_train_in_position_g_but_not_in_p():
    runs = [drive(varied(SLOW, proposal={"fastest_release_s": time})).proposed for time in (45, 15)]
    assert [run.first_intervention_m is None for run in runs] == [True, False]


def staged(example):
    count = len(EXAMPLES[example].stages)
    return [ask(f"example={example}", {"do": "stage", "index": index}) for index in range(count)]


def test_the_feedback_moves_todays_sbi_but_not_its_ebi_and_the_proposal_still_gains():
    replies = staged("feedback")
    without, with_it = (compare(scenario_of(reply)).gains for reply in replies)
    assert with_it["SBI"].current_m > without["SBI"].current_m + 100
    assert with_it["EBI"].current_m == without["EBI"].current_m
    assert with_it["SBI"].on_approach_m > 500
    # A.3.10.4: the pipe has fallen by 0.2 of the 0.953 m/s² of a full service braking.
    assert f"cuts today's T_bs to {20.73 * (1 - 0.2 / 0.953):.1f} s" in live_text(replies[1], "build-up")


def test_the_odometers_error_costs_gain_and_one_more_group_gives_it_back():
    replies = staged("odometry")
    exact, erring, one_more = (frame_of(reply)["approach.SBI.m"] for reply in replies)
    assert 0 < erring < exact - 50
    assert one_more >= exact
    assert all("One more group" in text_of(reply, "note") for reply in replies)
