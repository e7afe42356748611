"""The Compare view: the sentence, the charts, the table and the build-up panel."""

from collections.abc import Sequence

from engine.supervision.monitoring import MODELS, ModelName
from webapp.charts.approach import approach_keys, approach_scene
from webapp.charts.figures import Json, Key, legend
from webapp.charts.frames import packed_frames
from webapp.ui.cards import headline
from webapp.ui.context import Page, Shown
from webapp.ui.controls import option_choices
from webapp.ui.nodes import Node, el
from webapp.views.compare.build_up import build_up_panel
from webapp.views.compare.limits import limits_panel
from webapp.views.compare.numbers import with_other_decelerations
from webapp.views.compare.sentence import chart_notes, risk, sentence
from webapp.views.compare.snapshot import Snapshot, pinned, snapshot, with_pin
from webapp.views.models import model_card


def _charts(page: Page, keys: Sequence[Key]) -> Node:
    groups: list[Sequence[ModelName]] = [MODELS] if page.options.overlay else [[model] for model in MODELS]
    cards = (model_card(page, page.window, models, keys) for models in groups)
    return el("div.pair.charts", *cards, id="charts")


def _scene(page: Page, now: Snapshot) -> Json:
    scene = approach_scene(page, page.window)
    scene |= {"frames": packed_frames(with_pin(page, now.columns)), "notes": chart_notes(page.t)}
    if page.options.also:
        others = page.results.of(with_other_decelerations, page.scenario, page.window, page.options.also)
        scene["also"] = packed_frames(others)
    if reference := pinned(page):
        scene["pin"] = packed_frames(reference)
    if now.pre_indication is not None:
        scene["pre_indication"] = {
            "m": page.window.origin - now.pre_indication,
            "label": page.t("Pre-indication"),
        }
    return scene


def render(page: Page) -> Shown:
    t, now, proposal = page.t, snapshot(page), page.scenario.proposal
    keys = approach_keys(page, sbd=any(now.columns[f"{model}.on_sbd"] for model in MODELS))
    arrangement = option_choices(page, "overlay", t("Charts"), {False: t("Side by side"), True: t("Overlay")})
    reducing = ".reducing" if proposal.reduce_by_deceleration or proposal.reduce_by_speed_drop else ""
    panels = (limits_panel(page, now.pre_indication), build_up_panel(page, now.build_up))
    nodes = [
        headline(*sentence(t), risk=risk(t), beside=arrangement),
        _charts(page, keys),
        legend("approach", keys),
        el(f"div.pair.panels{reducing}", *panels, id="panels"),
    ]
    return Shown(nodes, _scene(page, now))
