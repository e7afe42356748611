"""The Compare view's tables, for CSV files."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine import compare
from engine.results.comparison import finite
from engine.supervision.monitoring import MODELS
from engine.supervision.target import LIMITS
from webapp.charts.frames import Columns, unpacked_frames
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.context import Page
from webapp.ui.terms import MODEL_NAMES
from webapp.views.compare.build_up import PARTS, sketches_of
from webapp.views.compare.build_up_charts import Sketch
from webapp.views.compare.numbers import frames_of


def _limits(page: Page, columns: Columns) -> Sheet:
    t = page.t
    wanted = {
        "current.{}.m": t("Current, before the target (m)"),
        "proposed.{}.m": t("Proposed, before the target (m)"),
        "gain.{}.m": t("Gain (m)"),
        "gain.{}.s": t("Gain (s)"),
    }
    if page.options.pin:
        wanted |= {f"pin.{model}.{{}}.m": f"Δ {t(MODEL_NAMES[model])} (m)" for model in MODELS}
    rows: list[Sequence[Cell]] = [
        [name, *(finite(columns[key.format(name)]) for key in wanted)] for name in LIMITS
    ]
    for label, key in (
        (t("Exposure"), "exposure.now"),
        (t("Exposure at the worst moment"), "exposure.worst"),
    ):
        rows.append([label, 0, finite(columns[key]), *[None] * (len(wanted) - 2)])
    return Sheet("limits", t("Limits"), [(t("Limit"), 0), *((header, 1) for header in wanted.values())], rows)


def _all_targets(page: Page) -> Sheet:
    t = page.t

    def rows() -> Iterator[Sequence[Cell]]:
        result = page.results.of(compare, page.scenario)
        for model in MODELS:
            for target in getattr(result, model).targets:
                head = (t(MODEL_NAMES[model]), target.position_m, target.speed_kmh)
                for name, point in target.limits.items():
                    yield *head, name, point.position_m, point.speed_kmh, target.t_be_s, target.t_bs_s

    headers = (
        t("Model"),
        t("Target (m)"),
        t("Target speed (km/h)"),
        t("Limit"),
        t("Position (m)"),
        t("Speed (km/h)"),
    )
    return Sheet(
        "targets", t("Limits of every target"), [(h, 2) for h in (*headers, "T_be (s)", "T_bs (s)")], rows()
    )


def _shares(page: Page, columns: Columns) -> Sheet:
    t = page.t
    head = [(t("Step"), 0), (t("Switched on"), 0), ("T_be (s)", 2), ("T_bs (s)", 2), (t("Gain (m)"), 1)]
    rows = [
        (
            t(part.label),
            t("yes") if part.is_on(page.scenario) else t("no"),
            *(finite(columns.get(f"{part.name}.{key}", np.nan)) for key in ("t_be", "t_bs", "metres")),
        )
        for part in PARTS
    ]
    return Sheet("build-up", t("Brake build-up"), head, rows)


def _lines(page: Page, sketch: Sketch, columns: Columns) -> Sheet:
    """The points of a build-up chart's named lines."""
    rows = [
        (line.label, *point)
        for line in sketch.lines
        for pair in zip(line.x, line.y, strict=True)
        if line.label
        and None not in (point := [finite(columns[at]) if isinstance(at, str) else at for at in pair])
    ]
    head = [(page.t("Curve"), 0), *((axis["title"]["text"], 3) for axis in (sketch.x, sketch.y))]
    return Sheet(sketch.name, sketch.title, head, rows)


def sheets(page: Page) -> list[Sheet]:
    """The tables on show, the limits of every target and, while the build-up panel is open, its charts."""
    columns = unpacked_frames(frames_of(page))
    charts = [_lines(page, sketch, columns) for sketch in sketches_of(page)] if page.options.build_up else []
    return [_limits(page, columns), _shares(page, columns), *charts, _all_targets(page)]
