"""The worst overrun that the shorter build-up times cause: `python -m tests.benchmarks.overruns`.

Each train keeps its deceleration on level track with both reductions on, no service brake and no speed
compensation, since either would hide the error. docs/runs.md has the result.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from engine import Scenario
from engine.runs.driving import run
from engine.studies.common import varied
from engine.supervision.approach import prepare
from tests.engine.runs.helpers import just_short_of
from tests.engine.scenarios import BOTH_REDUCTIONS, NO_SERVICE_BRAKE, STOP_M, UNCOMPENSATED, freight, state

TRAINS = {
    "freight G, 640 m": ("freight_g", 640, 100),
    "freight P, 1500 m": ("freight_p", 1500, 100),
    "passenger, 400 m": ("passenger_p", 400, 160),
    "passenger, 900 m": ("passenger_p", 900, 160),
}
SHARES = np.linspace(0.1, 1.0, 10).tolist()
STARTS = 3
HALVINGS = 3


class Worst(NamedTuple):
    past_svl_m: float
    speed_kmh: float
    deceleration_ms2: float


def scenario_for(train: str) -> Scenario:
    position, length, top = TRAINS[train]
    return freight(
        train={"length_m": length, "brakes": {"position": position}},
        track={"line_speed_kmh": top},
        national_values=UNCOMPENSATED | NO_SERVICE_BRAKE,
        proposal=BOTH_REDUCTIONS,
    )


def past_svl(scenario: Scenario, kmh: float, deceleration: float) -> float:
    """Where a train that starts just short of the EBI stops [m]; minus infinity if it is never braked."""
    case = just_short_of("IntS", varied(scenario, state=state(0, kmh, -deceleration)), "proposed")
    outcome = run(case, "proposed")
    if outcome.first_intervention_m in (None, case.state.position_m):
        return -np.inf
    return float(outcome.frames.position_m[-1]) - STOP_M


def worst(scenario: Scenario) -> Worst:
    """A grid over the starting speed and the deceleration, then ever finer steps around its worst points."""
    top, full = scenario.top_speed_kmh, float(prepare(scenario).brakes.safe.values.max())

    @cache
    def tried(speed: float, brake: float) -> Worst:
        kmh, deceleration = round(top * speed, 1), round(full * brake, 3)
        return Worst(past_svl(scenario, kmh, deceleration), kmh, deceleration)

    def refined(best: tuple[float, float]) -> Worst:
        for step in (0.05 / 2**number for number in range(HALVINGS)):
            moves = product((-step, 0.0, step), repeat=2)
            around = [(min(best[0] + up, 1.0), best[1] + on) for up, on in moves]
            best = max(around, key=lambda shares: tried(*shares))
        return tried(*best)

    grid = sorted(product(SHARES, SHARES), key=lambda shares: tried(*shares))
    return max(map(refined, grid[-STARTS:]))


def main() -> None:
    print("| train | overrun, m | speed, km/h | deceleration, m/s² |\n|---|---|---|---|")
    for train in TRAINS:
        metres, kmh, deceleration = worst(scenario_for(train))
        print(f"| {train} | {metres:.1f} | {kmh:g} | {deceleration:g} |", flush=True)


if __name__ == "__main__":
    main()
