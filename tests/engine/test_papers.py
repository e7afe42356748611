"""The figures of the source papers. docs/validation.md says which settings were fitted to them.

"Marek" is Marek, Myslivec and Drápal, SIGNAL+DRAHT 3/2020; "the update" is their later article with Bubeník.
"""

import numpy as np
import pytest

from engine import compare, sweep
from engine.supervision.approach import prepare
from tests.engine.scenarios import (
    KMH,
    NO_SERVICE_BRAKE,
    STOP_M,
    UNCOMPENSATED,
    fig3,
    freight,
    positions,
    state,
    unit,
)

FIG1_SPEEDS = np.array([90, 85, 80, 75, 70, 65])
UPDATE_VALUES = UNCOMPENSATED | NO_SERVICE_BRAKE | {"Q_NVGUIPERM": True}


def stopping_short(speed_kmh, braking, short):
    """Where a train is at this speed if it will stop `short` metres before the target."""
    return STOP_M - short - (speed_kmh * KMH) ** 2 / (2 * braking)


def fig1(speeds, **national_values):
    scenario = freight(national_values=NO_SERVICE_BRAKE | national_values)
    return sweep(
        scenario, position_m=stopping_short(speeds, 0.3, 20), speed_kmh=speeds, acceleration_ms2=-0.3
    )


def test_marek_train_has_the_printed_deceleration_and_build_up_time():
    brakes = prepare(freight()).brakes
    assert brakes.safe.at(90 * KMH) == pytest.approx(0.6, abs=0.005)
    assert brakes.safe.edges[0] / KMH == pytest.approx(130, abs=1)
    assert brakes.t_be.equivalent == pytest.approx(15.5, abs=0.05)


def test_marek_fig1_has_the_six_printed_statuses():
    result = fig1(FIG1_SPEEDS)
    assert list(result.current.status) == ["IndS", "OvS", "WaS", "WaS", "IntS", "IntS"]
    assert set(result.proposed.status) == {"NoS"}


def test_marek_fig1_intervenes_about_650_m_before_the_target():
    speeds = np.linspace(90, 65, 2501)
    first = speeds[np.argmax(fig1(speeds).current.status == "IntS")]
    assert STOP_M - stopping_short(first, 0.3, 20) == pytest.approx(650, abs=20)


def test_marek_fig1_run_is_never_braked_under_the_proposal():
    speeds = np.linspace(90, 0.1, 900)
    assert set(fig1(speeds).proposed.status) == {"NoS", "IndS"}
    assert not any(t.has_limits.any() for t in fig1(speeds, **UNCOMPENSATED).proposed.targets)


def test_marek_fig3_gains_887_m_and_991_m():
    gains = compare(fig3()).gains
    assert (round(gains["SBI"].gain_m), round(gains["I"].gain_m)) == (887, 991)


@pytest.mark.parametrize("braking", [0.175, 0.37])
def test_marek_fig4_follows_formula_7(braking):
    # The figure prints no times. These are formula 7 with the conversion model's numbers (A.3.7, A.3.8).
    reaction, whole, full = 1.1 * 9.3, 1.1 * (12 + 0.05 * 6.4**2), 0.7 * 0.9 * (0.0075 * 117 + 0.076)
    result = compare(fig3(state=state(2800, 90, -braking), proposal={"reduce_by_deceleration": True}))
    assert result.current.targets[1].t_be_s == pytest.approx(whole)
    assert result.proposed.targets[1].t_be_s == pytest.approx(
        reaction + (whole - reaction) * (1 - braking / (0.95 * full))
    )


@pytest.mark.parametrize(
    ("step", "current", "proposed", "has_limits"),
    [
        pytest.param(state(STOP_M - 3500, 90), "NoS", "NoS", True, id="a"),
        pytest.param(state(STOP_M - 1605, 90), "IndS", "IndS", True, id="b"),
        pytest.param(state(STOP_M - 1470, 90, -0.16), "IndS", "NoS", True, id="c"),
        pytest.param(state(stopping_short(67, 0.22, 50), 67, -0.22), "IndS", "NoS", False, id="d"),
        pytest.param(state(stopping_short(25, 0.22, 50), 25, -0.22), "WaS", "NoS", False, id="e"),
    ],
)
def test_update_tab1_has_the_printed_statuses(step, current, proposed, has_limits):
    result = compare(freight(state=step, national_values=UPDATE_VALUES))
    assert (result.current.status, result.proposed.status) == (current, proposed)
    assert bool(result.proposed.targets[1].limits) == has_limits


def test_update_tab1_first_indicates_at_1605_m():
    # 2.5 m is a tenth of a second's travel: the table shows the state just after the indication.
    indication = compare(freight(state=state(500, 90), national_values=UPDATE_VALUES)).gains["I"]
    assert STOP_M - indication.current_m == pytest.approx(1605, abs=2.5)
    assert indication.gain_m == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("step", "model", "limit", "distance"),
    [
        pytest.param(state(STOP_M - 1470, 90, -0.16), "current", "EBI", 906.5, id="c, current"),
        pytest.param(state(STOP_M - 1470, 90, -0.16), "proposed", "I", 1032.7, id="c, proposed"),
        pytest.param(state(stopping_short(67, 0.22, 50), 67, -0.22), "current", "P", 650.3, id="d, current"),
    ],
)
def test_update_tab1_has_the_printed_limits(step, model, limit, distance):
    # The chart labels that are legible in a scan. It lost their decimal points and what they label.
    svl = getattr(compare(freight(state=step, national_values=UPDATE_VALUES)), model).targets[1]
    assert STOP_M - positions(svl)[limit] == pytest.approx(distance, abs=0.05)


def test_the_proposal_has_a_cliff_where_the_parabola_ends_at_the_target():
    # From 60 km/h, 0.5 m/s² take 277.78 m.
    scenario = freight(state=state(STOP_M - 277.78, 60), national_values=UNCOMPENSATED)
    assert list(sweep(scenario, acceleration_ms2=[-0.5001, -0.4999]).proposed.status) == ["NoS", "IntS"]


def test_fehlauer_and_kahl_find_the_indication_about_600_m_before_ebi():
    svl = positions(compare(unit(state=state(0, 160), national_values=NO_SERVICE_BRAKE)).current.targets[1])
    assert svl["EBI"] - svl["I"] == pytest.approx(600, abs=25)


def test_fehlauer_and_kahl_find_the_first_alert_3_s_later_under_3_6_0():
    old, new = (compare(unit(state=state(0, 160), baseline=baseline)) for baseline in ("3.4.0", "3.6.0"))
    assert new.pre_indication_m is None
    assert (new.gains["I"].current_m - old.pre_indication_m) / (160 * KMH) == pytest.approx(3)
