"""A run in words: its outcome, its events, and the sentence over both runs."""

from engine.runs.cycles import LONGEST_RUN_S
from engine.runs.driving import Event, EventKind, Run
from engine.scenario.problems import phrase
from engine.supervision.monitoring import STATUSES
from webapp.ui.context import Page
from webapp.ui.terms import STATUS_NAMES
from webapp.views.drive.numbers import Runs

NOTICEABLE_M = 0.05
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
        distance=_before(page, event.position_m),
        speed=t.number(event.speed_kmh, 1),
    )


def _before(page: Page, position: float) -> str:
    return page.t.number(page.window.origin - position)


def _place(page: Page, position: float | None) -> str | None:
    if position is None:
        return None
    t, before = page.t, page.window.origin - position
    if before < 0:
        return t("**{metres} m** past the target", metres=t.number(-before))
    return t("**{metres} m** before the target", metres=t.number(before))


def _ending(page: Page, run: Run) -> str:
    t, stop, time = page.t, page.scenario.track.stop, page.t.number(run.frames.time_s[-1])
    last = float(run.frames.position_m[-1])
    if run.ending == "time_limit":
        return t("still moving when the run ends after {time} s", time=LONGEST_RUN_S)
    if run.ending == "passed":
        return t("passed the last target after {time} s", time=time)
    if run.overrun_m >= NOTICEABLE_M:
        return t(
            "stopped **{metres} m past the SvL**, after {time} s",
            metres=t.number(run.overrun_m, 1),
            time=time,
        )
    if stop and last > stop.eoa_m + 0.5:
        metres = t.number(last - stop.eoa_m)
        return t(
            "stopped {metres} m past the EOA but not past the SvL, after {time} s", metres=metres, time=time
        )
    short = (stop.eoa_m if stop else page.window.origin) - last
    if short < -0.5:
        return t("stopped after {time} s", time=time)
    return t("stopped **{metres} m short**, after {time} s", metres=t.number(short), time=time)


def outcome(page: Page, run: Run) -> str:
    t = page.t
    firsts = {e.kind: e for e in reversed(run.events) if e.kind in ("service_brake", "emergency_brake")}
    brakes = [
        t(
            "{brake} at **{distance} m**",
            brake=event_name(page, event),
            distance=_before(page, event.position_m),
        )
        for event in sorted(firsts.values(), key=lambda event: event.time_s)
    ]
    return "; ".join([*(brakes or [t("No intervention")]), _ending(page, run)]) + "."


def sentence(page: Page, runs: Runs) -> str:
    t, (current, proposed) = page.t, runs
    if proposed.overrun_m >= NOTICEABLE_M:
        metres = t.number(proposed.overrun_m, 1)
        if current.overrun_m < NOTICEABLE_M:
            return t(
                "Under the proposal the train **overruns the SvL by {metres} m**; today's ETCS stops it in "
                "time.",
                metres=metres,
            )
        today = t.number(current.overrun_m, 1)
        return t(
            "The train **overruns the SvL** by **{metres} m** under the proposal, and by **{today} m** "
            "today.",
            metres=metres,
            today=today,
        )
    now, then = (_place(page, run.first_intervention_m) for run in runs)
    if now and then:
        return t("Today's ETCS brakes this train {now}, and the proposal {then}.", now=now, then=then)
    if now:
        return t("Today's ETCS brakes this train {now}; the proposal **never intervenes**.", now=now)
    if then:
        return t("The proposal brakes this train {then}; today's ETCS **never intervenes**.", then=then)
    now, then = (t.number(r.frames.time_s[-1]) for r in runs)
    if now == then:
        now, then = (t(STATUS_NAMES[r.frames.status_code.max()]) for r in runs)
        return t(
            "Neither model intervenes. The strictest status is **{now}** today, and **{then}** under the "
            "proposal.",
            now=now,
            then=then,
        )
    return t(
        "Neither model intervenes. The run takes **{now} s** today, and **{then} s** under the proposal.",
        now=now,
        then=then,
    )
