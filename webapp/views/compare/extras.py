"""What a design or a reduction adds to the proposal's chart. static/js/charts/extras.js draws it."""

from collections.abc import Iterator

from engine.results import KMH, LIMITS, PARTS, Point, Situation, Split, current_ebi, shifts, trusted_parabola
from engine.scenario import Proposal
from webapp.charts.figures import Json, Key
from webapp.charts.frames import Columns, distance
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.ui.live import value
from webapp.views.compare.shares import REDUCTIONS, colour_of

EBI_POINTS = 20


def _trusts_less(proposal: Proposal) -> bool:
    return any(part.trust and part.is_on(proposal) for part in PARTS)


def point_columns(window: Window, points: dict[str, Point]) -> Columns:
    """The distance [m] and the speed [km/h] of each named point; the distance is NaN where there is none."""
    columns: Columns = {}
    for name, point in points.items():
        columns[f"{name}.m"], columns[f"{name}.kmh"] = distance(window, point.position), point.speed / KMH
    return columns


def design_columns(seen: Situation, window: Window) -> Columns:
    """The trusted parabola and today's EBI, as far as the proposal's settings call for them."""
    approach, states = seen.approach, seen.states
    columns: Columns = {}
    if seen.has_target and _trusts_less(approach.proposal):
        arc, columns["trusted.ms2"] = trusted_parabola(
            approach, approach.targets[-1], states, window.end + window.span
        )
        columns |= point_columns(window, {f"trusted.{n}": point for n, point in enumerate(arc)})
    if seen.has_target and approach.proposal.keep_current_ebi:
        line = current_ebi(approach, approach.targets[-1], states, window.top_kmh * KMH, EBI_POINTS)
        columns |= point_columns(window, {f"kept.{n}": point for n, point in enumerate(line)})
    return columns


def shift_columns(split: Split, window: Window) -> Columns:
    """Where each limit of this moment lies without and with each reduction."""
    columns: Columns = {}
    for part in REDUCTIONS:
        for name, (before, after, metres) in shifts(split.parts[part.key]).items():
            shift = f"{part.key}.{name}"
            columns |= point_columns(window, {f"{shift}.from": before, f"{shift}.to": after})
            columns[f"{shift}.shift"] = metres
    return columns


def _extra(kind: str, name: str, points: list[str], key: Key, **more: object) -> Json:
    style = {"colour": key.colour, "dash": key.symbol, "label": key.label}
    return {"kind": kind, "name": name, "points": points, **style, **more}


def design_keys(page: Page) -> dict[str, Key]:
    """The legend's entries for `design_columns`, by the name of their line."""
    t, proposal, keys = page.t, page.scenario.proposal, {}
    if _trusts_less(proposal):
        meaning = t("The course that the proposal counts on: it trusts only a part of the deceleration.")
        keys["trusted"] = Key("dash", "blue", t("Trusted parabola"), meaning)
    if proposal.keep_current_ebi:
        meaning = t("Where today's ETCS applies the emergency brake, at each speed. This design keeps it.")
        keys["kept"] = Key("dash", "EBI", t("Today's EBI"), meaning)
    return keys


def extras(page: Page) -> Iterator[Json]:
    """The design's lines and, while the build-up panel is open, an arrow for each reduction and limit."""
    keys = design_keys(page)
    if trusted := keys.get("trusted"):
        label = page.t("Trusted: {rate} m/s²", rate=value("trusted.ms2", 3, "trim"))
        yield _extra("arc", "trusted", [f"trusted.{n}" for n in range(3)], trusted._replace(label=label))
    if kept := keys.get("kept"):
        yield _extra("line", "kept", [f"kept.{n}" for n in range(EBI_POINTS)], kept)
    for number, part in enumerate(REDUCTIONS if page.options.build_up else ()):
        dash = "solid" if part.is_on(page.scenario.proposal) else "dot"
        for row, name in enumerate(reversed(LIMITS)):
            shift = f"{part.key}.{name}"
            key = Key(dash, colour_of(part), f"{name} {value(f'{shift}.shift', 0, '+')} m")
            yield _extra("shift", shift, [f"{shift}.from", f"{shift}.to"], key, row=row, side=number % 2)
