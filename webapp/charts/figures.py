"""What all charts share. No text of a user's ever enters a figure."""

import base64
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from webapp.language import MARKS
from webapp.ui.context import Chart, Page
from webapp.ui.look import FONT
from webapp.ui.nodes import CORE, Node, as_json, component, el

Json: TypeAlias = dict[str, Any]
Dash = Literal["solid", "dash", "dot", "dashdot"]

CONFIG = {"displayModeBar": False, "doubleClick": False, "showTips": False, "showAxisRangeEntryBoxes": False}


class Key(NamedTuple):
    """An entry of a legend. static/js/charts/symbols.js draws the symbol; the colour is a name or a value."""

    symbol: str
    colour: str
    label: str
    tip: str | None = None


def packed(values: ArrayLike, dtype: str = "f4") -> Json:
    array = np.asarray(values, dtype=f"<{dtype}")
    data = {"dtype": dtype, "bdata": base64.b64encode(array.tobytes()).decode()}
    return data | {"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else data


def joined(parts: Iterable[tuple[ArrayLike, ArrayLike]]) -> tuple[ArrayLike, ArrayLike]:
    """Several lines as one, with a gap after each."""
    gapped = [np.column_stack([np.array(part, dtype=float), [np.nan, np.nan]]) for part in parts]
    x, y = np.concatenate(gapped, axis=1) if gapped else np.empty((2, 0))
    return x, y


def line(
    page: Page, x: ArrayLike, y: ArrayLike, colour: str, width: float = 2, dash: Dash = "solid", **more: Any
) -> Json:
    style = {
        "color": page.look.colours.get(colour, colour),
        "width": width * page.look.unit / 14,
        "dash": dash,
    }
    trace = {"type": "scatter", "mode": "lines", "x": packed(x), "y": packed(y), "line": style}
    return trace | ({} if "hovertemplate" in more else {"hoverinfo": "skip"}) | more


def axis(page: Page, title: str, span: Sequence[float] | None = None, **more: Any) -> Json:
    colours = page.look.colours
    return {
        "title": {"text": title, "standoff": page.look.unit / 3},
        "gridcolor": colours["grid"],
        "linecolor": colours["line"],
        "showline": True,
        "zeroline": False,
        "separatethousands": True,
        "exponentformat": "none",
        "tickangle": 0,
        "automargin": False,
        "fixedrange": True,
        **({"range": list(span)} if span else {"rangemode": "tozero"}),
        **more,
    }


def figure(
    page: Page, traces: Iterable[Json], x: Json, y: Json, *, right: float = 0.9, **layout: Any
) -> Json:
    """The margins are fixed, so that the moving layer knows where the axes are."""
    unit, colours = page.look.unit, page.look.colours
    return {
        "data": list(traces),
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "margin": {
                "l": 3.7 * unit,
                "r": right * unit,
                "t": 0.6 * unit,
                "b": 2.9 * unit,
                "autoexpand": False,
            },
            "font": {"family": FONT, "size": 0.86 * unit, "color": colours["muted"]},
            "paper_bgcolor": colours["paper"],
            "plot_bgcolor": colours["paper"],
            "separators": "".join(MARKS[page.t.code]),
            "showlegend": False,
            "dragmode": False,
            "hovermode": "closest",
            "hoverlabel": {
                "bgcolor": colours["ink"],
                "font": {"color": colours["paper"], "size": 0.9 * unit},
            },
            **layout,
        },
    }


def note(page: Page, x: float, y: float, text: str, colour: str = "ink", **more: Any) -> Json:
    """A label inside a chart."""
    font = {"color": page.look.colours.get(colour, colour), "size": 0.86 * page.look.unit}
    return {"x": float(x), "y": float(y), "text": text, "font": font, "showarrow": False, **more}


def chart(
    page: Page, name: str, title: str, content: Json, keys: Sequence[Key], classes: str = "", **props: Any
) -> Node:
    """A graph, with what an export needs to stand alone: its title and its legend."""
    listed = Chart(
        title, page.attachment(content), as_json([k[:3] for k in keys]), props.get("data_layer", "")
    )
    page.assets.charts[name] = listed
    graph = component(
        CORE,
        "Graph",
        id=f"{name}-graph",
        figure=listed.figure,
        config=CONFIG,
        responsive=True,
        style={"height": "100%"},
    )
    return el(
        f"div.chart{classes}",
        graph,
        el("div.layer"),
        id=f"{name}-chart",
        role="img",
        aria_label=title,
        data_chart=name,
        **props,
    )


def symbol(shape: str, colour: str) -> Node:
    return el("span.symbol", data_symbol=f"{shape} {colour}")


def legend(name: str, keys: Iterable[Key]) -> Node:
    items = (
        el("li", symbol(key.symbol, key.colour), key.label, data_tip=key.tip, tabIndex=key.tip and "0")
        for key in keys
    )
    return el("ul.legend", *items, id=f"{name}-legend")
