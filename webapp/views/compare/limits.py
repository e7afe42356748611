"""The table of the limits of the target in question, with both gains and both exposures."""

from engine.results import KMH, LIMITS, MODELS, LimitName, ModelName, prepare
from webapp.charts.figures import symbol
from webapp.ui.cards import card, column, remark, row_head, table
from webapp.ui.context import Page
from webapp.ui.controls import action, button
from webapp.ui.live import chosen, live, value
from webapp.ui.nodes import Node, el
from webapp.ui.terms import EXPOSURE, LIMIT_NAMES, MODEL_NAMES, explained, term
from webapp.views.compare.sentence import target_in_words


def _gain(name: str, digits: int, unit: str, classes: str = "") -> Node:
    return live(f"td{classes}", f"{value(name, digits, '+')} {unit}", data_cell=name)


def _place(page: Page, model: ModelName, name: LimitName) -> Node:
    """Behind the train, the proposal's parabola is no course that it has run, so no place is given there."""
    cell = f"{model}.{name}.m"
    metres, passed = f"{value(cell)} m", page.t("**passed**")
    if model == "current":
        passed += f" {metres}"
    return chosen("td.place", f"{model}.{name}.passed", [metres, passed], data_cell=cell)


def _remarks(page: Page, pre_indication: float | None) -> list[str]:
    t, approach, origin = page.t, prepare(page.scenario), page.window.origin
    texts = []
    if pre_indication is not None:
        distance = t.number(origin - pre_indication)
        texts.append(t("SRS 3.4.0 gives a pre-indication {distance} m before the target.", distance=distance))
    if (release := approach.release) and len(page.window.targets) > 1:
        texts.append(
            t(
                "A release speed of {speed} km/h holds from {distance} m before the target, in both models.",
                speed=t.number(release.speed / KMH, 1),
                distance=t.number(origin - release.start),
            )
        )
    return texts


def _head(page: Page, against: tuple[ModelName, ...]) -> list[Node]:
    t = page.t
    moment = t("How far apart the two limits lie at this moment. This is the gain that the paper prints.")
    approach = t(
        "How much later the train really meets the limit, if it keeps its acceleration. Today's limits "
        "recede while it slows."
    )
    moved = t("How much later the limit comes than in the pinned scenario.")
    return [
        column(t("Before the target"), text=True),
        *(column(t(MODEL_NAMES[model])) for model in MODELS),
        column(explained(t("This moment"), moment)),
        el("th.centred", explained(t("On the approach"), approach), colSpan=2, scope="col"),
        *(column(explained(f"Δ {t(MODEL_NAMES[model])}", moved)) for model in against),
    ]


def limits_panel(page: Page, pre_indication: float | None) -> Node:
    """The card with the table; `pre_indication` is the position [m] of 3.4.0's, if there is one."""
    t, pin = page.t, bool(page.options.pin)
    against = MODELS if pin else ()
    rows = [
        [
            row_head(symbol(name, name), term(name, t), el("span.long", f" {t(LIMIT_NAMES[name])}")),
            *(_place(page, model, name) for model in MODELS),
            _gain(f"gain.{name}.m", 0, "m"),
            _gain(f"approach.{name}.m", 0, "m", ".gain"),
            _gain(f"approach.{name}.s", 1, "s", ".seconds"),
            *(_gain(f"pin.{model}.{name}.m", 0, "m", ".pinned") for model in against),
        ]
        for name in LIMITS
    ]
    added = t("{metres} m added", metres=value("added.exposure.worst", 1))
    extent = t(
        "This is the worst up to each model's first intervention; only the difference is the proposal's."
    )
    worst = [f"{model}.exposure.worst" for model in MODELS]
    rows.append(
        [
            row_head(explained(t("Exposure up to SBI"), f"{t(EXPOSURE)} {extent}")),
            *(live("td", f"{value(name, 1)} m", data_cell=name) for name in worst),
            live("td.exposure", added, colSpan=3, data_cell="added.exposure.worst"),
            *(el("td") for _ in against),
        ]
    )
    toggle = button(
        t("Unpin") if pin else t("Pin"),
        action("pin"),
        id="pin",
        data_tip=t("Keep this result as a faint reference while you change the scenario."),
    )
    title = limits_title(page)
    grid = table("limits-table", title, _head(page, against), rows, ".with-pin" if pin else "")
    return card(
        "limits", title, grid, *(remark(text, t) for text in _remarks(page, pre_indication)), beside=[toggle]
    )


def limits_title(page: Page) -> str:
    """The table's title, which names the target in question."""
    target = target_in_words(page)
    return page.t("Limits towards {target}", target=target) if target else page.t("Limits")
