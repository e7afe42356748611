"""Both runs, and their frames."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine import Scenario
from engine.results import KMH, MODELS, Index, ModelName
from engine.stepwise import Arguments, Result, Run, Via, kept_cycles, run, supervised_along
from webapp.charts.figures import Json
from webapp.charts.frames import Columns, model_columns, packed_frames
from webapp.state.window import Window, rounded_up
from webapp.ui.context import Page

MONITORING = ("CSM", "TSM", "RSM")
STRETCH_S = 100
"""A chart that follows the train holds so many seconds at the run's highest speed."""
SLOWEST_FOLLOWED = 40 * KMH


class Runs(NamedTuple):
    """The same start, driven under each model."""

    current: Run
    proposed: Run

    @property
    def duration_s(self) -> float:
        """The longer run's."""
        return max(float(each.frames.time_s[-1]) for each in self)


def runs_of(page: Page) -> Runs:
    """The runs of the page's scenario. Raises `Unfinished` while a long one has steps to go."""

    def driven(model: ModelName) -> Run:
        # Most runs are one short step, which is not worth a progress bar.
        vias: Iterator[Via] = iter([page.results.of])

        def via(step: Callable[[*Arguments], Result], /, *arguments: *Arguments) -> Result:
            return next(vias, page.budget)(step, *arguments)

        return run(page.scenario, model, via=via)

    return Runs(*map(driven, MODELS))


def widened(window: Window, runs: Runs) -> Window:
    """The window with all of both runs in it. A run passes every target, so none is singled out."""
    nearest = min(float(each.frames.position_m[0]) for each in runs)
    farthest = max(float(each.frames.position_m[-1]) for each in runs)
    fastest = max(float(each.frames.speed_kmh.max()) for each in runs)
    stretch = STRETCH_S * max(fastest * KMH, SLOWEST_FOLLOWED)
    # On a long line the run, not the target, says where the window begins.
    span = (
        window.origin - nearest + 0.08 * stretch if window.long else max(window.span, window.origin - nearest)
    )
    beyond = max(window.beyond, farthest - window.origin + (0.2 * stretch if window.long else 0.04 * span))
    return replace(
        window,
        span=span,
        beyond=beyond,
        stretch=min(rounded_up(stretch), span + beyond) if window.long else None,
        top_kmh=max(window.top_kmh, rounded_up((12 if window.long else 10.5) * fastest) / 10),
        targets=(),
    )


def _columns(scenario: Scenario, window: Window, model: ModelName, outcome: Run, cycles: Index) -> Columns:
    """A run that ends before the other has shorter columns, which keep their last value."""
    frames, cycles = outcome.frames, cycles[cycles < len(outcome.frames)]
    parts = [
        model_columns(model, part.approach, window, part.states, part.summary)
        | {
            f"{model}.note": part.silent,
            f"{model}.eoa": np.full(len(part.silent), window.origin - part.eoa),
            f"{model}.release": part.release_speed / KMH,
        }
        for part in supervised_along(scenario, model, outcome, cycles)
    ]
    shown = {
        "status": frames.status_code,
        "monitoring": np.select([frames.monitoring == name for name in MONITORING], range(len(MONITORING))),
        "braked": frames.braked,
        "deceleration": -frames.acceleration_ms2,
        "permitted": frames.permitted_kmh,
        "intervention": frames.intervention_kmh,
        "target.kmh": frames.target_kmh,
        "target.m": np.where(frames.monitoring == "CSM", np.nan, frames.target_distance_m),
    }
    columns: Columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    for name in ("train", "I", "P", "SBI") if window.stretch else ():
        columns[f"{model}.{name}.position.m"] = window.origin - np.asarray(columns[f"{model}.{name}.m"])
    return columns | {f"{model}.{name}": column[cycles] for name, column in shown.items()}


def frames_of(page: Page, window: Window, runs: Runs) -> Json:
    """Both runs' frames. The runs follow from the scenario, so the cache's key need not hold them."""

    def packed_runs(scenario: Scenario, window: Window) -> Json:
        cycles, longer = kept_cycles(runs), max((each.frames for each in runs), key=len)
        current, proposed = (
            _columns(scenario, window, *pair, cycles) for pair in zip(MODELS, runs, strict=True)
        )
        return packed_frames({"time": longer.time_s[cycles]} | current | proposed)

    return page.results.of(packed_runs, page.scenario, window)
