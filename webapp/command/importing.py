"""`etcs-curves import`: files are read into a scenario file."""

import json
from argparse import Action, ArgumentError, ArgumentParser, Namespace
from typing import Any

from webapp.command.choosing import add_choices, objections, taken
from webapp.command.terminal import STREAM, Failure, about, emit, read, rewrite, shown_name, tell
from webapp.formats import documents
from webapp.formats.imports.changes import changed_document
from webapp.formats.imports.content import (
    LINE,
    MOST_RECORDING_BYTES,
    NATIONAL_VALUES,
    RECORDING,
    TRAIN,
    kind_of_json,
)
from webapp.formats.imports.preview import ImportPreview, finished, read_import
from webapp.formats.tables.catalogue import CATALOGUE

_TABLE = "a table, as CSV or xlsx"
_FILES = {
    LINE: ("--line", "a TTOBench line, with its stops"),
    TRAIN: ("--train", "a TTOBench train, or OSRD rolling stock"),
    NATIONAL_VALUES: ("--national-values", "a list of names and values, as text or xlsx"),
    "track.gradients": ("--gradients", _TABLE),
    "track.speed_limits": ("--speed-limits", _TABLE),
    "track.balises": ("--balises", _TABLE),
    "track.brake_inhibitions": ("--brake-inhibitions", _TABLE),
    RECORDING: ("--recording", "a recorded run, as CSV, xlsx or GPX"),
}
"""In the order in which they are applied, so that a table can replace a part of a line."""


class _File(Action):
    def __call__(
        self, parser: ArgumentParser, given: Namespace, name: Any, option: str | None = None
    ) -> None:
        if self.dest in given.files:
            raise ArgumentError(self, "may be given only once")
        given.files, given.last_file = given.files | {self.dest: name}, self.dest


def add_arguments(parser: ArgumentParser) -> None:
    """The arguments of `import`."""
    parser.add_argument(
        "file", metavar="SCENARIO", help="the file to change; with -, from standard input to standard output"
    )
    parser.set_defaults(files={})
    for kind, (option, text) in _FILES.items():
        parser.add_argument(option, dest=kind, metavar="FILE", action=_File, help=text)
    parser.add_argument("--reverse", action="store_true", help="then run the whole line the other way")
    parser.add_argument(
        "--move",
        action="store_true",
        help="put the train at the start of the imported tables, the stop at their end",
    )
    add_choices(
        parser,
        "Each belongs to the FILE named before it. Only those that a file leaves open are needed.",
        roles="from_m, to_m, length_m, permille, sign, kmh, value, or another key",
        units="permille, %, fraction, 1:n",
    )


def scenario_document(name: str) -> Any:
    """The JSON in the file `name`, unless that is a file to import and not a scenario."""
    document = documents.parse(read(name, documents.MOST_BYTES))
    if (kind := kind_of_json(document)) in _FILES:
        raise Failure(
            f"{shown_name(name)}: this is a {kind}, not a scenario; "
            f"bring it into one with: etcs-curves import SCENARIO {_FILES[kind][0]} FILE"
        )
    return document


def _faults(preview: ImportPreview, name: str) -> list[str]:
    where = f"{shown_name(name)}: {preview.kind}: " if preview.kind in CATALOGUE else f"{shown_name(name)}: "
    other = next((problem.values.get("kind") for problem in preview.problems), None)
    advice = f"; give it with {_FILES[other][0]}" if isinstance(other, str) and other in _FILES else ""
    return [where + line + advice for line in objections(preview)]


def run(given: Namespace) -> None:
    """Change the scenario file, if every file can be read and nothing is open; then say what was taken."""
    files = given.files
    if not files and not given.reverse:
        raise Failure(
            "import: give --gradients, --speed-limits or both, "
            "or --line, --train, --national-values or --reverse"
        )
    if [given.file, *files.values()].count(STREAM) > 1:
        raise Failure("import: only one of the files can be standard input")
    with about(given.file):
        document = scenario_document(given.file)
    previews, faults = [], []
    for kind in (kind for kind in _FILES if kind in files):
        before_any = given.answers.get("", {}) if kind == next(iter(files)) else {}
        with about(files[kind]):
            source = read(files[kind], MOST_RECORDING_BYTES)
        previews.append(
            preview := read_import(source, kind, document, before_any | given.answers.get(kind, {}))
        )
        faults += _faults(preview, files[kind])
        document = changed_document(document, preview.changes.values if preview.changes else {})
    if faults:
        raise Failure(*faults)
    with about(given.file):
        document, _, remarks = finished(document, previews, reverse=given.reverse, move=given.move)
        text = json.dumps(document, indent=2, ensure_ascii=False) + "\n"
        if given.file != STREAM:
            rewrite(given.file, text)
    if given.file == STREAM:
        emit(text)
    for preview in previews:
        for line in taken(preview):
            tell(f"{shown_name(files[preview.kind])}: {line}")
        if preview.changes and preview.kind in CATALOGUE:
            count = len(preview.changes.values[preview.kind])
            tell(f"{preview.kind} now has {count} {'row' if count == 1 else 'rows'}")
    for remark in remarks:
        tell(str(remark))
