"""The import under way. The browser holds the file, and sends it with each request."""

import base64
import binascii
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated

from pydantic import Field

from engine import InputError, Scenario
from engine.scenario import Part, Problem, refusal
from webapp.formats import documents, tokens
from webapp.formats.choices import NO, YES, Choices
from webapp.formats.imports import placing
from webapp.formats.imports.changes import changed_document
from webapp.formats.imports.content import (
    LINE,
    MOST_RECORDING_BYTES,
    NATIONAL_VALUES,
    RECORDING,
    SCENARIO,
    check_size,
    content_of,
)
from webapp.formats.imports.preview import ImportPreview, finished, read_import
from webapp.formats.tables.catalogue import CATALOGUE, SELECTOR, UNUSED
from webapp.language import Language
from webapp.state.link import Link, step_link
from webapp.state.options import ViewOptions
from webapp.state.story import Story
from webapp.state.ui_state import LONGEST_DRAFT, MOST_IMPORT_CHOICES

ANY_FILE = "import"
IMPORT_DIALOGS = (*CATALOGUE, NATIONAL_VALUES, RECORDING, ANY_FILE)
"""Each is named after what it imports."""
_GZIP = 16 + zlib.MAX_WBITS


class Upload(Part):
    """Pasted `text`, or a file of `size` bytes. One that is too large comes without its content."""

    text: str = ""
    name: Annotated[str, Field(max_length=300)] = ""
    size: Annotated[int, Field(ge=0)] = 0
    gzip: str | None = None
    """The file's content, compressed, in base64."""

    def content(self) -> bytes | str:
        """The file's bytes, or the text. Raises `InputError`."""
        if self.gzip is None:
            check_size(self.size, RECORDING if self.size > MOST_RECORDING_BYTES else "")
            return self.text
        inflater = zlib.decompressobj(_GZIP)
        try:
            data = inflater.decompress(base64.b64decode(self.gzip), MOST_RECORDING_BYTES + 1)
        except (binascii.Error, ValueError, zlib.error):
            data = b""
        check_size(len(data), RECORDING)
        if not inflater.eof:
            raise refusal("", "the file did not arrive whole; try again")
        return data


@dataclass(frozen=True)
class PendingImport:
    """What the dialog shows. There is a `scenario` once nothing is open or wrong."""

    file_name: str
    preview: ImportPreview
    scenario: Scenario | None = None
    remarks: list[Problem] = field(default_factory=list)


def pending_import(
    scenario: Scenario, dialog: str, upload: Upload, given: Mapping[str, str]
) -> PendingImport:
    """What `upload` would make of `scenario`, in the dialog of that name and with the choices `given`."""
    kind, document = "" if dialog == ANY_FILE else dialog, documents.essentials(scenario)
    try:
        preview = read_import(upload.content(), kind, document, given, strict=False)
    except InputError as error:
        return PendingImport(upload.name, ImportPreview(kind, Choices({}), problems=list(error.problems)))
    choices, changes = preview.choices, preview.changes
    if changes is None:
        return PendingImport(upload.name, preview)
    is_off = changes.extent and preview.kind != LINE and placing.lies_off(scenario, changes.extent)
    move, reverse = bool(is_off) and choices.flag("move"), bool(changes.extent) and choices.flag("reverse")
    try:
        _, result, remarks = finished(
            changed_document(document, changes.values), [preview], reverse=reverse, move=move
        )
    except InputError as error:
        preview.problems = list(error.problems)
        return PendingImport(upload.name, preview)
    return PendingImport(upload.name, preview, result, [*choices.remarks, *remarks])


def opens_as_it_is(upload: Upload) -> bool:
    """Whether `upload` is a scenario or a story. Raises `InputError` for a kind of file that is of no use."""
    content = upload.content()
    return not content.strip() or content_of(content).kind == SCENARIO  # an empty file is refused there


def with_choice(given: Mapping[str, str], key: str, value: str | bool) -> dict[str, str]:
    """`given` with one more choice, and without those that it makes void."""
    value = value[:LONGEST_DRAFT] if isinstance(value, str) else YES if value else NO
    kind, _, number = key.partition(".")
    kept = {each: answer for each, answer in given.items() if each != key}
    if kind in ("content", "sheet"):
        kept = {each: answer for each, answer in kept.items() if each == "content"}
    elif kind == "column":
        shared = value in (UNUSED, SELECTOR, "kdry")
        rivals = [each for each in kept if each.startswith("column.") and kept[each] == value and not shared]
        void = {
            *rivals,
            f"where.{number}",
            f"unit.{value}",
            *(["downhill"] if "sign" in (value, given.get(key)) else []),
        }
        kept = {each: answer for each, answer in kept.items() if each not in void}
    return dict([*kept.items(), (key, value)][-MOST_IMPORT_CHOICES:]) if value else kept


def imported(link: Link, pending: PendingImport) -> Link:
    """`link` with the import. Raises `InputError` while something is open or wrong."""
    preview = pending.preview
    if pending.scenario is None:
        raise InputError(
            *preview.problems, *(each.question for each in preview.choices.open if each.question)
        )
    link = replace(link, scenario=pending.scenario)
    if preview.kind == LINE:
        link = link.with_options(example=None)
    if preview.kind == RECORDING:
        return link.with_options(view="drive", t=0)
    return link.with_options(to=None, span=None) if preview.changes and preview.changes.extent else link


def opened_file(link: Link, upload: Upload, t: Language) -> Link:
    """The scenario in `upload`, or the first step of the story in it. Raises `InputError`."""
    content = upload.content()
    data = documents.parse(content if isinstance(content, bytes) else content.encode(errors="replace"))
    if isinstance(data, dict) and "steps" in data:
        story = Story.checked(data)
        return step_link(link.with_options(story=tokens.encode(story), step=None).options, 1, t)
    shown = ViewOptions(view=link.options.view, study=link.options.study)
    return Link(documents.usable(data), link.options.showing(shown))


def reversed_line(link: Link) -> tuple[Link, list[Problem]]:
    """`link` with its line run the other way, and what to say about that."""
    _, scenario, remarks = finished(documents.essentials(link.scenario), [], reverse=True, move=False)
    return replace(link, scenario=scenario).with_options(to=None, span=None), remarks
