"""The table of limits in both models, with the gain and the exposure."""

from engine.supervision.approach import prepare
from engine.supervision.monitoring import MODELS
from engine.supervision.target import LIMITS
from engine.units import KMH
from webapp.charts.figures import symbol
from webapp.ui.cards import card, column, remark, row_head, table
from webapp.ui.context import Page
from webapp.ui.controls import action, button
from webapp.ui.live import live, value
from webapp.ui.nodes import Node, el
from webapp.ui.terms import EXPOSURE, LIMIT_NAMES, MODEL_NAMES, explained, term


def _cell(name: str, digits: int, unit: str, classes: str = "") -> Node:
    signed = name.startswith(("gain", "pin"))
    return live(f"td{classes}", f"{value(name, digits, '+' if signed else '')} {unit}", data_cell=name)


def _remarks(page: Page, pre_indication: float | None) -> list[str]:
    t, release, origin = page.t, prepare(page.scenario).release, page.window.origin
    texts = []
    if pre_indication is not None:
        texts.append(
            t(
                "SRS 3.4.0 gives a pre-indication {distance} m before the target.",
                distance=t.number(origin - pre_indication),
            )
        )
    if release:
        place, speed = t.number(origin - release.start), t.number(release.speed / KMH, 1)
        texts.append(
            t(
                "A release speed of {speed} km/h holds from {distance} m before the target, in both models.",
                speed=speed,
                distance=place,
            )
        )
    return texts


def limits_panel(page: Page, pre_indication: float | None) -> Node:
    t, pin = page.t, bool(page.options.pin)
    against = MODELS if pin else ()
    rows = [
        [
            row_head(symbol(name, name), term(name, t), el("span.long", f" {t(LIMIT_NAMES[name])}")),
            *(_cell(f"{model}.{name}.m", 0, "m") for model in MODELS),
            _cell(f"gain.{name}.m", 0, "m", ".gain"),
            _cell(f"gain.{name}.s", 1, "s"),
            *(_cell(f"pin.{model}.{name}.m", 0, "m", ".pinned") for model in against),
        ]
        for name in LIMITS
    ]
    worst = t("at worst {metres} m", metres=value("exposure.worst", 1))
    rows.append(
        [
            row_head(explained(t("Exposure"), t(EXPOSURE))),
            el("td", t("none")),
            _cell("exposure.now", 1, "m", ".exposure"),
            live("td.exposure", worst, colSpan=2, data_cell="exposure.worst"),
            *(el("td") for _ in against),
        ]
    )
    later = t("How much later the proposal's limit comes, in metres and in seconds of this train's course.")
    moved = t("How much later the limit comes than in the pinned scenario.")
    head = [
        column(t("Before the target"), text=True),
        *(column(t(MODEL_NAMES[model])) for model in MODELS),
        el("th.centred", explained(t("Gain"), later), colSpan=2, scope="col"),
        *(column(explained(f"Δ {t(MODEL_NAMES[model])}", moved)) for model in against),
    ]
    toggle = button(
        t("Unpin") if pin else t("Pin"),
        action("pin"),
        id="pin",
        data_tip=t("Keep this result as a faint reference while you change the scenario."),
    )
    grid = table("limits-table", t("Limits"), head, rows, ".with-pin" if pin else "")
    return card(
        "limits",
        t("Limits"),
        grid,
        *(remark(text, t) for text in _remarks(page, pre_indication)),
        beside=[toggle],
    )
