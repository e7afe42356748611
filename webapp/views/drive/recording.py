"""The Drive view of a scenario with a recording: what each model would have done along it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine import InputError, replay
from engine.results import KMH, MODELS, STATUSES
from engine.stepwise import CALLS_WITHIN_M, NOTICEABLE_M, Mark, Replay, ReplayedModel, replay_steps
from webapp.formats.sheets import Cell, Sheet
from webapp.state.edits import described
from webapp.state.fields import RECORDING
from webapp.ui.budget import Unfinished
from webapp.ui.cards import headline, progress, remark, sheet_card
from webapp.ui.context import Page, Shown
from webapp.ui.controls import action, button, field
from webapp.ui.nodes import Node, el
from webapp.ui.terms import MODEL_NAMES, STATUS_NAMES, prose
from webapp.views.drive.exports import events_sheet
from webapp.views.drive.layout import played
from webapp.views.drive.numbers import Runs
from webapp.views.drive.recording_chart import MARK_NAMES, measured_card

MANY_JUMPS = 0.1
"""A share of the samples. Noise that gives an impossible acceleration is marked as a jump too."""


def _replay(page: Page) -> Replay:
    """A short recording is there at once; a long one shows its progress."""
    is_short = replay_steps(page.scenario) == len(MODELS)
    return replay(page.scenario, via=page.results.of if is_short else page.budget)


def _runs(found: Replay) -> Runs:
    return Runs(found.runs["current"], found.runs["proposed"])


def _times(page: Page, count: int) -> str:
    t = page.t
    return {1: t("once"), 2: t("twice")}.get(count) or t("{count} times", count=t.number(count))


def _deeds(page: Page, found: ReplayedModel) -> str:
    t, warned, braked = page.t, _times(page, found.warnings), _times(page, found.interventions)
    if found.warnings and found.interventions:
        return t("**warned {warned} and braked {braked}**", warned=warned, braked=braked)
    if found.interventions:
        return t("**braked {braked}**", braked=braked)
    return t("**warned {warned}** but not braked", warned=warned)


def _sentence(page: Page, found: Replay) -> str:
    t = page.t
    today, proposed = ((each.warnings, each.interventions) for each in (found.current, found.proposed))
    now, then = _deeds(page, found.current), _deeds(page, found.proposed)
    if not any(today + proposed):
        return t("On this recording **neither model** would have warned or braked.")
    if today == proposed:
        return t("On this recording both models would have {now}.", now=now)
    if not any(proposed):
        return t(
            "Today's ETCS would have {now}; the proposal would have **neither warned nor braked**.", now=now
        )
    if not any(today):
        return t(
            "The proposal would have {then}; today's ETCS would have **neither warned nor braked**.",
            then=then,
        )
    return t("Today's ETCS would have {now}; the proposal would have {then}.", now=now, then=then)


def _caveats(page: Page, found: Replay) -> Node:
    t, summary = page.t, found.summary()
    texts = [
        t("A replay is **open loop**: after an intervention the real train would have moved differently.")
    ]
    emergencies = found.current.emergency_brakes, found.proposed.emergency_brakes
    if found.current.interventions and found.proposed.interventions and len(set(emergencies)) > 1:
        today, proposed = map(t.number, emergencies)
        text = t(
            "**Emergency brakes:** {today} today, {proposed} with the proposal.",
            today=today,
            proposed=proposed,
        )
        texts.insert(0, text)
    if found.proposed.exposure_m >= found.current.exposure_m + NOTICEABLE_M:
        proposed, today = (t.number(each.exposure_m, 1) for each in (found.proposed, found.current))
        text = t(
            "The proposal's exposure reaches **{metres} m**, today's {today} m.", metres=proposed, today=today
        )
        texts.append(text)
    if found.measured.faults:
        counts = {
            "count": t.number(summary.samples - len(found.runs["current"].frames)),
            "all": t.number(summary.samples),
        }
        texts.append(t("The recording has faults: **{count} of {all} samples** are left out.", **counts))
    if summary.left_out.jump > MANY_JUMPS * summary.samples:
        texts.append(t("If it is only noisy, a longer window keeps more of them."))
    if summary.begins_braked:
        texts.append(t("It is **braked from its first sample**; check the line, and where it lies on it."))
    elif summary.eoa_passed_m is not None:
        place = t.number(summary.eoa_passed_m)
        texts.append(t("It runs past the EOA at {place} m; check where it lies on the line.", place=place))
    return el("span", *prose(" ".join([*texts, *_halts_assumed(page, found)]), t))


def _halts_assumed(page: Page, found: Replay) -> Iterator[str]:
    t, passed = page.t, found.halts_run_through_m
    if len(passed) == 1:
        yield t(
            "The train **runs through the halt** at {place} m, so its signal is taken to be clear.",
            place=t.number(passed[0]),
        )
    elif passed:
        yield t(
            "The train **runs through {count} halts**, the first at {place} m, "
            "so their signals are taken to be clear.",
            count=t.number(len(passed)),
            place=t.number(passed[0]),
        )
    if found.halt_ahead_m is not None:
        yield t(
            "The recording ends before the halt at {place} m, whose signal is taken to be **at danger**.",
            place=t.number(found.halt_ahead_m),
        )


def _outcome(page: Page, found: ReplayedModel) -> str:
    t = page.t
    first = t("No intervention")
    if found.first_intervention_m is not None:
        first = t(
            "First intervention after **{time} s**, at {position} m on the line",
            time=t.number(found.first_intervention_s, 1),
            position=t.number(found.first_intervention_m),
        )
    text = t("{first}; changes of status: **{count}**.", first=first, count=t.number(found.status_changes))
    if found.emergency_brakes and not page.scenario.national_values.Q_NVEMRRLS:
        text += " " + t("An emergency brake can hold until the train stands; nothing is counted meanwhile.")
    return text


def _controls(page: Page) -> Node:
    t = page.t
    buttons = el(
        "div.buttons.wide",
        button(t("Open another recording"), action("dialog", name="recording")),
        button(t("Remove the recording"), action("remove_recording")),
    )
    entries = (field(page, entry) for entry in RECORDING)
    return el(
        "div.card.inputs.control",
        *entries,
        buttons,
        id="recording-inputs",
        role="group",
        aria_label=t("Inputs"),
    )


def _from_its_start(page: Page, found: Replay) -> Page:
    """The page with its train at the recording's start. The charts follow a long recording."""
    link, end = replace(page.link, scenario=found.scenario), found.summary().end_m
    window = link.window
    return replace(
        page, link=link, window=replace(window, long=window.long or end > window.end + window.span)
    )


def _changes_sheet(page: Page, found: Replay) -> Sheet:
    t, models = page.t, (found.current, found.proposed)
    counts = {
        t("To {status}", status=t(name)): [each.entered[code] for each in models]
        for code, name in zip(STATUSES, STATUS_NAMES, strict=True)
    }
    counts[t("All changes")] = [each.status_changes for each in models]
    counts[t("Emergency brakes")] = [each.emergency_brakes for each in models]
    rows = [(label, today, proposed) for label, (today, proposed) in counts.items()]
    columns = [(t("Change"), 0), *((t(MODEL_NAMES[model]), 0) for model in MODELS)]
    title = t("Changes of status, with a window of {time} s", time=round(found.measured.window, 2))
    return Sheet("status-changes", title, columns, rows)


def _samples_sheet(page: Page, found: Replay) -> Sheet:
    t, measured = page.t, found.measured

    def rows() -> Iterator[Sequence[Cell]]:
        codes = zip(*(found.runs[model].frames.status_code.tolist() for model in MODELS), strict=True)
        states = (measured.time, measured.position, measured.speed / KMH, measured.acceleration)
        statuses, marks = (
            [t(name) for name in STATUS_NAMES],
            {mark: t(name) for mark, name in MARK_NAMES.items()},
        )
        for mark, *state in zip(measured.mark.tolist(), *(column.tolist() for column in states), strict=True):
            if mark == Mark.USED:
                yield *state, *(statuses[code] for code in next(codes)), ""
            else:
                yield *state, "", "", marks[mark]

    columns = [
        (t("Time (s)"), 3),
        (t("Position (m)"), 1),
        ("V_est (km/h)", 1),
        ("A_est (m/s²)", 3),
        *((t(MODEL_NAMES[model]), 0) for model in MODELS),
        (t("Left out"), 0),
    ]
    return Sheet("replay", t("The replay, sample by sample"), columns, rows())


def _remarks(page: Page, found: Replay) -> Iterator[Node]:
    t = page.t
    text = t("Speed and deceleration are fitted to past samples only, as an on-board unit cannot see ahead.")
    yield remark(text, t)
    if found.measured.faults:
        text = t("No window reaches across a jump or a gap. Positions after one may be shifted on the line.")
        yield remark(text, t)
    if page.scenario.drive.halts:
        text = t(
            "A halt is supervised until the train last stands before it. "
            "A stand up to {metres} m beyond it, if nearer, is an overrun.",
            metres=CALLS_WITHIN_M,
        )
        yield remark(text, t)


def render(page: Page) -> Shown:
    """The view for a scenario with a recording. Its controls stay when the recording cannot be replayed."""
    t = page.t
    try:
        found = _replay(page)
    except Unfinished:
        working = progress("replay", t("Replaying…"), page.budget.steps_done, replay_steps(page.scenario))
        return Shown([headline(t("What would each model have done?"), risk=working), _controls(page)])
    except InputError as error:
        return Shown([headline(described(error.problems[0], t)), _controls(page)])
    shown = _from_its_start(page, found)
    outcomes = [_outcome(page, each) for each in (found.current, found.proposed)]
    (*player, events), scene = played(shown, _runs(found), outcomes, release=False)
    flicker = t(
        "The proposal has a cliff, so noise can make its status flicker. A longer window calms it, but sees "
        "a change of braking later."
    )
    nodes = [
        headline(*prose(_sentence(page, found), t), risk=_caveats(page, found)),
        *player,
        _controls(page),
        el(
            "div.pair",
            measured_card(page, found.measured, *_remarks(page, found)),
            sheet_card(_changes_sheet(page, found), t, remark(flicker, t)),
            id="replay",
        ),
        events,
    ]
    return Shown(nodes, scene)


def sheets(page: Page) -> list[Sheet]:
    """The changes of status, the events, and every sample."""
    try:
        found = _replay(page)
    except (Unfinished, InputError):
        return []
    events = events_sheet(_from_its_start(page, found), _runs(found))
    return [_changes_sheet(page, found), events, _samples_sheet(page, found)]
