"""What each part of the proposal adds to the gain on the approach; a reduction also while it is off."""

from functools import cache
from typing import NamedTuple

import numpy as np

from engine.results.first import First, first_limit
from engine.results.reaching import reached
from engine.results.summary import Contrast
from engine.supervision.approach import Approach
from engine.supervision.monitoring import Supervision, supervise_current, supervise_proposed
from engine.supervision.parts import PARTS
from engine.supervision.rules import States
from engine.supervision.target import LIMITS, LimitName
from engine.units import Array


class Share(NamedTuple):
    """One step of the proposal."""

    t_be: Array
    t_bs: Array
    """[s], towards the last target; for a reduction, what it leaves by itself."""
    metres: Array
    """How much later the train meets the first intervention; NaN unless it meets one both times."""
    without: Supervision
    with_it: Supervision
    spares: np.ndarray
    """Where the train meets an intervention only without the step."""

    @property
    def before(self) -> dict[LimitName, First]:
        """The limits of this moment without the step."""
        return {name: first_limit(self.without, name) for name in LIMITS}

    @property
    def after(self) -> dict[LimitName, First]:
        return {name: first_limit(self.with_it, name) for name in LIMITS}


class Split(NamedTuple):
    parabola: Share
    """The paper's parabola with no part on, against today."""
    parts: dict[str, Share]
    """By key. One that is on counts after those before it; a reduction that is off, as if switched on."""
    in_effect: Share


def split_gain(approach: Approach, states: States, both: Contrast | None = None) -> Split:
    """`approach` needs a target. Pass `both`, the contrast of these two, to reuse its work."""
    proposal, today = approach.proposal, supervise_current(approach, states)
    on = frozenset(part.key for part in PARTS if part.is_on(proposal))
    reductions = {part.key for part in PARTS if part.kind == "reduction"}

    def variant(keys: frozenset[str]) -> Approach:
        values = {p.key: getattr(proposal, p.key) if p.key in on else p.when_on for p in PARTS}
        return approach.proposing(**{p.key: values[p.key] if p.key in keys else p.when_off for p in PARTS})

    @cache
    def now(keys: frozenset[str] | None) -> Supervision:
        return today if keys is None else supervise_proposed(today, variant(keys))

    @cache
    def place(keys: frozenset[str] | None) -> Array:
        model = now(keys).model
        if both and keys in (None, on):
            return both.reached(model, ["SBI"])["SBI"].position
        return reached(now(keys).approach, model, states, ["SBI"])["SBI"].position

    def share(before: frozenset[str] | None, after: frozenset[str], timed: frozenset[str]) -> Share:
        t_be, t_bs = (np.zeros(len(states)) + time for time in now(timed).assessed[-1].limits.times[:2])
        earlier, later = (np.where(np.isfinite(at), at, np.nan) for at in (place(before), place(after)))
        return Share(
            t_be, t_bs, later - earlier, now(before), now(after), np.isnan(later) & ~np.isnan(earlier)
        )

    parts, so_far = {}, frozenset[str]()
    for part in PARTS:
        alone = (on - reductions) | {part.key}
        if part.key in on:
            parts[part.key], so_far = share(so_far, so_far | {part.key}, alone), so_far | {part.key}
        elif part.key in reductions:
            parts[part.key] = share(on, on | {part.key}, alone)
    return Split(share(None, frozenset(), frozenset()), parts, share(None, on, on))
