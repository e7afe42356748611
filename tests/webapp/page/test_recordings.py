"""The Drive view of a recording, without a browser."""

import csv
import re

import numpy as np

from engine.scenario.recording import Recording
from engine.studies.common import varied
from tests.webapp.page.asking import ask, link_to, scenario_of, text_of, typing
from webapp.examples import EXAMPLES
from webapp.formats import documents, tokens

EXAMPLE = EXAMPLES["recording"].scenario


def changes_of_status(reply):
    return int(re.search(r"changes of status: (\d+)", text_of(reply, "proposed-outcome"))[1])


def test_the_example_says_what_each_model_did_and_what_was_left_out():
    reply = ask("example=recording")
    assert text_of(reply, "sentence") == (
        "Today's ETCS would have warned twice and braked once; the proposal would have neither warned nor "
        "braked."
    )
    assert re.search("open loop.* 14 of 398 samples", text_of(reply, "risk"))
    assert "Jump: 2After a gap: 1Repeated time: 1Window filling: 10" in text_of(reply, "measured-legend")
    assert len(reply["link"]) < tokens.PRACTICAL_LINK


def test_a_shorter_window_makes_the_proposal_flicker():
    calm, nervous = (ask("example=recording", typing("recording.window_s", time)) for time in ("2", "1"))
    assert changes_of_status(nervous) > 2 * changes_of_status(calm)
    assert "window of 1 s" in text_of(nervous, "card-status-changes")


def test_a_recording_in_the_wrong_place_says_so():
    assert "It runs past the EOA at 4,200 m" in text_of(
        ask("example=recording", typing("recording.start_m", "900")), "risk"
    )


def test_a_recording_that_is_too_fast_from_its_start_says_so():
    fast = varied(EXAMPLE, recording=Recording.of(range(9), speed_kmh=[250] * 9))
    assert "braked from its first sample" in text_of(ask(link_to(fast, "view=drive")), "risk")
    assert "first sample" not in text_of(ask("example=recording"), "risk")


def test_a_recording_that_cannot_be_replayed_can_still_be_mended_or_removed():
    short = varied(EXAMPLE, recording=Recording.of(range(9), speed_kmh=[50] * 9, window_s=15))
    reply = ask(link_to(short, "view=drive"))
    assert "no stretch of the recording is sound" in text_of(reply, "sentence")
    assert "Remove the recording" in text_of(reply, "recording-inputs")
    assert scenario_of(ask(reply["link"], {"do": "remove_recording"})) == varied(EXAMPLE, recording=None)


def test_the_export_has_every_sample_with_its_status_or_why_it_is_left_out():
    text = ask("example=recording", {"do": "export", "name": "csv-en", "value": "replay"})["download"]["text"]
    rows = list(csv.reader(text.splitlines()))[1:399]
    assert [row[-1] for row in rows[11:14]] == ["", "Repeated time", ""]
    assert all(bool(row[4]) == bool(row[2]) != bool(row[-1]) for row in rows)
    assert next(float(row[0]) for row in rows if row[4] == "Intervention") == 52


def test_two_noisy_hours_at_10_hz_save_with_the_scenario():
    time, noise = np.arange(72_001) / 10, np.random.default_rng(0).normal(0, 0.3, (2, 72_001))
    recording = Recording.of(time, 25 * time + noise[0], 90 + noise[1])
    long = varied(EXAMPLE, recording=recording)
    assert documents.usable(documents.parse(documents.as_file(long).encode())) == long
    assert tokens.scenario_in(tokens.encode(long)) == long


def test_the_page_says_what_it_assumed_of_the_halts():
    def said(*places):
        steady = Recording.of(range(100), speed_kmh=[72] * 100)  # from 0 to 1980 m
        scenario = varied(EXAMPLE, recording=steady, drive={"halts": [{"eoa_m": each} for each in places]})
        return text_of(ask(link_to(scenario, "view=drive")), "risk")

    assert re.search("through the halt at 900 m.* ends before the halt at 3,000 m", said(900, 3000))
    assert "through 2 halts, the first at 500 m" in said(500, 900)
    assert "halt" not in said()


def test_noise_that_looks_like_jumps_calls_for_a_longer_window():
    places = 20 * np.arange(100) + np.random.default_rng(0).normal(0, 1.5, 100)
    noisy = link_to(varied(EXAMPLE, recording=Recording.of(range(100), places)), "view=drive")
    assert "a longer window" in text_of(ask(noisy), "risk")
    assert "a longer window" not in text_of(ask(noisy, typing("recording.window_s", "8")), "risk")


def test_the_page_tells_an_emergency_brake_from_a_service_brake():
    # At 115 km/h under a ceiling of 100, both models command the emergency brake (SRS A.3.1: above 107.5).
    line = {"line_speed_kmh": 100, "speed_limits": []}
    both = varied(EXAMPLE, track=line, recording=Recording.of(range(9), speed_kmh=[115] * 9))
    assert "Emergency brakes" not in text_of(ask(link_to(both, "view=drive")), "risk")
    # Fig. 1 in Marek, Myslivec and Drápal (2020), where only today's ETCS commands it. Begun 17 s earlier,
    # the braking is first measured at 106.2 km/h, which calls for the service brake (above 105.5).
    # Today's ETCS is then in target speed monitoring, where the emergency brake stands in (3.13.10.2.3).
    time = np.arange(-17, 83, 0.5)
    recording = Recording.of(time, 2938.333 + 25 * time - 0.15 * time**2)
    one = link_to(varied(EXAMPLES["run-fig1"].scenario, recording=recording), "view=drive")
    assert "Emergency brakes: 2 today, 0 with the proposal" in text_of(ask(one), "risk")
