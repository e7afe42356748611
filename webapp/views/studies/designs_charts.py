"""The charts of “Which design?”: gain against overrun, and the needless margin."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from engine.results import fastest_release, keep_current_ebi
from engine.scenario import phrase
from engine.stepwise import Design, DesignName, WhichDesign
from webapp.charts.figures import Dash, Json, Key, axis, chart, figure, legend, line, note
from webapp.ui.cards import card
from webapp.ui.context import Page
from webapp.ui.controls import action
from webapp.ui.nodes import Node


class Style(NamedTuple):
    name: str
    colour: str
    dash: Dash


STYLES: Mapping[DesignName, Style] = {
    "current": Style(phrase("Today's ETCS"), "ink", "solid"),
    "published": Style(phrase("As published"), "blue", "solid"),
    "keep_current_ebi": Style(keep_current_ebi.PART.label, "teal", "dash"),
    "fastest_release": Style(fastest_release.PART.label, "violet", "dashdot"),
}
LABEL_HEIGHT = 0.075
"""As a share of the gain's axis."""


def opens(design: Design) -> str:
    """The action that opens a design in Compare."""
    return action("open_design", value=design.name)


def _markers(page: Page, design: Design, size: float) -> Json:
    """Its slow release as a ring, joined to its instant release as a dot."""
    t, style, colours = page.t, STYLES[design.name], page.look.colours
    colour, gain = colours[style.colour], design.intervention.metres
    return line(
        page,
        [design.slow_overrun_m, design.instant_overrun_m],
        [gain, gain],
        style.colour,
        mode="lines+markers",
        marker={
            "size": size * page.look.unit,
            "color": [colours["paper"], colour],
            "line": {"color": colour, "width": 2.5},
        },
        customdata=[opens(design)] * 2,
        cliponaxis=False,
        hovertemplate=f"{t(style.name)}: %{{y:,.0f}} m, %{{x:,.1f}} m<extra></extra>",
    )


def _labels(page: Page, found: WhichDesign, right: float, height: float) -> Iterator[Json]:
    """Above each design's dot, and above the label below it where two would meet."""
    t, lowest = page.t, -height
    for design in sorted(found.designs.values(), key=lambda each: each.intervention.metres):
        style, x = STYLES[design.name], design.instant_overrun_m
        lowest = max(design.intervention.metres, lowest + LABEL_HEIGHT * height)
        never = design.intervention.never and design.intervention.metres > 0
        text = t("{design}: never intervenes", design=t(style.name)) if never else t(style.name)
        side = "right" if x > 0.45 * right else "left"
        yield note(page, x, lowest, f"<b>{text}</b>", style.colour, xanchor=side, yanchor="bottom", yshift=9)


def choice_card(page: Page, found: WhichDesign) -> Node:
    """Gain against overrun. A click on a design opens it."""
    t, designs = page.t, list(found.designs.values())
    gains = [design.intervention.metres for design in designs]
    right = max(10.0, *(max(each.instant_overrun_m, each.slow_overrun_m) for each in designs))
    low, high = min(gains), max(10.0, *gains)
    height = 1.45 * (high - low)
    # Each is smaller than the one before, so that equal results stay in sight.
    traces = [_markers(page, design, 1.5 - 0.22 * number) for number, design in enumerate(designs)]
    axes = (
        axis(page, t("Worst overrun of the SvL (m)"), (-0.05 * right, 1.08 * right)),
        axis(page, t("Intervenes later by (m)"), (low - 0.06 * height, low + 0.94 * height)),
    )
    keys = [
        Key("circle", "muted", t("Instant release")),
        Key("ring", "muted", t("Release over {time} s", time=found.slow_release_s)),
    ]
    title = t("Gain against overrun: best at the top left")
    content = figure(page, traces, *axes, annotations=list(_labels(page, found, right, height)))
    graph = chart(page, "designs", title, content, keys, data_opens="{}")
    return card("designs", title, graph, legend("designs", keys))


def margin_card(page: Page, found: WhichDesign) -> Node:
    """Each design's needless margin over deceleration."""
    t, traces, keys = page.t, [], []
    for design in found.designs.values():
        name, colour, dash = STYLES[design.name]
        hover = f"{t(name)}, %{{x:.2f}} m/s²: %{{y:,.0f}} m<extra></extra>"
        x, y = found.deceleration_ms2, design.needless_margin_m
        traces.append(line(page, x, y, colour, 2.5, dash, hovertemplate=hover, cliponaxis=False))
        keys.append(Key(dash, colour, t(name)))
    title = t("Needless margin, braking steadily from {speed} km/h", speed=t.number(found.speed_kmh))
    axes = axis(page, t("Deceleration (m/s²)")), axis(page, t("Short of the EOA (m)"))
    graph = chart(page, "needless-margin", title, figure(page, traces, *axes), keys)
    return card("needless-margin", title, graph, legend("needless-margin", keys))
