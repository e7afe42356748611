"""What each part of the proposal adds to the gain on the approach; a reduction also while it is off."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from engine.results.first import First, first_limit
from engine.results.reaching import Sought
from engine.results.summary import Contrast
from engine.scenario.schema import Proposal
from engine.supervision.monitoring import Supervision
from engine.supervision.parts import PARTS
from engine.supervision.proposed import assess_proposed
from engine.supervision.rules import Times
from engine.supervision.target import LIMITS, LimitName
from engine.units import Array


class Share(NamedTuple):
    """One step of the proposal."""

    t_be: Array
    t_bs: Array
    """[s], towards the last target; for a reduction, what it leaves by itself."""
    metres: Array
    """How much later the train meets the first intervention; NaN unless it meets one both times."""
    without: Callable[[], Supervision]
    with_it: Callable[[], Supervision]
    """Computed only if asked for."""
    spares: np.ndarray
    """Where the train meets an intervention only without the step."""

    @property
    def before(self) -> dict[LimitName, First]:
        """The limits of this moment without the step."""
        return {name: first_limit(self.without(), name) for name in LIMITS}

    @property
    def after(self) -> dict[LimitName, First]:
        return {name: first_limit(self.with_it(), name) for name in LIMITS}


class Split(NamedTuple):
    parabola: Share
    """The paper's parabola with no part on, against today."""
    parts: dict[str, Share]
    """By key. One that is on counts after those before it; a reduction that is off, as if switched on."""
    in_effect: Share


class _Step(NamedTuple):
    """The proposal's settings before and after a step, and those of its times; None stands for today."""

    before: Proposal | None
    after: Proposal
    timed: Proposal


@lru_cache(maxsize=64)
def _steps(proposal: Proposal) -> dict[str, _Step]:
    """By the key of a part, or the name of another field of `Split`."""
    on = {part.key for part in PARTS if part.is_on(proposal)}
    reductions = {part.key for part in PARTS if part.kind == "reduction"}
    values = {p.key: getattr(proposal, p.key) if p.key in on else p.when_on for p in PARTS}

    def variant(keys: set[str]) -> Proposal:
        return proposal.model_copy(
            update={p.key: values[p.key] if p.key in keys else p.when_off for p in PARTS}
        )

    so_far: set[str] = set()
    steps = {"parabola": _Step(None, variant(so_far), variant(so_far))}
    for key in (part.key for part in PARTS if part.key in on | reductions):
        before = so_far if key in on else on
        steps[key] = _Step(variant(before), variant(before | {key}), variant((on - reductions) | {key}))
        so_far = so_far | ({key} & on)
    return steps | {"in_effect": _Step(None, proposal, proposal)}


def sought_by_split(proposal: Proposal) -> list[Sought]:
    """The limits that `split_gain` will search for."""
    return [Sought(each, "SBI") for step in _steps(proposal).values() for each in step[:2]]


def split_gain(both: Contrast) -> Split:
    """The approach of `both` needs a target."""
    approach, states = both.approach, both.states

    def place(proposal: Proposal | None) -> Array:
        position = both.seek([Sought(proposal, "SBI")])[0].position
        return np.where(np.isfinite(position), position, np.nan)

    def times(proposal: Proposal) -> Times:
        if proposal == approach.proposal:
            return both.supervised(proposal).assessed[-1].limits.times
        today = both.supervised(None).assessed[-1]
        return assess_proposed(replace(approach, proposal=proposal), today, states).limits.times

    def share(step: _Step) -> Share:
        t_be, t_bs = (np.zeros(len(states)) + t for t in times(step.timed)[:2])
        earlier, later = place(step.before), place(step.after)
        without, with_it = partial(both.supervised, step.before), partial(both.supervised, step.after)
        return Share(t_be, t_bs, later - earlier, without, with_it, np.isnan(later) & ~np.isnan(earlier))

    shares = {key: share(step) for key, step in _steps(approach.proposal).items()}
    parabola, in_effect = shares.pop("parabola"), shares.pop("in_effect")
    return Split(parabola, shares, in_effect)
