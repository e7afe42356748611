"""Level crossings: Tab. 1 of Fehlauer and Kahl, for the reader's train."""

from engine.results import STATUSES
from engine.scenario import phrase
from engine.stepwise import CrossingLayout, LevelCrossing, Protection
from engine.studies import level_crossing
from webapp.examples import EXAMPLES, TRAINS
from webapp.formats.sheets import Sheet
from webapp.ui.cards import fixed_indication, headline, method, remark, sheet_card
from webapp.ui.context import Page
from webapp.ui.controls import action, choices
from webapp.ui.nodes import Node, el
from webapp.ui.terms import MODEL_NAMES, STATUS_NAMES, prose
from webapp.views.studies.crossing_chart import layout_card
from webapp.views.studies.inputs import inputs

PROTECTIONS: dict[Protection, str] = {
    "balise_at_i": phrase("Supervision signal, balise at I"),
    "balise_unrestricted": phrase("Supervision signal, nearest balise with no restriction"),
    "balise_at_ebi": phrase("Supervision signal, balise at EBI"),
    "balise_existing": phrase("Supervision signal, existing balise"),
    "main_signal": phrase("Main signal"),
    "block_marker": phrase("Block marker"),
    "readiness": phrase("Readiness only"),
}


def _found(page: Page) -> LevelCrossing:
    others = [EXAMPLES[name].scenario.train for name in page.options.trains]
    return page.results.of(level_crossing, page.scenario, page.options.crossing, others)


def _train_names(page: Page) -> list[str]:
    return [
        page.t("This scenario's train"),
        *(page.t(TRAINS.get(n, EXAMPLES[n].title)) for n in page.options.trains),
    ]


def _layouts(page: Page, found: LevelCrossing) -> Sheet:
    t = page.t

    def remains(row: CrossingLayout) -> str:
        if row.remains == "restriction":
            return t("{speed} km/h, even if protected", speed=found.allowed_kmh[row.protection])
        return t("Nothing") if row.remains == "nothing" else t("An emergency brake if unprotected")

    columns = [
        (t("Protection"), 0),
        (t("Balise or signal (m)"), 0),
        (t("Strike-in length (m)"), 0),
        (t("Road closed (s)"), 0),
        (t("What remains"), 0),
    ]
    rows = [(t(PROTECTIONS[row.protection]), *row[1:4], remains(row)) for row in found.all_layouts]
    return Sheet("crossing", t("What each protection needs"), columns, rows)


def _unprotected(page: Page, found: LevelCrossing) -> Sheet:
    t = page.t
    columns = [
        (t("Model"), 0),
        (t("Braking (m/s²)"), 2),
        (t("Status"), 0),
        (t("Intervention at (m)"), 0),
        (t("Stops at (m)"), 0),
    ]
    rows = [
        (
            t(MODEL_NAMES[row.model]),
            row.deceleration_ms2,
            t(STATUS_NAMES[STATUSES.index(row.status)]),
            row.intervention_m,
            row.stop_m,
        )
        for row in found.unprotected
    ]
    return Sheet("unprotected", t("If the crossing turns out unprotected"), columns, rows)


def _alerts(page: Page, found: LevelCrossing) -> Sheet:
    t = page.t
    columns = [
        ("SRS", 0),
        (t("Guidance curve"), 0),
        (t("First alert (m)"), 0),
        (t("Earlier (m)"), 0),
        (t("Earlier (s)"), 1),
    ]
    rows = [(row.baseline, t("yes") if row.guidance else t("no"), *row[2:]) for row in found.alerts]
    return Sheet("alerts", t("What the baseline and the guidance curve change"), columns, rows)


def _trains(page: Page, found: LevelCrossing) -> Sheet:
    t = page.t
    columns = [
        (t("Train"), 0),
        (t("Speed (km/h)"), 0),
        ("I (m)", 0),
        ("EBI (m)", 0),
        (t("Allowed at the existing balise (km/h)"), 0),
        (t("Strike-in length (m)"), 0),
    ]
    return Sheet(
        "trains",
        t("Trains"),
        columns,
        [(name, *need) for name, need in zip(_train_names(page), found.trains, strict=True)],
    )


def _other_trains(page: Page) -> Node:
    t, chosen = page.t, page.options.trains

    def toggled(name: str) -> str:
        return action(
            "option", name="trains", value=",".join(n for n in TRAINS if (n in chosen) != (n == name))
        )

    entries = ((t(label), toggled(name), name in chosen) for name, label in TRAINS.items())
    label = t("More trains")
    return el(
        "div.field.wide", el("span.label", label), choices(label, entries, ".buttons"), id="other-trains"
    )


def _method(page: Page) -> Node:
    t = page.t
    points = [
        (
            "d_balise + V·lead",
            t(
                "The strike-in length with a supervision signal. The lead time runs from strike-in until "
                "the crossing is proved closed and that is sent."
            ),
        ),
        (
            "s + d_I + V·(lead + system)",
            t("With a main signal or block marker at the distance s before the crossing."),
        ),
        ("V·lead", t("With a crossing that only reports its readiness.")),
        ("(strike-in + L) / V", t("The road is closed until the train's rear has cleared it.")),
        (
            "",
            t(
                "The permitted braking distance (SRS 3.11.11) allows the highest multiple of 5 km/h from "
                "which a train at the EBI margin still stops before the crossing. This holds for every "
                "balise, so one at the EBI can restrict the speed too, unlike in Fehlauer and Kahl's table."
            ),
        ),
        (
            "",
            t(
                "The crossing lies at the scenario's EOA and is also the SvL. Trains approach at constant "
                "speed, where the proposal gains nothing. After Fehlauer and Kahl (2020); the default "
                "times and distances are illustrative."
            ),
        ),
    ]
    return method("crossing", t, points)


def _sentence(page: Page, found: LevelCrossing) -> str:
    t, need = page.t, found.trains[found.governing]
    nearest = t.number(found.unrestricted.equipment_m)
    if found.unrestricted.remains == "nothing":
        return t(
            "At {speed} km/h the status balise must lie **{distance} m** before the crossing; any nearer "
            "one restricts the speed.",
            speed=need.speed_kmh,
            distance=nearest,
        )
    return t(
        "At {speed} km/h the status balise must lie **{distance} m** before the crossing to leave the driver "
        "time to brake, and **{nearest} m** to leave the speed unrestricted.",
        speed=need.speed_kmh,
        distance=t.number(need.indication_m),
        nearest=nearest,
    )


def render(page: Page) -> list[Node]:
    """Where the balise must lie, the layouts to scale, and the tables."""
    t, found = page.t, _found(page)
    need = found.trains[found.governing]
    existing = t(
        "One at the EBI, {gap} m nearer than I, allows **{at_ebi} km/h**; the existing one, at {distance} m, "
        "allows **{speed} km/h**.",
        gap=t.number(need.indication_m - need.ebi_m),
        at_ebi=found.allowed_kmh["balise_at_ebi"],
        distance=t.number(page.options.crossing.balise_m),
        speed=need.restriction_kmh,
    )
    if len(found.trains) > 1:
        existing += " " + t("The train that governs: **{train}**.", train=_train_names(page)[found.governing])
    places = t(
        "Distances are those before the crossing, for a train that passes the existing balise at {speed} "
        "km/h.",
        speed=need.restriction_kmh,
    )
    return [
        headline(*prose(_sentence(page, found), t), risk=el("span", *prose(existing, t))),
        layout_card(page, found, {key: t(name) for key, name in PROTECTIONS.items()}),
        inputs(page, "crossing", more=_other_trains(page)),
        sheet_card(_layouts(page, found), t, wordy=True),
        el(
            "div.pair",
            sheet_card(_unprotected(page, found), t, remark(places, t)),
            sheet_card(
                _alerts(page, found),
                t,
                remark(t("Earlier than under this scenario's own settings."), t),
                *fixed_indication(page),
            ),
        ),
        sheet_card(_trains(page, found), t),
        _method(page),
    ]


def sheets(page: Page) -> list[Sheet]:
    """The four tables."""
    found = _found(page)
    return [sheet(page, found) for sheet in (_layouts, _unprotected, _alerts, _trains)]
