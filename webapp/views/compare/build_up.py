"""The build-up panel: how the brake's force rises, and what each reduction adds to the gain."""

from typing import NamedTuple

import numpy as np

from engine.results.comparison import finite
from engine.results.reductions import Brake, intervening_targets, ramp_extent, ramps, split_gain
from engine.results.summary import Contrast
from engine.scenario.problems import phrase
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.monitoring import Status, supervise_current
from engine.supervision.rules import States
from webapp.charts.figures import Key, axis, chart, figure, legend, line
from webapp.charts.frames import Columns
from webapp.formats.sheets import Sheet
from webapp.ui.cards import card, column, row_head, table
from webapp.ui.context import Page
from webapp.ui.controls import option_choices
from webapp.ui.live import chosen, live, value
from webapp.ui.nodes import Node, el
from webapp.ui.terms import explained, term

NOTHING_M = 0.05
TARGETS_COMPARED = 8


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
LINES = {
    "ramp": Key("solid", "faint", phrase("Ramp")),
    "step": Key("dash", "ink", phrase("SRS step")),
    "by_deceleration": Key("solid", "teal", phrase("Shortened by deceleration")),
    "by_speed_drop": Key("dot", "violet", phrase("Cut short by speed drop")),
}


def build_up_columns(
    scenario: Scenario, approach: Approach, states: States, both: Contrast, brake: Brake
) -> Columns:
    if not approach.targets:
        return {"say.split": 2}
    numbers = intervening_targets(approach, both, brake)
    firsts = [numbers, both.current.first["SBI"].target, both.proposed.first["SBI"].target]
    wanted = {
        *np.concatenate(firsts).tolist(),
        *(t.number for t in approach.nearest(TARGETS_COMPARED).targets),
    }
    approach = approach.only(target for target in approach.targets if target.number in wanted)
    split = split_gain(supervise_current(approach, states), numbers)
    columns: Columns = {"say.split": np.isnan(split.in_effect.metres)}
    for name, share in split._asdict().items():
        columns |= {f"{name}.{key}": each for key, each in share._asdict().items()}
        columns[f"{name}.nothing"] = np.abs(share.metres) < NOTHING_M
    end, braked = ramp_extent(prepare(scenario), brake)[0], both.proposed.status == Status.INTERVENTION
    for name, corners in ramps(approach, numbers, states, brake, end)._asdict().items():
        # Past the curve the proposal falls back on today's times, so a shortened line would be untrue.
        unused = braked & columns.get(f"{name}.nothing", False)
        for number, (time, level) in enumerate(np.where(unused, np.nan, corners)):
            columns[f"{name}.{number}.s"], columns[f"{name}.{number}.ms2"] = time, level
    return columns


def _chart(page: Page) -> tuple[Node, Node]:
    """The axes and the legend; the moving layer draws the lines."""
    t, brake = page.t, page.options.brake
    end, strongest = ramp_extent(prepare(page.scenario), brake)
    x = axis(page, t("Time after the command (s)"), (0, end))
    y = axis(page, "m/s²", (0, 1.15 * strongest), nticks=5, domain=[0, 1])
    keys = [key._replace(label=t(key.label)) for key in LINES.values()]
    title = t("Emergency brake build-up") if brake == "emergency" else t("Service brake build-up")
    content = figure(page, [line(page, [], [], "ink")], x, y)
    return chart(page, "build-up", title, content, keys, ".low", data_layer="ramps"), legend("build-up", keys)


def _coloured(page: Page, part: Part, spec: str, **props: str) -> Node:
    off = "" if part.is_on(page.scenario) else ".off"
    return el(spec + off, style={"--colour": f"var(--{part.colour})"}, **props)


def _row(page: Page, part: Part) -> list[Node]:
    t = page.t
    off = el("small", " ", explained(t("off"), t("What it would give if switched on.")))
    name = explained(t(part.label), t(part.meaning))
    return [
        row_head(_coloured(page, part, "span.swatch"), name, None if part.is_on(page.scenario) else off),
        *(live("td", value(f"{part.name}.{time}", 2)) for time in ("t_be", "t_bs")),
        chosen("td", f"{part.name}.nothing", [f"{value(f'{part.name}.metres', 0, '+')} m", t("nothing")]),
    ]


def build_up_panel(page: Page) -> Node:
    t = page.t
    title = t("Brake build-up")
    head = [el("td"), column(term("T_be", t), " (s)"), column(term("T_bs", t), " (s)"), column(t("Gain"))]
    verdicts = (
        t("Gain at the first intervention: **{metres} m**", metres=value("in_effect.metres")),
        t("There is no intervention to move, so the reductions give nothing here."),
        t("There is no target ahead, so no brake has to build up."),
    )
    pieces = (_coloured(page, part, "span", data_grow=f"{part.name}.metres") for part in PARTS)
    numbers = el(
        "div",
        table("build-up-table", title, head, (_row(page, part) for part in PARTS)),
        el("div.gain-bar", *pieces, id="gain-bar"),
        chosen("p.remark", "say.split", verdicts, id="build-up-gain"),
    )
    graph, keys = _chart(page)
    brakes = option_choices(page, "brake", t("Brake"), {"emergency": t("Emergency"), "service": t("Service")})
    return card("build-up", title, el("div.beside", graph, numbers), keys, beside=[brakes])


def build_up_sheet(page: Page, columns: Columns) -> Sheet:
    t = page.t
    head = [(t("Step"), 0), (t("Switched on"), 0), ("T_be (s)", 2), ("T_bs (s)", 2), (t("Gain (m)"), 1)]
    rows = [
        (
            t(part.label),
            t("yes") if part.is_on(page.scenario) else t("no"),
            *(finite(columns.get(f"{part.name}.{key}", np.nan)) for key in ("t_be", "t_bs", "metres")),
        )
        for part in PARTS
    ]
    return Sheet("build-up", t("Brake build-up"), head, rows)
