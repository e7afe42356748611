"""The track points of a GPX file."""

from typing import Any
from xml.sax import SAXException, SAXParseException
from xml.sax.handler import ContentHandler

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from engine.scenario import MOST_SAMPLES, refusal
from engine.stepwise import budget
from webapp.formats.tables.cells import GridRow
from webapp.formats.tables.header import Body

_CHUNK_CHARACTERS = 2**17
_DEEPEST = 50
_HEADINGS = ["time", "latitude", "longitude", "speed [m/s]"]


class _TrackPoints(ContentHandler):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[GridRow] = []
        self.depth = 0
        self._point: list[str] | None = None
        self._text: list[str] = []

    def startElement(self, name: str, attrs: Any) -> None:
        self.depth += 1
        self._text.clear()
        if name.rpartition(":")[2] == "trkpt":
            self._point = ["", attrs.get("lat", "").strip(), attrs.get("lon", "").strip(), ""]

    def characters(self, content: str) -> None:
        self._text.append(content)

    def endElement(self, name: str) -> None:
        self.depth -= 1
        tag = name.rpartition(":")[2]
        if self._point and tag in ("time", "speed"):
            self._point[0 if tag == "time" else 3] = "".join(self._text).strip()
        elif self._point and tag == "trkpt":
            self.rows.append(GridRow(len(self.rows) + 1, self._point))
            self._point = None


def gpx_body(text: str) -> Body:
    """The track points of a GPX file as rows, which are numbered from 1. GPX gives a speed in m/s."""
    points, parser = _TrackPoints(), create_parser(forbid_dtd=True)
    parser.setContentHandler(points)
    text = text.lstrip("\ufeff \t\r\n")
    try:
        for start in range(0, len(text), _CHUNK_CHARACTERS):
            budget.check()
            parser.feed(text[start : start + _CHUNK_CHARACTERS])
            if len(points.rows) > MOST_SAMPLES:
                raise refusal("", "a recording may have at most {most} samples", most=MOST_SAMPLES)
            if points.depth > _DEEPEST:
                raise refusal("", "the document is nested too deeply")
        parser.close()
    except (SAXException, DefusedXmlException, UnicodeError) as error:
        line = error.getLineNumber() if isinstance(error, SAXParseException) else 1
        raise refusal("", "the GPX file is damaged or cut off, at line {line}", line=line or 1) from None
    if not any(row.cells[0] for row in points.rows):
        raise refusal("", "the GPX file has no track points with times; a planned route cannot be replayed")
    headings = _HEADINGS if any(row.cells[3] for row in points.rows) else _HEADINGS[:3]
    rows = [GridRow(row.number, row.cells[: len(headings)]) for row in points.rows]
    return Body([], GridRow(0, headings), list(headings), rows, "")
