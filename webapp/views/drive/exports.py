"""The Drive view's tables."""

from collections.abc import Iterator, Sequence

from engine.results import MODELS
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.budget import Unfinished
from webapp.ui.context import Page
from webapp.ui.terms import MODEL_NAMES, STATUS_NAMES
from webapp.views.drive.account import event_name, shown_place
from webapp.views.drive.numbers import Runs, runs_of


def moment_columns(page: Page) -> list[tuple[str, int]]:
    """Time, place and speed."""
    t = page.t
    place = t("Position (m)") if page.window.long else t("Before the target (m)")
    return [(t("Time (s)"), 1), (place, 0), (t("Speed (km/h)"), 1)]


def events_sheet(page: Page, runs: Runs) -> Sheet:
    """All events of one run, then of the other."""
    t = page.t
    rows = [
        (
            t(MODEL_NAMES[model]),
            event_name(page, event),
            event.time_s,
            shown_place(page, event.position_m),
            event.speed_kmh,
        )
        for model, run in zip(MODELS, runs, strict=True)
        for event in run.events
    ]
    return Sheet("events", t("Events"), [(t("Model"), 0), (t("Event"), 0), *moment_columns(page)], rows)


def _frames_sheet(page: Page, runs: Runs) -> Sheet:
    t = page.t

    def rows() -> Iterator[Sequence[Cell]]:
        for model, run in zip(MODELS, runs, strict=True):
            f = run.frames
            numbers = (
                f.time_s,
                shown_place(page, f.position_m),
                f.speed_kmh,
                f.acceleration_ms2,
                f.permitted_kmh,
            )
            for code, *row in zip(f.status_code, *numbers, strict=True):
                yield t(MODEL_NAMES[model]), t(STATUS_NAMES[code]), *row

    columns = [
        (t("Model"), 0),
        (t("Status"), 0),
        *moment_columns(page),
        ("A_est (m/s²)", 3),
        (t("Permitted speed (km/h)"), 1),
    ]
    return Sheet("run", t("The run, every 0.1 s"), columns, rows())


def sheets(page: Page) -> list[Sheet]:
    """The events, and every cycle of both runs."""
    try:
        runs = runs_of(page)
    except Unfinished:
        return []
    return [events_sheet(page, runs), _frames_sheet(page, runs)]
