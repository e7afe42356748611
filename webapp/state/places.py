"""The places of a line that the page can go to: its speed limits, its halts and its stop."""

import math
from typing import Literal, NamedTuple

from engine import Scenario
from engine.results import KMH, MOST_TARGETS_NEAR, horizon, named_targets, prepare, start_of_approach
from engine.scenario import refusal
from engine.stepwise import ending_at, halts_of, stop_at


class Place(NamedTuple):
    """A target at `position` [m], with its speed [km/h]."""

    position: float
    kmh: float
    kind: Literal["speed_limit", "halt", "eoa"]


def places_of(scenario: Scenario) -> list[Place]:
    """In track order."""
    targets = (
        Place(t.position, round(t.speed / KMH, 6), "eoa" if t.kind == "eoa" else "speed_limit")
        for t in named_targets(prepare(scenario))
    )
    halts = (Place(halt.eoa_m, 0.0, "halt") for halt in halts_of(scenario))
    return sorted([*targets, *halts], key=lambda place: (place.position, -place.kmh))


def is_long(scenario: Scenario) -> bool:
    """Whether the line has halts, or its targets are too many or too far apart for one chart."""
    approach = prepare(scenario)
    targets = named_targets(approach)
    extent = targets[-1].position - targets[0].position if targets else 0.0
    return bool(halts_of(scenario)) or len(targets) > MOST_TARGETS_NEAR or extent > horizon(approach)


def up_to_next_halt(scenario: Scenario, target: float | None) -> Scenario:
    """The scenario with the next halt as its stop, as the train's authority would have it.

    That is the first halt from the position `target` [m] on; with none given, the first ahead of the train.
    """
    position = scenario.state.position_m
    halt = next(
        (h for h in halts_of(scenario) if (h.eoa_m > position if target is None else h.eoa_m >= target)), None
    )
    return ending_at(scenario, stop_at(scenario, halt))


def on_approach(scenario: Scenario, position: float) -> tuple[Place, dict[str, float]]:
    """The place nearest to `position` [m], and the values, by path, that put the train on its approach."""
    places = places_of(scenario)
    if not places:
        raise refusal("track", "the line has no target")
    place = min(reversed(places), key=lambda each: abs(each.position - position))
    approach = prepare(up_to_next_halt(scenario, place.position))
    target = next(t for t in reversed(named_targets(approach)) if t.position == place.position)
    earliest = max(
        (p.position for p in places if p.kmh == 0 and p.position < place.position), default=-math.inf
    )
    start, speed = start_of_approach(approach, target, earliest, scenario.train.length_m)
    return place, {"state.position_m": round(start), "state.speed_kmh": round(speed / KMH, 6)}


def start_of_line(scenario: Scenario) -> float:
    """The position [m] of the first speed limit, gradient or halt, or of a train that is farther back."""
    track, place = scenario.track, scenario.state.position_m
    starts = (rows[0].from_m for rows in (track.speed_limits, track.gradients) if rows)
    first = min([place, *starts, *(halt.eoa_m for halt in scenario.drive.halts[:1])])
    # The first rows of a turned line lie under the train.
    return place if round(place - first, 3) <= scenario.train.length_m else first
