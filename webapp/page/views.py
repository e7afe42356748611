"""The view that a link names, with its charts and its tables."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from webapp.formats.sheets import Sheet
from webapp.ui.context import Assets, Chart, Page
from webapp.ui.nodes import Node
from webapp.views import compare, drive, model, studies

VIEWS = {"compare": compare, "drive": drive, "studies": studies, "model": model}


class View(NamedTuple):
    """All that a view has to show and to export."""

    nodes: list[Node]
    scene: Mapping[str, object] | None = None
    charts: Mapping[str, Chart] = {}
    sheets: tuple[Sheet, ...] = ()


def sheets_of(page: Page) -> Iterator[Sheet]:
    """The tables of the page's view. Raises `InputError` where the view refuses the scenario."""
    yield from VIEWS[page.options.view].sheets(page)


def view_of(page: Page) -> View:
    """The page's view, with its tables only while Export lists them. Raises as `sheets_of` does."""
    assets = Assets(page.assets.attachments)
    shown = VIEWS[page.options.view].render(replace(page, assets=assets))
    sheets = tuple(sheets_of(page)) if page.ui.dialog == "export" else ()
    return View(shown.nodes, shown.scene, assets.charts, sheets)
