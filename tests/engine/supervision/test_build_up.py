import numpy as np
import pytest
from hypothesis import given, settings

from engine import compare
from engine.physics.brakes import BuildUp
from engine.supervision.build_up import Traction, shortened_by_speed_drop
from tests.engine import by_hand
from tests.engine.scenarios import BOTH_REDUCTIONS, KMH, gradients, speed_limits, state, unit
from tests.engine.strategies import numbers

STEP_S = 0.001


def integrated(reaction, whole, speed, target, braking, least, most, traction):
    """A.3.12 by its meaning (A.3.12.9): run the ramp in small steps, then seek the step that runs as far."""
    rise = 2 * (whole - reaction)
    time = np.arange(0, reaction + rise, STEP_S) + STEP_S / 2

    def run(acceleration):
        speeds = speed + np.cumsum(acceleration) * STEP_S
        return speeds, np.cumsum(speeds) * STEP_S

    def unbraked(traction_ends):
        return np.where(time < traction_ends, traction.a1, traction.a2) - braking

    speeds, distances = run(
        unbraked(traction.t_max) - (least - braking) * np.maximum(time - reaction, 0) / rise
    )
    if speeds.min() > target:
        return whole
    enough = np.argmax(speeds <= target)
    if time[enough] <= reaction:
        return reaction
    step_speeds, step_distances = run(unbraked(traction.t_min))
    as_far = step_distances + (step_speeds**2 - target**2) / (2 * most) >= distances[enough]
    same_run = time[as_far.argmax()] if as_far.any() else whole
    return min(whole, max((reaction + time[enough]) / 2, same_run))


def closed_form(reaction, whole, speed, target, braking, least, most, traction):
    return shortened_by_speed_drop(
        BuildUp(reaction, whole),
        speed=np.array([speed]),
        target_speed=target,
        braking=braking,
        least=np.array([least]),
        most=np.array([most]),
        traction=traction,
    ).equivalent.item()


@settings(max_examples=150)
@given(
    numbers(2, 10), numbers(1, 10), numbers(0.05, 4), numbers(0, 30), numbers(-0.4, 0.6), numbers(0.6, 1.2)
)
def test_the_speed_drop_reduction_agrees_with_an_integration(
    reaction, ramp, drop, target, acceleration, most
):
    a1 = max(0.0, acceleration)
    traction = Traction(a1, min(a1, 0.4), 0.5, 2.0)
    case = (reaction, reaction + ramp, target + drop, target, max(0.0, -acceleration), 0.8, most, traction)
    # Where the ramp ends just at the target speed the result jumps, and a step's error could tip it.
    ramp_gives = (0.8 + case[4]) * ramp + case[4] * reaction
    gained = (a1 - traction.a2) * 2 + traction.a2 * (reaction + 2 * ramp)
    if min(abs(ramp_gives - gained - drop), abs(case[4] * reaction - drop)) > 0.002:
        assert closed_form(*case) == pytest.approx(integrated(*case), abs=0.03)


@pytest.mark.parametrize(
    ("braking", "drop", "traction", "expected"),
    [
        (0.0, 4.1, Traction(), 8),
        (0.9, 1.0, Traction(), 8),
        (0.0, 1.0, Traction(0, 0, 8, 8), 8),
        (0.5, 1.0, Traction(), 3),
    ],
    ids=["whole ramp needed", "braking fully", "traction outlasts it", "done within the reaction"],
)
def test_the_cases_with_no_quadratic(braking, drop, traction, expected):
    assert closed_form(3, 8, 10 + drop, 10, braking, 0.8, 0.8, traction) == expected


def small_drop(acceleration=0, **changes):
    """From 20 m/s to 19 m/s."""
    track = {"speed_limits": speed_limits((3000, 19 / KMH)), "stop": None} | changes.pop("track", {})
    return compare(unit(track=track, state=state(2900, 72, acceleration), **changes))


def test_4_0_0_shortens_both_times_with_the_decelerations_up_to_the_target():
    changes = {"baseline": "4.0.0", "track": {"gradients": gradients((2500, 20), (2950, 0), (3050, 90))}}
    uphill = by_hand.gradient(unit(track=changes["track"]), 2900)
    target = small_drop(**changes).current.targets[0]
    assert target.t_be_s == pytest.approx(
        integrated(1, 4, 20, 19, 0, 1.0, 1.0 + uphill, Traction()), abs=0.005
    )
    assert target.t_bs_s == pytest.approx(
        integrated(1, 5, 20, 19, 0, 0.8, 0.8 + uphill, Traction()), abs=0.005
    )
    assert target.t_be_s < 4


def test_reduced_adhesion_ahead_lowers_the_ramp():
    slippery = {"reduced_adhesion": [{"from_m": 2950, "to_m": 2960}]}
    target = small_drop(baseline="4.0.0", track=slippery).current.targets[0]
    assert target.t_be_s == pytest.approx(integrated(1, 4, 20, 19, 0, 0.7, 1.0, Traction()), abs=0.005)


def test_for_a_coasting_train_the_second_reduction_is_that_of_4_0_0():
    proposed = small_drop(proposal={"reduce_by_speed_drop": True})
    standard = small_drop(baseline="4.0.0").current.targets[0]
    assert (proposed.current.targets[0].t_be_s, proposed.current.targets[0].t_bs_s) == (4, 5)
    assert proposed.proposed.targets[0].t_be_s == standard.t_be_s
    assert proposed.proposed.targets[0].t_bs_s == standard.t_bs_s


def test_the_second_reduction_starts_from_the_first():
    first = 1 + 3 * (1 - 0.1 / 0.95)
    target = small_drop(-0.1, proposal=BOTH_REDUCTIONS).proposed.targets[0]
    assert target.t_be_s == pytest.approx(integrated(1, first, 20, 19, 0.1, 1.0, 1.0, Traction()), abs=0.005)


@pytest.mark.parametrize(
    ("permille", "braking", "share"), [(0, 0.38, 0.38), (-20, 0.38, 0.38), (20, 0.38, 0.1838), (0, 1, 0.95)]
)
def test_formula_7_counts_only_what_the_brake_gives(permille, braking, share):
    scenario = unit(
        train={"rotating_mass_pct": 0},
        track={"gradients": gradients((0, permille))},
        state=state(3000, 108, -braking),
        proposal={"reduce_by_deceleration": True},
    )
    svl = compare(scenario).proposed.targets[1]
    assert svl.t_be_s == pytest.approx(1 + 3 * (1 - share / 0.95))
    assert svl.t_bs_s == pytest.approx(1 + 4 * max(0, 1 - share / (0.95 * 0.8)))
