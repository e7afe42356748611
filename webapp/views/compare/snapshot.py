"""Everything that the Compare view computes for one scenario, as one cached result."""

from typing import NamedTuple

from engine.results.comparison import own_state
from engine.results.outlook import contrast, pre_indication
from engine.results.reductions import Brake
from engine.scenario.schema import Scenario
from webapp.charts.figures import Json
from webapp.charts.frames import Columns, packed_frames
from webapp.formats import tokens
from webapp.state.sliders import Slider
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.views.compare.build_up import BuildUpFigures, build_up_figures
from webapp.views.compare.numbers import against_pin, along, columns_of


class Snapshot(NamedTuple):
    columns: Columns
    build_up: BuildUpFigures | None
    pre_indication: float | None


def _snapshot(scenario: Scenario, window: Window, brake: Brake) -> Snapshot:
    approach, states = own_state(scenario)
    both = contrast(approach, states)
    return Snapshot(
        columns_of(approach, window, states, both),
        build_up_figures(approach, states, both, brake),
        pre_indication(approach, scenario.state.position_m),
    )


def snapshot(page: Page, scenario: Scenario | None = None) -> Snapshot:
    return page.results.of(_snapshot, scenario or page.scenario, page.window, page.options.brake)


def pinned(page: Page) -> Columns | None:
    return snapshot(page, tokens.scenario_in(page.options.pin)).columns if page.options.pin else None


def with_pin(page: Page, columns: Columns) -> Columns:
    reference = pinned(page)
    return columns | against_pin(columns, reference) if reference else columns


def drag_frames(page: Page, slider: Slider) -> Json:
    return packed_frames(with_pin(page, page.results.of(along, page.scenario, page.window, slider)))
