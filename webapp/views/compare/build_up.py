"""The build-up panel: how the brake's force rises, and what each reduction adds to the gain."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.results.outlook import NO_TARGET, Contrast
from engine.results.reductions import Brake, Corners, Ramps, Share, Split, ramps, split_gain
from engine.supervision.approach import Approach
from engine.supervision.monitoring import supervise_current
from engine.supervision.rules import States
from webapp.charts.figures import Dash, Key, axis, chart, figure, legend, line
from webapp.formats.sheets import Sheet
from webapp.ui.cards import card, column, remark, row_head, table
from webapp.ui.context import Page
from webapp.ui.controls import option_choices
from webapp.ui.nodes import Node, el
from webapp.ui.terms import explained, term

NOTHING_M = 0.05
TARGETS_COMPARED = 8


class BuildUpFigures(NamedTuple):
    split: Split
    ramps: Ramps


class Part(NamedTuple):
    """A row of the panel, and a piece of its bar."""

    label: str
    meaning: str
    colour: str
    share: Share
    on: bool


def build_up_figures(
    approach: Approach, states: States, both: Contrast, brake: Brake
) -> BuildUpFigures | None:
    """For the target that intervenes first; None if there is no target ahead."""
    if not approach.targets:
        return None
    firsts = [outlook.first["SBI"].target.item() for outlook in (both.proposed, both.current)]
    number = next((n for n in firsts if n != NO_TARGET), approach.targets[-1].number)
    near = approach.nearest(TARGETS_COMPARED).targets
    approach = approach.only(t for t in approach.targets if t in near or t.number in firsts)
    target = next(t for t in approach.targets if t.number == number)
    if target.kind == "eoa":  # It has no T_be; its SvL has both times.
        target = approach.targets[-1] if brake == "emergency" else target
    return BuildUpFigures(
        split_gain(supervise_current(approach, states), target), ramps(approach, target, states, brake)
    )


def _parts(page: Page, split: Split) -> tuple[Part, Part, Part]:
    t, proposal = page.t, page.scenario.proposal
    return (
        Part(
            t("Parabola"),
            t("Counting the deceleration, with the SRS's build-up times."),
            "blue",
            split.parabola,
            True,
        ),
        Part(
            t("By deceleration"),
            t("A brake that is already applied reaches its full force sooner."),
            "teal",
            split.by_deceleration,
            proposal.reduce_by_deceleration,
        ),
        Part(
            t("By speed drop"),
            t("For a small drop in speed, the brake need not reach its full force."),
            "violet",
            split.by_speed_drop,
            proposal.reduce_by_speed_drop,
        ),
    )


def _chart(page: Page, shapes: Ramps) -> Iterator[Node]:
    t = page.t
    lines: list[tuple[Corners | None, Dash, str, str]] = [
        (shapes.step, "dash", "ink", t("SRS step")),
        (shapes.ramp, "solid", "faint", t("Ramp")),
        (shapes.by_deceleration, "solid", "teal", t("Shortened by deceleration")),
        (shapes.by_speed_drop, "dot", "violet", t("Cut short by speed drop")),
    ]
    traces = [
        line(
            page,
            [x for x, _ in corners],
            [y for _, y in corners],
            colour,
            4.5 if colour == "faint" else 2.2,
            dash,
        )
        for corners, dash, colour, _ in lines
        if corners
    ]
    top = 1.12 * max(y for corners, *_ in lines for _, y in corners or ())
    x, y = (
        axis(page, t("Time after the command (s)"), (0, shapes.ramp[-1][0])),
        axis(page, "m/s²", (0, top), nticks=5),
    )
    keys = [Key(dash, colour, label) for corners, dash, colour, label in lines if corners]
    title = (
        t("Emergency brake build-up") if page.options.brake == "emergency" else t("Service brake build-up")
    )
    yield chart(page, "build-up", title, figure(page, traces, x, y), keys, ".low")
    yield legend("build-up", keys)


def _metres(page: Page, part: Part) -> str:
    metres = part.share.metres
    if metres is None:
        return page.t.number(None)
    return page.t("nothing") if abs(metres) < NOTHING_M else f"{'+' * (metres > 0)}{page.t.number(metres)} m"


def _bar(page: Page, parts: tuple[Part, ...]) -> Node:
    gaining = [(part, part.share.metres) for part in parts if (part.share.metres or 0) >= NOTHING_M]
    pieces = (
        el(
            "span" if part.on else "span.off",
            style={"flexGrow": metres, "--colour": f"var(--{part.colour})"},
            data_tip=f"{part.label}: {_metres(page, part)}",
        )
        for part, metres in gaining
    )
    label = "; ".join(f"{part.label}: {_metres(page, part)}" for part in parts)
    return el("div.gain-bar", *pieces, role="img", aria_label=label, id="gain-bar")


def _verdict(page: Page, split: Split) -> str:
    t, metres = page.t, split.in_effect.metres
    if metres is None:
        return t("There is no intervention to move, so the reductions give nothing here.")
    return t("Gain at the first intervention: **{metres} m**", metres=t.number(metres))


def build_up_panel(page: Page, figures: BuildUpFigures | None) -> Node:
    t = page.t
    title = t("Brake build-up")
    if figures is None:
        return card("build-up", title, remark(t("There is no target ahead, so no brake has to build up."), t))
    parts = _parts(page, figures.split)

    def row(part: Part) -> list[Node]:
        swatch = el(
            "span.swatch" if part.on else "span.swatch.off", style={"--colour": f"var(--{part.colour})"}
        )
        state = (
            None
            if part.on
            else el("small", " ", explained(t("off"), t("What it would give if switched on.")))
        )
        times = (el("td", t.number(time, 2)) for time in part.share[:2])
        return [
            row_head(swatch, explained(part.label, part.meaning), state),
            *times,
            el("td", _metres(page, part)),
        ]

    head = [el("td"), column(term("T_be", t), " s"), column(term("T_bs", t), " s"), column(t("Gain"))]
    numbers = el(
        "div",
        table("build-up-table", title, head, map(row, parts)),
        el("div", remark(_verdict(page, figures.split), t), id="build-up-gain"),
        _bar(page, parts),
    )
    graph, keys = _chart(page, figures.ramps)
    brakes = option_choices(page, "brake", t("Brake"), {"emergency": t("Emergency"), "service": t("Service")})
    return card("build-up", title, el("div.beside", graph, numbers), keys, beside=[brakes])


def build_up_sheet(page: Page, figures: BuildUpFigures | None) -> Sheet:
    t = page.t
    columns = [(t("Step"), 0), (t("Switched on"), 0), ("T_be (s)", 2), ("T_bs (s)", 2), (t("Gain (m)"), 1)]
    parts = _parts(page, figures.split) if figures else ()
    return Sheet(
        "build-up",
        t("Brake build-up"),
        columns,
        [(p.label, t("yes") if p.on else t("no"), *p.share) for p in parts],
    )
