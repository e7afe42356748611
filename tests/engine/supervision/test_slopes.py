"""Which slopes are refused, and how curves are kept."""

import numpy as np
import pytest

from engine import InputError, compare, sweep
from engine.supervision import store
from engine.supervision.approach import prepare
from tests.engine.scenarios import (
    KMH,
    STOP_M,
    decelerations,
    freight,
    gradients,
    positions,
    speed_limits,
    state,
    unit,
)

WEAK_GUIDANCE = {"normal_service": decelerations((0, 0.2))}
STEEP = gradients((0, 1), (3000, -200), (3500, 0))


def refusal(scenario):
    with pytest.raises(InputError) as caught:
        compare(scenario)
    (problem,) = caught.value.problems
    return problem


@pytest.mark.parametrize(
    ("train", "permille", "brake"),
    [
        ({"brakes": {"emergency": decelerations((0, 0.4))}}, -50, "emergency"),
        ({}, -90, "service"),
        (WEAK_GUIDANCE, -30, "normal service"),
    ],
)
def test_a_slope_that_a_brake_cannot_hold_is_named_by_its_own_place(train, permille, brake):
    track = {"gradients": gradients((0, 1), (3000, permille), (3500, 0))}
    problem = refusal(unit(train=train, track=track, national_values={"Q_NVGUIPERM": True}))
    assert problem.field == "track.gradients.1.permille"
    assert (
        problem.cause == f"the {brake} brake cannot hold the train on the {permille} ‰ that begin at 3000 m"
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"track": {"gradients": gradients((-9000, -200), (-8000, 0))}},
        {
            "track": {
                "gradients": gradients((-900, -200), (-800, 0)),
                "speed_limits": speed_limits((-500, 40), (0, 160)),
            }
        },
        {"track": {"gradients": gradients((4100, -200)), "speed_limits": speed_limits((5000, 40))}},
        {"train": WEAK_GUIDANCE, "track": {"gradients": gradients((3000, -30), (3100, 0))}},
        {"track": {"gradients": gradients((3000, -200), (3300, 0))}, "state": state(3600, 72)},
    ],
    ids=["beyond any curve", "behind, before a limit", "beyond the stop", "guidance off", "just left behind"],
)
def test_a_slope_that_this_trains_limits_do_not_need_is_accepted(changes):
    assert compare(unit(**changes)).gains["EBI"].current_m == pytest.approx(STOP_M - 200 - 80)


def test_a_sweep_is_refused_once_its_states_need_the_slope():
    scenario = unit(track={"gradients": STEEP}, state=state(3800, 20))
    assert list(sweep(scenario, position_m=[3750, 3990]).current.status) == ["NoS", "IntS"]
    with pytest.raises(InputError, match="begin at 3000 m"):
        sweep(scenario, position_m=[2000, 3990])


def test_a_cap_of_0_makes_the_curve_flat():
    track = {"reduced_adhesion": [{"from_m": 3600, "to_m": 3700}]}
    svl = compare(unit(track=track, national_values={"A_NVMAXREDADH2": 0})).current.targets[1]
    assert positions(svl)["EBD"] == pytest.approx(STOP_M - 200 - 300, abs=0.01)


@pytest.mark.parametrize(
    ("national", "field"),
    [
        ({"kv_freight": [{"from_kmh": 0, "k": 0}]}, "kv_freight"),
        ({"kv_freight": [{"from_kmh": 0, "k": 0.7}, {"from_kmh": 80, "k": 0}]}, "kv_freight"),
        ({"kr": [{"from_m": 0, "k": 0}]}, "kr"),
        ({"A_NVMAXREDADH3": 0}, "A_NVMAXREDADH3"),
    ],
)
def test_a_0_that_leaves_the_train_no_brake_is_named(national, field):
    track = {"reduced_adhesion": [{"from_m": 3900, "to_m": 4100}]}
    assert refusal(freight(track=track, national_values=national)).field == f"national_values.{field}"


def test_a_0_that_this_train_does_not_use_is_accepted():
    national = {"kv_passenger": [{"from_kmh": 0, "a": 0, "b": 0}], "A_NVMAXREDADH3": 0}
    national["kv_freight"] = [{"from_kmh": 0, "k": 0.7}, {"from_kmh": 160, "k": 0}]
    assert compare(freight(national_values=national)).gains == compare(freight()).gains


def test_a_curve_is_built_as_far_as_a_state_needs():
    table = decelerations((0, 1), (180, 0.5))
    scenario = unit(train={"brakes": {"emergency": table}}, track={"line_speed_kmh": 60})
    assert prepare(scenario).targets[1].curve.squares[1] < (100 * KMH) ** 2
    ebd = sweep(scenario, speed_kmh=[36, 216]).current.targets[1].limits["EBD"].position_m
    np.testing.assert_allclose(ebd, [STOP_M - 50, STOP_M - 50**2 / 2 - (60**2 - 50**2)])


def test_no_curve_is_built_until_it_is_needed_and_the_store_keeps_its_bound():
    slopes = gradients(*((at / 4, at % 7) for at in range(10_000)))
    limits = speed_limits(*((2500 + at, 150 - at / 10) for at in range(1000)))
    store.forget()
    approach = prepare(unit(train={"length_m": 0.1}, track={"gradients": slopes, "speed_limits": limits}))
    assert store.bytes_kept() < 10_000_000
    built = sum(each.nbytes for target in approach.targets for each in (target.curve, target.guidance))
    assert built > store.MOST_BYTES >= store.bytes_kept()
