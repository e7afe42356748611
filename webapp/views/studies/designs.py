"""Which design? Today's ETCS, the published proposal and this project's two designs, side by side."""

from engine.stepwise import DESIGN_STEPS, NOTICEABLE_M, Design, Later, WhichDesign
from engine.studies import which_design
from webapp.charts.figures import symbol
from webapp.formats.sheets import Sheet
from webapp.ui.budget import Unfinished
from webapp.ui.cards import card, column, headline, method, progress, remark, row_head, table
from webapp.ui.context import Page
from webapp.ui.controls import button
from webapp.ui.nodes import Node, el
from webapp.ui.terms import prose
from webapp.views.studies.designs_charts import STYLES, choice_card, margin_card, opens
from webapp.views.studies.inputs import inputs


def _found(page: Page) -> WhichDesign:
    return which_design(page.scenario, page.options.designs, via=page.budget)


def _gain(page: Page, design: Design) -> str:
    t, later = page.t, design.intervention
    if later.never:
        return t("**never intervenes**")
    if later.passed:
        return t("**intervenes already**")
    if later.metres < 0.5:
        return t("intervenes **no later**")
    return t("intervenes **{metres} m later**", metres=t.number(later.metres))


def _published(page: Page, found: WhichDesign) -> str:
    t, design = page.t, found.designs["published"]
    added, gain = found.added_overrun_m(design), _gain(page, design)
    if added < NOTICEABLE_M:
        return t("as published, the proposal {gain} and adds **no overrun** for this train", gain=gain)
    return t(
        "as published, the proposal {gain} but adds up to **{metres} m** of overrun",
        gain=gain,
        metres=t.number(added, 1),
    )


def _sentence(page: Page, found: WhichDesign) -> str:
    t, choice, published = page.t, found.choice, _published(page, found)
    if found.designs["current"].intervention.never:
        return t(
            "Today's ETCS lets this train brake to its stop, so **no design has an intervention to "
            "spare it**."
        )
    if choice is None:
        return t(
            "**Neither design** delays the intervention without adding overrun; {published}.",
            published=published,
        )
    if choice.design.name == "published":
        return f"{published}."
    values = {"design": t(STYLES[choice.design.name].name), "gain": _gain(page, choice.design)}
    if choice.needs_slow_release:
        return t(
            "With “{design}”, ETCS {gain} and adds **no overrun if the brake releases slowly**; {published}.",
            published=published,
            **values,
        )
    return t(
        "With “{design}”, ETCS {gain} and adds **no overrun**; {published}.",
        published=published,
        **values,
    )


def _sheet(page: Page, found: WhichDesign) -> Sheet:
    t = page.t

    def later(limit: Later) -> str | float:
        return t("never") if limit.never else limit.metres

    columns = [
        (t("Design"), 0),
        (t("Intervenes later by (m)"), 0),
        (t("Indicates later by (m)"), 0),
        (t("Needless margin at {rate} m/s² (m)", rate=-page.scenario.state.acceleration_ms2), 0),
        (t("Time to a stop (s)"), 0),
        (t("Overrun, instant release (m)"), 1),
        (t("Overrun, release over {time} s (m)", time=found.slow_release_s), 1),
    ]
    rows = [
        (
            t(STYLES[design.name].name),
            later(design.intervention),
            later(design.indication),
            design.own_margin_m,
            design.time_to_stop_s,
            design.instant_overrun_m,
            design.slow_overrun_m,
        )
        for design in found.designs.values()
    ]
    return Sheet("designs", t("The designs, side by side"), columns, rows)


def _passed(page: Page, found: WhichDesign) -> list[Node]:
    t, today = page.t, found.designs["current"]
    if not today.indication.passed:
        return []
    text = t(
        "This train has already passed today's {limit}, so “later” counts from where it is now.",
        limit="SBI" if today.intervention.passed else "I",
    )
    return [remark(text, t)]


def _table_card(page: Page, found: WhichDesign) -> Node:
    t, sheet = page.t, _sheet(page, found)
    head = [column(*prose(header, t), text=not number) for number, (header, _) in enumerate(sheet.columns)]
    rows = []
    for design, (name, *values) in zip(found.designs.values(), sheet.rows, strict=True):
        link = button(
            t("Open"), opens(design), ".link", aria_label=t("Open in Compare: {design}", design=str(name))
        )
        cells = (
            el("td", value if isinstance(value, str) else t.number(value, digits), data_heading=header)
            for value, (header, digits) in zip(values, sheet.columns[1:], strict=True)
        )
        dot = symbol("circle", STYLES[design.name].colour)
        label = el("span", dot, str(name), style={"whiteSpace": "nowrap"})
        rows.append([row_head(label), *cells, el("td", link)])
    hint = el("p.remark.control", t("Open, or a click on a dot in the chart, shows that design in Compare."))
    return card(
        "card-designs",
        sheet.title,
        table("table-designs", sheet.title, [*head, el("td")], rows, ".stacked"),
        *_passed(page, found),
        hint,
    )


def _limits(page: Page, found: WhichDesign) -> Node:
    t = page.t
    texts = {
        "published": t("Trusts the measured deceleration to last. If it does not, ETCS can brake too late."),
        "keep_current_ebi": t(
            "Commands the emergency brake exactly where today's ETCS does, however the deceleration is lost. "
            "Without a service brake it delays no intervention, only the indications."
        ),
        "fastest_release": t(
            "Trusts only what would remain if a release began now, and a full brake took {time} s to "
            "release. It gives little to a brake that releases fast, and covers neither a brake that drops "
            "out at once nor a wrong measurement.",
            time=found.fastest_release_s,
        ),
    }
    items = (
        el("li", el("strong", t(style.name), ". "), *prose(texts[name], t))
        for name, style in STYLES.items()
        if name in texts
    )
    return card("design-limits", t("What each assumes, and where it ends"), el("ul.method", *items))


def _method(page: Page) -> Node:
    t = page.t
    points = [
        t(
            "The gains are those on the approach, for this train if it keeps its deceleration. Where a "
            "design never intervenes, the chart counts its gain up to the train's stop."
        ),
        t(
            "The needless margin is how far short of the EOA a steadily braking train must aim if ETCS is "
            "not to intervene. A train that brakes harder than its emergency brake guarantees needs one in "
            "every design."
        ),
        t(
            "The time to a stop is that of the driver who follows the permitted speed, from the line speed "
            "and from where today's ETCS first indicates."
        ),
        t(
            "An overrun is the worst over all moments of the release, with gravity. The slow release is "
            "linear, and as fast as the second design assumes; a real one is not linear."
        ),
        t("Speed limits are left out. The trusted share and the reductions stay as set under Proposal."),
    ]
    return method("designs", t, [("", text) for text in points])


def _ours(page: Page, found: WhichDesign) -> Node:
    t, today = page.t, found.designs["current"].instant_overrun_m
    texts = [t("The two designs are **this project's**, not the papers'.")]
    if page.scenario.track.speed_limits:
        texts.append(t("Only the stop counts here, not the speed limits."))
    if today >= NOTICEABLE_M:
        text = t(
            "Released at once, this train overruns by up to **{metres} m** even today.",
            metres=t.number(today, 1),
        )
        texts.append(text)
    choice = found.choice
    if choice and choice.design.name == "published":
        texts.append(t("At another deceleration or distance the published one may well overrun."))
    if choice and choice.needs_slow_release:
        added = t.number(found.added_overrun_m(choice.design), 1)
        texts.append(t("If the brake drops out at once, the chosen one adds **{metres} m**.", metres=added))
    return el("span", *prose(" ".join(texts), t))


def render(page: Page) -> list[Node]:
    """The choice in a sentence and a chart, then all figures and each design's limits."""
    t = page.t
    try:
        found = _found(page)
    except Unfinished:
        working = progress("designs", t("Driving each design…"), page.budget.steps_done, DESIGN_STEPS)
        return [
            headline(t("Can this train have the gain without the risk?"), risk=working),
            inputs(page, "designs"),
        ]
    return [
        headline(*prose(_sentence(page, found), t), risk=_ours(page, found)),
        el("div.pair", choice_card(page, found), margin_card(page, found), id="design-charts"),
        _table_card(page, found),
        _limits(page, found),
        inputs(page, "designs"),
        _method(page),
    ]


def sheets(page: Page) -> list[Sheet]:
    """The designs and the needless margins."""
    t, found = page.t, _found(page)
    designs = found.designs.values()
    columns = [(t("Deceleration (m/s²)"), 3), *((f"{t(STYLES[each.name].name)} (m)", 0) for each in designs)]
    margins = zip(found.deceleration_ms2, *(each.needless_margin_m for each in designs), strict=True)
    return [_sheet(page, found), Sheet("needless-margin", t("Needless margin"), columns, list(margins))]
