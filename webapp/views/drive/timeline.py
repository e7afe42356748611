"""A run's statuses and events along the time of the longer run."""

from engine.results import STATUSES, ModelName
from engine.stepwise import Event, Run, strictest_statuses
from webapp.ui.context import Page
from webapp.ui.nodes import Node, el
from webapp.ui.terms import STATUS_NAMES
from webapp.views.drive.account import event_tip

MOST_SPANS, MOST_MARKS = 200, 100
UNMARKED = ("status", "traction_cut_off", "departure")
SIGNS = {
    "emergency_brake": "▼",
    "service_brake": "▽",
    "brake_revoked": "△",
    "stop": "■",
    "trip": "✕",
    "release": "★",
}


def timeline(page: Page, model: ModelName, run: Run, duration: float) -> Node:
    """A bar that is `duration` seconds long; a click on it goes to that moment."""
    t, end = page.t, float(run.frames.time_s[-1])

    def share(time: float) -> str:
        return f"{100 * time / max(duration, 0.1):.2f}%"

    changes = [event for event in run.events if event.kind == "status"]
    starts: list[tuple[float, int, Event | None]] = [(float(run.frames.time_s[0]), 0, None)]
    if len(changes) > MOST_SPANS:
        starts += [(time, code, None) for time, code in strictest_statuses(run.frames, MOST_SPANS)]
    else:
        starts += [(event.time_s, STATUSES.index(event.status), event) for event in changes]
    marked = [event for event in run.events if event.kind not in UNMARKED]
    spans = [
        el(
            "span.span",
            el("span.name", t(STATUS_NAMES[code])),
            el("span.code", STATUSES[code]),
            style={"left": share(start), "width": share(until - start)},
            data_choice=code,
            data_tip=event_tip(page, event) if event else t(STATUS_NAMES[code]),
        )
        for (start, code, event), until in zip(starts, [*(each[0] for each in starts[1:]), end], strict=True)
        if until > start
    ]
    marks = [
        el(
            "span.mark",
            SIGNS.get(e.kind, "◆"),
            style={"left": share(e.time_s)},
            data_tip=event_tip(page, e),
        )
        for e in marked[:: 1 + len(marked) // MOST_MARKS]
    ]
    label = t("Timeline; the table of events below says the same")
    return el(
        "div.timeline",
        *spans,
        *marks,
        el("span.playhead"),
        id=f"{model}-timeline",
        role="img",
        aria_label=label,
    )
