"""The choice of study, and what is shown where the scenario does not suit it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from engine.scenario.problems import InputError, phrase
from webapp.formats.sheets import Sheet
from webapp.state.edits import described
from webapp.state.fields import DECELERATION, DISTANCE, SPEED
from webapp.ui.cards import headline
from webapp.ui.context import Page, Shown
from webapp.ui.controls import option_choices
from webapp.ui.nodes import Node
from webapp.views.studies import crossing, headway, risk

ALL_SLIDERS = (SPEED.path, DECELERATION.path, DISTANCE.path)


class Study(NamedTuple):
    title: str
    render: Callable[[Page], list[Node]]
    sheets: Callable[[Page], list[Sheet]]
    sliders: tuple[str, ...] = ()
    """The paths of the main sliders that change its result."""
    driven: bool = False
    """Whether the scenario's driver does."""


STUDIES: Mapping[str, Study] = {
    "risk": Study(phrase("Gain and risk"), risk.render, risk.sheets, ALL_SLIDERS),
    "crossing": Study(phrase("Level crossings"), crossing.render, crossing.sheets),
    "headway": Study(phrase("Headway and approach time"), headway.render, headway.sheets, driven=True),
}


def render(page: Page) -> Shown:
    t = page.t
    tabs = option_choices(page, "study", t("Study"), {name: t(each.title) for name, each in STUDIES.items()})
    try:
        nodes = STUDIES[page.options.study].render(page)
    except InputError as error:
        problem = error.problems[0]
        needs_stop = t("This study needs a stop. Under Track, switch on “The train has to stop”.")
        nodes = [headline(needs_stop if problem.field == "track.stop" else described(problem, t))]
    return Shown([tabs, *nodes])


def sheets(page: Page) -> list[Sheet]:
    try:
        return STUDIES[page.options.study].sheets(page)
    except InputError:
        return []
