"""What every part of the page is drawn from, and what a view gives back."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pydantic_core import to_json

from engine import Scenario
from webapp.cache import Results
from webapp.language import Language
from webapp.state.importing import PendingImport
from webapp.state.link import Link
from webapp.state.options import Options
from webapp.state.ui_state import UiState
from webapp.state.window import Window
from webapp.ui.budget import Budget
from webapp.ui.look import Look
from webapp.ui.nodes import Node


class Chart(NamedTuple):
    """What an export needs to draw a chart on its own."""

    title: str
    figure: Mapping[str, str]
    """A reference to an attachment."""
    keys: str
    """The legend, as JSON."""
    layer: str
    """What the browser draws on top of the figure; empty for nothing."""


@dataclass(frozen=True)
class Assets:
    """What drawing makes besides nodes."""

    attachments: dict[str, object] = field(default_factory=dict)
    """Figures and frames, by their hash."""
    charts: dict[str, Chart] = field(default_factory=dict)
    """By name, in the order in which they were drawn."""


@dataclass(frozen=True)
class Page:
    """The context of one request. It keeps nothing beyond it; `results` and `cached_part` do."""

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
    importing: PendingImport | None = None
    """What the import dialog has read."""
    assets: Assets = field(default_factory=Assets)

    @property
    def scenario(self) -> Scenario:
        """The link's."""
        return self.link.scenario

    @property
    def options(self) -> Options:
        """The link's."""
        return self.link.options

    @property
    def url(self) -> str:
        """The whole link to this page."""
        return f"{self.address}#{self.link.fragment}"

    def attachment(self, content: object) -> dict[str, str]:
        """A reference to a figure or to frames, which are sent only to a browser that lacks them."""
        key = hashlib.sha256(to_json(content)).hexdigest()[:16]
        self.assets.attachments[key] = content
        return {"attachment": key}


class Shown(NamedTuple):
    """A view's nodes, and what the browser needs to draw its moving parts."""

    nodes: list[Node]
    scene: Mapping[str, object] | None = None
