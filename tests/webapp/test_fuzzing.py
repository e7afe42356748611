"""Seeded damage to links and tables. Each gives a usable result or a refusal that can be shown."""

import json
import math
import re
from collections import Counter
from random import Random

import pytest

from engine import InputError, compare
from tests.webapp.formats.reading import read_table
from tests.webapp.formats.workbooks import SHEET, parts, workbook, zipped
from tests.webapp.inputs import FIG3, token_of
from webapp.examples import EXAMPLES
from webapp.formats import tokens
from webapp.formats.tables.catalogue import CATALOGUE
from webapp.language import Language
from webapp.state import link
from webapp.state.options import Options

ROUNDS = 400
ODD_VALUES = [
    *(None, True, "", "x", "\ud800", "{a}", "gamma", "onboard", "4.0.0", [], {}, [[]], [{}], [1] * 10),
    *({"\ud800": 1}, {"kind": []}, {"kind": "\ud800"}, math.nan, math.inf, 5e-324, 1e308, 10**30),
    *(0, 1, -1, 0.01, 0.05, 3, -3, 5, 120, 254, -254, 600, 1e7, -1e7),
]
ODD_TEXTS = ["", "0", "1", "2", "-1", "nan", "1e999", "9" * 5000, "٣", ",", "0,0.2", "%ff", "%00", "true"]
SCRAPS = [
    *(sign.encode() for sign in "\";,.\n-+ \t#%|'²٣\0"),
    b"e9",
    b"9" * 20,
    b"km",
    b"sep=",
    b"\xed\xa0\x80",
]
TEXT_TABLES = [
    ("track.gradients", b"from_m,permille\n0,0.7\n1005,-12.3\n"),
    ("track.gradients", b'Titel\nkm;Neigung [%];Text\n0,0+0;0,07;"a\nb"\n1,005;-1,23;x\n'),
    ("track.speed_limits", b"von;bis;v\nkm;km;km/h\n0,5;1,250;80\n1,250;2;60\n"),
    ("track.speed_limits", "km\tv\n1\t80\n".encode("utf-16")),
    ("track.reduced_adhesion", b"von\tbis\n100\t500\n700\t900"),
    ("train.brakes.emergency", b"v a kwet kdry\n0 1.1 0.9 0.8\n50 1 1 1\n"),
    ("train.brakes.emergency", b"0 1.1 1" + b" 0.9" * 10),
    ("drive.actions", b"sep=;\nat;a;over\n[m];;[s]\n0;1;\n500;1;2"),
]
WORKBOOK = parts(
    workbook([["km", "Neigung %"], [0, 0.7], [1.005, -0.01]], formats={"A3": '0.0" km"', "B3": "0.0%"})
)


def damaged(random, data):
    data = bytearray(data)
    for _ in range(random.choice([1, 1, 2, 5])):
        place = random.randrange(len(data) + 1)
        data[place : place + random.choice([0, 0, 1, 4])] = random.choice([b"", random.randbytes(1), *SCRAPS])
    return bytes(data)


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def odd_scenario(random):
    data = random.choice(list(EXAMPLES.values())).scenario.model_dump(mode="json")
    node, key = random.choice(list(places(data)))
    if random.random() < 0.15:
        del node[key]
    else:
        node[key] = random.choice(ODD_VALUES)
    return data


def odd_values(random):
    scenario = tokens.scenario_in(token_of(json.dumps(odd_scenario(random)).encode()))
    assert compare(scenario).model_dump_json()
    assert tokens.scenario_in(tokens.encode(scenario)) == scenario


def damaged_token(random):
    assert tokens.scenario_in(damaged(random, tokens.encode(FIG3).encode()).decode("latin-1")) == FIG3


def damaged_json(random):
    scenario = tokens.scenario_in(token_of(damaged(random, FIG3.model_dump_json(indent=1).encode())))
    assert tokens.scenario_in(tokens.encode(scenario)) == scenario


def opened(fragment):
    keys, t = link.keys_of(fragment), Language("en")
    options, problems = link.with_keys(Options(), keys, t)
    assert all(str(problem).encode() for problem in problems)
    return link.opened(keys, options, t), problems


def odd_fragment(random):
    nested = [
        f"{name}.{key}"
        for name, value in Options().model_dump().items()
        if isinstance(value, dict)
        for key in value
    ]
    keys = [*Options.model_fields, *nested, "s", "", ".", "also.0", "view.x"]
    scenario = odd_scenario(random)
    packed = [token_of(json.dumps(data).encode()) for data in (scenario, {"steps": [{"scenario": scenario}]})]
    values = [*ODD_TEXTS, *packed * 2, "tour", "friman", "de", "drive"]
    first, _ = opened("&".join(f"{random.choice(keys)}={random.choice(values)}" for _ in range(3)))
    again, problems = opened(first.fragment)
    assert (again.scenario, problems) == (first.scenario, [])


def check_table(source, table):
    rows = read_table(source, table)
    starts = [row[CATALOGUE[table].columns[0].key] for row in rows]
    assert starts == sorted(set(starts))
    assert CATALOGUE[table].adapter.validate_python(rows)


def test_the_tables_are_sound_before_the_damage():
    for table, source in [*TEXT_TABLES, ("track.gradients", zipped(WORKBOOK))]:
        check_table(source, table)


def damaged_text(random):
    table, text = random.choice(TEXT_TABLES)
    check_table(damaged(random, text), table)


def damaged_archive(random):
    data = bytearray(zipped(WORKBOOK))
    data[random.randrange(len(data))] = random.randrange(256)
    check_table(random.choice([bytes(data), damaged(random, data)]), "track.gradients")


def odd_workbook(random):
    """Still well-formed XML, with another value in one attribute or element."""
    name = random.choice([SHEET, SHEET, "xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"])
    xml = WORKBOOK[name]
    value = random.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<>]+(?=</)', xml)))
    odd = random.choice([*ODD_TEXTS, "s", "d", "b", "str", "A0", "ZZZZ1", "..", "/"]).encode()
    check_table(zipped(WORKBOOK | {name: xml[: value.start()] + odd + xml[value.end() :]}), "track.gradients")


@pytest.mark.parametrize(
    "attempt",
    [odd_values, damaged_token, damaged_json, odd_fragment, damaged_text, damaged_archive, odd_workbook],
)
def test_damage_is_harmless_or_refused(attempt):
    outcomes = Counter()
    for seed in range(ROUNDS):
        try:
            attempt(Random(seed))
            outcomes["read"] += 1
        except InputError as error:
            outcomes["refused" if str(error).encode() else "unexplained"] += 1
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    assert outcomes.keys() == {"read", "refused"}
