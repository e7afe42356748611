"""What a file holds, told by its content and never by its name."""

from typing import Any, NamedTuple

from engine import InputError
from engine.scenario import refusal
from webapp.formats import documents
from webapp.formats.decoding import decoded, notation_of
from webapp.formats.imports import osrd, ttobench
from webapp.formats.imports.national import names_national_values

MOST_BYTES = 10 * 2**20
MOST_RECORDING_BYTES = 32 * 2**20
LINE, TRAIN, NATIONAL_VALUES, RECORDING, SCENARIO = (
    "line",
    "train",
    "national_values",
    "recording",
    "scenario",
)
_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"


class Content(NamedTuple):
    """`data` is parsed JSON, an xlsx file's bytes, or text. `kind` is "" for cells of any table."""

    kind: str
    data: Any


def check_size(size: int, kind: str) -> None:
    """Refuse `size` bytes if they are too many for a file of this `kind`."""
    most = MOST_RECORDING_BYTES if kind == RECORDING else MOST_BYTES
    if size > most:
        raise refusal(
            "",
            "the input is larger than {megabytes} MB; copy the table alone into a new file",
            megabytes=most // 2**20,
        )


def _other_kind(notation: str) -> InputError:
    return refusal(
        "",
        "this is {notation}, which cannot be imported; tables come as CSV or xlsx, and lines and trains "
        "as the JSON of TTOBench or OSRD",
        notation=notation,
    )


def kind_of_json(data: Any) -> str:
    """`LINE`, `TRAIN`, `SCENARIO` (which may be a story), or "" for JSON of another kind."""
    if ttobench.is_line(data):
        return LINE
    if ttobench.is_train(data) or osrd.is_rolling_stock(data):
        return TRAIN
    own = {"train", "track", "state", "steps", "version", "title"}
    return SCENARIO if isinstance(data, dict) and own & data.keys() and "railjson_version" not in data else ""


def content_of(source: bytes | str) -> Content:
    """What a file's bytes or pasted text hold. Raises `InputError` for a kind that cannot be imported."""
    check_size(len(source), RECORDING if isinstance(source, str) or not source.startswith(_ZIP) else "")
    if isinstance(source, bytes):
        if source.startswith(_OLE):
            raise refusal(
                "", "the file is an old .xls workbook or has a password; save it as plain xlsx or CSV"
            )
        if source.startswith(_ZIP):
            return Content("", source)
        source = decoded(source)
    notation = notation_of(source)
    if notation == "JSON":
        data = documents.parse(source.encode(errors="replace"))
        if kind := kind_of_json(data):
            return Content(kind, data)
        raise refusal(
            "", "this is JSON, but neither a scenario, a TTOBench line or train, nor OSRD rolling stock"
        )
    if notation == "GPX":
        return Content(RECORDING, source)
    if notation in ("", "YAML") and names_national_values(source):  # "M_NVEBCL: 7" is also YAML
        return Content(NATIONAL_VALUES, source)
    if notation:
        raise _other_kind(notation)
    return Content("", source)
