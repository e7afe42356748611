"""The sentence that states the result, and the line on the risk: their wordings, and which one applies."""

import numpy as np

from engine.supervision.monitoring import Status
from webapp.charts.frames import Columns
from webapp.language import Language
from webapp.ui.live import chosen, value
from webapp.ui.nodes import Node

NOTICEABLE_M = 0.5
SPEED = value("current.train.kmh", 1, "trim")


def choices(columns: Columns) -> Columns:
    """For each frame, the index of each wording below."""
    at = {name: np.asarray(column) for name, column in columns.items()}
    intervention, indication, braking = at["gain.SBI.m"], at["gain.I.m"], at["deceleration"]
    now, then = (np.isfinite(at[f"{model}.I.m"]) for model in ("current", "proposed"))
    silent = ~then & np.isnan(at["proposed.SBI.m"])
    stops = silent & (at["short"] >= 0)
    spared = at["left_alone"] & (at["short"] >= 0)
    has_sbi, moving = np.isfinite(at["current.SBI.m"]), at["current.train.kmh"] > 0
    braked_now, braked = (at[f"{model}.status"] == Status.INTERVENTION for model in ("current", "proposed"))
    speeding = at["over_ceiling"]

    def first(*conditions: np.typing.NDArray[np.bool_]) -> np.typing.NDArray[np.intp]:
        return np.select(conditions, range(len(conditions)), len(conditions))

    return {
        "say.state": first(~moving, braking > 0, braking < 0),
        "say.result": first(
            braked_now & braked & speeding,
            braked_now & braked,
            speeding & ~then,
            ~now & ~then,
            spared & braked_now,
            stops & has_sbi,
            silent,
            spared & has_sbi & (intervention >= NOTICEABLE_M),
            (intervention >= NOTICEABLE_M) & (indication >= NOTICEABLE_M),
            (intervention <= -NOTICEABLE_M) & (indication <= -NOTICEABLE_M),
            (np.abs(intervention) < NOTICEABLE_M) & (np.abs(indication) < NOTICEABLE_M),
            np.isfinite(intervention) & np.isfinite(indication),
            np.isfinite(indication),
        ),
        "say.risk": first(
            braked,
            at["exposure.now"] >= 0.05,
            at["exposure.worst"] >= 0.05,
            ~moving | (braking <= 0),
            at["trusted"] == 0,
        ),
        "current.note": first(now, speeding),
        "proposed.note": first(then, speeding, ~now, stops, silent),
    }


def sentence(t: Language) -> list[Node | str]:
    rate = value("deceleration", 3, "abs")
    state = (
        t("At standstill,"),
        t("At {speed} km/h and braking at {rate} m/s²,", speed=SPEED, rate=value("deceleration", 3, "trim")),
        t("At {speed} km/h and accelerating at {rate} m/s²,", speed=SPEED, rate=rate),
        t("At a steady {speed} km/h,", speed=SPEED),
    )
    sizes = {"intervention": value("gain.SBI.m", 0, "abs"), "indication": value("gain.I.m", 0, "abs")}
    shifts = {"intervention": value("gain.SBI.m", 0, "+"), "indication": value("gain.I.m", 0, "+")}
    result = (
        t("the train is **above the speed limit** here, and both models intervene already."),
        t("the train is past its limits: **both models intervene already**."),
        t("the train is **above the speed limit** here; the proposal sets no limits for a target ahead."),
        t("the train has **no limits** in either model: no target ahead needs it to brake."),
        t(
            "today's ETCS **intervenes already**; the proposal lets the train **stop {short} m short**.",
            short=value("short"),
        ),
        t(
            "the train **stops {short} m short** and the proposal stays silent; "
            "today's intervention limit is **{distance} m** before the target.",
            short=value("short"),
            distance=value("current.SBI.m"),
        ),
        t("the train **brakes enough** and the proposal stays silent; today's ETCS still sets limits."),
        t(
            "the proposal's intervention limit is **{intervention} m later**, and recedes: "
            "the train **stops {short} m short** without reaching it.",
            intervention=sizes["intervention"],
            short=value("short"),
        ),
        t(
            "the proposal intervenes **{intervention} m later** and indicates **{indication} m later**.",
            **sizes,
        ),
        t(
            "the proposal intervenes **{intervention} m earlier** and indicates **{indication} m earlier**.",
            **sizes,
        ),
        t("the proposal changes nothing: both models set **the same limits**."),
        t(
            "the proposal moves the intervention by **{intervention} m** and the indication by "
            "**{indication} m**.",
            **shifts,
        ),
        t("the proposal moves the indication by **{indication} m**.", indication=shifts["indication"]),
        t("only one of the two models sets each limit; the table shows which."),
    )
    return [chosen("span", "say.state", state), " ", chosen("span", "say.result", result)]


def risk(t: Language) -> Node:
    worst = {"worst": value("exposure.worst", 1), "speed": value("exposure.kmh", 1)}
    wordings = (
        t("ETCS brakes the train from here on. Drive shows whether that is still in time."),
        t(
            "The risk: it trusts this braking to last. Were it lost, the train could overrun by up to "
            "**{now} m** now, and **{worst} m** at the worst moment ({speed} km/h).",
            now=value("exposure.now", 1),
            **worst,
        ),
        t(
            "The risk: it trusts this braking to last. Were it lost at the worst moment ({speed} km/h), "
            "the train could overrun by up to **{worst} m**.",
            **worst,
        ),
        t("No added risk in this state: there is no braking for the proposal to trust."),
        t("No added risk: the proposal trusts none of this braking."),
        t(
            "The risk: it trusts this braking to last. Here it would still intervene in time; with harder "
            "braking it may not."
        ),
    )
    return chosen("span", "say.risk", wordings)


def chart_notes(t: Language) -> dict[str, list[str]]:
    """What a chart says where it has no limits to show."""
    idle = t("No limits: no target ahead needs braking.")
    speeding = t("Above the speed limit here.")
    return {
        "current": ["", speeding, idle],
        "proposed": [
            "",
            speeding,
            idle,
            t("Brakes enough: stops {short} m short, ETCS stays silent.", short=value("short")),
            t("Brakes enough: ETCS stays silent."),
            t("Brakes enough for the curve, but not for the release speed."),
        ],
    }
