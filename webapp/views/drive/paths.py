"""A run as the chart draws it: the path driven, and the events that are marked on it."""

from engine.scenario import phrase
from engine.stepwise import Event, Run, kept_cycles, statuses_onward
from webapp.charts.figures import Json, Key
from webapp.ui.context import Page
from webapp.views.drive.account import event_name, event_tip, final_stop

POINTS_PER_CHART = 200
MOST_POINTS = 4000
MOST_MARKS = 300
MARKS = {
    "service_brake": ("cross", "SBI"),
    "emergency_brake": ("cross", "EBI"),
    "trip": ("cross", "ink"),
    "brake_revoked": ("star", "teal"),
    "release": ("star", "violet"),
}
"""The symbol and colour of each kind of event that the chart shows."""
SHORT_NAMES = {"release": phrase("Brake released"), "trip": phrase("Trip")}


def _mark(page: Page, event: Event) -> Json:
    symbol, colour = MARKS[event.kind]
    return {
        "kind": event.kind,
        "m": page.window.origin - event.position_m,
        "kmh": event.speed_kmh,
        "symbol": symbol,
        "colour": colour,
        "label": page.t(SHORT_NAMES[event.kind]) if event.kind in SHORT_NAMES else event_name(page, event),
        "tip": event_tip(page, event),
    }


def path_of(page: Page, run: Run, charts_long: float) -> Json:
    """A `Path` of static/js/charts/types.js, for a run that is `charts_long` times as long as the chart."""
    frames, origin, stop = run.frames, page.window.origin, final_stop(page, run)
    cycles = kept_cycles([run], min(MOST_POINTS, round(POINTS_PER_CHART * charts_long)))
    return {
        "s": frames.time_s[cycles].round(2).tolist(),
        "m": (origin - frames.position_m[cycles]).round(1).tolist(),
        "kmh": frames.speed_kmh[cycles].round(1).tolist(),
        "status": statuses_onward(frames, cycles).tolist(),
        "svl_m": origin - stop.svl_m if stop else None,
        "events": [_mark(page, event) for event in [e for e in run.events if e.kind in MARKS][:MOST_MARKS]],
    }


def path_keys(page: Page) -> list[Key]:
    """The paths' entries in the legend."""
    t = page.t
    driven = t("The path driven, in the colour of its status. What is still to come is thinner.")
    return [
        Key("path", "status-1", t("Path driven"), driven),
        Key("dot", "faint", t("Under the other model")),
    ]
