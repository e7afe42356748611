"""Parts of the page that do not show the train's state, and so are cached while only that changes."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar, TypeVarTuple

from webapp.state.link import Link
from webapp.ui.context import Assets, Page

Drawn = TypeVar("Drawn")
Arguments = TypeVarTuple("Arguments")


def _without_state(page: Page) -> Link:
    """The limits over all speeds depend on the acceleration, so it stays where they are drawn."""
    moving = {"position_m", "speed_kmh"} | (set() if page.options.curves else {"acceleration_ms2"})
    state = page.scenario.state.model_copy(update=dict.fromkeys(moving, 0.0))
    return Link(
        page.scenario.model_copy(update={"state": state}),
        page.options.model_copy(update={"to": page.window.origin, "t": 0}),
    )


def cached_part(page: Page, part: Callable[[Page, *Arguments], Drawn], *arguments: *Arguments) -> Drawn:
    """`part(page, *arguments)`, drawn from a page whose train has no position, speed or acceleration.

    Other requests get the same object, so it must not be changed.
    """
    link = _without_state(page)

    def drawn(*_key: object) -> tuple[Drawn, Assets]:
        own = replace(page, link=link, assets=Assets())
        return part(own, *arguments), own.assets

    key = (link.scenario, link.options, page.window, page.t, page.look, page.ui, page.errors, arguments)
    result, assets = page.results.of(drawn, f"{part.__module__}.{part.__name__}", *key, read_only=True)
    page.assets.attachments.update(assets.attachments)
    page.assets.charts.update(assets.charts)
    return result
