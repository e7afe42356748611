"""What the journey study says, without a browser."""

from engine.studies import journey
from engine.studies.common import varied
from tests.engine.scenarios import speed_limits, state, unit
from tests.webapp.page.asking import ask, link_to, text_of

LINE = unit(state=state(0, 0), track={"line_speed_kmh": 72}, drive={"halts": [{"eoa_m": 2000}]})


def studied(scenario):
    return ask(link_to(scenario, "view=studies&study=journey"))


def test_the_sentence_gives_the_published_proposal_s_seconds_and_names_an_assumed_acceleration():
    found, reply = journey(LINE), studied(LINE)
    today, saved = found.designs["current"].running_time_s, found.saved_s("published")
    assert saved > found.saved_s("fastest_release") + 1
    assert f"4.0 km the published proposal saves {saved:.0f} s of today's {today:.0f} s" in text_of(
        reply, "sentence"
    )
    assert "no timetable calculation" in text_of(reply, "risk")
    assert "0.5 m/s² is assumed" in text_of(reply, "risk")


def test_a_train_that_does_not_arrive_is_promised_no_saving():
    reply = studied(varied(LINE, track={"speed_limits": speed_limits((3000, 0))}))
    assert "does not reach its stop" in text_of(reply, "sentence")


def test_a_journey_that_begins_on_the_way_says_where():
    reply = studied(varied(LINE, state={"position_m": 2500, "speed_kmh": 40}))
    assert "It starts where the train is, at 2,500 m and 40 km/h." in text_of(reply, "risk")


def test_one_click_starts_it_from_standstill_where_the_line_begins():
    rows = {"gradients": [{"from_m": 500, "permille": 0}], "speed_limits": speed_limits((900, 60))}
    before = studied(varied(LINE, track=rows, state={"position_m": 2500, "speed_kmh": 40}))
    assert "Study the whole line" in text_of(before, "headline")
    reply = ask(before["link"], {"do": "start_of_line"})
    assert "On these 3.5 km" in text_of(reply, "sentence")
    assert "whole line" not in text_of(reply, "headline")
    assert "It starts where" not in text_of(reply, "headline")


def test_the_headline_names_the_design_with_the_least_exposure():
    # On level track, today's EBI leaves no exposure.
    close = varied(LINE, drive={"stop_short_m": 5})
    saved, said = journey(close).saved_s("keep_current_ebi"), text_of(studied(close), "risk")
    assert f"“Keep today's emergency brake” saves {saved:.0f} s with 0.0 m." in said
    assert "design" not in text_of(studied(LINE), "risk")  # nothing is exposed, so none is safer


def test_the_headline_says_when_the_gain_rests_on_having_no_release_speed():
    released = varied(LINE, track={"stop": {"eoa_m": 4000, "release_speed_kmh": 40}})
    assert "no release speed" in text_of(studied(LINE), "risk")
    assert "no release speed" not in text_of(studied(released), "risk")
