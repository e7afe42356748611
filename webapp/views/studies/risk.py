"""Gain and risk: the maps, and the trade-off in the trusted fraction."""

from collections.abc import Callable
from contextlib import suppress

from engine import InputError
from engine.stepwise import (
    NOTICEABLE_M,
    SIDE,
    TRADE_OFF_STEPS,
    GainMap,
    StatusMap,
    exposures_of,
    gain_steps,
    status_steps,
)
from engine.studies import gain_map, status_map, trade_off
from webapp.formats.sheets import Sheet
from webapp.ui.budget import Unfinished
from webapp.ui.cards import headline, method, progress, remark
from webapp.ui.context import Page
from webapp.ui.nodes import Node, el
from webapp.ui.terms import EXPOSURE, prose
from webapp.views.studies import trade_off as trade_off_view
from webapp.views.studies.inputs import inputs
from webapp.views.studies.map_sheets import gain_sheet, status_sheet
from webapp.views.studies.maps import along_track_cards, gain_card


def _gains(page: Page) -> GainMap:
    return gain_map(page.scenario, page.options.risk.limit, via=page.budget)


def _status_steps(page: Page) -> int:
    return page.results.of(status_steps, page.scenario, page.window.start, page.window.end)


def _statuses(page: Page) -> StatusMap:
    """A map of one step is there at once; others show their progress."""
    via = page.results.of if _status_steps(page) == 1 else page.budget
    return status_map(page.scenario, page.window.start, page.window.end, via=via)


def _sentence(page: Page) -> str:
    t, found = page.t, page.results.of(exposures_of, page.scenario)
    if found.intervenes:
        return t("The proposal **intervenes already** in this state. Drive shows whether that is in time.")
    if found.proposed.exposure_m < NOTICEABLE_M:
        return t("If this train keeps its acceleration, the proposal gives it **no exposure**.")
    target = t("on its way to the stop")
    if found.speed_limit:
        position, speed = found.speed_limit
        target = t(
            "on its way to the {speed} km/h limit at {position} m", speed=speed, position=t.number(position)
        )
    metres = t.number(found.proposed.exposure_m, 1)
    if found.current.exposure_m < NOTICEABLE_M:
        return t(
            "If this train keeps its acceleration, its greatest exposure under the proposal is **{metres} "
            "m**, at **{speed} km/h** {target}; today it has none.",
            metres=metres,
            speed=t.number(found.proposed.speed_kmh, 1),
            target=target,
        )
    return t(
        "If this train keeps its acceleration, the proposal **adds {added} m** to its greatest exposure: "
        "{metres} m {target}, against {today} m today.",
        added=t.number(found.added_m, 1),
        metres=metres,
        target=target,
        today=t.number(found.current.exposure_m, 1),
    )


def _method(page: Page) -> Node:
    t = page.t
    points = [
        (
            "",
            t(
                "The gain on the approach lies between the places at which a train that keeps its "
                "deceleration meets the first such limit in each model. It differs from the paper's gain, "
                "between the limits of this moment, since limits recede while the train slows."
            ),
        ),
        (
            "",
            t(
                "The gain map holds the train's position, the others its deceleration; each has {side} × "
                "{side} states.",
                side=SIDE,
            ),
        ),
        ("exposure = front − EBI_free", t(EXPOSURE)),
        (
            "a = share · deceleration",
            t(
                "The proposal counts only the trusted share. The worst overrun is the greatest over all "
                "moments at which the driver could release the brake, with gravity, and with the weakest and "
                "slowest brake that the SRS allows for."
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


def _once_ready(
    page: Page, name: str, cards: Callable[[], list[Node]], steps: Callable[[], int]
) -> list[Node]:
    """A map's cards; until then, or if it is refused, one of its size that says so."""
    t, before = page.t, page.budget.steps_done
    try:
        return cards()
    except Unfinished:
        content = progress(name, t("Computing the map…"), page.budget.steps_done - before, steps())
    except InputError as error:
        content = remark(t("No map: {cause}.", cause=t.cause(error.problems[0])), t)
    return [el("section.card", el("div.chart", content), id=f"{name}-awaited")]


def _map_cards(page: Page) -> list[Node]:
    exposure, *by_model = _once_ready(
        page,
        "exposure-map",
        lambda: list(along_track_cards(page, _statuses(page))),
        lambda: _status_steps(page),
    )
    gain = _once_ready(
        page, "gain-map", lambda: [gain_card(page, _gains(page))], lambda: gain_steps(page.scenario)
    )
    return [
        el("div.pair", *gain, exposure, id="gain-and-exposure"),
        el("div.pair", *by_model, id="statuses"),
        el("p.remark.control", page.t("Click a map to open that state in Compare.")),
    ]


def render(page: Page) -> list[Node]:
    """The exposure and the verdict, the maps, and the trade-off."""
    t, maps = page.t, _map_cards(page)
    trust: list[Node] = []
    before = page.budget.steps_done
    try:
        found = trade_off(page.scenario, page.options.risk, via=page.budget)
        trust = list(trade_off_view.cards(page, found))
        verdict = el("span", *prose(trade_off_view.verdict(page, found), t))
    except Unfinished:
        label = t("Releasing the brake at many moments…")
        verdict = progress("trade-off", label, page.budget.steps_done - before, TRADE_OFF_STEPS)
    except InputError as error:
        verdict = el("span", t("No trade-off: {cause}.", cause=t.cause(error.problems[0])))
    return [
        headline(*prose(_sentence(page), t), risk=verdict, alarming=True),
        *maps,
        inputs(page, "risk"),
        el("div.pair", *trust, id="trust"),
        _method(page),
    ]


def sheets(page: Page) -> list[Sheet]:
    """Those of the trade-off and the maps that are finished, and not refused."""
    found = []
    with suppress(Unfinished, InputError):
        found.append(trade_off_view.sheet(page, trade_off(page.scenario, page.options.risk, via=page.budget)))
    with suppress(Unfinished, InputError):
        found.append(gain_sheet(page, _gains(page)))
    with suppress(Unfinished, InputError):
        found.append(status_sheet(page, _statuses(page)))
    return found
