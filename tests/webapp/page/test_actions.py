"""Edits and buttons, and requests that no browser would send."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Scenario
from tests.webapp.page.asking import answers, ask, scenario_of, text_of, typing
from webapp.examples import EXAMPLES
from webapp.formats.documents import essentials
from webapp.state.actions import ACTIONS
from webapp.state.fields import FIELDS, TABLES
from webapp.ui.nodes import descendants

FIG3 = EXAMPLES["paper-fig3"].scenario


def keys_in(schema, node, path=""):
    """The path of every value that a scenario can hold."""
    if "$ref" in node:
        return keys_in(schema, schema["$defs"][node["$ref"].rpartition("/")[2]], path)
    if options := node.get("anyOf", node.get("oneOf")):
        return {
            key for option in options if option.get("type") != "null" for key in keys_in(schema, option, path)
        }
    if "$ref" in node.get("items", ()):
        return keys_in(schema, node["items"], f"{path}*.")
    inner = node.get("properties", {}).items()
    return {key for name, each in inner for key in keys_in(schema, each, f"{path}{name}.")} or {path[:-1]}


def test_every_key_of_the_scenario_has_an_editor():
    schema = Scenario.model_json_schema()
    typed = {key for key in keys_in(schema, schema) if not key.startswith("recording.")}
    by_other_fields = {"state.acceleration_ms2", "drive.actions.*.release", "proposal.keep_current_ebi"}
    assert typed - FIELDS.keys() == {"version", *by_other_fields}
    assert scenario_of(ask("", typing("design", "keep_current_ebi"))).proposal.keep_current_ebi
    assert scenario_of(ask("", typing("deceleration", "0.4"))).state.acceleration_ms2 == -0.4


@pytest.mark.parametrize(("name", "kinds"), [("suburban", "lambda gamma"), ("paper-fig3", "gamma lambda")])
def test_switching_the_brake_model_and_back_loses_nothing(name, kinds):
    there, back = (typing("train.brakes.kind", kind) for kind in kinds.split())
    switched = ask(f"example={name}", there)
    assert scenario_of(switched).train.brakes.kind == there["value"]
    assert scenario_of(ask(switched["link"], back, ui=switched["ui"])) == EXAMPLES[name].scenario


def test_the_choice_of_baseline_says_when_t_indication_is_fixed():
    fixed, free = (ask(f"example={name}", ui={"open": ["national"]}) for name in ("paper-fig3", "friman"))
    assert "T_indication is set to 9 s" in text_of(fixed, "section-national")
    assert "T_indication" not in text_of(free, "section-national")


def test_a_refused_edit_is_taken_once_another_makes_it_valid():
    first = ask("", typing("train.length_m", "1200"), typing("train.brakes.position", "passenger_p"))
    assert first["ui"]["drafts"] == {"train.brakes.position": "passenger_p"}
    second = ask(first["link"], typing("train.length_m", "300"), ui=first["ui"])
    train = scenario_of(second).train
    assert (train.length_m, train.brakes.position, second["ui"]["drafts"]) == (300, "passenger_p", {})


def test_an_svl_at_its_eoa_moves_with_it():
    stop = scenario_of(ask("", typing("track.stop.eoa_m", "4500"))).track.stop
    assert (stop.eoa_m, stop.svl_m) == (4500, 4500)


def test_a_slope_too_steep_is_refused_at_its_cell_and_the_scenario_stays():
    reply = ask("example=friman", typing("track.gradients.1.permille", "-200"), ui={"open": ["track"]})
    assert "cannot hold the train" in text_of(reply, "field-track-gradients")
    assert scenario_of(reply) == EXAMPLES["friman"].scenario


@pytest.mark.parametrize("edit", [typing("state.speed_kmh", "80"), typing("train.length_m", "500")])
def test_an_edited_example_says_so_and_offers_the_way_back(edit):
    def is_marked(reply):
        note = next(n["props"] for n in descendants(reply["tree"]) if n["props"].get("id") == "note")
        assert ("edited" in note["className"]) == text_of(reply, "examples").startswith(
            "Edited: Paper, Fig. 1"
        )
        return "edited" in note["className"]

    staged = ask("example=paper-fig1", {"do": "stage", "index": 3})
    edited = ask(staged["link"], edit)
    restored = ask(edited["link"], {"do": "example", "value": "paper-fig1"})
    assert [is_marked(each) for each in (staged, edited, restored)] == [False, True, False]
    assert scenario_of(restored) == EXAMPLES["paper-fig1"].scenario


def test_fields_show_no_absurd_range_and_no_millimetres():
    reply = ask("example=risk", ui={"open": ["track"]})
    values = {n["props"].get("data-path"): n["props"].get("data-value") for n in descendants(reply["tree"])}
    assert (values["distance"], values["state.position_m"]) == ("1061.7", "2938.3")
    assert text_of(reply, "field-track-stop-eoa_m-hint") == "EOA"
    assert text_of(reply, "field-track-line_speed_kmh-hint") == "5 to 600"


@pytest.mark.parametrize("path", TABLES)
def test_a_row_can_be_added_to_each_table(path):
    def rows(reply):
        node = scenario_of(reply)
        for key in path.split("."):
            node = getattr(node, key)
        return len(node or ())

    before = ask("example=suburban", typing("train.brakes.inhibited", True))
    assert rows(ask(before["link"], {"do": "add_row", "name": path})) == rows(before) + 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"version": 2}', "version: is not known"),
        ("[" * 5000, "nested too deeply"),
        (json.dumps(essentials(FIG3)).replace("640.0", "NaN"), "must be a finite number"),
        ('{"steps": []}', "no such step"),
        ("", "not valid JSON"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_changes_nothing(content, cause):
    reply = ask("example=friman", {"do": "open_file", "value": content})
    assert cause in text_of(reply, "notices")
    assert scenario_of(reply) == EXAMPLES["friman"].scenario


def test_a_bad_file_is_refused_on_the_page_of_a_damaged_link_too():
    assert "not valid JSON" in text_of(ask("s=x", {"do": "open_file", "value": "?"}), "notices")


@pytest.mark.parametrize(
    "text", ["", "[]", '{"id": NaN}', '{"width": 1e9}', "[" * 10**6, '{"link": "\\ud800"}', '{"x": 1}']
)
def test_a_malformed_request_is_refused(text):
    for answer in (answers().page, answers().frames):
        assert json.loads(answer(text)).keys() == {"refused"}


PATHS = st.sampled_from(
    [*(path.replace("*", "0") for path in FIELDS), *TABLES, "view", "lang", "trains", "step", "", "a.b"]
)
VALUES = st.sampled_from(
    [
        "",
        "0",
        "1",
        "-1",
        "0,5",
        "1e99",
        "nan",
        "300",
        "gamma",
        "lambda",
        "given",
        "onboard",
        "model",
        "risk",
        "x",
        "1;2",
        "km;v\n2;80",
        True,
        False,
    ]
)
ACTION = st.fixed_dictionaries(
    {
        "do": st.sampled_from(["set", "slide", "section", "page", "dialog", "export", "?", *ACTIONS])
        | st.sampled_from(["open_file", "import_choice", "import", "reverse"])
        | st.just("set")
    },
    optional={
        "name": PATHS,
        "value": VALUES,
        "index": st.integers(0, 9),
        "numbers": st.dictionaries(st.sampled_from(["position_m", "speed_kmh", "x"]), st.floats(-1e9, 1e9)),
    },
)


@settings(max_examples=150)
@given(st.sampled_from(["", "example=suburban", "story=tour&step=3", "s=x"]), st.lists(ACTION, max_size=4))
def test_any_actions_give_a_page_whose_link_opens_again(link, actions):
    reply = json.loads(answers().page(json.dumps({"link": link, "actions": actions})))
    again = json.loads(answers().page(json.dumps({"link": reply["link"], "actions": [{"do": "dismiss"}]})))
    assert reply["tree"]
    assert again["link"] == reply["link"]
