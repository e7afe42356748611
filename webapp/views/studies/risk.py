"""Gain and risk: the maps, and the trade-off in the trusted fraction."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.results.comparison import own_state
from engine.scenario.problems import InputError
from engine.studies import gain_map, peak_exposure, status_map, trade_off
from engine.studies.maps import SIDE, GainMap, StatusMap
from engine.studies.releasing import STEPS, TradeOff
from engine.supervision.monitoring import Status, supervise
from webapp.charts.figures import Json, Key, axis, chart, figure, legend, line
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.budget import Unfinished
from webapp.ui.cards import card, headline, method, progress, remark, sheet_card
from webapp.ui.context import Page
from webapp.ui.nodes import Node, el
from webapp.ui.terms import EXPOSURE, STATUS_NAMES, prose
from webapp.views.studies.inputs import inputs
from webapp.views.studies.maps import along_track_cards, gain_card


def _maps(page: Page) -> tuple[GainMap, StatusMap]:
    scenario, window = page.scenario, page.window
    return (
        page.results.of(gain_map, scenario, page.options.risk.limit),
        page.results.of(status_map, scenario, window.start, window.end),
    )


def _trade_off(page: Page) -> TradeOff:
    return trade_off(page.scenario, page.options.risk, via=page.budget)


def _sentence(page: Page) -> str:
    t, (approach, state) = page.t, own_state(page.scenario)
    if supervise(approach, "proposed", state).status.item() == Status.INTERVENTION:
        return t("The proposal **intervenes already** in this state. Drive shows whether that is in time.")
    peak = page.results.of(peak_exposure, page.scenario)
    if peak.exposure_m < 0.05:
        return t("If this train keeps its acceleration, the proposal gives it **no exposure**.")
    return t(
        "If this train keeps braking as it does, its greatest exposure under the proposal is **{metres} "
        "m**, at **{speed} km/h**.",
        metres=t.number(peak.exposure_m, 1),
        speed=t.number(peak.speed_kmh, 1),
    )


def _trust_sheet(page: Page, found: TradeOff) -> Sheet:
    t, given = page.t, page.options.risk
    columns = [
        (t("Trusted share"), 1),
        (t("Gain at {limit} (m)", limit=given.limit), 0),
        (t("Overrun, instant release (m)"), 1),
        (t("Overrun, release over {time} s (m)", time=given.release_s), 1),
    ]
    return Sheet("trade-off", t("Gain and worst overrun, by trusted share"), columns, found.points)


def _verdict(page: Page, found: TradeOff) -> str:
    t, given = page.t, page.options.risk
    if found.largest_instant is None or found.largest_slow is None:
        return t(
            "**No trusted share**, not even 0, keeps this train within an overlap of {overlap} m.",
            overlap=given.overlap_m,
        )
    return t(
        "The largest trusted share that stays within an overlap of {overlap} m is **{instant}** for an "
        "instant release, and **{slow}** for a release over {time} s.",
        overlap=given.overlap_m,
        instant=t.number(found.largest_instant, 2),
        slow=t.number(found.largest_slow, 2),
        time=given.release_s,
    )


def _trust_cards(page: Page, found: TradeOff) -> Iterator[Node]:
    t, given = page.t, page.options.risk
    shares, gains, instant, slow = np.array(found.points, dtype=float).T
    hover: Json = {"hovertemplate": "%{x:.1f}: %{y:,.1f} m<extra></extra>", "mode": "lines+markers"}
    traces = [
        line(page, shares, gains, "blue", 2.5, yaxis="y2", **hover),
        line(page, shares, instant, "risk", 2.5, **hover),
        line(page, shares, slow, "risk", 2, "dash", **hover),
        line(page, [0, 1], [given.overlap_m] * 2, "faint", 1.5, "dot"),
    ]
    keys = [
        Key("solid", "blue", t("Gain at {limit}, while there are limits", limit=given.limit)),
        Key("solid", "risk", t("Instant release")),
        Key("dash", "risk", t("Release over {time} s", time=given.release_s)),
        Key("dot", "faint", t("Overlap")),
    ]
    axes = (
        axis(page, t("Trusted share of the deceleration"), (-0.02, 1.02)),
        axis(page, t("Overrun (m)"), domain=[0, 0.52]),
    )
    content = figure(page, traces, *axes, yaxis2=axis(page, t("Gain (m)"), domain=[0.6, 1]))
    title = t("The trade-off")
    yield card(
        "trade-off", title, chart(page, "trade-off", title, content, keys, ".tall"), legend("trade-off", keys)
    )
    yield sheet_card(
        _trust_sheet(page, found), t, remark(t("A dash means that the proposal sets no limits at all."), t)
    )


def _method(page: Page) -> Node:
    t = page.t
    points = [
        (
            "gain = d_current − d_proposed",
            t(
                "The distance between the first such limit in each model. The gain map holds the train's "
                "position, the others its deceleration; each has {side} × {side} states.",
                side=SIDE,
            ),
        ),
        ("exposure = front − EBI(A_est = 0)", t(EXPOSURE)),
        (
            "a = share · deceleration",
            t(
                "The proposal counts only the trusted share. The worst overrun is the greatest over all "
                "moments at which the driver could release the brake, with the weakest and slowest brake "
                "that the SRS allows for."
            ),
        ),
        (
            "",
            t(
                "The exposure includes the margin for a wrong speed measurement. A run measures rightly, and "
                "so can overrun by much less."
            ),
        ),
        ("", t("A deceleration that comes from an uphill slope can vanish with no fault at all.")),
    ]
    return method("risk", t, points)


def render(page: Page) -> list[Node]:
    t, (gains, statuses) = page.t, _maps(page)
    exposure, *by_model = along_track_cards(page, statuses)
    trust: list[Node] = []
    try:
        found = _trade_off(page)
        trust, verdict = list(_trust_cards(page, found)), el("span", *prose(_verdict(page, found), t))
    except Unfinished:
        verdict = progress(
            "trade-off", t("Releasing the brake at many moments…"), page.budget.steps_done, STEPS
        )
    except InputError as error:
        verdict = el("span", t("No trade-off: {cause}.", cause=t.cause(error.problems[0])))
    return [
        headline(*prose(_sentence(page), t), risk=verdict, alarming=True),
        el("div.pair", gain_card(page, gains), exposure, id="gain-and-exposure"),
        el("div.pair", *by_model, id="statuses"),
        el("p.remark.control", t("Click a map to open that state in Compare.")),
        inputs(page, "risk"),
        el("div.pair", *trust, id="trust"),
        _method(page),
    ]


def sheets(page: Page) -> list[Sheet]:
    t, (gains, statuses) = page.t, _maps(page)

    def gain_rows() -> Iterator[Sequence[Cell]]:
        for row, column in np.ndindex(SIDE, SIDE):
            free = t("yes") if gains.no_limits[row, column] else t("no")
            yield (
                gains.speed_kmh.item(column),
                gains.deceleration_ms2.item(row),
                gains.gain_m.item(row, column),
                free,
            )

    def status_rows() -> Iterator[Sequence[Cell]]:
        for row, column in np.ndindex(SIDE, SIDE):
            names = (t(STATUS_NAMES[codes[row, column]]) for codes in (statuses.current, statuses.proposed))
            distance = page.window.origin - statuses.position_m.item(column)
            yield distance, statuses.speed_kmh.item(row), *names, statuses.exposure_m.item(row, column)

    speed = (t("Speed (km/h)"), 2)
    gain_columns = [speed, (t("Deceleration (m/s²)"), 3), (t("Gain (m)"), 1), (t("No limits"), 0)]
    status_columns = [
        (t("Before the target (m)"), 1),
        speed,
        (t("Current"), 0),
        (t("Proposed"), 0),
        (t("Exposure (m)"), 1),
    ]
    found = [
        Sheet("gain-map", t("Map of the gain"), gain_columns, gain_rows()),
        Sheet("status-map", t("Map of status and exposure"), status_columns, status_rows()),
    ]
    try:
        return [_trust_sheet(page, _trade_off(page)), *found]
    except (Unfinished, InputError):
        return found
