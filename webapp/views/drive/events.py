"""The events of both runs in one table, in their order along the line."""

import heapq
from collections.abc import Iterator
from itertools import groupby, islice
from operator import itemgetter

from engine.results import MODELS
from engine.stepwise import Event
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.cards import remark, sheet_card
from webapp.ui.context import Page
from webapp.ui.nodes import Node
from webapp.ui.terms import MODEL_NAMES
from webapp.views.drive.account import event_name, shown_place
from webapp.views.drive.exports import moment_columns
from webapp.views.drive.numbers import Runs

MOST_ROWS = 120


def _moment(page: Page, event: Event) -> tuple[float, float, float]:
    """In whole metres, so that two trains at one halt are told apart by their times."""
    return round(shown_place(page, event.position_m)), event.time_s, event.speed_kmh


def _rows(page: Page, runs: Runs) -> Iterator[list[Cell]]:
    """By place, since one train draws ahead of the other. What both meet at one moment shares a row."""
    columns = (
        [(_moment(page, event), side, event_name(page, event)) for event in run.events]
        for side, run in enumerate(runs)
    )
    direction = 1 if page.window.long else -1
    merged = heapq.merge(*columns, key=lambda entry: (direction * entry[0][0], entry[0][1]))
    for moment, events in groupby(merged, itemgetter(0)):
        names: tuple[list[str], list[str]] = ([], [])
        for _, side, name in events:
            names[side].append(name)
        yield [*moment, *("; ".join(each) for each in names)]


def events_card(page: Page, runs: Runs) -> Node:
    """With a column for each model."""
    t, rows = page.t, list(islice(_rows(page, runs), MOST_ROWS + 1))
    time, place, speed = moment_columns(page)
    columns = [place, time, speed, *((t(MODEL_NAMES[model]), 0) for model in MODELS)]
    rest = t("The first {count} rows. Export has all events.", count=str(MOST_ROWS))
    sheet = Sheet("events", t("Events"), columns, rows[:MOST_ROWS])
    return sheet_card(sheet, t, remark(rest, t) if rows[MOST_ROWS:] else None)
