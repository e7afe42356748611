"""What every part of the page is drawn from."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar, TypeVarTuple

from pydantic_core import to_json

from engine.scenario.schema import Scenario
from webapp.cache import Results
from webapp.language import Language
from webapp.state.desk import Desk
from webapp.state.link import Link
from webapp.state.options import Options
from webapp.state.window import Window
from webapp.ui.look import Look
from webapp.ui.nodes import Node
from webapp.ui.pace import Pace

Drawn = TypeVar("Drawn")
Arguments = TypeVarTuple("Arguments")


@dataclass(frozen=True)
class Page:
    link: Link
    window: Window
    t: Language
    look: Look
    results: Results
    pace: Pace
    desk: Desk = field(default_factory=Desk)
    errors: Mapping[str, str] = field(default_factory=dict)
    """Why each of the desk's drafts was refused."""
    address: str = ""
    """Of the page, as others would open it."""
    parcels: dict[str, object] = field(default_factory=dict)

    @property
    def scenario(self) -> Scenario:
        return self.link.scenario

    @property
    def options(self) -> Options:
        return self.link.options

    @property
    def url(self) -> str:
        return f"{self.address}#{self.link.fragment}"

    @cached_property
    def _setting(self) -> tuple[Link, str]:
        """The link without the train's state, and a name for all that a page of it is drawn from."""
        moving = {"position_m", "speed_kmh"} | (set() if self.options.curves else {"acceleration_ms2"})
        state = self.scenario.state.model_copy(update=dict.fromkeys(moving, 0.0))
        scenario = self.scenario.model_copy(update={"state": state})
        options = self.options.model_copy(update={"to": self.window.origin, "t": 0})
        content = (scenario, options, self.window, self.t, self.look, self.desk, self.errors)
        return Link(scenario, options), hashlib.sha256(to_json(content)).hexdigest()

    def kept(self, part: Callable[["Page", *Arguments], Drawn], *arguments: *Arguments) -> Drawn:
        """A part that does not show the train's state, and so is cached while only that changes."""
        link, name = self._setting

        def drawn(*_: object) -> tuple[Drawn, dict[str, object]]:
            page = replace(self, link=link, parcels={})
            return part(page, *arguments), page.parcels

        result, parcels = self.results.of(drawn, f"{part.__module__}.{part.__name__}", name, arguments)
        self.parcels.update(parcels)
        return result

    def parcel(self, content: object) -> dict[str, str]:
        """A reference to a figure or to frames, which are sent only to a browser that lacks them."""
        key = hashlib.sha256(to_json(content)).hexdigest()[:16]
        self.parcels[key] = content
        return {"parcel": key}


class Shown(NamedTuple):
    """A view, and what the browser needs to draw its moving parts."""

    nodes: list[Node]
    scene: Mapping[str, object] | None = None
