"""The sentence that states the result for the target in question, and the notes in the charts."""

import numpy as np

from engine.results import KMH, MODELS, Cause, Mask, ModelName, Situation, prepare
from engine.scenario import phrase
from webapp.language import Language
from webapp.ui.context import Page
from webapp.ui.live import value
from webapp.ui.nodes import Child, el
from webapp.views.compare.wording import Condition, Wordings, otherwise

LEAST_GAIN_M = 0.5


def _only_today(s: Situation) -> Mask:
    return s.current.intervenes & ~s.proposed.intervenes


def _neither(s: Situation) -> Mask:
    return ~s.current.intervenes & ~s.proposed.intervenes


def _later(s: Situation) -> Mask:
    return s.on_approach["SBI"].metres >= LEAST_GAIN_M


def same_place(s: Situation) -> Mask:
    """Where both models first intervene at the same place."""
    return abs(s.on_approach["SBI"].metres) < LEAST_GAIN_M


def _same_limits(s: Situation) -> Mask:
    return (abs(s.moved["I"].metres) < LEAST_GAIN_M) & (abs(s.moved["SBI"].metres) < LEAST_GAIN_M)


STATE = Wordings(
    "say.state",
    (
        (lambda s: s.states.speed == 0, phrase("At standstill")),
        (lambda s: s.states.acceleration < 0, phrase("At {speed} km/h and braking at {rate} m/s²")),
        (lambda s: s.states.acceleration > 0, phrase("At {speed} km/h and accelerating at {rate} m/s²")),
        (otherwise, phrase("At a steady {speed} km/h")),
    ),
)
TARGET = Wordings(
    "say.target",
    (
        (lambda s: not s.has_target, phrase("with no target on the line,")),
        (lambda s: s.beyond, phrase("past {target},")),
        (lambda s: s.states.speed == 0, phrase("before {target},")),
        (otherwise, phrase("towards {target},")),
    ),
)
RESULT = Wordings(
    "say.result",
    (
        (lambda s: s.tripped, phrase("the train is **tripped**: both models apply the emergency brake.")),
        (
            lambda s: s.speeding,
            phrase("the train is **above the speed limit** here, and both models intervene already."),
        ),
        (
            lambda s: s.current.already & s.proposed.already,
            phrase("the train has passed its limits: **both models intervene already**."),
        ),
        (lambda s: not s.has_target, phrase("there are **no limits** to compare.")),
        (lambda s: s.forestalled, phrase("the train **meets another limit first**.")),
        (
            lambda s: _neither(s) & ~s.current.has_limits & ~s.proposed.has_limits,
            phrase("the train has **no limits** for it in either model."),
        ),
        (
            lambda s: _neither(s) & (s.short >= 0),
            phrase("**neither model intervenes**: the train **stops {short} m short**."),
        ),
        (_neither, phrase("**neither model intervenes**: the train is slow enough in time.")),
        (
            lambda s: _only_today(s) & s.current.already & (s.short >= 0),
            phrase(
                "today's ETCS **intervenes already**; the proposal lets the train **stop {short} m short**."
            ),
        ),
        (
            lambda s: _only_today(s) & (s.short >= 0),
            phrase(
                "today's ETCS **intervenes {today} m before it**; the proposal lets the train "
                "**stop {short} m short**."
            ),
        ),
        (
            lambda s: _only_today(s) & s.current.already,
            phrase("today's ETCS **intervenes already**; the proposal **does not intervene** for it."),
        ),
        (
            _only_today,
            phrase(
                "today's ETCS **intervenes {today} m before it**; the proposal **does not intervene** for it."
            ),
        ),
        (
            lambda s: ~s.current.intervenes,
            phrase("**only the proposal intervenes**, {proposal} m before it."),
        ),
        (
            lambda s: s.current.by_trip & s.proposed.by_trip,
            phrase("the train would **pass it and be tripped** in both models."),
        ),
        (
            lambda s: _later(s) & s.current.already,
            phrase("today's ETCS **intervenes already**, and the proposal **{gain} m later**."),
        ),
        (_later, phrase("the proposal intervenes **{gain} m later** on the approach.")),
        (lambda s: ~same_place(s), phrase("the proposal intervenes **{gain} m earlier** on the approach.")),
        (_same_limits, phrase("the proposal changes nothing: both models set **the same limits**.")),
        (otherwise, phrase("both models intervene **at the same place** on the approach.")),
    ),
)
MOMENT = Wordings(
    "say.moment",
    (
        (lambda s: s.tripped | s.speeding | s.forestalled, ""),
        (
            lambda s: s.loses_traction,
            phrase("That is with its traction kept; in a run, ETCS cuts it off at W."),
        ),
        (lambda s: s.feedback_fades, phrase("A run can differ: there the feedback holds once it has acted.")),
        (lambda s: s.over_ceiling, phrase("It is above the speed limit here.")),
        (lambda s: _same_limits(s) | (s.states.acceleration == 0), ""),
        (
            lambda s: (s.of_moment["SBI"].metres >= LEAST_GAIN_M) & (s.of_moment["I"].metres >= LEAST_GAIN_M),
            phrase(
                "Limits of this moment: intervention {intervention} m later, indication {indication} m later."
            ),
        ),
        (
            lambda s: np.isfinite(s.of_moment["SBI"].metres + s.of_moment["I"].metres),
            phrase(
                "Limits of this moment: intervention {intervention_signed} m, indication "
                "{indication_signed} m."
            ),
        ),
        (
            lambda s: np.isfinite(s.of_moment["SBI"].metres),
            phrase("Limits of this moment: intervention {intervention_signed} m."),
        ),
    ),
)


def _forestalling(who: ModelName | None) -> Wordings:
    """What one model, or with None both, intervenes for before the target in question."""

    def because(cause: Cause) -> Condition:
        def holds(s: Situation) -> Mask:
            now, then = s.current.other, s.proposed.other
            its_cause: Mask = (then if who == "proposed" else now).cause == cause
            if not its_cause.any():
                return its_cause
            shared: Mask = (now.cause == then.cause) & (now.number == then.number)
            told = s.tripped | s.speeding | (s.current.already & s.proposed.already)
            return its_cause & (shared if who is None else ~shared) & ~told

        return holds

    return Wordings(
        f"say.first.{who or 'both'}",
        (
            (because(Cause.CEILING), phrase("{who} for the speed limit in force.")),
            (because(Cause.STOP), phrase("{who} for the stop.")),
            (because(Cause.SPEED_LIMIT), phrase("{who} for the {kmh} km/h limit at {position} m.")),
        ),
    )


FORESTALLING = {who: _forestalling(who) for who in (None, *MODELS)}


def _note(model: ModelName, *cases: tuple[Condition, str]) -> Wordings:
    return Wordings(
        f"{model}.note",
        (
            (lambda s: s.tripped, phrase("Tripped: the train has passed the EOA.")),
            (lambda s: getattr(s, model).has_limits, ""),
            (lambda s: s.over_ceiling, phrase("Above the speed limit here.")),
            (lambda s: ~s.current.has_limits, phrase("No limits: this target needs no braking.")),
            *cases,
        ),
    )


NOTES = {
    "current": _note("current"),
    "proposed": _note(
        "proposed",
        (
            lambda s: s.proposed.by_release,
            phrase("Brakes enough for the curve, but not for the release speed."),
        ),
        (
            lambda s: s.proposed.intervenes | s.forestalled,
            phrase("No limits for this target at this moment."),
        ),
        (lambda s: s.short >= 0, phrase("Brakes enough: stops {short} m short, ETCS stays silent.")),
        (otherwise, phrase("Brakes enough: ETCS stays silent.")),
    ),
}
WORDINGS = (STATE, TARGET, RESULT, MOMENT, *FORESTALLING.values(), *NOTES.values())


def target_in_words(page: Page) -> str:
    """The target in question, to follow a preposition; empty if the line has none."""
    t, own = page.t, page.window.in_question(prepare(page.scenario)).targets
    if not own or own[0].kind != "speed_limit":
        return t("the stop") if own else ""
    kmh, position = round(own[0].speed / KMH, 6), t.number(own[0].position)
    return t("the {kmh} km/h limit at {position} m", kmh=kmh, position=position)


def sentence(page: Page) -> list[Child]:
    """The train's state, the target, the result on the approach, and in smaller type what goes with it."""
    t = page.t
    subjects = {
        None: t("Both models intervene"),
        "current": t("Today's ETCS intervenes"),
        "proposed": t("The proposal intervenes"),
    }
    asides: list[Child] = [MOMENT.node(t)]
    for who, wordings in FORESTALLING.items():
        other = f"{who or 'current'}.other"
        place = {"kmh": value(f"{other}.kmh", 1, "trim"), "position": value(f"{other}.at")}
        asides += [" ", wordings.node(t, who=subjects[who], **place)]
    target = TARGET.node(t, target=target_in_words(page))
    return [STATE.node(t), " ", target, " ", RESULT.node(t), " ", el("span.aside", *asides)]


def chart_notes(t: Language) -> dict[str, list[str]]:
    """What each model's chart says where it has no limits to show."""
    return {model: wordings.texts(t) for model, wordings in NOTES.items()}
