"""Trust only a share of the measured deceleration: A_trusted of Marek, Myslivec and Drápal (2020)."""

from engine.scenario.problems import phrase
from engine.supervision.approach import Approach
from engine.supervision.parts.part import ProposalPart
from engine.supervision.rules import States
from engine.supervision.target import Target
from engine.units import Array


def trusted(approach: Approach, target: Target, states: States, braking: Array) -> Array:
    return braking * approach.proposal.trusted_fraction


PART = ProposalPart(
    key="trusted_fraction",
    kind="trust",
    label=phrase("Less trust"),
    meaning=phrase("Only a share of the measured deceleration is counted."),
    when_on=0.5,
    trust=trusted,
)
