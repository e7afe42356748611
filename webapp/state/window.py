"""Which stretch of line the page shows, and from which target it counts distances."""

import math
from dataclasses import dataclass

import numpy as np

from engine.results.outlook import coasting_limit
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.target import Target
from engine.units import KMH

LOOK_AHEAD_M = 25_000
MOST_TARGETS_SHOWN = 40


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


def window_of(scenario: Scenario, wanted: float | None) -> Window:
    approach, position = prepare(scenario), scenario.state.position_m
    fastest = max(float(approach.line.speed_profile.values.max()) / KMH, scenario.state.speed_kmh)
    top = math.ceil(fastest * 1.2 / 10) * 10
    candidates = reference_targets(approach)
    if not candidates:
        return Window(False, position + 2000, 2200, 0, top)
    target = next((t for t in reversed(candidates) if t.position == wanted), None) or _default(
        candidates, position
    )
    own = [t for t in approach.targets if t is target or (target.kind == "eoa" and t.kind == "svl")]
    indication = coasting_limit(approach.only(own), "I", target.position - 5000, max(fastest, 5) * KMH).item()
    span = rounded_up(1.15 * (target.position - indication) if np.isfinite(indication) else 2000)
    if target.position - position > span:
        span = rounded_up(1.05 * (target.position - position))
    past = max(own[-1].curve.positions[-1], position) - target.position
    return Window(True, target.position, span, min(past, 100 * span) + 0.05 * span, top)


def _default(candidates: list[Target], position: float) -> Target:
    """The farthest target in sight, or else the next one."""
    ahead = [t for t in candidates if t.position > position] or candidates[-1:]
    in_sight = [t for t in ahead[:MOST_TARGETS_SHOWN] if t.position < position + LOOK_AHEAD_M]
    return next((t for t in in_sight if t.kind == "eoa"), in_sight[-1] if in_sight else ahead[0])
