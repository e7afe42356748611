"""What holds for every train on every line. Each drawn scenario is swept over some thousand states."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import compare, sweep
from engine.supervision.approach import prepare
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import MODELS, Status, supervise, supervise_proposed
from tests.engine.scenarios import KMH, STOP_M
from tests.engine.strategies import scenarios, with_options

ROUNDING = 1e-6
some = settings(max_examples=25)


class States(NamedTuple):
    position_m: np.ndarray
    speed_kmh: np.ndarray
    acceleration_ms2: np.ndarray


def states_of(scenario, count=3000):
    """Random states, many of them at or near a target, a target's speed, standstill or A_est = −A_safe."""
    approach, own, random = prepare(scenario), scenario.state, np.random.default_rng(0)

    def mixed(span, notable, spread):
        exact = random.choice(notable, count)
        return random.choice(np.concatenate([random.uniform(*span, count), exact, exact + spread]), count)

    places = [own.position_m, *(target.position for target in approach.targets)]
    speeds = [0, own.speed_kmh, *(row.kmh for row in scenario.track.speed_limits)]
    slopes = [0, own.acceleration_ms2, *-approach.decelerations.safe.table.ravel()]
    return States(
        mixed((-500, STOP_M + 400), places, -random.exponential(200, count)),
        mixed((0, 200), speeds, random.exponential(12, count)),
        mixed((-1.2, 0.8), slopes, random.uniform(-0.01, 0.01, count)).clip(-3, 3),
    )


def swept(scenario, states):
    return sweep(scenario, **states._asdict())


def numbers_of(model):
    yield from (model.permitted_kmh, model.intervention_kmh)
    for target in model.targets:
        yield from (target.t_be_s, target.t_bs_s)
        for point in target.limits.values():
            yield from (column.filled(0) for column in point)


def supervised(scenario, states):
    approach = prepare(scenario)
    given = approach.rules.states(states.position_m, states.speed_kmh * KMH, states.acceleration_ms2)
    return supervise(approach, "current", given)


def released(scenario, states):
    """Where a release speed lifts the stop's limits."""
    release = supervised(scenario, states).release
    return states.speed_kmh * KMH <= (release.speed if release else -1)


@some
@given(with_options(scenarios()))
def test_the_limits_are_in_order(scenario):
    result = swept(scenario, states_of(scenario))
    for target in result.current.targets + result.proposed.targets:
        names = [name for name in ("I", "P", "W", "SBI", "EBI", "EBD", "SBD") if name in target.limits]
        for earlier, later in pairwise(names):
            gap = target.limits[later].position_m - target.limits[earlier].position_m
            assert gap.filled(0).min() >= -ROUNDING, (target.kind, earlier, later)


@some
@given(with_options(scenarios(reduce_by_speed_drop=False)))
def test_the_models_agree_for_a_coasting_train(scenario):
    result = swept(scenario, states_of(scenario)._replace(acceleration_ms2=0))
    np.testing.assert_array_equal(result.proposed.status_code, result.current.status_code)
    for proposed, current in zip(numbers_of(result.proposed), numbers_of(result.current), strict=True):
        np.testing.assert_allclose(proposed, current, atol=1e-4)


@some
@given(with_options(scenarios()))
def test_the_proposal_is_never_stricter_on_a_braking_train(scenario):
    states = states_of(scenario)
    result = swept(scenario, states._replace(acceleration_ms2=-np.abs(states.acceleration_ms2)))
    assert (result.proposed.status_code <= result.current.status_code).all()


@some
@given(with_options(scenarios()))
def test_the_proposal_never_lengthens_a_build_up_time(scenario):
    result = swept(scenario, states_of(scenario))
    for proposed, current, target in zip(
        result.proposed.targets, result.current.targets, prepare(scenario).targets, strict=True
    ):
        for name, whole in (("t_be_s", target.emergency), ("t_bs_s", target.service)):
            assert (whole.reaction - ROUNDING <= getattr(proposed, name)).all()
            assert (getattr(proposed, name) <= getattr(current, name)).all()
            assert (getattr(current, name) <= whole.equivalent).all()


@some
@given(with_options(scenarios()))
def test_a_moving_train_past_the_ebd_is_in_intervention(scenario):
    states = states_of(scenario)
    result, today = swept(scenario, states), supervised(scenario, states)
    front, releasing = today.states.safe_front, today.releasing
    for target, _, curve, *_ in today.assessed:
        past = states.speed_kmh * KMH > curve.speed_at(front) + ROUNDING
        if target.kind == "speed_limit":
            past &= (front < target.position) & ~(released(scenario, states) & releasing)
        else:
            past &= ~released(scenario, states)
        for model in (result.current, result.proposed) if target.on_ebd else ():
            assert (model.status_code[past] == Status.INTERVENTION).all()


@some
@given(with_options(scenarios()))
def test_the_displayed_p_is_below_sbi_and_the_ceiling(scenario):
    states = states_of(scenario)
    result, ceiling = swept(scenario, states), prepare(scenario).line.ceiling.at(states.position_m) / KMH
    for model in (result.current, result.proposed):
        assert (model.permitted_kmh >= 0).all()
        assert (model.permitted_kmh <= model.intervention_kmh + ROUNDING).all()
        assert (model.permitted_kmh <= ceiling + ROUNDING).all()


@some
@given(with_options(scenarios()))
def test_the_displayed_p_is_below_the_speed_only_from_overspeed_on(scenario):
    states = states_of(scenario)
    result = swept(scenario, states)
    for model in (result.current, result.proposed):
        above_hook = (states.speed_kmh > model.permitted_kmh + ROUNDING) & ~released(scenario, states)
        assert (model.status_code[above_hook] >= Status.OVERSPEED).all()


@some
@given(with_options(scenarios()))
def test_nothing_is_nan_or_infinite(scenario):
    result = swept(scenario, states_of(scenario))
    for array in (*numbers_of(result.current), *numbers_of(result.proposed), result.exposure_m):
        assert np.isfinite(array).all()


@some
@given(with_options(scenarios(release=st.none())))
def test_a_train_that_rolls_freely_is_not_exposed(scenario):
    states = states_of(scenario)
    rolling = np.maximum(-prepare(scenario).line.mean_gradient(states.position_m), 0)
    result = swept(scenario, states._replace(acceleration_ms2=rolling))
    assert result.current_exposure_m.max() <= ROUNDING
    assert result.exposure_m[rolling == 0].max(initial=0) <= ROUNDING


@some
@given(with_options(scenarios()))
def test_keeping_the_ebi_commands_the_emergency_brake_in_exactly_todays_states(scenario):
    today = supervised(scenario, states_of(scenario))
    kept = supervise_proposed(today, today.approach.proposing(keep_current_ebi=True))
    for now, then in zip(today.assessed, kept.assessed, strict=True):
        if now.target.on_ebd:
            np.testing.assert_array_equal(kept.past(then, "EBI"), today.past(now, "EBI"))
    if not today.approach.rules.service_brake:
        assert (exposure(kept) <= exposure(today) + ROUNDING).all()


@some
@given(with_options(scenarios()))
def test_targets_out_of_reach_change_no_status(scenario):
    approach, own = prepare(scenario), scenario.state
    for position in np.linspace(0, STOP_M, 6):
        states = approach.rules.states(position, own.speed_kmh * KMH, [own.acceleration_ms2, 0])
        for model in MODELS:
            near = supervise(approach.within_reach(states), model, states)
            np.testing.assert_array_equal(near.status, supervise(approach, model, states).status)


@some
@given(with_options(scenarios()))
def test_compare_is_the_sweep_of_its_state(scenario):
    own = [scenario.state.position_m, scenario.state.speed_kmh, scenario.state.acceleration_ms2]
    many = swept(scenario, States(*(np.append(*pair) for pair in zip(states_of(scenario), own, strict=True))))
    one = compare(scenario)
    assert one.exposure_m == pytest.approx(many.exposure_m[-1])
    for single, model in ((one.current, many.current), (one.proposed, many.proposed)):
        assert single.status == model.status[-1]
        assert single.permitted_kmh == pytest.approx(model.permitted_kmh[-1])
        assert single.intervention_kmh == pytest.approx(model.intervention_kmh[-1])
        for target, arrays in zip(reversed(single.targets), reversed(model.targets), strict=False):
            assert (target.kind, target.position_m) == (arrays.kind, arrays.position_m)
            assert bool(target.limits) == arrays.has_limits[-1]
            for name, point in target.limits.items():
                expected = [column[-1] for column in arrays.limits[name]]
                assert [point.position_m, point.speed_kmh] == pytest.approx(expected)
