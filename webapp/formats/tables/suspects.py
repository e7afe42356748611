"""Unused columns that could change what a table means: ends, lengths, a sign, or a line's number."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from engine.scenario import Problem
from engine.stepwise import budget
from webapp.formats.choices import finding
from webapp.formats.tables.catalogue import (
    END,
    END_WORDS,
    LENGTH,
    SELECTOR,
    SIGN,
    UNUSED,
    TableSchema,
    word_set,
)
from webapp.formats.tables.header import Body
from webapp.formats.tables.headings import heading
from webapp.formats.tables.numbers import parsed
from webapp.formats.tables.units import folded

DOWNHILL = word_set("down downhill fall falling descent gefaelle fallend - -1")
UPHILL = word_set("up uphill rise rising ascent steigung steigend + +1 1 level flat eben 0")
_NAME_A_LINE = word_set(
    "line route track direction dir strecke streckennummer linie gleis richtung fahrtrichtung "
    "ligne voie sens linea binario"
)
_COUNTERS = word_set("no nr row step stufe id")
_HARMLESS = _COUNTERS | word_set(
    "radius curvature cant height altitude elevation year hoehe ueberhoehung jahr "
    "speed v vmax geschwindigkeit gradient neigung tunnel tracks gleise signal freight passenger"
)
_FREE_TEXT = word_set("note notes remark remarks comment comments station bemerkung kommentar bahnhof")
_MOST_CELLS_SAMPLED = 100_000


def _number(cell: str, mark: str = ".") -> float | None:
    numeral = parsed(cell)
    return float(numeral.by_mark.get(mark, max(numeral.by_mark.values()))) if numeral else None


def _is_ordered(values: list[float]) -> bool:
    return values in (sorted(values), sorted(values, reverse=True))


class Suspects:
    """The columns of `body` beside `roles`, which holds the role of each place; the user set `chosen`."""

    def __init__(
        self, body: Body, table: TableSchema, roles: Mapping[int, str], chosen: Mapping[int, str]
    ) -> None:
        self._body, self._table, self._roles, self._chosen = body, table, dict(roles), chosen
        self._places = {role: place for place, role in roles.items()}
        self._first = self._places.get(table.columns[0].key, self._places.get(LENGTH.key, 0))
        sample = body.rows[: _MOST_CELLS_SAMPLED // len(body.headings)]
        self._rows = [row for row in sample if parsed(row.cell(self._first))]
        # The decimal mark is settled later. Here it is one under which the positions are in order.
        by_mark = {mark: [_number(row.cell(self._first), mark) or 0 for row in self._rows] for mark in ".,"}
        self._mark = max(
            by_mark, key=lambda mark: (_is_ordered(by_mark[mark]), -sum(map(abs, by_mark[mark])))
        )
        self._starts = by_mark[self._mark]

    def findings(self) -> Iterator[tuple[int, str, Problem | None]]:
        """Each suspect's place, its likely role, and what to ask unless that is sure."""
        if self._could_be_lengths():
            question = finding(
                'the column "{name}" does not rise from row to row; it may hold lengths, not positions',
                name=self._body.name_of(self._first),
            )
            yield self._first, "from_m", question
        for place in range(len(self._body.headings)):
            budget.check()
            if place not in self._roles and self._rows:
                yield from self._examined(place)

    def _examined(self, place: int) -> Iterator[tuple[int, str, Problem | None]]:
        cells = [row.cell(place) for row in self._rows]
        words, name = heading(self._body.headings[place]).words, self._body.name_of(place)
        numbers = [_number(cell, self._mark) for cell in cells]
        is_numeric = 2 * sum(number is not None for number in numbers) + bool(self._body.header) > len(
            numbers
        )
        counts = len(cells) > 2 and numbers == list(range(1, len(cells) + 1))
        absent = [column for column in self._table.columns if column.key not in self._places]
        if signs := self._signs(cells, words):
            # "Up" and "down" also name a line's two tracks; but the sections of those would overlap.
            is_sure = signs <= DOWNHILL | UPHILL and bool(signs & DOWNHILL and signs & UPHILL)
            is_sure &= "down" not in signs or END.key in self._places
            question = finding('the unused column "{name}" may hold the sign', name=name)
            yield (place, SIGN.key, None) if is_sure else (place, UNUSED, question)
        elif self._table.is_along_line and self._tells_lines_apart(place, cells, words):
            yield place, SELECTOR, None
        elif (
            not is_numeric
            or (words & _COUNTERS)
            or (words and words <= _NAME_A_LINE)
            or (counts and self._body.header)
        ):
            return
        elif self._table.is_profile and self._is_extent(numbers, words):
            yield place, UNUSED, finding('the unused column "{name}" may hold ends or lengths', name=name)
        elif not self._body.header or (absent and not self._table.is_profile and not words & END_WORDS):
            yield place, UNUSED, finding('the column "{name}" has numbers, but no known heading', name=name)

    def _could_be_lengths(self) -> bool:
        if not self._table.is_profile or self._first in self._chosen:
            return False
        if self._places.keys() & {END.key, LENGTH.key} or len(self._starts) < 2 or min(self._starts) <= 0:
            return False
        words = heading(self._body.headings[self._first]).words
        is_loose = words <= {"distance", "d", "s", "weg", "distanz", "entfernung", "section", "abschnitt"}
        is_kilometres = not words and "km" in heading(self._body.headings[self._first]).units
        rises = self._starts == sorted(self._starts) and self._starts[0] < self._starts[-1]
        return is_loose and not is_kilometres and not rises

    def _signs(self, cells: list[str], words: frozenset[str]) -> set[str]:
        """The values of `cells` beside the slopes, if they could be their signs."""
        if SIGN not in self._table.extras or SIGN.key in self._places:
            return set()
        slopes = [_number(row.cell(self._places["permille"])) or 0 for row in self._rows]
        if min(slopes) < 0 or not (_is_ordered(self._starts) or LENGTH.key in self._places):
            return set()
        values = [folded(cell) for cell, slope in zip(cells, slopes, strict=True) if slope]
        is_two_words = len(set(values)) == 2 < len(values) and all(values)
        is_two_words |= set(values) == {"0", "1"}  # as the SRS's Q_GDIR
        is_explained = words & (_HARMLESS | _NAME_A_LINE | _FREE_TEXT)
        is_sign = DOWNHILL.intersection(values) or (is_two_words and not is_explained)
        return set(values) if is_sign else set()

    def _tells_lines_apart(self, place: int, cells: list[str], words: frozenset[str]) -> bool:
        if words & _NAME_A_LINE and words <= _NAME_A_LINE | _COUNTERS | {"number", "nummer", "name", "code"}:
            first = next(filter(None, cells), "")
            return any(row.cell(place) not in ("", first) for row in self._body.rows)
        groups = defaultdict(list)
        for cell, start in zip(cells, self._starts, strict=True):
            groups[cell].append(start)
        is_grouped = all(cells) and 1 < len(groups) < len(cells) and all(map(_is_ordered, groups.values()))
        return is_grouped and not _is_ordered(self._starts) and "from_m" in self._places

    def _is_extent(self, numbers: list[float | None], words: frozenset[str]) -> bool:
        """Whether `numbers` would fit between the rows' starts, as ends or as lengths."""
        if self._places.keys() & {END.key, LENGTH.key} or (words and words <= _HARMLESS):
            return False
        if words & (END_WORDS | LENGTH.names):
            return True
        if all(number in range(10) for number in numbers) and self._starts[-1] not in range(10):
            return False  # a count or a class
        rows = [(start, number) for start, number in zip(self._starts, numbers, strict=True) if number]
        rows.sort(reverse=self._starts[0] > self._starts[-1])
        between = [min(a, b) <= end <= max(a, b) + 1 for (a, end), (b, _) in pairwise(rows)]
        # Lengths are often in metres beside positions in kilometres.
        scale = 1000 if max(map(abs, self._starts)) < 1000 else 1
        fit = [0 < length <= abs(b - a) * scale + 1 for (a, length), (b, _) in pairwise(rows)]
        are_ends = sum(between) >= 0.8 * len(between) or all(end > start for start, end in rows)
        return not words & _HARMLESS and (are_ends or all(fit))
