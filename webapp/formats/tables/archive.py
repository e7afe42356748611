"""The XML parts of an xlsx file, as a stream of elements with bounded time and memory."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.sax.handler import ContentHandler

from defusedxml.expatreader import create_parser

from engine import InputError
from engine.scenario import refusal
from engine.stepwise import budget
from webapp.formats.decoding import unreadable

MOST_INFLATED_BYTES = 50 * 2**20
MOST_ELEMENTS = 1_500_000
_MOST_PARTS = 10_000
_DEEPEST = 50
_CHUNK_BYTES = 2**18  # more than the longest cell that Excel writes


class Element(NamedTuple):
    """An element without its namespace. It comes after its children."""

    tag: str
    attributes: Any
    text: str


class _Collector(ContentHandler):
    def __init__(self) -> None:
        super().__init__()
        self.open: list[Any] = []
        self.closed: list[Element] = []
        self.text: list[str] = []

    def startElement(self, name: str, attrs: Any) -> None:
        self.open.append(attrs)
        self.text.clear()

    def characters(self, content: str) -> None:
        self.text.append(content)

    def endElement(self, name: str) -> None:
        self.closed.append(Element(name.rpartition(":")[2], self.open.pop(), "".join(self.text)))
        self.text.clear()


def _inflates_too_far() -> InputError:
    return refusal(
        "",
        "the workbook unpacks to more than {megabytes} MB or {elements} XML elements; "
        "copy the table alone into a new file",
        megabytes=MOST_INFLATED_BYTES // 2**20,
        elements=MOST_ELEMENTS,
    )


class Archive:
    """The zip file `data`. All of its parts together count towards the limits above."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > _MOST_PARTS:
            raise unreadable()
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._bytes = self._elements = 0
        parts = self._zip.infolist()
        if sum(part.file_size for part in parts) > MOST_INFLATED_BYTES:
            raise _inflates_too_far()
        # zipfile unpacks the other methods without a bound, and xlsx does not allow them.
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise unreadable()

    def elements(self, path: str) -> Iterator[Element]:
        """The elements of the part at `path`, each after its children."""
        collector, parser = _Collector(), create_parser(forbid_dtd=True)
        parser.setContentHandler(collector)
        with self._zip.open(path) as part:
            while chunk := part.read(_CHUNK_BYTES):
                budget.check()
                parser.feed(chunk)
                self._bytes += len(chunk)
                self._elements += len(collector.closed)
                if self._bytes > MOST_INFLATED_BYTES or self._elements > MOST_ELEMENTS:
                    raise _inflates_too_far()
                if len(collector.open) > _DEEPEST or (len(chunk) == _CHUNK_BYTES and not collector.closed):
                    raise unreadable()
                yield from collector.closed
                collector.closed.clear()
        parser.close()
        yield from collector.closed
