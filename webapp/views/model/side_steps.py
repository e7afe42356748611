"""The steps that only some scenarios have. Each gives None where it does not act."""

from engine.results import Working
from webapp.formats.sheets import Sheet
from webapp.ui.context import Page
from webapp.views.model.steps import Row, Step, brake_columns, piece_columns


def _values(page: Page, name: str, title: str, digits: int, rows: list[Row]) -> Sheet:
    t = page.t
    return Sheet(name, title, [(t("Quantity"), 0), (t("Value"), digits), (t("Formula"), 0)], rows)


def special_brakes(page: Page, found: Working) -> Step | None:
    t = page.t
    if found.inhibited_from_m is None:
        return None
    text = t(
        "These tables hold from the inhibition's start at {position} m to the foot of the curve, until the "
        "min safe rear has left the section (SRS 3.13.5.1). The proposal trusts at most the share of the "
        "deceleration that this service brake has of the full one.",
        position=t.number(found.inhibited_from_m),
    )
    return Sheet(
        "inhibited", t("Without the special brakes"), brake_columns(page), found.inhibited_brakes
    ), text


def guidance(page: Page, found: Working) -> Step | None:
    t = page.t
    if not found.guidance_pieces:
        return None
    text = (
        t(
            "A_normal_service = A_brake_normal_service + A_gradient − Kn·‰ / 1000, with Kn+ uphill and Kn− "
            "downhill (SRS 3.13.6.4.3). Without a table, Kn is 0."
        )
        if page.scenario.train.normal_service
        else t("With no normal service table, the curve has 0.3·A_expected, as in the update, and no Kn.")
    )
    columns = piece_columns(page, "A_normal_service")
    return Sheet("guidance", t("The curve: {curve}", curve="GUI"), columns, found.guidance_pieces), text


def fronts(page: Page, found: Working) -> Step | None:
    t, step = page.t, found.fronts
    if step is None:
        return None
    rows: list[Row] = [(t("Position error (m)"), step.error_m, t("given"))]
    if step.group_m is not None:
        odometry = page.scenario.train.odometry
        rows = [
            (t("Last balise group (m)"), step.group_m, t("given")),
            (t("Run since, s (m)"), step.since_m, t("counted at the antenna")),
            (
                t("Position error (m)"),
                step.error_m,
                f"Q_LOCACC + {t.plain(odometry.fixed_m)} m + {t.plain(odometry.pct)} % · s",
            ),
        ]
    rows += [
        (t("Max safe front (m)"), step.max_safe_m, t("the estimated front plus the error")),
        (t("Min safe front (m)"), step.min_safe_m, t("the estimated front less the error")),
    ]
    text = t(
        "Limits from an EBD are compared with the max safe front, those from the SBD with the estimated one, "
        "and the min safe front trips the train (SRS 3.6.4, 3.13.10). After a balise group the proposal "
        "predicts with the error's growth, and counts on no group ahead."
    )
    return _values(page, "fronts", t("The safe fronts"), 1, rows), text


def feedback(page: Page, found: Working) -> Step | None:
    t, step = page.t, found.feedback
    if step is None:
        return None
    states = (t("not active"), t("active"), t("locked"))
    rows: list[Row] = [
        ("b (m/s²)", step.braking_ms2, t("the brake's share of the deceleration")),
        ("A_brake_service (m/s²)", step.service_ms2, t("at this speed")),
        (t("Brake pipe, p (kPa)"), step.pressure_kpa, "500 − 150·b / A_brake_service"),
        (t("Feedback"), states[step.flags], t("active at 470 kPa, locked at 440 kPa")),
    ]
    text = t(
        "The pipe's pressure is an assumption; ETCS would measure it. While active, T_bs1 and T_bs2 are "
        "T_bs·(p − 350) / 150, and once locked 0; T_bs2 is at least 2 s (SRS A.3.10). I is counted without "
        "the feedback. The proposal takes the shorter of this and its own reduced T_bs."
    )
    return _values(page, "feedback", t("Service brake feedback"), 3, rows), text


def fastest_release(page: Page, found: Working) -> Step | None:
    t, step = page.t, found.release
    if step is None:
        return None
    rows: list[Row] = [
        ("a (m/s²)", step.measured, t("the trusted share of the measured one")),
        ("j (m/s³)", step.jerk, t("the greatest A_brake_service / the release time")),
        ("T (s)", step.build_up, "max(T_be, T_cut_off)"),
        ("b (m/s²)", step.force, t("a less A_gradient of the highest gradient under the train")),
        (t("Mean during T (m/s²)"), step.mean, t("b − j·T/2 if b ≥ j·T, else b² / (2·j·T)")),
        ("A_gradient (m/s²)", step.least_gradient, t("the least up to the target, and at most 0")),
        ("A_trusted (m/s²)", step.trusted, t("their sum, and at least 0")),
    ]
    text = t(
        "This design is this project's, not the papers'. It trusts the mean deceleration that would remain "
        "during the build-up if the release began now. It does not cover a brake that drops out at once."
    )
    return _values(page, "release", t("Trust what cannot be released"), 4, rows), text


def kept_ebi(page: Page, found: Working) -> Step | None:
    t, step = page.t, found.kept_ebi
    if step is None:
        return None
    condition = "d + (V_est² − V²)/(2a) + (V + V_delta0)·T = d_EBD(V + V_delta0)"
    rows: list[Row] = [
        ("T (s)", step.delay_s, "T_traction + T_berem"),
        (t("Today's EBI at this speed (m)"), step.todays_ebi_m, "d_EBD(V_bec) − D_bec"),
        (t("Speed at the EBI, V (km/h)"), step.speed_kmh, "V_est" if step.as_today else condition),
        ("EBI (m)", step.position_m, t("today's EBI at the speed V")),
    ]
    text = t(
        "This design is this project's, not the papers'. The EBI is the first place on the parabola at which "
        "today's EBI is passed, and the other limits step back from there. A train that is not braking, or "
        "is past today's EBI, keeps today's limits."
    )
    return _values(page, "kept-ebi", t("Keep today's emergency brake"), 2, rows), text
