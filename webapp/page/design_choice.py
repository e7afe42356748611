"""The controls under Proposal that choose a design, each with a line on what it assumes."""

from collections.abc import Iterator

from engine.results import RELEASE_TIMES
from engine.scenario import phrase
from webapp.state.designs import CHOICES, RELEASE_TIME, SEVERAL, design_of, designs_on, usual_release
from webapp.state.fields import Field
from webapp.ui.cards import remark
from webapp.ui.context import Page
from webapp.ui.controls import action, choices, field
from webapp.ui.nodes import Node

ASSUMPTIONS = {
    "keep_current_ebi": phrase("Assumes nothing new. With no service brake it delays no intervention."),
    RELEASE_TIME: phrase(
        "Assumes a slow release. It gives little to a fast brake, and does not cover one that drops out."
    ),
}


def design_choice(page: Page, entry: Field) -> Iterator[Node]:
    """The list of designs, and what the chosen one assumes."""
    t, chosen = page.t, design_of(page.scenario)
    yield field(
        page, entry, {key: t(text) for key, text in CHOICES.items() if key != SEVERAL or key == chosen}
    )
    lines = [ASSUMPTIONS.get(part.key, part.meaning) for part in designs_on(page.scenario)]
    for line in lines or [phrase("Assumes that the braking lasts.")]:
        yield remark(t(line), t)


def release_time(page: Page, entry: Field) -> Iterator[Node]:
    """The fastest release: its field, and a button for the time of each brake position."""
    t, now = page.t, page.scenario.proposal.fastest_release_s or 0.0
    times = {"P": RELEASE_TIMES["freight_p"], "G": RELEASE_TIMES["freight_g"]}
    offers = (
        (
            t("Position {position}: {time} s", position=position, time=time),
            action("set", name=entry.path, value=f"{time:g}"),
            time == now,
        )
        for position, time in times.items()
    )
    yield field(page, entry)
    yield choices(t("Fastest release by UIC 540"), offers, ".buttons")
    if now > (usual := usual_release(page.scenario)):
        yield remark(t("In its brake position, this train may release **in {time} s**.", time=usual), t)


CONTROLS = {"design": design_choice, f"proposal.{RELEASE_TIME}": release_time}
"""By the path of the field that each stands in for."""
