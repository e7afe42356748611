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
from webapp.state.link import Link
from webapp.state.options import Options
from webapp.state.ui_state import UiState
from webapp.state.window import Window
from webapp.ui.budget import Budget
from webapp.ui.look import Look
from webapp.ui.nodes import Node

Drawn = TypeVar("Drawn")
Arguments = TypeVarTuple("Arguments")


@dataclass(frozen=True)
class Page:
    link: Link
    window: Window
    t: Language
    look: Look
    results: Results
    budget: Budget
    ui: UiState = field(default_factory=UiState)
    errors: Mapping[str, str] = field(default_factory=dict)
    """Why each of the drafts was refused."""
    address: str = ""
    """Of the page, as others would open it."""
    attachments: dict[str, object] = field(default_factory=dict)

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
        content = (scenario, options, self.window, self.t, self.look, self.ui, self.errors)
        return Link(scenario, options), hashlib.sha256(to_json(content)).hexdigest()

    def kept(self, part: Callable[["Page", *Arguments], Drawn], *arguments: *Arguments) -> Drawn:
        """A part that does not show the train's state, and so is cached while only that changes."""
        link, name = self._setting

        def drawn(*_: object) -> tuple[Drawn, dict[str, object]]:
            page = replace(self, link=link, attachments={})
            return part(page, *arguments), page.attachments

        result, attachments = self.results.of(drawn, f"{part.__module__}.{part.__name__}", name, arguments)
        self.attachments.update(attachments)
        return result

    def attachment(self, content: object) -> dict[str, str]:
        """A reference to a figure or to frames, which are sent only to a browser that lacks them."""
        key = hashlib.sha256(to_json(content)).hexdigest()[:16]
        self.attachments[key] = content
        return {"attachment": key}


class Shown(NamedTuple):
    """A view, and what the browser needs to draw its moving parts."""

    nodes: list[Node]
    scene: Mapping[str, object] | None = None
