"""The view that a link names, with its charts and its tables."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from webapp.charts.figures import Json
from webapp.charts.overview import overview
from webapp.formats.sheets import Sheet
from webapp.state.link import Link
from webapp.state.places import up_to_next_halt
from webapp.state.sliders import Drag, swept
from webapp.ui.cached_parts import cached_part
from webapp.ui.context import Assets, Chart, Page
from webapp.ui.nodes import Node
from webapp.views import compare, drive, model, studies
from webapp.views.compare.numbers import frames_of as compare_frames

VIEWS = {"compare": compare, "drive": drive, "studies": studies, "model": model}


class View(NamedTuple):
    """All that a view has to show and to export."""

    nodes: list[Node]
    scene: Mapping[str, object] | None = None
    charts: Mapping[str, Chart] = {}
    sheets: tuple[Sheet, ...] = ()


def _supervised(page: Page) -> Page:
    """Compare and Model look at one moment, in which the train's authority ends at the next halt."""
    if page.options.view not in ("compare", "model"):
        return page
    scenario = up_to_next_halt(page.scenario, page.options.to)
    return page if scenario is page.scenario else replace(page, link=Link(scenario, page.options))


def frames_of(page: Page, drag: Drag) -> Json | None:
    """Compare's frames for a drag; None if it names neither a slider nor the train."""
    known = swept(page.scenario, page.window, drag)
    return compare_frames(_supervised(page), drag) if known else None


def sheets_of(page: Page) -> Iterator[Sheet]:
    """The tables of the page's view. Raises `InputError` where the view refuses the scenario."""
    yield from VIEWS[page.options.view].sheets(_supervised(page))


def view_of(page: Page) -> View:
    """The page's view, with its tables only while Export lists them. Raises as `sheets_of` does."""
    assets = Assets(page.assets.attachments)
    drawn, options = replace(page, assets=assets), page.options
    if "current" in options.show or ("proposed" in options.show and options.overlay):
        # A model can be shown alone only where each has a card of its own.
        drawn = replace(drawn, link=page.link.with_options(overlay=False, build_up=False))
    nodes, scene = VIEWS[page.options.view].render(_supervised(drawn))
    if scene and page.window.long:
        cards, places = cached_part(drawn, overview)
        nodes, scene = [nodes[0], *cards, *nodes[1:]], {**scene, "overview": places}
    sheets = tuple(sheets_of(page)) if page.ui.dialog == "export" else ()
    return View(nodes, scene, assets.charts, sheets)
