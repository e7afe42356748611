"""The parts of the proposal that a scenario can switch on: one file each, and one entry in `PARTS`."""

from typing import Final

from engine.supervision.parts import (
    fastest_release,
    keep_current_ebi,
    reduce_by_deceleration,
    reduce_by_speed_drop,
    trusted_fraction,
)
from engine.supervision.parts.part import ProposalPart

__all__ = ["PARTS", "ProposalPart"]

PARTS: Final[tuple[ProposalPart, ...]] = (
    trusted_fraction.PART,
    fastest_release.PART,
    keep_current_ebi.PART,
    reduce_by_deceleration.PART,
    reduce_by_speed_drop.PART,
)
"""In the order in which they act, and in which the gain is credited to them."""
