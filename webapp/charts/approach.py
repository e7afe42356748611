"""Speed against distance: what stands still. The browser draws the train and the limits over it."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from engine.results.choosing import MOST_TARGETS_NEAR, named_targets
from engine.results.shapes import Polyline, family, lowest_ebd, outline
from engine.scenario.schema import Scenario
from engine.supervision.approach import prepare
from engine.supervision.monitoring import ModelName
from engine.supervision.target import LIMITS, LimitName, Target
from engine.units import KMH, Array
from webapp.charts import track
from webapp.charts.figures import Dash, Json, axis, figure, joined, line
from webapp.formats import tokens
from webapp.state.window import Window
from webapp.ui.context import Page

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


def envelope(scenario: Scenario, window: Window) -> tuple[Array, Array]:
    """The lowest EBD of all targets, as distances [m] and speeds [km/h]."""
    return drawn(window, outline(lowest_ebd(window.near(prepare(scenario)), window.start), window.start))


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
    own = [target for target in targets if window.is_about(target.number)]

    def curves(lines: Iterable[Polyline], colour: str, width: float, dash: Dash = "solid") -> Json:
        parts = []
        for polyline in lines:
            x, y = drawn(window, polyline)
            first = max(0, int(np.argmax(y <= window.top_kmh)) - 1) if len(y) else 0
            parts.append((x[first:], y[first:]))
        return line(page, *joined(parts), colour, width, dash)

    x, y = track.stairs(approach.line.speed_profile, window)
    yield line(page, x, y / KMH, "faint", 1.5)
    if any(target.kind == "speed_limit" for target in targets):
        yield curves((outline(t.curve, window.start) for t in targets if t.on_ebd), "grid", 1.2)
    if approach.rules.guidance:
        yield curves((outline(t.guidance, window.start) for t in own), "teal", 1.5, "dashdot")
    if not window.targets:
        yield line(page, *envelope(scenario, window), "ink", 2.6)
        return
    yield line(page, *envelope(scenario, window), "faint", 1.2)
    ebds = (t.curve for t in window.in_question(approach).targets if t.on_ebd)
    yield curves((outline(curve, window.start) for curve in ebds), "ink", 2.6)


def distance_axis(page: Page, window: Window, title: str | None = None, **more: object) -> Json:
    """It names the target, unless the line has only a stop."""
    t = page.t
    if title is None and page.scenario.track.speed_limits and window.has_target:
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
    title = "km/h" if page.options.present else page.t("Speed (km/h)")
    return axis(page, title, (0, window.top_kmh), **more)


def whole_ranges(window: Window) -> Json:
    """The axes' ranges before the browser fits or zooms them."""
    return {"x": [window.span, -window.beyond], "y": [0, window.top_kmh]}


def approach_figure(page: Page, window: Window, models: Sequence[ModelName]) -> Json:
    """The chart of Compare and Drive, for one model or for both."""
    traces = list(curve_traces(page, window, page.scenario))
    if page.options.pin:
        pinned = envelope(tokens.scenario_in(page.options.pin), window)
        traces.insert(0, line(page, *pinned, "faint", 2, "dot"))
    if page.options.curves:
        for model in models:
            thin = len(models) > 1 and model == "current"
            traces += family_traces(page, window, page.scenario, model, 0.7 if thin else 1.4)
    speed = speed_axis(page, window, fixedrange=False, domain=[0, 1])
    more: Json = {}
    if page.scenario.track.reduced_adhesion:
        traces.append(track.adhesion(page, window))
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
