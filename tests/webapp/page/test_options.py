"""The editors and the Model view's steps of the inputs that only some scenarios have."""

import pytest

from tests.engine.scenarios import decelerations, fig3, freight, gradients, state, unit
from tests.webapp.page.asking import ask, link_to, scenario_of, text_of, typing

OPEN = {"open": ["train", "track", "national"]}
WEAKER = {"emergency": decelerations((0, 0.5)), "service": decelerations((0, 0.4))}


@pytest.mark.parametrize(
    ("path", "typed", "section", "note"),
    [
        ("track.line_speed_kmh", "103", "track", "V_STATIC only in steps of 5"),
        ("track.gradients.0.permille", "2.5", "track", "G_A only in steps of 1"),
        ("national_values.M_NVKTINT", "1.12", "national", "M_NVKTINT only in steps of 0.05"),
        ("national_values.kr.0.k", "1.6", "national", "M_NVKRINT only up to 1.55"),
    ],
)
def test_a_value_that_etcs_cannot_transmit_is_used_with_a_note(path, typed, section, note):
    """The resolutions are those of SRS 7.5.1."""
    link = link_to(freight(track={"gradients": gradients((0, 2))}))
    assert "Used as given" not in text_of(ask(link, ui=OPEN), f"section-{section}")
    reply = ask(link, typing(path, typed), ui=OPEN)
    assert reply["ui"]["drafts"] == {}
    assert note in text_of(reply, f"section-{section}")


def test_special_brakes_start_as_a_copy_of_the_tables():
    reply = ask(
        link_to(unit()),
        typing("train.brakes.inhibited", True),
        typing("train.brakes.inhibited.service.0.ms2", "0,4"),
    )
    brakes = scenario_of(reply).train.brakes
    assert (brakes.inhibited.emergency, brakes.inhibited.service[0].ms2) == (brakes.emergency, 0.4)
    assert scenario_of(ask(reply["link"], typing("train.brakes.inhibited", False))) == unit()


def test_an_emptied_field_or_table_returns_to_the_standard():
    changes = {"train": {"brakes": {"t_bs_s": 10}, "kn_plus": decelerations((0, 5))}}
    remove = {"do": "remove_row", "name": "train.kn_plus", "index": 0}
    reply = ask(
        link_to(freight(**changes)),
        typing("train.brakes.t_bs_s", ""),
        remove,
        typing("national_values.A_NVMAXREDADH3", ""),
    )
    assert scenario_of(reply) == freight(national_values={"A_NVMAXREDADH3": None})


@pytest.mark.parametrize(
    ("scenario", "card", "shown"),
    [
        # 500 − 150·0.3/0.8 kPa
        (
            unit(
                train={"service_brake_feedback": True},
                national_values={"Q_NVSBFBPERM": True},
                state=state(3500, 72, -0.3),
            ),
            "feedback",
            "443.750",
        ),
        # 12 m + 5 m + 5 % of 400 m
        (unit(track={"balises": [{"at_m": 600}]}), "fronts", "37.0"),
        (
            unit(
                train={"brakes": {"inhibited": WEAKER}},
                track={"brake_inhibitions": [{"from_m": 3800, "to_m": 3900}]},
            ),
            "inhibited",
            "3,800 m",
        ),
        # 0.4 + (9.81/1.02 − 8)·(−10)/1000 m/s²
        (
            unit(
                train={"normal_service": decelerations((0, 0.4)), "kn_minus": decelerations((0, 8))},
                track={"gradients": gradients((-9000, -10))},
                national_values={"Q_NVGUIPERM": True},
            ),
            "guidance",
            "0.3838",
        ),
        # 0.5 − 0.8/10·4/2 m/s²
        (unit(state=state(3450, 72, -0.5), proposal={"fastest_release_s": 10}), "release", "0.3400"),
        (fig3(proposal={"keep_current_ebi": True}), "kept-ebi", "15.45"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_model_view_has_a_step_where_an_input_acts(scenario, card, shown):
    assert shown in text_of(ask(link_to(scenario, "view=model")), f"card-{card}")
    with pytest.raises(StopIteration):
        text_of(ask(link_to(unit(), "view=model")), f"card-{card}")


def test_the_model_view_shows_the_displayed_target_once_i_is_passed():
    def row(position):
        text = text_of(ask(link_to(unit(state=state(position, 72)), "view=model")), "card-display")
        return text.partition("Its distance (m)")[2].partition("to the stop")[0]

    # I lies 20²/2 + 20·22 = 640 m before the stop.
    assert (row(3359), row(3361)) == ("––", "639.0639.0")
