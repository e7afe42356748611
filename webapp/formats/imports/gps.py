"""Fixes from a satellite receiver: GPX files, and the distance run from one fix to the next."""

from typing import Any
from xml.sax import SAXException, SAXParseException
from xml.sax.handler import ContentHandler

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from engine.results import Array
from engine.scenario import MOST_SAMPLES, refusal
from engine.stepwise import budget
from webapp.formats.tables.cells import GridRow
from webapp.formats.tables.header import Body

_WGS84_RADIUS_M = 6_378_137.0
_WGS84_ECCENTRICITY_SQUARED = 6.69437999014e-3
_CHORD_M = 50
_CHUNK_CHARACTERS = 2**17
_DEEPEST = 50
_HEADINGS = ["time", "latitude", "longitude", "speed [m/s]"]


def distance_run(latitude: Array, longitude: Array) -> Array:
    """The distance [m] from the first fix to each, given in degrees on WGS 84; NaN where there is no fix.

    A step against the direction of the track around it counts backwards, so that the scatter of a standing
    train's fixes does not add up.
    """
    known = np.isfinite(latitude + longitude) & ((latitude != 0) | (longitude != 0))  # 0, 0 means no fix
    distance = np.full(len(latitude), np.nan)
    if not known.any():
        return distance
    north, east = np.radians(latitude[known]), np.unwrap(np.radians(longitude[known]))
    middle = (north[1:] + north[:-1]) / 2
    flattened = 1 - _WGS84_ECCENTRICITY_SQUARED * np.sin(middle) ** 2
    across = _WGS84_RADIUS_M / np.sqrt(flattened)  # the radii of curvature
    meridian = across * (1 - _WGS84_ECCENTRICITY_SQUARED) / flattened
    steps = across * np.cos(middle) * np.diff(east) + 1j * meridian * np.diff(north)
    places, summed = np.append(0, steps.cumsum()), np.append(0, abs(steps).cumsum())
    behind = summed.searchsorted(summed[:-1] - _CHORD_M)
    ahead = summed.searchsorted(summed[1:] + _CHORD_M).clip(max=len(steps))
    is_backwards = (steps * (places[ahead] - places[behind]).conj()).real < 0
    distance[known] = np.append(0, np.where(is_backwards, -abs(steps), abs(steps)).cumsum())
    return distance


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
