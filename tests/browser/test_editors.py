"""Editing, importing, opening and saving. The lines here are illustrative."""

import json
import random

import openpyxl
import pytest
from playwright.sync_api import expect

from engine import Scenario, compare
from webapp.examples import EXAMPLES
from webapp.formats import tokens

GRADIENTS, LIMITS = "#field-track-gradients", "#field-track-speed_limits"


def rows(table):
    return [tuple(dict(row).values()) for row in table]


def test_a_gamma_train_on_an_imported_line_is_shared_and_reopened(visit, tmp_path):
    reader = visit()
    reader.press("Train")
    reader.choose("train.brakes.kind", "gamma")
    typed = {"emergency.0.ms2": "1", "emergency.0.kdry": "0,8", "t_be_react_s": "1", "t_be_s": "3"}
    for path, text in (typed | {"t_bs_react_s": "1", "t_bs_s": "4"}).items():
        reader.type(f"train.brakes.{path}", text)

    (tmp_path / "line.csv").write_bytes("Strecke 1\nKm;Neigung [%]\n\n3,0;-1,0\n0,0;0\n".encode("cp1252"))
    book = openpyxl.Workbook()
    for row in (("from_m", "kmh"), (5000, 60)):
        book.active.append(row)
    book.save(tmp_path / "limits.xlsx")
    reader.press("Track")
    for table, name in ((GRADIENTS, "line.csv"), (LIMITS, "limits.xlsx")):
        reader.press("Import or paste", table)
        reader.upload("Choose a file", tmp_path / name)
        reader.press("Import")
        expect(reader["dialog"]).to_have_count(0)

    reader.press("Share")
    other = visit(reader["#share-url"].inner_text())
    assert rows(other.scenario.track.gradients) == [(0, 0), (3000, -10)]
    assert rows(other.scenario.track.speed_limits) == [(5000, 60)]
    # By hand: 25 m/s, A_safe = 0.8 · 1 − 9.81 · 10 / 1020, and 3 s of build-up.
    assert other.cell("current.EBI.m") == pytest.approx(25**2 / (2 * (0.8 - 98.1 / 1020)) + 75, abs=0.5)
    assert other["#sentence"].inner_text() == reader["#sentence"].inner_text()


def test_an_awkward_table_is_dropped_and_imported_by_choosing_its_columns(visit):
    reader = visit("example=friman")
    text = "Ligne;début;fin;<img src=x onerror=alert(1)>\n1;0,5;0,8;60\n1;3,0;3,1;40\n2;1,0;2,0;90"
    dropped = reader.page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a.csv')); return d; }",
        text,
    )
    reader["main"].dispatch_event("drop", {"dataTransfer": dropped})
    answers = {"content": "track.speed_limits", "column-2": "from_m", "column-4": "kmh", "where-1": "1"}
    for name, answer in (answers | {"column-3": "to_m", "unit-from_m": "km"}).items():
        expect(reader["#import-confirm"]).to_be_disabled()
        reader[f"#import-{name}"].select_option(answer)
        reader.settle()
    reader.says("<img src=x onerror=alert(1)>", "#import-cells")
    reader.says(": 2,600 m, from 500 to 3,100 m. Lowest 40 km/h", "#import-result")
    expect(reader["dialog .scatterlayer .trace"]).to_have_count(1)
    assert reader.scenario == EXAMPLES["friman"].scenario
    reader.press("Import")
    between = reader.scenario.track.line_speed_kmh
    assert rows(reader.scenario.track.speed_limits) == [
        (500, 60),
        (800, between),
        (3000, 40),
        (3100, between),
    ]


def test_cells_pasted_into_a_table_are_shown_and_can_be_mended(visit):
    reader = visit("example=friman")
    reader.press("Track")
    reader.page.evaluate("navigator.clipboard.writeText('100\\t-2,5\\n900\\tsteep')")
    reader.field("track.gradients.0.from_m").focus()
    reader.key("ControlOrMeta+v")
    reader.says("row 2", "#import-objections")
    expect(reader["#pasted"]).to_have_value("100\t-2,5\n900\tsteep")
    reader["#pasted"].fill("100\t-2,5\n900\t4")
    reader.press("Import")
    assert rows(reader.scenario.track.gradients) == [(100, -2.5), (900, 4)]


def test_rows_are_added_edited_and_removed_in_place(visit):
    reader = visit("example=friman")
    reader.press("Track")
    reader.press("Add row", GRADIENTS)
    reader.type("track.gradients.2.permille", "-150")
    reader.type("track.gradients.2.from_m", "700")
    reader.says("both start at 700", GRADIENTS)
    reader.type("track.gradients.2.permille", "3")
    reader.type("track.gradients.2.from_m", "100")
    reader.press("Remove row 2", GRADIENTS)
    assert rows(reader.scenario.track.gradients) == [(100, 3), (1200, -20)]
    expect(reader.field("track.gradients.1.permille")).to_have_value("-20")


def test_a_saved_scenario_opens_again_and_a_bad_file_changes_nothing(visit, tmp_path):
    name, content = visit("example=suburban").download("Save the scenario")
    assert name == "etcs-suburban-scenario.json"
    (tmp_path / name).write_bytes(content)
    (tmp_path / "bad.json").write_text(json.dumps(json.loads(content) | {"basline": "4.0.0"}))
    reader = visit()
    reader.upload("Open a file", tmp_path / "bad.json")
    reader.says('basline: is not a known key; the nearest is "baseline"', "#notices")
    reader.says("887 m later")
    reader.upload("Open a file", tmp_path / name)
    assert reader.scenario == EXAMPLES["suburban"].scenario


def thirty_targets():
    data = EXAMPLES["suburban"].scenario.model_dump()
    steps = [(1000 + 150 * n + 75 * up, 110 if up else 100 - 2 * n) for n in range(28) for up in (0, 1)]
    data["track"] |= {
        "speed_limits": [{"from_m": m, "kmh": v} for m, v in steps],
        "stop": {"eoa_m": 5600, "svl_m": 5700},
    }
    return Scenario.model_validate(data | {"state": data["state"] | {"position_m": 300}})


def test_thirty_targets_stay_readable_and_no_hover_box_is_clipped(visit):
    scenario = thirty_targets()
    reader = visit(f"s={tokens.encode(scenario)}&curves=1")
    expect(reader["#proposed-chart [data-part=target]"]).to_have_count(30)
    assert reader.overlapping_labels() == []
    result = compare(scenario).current
    governing = result.targets[result.governing]
    reader.says(f"{governing.speed_kmh:g} km/h", "#current-chart .layer")
    expect(reader["#current-chart [data-part=governing]"]).to_have_count(1)
    reader["#proposed-chart [data-part=target]"].last.hover()
    box = reader["#tip"].bounding_box()
    assert 0 <= box["x"] < box["x"] + box["width"] <= 1366


def test_a_long_line_is_paged_and_its_link_offers_the_file(visit, tmp_path):
    chance = random.Random(1)
    lines = (f"{n * 50},{chance.uniform(-9, 9):.2f}" for n in range(5000))
    (tmp_path / "long.csv").write_text("\n".join(["from_m,permille", *lines]))
    reader = visit()
    reader.press("Track")
    reader.press("Import or paste", GRADIENTS)
    reader.upload("Choose a file", tmp_path / "long.csv")
    reader.press("Import")
    reader.press("Last rows")
    expect(reader.field("track.gradients.4999.from_m")).to_have_value("249950")
    reader.press("Share")
    reader.says("send the file instead", "dialog")
    assert len(json.loads(reader.download("Save the scenario")[1])["track"]["gradients"]) == 5000


def test_the_model_view_walks_from_the_brakes_to_the_limits(visit):
    """A_safe, T_be and T_bs are those of the train in Marek, Myslivec and Drápal (2020)."""
    reader = visit("view=model")
    assert reader.table("brakes")[0][3] == "0.6007"
    assert [row[:2] for row in reader.table("times")[:2]] == [["T_be (s)", "15.45"], ["T_bs (s)", "20.73"]]
    name, current, proposed, _, clause = reader.table("steps")[1]
    assert (name, clause) == ("SBI (m)", "SRS 3.13.9.3.3")
    assert float(proposed.replace(",", "")) - float(current.replace(",", "")) == pytest.approx(887, abs=0.5)


def test_the_chart_of_an_import_is_never_drawn_taller_than_its_box(visit, tmp_path):
    path = tmp_path / "profile.csv"
    path.write_text("from_m,permille\n0,5\n2000,-12")
    reader = visit("example=paper-fig3")
    reader.page.evaluate(
        """() => { window.heights = new Set(); new MutationObserver(() => {
            const drawn = document.querySelector("dialog svg.main-svg[height]");
            if (drawn) heights.add(Number(drawn.getAttribute("height")));
        }).observe(document.body, { subtree: true, childList: true, attributes: true }); }"""
    )
    reader.upload("Open a file", path)
    box = reader[".import-chart"].bounding_box()
    assert reader.page.evaluate("Math.max(...heights)") == pytest.approx(box["height"], abs=1)
