"""The trade-off in the trusted share: its verdict, its chart and its table."""

from collections.abc import Iterator

import numpy as np

from engine.stepwise import NOTICEABLE_M, TradeOff
from webapp.charts.figures import Json, Key, axis, chart, figure, legend, line
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.cards import card, remark, sheet_card
from webapp.ui.context import Page
from webapp.ui.nodes import Node


def _overruns_today(found: TradeOff) -> bool:
    return max(found.current_instant_overrun_m, found.current_slow_overrun_m) >= NOTICEABLE_M


def _largest_share(page: Page, found: TradeOff) -> str:
    t, given = page.t, page.options.risk
    if found.largest_instant is None and found.largest_slow is None:
        return t(
            "**No trusted share**, not even 0, keeps this train within an overlap of {overlap} m.",
            overlap=given.overlap_m,
        )
    instant, slow = (
        t("none") if share is None else t.number(share, 2)
        for share in (found.largest_instant, found.largest_slow)
    )
    return t(
        "The largest trusted share that stays within an overlap of {overlap} m is **{instant}** for an "
        "instant release, and **{slow}** for a release over {time} s.",
        overlap=given.overlap_m,
        instant=instant,
        slow=slow,
        time=given.release_s,
    )


def verdict(page: Page, found: TradeOff) -> str:
    """The largest share that the overlap bears, and what of the overrun is today's."""
    t, texts = page.t, [_largest_share(page, found)]
    if _overruns_today(found):
        today = t(
            "Released at once, it overruns the SvL by up to **{today} m** even today; full trust adds "
            "**{added} m**.",
            today=t.number(found.current_instant_overrun_m, 1),
            added=t.number(found.added_by_full_trust_m, 1),
        )
        texts.append(today)
    if page.scenario.track.speed_limits:
        text = t(
            "This counts only the overrun of the stop, not too high a speed at a speed limit, though the "
            "gain may be at one."
        )
        texts.append(text)
    return " ".join(texts)


def sheet(page: Page, found: TradeOff) -> Sheet:
    """Today's ETCS, then each trusted share."""
    t, given = page.t, page.options.risk
    columns = [
        (t("Trusted share"), 1),
        (t("Gain at {limit} on the approach (m)", limit=given.limit), 0),
        (t("Of this moment (m)"), 0),
        (t("Overrun, instant release (m)"), 1),
        (t("Overrun, release over {time} s (m)", time=given.release_s), 1),
    ]
    rows: list[tuple[Cell, ...]] = [
        (t("Today"), 0, 0, found.current_instant_overrun_m, found.current_slow_overrun_m)
    ]
    for point, gain, passed in zip(found.points, found.on_approach_m, found.passed, strict=True):
        gains = (t("passed"),) * 2 if passed else (gain, point.gain_m)
        rows.append((point.trusted_fraction, *gains, point.instant_overrun_m, point.slow_overrun_m))
    return Sheet("trade-off", t("Gain and worst overrun, by trusted share"), columns, rows)


def cards(page: Page, found: TradeOff) -> Iterator[Node]:
    """The chart, then the table."""
    t, given = page.t, page.options.risk
    shares, _, instant, slow = np.array(found.points, dtype=float).T
    gains = np.where(found.passed, np.nan, np.array(found.on_approach_m, dtype=float))
    hover: Json = {"hovertemplate": "%{x:.1f}: %{y:,.1f} m<extra></extra>", "mode": "lines+markers"}
    traces = [
        line(page, shares, gains, "blue", 2.5, yaxis="y2", **hover),
        line(page, shares, instant, "risk", 2.5, **hover),
        line(page, shares, slow, "risk", 2, "dash", **hover),
        line(page, [0, 1], [given.overlap_m] * 2, "faint", 1.5, "dot"),
    ]
    keys = [
        Key("solid", "blue", t("Gain at {limit} on the approach", limit=given.limit)),
        Key("solid", "risk", t("Instant release")),
        Key("dash", "risk", t("Release over {time} s", time=given.release_s)),
        Key("dot", "faint", t("Overlap")),
    ]
    if _overruns_today(found):
        traces.append(line(page, [0, 1], [found.current_instant_overrun_m] * 2, "ink", 1.5))
        traces.append(line(page, [0, 1], [found.current_slow_overrun_m] * 2, "ink", 1.5, "dash"))
        keys.append(Key("solid", "ink", t("The same releases today")))
    axes = (
        axis(page, t("Trusted share of the deceleration"), (-0.02, 1.02)),
        axis(page, t("Overrun (m)"), domain=[0, 0.52]),
    )
    content = figure(page, traces, *axes, yaxis2=axis(page, t("Gain (m)"), domain=[0.6, 1]))
    title = t("The trade-off")
    graph = chart(page, "trade-off", title, content, keys, ".tall")
    yield card("trade-off", title, graph, legend("trade-off", keys))
    dash = t(
        "A dash means that one model sets no such limit for this train, or that the train never meets it. "
        "Only the overrun beyond today's is the proposal's."
    )
    yield sheet_card(sheet(page, found), t, remark(dash, t))
