"""Tables as text: every spelling gives the clean file's rows, and every doubt a message."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.scenario.problems import InputError
from engine.scenario.track import MOST_GRADIENTS, MOST_SPEED_LIMITS
from tests.webapp.formats.reading import cause, read_table
from webapp.formats.imports.content import MOST_BYTES
from webapp.formats.tables.catalogue import CATALOGUE

GRADIENTS, LIMITS, EMERGENCY = "track.gradients", "track.speed_limits", "train.brakes.emergency"
CLEAN = [{"from_m": 0, "permille": 0.7}, {"from_m": 1005, "permille": -12.3}]
GERMAN = "Längsprofil\r\nOrt [m];Neigung [‰]\r\n0;0,7\r\n1005;–12,3\r\n"
TEN = [0.99, 0.98, 0.97, 0.96, 0.95, 0.94, 0.93, 0.92, 0.91, 0.9]


@pytest.mark.parametrize(
    "text",
    [
        "from_m,permille\n0,0.7\n1005,-12.3\n",
        "FROM_M;PERMILLE\r0;0,7\r1005;−12,3",
        "\ufeffsep=;\nvon;Steigung\n0;+0,7\n1.005;-12,3",
        'Position,Gradient\n0,0.7\n"1,005",-12.3',
        'Position,Gradient\n0,"0,7"\n1005,"-12,3"',
        "fromM, gradientPermille\n0, 0.7\n1005, -12.3",
        "Position\tGradient\n0\t0.7\n1\u202f005\t-12.3",
        "Position;Gradient\n0;.7\n1'005;-1.23E+01",
        "Position (m)  Gradient (‰)\n   0   0,7\n1005 -12,3 in the tunnel",
        "von km Neigung in %\n0 0,07\n1,005 -1,23",
        "Strecke 4000, km 0 bis 2\nStand;2024\n\n;;\nab;Neigung\n\n0;0,7\n;;\n1005;-12,3\n;;",
        "Bemerkung;Neigung;km bis;km von\nTunnel, 2 Gleise;-12,3;2,0;1,005\n;0,7;1,005;0,000",
        "Ort;km;Neigung\nAdorf;0+000;0,7\nBedorf;1+005;-12,3",
        "km;Steigung (+) / Gefälle (−)\n0,0+0;0,7\n1,0+05;-12,3",
        "km,gradient %\n0,0.07\n1.005,-1.23",
        "Position;Neigung\n[km];[%]\n0;0,07\n1,005;-1,23",
        "Position;Neigung\n0;0,07 %\nkm 1,005;-1,23%",
        'Position;Neigung;Text\n0;0,7;"two\nlines"\n;;a remark\nPosition;Neigung;Text\n1005;-12,3;5" pipe',
        "| Position | Gradient |\n|---|---|\n| 0 | 0.7 |\n| 1005 | -12.3 |",
        "# survey of 2024\n# from_m permille\n0 0.7\n# tunnel\n1005 -12.3",
        "```csv\nfrom_m,permille\n0,0.7\n1005,-12.3\n```",
        "from_m,permille,remark\nm,-,-\n0,0.7\n1005,-12.3",
        "von;bis [km];Neigung\n0;1,005;0,7\n1,005;;-12,3",
        "von;bis;Neigung\nkm;km;‰\n0;1,005;0,7\n1,005;2;-12,3",
        "Start,End,Gradient\n0,1004,0.7\n1005,2000,-12.3",
        "Bahn-km;bis;Neigung\n0;Bedorf;0,7\n1,005;Cedorf;-12,3",
        "0,0.7\n1005,-12.3",
        "0 , 0.7\n1005 , -12.3",
        "0,0 0,7\n1005,0 -12,3",
        "Profile\n\t1005\t-12,3\ttunnel\n\t0\t0,7",
    ],
)
def test_spellings_give_exactly_the_clean_rows(text):
    assert read_table(text, GRADIENTS) == CLEAN
    assert read_table(text.encode(), GRADIENTS) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert read_table(GERMAN.encode(encoding), GRADIENTS) == CLEAN


@pytest.mark.parametrize("name", ["kmh", "v_zul", "Vmax [km/h]", "zul. Geschwindigkeit", "Speed limit"])
@pytest.mark.parametrize("gap", [";", "\t", ","])
def test_speed_headings(name, gap):
    assert read_table(f"km{gap}{name}\n1.1{gap}80", LIMITS) == [{"from_m": 1100, "kmh": 80}]


@pytest.mark.parametrize(
    ("table", "row"),
    [
        (LIMITS, {"from_m": -20, "kmh": 80}),
        ("track.reduced_adhesion", {"from_m": 100, "to_m": 900}),
        ("train.normal_service", {"from_kmh": 0, "ms2": 0.5}),
        ("train.brakes.service", {"from_kmh": 0, "ms2": 0.875}),
        (EMERGENCY, {"from_kmh": 0, "ms2": 1.1}),
        (EMERGENCY, {"from_kmh": 0, "ms2": 1.1, "kwet": 0.9, "kdry": 0.8}),
        ("national_values.kv_freight", {"from_kmh": 0, "k": 0.7}),
        ("national_values.kv_passenger", {"from_kmh": 0, "a": 0.7, "b": 0.8}),
        ("national_values.kr", {"from_m": 0, "k": 0.9}),
        ("drive.actions", {"at_m": 500, "acceleration_ms2": -0.5, "over_s": 3}),
    ],
)
@pytest.mark.parametrize("gap", [",", " "])
def test_every_table_under_its_keys_and_without_a_header(table, row, gap):
    values = gap.join(map(str, row.values()))
    assert read_table(f"{gap.join(row)}\n{values}", table) == [row]
    assert read_table(values, table) == [row]
    assert "must be from" in cause(f"{values}9e9", table)


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("gap", ";\t")
def test_kilometres_to_the_metre_beside_whole_numbers(mark, gap):
    text = f"km{gap}v\n1{mark}250{gap}80\n12{mark}125{gap}60"
    assert read_table(text, LIMITS) == [{"from_m": 1250, "kmh": 80}, {"from_m": 12125, "kmh": 60}]


def test_close_positions_are_metres_where_the_header_says_so():
    rows = read_table("Position [m];Neigung\n0,5;±0\n1,25;± 0,0", GRADIENTS)
    assert rows == [{"from_m": 0.5, "permille": 0}, {"from_m": 1.25, "permille": 0}]


@pytest.mark.parametrize("header", ["von;bis [km]", "von km;bis"])
def test_a_start_and_an_end_share_their_unit(header):
    assert read_table(f"{header}\n1,5;2,5", "track.reduced_adhesion") == [{"from_m": 1500, "to_m": 2500}]


def test_ten_kdry_columns_go_by_their_numbers():
    header = ";".join(f"Kdry {level}" for level in reversed(range(10)))
    text = f"v;a;{header}\n0;1.1;{';'.join(map(str, reversed(TEN)))}"
    assert read_table(text, EMERGENCY) == [{"from_kmh": 0, "ms2": 1.1, "kdry": TEN}]
    assert read_table(f"0 1.1 1 {' '.join(map(str, TEN))}", EMERGENCY)[0]["kdry"] == TEN


def test_an_action_may_leave_its_duration_empty():
    assert read_table("Ort;Beschleunigung;Dauer\n9;-1;\n5;0;2", "drive.actions") == [
        {"at_m": 5, "acceleration_ms2": 0, "over_s": 2},
        {"at_m": 9, "acceleration_ms2": -1},
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ab;Neigung\n0;1\n1,600;2", 'row 3: "1,600" can mean 1.6 or 1600'),
        ("sep=;\nab;Neigung\n\n1.600;2", 'row 4: "1.600" can mean 1.6 or 1600'),
        ("km;Neigung\n1.600;2,5", 'row 2: "1.600" can mean'),
        ("ab;Neigung\n0;1.5\n1.600;2,5", 'row 3: "1.600" can mean'),
        ("km;Neigung\n999;1\n1.001;2", 'row 3: "1.001" can mean'),
        ("Position;Neigung\n0,000;1\n1,250;2\n2,500;3", "no unit is named for from_m"),
        ("von;bis;Neigung\n200;300;4\n0;250;5", "row 3: the section ends at 250 m"),
        ("0;1\n5;±5", 'row 2: permille must be a number, not "±5"'),
        ("0;1\n5;±0,5", "row 2: permille must be a number"),
        (b"0;1;a\0\n5;2;b\n", "the file is damaged"),
        ("Position;km;Neigung\n0;0;1", 'both "Position" and "km" could be from_m'),
        ("km;Gefälle\n0;1", '"Gefälle" leaves open which sign'),
        ("Ort;Gefälle\nkm;‰\n0;1", '"Gefälle ‰" leaves open'),
        ("Mast;Gefälle\nkm;‰\n0;1", '"Gefälle" leaves open which sign'),
        ("km;Steigung;Gefälle\n0;1;", "leaves open which sign"),
        ("Gefälle\n0;1", "leaves open which sign"),
        ("Position;Speed\n0;80", "no column is recognised as permille"),
        ("Gradients in %\nPosition;Gradient\n0;1", 'row 1: "Gradients in %" may name the unit'),
        ("Position;Gradient [‰]\n0;1%", 'row 2: the unit of "1%"'),
        ("0+345;1\n1300;2", 'row 2: the unit of "1300"'),
        ("km;Neigung\n12+34;1", 'row 2: from_m must be a number, not "12+34"'),
        ("0;1\n\n500;2\n0;3", "rows 1 and 4 both start at 0"),
        ("from_m,permille\n0,2,5", 'row 2: "0 | 2 | 5" has more or fewer numbers'),
        ("Position Radius Gradient Height\n0 900 5 71\n50 3 72", 'row 3: "50 | 3 | 72" has more'),
        ("from_m,permille,note\n0,2,5,tunnel", "has more or fewer"),
        ("0 1\n1 600 5", 'row 2: "1 | 600 | 5" has more'),
        ('ab;Neigung;Text\n0;1;"\n5;2;"\n9;3;', "row 2: a quotation mark"),
        ("O;1\n5;2", 'row 1: from_m must be a number, not "O"'),
        ("1O;1\n5;2", 'row 1: from_m must be a number, not "1O"'),
        ("0;1\n5;", "row 2: permille is missing"),
        ("0;1\n#N/A;#N/A", "row 2: from_m must be a number"),
        ("0;1\n5;NaN", 'row 2: permille must be a number, not "NaN"'),
        ("0;1\n5;-inf", "row 2: permille must be a number"),
        ("0;1\n10²;2", "row 2: from_m must be a number"),
        ("km;‰\n5;1e999", "row 2: permille must be from -254 to 254"),
        ("km;Neigung %\n9;1\n0;30", "row 3: permille must be from -254 to 254, not 300"),
        ("0;1\n5;" + "x" * 99, f'"{"x" * 39}…"'),
        ("", "no rows of numbers"),
        ("from_m,permille\n", "no rows of numbers"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor xlsx"),
    ],
)
def test_doubts_name_the_row_and_the_cause(text, expected):
    assert expected in cause(text)


@pytest.mark.parametrize(
    ("table", "text", "expected"),
    [
        ("track.reduced_adhesion", "von km;bis\n1;3\n9;5", "row 3: the section must end beyond its start"),
        ("train.normal_service", "v;a\n50;1\n20;1", "row 3: the first step must start at 0"),
        (EMERGENCY, "v;a;kwet\n0;1;0.9\n50;1;", "row 3: kwet is missing"),
        (EMERGENCY, "v;a;Kdry at full load\n0;1;0.9", "has numbers, but no known heading"),
        (EMERGENCY, "0;1;1;0.9;0.8", "row 1: kdry is missing"),
    ],
)
def test_doubts_in_other_tables(table, text, expected):
    assert expected in cause(text, table)


def test_five_megabytes_within_the_row_limit():
    text = "ab;Neigung;Text\n" + "".join(f"{n};1,5;{'remark ' * 75}\n" for n in range(MOST_GRADIENTS))
    assert len(text) > 5 * 2**20
    assert read_table(text.encode(), GRADIENTS) == [
        {"from_m": n, "permille": 1.5} for n in range(MOST_GRADIENTS)
    ]


def test_limits_of_size():
    assert "larger than 10 MB" in cause(b" " * (MOST_BYTES + 1))
    assert "1024 columns" in cause("0;1" + ";x" * 2000)
    assert "1048576 rows" in cause("\n" * 2_000_000)
    assert "1000000 filled cells" in cause("".join(f"{n};1{';y' * 200}\n" for n in range(5000)))
    too_long = "".join(f"{n};80\n" for n in range(MOST_SPEED_LIMITS + 1))
    assert f"row {MOST_SPEED_LIMITS + 1}: this table may have at most" in cause(too_long, LIMITS)


PIECES = [*'0159.,;\t \n\n"+-e%#|ä\ud800', "km", "von", "Neigung", "v", "a", "kdry", "sep=", "0;1\n", "1,600"]


@settings(derandomize=True, deadline=None, max_examples=300, database=None)
@given(
    st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.binary(),
    st.sampled_from(list(CATALOGUE)),
)
def test_any_input_gives_sorted_rows_or_a_refusal(source, table):
    try:
        starts = [next(iter(row.values())) for row in read_table(source, table)]
    except InputError:
        assert cause(source, table).encode()
    else:
        assert starts == sorted(set(starts))
