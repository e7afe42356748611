"""The example that a link names: its note and stages while it is as it ships, else the way back to it."""

from collections.abc import Iterable, Iterator

from engine import Scenario
from webapp.examples import EXAMPLES, Example, Stage
from webapp.state.paths import value_at, with_each
from webapp.ui.context import Page
from webapp.ui.controls import action, button
from webapp.ui.nodes import Node, el
from webapp.ui.terms import prose


def _staged(example: Example, stage: Stage) -> Scenario:
    return Scenario.checked(with_each(example.scenario, stage.values))


def _is_on_show(page: Page, example: Example, stage: Stage) -> bool:
    staged = _staged(example, stage)
    return all(value_at(page.scenario, path) == value_at(staged, path) for path in stage.values)


def _has_own_train(page: Page, example: Example) -> bool:
    """Whether train and line are those of one of the example's stages."""
    parts = ("train", "track", "national_values")
    variants = (_staged(example, stage) for stage in example.stages)
    return any(all(getattr(page.scenario, p) == getattr(own, p) for p in parts) for own in variants)


def is_edited(page: Page) -> bool:
    """Whether the link names an example, but holds neither its scenario nor one of its stages."""
    example = EXAMPLES.get(page.options.example or "")
    if example is None or page.scenario == example.scenario:
        return False
    return all(page.scenario != _staged(example, stage) for stage in example.stages)


def title_of(page: Page) -> str:
    """The name of the link's example, which says if it has been edited; empty without one."""
    if not page.options.example:
        return ""
    title = page.t(EXAMPLES[page.options.example].title)
    return page.t("Edited: {title}", title=title) if is_edited(page) else title


def _stages(page: Page, example: Example, stages: Iterable[Stage]) -> Iterator[Node]:
    for number, stage in enumerate(stages):
        label = (
            stage.label.replace(".", page.t.decimal_mark) if stage.label[0].isdigit() else page.t(stage.label)
        )
        if page.options.view == "drive":
            yield button(label, data_seek=stage.values.get("state.position_m"))
        else:
            shown = _is_on_show(page, example, stage)
            yield button(label, action("stage", index=number), aria_pressed=str(shown).lower())


def note(page: Page) -> Node:
    """An edited example's note is hidden but keeps its room, so that no slider moves under the pointer."""
    t, name = page.t, page.options.example
    if name is None:
        return el("div.note", id="note")
    example = EXAMPLES[name]
    stages = [s for s in example.stages if page.options.view != "drive" or "state.position_m" in s.values]
    back = el(
        "div.way-back",
        el("p", t("You have changed this example.")),
        button(t("Back to the example"), action("example", value=name), ".link"),
    )
    return el(
        "div.note.edited" if is_edited(page) else "div.note",
        el("div.note-text", el("p", *prose(t(example.note), t)), back),
        el("div.buttons", *_stages(page, example, stages), role="group", aria_label=t("Steps"))
        if stages and _has_own_train(page, example)
        else None,
        id="note",
    )
