"""Headway, after Havryliuk (2017), and the time of an approach."""

import numpy as np
import pytest

from engine.studies import HeadwayInputs, approach_times, headway
from engine.studies.approach_time import APPROACH_STEPS
from tests.engine.scenarios import BOTH_REDUCTIONS, KMH, NO_SERVICE_BRAKE, STOP_M, freight, unit


def test_the_parts_of_the_headway():
    study = headway(unit(track={"stop": {"svl_m": STOP_M + 80}}), HeadwayInputs(block_m=900, system_s=7))
    speed = np.arange(20, 161, 5) * KMH
    from_svl, from_eoa = speed**2 / 2 + (4 + 5 + 4 + 9) * speed - 80, speed**2 / 1.6 + (5 + 4 + 9) * speed
    indication = np.maximum(from_svl, from_eoa)
    assert study.speed_kmh * KMH == pytest.approx(speed)
    assert study.indication_s == pytest.approx(indication / speed)
    for part, metres in ((study.block_s, 900), (study.overlap_s, 80), (study.train_s, 200)):
        assert part == pytest.approx(metres / speed)
    assert study.moving_block_s == pytest.approx((indication + 80 + 200) / speed + 7)
    assert study.fixed_block_per_hour == pytest.approx(3600 / ((indication + 900 + 80 + 200) / speed + 7))


@pytest.mark.parametrize("baseline", ["3.4.0", "3.6.0", "4.0.0"])
def test_at_constant_speed_the_proposal_gains_nothing(baseline):
    study = headway(freight(baseline=baseline, proposal={"reduce_by_deceleration": True}))
    assert not study.proposal_saves_s.any()


def test_the_speed_drop_reduction_saves_time_at_low_speed_unless_the_baseline_has_it():
    study = headway(freight(proposal=BOTH_REDUCTIONS))
    # The service brake's ramp takes 0.9535 m/s² · 30.06 s / 2, or 51.6 km/h, off the speed.
    assert np.array_equal(study.proposal_saves_s > 0, study.speed_kmh < 51.6)
    assert not headway(freight(baseline="4.0.0", proposal=BOTH_REDUCTIONS)).proposal_saves_s.any()


def test_the_proposal_and_a_release_speed_each_shorten_an_approach():
    steps = []

    def via(step, *arguments):
        steps.append(step)
        return step(*arguments)

    scenario = unit(track={"line_speed_kmh": 40}, national_values=NO_SERVICE_BRAKE, drive={"stop_short_m": 5})
    rows = approach_times(scenario, 18, via=via)
    current, proposed, current_released, proposed_released = rows
    assert [row[:2] for row in rows] == [
        ("current", None),
        ("proposed", None),
        ("current", 18),
        ("proposed", 18),
    ]
    assert len(steps) == APPROACH_STEPS
    for row in rows:
        assert row.run.frames.position_m[0] == pytest.approx(STOP_M - (40 * KMH) ** 2 / 2 - 17 * 40 * KMH)
        assert row.short_of_eoa_m == pytest.approx(5, abs=0.1)
        assert row.run.first_intervention_m is None
    assert proposed.time_s < current_released.time_s < current.time_s
    # Release speed monitoring, which the proposal leaves as it is, takes back part of its gain.
    assert proposed.time_s < proposed_released.time_s
    assert current.exposure_m == 0 < proposed.exposure_m
