"""How long the driver who follows the permitted speed takes to stop just short of the EOA."""

from typing import Final, NamedTuple

from engine.runs.driving import Run, run
from engine.runs.exposure import exposure_along
from engine.runs.via import Via, directly
from engine.scenario.schema import Scenario
from engine.studies.common import distance_of, line_speed_kmh, only_stop, stop_of, varied
from engine.supervision.approach import prepare
from engine.supervision.monitoring import MODELS, ModelName
from engine.units import KMH

APPROACH_STEPS: Final = 9
"""Of the approach times. A run of more than ten minutes takes further ones."""


class Approached(NamedTuple):
    model: ModelName
    release_speed_kmh: float | None
    time_s: float | None
    """None if the train has not stopped when the run ends."""
    short_of_eoa_m: float
    exposure_m: float
    """The greatest along the run; the current model has some only downhill."""
    run: Run


def approach_times(
    scenario: Scenario, release_kmh: float = 15, *, via: Via = directly
) -> tuple[Approached, ...]:
    """The time to a stop in both models, without and then with a release speed.

    That is the scenario's, or else `release_kmh`. Each slow step is called as `via(step, *arguments)`.
    """
    releases = (None, stop_of(scenario).release_speed_kmh or release_kmh)
    start = via(_at_indication, scenario)
    cases = (_with_release(start, release) for release in releases)
    return tuple(_approached(case, model, via) for case in cases for model in MODELS)


def time_to_stop(scenario: Scenario, model: ModelName, *, via: Via = directly) -> Approached:
    """One run from the line speed to a stop, with the scenario's release speed and its proposal.

    It starts where the current model first indicates, and leaves the speed limits out.
    """
    case = _with_release(_at_indication(scenario), stop_of(scenario).release_speed_kmh)
    return _approached(case, model, via)


def _at_indication(scenario: Scenario) -> Scenario:
    stop = stop_of(scenario)
    alone = only_stop(scenario, overlap=stop.svl_m - stop.eoa_m)
    return varied(
        alone,
        title="",
        state={"position_m": stop.eoa_m - distance_of(alone, "I", line_speed_kmh(scenario) * KMH).item()},
        drive={"driver": "permitted", "actions": (), "halts": (), "traction_ms2": 0},
    )


def _with_release(case: Scenario, release: float | str | None) -> Scenario:
    return varied(case, track={"stop": {**dict(stop_of(case)), "release_speed_kmh": release}})


def _approached(case: Scenario, model: ModelName, via: Via) -> Approached:
    monitored, outcome = prepare(case).release, run(case, model, via=via)
    frames = outcome.frames

    def greatest_exposure(case: Scenario, model: ModelName) -> float:
        """The frames follow from the arguments, so a cache's key need not hold them."""
        return float(exposure_along(case, model, case.track.stop, frames).max())

    return Approached(
        model,
        monitored and monitored.speed / KMH,
        None if outcome.stop_m is None else float(frames.time_s[-1]),
        stop_of(case).eoa_m - float(frames.position_m[-1]),
        via(greatest_exposure, case, model),
        outcome,
    )
