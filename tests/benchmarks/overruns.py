"""The worst overrun that the shorter build-up times cause: `python -m tests.benchmarks.overruns`.

Each train keeps its deceleration on level track with both reductions on, no service brake and no speed
compensation, since either would hide the error. docs/runs.md has the result.
"""

from typing import NamedTuple

import numpy as np

from engine import Scenario, sweep
from engine.runs.loop import Checkpoint, Loop
from engine.supervision.approach import prepare
from engine.supervision.monitoring import ModelName, Status
from engine.units import KMH, Array
from tests.engine.scenarios import BOTH_REDUCTIONS, NO_SERVICE_BRAKE, STOP_M, UNCOMPENSATED, freight

TRAINS = {
    "freight G, 640 m": ("freight_g", 640, 120),
    "freight P, 1500 m": ("freight_p", 1500, 120),
    "passenger, 400 m": ("passenger_p", 400, 200),
    "passenger, 900 m": ("passenger_p", 900, 200),
}
PERCENTAGES = range(30, 251, 10)
SIDE = 20
STARTS = 3


class Worst(NamedTuple):
    past_svl_m: float
    percentage: float
    speed_kmh: float
    deceleration_ms2: float


def scenario_for(train: str, percentage: float) -> Scenario:
    position, length, top = TRAINS[train]
    return freight(
        train={"length_m": length, "brakes": {"position": position, "percentage": percentage}},
        track={"line_speed_kmh": top},
        national_values=UNCOMPENSATED | NO_SERVICE_BRAKE,
        proposal=BOTH_REDUCTIONS,
    )


def at_intervention(scenario: Scenario, model: ModelName, kmh: Array, acceleration: Array) -> Array:
    """For each speed and acceleration, a place within a millimetre beyond which ETCS intervenes."""
    quiet, braked = np.full(kmh.shape, STOP_M - 50_000.0), np.full(kmh.shape, STOP_M + 1.0)
    while (braked - quiet).max() > 1e-3:
        middle = (quiet + braked) / 2
        swept = sweep(
            scenario, position_m=middle, speed_kmh=kmh, acceleration_ms2=acceleration, keep="status"
        )
        past = getattr(swept, model).status_code == Status.INTERVENTION
        quiet, braked = np.where(past, quiet, middle), np.where(past, middle, braked)
    return braked


def past_svl(scenario: Scenario, kmh: Array, deceleration: Array) -> Array:
    """Where trains stop [m] that the proposal brakes at these speeds."""
    loop = Loop(scenario, prepare(scenario), "proposed")
    states = zip(
        at_intervention(scenario, "proposed", kmh, -deceleration), kmh * KMH, -deceleration, strict=True
    )
    return (
        loop.final_positions([Checkpoint(loop.train.start(*map(float, state))) for state in states]) - STOP_M
    )


def worst(train: str, percentage: float) -> Worst:
    """A grid over the speed and the deceleration, then a finer one around each of its worst points."""
    scenario = scenario_for(train, percentage)
    top, full = scenario.top_speed_kmh, float(prepare(scenario).brakes.safe.values.max())

    def tried(speeds: Array, brakes: Array) -> list[Worst]:
        kmh, deceleration = (grid.ravel() for grid in np.meshgrid(speeds.round(1), brakes.round(3)))
        rows = zip(
            past_svl(scenario, kmh, deceleration).tolist(), kmh.tolist(), deceleration.tolist(), strict=True
        )
        return sorted(Worst(metres, percentage, *state) for metres, *state in rows)

    shares, around = np.arange(1, SIDE + 1) / SIDE, np.linspace(-1, 1, 11) / SIDE
    return max(
        tried((best.speed_kmh + top * around).clip(1, top), (best.deceleration_ms2 + full * around).clip(0))[
            -1
        ]
        for best in tried(top * shares, full * shares)[-STARTS:]
    )


def main() -> None:
    print("| train | overrun, m | λ, % | speed, km/h | deceleration, m/s² |\n|---|---|---|---|---|")
    of_all = max((worst(train, percentage), train) for train in TRAINS for percentage in PERCENTAGES)
    for found, train in [*((worst(train, 117), train) for train in TRAINS), of_all]:
        print("| {} | {:.1f} | {:g} | {:g} | {:g} |".format(train, *found))


if __name__ == "__main__":
    main()
