"""Heat maps of gain, status and exposure."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.results import MODELS, Array, Codes, Mask, Status
from engine.stepwise import GainMap, StatusMap
from webapp.charts.approach import distance_axis
from webapp.charts.figures import Dash, Json, Key, axis, chart, figure, legend, note, packed
from webapp.ui.cards import card
from webapp.ui.context import Page
from webapp.ui.look import STATUS_COLOURS
from webapp.ui.nodes import Node, as_json, el
from webapp.ui.terms import EXPOSURE, STATUS_NAMES, explained, prose
from webapp.views.model_card import model_title

BLUES = ("#eef4fd", "#6ba3ee", "#0a3480")
REDS = ("#fde3d8", "#ee6a4b", "#7a0a0c")
SPARED, PASSED = "#bfe5d2", "#b4bbc6"


def _scale(colours: Sequence[str]) -> list[tuple[float, str]]:
    return [(n / (len(colours) - 1), colour) for n, colour in enumerate(colours)]


def _grid(x: Array, y: Array, z: Json, **more: object) -> Json:
    return {"type": "heatmap", "x": packed(x), "y": packed(y), "z": z, "showscale": False, **more}


def _coloured(page: Page, x: Array, y: Array, metres: Array, colours: Sequence[str], hover: str) -> Json:
    known = metres[np.isfinite(metres)]
    # The gain grows without bound towards the cliff, which would leave all else one pale colour.
    top = max(1.0, float(np.percentile(known, 99 if colours is BLUES else 100))) if len(known) else 1.0
    bar = {
        "thickness": 0.8 * page.look.unit,
        "outlinewidth": 0,
        "ticksuffix": " m",
        "x": 1.0,
        "xpad": 6,
        "ypad": 0,
    }
    return _grid(
        x,
        y,
        packed(metres.round(1)),
        colorscale=_scale(colours),
        zmin=0,
        zmax=top,
        showscale=True,
        colorbar=bar,
        hoverongaps=False,
        hovertemplate=f"{hover}: %{{z:,.1f}} m<extra></extra>",
    )


def _outline(page: Page, x: Array, y: Array, where: Mask, colour: str, dash: Dash) -> Json:
    return {
        "type": "contour",
        "x": packed(x),
        "y": packed(y),
        "z": packed(where, "u1"),
        "contours": {"start": 0.5, "end": 0.5, "size": 1, "coloring": "none"},
        "line": {"color": page.look.colours[colour], "width": 2, "dash": dash, "smoothing": 1.3},
        "hoverinfo": "skip",
    }


def _cliff(page: Page, x: Array, y: Array, free: Mask) -> tuple[list[Json], list[Json]]:
    """The edge of the region with no limits, and its label; neither if there is no such region."""
    if not free.any():
        return [], []
    rows, columns = np.nonzero(free)
    middle = np.median(x[columns]), np.median(y[rows])
    label = note(page, *middle, page.t("No limits"), bgcolor=page.look.colours["paper"])
    return [_outline(page, x, y, free, "ink", "dash")], [label]


def _with_standstill(free: Mask) -> Mask:
    """A standing train has no limits in either model; that is no cliff, so its row is drawn like the next."""
    return np.concatenate([free[1:2], free[1:]])


def _own_state(page: Page, x: float, y: float) -> Json:
    marker = {
        "size": page.look.unit,
        "color": page.look.colours["blue"],
        "line": {"color": "#ffffff", "width": 2},
    }
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [x],
        "y": [y],
        "marker": marker,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }


def _keys(page: Page) -> list[Key]:
    t = page.t
    cliff = t("The edge of the region with no limits. Just outside it, all limits appear at once.")
    return [Key("train", "blue", t("This scenario")), Key("dash", "ink", t("The cliff"), cliff)]


def _status_numbers(page: Page, x: Array, y: Array, codes: Codes) -> Iterator[Json]:
    """Each region's number, so that its colour is not all that tells it from the next."""
    for code in range(len(STATUS_NAMES)):
        row = round((0.92 - 0.14 * code) * (len(y) - 1))
        if len(columns := np.flatnonzero(codes[row] == code)):
            place = x[columns[len(columns) // 2]]
            yield note(
                page, place, y[row], f"<b>{code}</b>", "#ffffff" if code == Status.INTERVENTION else "#18212e"
            )


def _wash(x: Array, y: Array, where: Mask, colour: str, name: str) -> Json:
    """One colour over a region, and nothing elsewhere."""
    style = {"colorscale": _scale((colour, colour)), "zmin": 0, "zmax": 1, "hoverongaps": False}
    return _grid(x, y, packed(np.where(where, 1, np.nan)), hovertemplate=f"{name}<extra></extra>", **style)


def gain_card(page: Page, found: GainMap) -> Node:
    """The gain on the approach, and the regions in which there is no figure for it."""
    t, state, x, y = page.t, page.scenario.state, found.speed_kmh, found.deceleration_ms2
    free = _with_standstill(found.no_limits.T).T
    edge, labels = _cliff(page, x, y, free)
    regions = [(found.never_met, SPARED, t("Met only today")), (found.passed, PASSED, t("Already passed"))]
    regions = [region for region in regions if region[0].any()]
    gains = _coloured(page, x, y, found.on_approach_m, BLUES, "%{x:.0f} km/h, %{y:.2f} m/s²")
    own = _own_state(page, state.speed_kmh, -state.acceleration_ms2)
    traces = [*(_wash(x, y, *region) for region in regions), gains, *edge, own]
    axes = axis(page, t("Speed (km/h)"), (0, x[-1])), axis(page, t("Deceleration (m/s²)"), (0, y[-1]))
    title = t("Gain at {limit} on the approach, by speed and deceleration", limit=page.options.risk.limit)
    keys = [*_keys(page), *(Key("area", colour, name) for _, colour, name in regions)]
    keys.append(Key("area", "paper", t("Not met today")))
    opens = as_json({"x": ["speed_kmh", 0, 1], "y": ["acceleration_ms2", 0, -1]})
    graph = chart(
        page,
        "gain-map",
        title,
        figure(page, traces, *axes, right=5.5, annotations=labels),
        keys,
        data_opens=opens,
    )
    return card("gain-map", el("span", *prose(title, t)), graph, legend("gain-map", keys))


def along_track_cards(page: Page, found: StatusMap) -> Iterator[Node]:
    """The exposure, then each model's status."""
    t, state, window = page.t, page.scenario.state, page.window
    x, y = window.origin - found.position_m, found.speed_kmh
    own = _own_state(page, window.origin - state.position_m, state.speed_kmh)
    axes = distance_axis(page, window), axis(page, t("Speed (km/h)"), (0, y[-1]))
    opens = as_json({"x": ["position_m", window.origin, -1], "y": ["speed_kmh", 0, 1]})
    place = "%{x:,.0f} m, %{y:.0f} km/h"

    edge, labels = _cliff(page, x, y, _with_standstill(found.no_limits))
    exposed = [_coloured(page, x, y, np.where(found.exposure_m > 0, found.exposure_m, np.nan), REDS, place)]
    title, keys = t("Exposure under the proposal, by distance and speed"), _keys(page)
    if found.current_exposure_m.any():
        exposed.append(_outline(page, x, y, found.current_exposure_m > 0, "teal", "solid"))
        keys.append(Key("solid", "teal", t("Exposed today as well")))
    content = figure(page, [*exposed, *edge, own], *axes, right=5.5, annotations=labels)
    graph = chart(page, "exposure-map", title, content, keys, data_opens=opens)
    yield card("exposure-map", explained(title, t(EXPOSURE)), graph, legend("exposure-map", keys))

    steps = [((code + side) / 5, colour) for code, colour in enumerate(STATUS_COLOURS) for side in (0, 1)]
    statuses = [
        Key("area", colour, f"{n} {t(name)}")
        for n, (colour, name) in enumerate(zip(STATUS_COLOURS, STATUS_NAMES, strict=True))
    ]
    for model in MODELS:
        hover = f"{place}: {t('Status')} %{{z}}<extra></extra>"
        codes = _grid(
            x,
            y,
            packed(getattr(found, model), "u1"),
            colorscale=steps,
            zmin=-0.5,
            zmax=4.5,
            hovertemplate=hover,
        )
        proposed = model == "proposed"
        content = figure(
            page,
            [codes, *edge * proposed, own],
            *axes,
            annotations=[*labels * proposed, *_status_numbers(page, x, y, getattr(found, model))],
        )
        title, keys = (
            t("Status: {model}", model=model_title(page, model)),
            [*statuses, *_keys(page)[: 1 + proposed]],
        )
        name = f"{model}-status-map"
        yield card(name, title, chart(page, name, title, content, keys, data_opens=opens), legend(name, keys))
