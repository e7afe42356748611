"""The driver's tables: an action with no acceleration is a release, and a halt's SvL follows its EOA."""

import pytest

from engine import InputError
from tests.engine.scenarios import unit
from webapp.state.edits import edited
from webapp.state.link import Link
from webapp.state.options import Options

CELL = "drive.actions.0.acceleration_ms2"


def test_emptying_an_acceleration_makes_a_release_and_typing_one_undoes_it():
    link = Link(unit(drive={"actions": [{"at_m": 2000, "acceleration_ms2": -0.3}]}), Options())
    released = edited(link, {CELL: ""})
    assert released.scenario == unit(drive={"actions": [{"at_m": 2000, "release": True}]})
    assert edited(released, {CELL: "-0.3"}).scenario == link.scenario


@pytest.mark.parametrize(
    ("keys", "cause"), [({}, "is needed"), ({"release": True, "acceleration_ms2": 0}, "cannot be given")]
)
def test_an_action_is_either_an_acceleration_or_a_release(keys, cause):
    with pytest.raises(InputError, match=rf"{CELL}: {cause}"):
        unit(drive={"actions": [{"at_m": 2000, **keys}]})


def test_the_svl_of_a_halt_moves_with_its_eoa_unless_it_has_a_place_of_its_own():
    link = Link(unit(drive={"halts": [{"eoa_m": 2000}, {"eoa_m": 3000, "svl_m": 3200}]}), Options())
    halts = edited(link, {"drive.halts.0.eoa_m": "2100", "drive.halts.1.eoa_m": "3100"}).scenario.drive.halts
    assert [halt.svl_m for halt in halts] == [2100, 3200]
