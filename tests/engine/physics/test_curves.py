import numpy as np
import pytest
from hypothesis import given, settings

from engine.results.shapes import lowest_ebd
from engine.supervision.approach import prepare
from tests.engine import by_hand
from tests.engine.scenarios import KMH, STOP_M, decelerations, gradients, speed_limits, unit
from tests.engine.strategies import scenarios

ROUGH = unit(
    train={
        "brakes": {
            "emergency": [
                {"from_kmh": 0, "ms2": 1.2, "kdry": 0.9, "kwet": 0.95},
                {"from_kmh": 70, "ms2": 0.9, "kdry": 0.8},
                {"from_kmh": 120, "ms2": 1.1},
            ],
            "service": decelerations((0, 0.9), (100, 0.6)),
        }
    },
    track={
        "gradients": gradients((2000, 12), (2600, -18), (3000, 4), (3350, -6), (3900, 20)),
        "reduced_adhesion": [{"from_m": 3400, "to_m": 3700}],
        "speed_limits": speed_limits((3300, 80)),
        "stop": {"svl_m": STOP_M + 150},
    },
)


@pytest.mark.parametrize("speed_kmh", [95, 120, 160])
@pytest.mark.parametrize(
    ("number", "deceleration", "anchor_kmh"),
    [(0, by_hand.a_safe, 87.5), (1, by_hand.a_expected, 0), (2, by_hand.a_safe, 0)],
)
def test_a_curve_agrees_with_an_integration_in_small_steps(number, deceleration, anchor_kmh, speed_kmh):
    target, speed = prepare(ROUGH).targets[number], speed_kmh * KMH
    start = by_hand.braking_starts_at(ROUGH, deceleration, target.position, anchor_kmh * KMH, speed)
    assert target.curve.position_at(speed) == pytest.approx(start, abs=0.1)  # one step
    assert target.curve.speed_at(start) == pytest.approx(speed, abs=0.01)


def test_beyond_its_foot_a_curve_keeps_the_target_speed():
    limit, _, svl = prepare(ROUGH).targets
    assert limit.curve.speed_at(9000.0) == pytest.approx(80 * KMH)
    assert svl.curve.speed_at(np.array([svl.position, 9000.0])).tolist() == [0, 0]


def test_the_meeting_is_the_first_place_at_which_the_parabola_is_not_below_the_curve():
    curve, random = prepare(ROUGH).targets[2].curve, np.random.default_rng(0)
    position = random.uniform(1500, STOP_M, 300)
    speed, braking = curve.speed_at(position) * random.uniform(0.8, 1, 300), random.uniform(-0.2, 1.2, 300)
    meeting, meets = curve.first_meeting(position, speed, braking)
    places = np.arange(1500, STOP_M + 150.1, 0.25)[:, None]
    reached = (places >= position) & (
        speed**2 - 2 * braking * (places - position) >= curve.speed_at(places) ** 2
    )
    assert 50 < meets.sum() < 250
    np.testing.assert_array_equal(meets, reached.any(axis=0))
    np.testing.assert_allclose(meeting.position[meets], places[reached.argmax(axis=0), 0][meets], atol=0.25)


def assert_envelope_is_the_minimum(approach, start):
    targets = [target for target in approach.targets if target.on_ebd and target.position > start]
    places = np.linspace(start, max((t.position for t in targets), default=start), 500)[:-1] + 1e-4
    singles = [np.where(places <= t.position, t.curve.speed_at(places), np.inf) for t in targets]
    envelope = lowest_ebd(approach, start)
    if targets:
        exact = approach.braking.usual_speed
        lowest = np.min(singles, axis=0).clip(max=exact)
        np.testing.assert_allclose(envelope.speed_at(places).clip(max=exact), lowest, atol=1e-6)
    else:
        assert not len(envelope.positions)


def test_the_envelope_of_frimans_example():
    """Friman's Tab. 1 and 2, with an illustrative train."""
    track = {
        "speed_limits": speed_limits((500, 100), (1000, 50)),
        "gradients": gradients((700, -10), (1200, -20)),
        "stop": {"eoa_m": 1500},
    }
    approach = prepare(unit(track=track, train={"rotating_mass_pct": 0}))
    assert_envelope_is_the_minimum(approach, 0.0)
    from_the_second_limit = (57.5 * KMH) ** 2 + 2 * 300 * (1 - 0.0981) + 2 * 100 * 1
    assert lowest_ebd(approach, 0.0).speed_at(600.0) ** 2 == pytest.approx(from_the_second_limit)


@settings(max_examples=25)
@given(scenarios())
def test_frimans_envelope_is_the_minimum_of_the_single_curves(scenario):
    assert_envelope_is_the_minimum(prepare(scenario), scenario.state.position_m)


def test_the_first_meeting_among_thousands_of_knots_is_the_first_knot_reached():
    slopes = gradients(*((at, (at * 7) % 41 - 20) for at in range(0, STOP_M, 2)))
    curve = prepare(unit(track={"gradients": slopes}, train={"length_m": 1})).targets[1].curve
    random = np.random.default_rng(0)
    position, braking = random.uniform(2500, STOP_M, 500), random.uniform(-0.2, 1.1, 500)
    speed = curve.speed_at(position) * random.uniform(0.9, 0.999, 500)
    meeting, meets = curve.first_meeting(position, speed, braking)
    at = curve.positions[:, None]
    reached = (at >= position) & (speed**2 - 2 * braking * (at - position) >= curve.squares[:, None])
    np.testing.assert_array_equal(meets, reached.any(axis=0))
    assert 100 < meets.sum() < 500
    beyond = (curve.positions[reached.argmax(axis=0)] - meeting.position)[meets]
    assert 0 <= beyond.min() <= beyond.max() <= 3
