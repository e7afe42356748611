"""Reading a file gives a preview: what was taken for what, what is still open, and what would change."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from engine import InputError, Scenario
from engine.scenario import Problem, phrase, refusal
from webapp.formats.choices import Choices, Undecided, finding
from webapp.formats.documents import usable
from webapp.formats.imports import osrd, placing, ttobench
from webapp.formats.imports.changes import Changes, ScenarioData, changed_document, found_at
from webapp.formats.imports.content import (
    LINE,
    NATIONAL_VALUES,
    RECORDING,
    SCENARIO,
    TRAIN,
    Content,
    check_size,
    content_of,
)
from webapp.formats.imports.national import has_national_values, national_body, national_changes
from webapp.formats.imports.recordings import recording_body, recording_changes
from webapp.formats.tables.catalogue import CATALOGUE, RECORDED
from webapp.formats.tables.header import Body, header_place
from webapp.formats.tables.reader import sheets_of, table_body
from webapp.formats.tables.rows import table_rows
from webapp.formats.tables.text import text_grid

_GRADIENTS = "track.gradients"
_IS_ANOTHER_KIND = {
    LINE: phrase("this is a TTOBench line"),
    TRAIN: phrase("this is a train"),
    NATIONAL_VALUES: phrase("this is a list of national values"),
    RECORDING: phrase("this is a GPX recording"),
    SCENARIO: phrase("this is a scenario or a story, which is opened and not imported"),
}


@dataclass
class ImportPreview:
    """`kind` is a table's path, or one of those in `content`. There are `changes` once all is settled."""

    kind: str
    choices: Choices
    body: Body | None = None
    problems: list[Problem] = field(default_factory=list)
    changes: Changes | None = None


def _table_changes(preview: ImportPreview, source: bytes | str, document: ScenarioData) -> Changes:
    table, choices = CATALOGUE[preview.kind], preview.choices
    preview.body = table_body(source, table, choices)
    choices.stop_if_open()
    line_speed = found_at(document, "track.line_speed_kmh")
    between = (
        line_speed if preview.kind == "track.speed_limits" and isinstance(line_speed, int | float) else 0
    )
    rows, end = table_rows(preview.body, table, choices, float(between))
    places: list[Any] = [row[table.columns[0].key] for row in rows]
    return Changes(
        {preview.kind: rows}, (places[0], places[-1] if end is None else end) if table.is_profile else None
    )


def _kind_of_cells(source: bytes | str, choices: Choices) -> str:
    """For a file that comes with no word of what it is: the one kind whose header it has."""
    tables = {path: table for path, table in CATALOGUE.items() if table.is_profile} | {RECORDING: RECORDED}
    sheets = list(sheets_of(source).values()) if isinstance(source, bytes) else []
    fitting = []
    for kind, table in tables.items():
        grids = [text_grid(source, table)] if isinstance(source, str) else sheets
        if any(header_place(grid.head, table) is not None for grid in grids):
            fitting.append(kind)
    fitting = [RECORDING] if RECORDING in fitting else fitting  # which has positions and speeds too
    if any(map(has_national_values, sheets)):
        fitting.append(NATIONAL_VALUES)
    question = None if len(fitting) == 1 else finding("which table does the file hold?")
    kinds = (*CATALOGUE, NATIONAL_VALUES, RECORDING)
    return choices.settle("content", kinds, (*fitting, _GRADIENTS)[0], question)


def _changes(preview: ImportPreview, content: Content, document: ScenarioData) -> Changes:
    choices, data = preview.choices, content.data
    if content.kind == SCENARIO or (content.kind and preview.kind not in ("", content.kind)):
        raise InputError(Problem("", _IS_ANOTHER_KIND[content.kind], {"kind": content.kind}))
    preview.kind = preview.kind or content.kind or _kind_of_cells(data, choices)
    check_size(0 if isinstance(data, dict) else len(data), preview.kind)
    if preview.kind in (LINE, TRAIN) and not content.kind:
        raise refusal("", "this is text or a table, not the JSON of TTOBench or OSRD")
    if preview.kind == LINE:
        return ttobench.line_changes(data, document, choices.remarks)
    if preview.kind == TRAIN:
        read = osrd.rolling_stock_changes if osrd.is_rolling_stock(data) else ttobench.train_changes
        return read(data, choices.remarks)
    if preview.kind == NATIONAL_VALUES:
        preview.body = national_body(data, choices)
        choices.stop_if_open()
        return national_changes(preview.body, document, choices)
    if preview.kind == RECORDING:
        preview.body = recording_body(data, choices)
        choices.stop_if_open()
        return recording_changes(preview.body, Scenario.checked(document).state.position_m, choices)
    return _table_changes(preview, data, document)


def read_import(
    source: bytes | str, kind: str, document: ScenarioData, given: Mapping[str, str], *, strict: bool = True
) -> ImportPreview:
    """What the file's bytes or the pasted text `source` would change in `document`, with the choices `given`.

    `kind` is what the user says it is, or "". Unless `strict`, a file that shows itself to be of another
    kind is read as that. Bad input raises nothing: it is in the preview's `problems`.
    """
    preview = ImportPreview(kind, Choices(given))
    try:
        check_size(len(source), kind or RECORDING)
        content = content_of(source)
        if content.kind and not strict:
            preview.kind = ""
        with suppress(Undecided):
            preview.changes = _changes(preview, content, document)
    except InputError as error:
        preview.problems = list(error.problems)
    return preview


def _is_too_fast(scenario: Scenario) -> bool:
    return scenario.state.speed_kmh > scenario.top_speed_kmh


def finished(
    document: ScenarioData, previews: Sequence[ImportPreview], *, reverse: bool, move: bool
) -> tuple[ScenarioData, Scenario, list[Problem]]:
    """`document`, which has the changes of `previews`, made ready for use; its scenario; and remarks on it.

    With `reverse` the line is turned. With `move` the train and the stop go to the ends of the imported
    tables. A whole line or train moves or slows the train by itself, if it must. Raises `InputError`.
    """
    remarks: list[Problem] = []
    extents = {each.kind: each.changes.extent for each in previews if each.changes and each.changes.extent}
    line, known = extents.get(LINE), extents.get(_GRADIENTS) or extents.get(LINE)
    if extents and (move or (line and reverse)):
        starts, ends = zip(*extents.values(), strict=True)
        extent = line or (min(starts), max(*ends, min(starts) + 1))
        document = changed_document(document, placing.moved_onto(document, extent))
        if not reverse:
            remarks.append(
                finding(
                    "The train is now at {place} m, and any stop at {stop} m.",
                    place=extent[0],
                    stop=extent[1],
                )
            )
    if reverse:
        document = placing.turned(document, remarks)
        line = line and (0 - line[1], 0 - line[0])
    has_train = any(each.kind == TRAIN for each in previews)
    if line or move or (has_train and _is_too_fast(Scenario.checked(document))):
        document = placing.with_train_fitted(document, line, remarks)
    scenario = usable(document)
    if has_train:
        remarks += placing.kept_settings(scenario)
    if extents or reverse:
        remarks += placing.warnings(scenario, known[1] if known and not reverse else None)
    return document, scenario, remarks
