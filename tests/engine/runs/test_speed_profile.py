"""Speed profiles, against the same bounds applied metre by metre."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.physics.steps import Steps
from engine.runs.speed_profile import SpeedProfile
from tests.engine.strategies import numbers

METRES = np.arange(1001.0)
PROFILES = st.dictionaries(st.integers(1, 999), numbers(0, 40), max_size=8).flatmap(
    lambda inner: st.tuples(numbers(0, 40), numbers(0, 40)).map(
        lambda ends: SpeedProfile.through(*np.array(sorted((inner | {0: ends[0], 1000: ends[1]}).items())).T)
    )
)


@given(PROFILES, PROFILES)
def test_the_lower_of_two_changes_over_where_they_cross(one, other):
    expected = np.minimum(one.square_at(METRES), other.square_at(METRES))
    assert one.lower(other).square_at(METRES) == pytest.approx(expected, abs=1e-6)
    assert one.lower(other).straightened().square_at(METRES) == pytest.approx(expected, abs=1e-3)


@given(PROFILES, numbers(0, 2))
def test_gaining_and_braking_bound_the_change_of_each_metre(profile, bound):
    gaining, braking = profile.square_at(METRES), profile.square_at(METRES)
    for metre in range(1, 1001):
        gaining[metre] = min(gaining[metre], gaining[metre - 1] + 2 * bound)
        braking[-metre - 1] = min(braking[-metre - 1], braking[-metre] + 2 * bound)
    assert profile.gaining_with(bound).square_at(METRES) == pytest.approx(gaining, abs=1e-6)
    assert profile.braking_with(bound).square_at(METRES) == pytest.approx(braking, abs=1e-6)


def test_steps_that_overlap_keep_their_order():
    profile = SpeedProfile.stepped(Steps(np.array([100.0, 99.0]), np.array([10.0, 30.0, 20.0])))
    assert profile.square_at(np.array([99.9, 100.1])) == pytest.approx([100, 400])
