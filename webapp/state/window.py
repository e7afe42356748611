"""Which stretch of line the page shows, and the target in question, from which it counts distances."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from engine import Scenario
from engine.results import (
    KMH,
    Approach,
    Target,
    coasting_limit,
    horizon,
    named_targets,
    next_to_brake_for,
    prepare,
    with_svl,
)
from webapp.state.options import ViewOptions
from webapp.state.places import is_long, up_to_next_halt

HEADROOM = 1.08
_SPANS: WeakKeyDictionary[Target, float] = WeakKeyDictionary()
"""What each target's limits need, for as long as the engine keeps that target."""


@dataclass(frozen=True)
class Window:
    """A stretch of line [m] around the target in question, which sentence, table and chart speak of."""

    has_target: bool
    origin: float
    """The position of the target in question, at which the distance is 0."""
    span: float
    """The distance at the left edge."""
    beyond: float
    top_kmh: float
    targets: tuple[int, ...] = ()
    """The number of the target in question; for the stop, the EOA's and the SvL's."""
    long: bool = False
    """Whether the line is longer than a chart, so that it gets an overview."""
    stretch: float | None = None
    """For a run along such a line, how much of the window a chart shows at a time."""

    @property
    def start(self) -> float:
        """The position of the left edge."""
        return self.origin - self.span

    @property
    def end(self) -> float:
        """The position of the right edge."""
        return self.origin + self.beyond

    def shows(self, target: Target) -> bool:
        """Whether the target lies between the edges."""
        return self.start <= target.position <= self.end

    def is_about(self, number: int) -> bool:
        """Whether the target with this number is in question. If the window names none, all are."""
        return number in self.targets or not self.targets

    def in_question(self, approach: Approach) -> Approach:
        """`approach` with only the target in question."""
        return approach.only(t for t in approach.targets if t.number in self.targets)

    def near(self, approach: Approach) -> Approach:
        """`approach` with only the targets whose limits can lie in the window."""
        last = self.end + horizon(approach)
        inside = [t for t in named_targets(approach) if t.position >= self.start or t.kind == "eoa"]
        return approach.only(with_svl(approach, [t for t in inside if t.position <= last]))


def rounded_up(value: float) -> float:
    """The next multiple of a round step, about a fiftieth to a fifth of `value`."""
    step = 5 * 10.0 ** math.floor(math.log10(max(value, 100) / 2.5) - 1)
    return math.ceil(max(value, 100) / step) * step


def approach_length(approach: Approach, target: Target) -> float:
    """The distance [m] before `target` that holds all its limits, for a train at the highest speed there."""
    if target not in _SPANS:
        own = approach.only(with_svl(approach, [target]))
        fastest = _fastest(approach, target.position - horizon(approach), target.position)
        indication = coasting_limit(own, "I", target.position - 5000, fastest).item()
        length = 1.15 * (target.position - indication) if np.isfinite(indication) else 2000
        _SPANS[target] = rounded_up(length)
    return _SPANS[target]


def window_of(scenario: Scenario, options: ViewOptions) -> Window:
    """The window around the target that the link names, or else the one that the train brakes for next."""
    long = is_long(scenario)
    approach, state = (
        prepare(scenario if options.view == "studies" else up_to_next_halt(scenario, options.to)),
        scenario.state,
    )
    position, candidates = state.position_m, named_targets(approach)

    def top_kmh(start: float, end: float) -> float:
        highest = max(1.2 * _fastest(approach, start, end) / KMH, HEADROOM * state.speed_kmh)
        return math.ceil(round(highest / 10, 6)) * 10

    if not candidates:
        return Window(False, position + 2000, 2200, 0, top_kmh(position - 200, position + 2000))
    target = next((t for t in reversed(candidates) if t.position == options.to), None)
    if target is None and options.view == "drive" and not long:
        # A run passes all targets of a short line.
        target = next((t for t in candidates if t.kind == "eoa"), candidates[-1])
    target = target or next_to_brake_for(approach, position, state.speed_kmh * KMH)

    span, distance = approach_length(approach, target), target.position - position
    if options.span and distance <= options.span:
        span = options.span
    elif distance > span:
        # Room for the limits that the train has already passed.
        span = rounded_up(distance + 0.3 * span)
    own, last = with_svl(approach, [target]), target if long else candidates[-1]
    foot = max(t.curve.positions[-1] for t in (own[-1], with_svl(approach, [last])[-1]))
    past = max(foot, position) - target.position
    beyond = min(float(past), 100 * span) + 0.05 * span
    top = top_kmh(target.position - span, target.position + beyond)
    return Window(True, target.position, span, beyond, top, tuple(t.number for t in own), long)


def _fastest(approach: Approach, start: float, end: float) -> float:
    """The highest speed limit [m/s] between two positions."""
    profile = approach.line.speed_profile
    first, last = profile.edges.searchsorted([start, end])
    return max(float(profile.values[first : last + 1].max()), 5 * KMH)
