"""Both runs, and their frames."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.results.summary import summary_of
from engine.runs.driving import Run, run
from engine.scenario.schema import Scenario
from engine.supervision.approach import prepare
from engine.supervision.monitoring import MODELS, ModelName
from engine.units import KMH
from webapp.charts.figures import Json
from webapp.charts.frames import Columns, model_columns, packed_frames
from webapp.state.window import Window, rounded_up
from webapp.ui.context import Page

MONITORING = ("CSM", "TSM", "RSM")


class Runs(NamedTuple):
    current: Run
    proposed: Run

    @property
    def duration_s(self) -> float:
        return max(float(each.frames.time_s[-1]) for each in self)


def runs_of(page: Page) -> Runs:
    return Runs(*(page.results.of(run, page.scenario, model) for model in MODELS))


def widened(window: Window, runs: Runs) -> Window:
    """So that a train that runs past the target, or speeds up, stays in sight."""
    farthest = max(float(each.frames.position_m[-1]) for each in runs)
    fastest = max(float(each.frames.speed_kmh.max()) for each in runs)
    beyond = max(window.beyond, farthest - window.origin + 0.04 * window.span)
    return replace(window, beyond=beyond, top_kmh=max(window.top_kmh, rounded_up(10.5 * fastest) / 10))


def _columns(scenario: Scenario, window: Window, model: ModelName, outcome: Run) -> Columns:
    frames, approach = outcome.frames, prepare(scenario).ahead_of(scenario.state.position_m)
    states = approach.rules.states(frames.position_m, frames.speed_kmh * KMH, frames.acceleration_ms2)
    summary = summary_of(approach, model, states)
    limited = np.isfinite(summary.first["I"].position)
    slowing = (frames.acceleration_ms2 < 0) & (frames.speed_kmh > 0)
    own = {
        "status": frames.status_code,
        "monitoring": np.select([frames.monitoring == name for name in MONITORING], range(len(MONITORING))),
        "braked": frames.braked,
        "deceleration": -frames.acceleration_ms2,
        "target.kmh": frames.target_kmh,
        "target.m": np.where(frames.monitoring == "CSM", np.nan, frames.target_distance_m),
        "note": ~(limited | frames.braked | summary.over_ceiling) & slowing,
    }
    return model_columns(model, approach, window, states, summary) | {
        f"{model}.{k}": v for k, v in own.items()
    }


def frames_of(page: Page, window: Window, runs: Runs) -> Json:
    """The runs follow from the scenario, so the cache's key need not hold them."""

    def packed_runs(scenario: Scenario, window: Window) -> Json:
        current, proposed = (_columns(scenario, window, *pair) for pair in zip(MODELS, runs, strict=True))
        return packed_frames(current | proposed)

    return page.results.of(packed_runs, page.scenario, window)
