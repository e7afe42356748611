"""The Compare view: the sentence, the charts, the table and the build-up panel."""

from collections.abc import Sequence

from engine.supervision.monitoring import MODELS, ModelName
from webapp.charts.approach import approach_keys, approach_scene
from webapp.charts.figures import Json, legend
from webapp.charts.frames import packed_frames
from webapp.ui.cards import headline
from webapp.ui.context import Page, Shown
from webapp.ui.controls import option_choices
from webapp.ui.nodes import Node, el
from webapp.views.compare.build_up import build_up_panel
from webapp.views.compare.limits import limits_panel
from webapp.views.compare.numbers import with_other_decelerations
from webapp.views.compare.sentence import chart_notes, risk, sentence
from webapp.views.compare.snapshot import pinned, snapshot, with_pin
from webapp.views.models import model_card


def _still(page: Page, sbd: bool, pre_indication: float | None) -> tuple[list[Node], Node, Json]:
    """What stays as it is while a slider moves: all above the panels, the table, and most of the scene."""
    t, keys = page.t, approach_keys(page, sbd=sbd)
    arrangement = option_choices(page, "overlay", t("Charts"), {False: t("Side by side"), True: t("Overlay")})
    groups: list[Sequence[ModelName]] = [MODELS] if page.options.overlay else [[model] for model in MODELS]
    nodes = [
        headline(*sentence(t), risk=risk(t), beside=arrangement),
        el(
            "div.pair.charts",
            *(model_card(page, page.window, models, keys) for models in groups),
            id="charts",
        ),
        legend("approach", keys),
    ]
    scene = approach_scene(page, page.window) | {"notes": chart_notes(t)}
    if reference := pinned(page):
        scene["pin"] = packed_frames(reference)
    if pre_indication is not None:
        scene["pre_indication"] = {"m": page.window.origin - pre_indication, "label": t("Pre-indication")}
    return nodes, limits_panel(page, pre_indication), scene


def render(page: Page) -> Shown:
    now, proposal = snapshot(page), page.scenario.proposal
    sbd = any(now.columns[f"{model}.on_sbd"] for model in MODELS)
    nodes, limits, scene = page.kept(_still, sbd, now.pre_indication)
    scene["frames"] = packed_frames(with_pin(page, now.columns))
    if page.options.also:
        others = page.results.of(with_other_decelerations, page.scenario, page.window, page.options.also)
        scene["also"] = packed_frames(others)
    reducing = ".reducing" if proposal.reduce_by_deceleration or proposal.reduce_by_speed_drop else ""
    panels = el(f"div.pair.panels{reducing}", limits, build_up_panel(page, now.build_up), id="panels")
    return Shown([*nodes, panels], scene)
