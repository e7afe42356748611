"""What a part of the proposal is, and what it may change."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine.budget import cached_property
from engine.physics.brakes import BuildUp
from engine.physics.curves import Point
from engine.scenario.schema import Proposal
from engine.supervision.approach import Approach
from engine.supervision.rules import States
from engine.supervision.target import Assessed, Target
from engine.units import Array, Mask


class BuildUps(NamedTuple):
    emergency: BuildUp
    service: BuildUp


class Intervention(NamedTuple):
    """An EBI that is not the paper's."""

    applies: Mask
    """The other states get the current model's limits."""
    meets: Mask
    on_curve: Point
    ebi: Point
    ebi_speed: Array
    """The speed above which the emergency brake is commanded at the front."""


@dataclass(frozen=True)
class ProposalPart:
    """One key of `Proposal`, with the steps of the prediction that it changes; on arrays, in SI units."""

    key: str
    kind: Literal["trust", "design", "reduction"]
    """A design is this project's; the other kinds are the papers'."""
    label: str
    meaning: str
    when_on: bool | float
    """A typical value of the key with which the part acts."""
    trust: Callable[[Approach, Target, States, Array], Array] | None = None
    """From the deceleration trusted so far to one that is no greater."""
    shorten: Callable[[Approach, Target, States, Array, BuildUps], BuildUps] | None = None
    """From the trusted deceleration and the times so far to times that are no longer."""
    intervene: Callable[[Assessed, States, Array], Intervention] | None = None
    """From today's limits of a target with an EBD, and the trusted deceleration per metre of its front."""

    @cached_property
    def when_off(self) -> bool | float | None:
        default: bool | float | None = Proposal.__pydantic_fields__[self.key].default
        return default

    def is_on(self, proposal: Proposal) -> bool:
        return bool(getattr(proposal, self.key) != self.when_off)
