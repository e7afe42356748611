"""The two designs, against their definitions worked out on paper or in small steps."""

import numpy as np
import pytest

from engine import compare, sweep
from engine.results.comparison import own_state
from engine.supervision.prediction import trusted_deceleration
from tests.engine.scenarios import (
    BOTH_REDUCTIONS,
    KMH,
    NO_SERVICE_BRAKE,
    STOP_M,
    decelerations,
    fig3,
    gradients,
    positions,
    state,
    unit,
)

KEPT = {"keep_current_ebi": True}
STRONG_SERVICE = {"brakes": {"service": decelerations((0, 1.5))}}


def test_the_kept_ebi_is_where_the_parabola_passes_todays():
    # 4050 − 2v² + 4·v = 4000 − v²/2, and SBI lies 5 s earlier on the parabola.
    limits = compare(unit(state=state(3250, 72, -0.25), proposal=KEPT)).proposed.targets[1].limits
    speed = (4 + np.sqrt(16 + 300)) / 3
    for name, at in (("EBI", speed), ("SBI", speed + 1.25)):
        assert (limits[name].position_m, limits[name].speed_kmh * KMH) == pytest.approx(
            (4050 - 2 * at**2, at)
        )
    assert limits["EBD"].position_m == pytest.approx(STOP_M - speed**2 / 2)


@pytest.mark.parametrize("braking", [0.1, 0.2, 0.24, 0.3])
def test_on_a_curve_of_many_pieces_it_is_the_first_of_a_fine_search(braking):
    changes = {
        "train": {"brakes": {"emergency": decelerations((0, 0.9), (40, 0.4), (80, 0.7))}},
        "track": {"gradients": gradients((2500, 20), (3200, -20), (3500, 5))},
    }
    scenario = unit(state=state(2000, 110, -braking), proposal=KEPT, **changes)
    places = np.arange(2000, STOP_M, 0.05)
    speeds = np.sqrt(((110 * KMH) ** 2 - 2 * braking * (places - 2000)).clip(0)) / KMH
    past = (
        places
        > sweep(scenario, position_m=places, speed_kmh=speeds).current.targets[1].limits["EBI"].position_m
    ).filled(False)
    ebi = positions(compare(scenario).proposed.targets[1]).get("EBI")
    assert ebi == (pytest.approx(places[past.argmax()], abs=0.06) if past.any() else None)


def test_it_keeps_710_of_the_887_m_of_marek_fig3():
    # Today's EBI on Fig. 3's parabola: 2400 + (625 − v²)/0.35 + 15.4528·v = 4000 − v²/(2·0.600705).
    speed = max(np.roots([1 / 1.20141 - 1 / 0.35, 15.4528, 2400 + 625 / 0.35 - 4000])) + 0.175 * 20.728
    gain = compare(fig3(proposal=KEPT)).gains["SBI"]
    assert gain.proposed_m == pytest.approx(2400 + (625 - speed**2) / 0.35, abs=0.01)
    assert round(gain.gain_m) == 710


def test_without_a_service_brake_it_delays_no_intervention_but_the_indication():
    gains = compare(fig3(proposal=KEPT, national_values=NO_SERVICE_BRAKE, state=state(2000, 90, -0.14))).gains
    assert gains["SBI"].on_approach_m == pytest.approx(0, abs=0.01)
    assert gains["I"].on_approach_m > 50


def test_the_reductions_then_act_on_t_bs_alone():
    result = compare(fig3(proposal=KEPT | BOTH_REDUCTIONS))
    today, kept = result.current.targets[1], result.proposed.targets[1]
    assert kept.t_be_s == today.t_be_s
    assert kept.t_bs_s < today.t_bs_s


def test_it_never_displays_an_intervention_speed_above_todays_ebi():
    # This train stops well short, and has no limits. At 20 m/s the EBD is met 80 m on, at √(2·420) m/s.
    result = compare(unit(train=STRONG_SERVICE, state=state(3500, 72, -0.7), proposal=KEPT)).proposed
    assert (result.status, result.intervention_kmh * KMH) == ("NoS", pytest.approx(np.sqrt(840)))


def test_counter_example_downhill_it_is_exposed_where_todays_service_brake_is_already_on():
    """The emergency brake comes in today's states, but today's service brake covers this one too."""
    changes = {
        "train": STRONG_SERVICE | {"rotating_mass_pct": 0},
        "track": {"gradients": gradients((0, -30))},
    }
    result = compare(unit(state=state(3630, 72, -0.9), proposal=KEPT, **changes))
    assert (result.current.status, result.proposed.status, result.current_exposure_m) == ("IntS", "NoS", 0)
    free_ebi = STOP_M - (20 + 4 * 0.2943) ** 2 / (2 * 0.7057) - 4 * (20 + 2 * 0.2943)
    assert result.exposure_m == pytest.approx(3630 - free_ebi)


@pytest.mark.parametrize(
    ("braking", "slopes", "trusted"),
    [
        # 0.8 m/s² is released in 10 s, and so 0.32 m/s² during the 4 s of the build-up.
        (0.5, (), 0.5 - 0.16),
        (0.2, (), 0.2**2 / 0.64),
        (0.5, ((0, 10),), 0.5 - 0.0981 - 0.16),
        (0.5, ((0, -10),), 0.5 + 0.0981 - 0.16 - 0.0981),
        (0.5, ((900, 10), (950, 0), (3000, -20), (3100, 0)), 0.5 - 0.0981 - 0.16 - 0.1962),
        (0.1, ((3000, -20),), 0),
    ],
)
def test_only_what_cannot_be_released_in_time_is_trusted(braking, slopes, trusted):
    changes = {"train": {"rotating_mass_pct": 0}, "track": {"gradients": gradients(*slopes)}}
    approach, states = own_state(
        unit(state=state(1000, 72, -braking), proposal={"fastest_release_s": 10}, **changes)
    )
    assert trusted_deceleration(approach, approach.targets[1], states) == pytest.approx(trusted)


def test_all_else_is_then_the_proposal():
    own = state(3450, 72, -0.5)
    designed = compare(unit(state=own, proposal={"fastest_release_s": 10})).proposed.targets[1]
    assert positions(designed) == pytest.approx(
        positions(compare(unit(state=own, proposal={"trusted_fraction": 0.68})).proposed.targets[1])
    )
    assert designed.limits
