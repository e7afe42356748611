"""Which design? For the train of Marek, Myslivec and Drápal (2020), with no speed compensation."""

import pytest

from engine import InputError, drive
from engine.scenario.schema import Proposal
from engine.studies import DesignInputs, which_design
from engine.studies.common import varied
from engine.studies.designs import DESIGNS, proposal_of
from engine.studies.margins import needless_margins
from tests.engine.scenarios import STOP_M, fig3, gradients, speed_limits, state
from tests.engine.studies.examples import EXAMPLES
from tests.engine.studies.manual import table


@pytest.mark.parametrize("row", table("studies.md", "Which design?"), ids=lambda row: " ".join(row[:2]))
def test_the_needless_margins_of_the_manual(row):
    """The table is from a separate calculation; a run on each side of a margin confirms it."""
    base = fig3(national_values={"Q_NVSBTSMPERM": row[0] == "yes"})
    deceleration, *margins = (float(cell.split()[0]) for cell in row[1:])
    for name, expected in zip(DESIGNS, margins, strict=True):
        scenario = varied(base, proposal=proposal_of(base, name, None))
        model = "current" if name == "current" else "proposed"
        [margin] = needless_margins(scenario, model, (deceleration,))
        assert margin == pytest.approx(expected, abs=1)
        for aim in (margin - 1, margin + 1)[not expected :]:
            aiming = varied(
                scenario, state=state(STOP_M - aim - 25**2 / (2 * deceleration), 90, -deceleration)
            )
            assert (getattr(drive(aiming), model).first_intervention_m is None) == (aim > margin)


def test_todays_margin_is_the_greatest_lead_of_its_ebi_over_the_parabola():
    # V·T_be + V²/(2·A_safe) − V²/(2·a) is greatest at V = T_be / (1/a − 1/A_safe).
    [margin] = needless_margins(fig3(national_values={"Q_NVSBTSMPERM": False}), "current", (0.3,))
    assert margin == pytest.approx(15.4528**2 / (2 * (1 / 0.3 - 1 / 0.600705)), abs=0.15)


@pytest.fixture(scope="module")
def fig3_designs():
    return which_design(fig3())


def test_with_a_service_brake_keeping_todays_ebi_is_the_choice(fig3_designs):
    found = fig3_designs
    assert found.choice == (found.designs["keep_current_ebi"], False)
    for design in list(found.designs.values())[1:]:
        runs = drive(varied(fig3(), proposal=design.proposal))
        between = runs.proposed.first_intervention_m - runs.current.first_intervention_m
        assert design.intervention.metres == pytest.approx(between, abs=1)
        assert design.time_to_stop_s < found.designs["current"].time_to_stop_s


def test_without_one_only_the_slow_release_gains_and_it_does_not_cover_an_instant_one():
    found = which_design(EXAMPLES["risk"])
    today, published, kept, slow = found.designs.values()
    assert found.choice == (slow, True)
    assert (kept.intervention.metres, kept.instant_overrun_m) == pytest.approx((0, 0), abs=0.05)
    assert published.intervention.never
    assert published.instant_overrun_m == pytest.approx(48.8, abs=0.5)
    assert slow.slow_overrun_m == today.slow_overrun_m == 0 < found.added_overrun_m(slow)
    # 0.3 m/s² of a full 0.0075 × 117 + 0.076, which takes 45 s in position G (SRS A.3.7.5, UIC 540).
    assert found.slow_release_s == pytest.approx(45 * 0.3 / 0.9535, abs=0.1)


def test_downhill_only_the_overrun_beyond_todays_is_added():
    found = which_design(varied(EXAMPLES["risk"], track={"gradients": gradients((0, -10))}))
    added = [found.added_overrun_m(design) for design in found.designs.values()]
    assert added[:3] == pytest.approx([0, 116 - 74, 0], abs=0.6)
    assert found.added_overrun_m(found.designs["fastest_release"], slow=True) == 0


def test_the_scenarios_own_design_and_speed_limits_change_nothing(fig3_designs):
    changed = fig3(proposal={"keep_current_ebi": True}, track={"speed_limits": speed_limits((3000, 20))})
    plain, same = fig3_designs, which_design(changed)
    assert [each.intervention for each in plain.designs.values()] == [
        each.intervention for each in same.designs.values()
    ]
    assert proposal_of(changed, "fastest_release", DesignInputs(fastest_release_s=60)) == Proposal(
        fastest_release_s=60
    )


def test_a_train_that_does_not_brake_is_refused():
    with pytest.raises(InputError, match="needs a moving train that brakes"):
        which_design(fig3(state=state(2400, 90)))
