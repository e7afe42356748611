"""The forms that real tables have: each gives its rows, or asks and then gives them. All are illustrative."""

import pytest

from tests.webapp.formats.reading import GRADIENTS, LIMITS, cause, imported, preview_of, read_table, tuples
from tests.webapp.formats.workbooks import workbook

SEVERAL = "Line;Direction;km;Vmax\n1;up;0,0;140\n1;up;3,0;100\n1;down;2,2;70\n2;up;1,5;50"


@pytest.mark.parametrize(
    ("table", "text", "rows"),
    [
        (
            GRADIENTS,
            "From,To,Gradient,Way\n0,500,5,down\n500,900,0,\n900,1200,2,Up",
            [(0, -5), (500, 0), (900, 2)],
        ),
        (GRADIENTS, "km;Neigung;Art\n0;5;Gefälle\n2;3;Steigung", [(0, -5), (2000, 3)]),
        (GRADIENTS, "km;Sign;Gradient\n0;-;5\n2;+;3", [(0, -5), (2000, 3)]),
        (GRADIENTS, "begin,end,gradient\n100,400,-2\n900,1500,6", [(100, -2), (400, 0), (900, 6), (1500, 0)]),
        (GRADIENTS, "d (m),Gradient G (‰)\n0,1\n2000,1\n2000,-5\n4500,-5", [(0, 1), (2000, -5)]),
        (GRADIENTS, "s [m],gradient [‰]\n0,0\n40,2", [(0, 0), (40, 2)]),
        (GRADIENTS, "Length (m),Gradient\n2000,-4\n700,9\n700,1", [(0, -4), (2000, 9), (2700, 1)]),
        (GRADIENTS, "km,Gradient\n0,1 in 200\n1,level\n2,-1:80", [(0, 5), (1000, 0), (2000, -12.5)]),
        (GRADIENTS, "km,Gradient 1 in X\n0,-400\n1,0", [(0, -2.5), (1000, 0)]),
        (GRADIENTS, "km,Gradient [-]\n0,0.012", [(0, 12)]),
        (GRADIENTS, "km,Gradient,Radius,No\n0,1,300,1\n2,2,800,2\n5,3,500,3", [(0, 1), (2000, 2), (5000, 3)]),
        (GRADIENTS, "Position [m],Gradient [‰],Remark\n0,1,Br".encode() + b"\xfccke", [(0, 1)]),
        (
            LIMITS,
            "Start (m),End (m),Speed\n500,800,60\n3000,3100,40",
            [(500, 60), (800, 100), (3000, 40), (3100, 100)],
        ),
        (LIMITS, "Start (m),End (m),Speed\n500,800,60", [(500, 60), (800, 100)]),
        (
            LIMITS,
            "km,Length [m],Speed\n1,250,60\n2,100,40",
            [(1000, 60), (1250, 100), (2000, 40), (2100, 100)],
        ),
        (LIMITS, "position [m],speed limit [m/s]\n0,20\n700,35", [(0, 72), (700, 126)]),
        (LIMITS, "Position (miles),Speed (mph)\n1,50", [(1609.344, 80.4672)]),
        (LIMITS, "Line;km;Vmax\n7;0;80\n7;2;60", [(0, 80), (2000, 60)]),
        ("drive.halts", "Halt [km];SvL;Dwell\n1,5;1,55;45\n3;;", [(1500, 1550, 45), (3000,)]),
        ("track.balises", "Balise km;Q_LOCACC [m]\n0,5;2\n1,25;", [(500, 2), (1250,)]),
        ("track.brake_inhibitions", "From [km];To\n1;2,5", [(1000, 2500)]),
        ("train.kn_plus", "v;Kn+\n0;2\n80;3", [(0, 2), (80, 3)]),
        ("drive.actions", "at_m;acceleration_ms2\n500;-1\n900;", [(500, -1), (900, True)]),
    ],
)
def test_a_form_that_leaves_nothing_open(table, text, rows):
    assert tuples(read_table(text, table)) == rows


@pytest.mark.parametrize(
    ("table", "text", "open_choices", "given", "rows"),
    [
        (
            GRADIENTS,
            "km;Neigung\n9,0;4\n8,5;-7\n7,2;1",
            "direction",
            {"direction": "falling"},
            [(-9000, 4), (-8500, -7), (-7200, 1)],
        ),
        (
            GRADIENTS,
            "km;Neigung\n9,0;4\n8,5;-7",
            "direction",
            {"direction": "rising"},
            [(8500, -7), (9000, 4)],
        ),
        (
            GRADIENTS,
            "von km;bis km;Neigung\n5;4;1\n4;3;2",
            "direction",
            {"direction": "falling"},
            [(-5000, 1), (-4000, 2)],
        ),
        (
            GRADIENTS,
            "Distance [m],Gradient\n2000,-4\n700,9\n900,1",
            "column.1",
            {"column.1": "length_m", "start": "100"},
            [(100, -4), (2100, 9), (2800, 1)],
        ),
        (
            GRADIENTS,
            "Start,Gradient\n0,0\n900,-0.015",
            "unit.permille",
            {"unit.permille": "fraction"},
            [(0, 0), (900, -15)],
        ),
        (
            GRADIENTS,
            "km,Gradient\n0,200\n1,-125",
            "unit.permille",
            {"unit.permille": "1:n"},
            [(0, 5), (1000, -8)],
        ),
        (GRADIENTS, "Gradients in %\nkm;Gradient\n0;1", "unit.permille", {"unit.permille": "%"}, [(0, 10)]),
        (GRADIENTS, "km;Gefälle\n0;4\n1;-2", "downhill", {"downhill": "positive"}, [(0, -4), (1000, 2)]),
        (
            GRADIENTS,
            "km,Gradient,Way\n0,4,up\n1,2,down",
            "column.3",
            {"column.way": "sign"},
            [(0, 4), (1000, -2)],
        ),
        (
            GRADIENTS,
            "km;Gradient;Typ\n0;4;stoupá\n1;2;klesá\n2;1;klesá",
            "column.3",
            {"column.3": "sign", "downhill": "klesá"},
            [(0, 4), (1000, -2), (2000, -1)],
        ),
        (
            GRADIENTS,
            "km;Gradient;Q_GDIR\n0;4;1\n1;2;0",
            "column.3",
            {"column.3": "sign", "downhill": "0"},
            [(0, 4), (1000, -2)],
        ),
        (GRADIENTS, "ab;Neigung\n0;1\n1,600;2", "decimal", {"decimal": "point"}, [(0, 1), (1600, 2)]),
        (
            GRADIENTS,
            "0;100;5\n100;200;3",
            "column.3",
            {"column.2": "to_m", "column.3": "permille"},
            [(0, 5), (100, 3)],
        ),
        (
            GRADIENTS,
            "PK (km);Déclivité (‰)\n0;3\n1,5;-2",
            "role.from_m role.permille",
            {"column.1": "from_m", "column.2": "permille"},
            [(0, 3), (1500, -2)],
        ),
        (
            GRADIENTS,
            "Position;km;Neigung\n0;0;1\n9000;7;2",
            "column.1",
            {"column.km": "from_m", "column.1": "unused"},
            [(0, 1), (7000, 2)],
        ),
        (
            LIMITS,
            "Position,Speed\n0,160\n12.5,120\n40.1,90",
            "unit.from_m",
            {"unit.from_m": "km"},
            [(0, 160), (12500, 120), (40100, 90)],
        ),
        (
            LIMITS,
            "Position,Speed\n0,160\n12,120\n40,90",
            "unit.from_m",
            {"unit.from_m": "km"},
            [(0, 160), (12000, 120), (40000, 90)],
        ),
        (LIMITS, "km,Speed\n0,44.4\n1,25", "unit.kmh", {"unit.kmh": "m/s"}, [(0, 159.84), (1000, 90)]),
        (
            LIMITS,
            "début,vitesse\n20,200\n60,160",
            "role.from_m role.kmh",
            {"column.1": "from_m", "column.2": "kmh", "unit.from_m": "km"},
            [(20000, 200), (60000, 160)],
        ),
        (
            LIMITS,
            "Start (m),fin,Speed\n500,800,60\n3000,3100,40",
            "column.2",
            {"column.fin": "to_m"},
            [(500, 60), (800, 100), (3000, 40), (3100, 100)],
        ),
        (
            LIMITS,
            "km,délka (m),Speed\n1,250,60\n2,100,40",
            "column.2",
            {"column.2": "length_m"},
            [(1000, 60), (1250, 100), (2000, 40), (2100, 100)],
        ),
        (LIMITS, SEVERAL, "where.1 where.2", {"where.Line": "1", "where.2": "UP"}, [(0, 140), (3000, 100)]),
        (
            "track.balises",
            "km\n9\n8,5\n7",
            "direction",
            {"direction": "falling"},
            [(-9000,), (-8500,), (-7000,)],
        ),
        (LIMITS, SEVERAL, "where.1 where.2", {"where.1": "2"}, [(1500, 50)]),
        (LIMITS, "Trať;km;Vmax\nA;0;80\nA;5;60\nB;2;40", "where.1", {"where.1": "A"}, [(0, 80), (5000, 60)]),
        (
            LIMITS,
            "Line;km;Vmax\nA;0;80\n;5;60\nB;7;40\n;9;30",
            "where.1",
            {"where.1": "B"},
            [(7000, 40), (9000, 30)],
        ),
        (
            LIMITS,
            workbook([["km", "v"], [1, 80]], [["km", "v"], [2, 60]]),
            "sheet",
            {"sheet": "B"},
            [(2000, 60)],
        ),
    ],
    ids=lambda value: "xlsx" if isinstance(value, bytes) else None,
)
def test_a_form_that_asks(table, text, open_choices, given, rows):
    preview = preview_of(text, table)
    assert (preview.changes, preview.problems) == (None, [])
    assert [choice.key for choice in preview.choices.open] == open_choices.split()
    assert tuples(read_table(text, table, given)) == rows


def test_a_column_under_an_unknown_heading_needs_its_unit():
    assert "no unit is named for from_m" in cause(
        "début,v\n2000,200\n6000,160", LIMITS, {"column.1": "from_m"}
    )


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"column.9": "from_m"}, 'no single column is headed "9"; give its number, from 1 to 2'),
        ({"column.1": "start"}, '"start" is not among from_m, permille'),
        ({"unit.from_m": "furlong"}, '"furlong" is not among m, km'),
        ({"column.1": "from_m", "column.2": "from_m"}, "only one column can be from_m"),
        ({"where.1": "7"}, '"7" is not among 0, 2'),
    ],
)
def test_an_answer_that_does_not_fit(given, expected):
    assert expected in cause("km;Gradient\n0;1\n2;3", GRADIENTS, given)


def test_ends_under_an_unknown_heading_are_noticed_although_the_sections_overlap():
    assert "may hold ends" in cause("Start (m),fin,Speed\n1000,5000,80\n2000,2500,40", LIMITS)


def test_a_sign_that_contradicts_its_gradient():
    assert "row 2: the gradient is negative, but" in cause("km;Gradient;Sign\n0;-4;+\n1;2;-")


def test_one_line_is_taken_from_more_rows_than_a_table_may_have():
    text = "Line;km;v\n" + "".join(f"{line};{km};80\n" for line in range(40) for km in range(100))
    assert len(read_table(text, LIMITS, {"where.1": "39"})) == 100


@pytest.mark.parametrize(
    ("table", "text", "expected"),
    [
        (GRADIENTS, "begin,end,gradient\n100,400,-2\n900,1500,6", "gaps between the sections"),
        (
            GRADIENTS,
            "km;Gradient\n0;1\n3;2",
            "A target at 4000 m lies beyond the last gradient row at 3000 m",
        ),
        (GRADIENTS, "km;Gradient\n7;1\n9;2", "The train, at 2400 m, lies before the first gradient row"),
        (LIMITS, "km;v\n0;160", "limits above the line speed of 100 km/h"),
    ],
)
def test_what_is_assumed_is_said(table, text, expected):
    assert expected in imported(text, table)[1]


def test_the_train_and_the_stop_move_onto_a_table_on_request():
    scenario, _ = imported("von km;bis km;Neigung\n70;72;1\n72;75;2", GRADIENTS, move=True)
    assert (scenario.state.position_m, scenario.track.stop.eoa_m) == (70_000, 75_000)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("km;Neigung\n0;1", GRADIENTS),
        ("km;Vmax\n0;80", LIMITS),
        ("M_NVKTINT: 1.2\nM_NVEBCL: 7", "national_values"),
        ("t;Position;v [km/h]\n0;0;0", "recording"),
    ],
)
def test_a_file_shows_what_it_is(text, kind):
    preview = preview_of(text, "")
    assert preview.kind == kind
    assert "content" not in [choice.key for choice in preview.choices.open]
    assert preview_of("0;1", "").choices.open[0].key == "content"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"type": "FeatureCollection", "features": []}', "this is JSON, but neither a scenario"),
        ("[[0, 1], [500, 2]]", "this is JSON, but"),
        ("%YAML 1.2\n---\npaths: []", "this is YAML"),
        ("name: line\nsections:\n  - [0, 80, 1.5]\n  - [900, 60, 2]", "this is YAML"),
        ('<?xml version="1.0"?>\n<railml/>', "this is XML"),
        (b"%PDF-1.7\n\x80\x01", "this is PDF"),
        ('{"track": {}}', "this is a scenario"),
    ],
)
def test_a_file_of_another_kind_is_told_what_it_is(text, expected):
    assert expected in cause(text)


@pytest.mark.parametrize(
    ("table", "text", "rows"),
    [
        (GRADIENTS, "from_m,permille,note\n0,1,cut\n500,2,bridge\n900,4,cut", [(0, 1), (500, 2), (900, 4)]),
        (GRADIENTS, "Position,Gradient\n0,1\n250.5,2\n800,-3", [(0, 1), (250.5, 2), (800, -3)]),
        (LIMITS, "from_m,kmh,Signal,freight\n0,100,12,80\n1000,80,14,60", [(0, 100), (1000, 80)]),
    ],
)
def test_what_leaves_nothing_open_is_read_with_no_question(table, text, rows):
    assert tuples(read_table(text, table)) == [*rows]


def test_a_note_that_says_downhill_is_not_passed_over():
    assert "may hold the sign" in cause("from_m,permille,note\n0,1,cut\n500,2,downhill\n900,4,cut")


@pytest.mark.parametrize(
    ("heading", "steepest", "doubted"), [("Gradient", 2.5, True), ("Gradient", 6, False), ("‰", 2.5, False)]
)
def test_gradients_that_could_be_per_cent_are_read_with_a_remark(heading, steepest, doubted):
    text = f"km,{heading}\n0,0.5\n1,-1.2\n2,{steepest}\n3,-0.8"
    assert tuples(read_table(text, GRADIENTS)) == [(0, 0.5), (1000, -1.2), (2000, steepest), (3000, -0.8)]
    assert ("per cent" in imported(text, GRADIENTS)[1]) == doubted
