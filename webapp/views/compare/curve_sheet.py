"""The curves of the targets on show, as a table to export."""

from collections.abc import Iterator, Sequence

from engine.results import CURVE_COLUMNS, curve_rows, prepare
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.context import Page
from webapp.ui.terms import MODEL_NAMES


def curve_sheet(page: Page) -> Sheet:
    """Each limit's position by speed. The rows are worked out only when they are read."""
    t = page.t
    kinds = {"speed_limit": t("Speed limit"), "eoa": "EOA", "svl": "SvL"}

    def rows() -> Iterator[Sequence[Cell]]:
        window, targets = page.window, prepare(page.scenario).targets
        shown = {*window.targets, *(target.number for target in targets if window.shows(target))}
        for row in curve_rows(page.scenario, sorted(shown)):
            yield kinds[row.kind], row.target_m, row.target_kmh, row.speed_kmh, row.curve_m, *row.limits_m

    headers = (
        t("Target"),
        t("Target (m)"),
        t("Target speed (km/h)"),
        t("Speed (km/h)"),
        t("EBD or SBD (m)"),
        *(f"{t(MODEL_NAMES[model])}: {name} (m)" for model, name in CURVE_COLUMNS),
    )
    return Sheet(
        "curves", t("Curves: each limit's position by speed"), [(each, 2) for each in headers], rows()
    )
