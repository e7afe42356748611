import json

import pytest

from engine import compare
from tests.engine.scenarios import STOP_M, fig3, gradients, speed_limits, state, unit


def test_the_result_has_the_documented_keys():
    result = json.loads(compare(fig3(track={"speed_limits": speed_limits((3500, 40))})).model_dump_json())
    targets = result["proposed"]["targets"]
    assert set(result["current"]) == {"status", "permitted_kmh", "intervention_kmh", "targets", "governing"}
    assert [target["kind"] for target in targets] == ["speed_limit", "eoa", "svl"]
    assert set(targets[0]) == {"kind", "position_m", "speed_kmh", "t_be_s", "t_bs_s", "limits"}
    assert list(targets[1]["limits"]) == ["SBD", "SBI", "W", "P", "I"]
    assert list(targets[2]["limits"]) == ["EBD", "EBI", "SBI", "W", "P", "I"]


def test_a_gain_in_seconds_is_time_on_the_trains_own_parabola():
    # v² = 900 − (d − 3250). The current EBI is 450 + 120 m before the target, the proposed 4 s before 3850 m.
    gain = compare(unit(state=state(3250, 108, -0.5))).gains["EBI"]
    now, then = (900 - (3430 - 3250)) ** 0.5, 300**0.5 + 2
    assert (gain.gain_m, gain.gain_s) == pytest.approx((now**2 - then**2, (now - then) / 0.5))


def test_there_is_no_gain_to_measure_where_the_proposal_has_no_limits():
    gain = compare(unit(state=state(3000, 72, -0.3))).gains["SBI"]
    assert (gain.current_m, gain.proposed_m, gain.gain_m, gain.gain_s) == (
        pytest.approx(3620),
        None,
        None,
        None,
    )


@pytest.mark.parametrize("track", [{}, {"stop": None}])
@pytest.mark.parametrize("position", [0, STOP_M - 10, STOP_M])
def test_a_standing_train_is_in_normal_status(track, position):
    result = compare(unit(track=track, state=state(position, 0), baseline="3.4.0"))
    assert (result.current.status, result.proposed.status, result.exposure_m) == ("NoS", "NoS", 0)


def test_a_line_at_the_size_limits_gives_what_its_last_stretch_gives():
    def line(first):
        slopes = gradients(*((-30 * n, (-1) ** n * (n % 7)) for n in range(first)))
        limits = speed_limits(*((-300 * n, 160 - 20 * (n % 2)) for n in range(first // 10)))
        track = {"gradients": slopes, "speed_limits": limits, "stop": {"eoa_m": 100}}
        return compare(unit(track=track, train={"length_m": 20}, state=state(-1000, 150, -0.3)))

    whole, last = line(10_000), line(500)
    for name, gain in whole.gains.items():
        assert gain.model_dump() == pytest.approx(last.gains[name].model_dump())
