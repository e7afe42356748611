"""What every part of the page is drawn from."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from pydantic_core import to_json

from engine.scenario.schema import Scenario
from webapp.cache import Results
from webapp.language import Language
from webapp.state.desk import Desk
from webapp.state.link import Link
from webapp.state.options import Options
from webapp.state.window import Window, window_of
from webapp.ui.look import Look
from webapp.ui.nodes import Node
from webapp.ui.pace import Pace


@dataclass(frozen=True)
class Page:
    link: Link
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
    def window(self) -> Window:
        return window_of(self.scenario, self.options)

    def parcel(self, content: object) -> dict[str, str]:
        """A reference to a figure or to frames, which are sent only to a browser that lacks them."""
        key = hashlib.sha256(to_json(content)).hexdigest()[:16]
        self.parcels[key] = content
        return {"parcel": key}


class Shown(NamedTuple):
    """A view, and what the browser needs to draw its moving parts."""

    nodes: list[Node]
    scene: Mapping[str, object] | None = None
