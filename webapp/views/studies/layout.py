"""The choice of study, and what is shown where the scenario does not suit it."""

from engine.scenario.problems import InputError, phrase
from webapp.formats.sheets import Sheet
from webapp.state.edits import described
from webapp.ui.cards import headline
from webapp.ui.context import Page, Shown
from webapp.ui.controls import option_choices
from webapp.views.studies import crossing, headway, risk

STUDIES = {
    "risk": (phrase("Gain and risk"), risk.render, risk.sheets),
    "crossing": (phrase("Level crossings"), crossing.render, crossing.sheets),
    "headway": (phrase("Headway and approach time"), headway.render, headway.sheets),
}


def render(page: Page) -> Shown:
    t = page.t
    tabs = option_choices(page, "study", t("Study"), {name: t(study[0]) for name, study in STUDIES.items()})
    try:
        nodes = STUDIES[page.options.study][1](page)
    except InputError as error:
        problem = error.problems[0]
        needs_stop = t("This study needs a stop. Under Track, switch on “The train has to stop”.")
        nodes = [headline(needs_stop if problem.field == "track.stop" else described(problem, t))]
    return Shown([tabs, *nodes])


def sheets(page: Page) -> list[Sheet]:
    try:
        return STUDIES[page.options.study][2](page)
    except InputError:
        return []
