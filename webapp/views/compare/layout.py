"""The Compare view: the sentence, the charts, the table and the build-up panel."""

from collections.abc import Sequence

from engine.results import MODELS, ModelName, pre_indication, prepare
from webapp.charts.figures import legend
from webapp.charts.scene import approach_keys, approach_scene, slider_scene
from webapp.ui.cached_parts import cached_part
from webapp.ui.cards import headline
from webapp.ui.context import Page, Shown
from webapp.ui.controls import option_choices
from webapp.ui.nodes import el
from webapp.views.compare.build_up import open_panel, sketches_of, small_panel
from webapp.views.compare.extras import design_keys, extras
from webapp.views.compare.limits import limits_panel
from webapp.views.compare.numbers import frames_of, pinned_frames, with_other_decelerations
from webapp.views.compare.risk import risk
from webapp.views.compare.sentence import chart_notes, sentence
from webapp.views.model_card import model_card


def _layout(page: Page, alert: float | None) -> Shown:
    """All but the frames, from which the browser fills in whatever depends on the train's state."""
    t, keys = page.t, [*approach_keys(page), *design_keys(page).values()]
    arrangement = option_choices(page, "overlay", t("Charts"), {False: t("Side by side"), True: t("Overlay")})
    groups: list[Sequence[ModelName]] = [MODELS] if page.options.overlay else [[model] for model in MODELS]
    sketches, under_charts = sketches_of(page), legend("approach", keys)
    if page.options.build_up:
        main_chart = model_card(page, page.window, ["proposed"], keys)
        nodes = [
            headline(*sentence(page), risk=risk(page)),
            *open_panel(page, sketches, main_chart, under_charts),
        ]
    else:
        panels = limits_panel(page, alert), small_panel(page, sketches)
        nodes = [
            headline(*sentence(page), risk=risk(page), beside=arrangement),
            el(
                "div.pair.charts",
                *(model_card(page, page.window, each, keys) for each in groups),
                id="charts",
            ),
            under_charts,
            el("div.pair.panels", *panels, id="panels"),
        ]
    scene = approach_scene(page, page.window) | {
        "notes": chart_notes(t),
        "ramps": {sketch.name: sketch.scene for sketch in sketches},
        "extras": list(extras(page)),
        "pin": pinned_frames(page),
    }
    if alert is not None:
        scene["pre_indication"] = {"m": page.window.origin - alert, "label": t("Pre-indication")}
    return Shown(nodes, scene)


def render(page: Page) -> Shown:
    scenario, position = page.scenario, page.scenario.state.position_m
    nodes, scene = cached_part(
        page, _layout, pre_indication(page.window.in_question(prepare(scenario)), position)
    )
    moving = {"frames": frames_of(page), "sliders": slider_scene(page)}
    if page.options.also:
        moving["also"] = page.results.of(with_other_decelerations, scenario, page.window, page.options.also)
    return Shown(nodes, {**(scene or {}), **moving})
