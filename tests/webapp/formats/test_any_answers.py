"""Whatever the cells and the reader's answers, an import ends in a scenario, a question or a refusal."""

import json
from collections import Counter
from random import Random

from tests.webapp.formats.reading import objections
from tests.webapp.formats.samples import LINE, ROLLING_STOCK, TRAIN
from tests.webapp.inputs import FIG3
from webapp.formats.tables.catalogue import CATALOGUE
from webapp.state.importing import Upload, pending_import, with_choice

KINDS = [*CATALOGUE, *["track.gradients", "track.speed_limits", "recording", "national_values"] * 4, "import"]
HEADINGS = [
    "km",
    "Position",
    "bis",
    "Länge",
    "Gradient",
    "Gefälle",
    "Sign",
    "v [m/s]",
    "Line",
    "t",
    "lat",
    "lon",
    "a",
    "?",
    "",
]
CELLS = [
    "",
    "",
    "0",
    "1",
    "-4",
    "0,5",
    "1,600",
    "1e99",
    "up",
    "down",
    "1:80",
    "12+345",
    "10:00:01",
    "M_NVKTINT",
    "M_NVKVINT",
    "Yes",
]
ROUNDS = 400


def random_cells(chance):
    def column():
        step, odd = chance.choice([0, 1, 1, 20, 500, -500]), chance.choice([0, 0, 0, 0.2, 1])
        cells = (chance.choice(CELLS) if chance.random() < odd else str(n * step) for n in range(count))
        return [chance.choice(HEADINGS), *cells]

    count = chance.choice([1, 2, 3, 9])
    rows = list(zip(*(column() for _ in range(chance.randint(1, 4))), strict=True))
    return "\n".join(map(chance.choice(";\t, ").join, rows[chance.random() < 0.2 :]))


def damaged_json(chance):
    data = node = json.loads(json.dumps(chance.choice([LINE, TRAIN, ROLLING_STOCK])))
    while True:
        key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not node[key] or not isinstance(node[key], dict | list) or chance.random() < 0.2:
            node[key] = chance.choice([None, 0, -1, 1e308, "x", [], {}, [[]], True])
            return json.dumps(data)
        node = node[key]


def test_any_cells_and_any_answers():
    outcomes = Counter()
    for seed in range(ROUNDS):
        chance, given = Random(seed), {}
        upload, kind = Upload(text=(random_cells if seed % 4 else damaged_json)(chance)), chance.choice(KINDS)
        for _ in range(6):
            pending = pending_import(FIG3, kind, upload, given)
            assert bool(pending.scenario) != bool([str(each) for each in objections(pending.preview)]), seed
            outcomes["read" if pending.scenario else "refused" if pending.preview.problems else "asked"] += 1
            choices = pending.preview.choices
            offered = [each for each in choices.open if each.answers] or list(choices.made.values())
            if not offered:
                break
            choice = chance.choice(offered)
            given = with_choice(given, choice.key, chance.choice(choice.answers or ("7", "x")))
    assert min(outcomes[each] for each in ("read", "refused", "asked")) > ROUNDS / 10
