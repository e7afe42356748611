"""The Compare view's tables, for CSV files."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine import compare
from engine.results import LIMITS, MODELS, finite
from webapp.charts.frames import Columns, unpacked_frames
from webapp.formats.sheets import Cell, Sheet
from webapp.ui.context import Page
from webapp.ui.terms import MODEL_NAMES
from webapp.views.compare.build_up import sketches_of
from webapp.views.compare.build_up_charts import Sketch
from webapp.views.compare.curve_sheet import curve_sheet
from webapp.views.compare.limits import limits_title
from webapp.views.compare.numbers import frames_of
from webapp.views.compare.shares import rows_of


def _limits(page: Page, columns: Columns) -> Sheet:
    t = page.t
    wanted = {
        "current.{}.m": t("Current, before the target (m)"),
        "proposed.{}.m": t("Proposed, before the target (m)"),
        "gain.{}.m": t("Gain of this moment (m)"),
        "gain.{}.s": t("Gain of this moment (s)"),
        "current.reached.{}.m": t("Current, met before the target (m)"),
        "proposed.reached.{}.m": t("Proposed, met before the target (m)"),
        "approach.{}.m": t("Gain on the approach (m)"),
        "approach.{}.s": t("Gain on the approach (s)"),
    }
    if page.options.pin:
        wanted |= {f"pin.{model}.{{}}.m": f"Δ {t(MODEL_NAMES[model])} (m)" for model in MODELS}

    def passed(name: str) -> str:
        return ", ".join(t(MODEL_NAMES[model]) for model in MODELS if columns[f"{model}.{name}.passed"])

    rows: list[Sequence[Cell]] = [
        [name, *(finite(columns[key.format(name)]) for key in wanted), passed(name)] for name in LIMITS
    ]
    for label, key in ((t("Exposure"), "now"), (t("Exposure at the worst moment"), "worst")):
        exposures = (finite(columns[f"{model}.exposure.{key}"]) for model in MODELS)
        rows.append([label, *exposures, *[None] * (len(wanted) - 1)])
    head = [(limits_title(page), 0), *((header, 1) for header in wanted.values()), (t("Already passed"), 0)]
    return Sheet("limits", t("Limits"), head, rows)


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
    head = [(t("Step"), 0), (t("Switched on"), 0), ("T_be (s)", 2), ("T_bs (s)", 2)]
    rows = [
        (
            t(row.label),
            t("yes") if row.is_on else t("no"),
            *(finite(columns.get(f"{row.key}.{key}", np.nan)) for key in ("t_be", "t_bs", "metres")),
        )
        for row in rows_of(page.scenario.proposal)
    ]
    return Sheet("build-up", t("Brake build-up"), [*head, (t("Gain on the approach (m)"), 1)], rows)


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
    return [_limits(page, columns), _shares(page, columns), *charts, _all_targets(page), curve_sheet(page)]
