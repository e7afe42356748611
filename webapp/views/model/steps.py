"""The steps that every scenario has, each as a table and a remark."""

from collections.abc import Sequence
from typing import TypeAlias

from engine.results import LIMITS, MODELS, Working
from engine.stepwise import displayed_target
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.context import Page
from webapp.ui.terms import STATUS_NAMES

Row: TypeAlias = Sequence[Cell]
Step: TypeAlias = tuple[Sheet, str]


def brake_columns(page: Page) -> list[tuple[str, int]]:
    t = page.t
    return [
        (t("Above (km/h)"), 1),
        ("A_brake_emergency (m/s²)", 4),
        (t("Correction"), 4),
        ("A_brake_safe (m/s²)", 4),
        ("A_brake_service (m/s²)", 4),
    ]


def piece_columns(page: Page, deceleration: str) -> list[tuple[str, int]]:
    t = page.t
    return [
        (t("From (m)"), 1),
        (t("Speed there (km/h)"), 1),
        (t("Gradient (‰)"), 1),
        ("A_gradient (m/s²)", 4),
        (f"{deceleration} (m/s²)", 4),
    ]


def brakes(page: Page, found: Working) -> Step:
    t, gamma = page.t, page.scenario.train.brakes.kind == "gamma"
    factor = "Kdry·(Kwet + M_NVAVADH·(1 − Kwet))" if gamma else "Kv_int·Kr_int"
    source = (
        t("The decelerations are the train's own tables.")
        if gamma
        else t("The conversion model (SRS A.3.7) turns the braked weight percentage into decelerations.")
    )
    text = t("A_brake_safe = {factor} · A_brake_emergency (SRS 3.13.6.2.1.4).", factor=factor)
    return Sheet("brakes", t("The brakes"), brake_columns(page), found.brakes), f"{source} {text}"


def curve(page: Page, found: Working) -> Step:
    t = page.t
    columns = piece_columns(page, "A_safe" if found.on_ebd else "A_expected")
    text = t(
        "The lowest gradient under the train counts: A_gradient = 9.81·‰ / (1000 + 10·M_rotating) (SRS "
        "3.13.4). It adds to the brake's deceleration, which reduced adhesion caps for the EBD (3.13.5.3). "
        "Each row is a parabola, V² = V_end² + 2·A·(d_end − d), built back from the target (3.13.8)."
    )
    if found.on_ebd and page.scenario.track.reduced_adhesion and found.adhesion_cap_ms2 is None:
        text += " " + t("The national value for this train sets no cap.")
    if found.pieces_left_out:
        text += " " + t("{count} more pieces follow.", count=found.pieces_left_out)
    return Sheet(
        "curve", t("The curve: {curve}", curve="EBD" if found.on_ebd else "SBD"), columns, found.pieces
    ), text


def _both(page: Page, name: str, title: str, digits: int, rows: list[Row]) -> Sheet:
    t = page.t
    return Sheet(
        name,
        title,
        [
            (t("Quantity"), 0),
            (t("Current"), digits),
            (t("Proposed"), digits),
            (t("Formula"), 0),
            (t("Source"), 0),
        ],
        rows,
    )


def times(page: Page, found: Working) -> Step:
    t, scenario = page.t, page.scenario
    given = t("given")
    build_up = given if scenario.train.brakes.kind == "gamma" else t("from length and brake position")
    own_t_bs = scenario.train.brakes.t_bs_s is not None
    t_bs2 = t("by the feedback") if found.feedback else "T_bs"
    indication = ("5 s" if found.feedback else "max(0.8·T_bs, 5 s)") + (
        "" if scenario.baseline == "3.4.0" else " + T_driver"
    )
    cut_off = (
        "max(0, T_cut_off − T_warning − T_bs2)" if scenario.train.traction_cut_off_interface else "T_cut_off"
    )
    formulas = {
        "t_be": (build_up, "A.3.8, 3.13.6.2.2"),
        "t_bs": (given if own_t_bs else build_up, "A.3.9, 3.13.6.3.2"),
        "t_bs2": (t("{time} if ETCS uses the service brake, else 0", time=t_bs2), "3.13.9.3.3"),
        "t_traction": (cut_off, "3.13.9.3.2.3"),
        "t_berem": ("max(0, T_be − T_traction)", "3.13.9.3.2.3"),
        "t_indication": (indication if scenario.timing.t_indication_s is None else given, "3.13.9.3.6"),
    }
    rows: list[Row] = [
        (f"T{name[1:]} (s)", *(model.times[name] for model in found.models), formula, f"SRS {clause}")
        for name, (formula, clause) in formulas.items()
    ]
    text = t(
        "SRS 4.0.0 shortens T_be and T_bs for a small speed drop (A.3.12). The proposal can do so for a "
        "braking train too, and can shorten them by deceleration: T' = T_react + (T − T_react)·max(0, 1 − "
        "b / (0.95·A_full)) (Marek et al., formula 7)."
    )
    return _both(page, "times", t("The times"), 2, rows), text


def meeting(page: Page, found: Working) -> Step:
    t, models = page.t, found.models
    paper = t("Marek et al., Tab. 1")
    inaccuracy = page.scenario.train.speed_inaccuracy_pct
    compensation = "SUBSET-041 5.3.1.2" if inaccuracy is None else f"{t.plain(inaccuracy)} % · V_est"
    rows: list[Row] = [
        (
            "V_delta0 (km/h)",
            found.v_delta0_kmh,
            found.v_delta0_kmh,
            t("the speed measurement's compensation") + f": {compensation}" * bool(found.v_delta0_kmh),
            "SRS 3.13.9.3.2.1",
        ),
        (
            t("Deceleration counted, a (m/s²)"),
            *(m.deceleration_ms2 for m in models),
            "A_trusted",
            paper,
        ),
        (
            t("Speed at the curve (km/h)"),
            *(m.speeds_kmh.get("curve") for m in models),
            "V_bec; V + V_delta0" if found.kept_ebi else "V_bec; V_inters",
            f"SRS 3.13.9.3.2.10; {paper}",
        ),
        (
            t("Position on the curve (m)"),
            *(m.positions_m.get("curve") for m in models),
            "d(V_bec); d(V + V_delta0)" if found.kept_ebi else "d(V_bec); d(V_inters)",
            f"SRS 3.13.8; {paper}",
        ),
    ]
    text = t(
        "Today the train is expected not to slow down until ETCS brakes it. The proposal follows the train's "
        "parabola to its first meeting with the curve. With no meeting there are no limits, shown as dashes."
    )
    if found.kept_ebi:
        text = t("With today's emergency brake kept, the point on the curve follows from the next step.")
    return _both(page, "meeting", t("Where the train meets the curve"), 3, rows), text


def limits(page: Page, found: Working) -> Step:
    t = page.t
    steps = {
        "EBI": ("EBD", "T_traction + T_berem", "3.13.9.3.2.12"),
        "SBI": ("EBI" if found.on_ebd else "SBD", "T_bs2", "3.13.9.3.3"),
        "W": ("SBI", "T_warning", "3.13.9.3.4"),
        "P": ("SBI", "T_driver", "3.13.9.3.5"),
        "I": ("P", "T_indication", "3.13.9.3.6"),
    }
    rows: list[Row] = [
        (
            f"{name} (m)",
            *(m.positions_m.get(name) for m in found.models),
            t("{time} before {point}", time=time, point=point),
            f"SRS {clause}",
        )
        for name in reversed(LIMITS)
        if found.on_ebd or name != "EBI"
        for point, time, clause in [steps[name]]
    ]
    text = t(
        "These are positions along the line. A step of T from (d, V) leads to d − V·T today, and to "
        "(d − (V + a·T/2)·T, V + a·T) in the proposal. With the guidance curve, P is no later than the GUI."
    )
    return _both(page, "steps", t("The limits"), 1, rows), text


def on_approach(page: Page, found: Working) -> Step:
    t = page.t
    columns = [(t("Limit"), 0), (t("Current"), 1), (t("Proposed"), 1)]
    rows: list[Row] = [
        (f"{name} (m)", *(m.reached_m[name] for m in found.models)) for name in reversed(LIMITS)
    ]
    text = t(
        "Today's limits recede while a train slows. These are the places at which the estimated front first "
        "passes each limit, the ceiling's included, if the train keeps its acceleration. Their difference is "
        "the gain on the approach. For a limit already passed, the place is the train's own."
    )
    return Sheet("reached", t("Where the train meets its limits"), columns, rows), text


def display(page: Page, found: Working) -> Step:
    t, models = page.t, found.models
    shown = [page.results.of(displayed_target, page.scenario, model) for model in MODELS]
    choice = t("of those past I, that with the lowest P, or a slower one that it masks")
    lowest = t("the lowest over the ceiling and all targets")
    rows: list[Row] = [
        (
            t("Status"),
            *(t(STATUS_NAMES[m.status]) for m in models),
            t("the last limit passed, of any target"),
            "SRS 3.13.10.4",
        ),
        (t("Permitted speed (km/h)"), *(m.permitted_kmh for m in models), lowest, "SRS 3.13.9.3.5.7"),
        (t("Intervention speed (km/h)"), *(m.intervention_kmh for m in models), lowest, "SRS 3.13.9.3.3.8"),
        (t("Target on display (km/h)"), *(each and each[0] for each in shown), choice, "SRS 3.13.10.4.2"),
        (
            t("Its distance (m)"),
            *(each and each[1] for each in shown),
            t("to the stop, or to P at its speed"),
            "SRS 3.13.10.4.7",
        ),
    ]
    text = t("The speeds are those of target speed monitoring. Clause numbers are those of SRS 4.0.0.")
    return _both(page, "display", t("What the driver sees"), 1, rows), text
