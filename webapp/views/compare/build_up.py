"""The build-up panel: what each part of the proposal adds to the gain and, once opened, why."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.results.ramps import BRAKES, Brake
from engine.results.split import split_gain
from engine.scenario.problems import phrase
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.rules import States
from webapp.charts.figures import legend
from webapp.charts.frames import Columns
from webapp.state.fields import FIELDS
from webapp.ui.cards import card, column, row_head, table
from webapp.ui.context import Page
from webapp.ui.controls import action, button, field, option_choices
from webapp.ui.live import chosen, live, value
from webapp.ui.nodes import Child, Node, el
from webapp.ui.terms import explained, prose, term
from webapp.views.compare.build_up_charts import (
    Sketch,
    deceleration_sketch,
    full_sketches,
    ramp_columns,
    time_columns,
)

NOTHING_M = 0.05


class Part(NamedTuple):
    """A row of the panel, and a piece of its bar."""

    name: str
    colour: str
    label: str
    meaning: str

    def is_on(self, scenario: Scenario) -> bool:
        return bool(getattr(scenario.proposal, f"reduce_{self.name}", True))


PARTS = (
    Part(
        "parabola",
        "blue",
        phrase("Parabola"),
        phrase("Counting the deceleration, with the SRS's build-up times."),
    ),
    Part(
        "by_deceleration",
        "teal",
        phrase("By deceleration"),
        phrase("A brake that is already applied reaches its full force sooner."),
    ),
    Part(
        "by_speed_drop",
        "violet",
        phrase("By speed drop"),
        phrase("For a small drop in speed, the brake need not reach its full force."),
    ),
)


def build_up_columns(own: Approach, states: States, brakes: Sequence[Brake]) -> Columns:
    """The panel's numbers for the target in question; with both `brakes`, those of the open panel."""
    if not own.targets:
        return {"say.split": 2}
    target, full = own.targets[-1], len(brakes) > 1
    split = split_gain(own, states)
    columns: Columns = {"say.split": np.isnan(split.in_effect.metres)}
    shares = {key.removeprefix("reduce_"): share for key, share in split.parts.items()}
    for name, share in {"parabola": split.parabola, **shares, "in_effect": split.in_effect}.items():
        columns |= {f"{name}.{key}": getattr(share, key) for key in ("t_be", "t_bs", "metres")}
        columns[f"{name}.nothing"] = np.abs(share.metres) < NOTHING_M
    for brake in brakes:
        columns |= ramp_columns(own, target, states, brake, full=full)
    return columns | (time_columns(own, target, states) if full else {})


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


def _coloured(page: Page, part: Part, spec: str, **props: str) -> Node:
    off = "" if part.is_on(page.scenario) else ".off"
    return el(spec + off, style={"--colour": f"var(--{part.colour})"}, **props)


def _row(page: Page, part: Part) -> list[Node]:
    t, switch = page.t, FIELDS.get(f"proposal.reduce_{part.name}")
    head = el(
        "div.part",
        _coloured(page, part, "span.swatch"),
        explained(t(part.label), t(part.meaning)),
        None if part.is_on(page.scenario) else el("small", t("off")),
        field(page, switch) if switch else None,
    )
    return [
        row_head(head),
        *(live("td", value(f"{part.name}.{time}", 2)) for time in ("t_be", "t_bs")),
        chosen("td", f"{part.name}.nothing", [f"{value(f'{part.name}.metres', 0, '+')} m", t("nothing")]),
    ]


def _shares(page: Page, *after: Child) -> Node:
    t = page.t
    head = [el("td"), column(term("T_be", t), " (s)"), column(term("T_bs", t), " (s)"), column(t("Gain"))]
    verdicts = (
        t("Gain on the approach, at SBI: **{metres} m**", metres=value("in_effect.metres")),
        t("There is no intervention to move, so the reductions give nothing here."),
        t("There is no target ahead, so no brake has to build up."),
    )
    pieces = (_coloured(page, part, "span", data_grow=f"{part.name}.metres") for part in PARTS)
    return el(
        "div.shares",
        table("build-up-table", t("Brake build-up"), head, (_row(page, part) for part in PARTS)),
        el("div.gain-bar", *pieces, id="gain-bar"),
        chosen("p.remark", "say.split", verdicts, id="build-up-gain"),
        *after,
    )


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
        el("div.beside", *(sketch.node(page, ".low") for sketch in sketches), _shares(page)),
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
    shares = _shares(page, el("p.remark", reading))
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
