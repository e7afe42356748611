"""The maps as tables, with a row for each state."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.stepwise import SIDE, GainMap, StatusMap
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.context import Page
from webapp.ui.terms import STATUS_NAMES


def gain_sheet(page: Page, found: GainMap) -> Sheet:
    """No gain is given for a limit that is passed."""
    t = page.t
    answers = t("no"), t("yes")

    def rows() -> Iterator[Sequence[Cell]]:
        for cell in np.ndindex(SIDE, SIDE):
            gain = None if found.passed[cell] else found.gain_m.item(*cell)
            flags = (answers[flag.item(*cell)] for flag in (found.no_limits, found.never_met, found.passed))
            state = found.speed_kmh.item(cell[1]), found.deceleration_ms2.item(cell[0])
            yield *state, found.on_approach_m.item(*cell), gain, *flags

    columns = [
        (t("Speed (km/h)"), 2),
        (t("Deceleration (m/s²)"), 3),
        (t("Gain at {limit} on the approach (m)", limit=page.options.risk.limit), 1),
        (t("Of this moment (m)"), 1),
        (t("No limits"), 0),
        (t("Met only today"), 0),
        (t("Already passed"), 0),
    ]
    return Sheet("gain-map", t("Map of the gain"), columns, rows())


def status_sheet(page: Page, found: StatusMap) -> Sheet:
    """Both models' status and exposure."""
    t = page.t
    statuses = [t(name) for name in STATUS_NAMES]

    def rows() -> Iterator[Sequence[Cell]]:
        for cell in np.ndindex(SIDE, SIDE):
            names = (statuses[codes[cell]] for codes in (found.current, found.proposed))
            state = page.window.origin - found.position_m.item(cell[1]), found.speed_kmh.item(cell[0])
            yield *state, *names, found.current_exposure_m.item(*cell), found.exposure_m.item(*cell)

    columns = [
        (t("Before the target (m)"), 1),
        (t("Speed (km/h)"), 2),
        (t("Current"), 0),
        (t("Proposed"), 0),
        (t("Exposure today (m)"), 1),
        (t("Exposure under the proposal (m)"), 1),
    ]
    return Sheet("status-map", t("Map of status and exposure"), columns, rows())
