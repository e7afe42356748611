"""Which stretch of line the page shows, and from which target it counts distances."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from engine.results.summary import coasting_limit
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.target import Target
from engine.units import KMH
from webapp.state.options import ViewOptions

HORIZON_S = 180
"""With several targets, the charts look as far ahead as the train runs in this time at its top speed."""
MOST_TARGETS_SHOWN = 40
HEADROOM = 1.08
_SPANS: WeakKeyDictionary[Target, float] = WeakKeyDictionary()
"""What each target's limits need, for as long as the engine keeps that target."""


@dataclass(frozen=True)
class Window:
    """It does not depend on the train's state while the train is inside it, so the axes hold still."""

    has_target: bool
    origin: float
    """The position at which the distance is 0."""
    span: float
    """The distance at the left edge."""
    beyond: float
    top_kmh: float

    @property
    def start(self) -> float:
        return self.origin - self.span

    @property
    def end(self) -> float:
        return self.origin + self.beyond

    def shows(self, target: Target) -> bool:
        return self.start <= target.position <= self.end


def rounded_up(value: float) -> float:
    """The next multiple of a round step, about a fiftieth to a fifth of `value`."""
    step = 5 * 10.0 ** math.floor(math.log10(max(value, 100) / 2.5) - 1)
    return math.ceil(max(value, 100) / step) * step


def reference_targets(approach: Approach) -> list[Target]:
    return sorted((t for t in approach.targets if t.kind != "svl"), key=lambda target: target.position)


def window_of(scenario: Scenario, options: ViewOptions) -> Window:
    approach, position = prepare(scenario), scenario.state.position_m
    fastest = max(float(approach.line.speed_profile.values.max()), 5 * KMH)
    top = math.ceil(round(max(1.2 * fastest / KMH, HEADROOM * scenario.state.speed_kmh) / 10, 6)) * 10
    candidates = reference_targets(approach)
    if not candidates:
        return Window(False, position + 2000, 2200, 0, top)
    wanted = next((t for t in reversed(candidates) if t.position == options.to), None)
    target = wanted or _default(candidates, position, HORIZON_S * fastest)
    own = [t for t in approach.targets if t is target or (target.kind == "eoa" and t.kind == "svl")]
    if target not in _SPANS:
        indication = coasting_limit(approach.only(own), "I", target.position - 5000, fastest).item()
        _SPANS[target] = rounded_up(
            1.15 * (target.position - indication) if np.isfinite(indication) else 2000
        )
    span = _SPANS[target]
    distance = target.position - position
    if options.span and distance <= options.span:
        span = options.span
    elif distance > span:
        # Room for the limits that the train has already passed.
        span = rounded_up(distance + 0.3 * span)
    past = max(own[-1].curve.positions[-1], position) - target.position
    return Window(True, target.position, span, min(past, 100 * span) + 0.05 * span, top)


def _default(candidates: list[Target], position: float, horizon: float) -> Target:
    """The stop or the farthest target in sight, or else the next one."""
    ahead = [t for t in candidates if t.position > position or t.kind == "eoa"] or candidates[-1:]
    in_sight = [t for t in ahead[:MOST_TARGETS_SHOWN] if t.position < position + horizon]
    return next((t for t in in_sight if t.kind == "eoa"), in_sight[-1] if in_sight else ahead[0])
