"""The card in which Compare and Drive show a model: its name, its status and its chart."""

from collections.abc import Sequence

from engine.results import ModelName
from webapp.charts.approach import approach_figure
from webapp.charts.figures import Key, chart, symbol
from webapp.state.window import Window
from webapp.ui.context import Page
from webapp.ui.controls import button
from webapp.ui.live import badge
from webapp.ui.nodes import Child, Node, el
from webapp.ui.terms import prose


def model_title(page: Page, model: ModelName) -> str:
    """Today's model is named with its baseline."""
    t = page.t
    return (
        t("Current (SRS {baseline})", baseline=page.scenario.baseline)
        if model == "current"
        else t("Proposed")
    )


def model_card(
    page: Page, window: Window, models: Sequence[ModelName], keys: Sequence[Key], *below: Child
) -> Node:
    """One model's card, or with two models the overlay; `below` follows the chart."""
    t, name = page.t, "-".join(models)
    titles = [model_title(page, model) for model in models]
    heads = [
        part
        for model, title in zip(models, titles, strict=True)
        for part in (
            el(f"h2.{model}", symbol(model, "blue") if len(models) > 1 else None, *prose(title, t)),
            badge(model, t),
        )
    ]
    reset = button(t("Reset zoom"), None, ".reset-zoom", data_local="reset-zoom")
    whole = button(t("Show all"), None, ".show-whole", data_local="show-whole")
    framed = [Key("proposed", "blue", t("Proposed"))] if len(models) > 1 else []
    graph = chart(
        page,
        name,
        " / ".join(titles),
        approach_figure(page, window, models),
        [*keys, *framed],
        data_layer=" ".join(models),
        data_zoomable="",
        aria_describedby="sentence",
        tabIndex="0",
    )
    head = el("div.card-head.model-head", *heads, reset, whole, id=f"{name}-head")
    return el(f"section.card.model.{name}", head, graph, *below, id=f"{name}-card")
