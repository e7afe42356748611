"""The journey: the running time of the whole line under each design, and where the seconds are won."""

from collections.abc import Iterator

import numpy as np

from engine.stepwise import NOTICEABLE_M, DesignName, Journey, journey_steps
from engine.studies import journey
from webapp.charts.figures import Json, Key, axis, chart, figure, legend, line
from webapp.formats.sheets import Sheet
from webapp.state.places import start_of_line
from webapp.ui.budget import Unfinished
from webapp.ui.cards import card, headline, method, progress, remark, sheet_card
from webapp.ui.context import Page
from webapp.ui.controls import action, headline_button
from webapp.ui.nodes import Node, el
from webapp.ui.terms import prose
from webapp.views.studies.designs_charts import STYLES
from webapp.views.studies.inputs import inputs

PROPOSED: tuple[DesignName, ...] = ("published", "keep_current_ebi", "fastest_release")
LEAST_SAVING_S = 0.5


def _found(page: Page) -> Journey:
    return journey(page.scenario, page.options.designs, via=page.budget)


def _sentence(page: Page, found: Journey) -> str:
    t, today, saved = page.t, found.designs["current"].running_time_s, found.saved_s("published")
    if today is None or saved is None:
        name: DesignName = "current" if today is None else "published"
        return t(
            "With “{design}” the train **does not reach its stop**: its run ends at {place} m.",
            design=t(STYLES[name].name),
            place=t.number(found.designs[name].end_m),
        )
    values = {"km": t.number((found.eoa_m[-1] - found.position_m[0]) / 1000, 1), "today": t.number(today)}
    if saved < LEAST_SAVING_S:
        return t("On these {km} km the proposal **saves none** of today's {today} s in motion.", **values)
    return t(
        "On these {km} km the published proposal saves **{saved} s** of today's {today} s in motion, or "
        "**{share} %**.",
        saved=t.number(saved),
        share=t.number(100 * saved / today, 1),
        **values,
    )


def _exposures(page: Page, found: Journey) -> Iterator[str]:
    """The published proposal's against today's, and the design with the least."""
    t, metres = page.t, {name: each.exposed.exposure_m for name, each in found.designs.items()}
    if found.saved_s("published") is None:
        return
    yield t(
        "Its greatest exposure on the way is **{metres} m**, against {today} m today.",
        metres=t.number(metres["published"], 1),
        today=t.number(metres["current"], 1),
    )
    saving = [name for name in PROPOSED if (found.saved_s(name) or 0) >= LEAST_SAVING_S]
    safest = min(saving, key=lambda name: round(metres[name], 1), default=PROPOSED[0])
    if round(metres[safest], 1) < round(metres["published"], 1):
        yield t(
            "This project's design “{design}” saves **{saved} s** with **{metres} m**.",
            design=t(STYLES[safest].name),
            saved=t.number(found.saved_s(safest)),
            metres=t.number(metres[safest], 1),
        )


def _caveats(page: Page, found: Journey) -> Iterator[str]:
    t, state, stop = page.t, page.scenario.state, page.scenario.track.stop
    yield t("This compares supervision at a constant acceleration; it is **no timetable calculation**.")
    if stop and stop.release_speed_kmh is None:
        yield t("Each stop is an EOA with **no release speed**; with one, the gain can be far smaller.")
    if state.speed_kmh or state.position_m != start_of_line(page.scenario):
        place, speed = t.number(state.position_m), t.number(state.speed_kmh)
        yield t("It starts where the train is, at {place} m and {speed} km/h.", place=place, speed=speed)
    if not page.scenario.drive.traction_ms2:
        yield t("No acceleration is set under Driver, so {rate} m/s² is assumed.", rate=found.traction_ms2)


def _risk(page: Page, found: Journey) -> Node:
    lines = (" ".join(part(page, found)) for part in (_exposures, _caveats))
    return el("span.lines", *(el("span", *prose(f"{text} ", page.t)) for text in lines if text))


def _from_the_start(page: Page) -> Node | None:
    t, state, start = page.t, page.scenario.state, start_of_line(page.scenario)
    if not page.window.long or (state.position_m, state.speed_kmh) == (start, 0):
        return None
    tip = t("From standstill at {place} m.", place=t.number(start))
    return headline_button(t("Study the whole line"), action("start_of_line"), tip)


def _chart_card(page: Page, found: Journey) -> Node:
    t, km = page.t, found.position_m / 1000

    def drawn(name: DesignName, values: np.ndarray, unit: str, width: float, **more: str) -> Json:
        label, colour, dash = STYLES[name]
        hover = f"{t(label)}, %{{x:,.2f}} km: %{{y:,.0f}} {unit}<extra></extra>"
        return line(page, km, values, colour, width, dash, hovertemplate=hover, **more)

    traces = [
        line(page, km, found.ceiling_kmh, "faint", 1.5, "dot"),
        drawn("published", found.designs["published"].speed_kmh, "km/h", 1.5),
        drawn("current", found.designs["current"].speed_kmh, "km/h", 1.5),
        *(drawn(name, found.won_s(name), "s", 2.5, yaxis="y2") for name in PROPOSED),
    ]
    keys = [
        *(Key(dash, colour, t(name)) for name, colour, dash in STYLES.values()),
        Key("dot", "faint", t("Speed limit")),
    ]
    axes = axis(page, t("Position (km)"), (km[0], km[-1])), axis(page, "km/h", domain=[0, 0.42])
    content = figure(page, traces, *axes, yaxis2=axis(page, t("Ahead of today (s)"), domain=[0.5, 1]))
    title = t("Where the seconds are won")
    return card(
        "journey", title, chart(page, "journey", title, content, keys, ".tall"), legend("journey", keys)
    )


def _designs_sheet(page: Page, found: Journey) -> Sheet:
    t = page.t
    columns = [
        (t("Design"), 0),
        (t("In motion (s)"), 1),
        (t("Saves (s)"), 1),
        (t("Greatest exposure (m)"), 1),
        (t("At the position (m)"), 0),
        (t("First intervention (m)"), 0),
    ]
    rows = [
        (
            t(STYLES[name].name),
            driven.running_time_s,
            found.saved_s(name),
            driven.exposed.exposure_m,
            driven.exposed.position_m if driven.exposed.exposure_m >= NOTICEABLE_M else None,
            driven.first_intervention_m,
        )
        for name, driven in found.designs.items()
    ]
    return Sheet("journey", t("The journey, by design"), columns, rows)


def _legs_sheet(page: Page, found: Journey) -> Sheet:
    t, today = page.t, found.designs["current"].leg_times_s

    def saved(name: DesignName, leg: int) -> float | None:
        own = found.designs[name].leg_times_s
        return today[leg] - own[leg] if leg < len(own) else None

    columns = [
        (t("To the EOA at (m)"), 0),
        (t("Today (s)"), 1),
        *((t("Saved: {design} (s)", design=t(STYLES[name].name)), 1) for name in PROPOSED),
    ]
    rows = [
        (found.eoa_m[leg], time, *(saved(name, leg) for name in PROPOSED)) for leg, time in enumerate(today)
    ]
    return Sheet("legs", t("From halt to halt"), columns, rows)


def _method(page: Page, found: Journey) -> Node:
    t, drive = page.t, page.scenario.drive
    points = [
        t(
            "The driver follows the permitted speed, accelerates with {traction} m/s² on any gradient, "
            "brakes with up to {comfort} m/s², and stops {short} m before each EOA. Actions are left "
            "out.",
            traction=found.traction_ms2,
            comfort=drive.comfort_ms2,
            short=drive.stop_short_m,
        ),
        t(
            "A real driver keeps a distance from the permitted speed, and a timetable has reserves. The "
            "times leave out {dwell} s of dwell.",
            dwell=found.dwell_s,
        ),
        t(
            "Each halt is an end of authority, with the release speed of the last stop. A release speed or a "
            "longer overlap shortens today's creep, and so the gain. A halt at a clear signal gains nothing."
        ),
        t(
            "The published proposal expects an acceleration to last too, so it holds back an accelerating "
            "train sooner; a design can therefore save more. The driver's steps blur each leg by about half "
            "a second."
        ),
        t(
            "The exposure is that of a brake lost at once. The second design assumes that a full brake takes "
            "{time} s to release.",
            time=found.fastest_release_s,
        ),
    ]
    return method("journey", t, [("", text) for text in points])


def render(page: Page) -> list[Node]:
    """The time saved in a sentence and along the line, then by design and by leg."""
    t = page.t
    try:
        found = _found(page)
    except Unfinished:
        steps = page.budget.steps_done, journey_steps(page.scenario)
        working = progress("journey", t("Driving each design…"), *steps)
        return [
            headline(t("What does the proposal save on this line?"), risk=working),
            inputs(page, "designs"),
        ]
    ours = remark(t("The two designs are **this project's**, not the papers'."), t)
    closer = remark(t("A driver who keeps closer to P can meet some metres more of exposure."), t)
    return [
        headline(*prose(_sentence(page, found), t), risk=_risk(page, found), beside=_from_the_start(page)),
        _chart_card(page, found),
        sheet_card(_designs_sheet(page, found), t, closer, ours),
        *([sheet_card(_legs_sheet(page, found), t)] if len(found.eoa_m) > 1 else []),
        inputs(page, "designs"),
        _method(page, found),
    ]


def sheets(page: Page) -> list[Sheet]:
    """The designs, the legs and the curves of the chart."""
    t, found = page.t, _found(page)
    columns = [
        (t("Position (m)"), 0),
        *((t("Saved: {design} (s)", design=t(STYLES[n].name)), 1) for n in PROPOSED),
    ]
    rows = np.column_stack([found.position_m, *map(found.won_s, PROPOSED)]).tolist()
    along = Sheet("seconds-won", t("Where the seconds are won"), columns, rows)
    return [_designs_sheet(page, found), _legs_sheet(page, found), along]
