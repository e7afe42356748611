"""A run in words: its outcome, its events, and the sentence over both runs."""

from collections import Counter
from typing import TypeVar

from engine.results import STATUSES, Array
from engine.scenario import Stop, phrase
from engine.stepwise import NOTICEABLE_M, Event, EventKind, Run
from webapp.ui.context import Page
from webapp.ui.terms import STATUS_NAMES
from webapp.views.drive.numbers import Runs

Place = TypeVar("Place", float, Array)

NEAR_M = 1000
"""On a long line, a train that stops farther than this from the last stop is placed by its position."""
LONGEST_IN_SECONDS = 600
EVENT_NAMES: dict[EventKind, str] = {
    "traction_cut_off": phrase("Traction cut off"),
    "service_brake": phrase("Service brake"),
    "emergency_brake": phrase("Emergency brake"),
    "brake_revoked": phrase("Brake command revoked"),
    "release_monitoring": phrase("Release speed monitoring"),
    "trip": phrase("Tripped at the EOA"),
    "stop": phrase("Standstill"),
    "release": phrase("The driver releases the brake"),
    "departure": phrase("Departure"),
}


def event_name(page: Page, event: Event) -> str:
    """A change of status is named by the new status."""
    return page.t(EVENT_NAMES.get(event.kind) or STATUS_NAMES[STATUSES.index(event.status)])


def event_tip(page: Page, event: Event) -> str:
    """The event with its time, place and speed."""
    t = page.t
    return t(
        "{event} after {time} s, at {distance} m and {speed} km/h",
        event=event_name(page, event),
        time=t.number(event.time_s, 1),
        distance=t.number(shown_place(page, event.position_m)),
        speed=t.number(event.speed_kmh, 1),
    )


def shown_place(page: Page, position: Place) -> Place:
    """A place [m] as Drive gives it: on a long line its position, else its distance to the target."""
    return position if page.window.long else page.window.origin - position


def final_stop(page: Page, run: Run) -> Stop | None:
    """The end of authority under which the run ended."""
    return run.legs[-1].stop if run.legs else page.scenario.track.stop


def _duration(page: Page, run: Run) -> str:
    t, seconds = page.t, round(float(run.frames.time_s[-1]))
    if seconds <= LONGEST_IN_SECONDS:
        return f"{t.number(seconds)} s"
    return f"{seconds // 60}\u00a0min {seconds % 60} s" if seconds % 60 else f"{seconds // 60}\u00a0min"


def _place(page: Page, position: float | None) -> str | None:
    if position is None:
        return None
    t, before = page.t, page.window.origin - position
    if page.window.long:
        return t("first at **{position} m** on the line", position=t.number(position))
    if before < 0:
        return t("**{metres} m** past the target", metres=t.number(-before))
    stop = page.scenario.track.stop
    if stop and stop.eoa_m == page.window.origin and page.scenario.track.speed_limits:
        return t("**{metres} m** before the EOA", metres=t.number(before))
    return t("**{metres} m** before the target", metres=t.number(before))


def _ending(page: Page, run: Run) -> str:
    t, stop, time = page.t, final_stop(page, run), _duration(page, run)
    last = float(run.frames.position_m[-1])
    if run.ending == "time_limit":
        return t("not at its end when the run is cut off after {time}", time=time)
    if run.ending == "passed":
        return t("passed the last target after {time}", time=time)
    if run.overrun_m >= NOTICEABLE_M:
        metres = t.number(run.overrun_m, 1)
        return t("stopped **{metres} m past the SvL**, after {time}", metres=metres, time=time)
    if stop and last > stop.eoa_m + 0.5:
        metres = t.number(last - stop.eoa_m)
        return t(
            "stopped {metres} m past the EOA but not past the SvL, after {time}", metres=metres, time=time
        )
    short = (stop.eoa_m if stop else page.window.origin) - last
    if page.window.long and not (stop and stop == page.scenario.track.stop and short < NEAR_M):
        return t("stopped at **{position} m** on the line, after {time}", position=t.number(last), time=time)
    if short < -0.5:
        return t("stopped after {time}", time=time)
    return t("stopped **{metres} m short**, after {time}", metres=t.number(short), time=time)


def outcome(page: Page, run: Run) -> str:
    """Where each brake was first commanded, and how the run ended."""
    t, brakes = page.t, []
    commands = [event for event in run.events if event.kind in ("service_brake", "emergency_brake")]
    for kind, count in Counter(event.kind for event in commands).items():
        first = next(event for event in commands if event.kind == kind)
        values = {"brake": event_name(page, first), "distance": t.number(shown_place(page, first.position_m))}
        brakes.append(
            t("{brake} at **{distance} m**", **values)
            if count == 1
            else t("{brake} {count} times, first at **{distance} m**", count=t.number(count), **values)
        )
    return "; ".join([*(brakes or [t("No intervention")]), _ending(page, run)]) + "."


def _overruns(page: Page, runs: Runs) -> str | None:
    t = page.t
    today, proposed = (t.number(run.overrun_m, 1) if run.overrun_m >= NOTICEABLE_M else None for run in runs)
    if today and proposed:
        return t(
            "The train **overruns the SvL** by **{metres} m** under the proposal, and by **{today} m** "
            "today.",
            metres=proposed,
            today=today,
        )
    if proposed:
        return t(
            "Under the proposal the train **overruns the SvL by {metres} m**; today's ETCS stops it in time.",
            metres=proposed,
        )
    if today:
        return t(
            "Under today's ETCS the train **overruns the SvL by {metres} m**; under the proposal it does "
            "not.",
            metres=today,
        )
    return None


def _interventions(page: Page, runs: Runs) -> str | None:
    t = page.t
    now, then = (_place(page, run.first_intervention_m) for run in runs)
    if now and now == then:
        return t("Both models brake this train {place}.", place=now)
    if now and then:
        return t("Today's ETCS brakes this train {now}, and the proposal {then}.", now=now, then=then)
    if now:
        return t("Today's ETCS brakes this train {now}; the proposal **never intervenes**.", now=now)
    if then:
        return t("The proposal brakes this train {then}; today's ETCS **never intervenes**.", then=then)
    return None


def _undisturbed(page: Page, runs: Runs) -> str:
    """Times compare only if both runs get as far."""
    t, (now, then) = page.t, (_duration(page, run) for run in runs)
    ends = [(run.ending, final_stop(page, run)) for run in runs]
    if now != then and ends[0] == ends[1]:
        return t(
            "Neither model intervenes. The run takes **{now}** today, and **{then}** under the proposal.",
            now=now,
            then=then,
        )
    now, then = (t(STATUS_NAMES[run.frames.status_code.max()]) for run in runs)
    return t(
        "Neither model intervenes. The strictest status is **{now}** today, and **{then}** under the "
        "proposal.",
        now=now,
        then=then,
    )


def sentence(page: Page, runs: Runs) -> str:
    """The gravest difference between the runs: an overrun, an intervention, or else their times."""
    return _overruns(page, runs) or _interventions(page, runs) or _undisturbed(page, runs)
