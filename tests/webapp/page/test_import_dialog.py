"""The import dialog, without a browser. The files are illustrative."""

import base64
import gzip
import json

import pytest

from tests.webapp.formats.reading import tuples
from tests.webapp.formats.samples import LINE, ROLLING_STOCK, TRAIN, gpx
from tests.webapp.formats.workbooks import workbook
from tests.webapp.inputs import FIG3, document
from tests.webapp.page.asking import ask, scenario_of, text_of
from webapp.formats.tables.catalogue import CATALOGUE
from webapp.state.fields import TABLES
from webapp.state.link import keys_of
from webapp.ui.nodes import descendants

IMPORT = {"do": "import"}


def file_of(content):
    data = content.encode() if isinstance(content, str) else content
    return {"name": "file", "size": len(data), "gzip": base64.b64encode(gzip.compress(data)).decode()}


def opening(content, *actions, kind="", link=""):
    return ask(link, {"do": "open_file", "name": kind}, *actions, upload=file_of(content))


def choosing(key, value):
    return {"do": "import_choice", "name": key, "value": value}


def props_of(reply, name):
    return next(node["props"] for node in descendants(reply["tree"]) if node["props"].get("id") == name)


def test_every_table_of_the_editors_can_be_imported():
    assert TABLES.keys() == CATALOGUE.keys()


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("km;Neigung\n0;1\n2;-3", ""),
        (workbook([["Notes"]], [["km", "v"], [1, 80]]), ""),
        ("von;bis\n1000;2000", "track.reduced_adhesion"),
        ("0;0,5", "train.normal_service"),
        ("M_NVKTINT 1,2", ""),
        (json.dumps(LINE), "track.gradients"),
        (json.dumps(TRAIN), ""),
        (json.dumps(ROLLING_STOCK), ""),
        (gpx(), ""),
    ],
    ids=range(9),
)
def test_a_clean_file_is_shown_first_and_then_takes_one_click(content, kind, language):
    shown = opening(content, kind=kind, link=f"lang={language}")
    assert (scenario_of(shown), props_of(shown, "import-confirm")["disabled"]) == (FIG3, False)
    assert text_of(shown, "import-result")
    done = ask(shown["link"], IMPORT, ui=shown["ui"], upload=file_of(content))
    assert (done["ui"]["dialog"], done["ui"]["import_choices"], done["ui"]["notices"]) == ("", None, [])
    assert scenario_of(done) != FIG3
    assert (keys_of(done["link"]).get("view") == "drive") == (content == gpx())


def test_nothing_is_imported_while_a_choice_is_open():
    text = "km;Neigung\n9;4\n8;-7"
    reply = opening(text, IMPORT)
    assert (scenario_of(reply), props_of(reply, "import-confirm")["disabled"]) == (FIG3, True)
    assert props_of(reply, "import-direction")["data-value"] == ""
    assert "the positions fall" in text_of(reply, "import-objections")
    reply = opening(text, choosing("direction", "falling"), choosing("move", True))
    assert ": 1,000 m, from −9,000 to −8,000 m. Lowest −7 ‰, highest 4 ‰" in text_of(reply, "import-result")


def test_a_role_moves_to_the_column_that_is_given_it_last():
    picks = (
        choosing("column.2", "permille"),
        choosing("column.3", "permille"),
        choosing("column.2", "unused"),
    )
    reply = opening("km;a [‰];b [‰]\n0;1;2", *picks[:2], IMPORT, picks[2], IMPORT, kind="track.gradients")
    assert tuples(scenario_of(reply).track.gradients) == [(0, 2)]


def test_a_scenario_opens_at_once_and_a_file_of_another_kind_is_named():
    assert (
        scenario_of(opening(document(title="Süd").decode().replace("\\u00fc", "ü").encode("cp1252"))).title
        == "Süd"
    )
    assert "this is XML" in opening("<railml></railml>")["ui"]["notices"][0]


@pytest.mark.parametrize(
    ("upload", "expected"),
    [
        ({"size": 40 * 2**20}, "larger than 32 MB"),
        ({"size": 20 * 2**20}, "larger than 10 MB"),
        ({"gzip": "AAAA"}, "did not arrive whole"),
        (file_of(bytes(33 * 2**20)) | {"size": 1}, "larger than 32 MB"),
        (file_of(b"0;1\n" * 3 * 2**20), "larger than 10 MB"),
    ],
    ids=range(5),
)
def test_the_limits_on_size(upload, expected):
    reply = ask("", {"do": "open_file", "name": "track.gradients"}, upload=upload)
    assert expected in text_of(reply, "import-objections")


def test_the_line_is_turned_from_the_track_section():
    reply = ask("", {"do": "reverse"})
    assert (scenario_of(reply).state.position_m, scenario_of(reply).track.stop.eoa_m) == (-4000, -2400)
    assert "The stop is at -2400 m" in text_of(reply, "notices")
