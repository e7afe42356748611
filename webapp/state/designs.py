"""The one choice under Proposal, which stands for the designs' keys: as published, or a design."""

from typing import Any

from engine import Scenario
from engine.results import PARTS, RELEASE_TIMES, ProposalPart
from engine.scenario import phrase, refusal

PUBLISHED, SEVERAL = "published", "several"
RELEASE_TIME = "fastest_release_s"
DESIGNS = sorted((part for part in PARTS if part.kind == "design"), key=lambda part: part.intervene is None)
"""The safest first: one that leaves the emergency brake alone."""
CHOICES = {
    PUBLISHED: phrase("As published"),
    **{part.key: part.label for part in DESIGNS},
    SEVERAL: phrase("Both designs"),
}
"""The last is offered only where a link or a file has chosen it."""


def designs_on(scenario: Scenario) -> list[ProposalPart]:
    """The designs that the scenario switches on."""
    return [part for part in DESIGNS if part.is_on(scenario.proposal)]


def design_of(scenario: Scenario) -> str:
    """The scenario's key in `CHOICES`."""
    keys = [part.key for part in designs_on(scenario)]
    return SEVERAL if len(keys) > 1 else next(iter(keys), PUBLISHED)


def usual_release(scenario: Scenario) -> float:
    """The shortest release [s] of an air brake in this train's brake position."""
    return RELEASE_TIMES[scenario.train.brakes.position]


def with_design(scenario: Scenario, choice: str) -> dict[str, Any]:
    """The scenario's proposal with just the chosen designs on. One that is on already keeps its value."""
    if choice not in CHOICES:
        raise refusal("design", "must be one of {expected}", expected=", ".join(CHOICES))
    proposal = dict(scenario.proposal)
    for part in DESIGNS:
        if choice not in (part.key, SEVERAL):
            proposal[part.key] = part.when_off
        elif not part.is_on(scenario.proposal):
            proposal[part.key] = usual_release(scenario) if part.key == RELEASE_TIME else part.when_on
    return proposal
