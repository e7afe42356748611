"""What to draw of the parts of the proposal at one target: a design's lines, and a reduction's shifts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.physics.curves import Point
from engine.results.shapes import Arc, parabola
from engine.results.split import Share, Split
from engine.scenario.schema import Proposal
from engine.supervision.approach import Approach
from engine.supervision.current import baseline_times, emergency_intervention, with_feedback
from engine.supervision.parts import PARTS
from engine.supervision.prediction import trusted_deceleration
from engine.supervision.rules import States
from engine.supervision.target import LimitName, Target
from engine.units import TINY, Array


class Shift(NamedTuple):
    """A limit of this moment without and with a part of the proposal, and the metres between."""

    before: Point
    after: Point
    metres: Array


def shifts(share: Share) -> dict[LimitName, Shift]:
    """How a part moves each limit; NaN where there is none, or the train has passed it."""
    found, position, after = {}, share.with_it().states.position, share.after
    for name, before in share.before.items():
        ahead = np.isfinite(before.position + after[name].position) & (before.position >= position)
        start, end = (Point(np.where(ahead, at.position, np.nan), at.speed) for at in (before, after[name]))
        found[name] = Shift(start, end, np.subtract(end.position, start.position))
    return found


def before_reductions(split: Split, proposal: Proposal) -> Array:
    """The gain [m] that the parabola keeps under the trust and the designs of `proposal`."""
    on = [part.key for part in PARTS if part.kind == "reduction" and part.is_on(proposal)]
    return split.in_effect.metres - sum(np.nan_to_num(split.parts[key].metres) for key in on)


def trusted_parabola(approach: Approach, target: Target, states: States, end: float) -> tuple[Arc, Array]:
    """The course that the proposal expects, up to the position `end` [m], and its deceleration [m/s²].

    Both are NaN where that is the train's own course.
    """
    trusted = trusted_deceleration(approach, target, states)
    differs = trusted < -states.acceleration - TINY
    arc = parabola(states.position, states.speed, -trusted, end)
    points = (Point(np.where(differs, point.position, np.nan), point.speed) for point in arc)
    return Arc(*points), np.where(differs, trusted, np.nan)


def current_ebi(approach: Approach, target: Target, states: States, top: float, count: int) -> list[Point]:
    """Today's EBI of a train that does not accelerate, at `count` speeds from the target's to `top` [m/s].

    The times and V_delta0 stay those of each state, as in the design that keeps this curve. The positions are
    those of the estimated front.
    """
    rules, still = approach.rules, np.zeros(len(states))
    times = with_feedback(rules, target, states, baseline_times(rules, target, states))
    speeds = np.linspace(target.speed, top, count)[:, None] + still
    coasting = replace(states, compensated=speeds + states.v_delta0, a_est1=still, a_est2=still)
    places = states.estimated(emergency_intervention(target.curve_for(states), coasting, times)[1])
    return [Point(*point) for point in zip(np.asarray(places), speeds, strict=True)]
