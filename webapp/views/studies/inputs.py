"""A study's own inputs, which the link keeps."""

from webapp.state.fields import OPTIONS
from webapp.ui.context import Page
from webapp.ui.controls import field
from webapp.ui.nodes import Child, Node, el


def inputs(page: Page, *prefixes: str, more: Child = None) -> Node:
    """The fields of the options that begin with one of `prefixes`, and `more` controls."""
    own = (
        field(page, entry) for entry in OPTIONS if entry.path.removeprefix("options.").startswith(prefixes)
    )
    return el(
        "div.card.inputs.control",
        *own,
        more,
        id=f"{page.options.study}-inputs",
        role="group",
        aria_label=page.t("Inputs"),
    )
