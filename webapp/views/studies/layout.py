"""The choice of study, and what is shown where the scenario does not suit it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from engine import InputError
from engine.results import PARTS
from engine.scenario import phrase
from webapp.formats.sheets import Sheet
from webapp.state.edits import described
from webapp.state.fields import DECELERATION, DISTANCE, SPEED
from webapp.ui.budget import Unfinished
from webapp.ui.cards import headline
from webapp.ui.context import Page, Shown
from webapp.ui.controls import option_choices
from webapp.ui.nodes import Node, el
from webapp.ui.provisos import shows_own_design
from webapp.ui.terms import prose
from webapp.views.studies import crossing, designs, headway, journey, risk

ALL_SLIDERS = (SPEED.path, DECELERATION.path, DISTANCE.path)


class Study(NamedTuple):
    """One tab. `render` gives the headline first."""

    title: str
    render: Callable[[Page], list[Node]]
    sheets: Callable[[Page], list[Sheet]]
    sliders: tuple[str, ...] = ()
    """The paths of the main sliders that change its result."""
    driven: bool = False
    """Whether the scenario's driver does."""


STUDIES: Mapping[str, Study] = {
    "risk": Study(phrase("Gain and risk"), risk.render, risk.sheets, ALL_SLIDERS),
    "designs": Study(phrase("Which design?"), designs.render, designs.sheets, ALL_SLIDERS, driven=True),
    "journey": Study(
        phrase("Journey"),
        journey.render,
        journey.sheets,
        (SPEED.path, DISTANCE.path),
        driven=True,
    ),
    "crossing": Study(phrase("Level crossings"), crossing.render, crossing.sheets),
    "headway": Study(phrase("Headway and approach time"), headway.render, headway.sheets, driven=True),
}


def _designs_on(page: Page) -> list[Node]:
    t, proposal = page.t, page.scenario.proposal
    names = [f"**{t(part.label)}**" for part in PARTS if part.kind == "design" and part.is_on(proposal)]
    if not (names and shows_own_design(page)):
        return []
    text = t(
        "The proposal is shown with a design of this project's, not of the papers': {names}.",
        names=", ".join(names),
    )
    return [el("p.remark", *prose(text, t), id="designs-on")]


def render(page: Page) -> Shown:
    """The tabs, and the chosen study or why it cannot be made."""
    t = page.t
    tabs = option_choices(page, "study", t("Study"), {name: t(each.title) for name, each in STUDIES.items()})
    try:
        nodes = STUDIES[page.options.study].render(page)
    except InputError as error:
        problem = error.problems[0]
        needs_stop = t("This study needs a stop. Under Track, switch on “The train has to stop”.")
        nodes = [headline(needs_stop if problem.field == "track.stop" else described(problem, t))]
    return Shown([tabs, nodes[0], *_designs_on(page), *nodes[1:]])


def sheets(page: Page) -> list[Sheet]:
    """The chosen study's tables; none if it is unfinished or refused as a whole."""
    try:
        return STUDIES[page.options.study].sheets(page)
    except (Unfinished, InputError):
        return []
