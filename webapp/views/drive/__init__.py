"""Drive: one run, or the scenario's recording, under both models, played in the browser."""

from webapp.formats.sheets import Sheet
from webapp.ui.context import Page, Shown
from webapp.views.drive import exports, layout, recording


def render(page: Page) -> Shown:
    """The recording if the scenario has one, else its run."""
    return recording.render(page) if page.scenario.recording else layout.render(page)


def sheets(page: Page) -> list[Sheet]:
    """The tables of what `render` shows."""
    return recording.sheets(page) if page.scenario.recording else exports.sheets(page)
