"""The order of the steps, and their cards."""

from engine.results import Working, working_of
from webapp.formats.sheets import Sheet
from webapp.ui.cards import headline, remark, sheet_card
from webapp.ui.context import Page, Shown
from webapp.ui.nodes import el
from webapp.ui.terms import prose
from webapp.views.model import side_steps, steps

STEPS = (
    steps.brakes,
    side_steps.special_brakes,
    steps.curve,
    side_steps.guidance,
    side_steps.fronts,
    side_steps.feedback,
    side_steps.fastest_release,
    steps.times,
    steps.meeting,
    side_steps.kept_ebi,
    steps.limits,
    steps.on_approach,
    steps.display,
)


def _steps(page: Page, found: Working | None) -> list[steps.Step]:
    """Those that act in this scenario, numbered."""
    acting = [step for each in STEPS if found and (step := each(page, found))]
    return [(sheet._replace(title=f"{n}. {sheet.title}"), text) for n, (sheet, text) in enumerate(acting, 1)]


def _working(page: Page) -> Working | None:
    return page.results.of(working_of, page.scenario, page.window.origin)


def render(page: Page) -> Shown:
    t, found = page.t, _working(page)
    if found is None:
        return Shown([headline(t("There is no target ahead, so there is nothing to calculate."))])
    name = {"eoa": "EOA", "svl": "SvL"}.get(found.kind) or t(
        "{speed} km/h limit", speed=round(found.speed_kmh, 6)
    )
    sentence = t(
        "From the brakes to each limit, step by step, for the {target} at **{position} m**.",
        target=name,
        position=t.number(found.position_m),
    )
    cards = [sheet_card(sheet, t, remark(text, t)) for sheet, text in _steps(page, found)]
    return Shown([headline(*prose(sentence, t)), el("div.steps", *cards, id="steps")])


def sheets(page: Page) -> list[Sheet]:
    return [sheet for sheet, _ in _steps(page, _working(page))]
