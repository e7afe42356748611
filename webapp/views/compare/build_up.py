"""The build-up panel: what each part of the proposal adds to the gain and, once opened, why."""

from collections.abc import Sequence

from engine.results import BRAKES, Brake, Situation, prepare, split_gain
from webapp.charts.figures import legend
from webapp.charts.frames import Columns
from webapp.state.window import Window
from webapp.ui.cards import card
from webapp.ui.context import Page
from webapp.ui.controls import action, button, option_choices
from webapp.ui.nodes import Node, el
from webapp.ui.terms import prose
from webapp.views.compare.build_up_charts import (
    Sketch,
    deceleration_sketch,
    full_sketches,
    ramp_columns,
    time_columns,
)
from webapp.views.compare.extras import shift_columns
from webapp.views.compare.shares import share_columns, shares_of_gain


def build_up_columns(seen: Situation, window: Window, brakes: Sequence[Brake]) -> Columns:
    """The panel's numbers for the target in question; with both `brakes`, those of the open panel."""
    if not seen.has_target:
        return {}
    own, states, full = seen.approach, seen.states, len(brakes) > 1
    target, split = own.targets[-1], split_gain(seen.both)
    columns = share_columns(seen, split)
    for brake in brakes:
        columns |= ramp_columns(own, target, states, brake, full=full)
    return columns | (time_columns(own, target, states) | shift_columns(split, window) if full else {})


def brakes_shown(page: Page) -> tuple[Brake, ...]:
    """The open panel shows both brakes, the small one that of the link."""
    return BRAKES if page.options.build_up else (page.options.brake,)


def sketches_of(page: Page) -> list[Sketch]:
    """The panel's charts; none if the line has no target."""
    own = page.window.in_question(prepare(page.scenario))
    if not own.targets:
        return []
    if page.options.build_up:
        return list(full_sketches(page, own, own.targets[-1]))
    return [deceleration_sketch(page, own, own.targets[-1], page.options.brake, full=False)]


def _toggle(page: Page) -> Node:
    is_open = page.options.build_up
    return button(
        page.t("Close") if is_open else page.t("Enlarge"),
        action("option", name="build_up", value=not is_open),
        id="build-up-toggle",
        aria_expanded=str(is_open).lower(),
    )


def small_panel(page: Page, sketches: Sequence[Sketch]) -> Node:
    """The panel beside the table of limits: one brake's ramps, and the shares of the gain."""
    t = page.t
    brakes = option_choices(page, "brake", t("Brake"), {"emergency": t("Emergency"), "service": t("Service")})
    return card(
        "build-up",
        t("Brake build-up"),
        el("div.beside", *(sketch.node(page, ".low") for sketch in sketches), shares_of_gain(page)),
        *(legend(sketch.name, sketch.keys) for sketch in sketches),
        beside=[el("div.buttons", brakes, _toggle(page))],
    )


def open_panel(page: Page, sketches: Sequence[Sketch], main_chart: Node, keys: Node) -> list[Node]:
    """The panel at full size: the shares beside `main_chart` with its legend `keys`, then all its charts."""
    t = page.t
    reading = t(
        "In the main chart, an arrow shows where a reduction moves a limit of this moment. A reduction that "
        "is off is hatched here and dotted there, and shows what switching it on would give."
    )
    shares = shares_of_gain(page, el("p.remark", reading))
    cards = [
        card(
            f"{each.name}-card",
            el("span", *prose(each.title, t)),
            each.node(page),
            legend(each.name, each.keys),
        )
        for each in sketches
    ]
    return [
        el(
            "div.pair.charts",
            main_chart,
            card("build-up", t("Brake build-up"), shares, beside=[_toggle(page)]),
            id="charts",
        ),
        keys,
        *(el("div.pair.build-up-charts", *cards[n : n + 2]) for n in range(0, len(cards), 2)),
    ]
