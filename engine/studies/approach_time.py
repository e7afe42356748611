"""How long the driver who follows the permitted speed takes to stop just short of the EOA."""

from typing import Final, NamedTuple

from engine.runs.driving import Run, run
from engine.scenario.schema import Scenario
from engine.studies.common import Via, directly, distance_of, line_speed_kmh, only_stop, stop_of, varied
from engine.supervision.approach import prepare
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import MODELS, ModelName, supervise
from engine.units import KMH

STEPS: Final = 4


class Approached(NamedTuple):
    model: ModelName
    release_speed_kmh: float | None
    time_s: float | None
    """None if the train has not stopped when the run ends."""
    short_of_eoa_m: float
    exposure_m: float
    """The greatest along the run; the current model has none."""
    run: Run


def approach_times(
    scenario: Scenario, release_kmh: float = 15, *, via: Via = directly
) -> tuple[Approached, ...]:
    """Both models without, then with a release speed: the scenario's, or else `release_kmh`.

    Every run starts at the line speed, where the current model first indicates.
    """
    stop, rows = stop_of(scenario), []
    overlap = stop.svl_m - stop.eoa_m
    start = (
        stop.eoa_m
        - distance_of(only_stop(scenario, overlap=overlap), "I", line_speed_kmh(scenario) * KMH).item()
    )
    for release in (None, stop.release_speed_kmh or release_kmh):
        case = varied(
            only_stop(scenario, overlap=overlap, release=release),
            title="",
            state={"position_m": start},
            drive={"driver": "permitted", "actions": ()},
        )
        monitored = prepare(case).release
        for model in MODELS:
            outcome = via(run, case, model)
            time = None if outcome.stop_m is None else float(outcome.frames.time_s[-1])
            short = stop.eoa_m - float(outcome.frames.position_m[-1])
            exposed = _greatest_exposure(case, outcome) if model == "proposed" else 0.0
            rows.append(Approached(model, monitored and monitored.speed / KMH, time, short, exposed, outcome))
    return tuple(rows)


def _greatest_exposure(case: Scenario, outcome: Run) -> float:
    frames, approach = outcome.frames, prepare(case)
    states = approach.rules.states(frames.position_m, frames.speed_kmh * KMH, frames.acceleration_ms2)
    return float(exposure(supervise(approach, "proposed", states)).max())
