"""National values as they are published. The values are illustrative; the codes are those of SRS 7.5.1."""

import pytest

from tests.webapp.formats.reading import cause, imported, tuples
from tests.webapp.formats.workbooks import workbook

KIND = "national_values"
EXPECTED = {"Q_NVSBTSMPERM": False, "M_NVKTINT": 1.25, "M_NVEBCL": 4, "A_NVMAXREDADH2": 0.55}


@pytest.mark.parametrize(
    "source",
    [
        "Title\nName;Value;Unit\nV_NVSTFF;40;km/h\nQ_NVSBTSMPERM;No;\nM_NVKTINT;1,25;\n"
        "M_NVEBCL;99,99;%\nA_NVMAXREDADH2;0,55;m/s²",
        "V_NVSTFF = 40 km/h\nQ_NVSBTSMPERM = Nein\nM_NVKTINT = 1,25\n"
        "M_NVEBCL = 99.99 %\nA_NVMAXREDADH2 = 0.55 m/s2",
        "v_nvstff: 40\nq_nvsbtsmperm: false\nm_nvktint: 1.25\nm_nvebcl: 4\na_nvmaxredadh2: 0.55",
        'V_NVSTFF,40\nQ_NVSBTSMPERM,0\nM_NVKTINT,"1,25"\nM_NVEBCL,0.9999\nA_NVMAXREDADH2,0.55',
        "No\tName\tMeaning\tDefault\tValue\n1\tV_NVSTFF\tSR speed\t40\t40\n2\tQ_NVSBTSMPERM\tBrake\tYes\tNo\n"
        "3\tM_NVKTINT\tKt\t1.1\t1.25\n4\tM_NVEBCL\tLevel\t9\t4\n5\tA_NVMAXREDADH2\tCap\t0.7\t0.55",
        workbook(
            [["Notes"]],
            [
                ["M_NVEBCL", 0.9999],
                ["V_NVSTFF", 40],
                ["Q_NVSBTSMPERM", False],
                ["M_NVKTINT", 1.25],
                ["A_NVMAXREDADH2", 0.55],
            ],
            formats={"B1": "0.00%"},
        ),
    ],
    ids=range(6),
)
def test_spellings(source):
    scenario, said = imported(source)
    assert {name: getattr(scenario.national_values, name) for name in EXPECTED} == EXPECTED
    assert "Not used: V_NVSTFF." in said
    assert "unlike the SRS's defaults: Q_NVINHSMICPERM." in said


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("Q_NVEMRRLS;Only at standstill", False),
        ("Q_NVEMRRLS;When permitted speed is no longer exceeded", True),
        ("Q_NVSBFBPERM;Yes", True),
        ("M_NVEBCL;50 %", 0),
        ("M_NVEBCL;99,9999999", 9),
        ("M_NVAVADH;25 %", 0.25),
        ("A_NVMAXREDADH1;No maximum deceleration, display time to indication", None),
        ("A_NVMAXREDADH1;62", None),
    ],
)
def test_values_in_words_and_codes(line, value):
    assert getattr(imported(line)[0].national_values, line.partition(";")[0]) == value


def test_the_steps_of_kv_and_kr_and_the_location_accuracy():
    scenario, _ = imported(
        "Q_NVKVINTSET 0\nV_NVKVINT 0\nM_NVKVINT 0.8\nV_NVKVINT(1) 100\nM_NVKVINT(1) 0.6\n"
        "Q_NVKVINTSET passenger\nM_NVKVINT 0.9\nM_NVKVINT 0.76\n"
        "M_NVKRINT_1 1\nL_NVKRINT_2 1,000 m\nM_NVKRINT_2 0.85\nQ_NVLOCACC 5 m"
    )
    values = scenario.national_values
    assert (tuples(values.kv_freight), tuples(values.kv_passenger)) == (
        [(0, 0.8), (100, 0.6)],
        [(0, 0.9, 0.76)],
    )
    assert (tuples(values.kr), scenario.track.stop.location_accuracy_m) == ([(0, 1), (1000, 0.85)], 5)


def test_a_list_of_several_countries_asks_for_the_column():
    text = "Name;North;South\nM_NVKTINT;1,2;1,3"
    assert "which column holds the values: North, South" in cause(text, KIND)
    assert imported(text, KIND, {"column.South": "value"})[0].national_values.M_NVKTINT == 1.3


def test_all_problems_come_at_once():
    text = (
        "Q_NVGUIPERM;maybe\nM_NVKTINT;22\nM_NVEBCL;95 %\nM_NVKTIN;1\nA_NVP12;1 km/h\nM_NVAVADH;0\nM_NVAVADH;1"
    )
    assert cause(text, KIND).splitlines() == [
        'Q_NVGUIPERM: must be Yes or No, 1 or 0, not "maybe"',
        'M_NVEBCL: must be a code from 0 to 9, or 50, 90, 99, 99.9 … 99.9999999 %, not "95 %"',
        'M_NVKTIN: is not a known key; the nearest is "M_NVKTINT"',
        "A_NVP12: cannot be in km/h",
        "M_NVAVADH: is given twice, with different values",
        "M_NVKTINT: must be at most 1.55",
    ]


def test_a_decimal_comma_between_commas_is_refused():
    assert "may be one number" in cause("Name,Value\nM_NVKTINT,1,15", KIND)
