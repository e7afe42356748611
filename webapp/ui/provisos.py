"""What every view and export must say of a scenario that goes beyond the papers and the SRS."""

from engine import Scenario
from webapp.state.designs import designs_on
from webapp.ui.context import Page
from webapp.ui.nodes import Node, el


def has_feedback(scenario: Scenario) -> bool:
    """Whether the train has service brake feedback, and may use it."""
    return scenario.train.service_brake_feedback and scenario.national_values.Q_NVSBFBPERM


def shows_own_design(page: Page) -> bool:
    """False for the studies that set the proposal's designs themselves."""
    return not (page.options.view == "studies" and page.options.study in ("designs", "journey"))


def provisos(page: Page) -> str:
    """That a design is this project's, and the feedback's pressure assumed; empty if neither is in use."""
    scenario, t, texts = page.scenario, page.t, []
    if shows_own_design(page) and (designs := designs_on(scenario)):
        names = " + ".join(t(part.label) for part in designs)
        texts.append(t("With a design of this project's, not of the papers: {design}.", design=names))
    if has_feedback(scenario):
        texts.append(t("Service brake feedback: the brake pipe's pressure is assumed from the deceleration."))
    return " ".join(texts)


def provisos_line(page: Page) -> Node:
    """The provisos above a view; an empty line takes no room."""
    return el("p.provisos", provisos(page), id="provisos")
