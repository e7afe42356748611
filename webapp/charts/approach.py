"""Speed against distance: what stands still. The browser draws the train and the limits over it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine import Scenario
from engine.results import (
    KMH,
    LIMITS,
    MOST_TARGETS_NEAR,
    Approach,
    Array,
    Curve,
    LimitName,
    ModelName,
    Polyline,
    Target,
    family,
    lowest_ebd,
    named_targets,
    outline,
    prepare,
)
from engine.stepwise import budget
from webapp.charts import track
from webapp.charts.figures import Dash, Json, axis, figure, joined, line
from webapp.formats import tokens
from webapp.state.places import up_to_next_halt
from webapp.state.window import Window
from webapp.ui.context import Page

SECTION_STRETCHES = 3
NEXT_M = 0.001
"""A section that begins at a halt belongs to the one after it."""
FAMILY_STYLES: dict[LimitName, tuple[str, Dash]] = {
    "I": ("I-line", "solid"),
    "P": ("P-line", "solid"),
    "W": ("W", "dash"),
    "SBI": ("SBI", "dashdot"),
    "EBI": ("EBI", "solid"),
}


def drawn(window: Window, polyline: Polyline) -> tuple[Array, Array]:
    """A line as distances [m] and speeds [km/h]."""
    return window.origin - polyline.position, polyline.speed / KMH


def shown_targets(scenario: Scenario, window: Window) -> list[Target]:
    """The targets between the window's edges."""
    return [target for target in prepare(scenario).targets if window.shows(target)]


def _sections(scenario: Scenario, window: Window) -> Iterator[tuple[Approach, float, float]]:
    """The window in parts, each with its targets, its start and its end [m].

    In a run the curves change at each halt, and where the train leaves an inhibition of its special brakes.
    """
    whole = prepare(scenario)
    if window.targets or not (window.stretch or scenario.track.brake_inhibitions):
        yield window.near(whole), window.start, np.inf
        return
    start, changes = window.start, whole.rules.inhibitions_end + scenario.state.position_error_m
    while start < window.end:
        budget.check()
        here = max(start + NEXT_M, scenario.state.position_m)
        halted = up_to_next_halt(scenario, here)
        stop = halted.track.stop.eoa_m if halted.track.stop else np.inf
        longest = start + SECTION_STRETCHES * (window.stretch or window.end - window.start)
        end = min(stop, longest, float(changes[changes > here].min(initial=np.inf)))
        state = scenario.state.model_copy(update={"position_m": here})
        approach = prepare(halted.model_copy(update={"state": state}) if len(changes) else halted)
        near = replace(window, origin=end, span=end - start, beyond=0.0).near(approach)
        yield near, start, (np.inf if end == stop else end)
        if end == stop and halted is scenario:
            return
        start = end


def _in_sections(
    scenario: Scenario, window: Window, curves: Callable[[Approach, float], Iterable[Curve]]
) -> list[tuple[Array, Array]]:
    """The `curves` of each section, from where they enter the chart, as distances [m] and speeds [km/h]."""
    parts = []
    for approach, start, end in _sections(scenario, window):
        for curve in curves(approach, start):
            x, y = _entering(window, outline(curve, start))
            last = int(np.count_nonzero(x >= window.origin - end)) + 1
            parts.append((x[:last], y[:last]))
    return parts


def _entering(window: Window, polyline: Polyline) -> tuple[Array, Array]:
    x, y = drawn(window, polyline)
    first = max(0, int(np.argmax(y <= window.top_kmh)) - 1) if len(y) else 0
    return x[first:], y[first:]


def envelope(scenario: Scenario, window: Window) -> list[tuple[Array, Array]]:
    """The lowest EBD of all targets, in parts of distances [m] and speeds [km/h]."""
    return _in_sections(scenario, window, lambda approach, start: [lowest_ebd(approach, start)])


def service_curves(scenario: Scenario, window: Window) -> list[tuple[Array, Array]]:
    """The SBD of each stop, as `envelope` gives its parts."""
    return _in_sections(scenario, window, lambda near, _: (t.curve for t in near.targets if not t.on_ebd))


def _singly_drawn(scenario: Scenario, window: Window) -> list[Target]:
    """The targets that get curves of their own: those nearest to the one in question."""
    nearest = sorted(shown_targets(scenario, window), key=lambda target: abs(target.position - window.origin))
    return sorted(nearest[:MOST_TARGETS_NEAR], key=lambda target: target.number)


def families(
    scenario: Scenario, model: ModelName, start: float, numbers: Sequence[int]
) -> dict[LimitName, list[Polyline]]:
    """Each limit over all speeds from the position `start` on, for the targets with these numbers."""
    approach, acceleration = prepare(scenario), scenario.state.acceleration_ms2
    found = [family(approach, model, approach.targets[n], acceleration, start) for n in numbers]
    stop = [each for n, each in zip(numbers, found, strict=True) if approach.targets[n].kind != "speed_limit"]
    lines = {name: [each[name] for each in found[: len(found) - len(stop)]] for name in LIMITS}
    for name in LIMITS:
        lines[name] += _earliest([each[name] for each in stop if name in each])
    return lines


def _earliest(lines: Sequence[Polyline]) -> list[Polyline]:
    """The EOA's and the SvL's limit as one line: at each speed, the one that comes first."""
    if not lines:
        return []
    positions, speeds = np.concatenate(lines, axis=1)
    order = np.lexsort((positions, speeds))
    firsts = order[np.unique(speeds[order], return_index=True)[1]]
    return [Polyline(positions[firsts], speeds[firsts])]


def family_traces(
    page: Page, window: Window, scenario: Scenario, model: ModelName, width: float = 1.4
) -> Iterator[Json]:
    """Each limit over all speeds, faint for all but the target in question."""
    numbers = [target.number for target in _singly_drawn(scenario, window)]
    own = [number for number in numbers if window.is_about(number)]
    for group, opacity in (([n for n in numbers if n not in own], 0.3), (own, 1)):
        found = page.results.of(families, scenario, model, window.start, group) if group else {}
        for name, lines in found.items():
            colour, dash = FAMILY_STYLES[name]
            yield line(page, *joined(drawn(window, x) for x in lines), colour, width, dash, opacity=opacity)


def curve_traces(page: Page, window: Window, scenario: Scenario) -> Iterator[Json]:
    """The speed profile and the braking curves. With no target in question, the lowest EBD is bold."""
    approach, targets = prepare(scenario), _singly_drawn(scenario, window)

    def singly(chosen: Iterable[Target], colour: str, width: float) -> Json:
        ebds = (_entering(window, outline(t.curve, window.start)) for t in chosen if t.on_ebd)
        return line(page, *joined(ebds), colour, width)

    def guidance(near: Approach, _: float) -> Iterator[Curve]:
        return (t.guidance for t in near.targets if window.is_about(t.number) and t.position <= window.end)

    x, y = track.stairs(approach.line.speed_profile, window)
    yield line(page, x, y / KMH, "faint", 1.5)
    if not window.stretch and any(target.kind == "speed_limit" for target in targets):
        yield singly(targets, "grid", 1.2)
    if approach.rules.guidance:
        yield line(page, *joined(_in_sections(scenario, window, guidance)), "teal", 1.5, "dashdot")
    x, y = map(np.asarray, joined(page.results.of(envelope, scenario, window)))
    yield line(page, x, y, "faint", 1.2)
    if window.targets:
        yield singly(window.in_question(approach).targets, "ink", 2.6)
    else:
        # Past a speed limit the lowest EBD jumps up to the next target's; the jump is no curve.
        rising = np.diff(y, prepend=np.nan, append=np.nan) > 0
        yield line(page, x, np.where(rising[:-1] & rising[1:], np.nan, y), "ink", 2.6)


def distance_axis(page: Page, window: Window, title: str | None = None, **more: object) -> Json:
    """It names the target, unless the line has only a stop."""
    t = page.t
    if window.stretch:
        ticks = track.kilometre_ticks(page, window, window.stretch / (4 if page.look.narrow else 6))
        return axis(page, t("Position on the line"), (window.span, -window.beyond), **ticks, **more)
    if title is None and (page.scenario.track.speed_limits or window.long) and window.has_target:
        name = next(
            target_name(x, page)
            for x in reversed(named_targets(prepare(page.scenario)))
            if x.position == window.origin
        )
        title = t(
            "Distance to the target: {target} at {position} m", target=name, position=t.number(window.origin)
        )
    title = title or t("Distance to the target (m)")
    return axis(page, title, (window.span, -window.beyond), nticks=5 if page.look.narrow else 8, **more)


def speed_axis(page: Page, window: Window, **more: object) -> Json:
    """From standstill to the window's top."""
    title = "km/h" if page.options.present or page.look.narrow else page.t("Speed (km/h)")
    return axis(page, title, (0, window.top_kmh), **more)


def whole_ranges(window: Window) -> Json:
    """The axes' ranges before the browser fits or zooms them."""
    return {"x": [window.span, -window.beyond], "y": [0, window.top_kmh]}


def approach_figure(page: Page, window: Window, models: Sequence[ModelName]) -> Json:
    """The chart of Compare and Drive, for one model or for both."""
    traces = list(curve_traces(page, window, page.scenario))
    if page.options.pin:
        pinned = joined(envelope(tokens.scenario_in(page.options.pin), window))
        traces.insert(0, line(page, *pinned, "faint", 2, "dot"))
    if page.options.curves:
        for model in models:
            thin = len(models) > 1 and model == "current"
            traces += family_traces(page, window, page.scenario, model, 0.7 if thin else 1.4)
    speed = speed_axis(page, window, fixedrange=False, domain=[0, 1])
    more: Json = {}
    if page.scenario.track.gradients:
        strip, more["yaxis2"] = track.strip(page, window)
        traces += strip
        speed["domain"] = [track.STRIP + 0.03, 1]
    x = distance_axis(page, window, fixedrange=False, anchor="y2" if more else "y")
    return figure(page, traces, x, speed, dragmode="zoom", meta=whole_ranges(window), **more)


def target_name(target: Target, page: Page) -> str:
    """Its speed, or EOA or SvL."""
    if target.kind == "speed_limit":
        return f"{page.t.plain(round(target.speed / KMH, 6))} km/h"
    return "EOA" if target.kind == "eoa" else "SvL"
