import numpy as np
import pytest
from hypothesis import given, settings

from engine import sweep
from engine.physics.parabola import stopping_point
from engine.results.shapes import family, lowest_ebd, outline, parabola
from engine.supervision.approach import prepare
from tests.engine.scenarios import KMH, STOP_M, gradients, speed_limits, unit
from tests.engine.strategies import scenarios


@settings(max_examples=30)
@given(scenarios())
def test_an_outline_lies_on_its_curve_from_the_start_to_the_foot(scenario):
    for target in prepare(scenario).targets:
        line = outline(target.curve, -1000.0)
        np.testing.assert_allclose(target.curve.speed_at(line.position), line.speed, atol=1e-4)
        assert line.position[[0, -1]] == pytest.approx([-1000, target.curve.positions[-1]])
        assert np.abs(np.diff(line.speed)).max() <= 2 * KMH + 1e-9


def test_an_outline_of_thousands_of_knots_is_thinned():
    slopes = gradients(*((at, at % 9) for at in range(0, STOP_M, 2)))
    curve = prepare(unit(track={"gradients": slopes}, train={"length_m": 1})).targets[1].curve
    assert len(curve.positions) > 2 * 300
    assert 100 < len(outline(curve, 0.0).position) < 400


def test_nothing_is_drawn_beyond_the_foot_or_with_no_target():
    assert not len(outline(prepare(unit()).targets[1].curve, 5000.0).position)
    assert not len(outline(lowest_ebd(prepare(unit(track={"stop": None})), 0.0), 0.0).position)


def test_the_outline_of_the_envelope_rises_straight_up_at_a_speed_limit():
    approach = prepare(unit(track={"speed_limits": speed_limits((2200, 64.5))}))
    line = outline(lowest_ebd(approach, 0.0), 0.0)
    rise = line.speed[np.isclose(line.position, 2200)]
    assert (rise[0], rise[-1]) == pytest.approx((20, 60))
    assert (np.diff(line.position) >= -1e-9).all()


@pytest.mark.parametrize(("acceleration", "end"), [(-0.5, 500), (-0.1, 1000), (0.0, 1000), (0.3, 1000)])
def test_the_bezier_curve_is_the_trains_parabola(acceleration, end):
    points = np.array(parabola(100.0, 20.0, acceleration, 1000.0), dtype=float)
    t = np.linspace(0, 1, 11)[:, None]
    position, speed = ((1 - t) ** 2 * points[0] + 2 * t * (1 - t) * points[1] + t**2 * points[2]).T
    np.testing.assert_allclose(speed**2, 400 + 2 * acceleration * (position - 100), atol=1e-9)
    assert position[-1] == pytest.approx(end)


def test_where_a_train_stops():
    stops = stopping_point(10.0, np.array([20, 20, 0, 0, 0]), np.array([-0.5, 0, 0, -1, 1]))
    assert stops.tolist() == [410, np.inf, 10, 10, np.inf]


def test_the_current_family_is_that_of_3_13_9_3():
    approach = prepare(unit())
    lines = family(approach, "current", approach.targets[1], 0.0, 0.0)
    for name, time in {"EBI": 4, "SBI": 9, "W": 11, "P": 13, "I": 22}.items():
        position, speed = lines[name]
        assert speed[[0, -1]] == pytest.approx([0, 160 * KMH], abs=0.02)
        np.testing.assert_allclose(position, STOP_M - speed**2 / 2 - time * speed, atol=0.1)


def test_the_proposed_family_parts_the_statuses():
    scenario = unit(track={"stop": {"svl_m": 9000}})
    approach = prepare(scenario)
    position, speed = family(approach, "proposed", approach.targets[0], -0.3, 0.0)["P"]
    both_sides = position + np.array([[-0.11], [0]])
    before, after = sweep(
        scenario, position_m=both_sides, speed_kmh=speed / KMH, acceleration_ms2=-0.3
    ).proposed.status
    assert len(speed) >= 39
    assert set(before) <= {"NoS", "IndS"}
    assert set(after) <= {"OvS", "WaS", "IntS"}
