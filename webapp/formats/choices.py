"""The choices that reading a file involves: what the user gave, what was taken, and what is still open.

A choice has a key and a text as its value. The dialog and the command both show whatever is recorded here.

    sheet         a sheet's name              column.N    a role, for the column with that number or heading
    unit.ROLE     a unit                      where.N     the value in that column of the rows to take
    decimal       point or comma              downhill    negative, positive, or a value of the sign's column
    direction     rising or falling           start       a position [m]
    content       what the file holds         reverse, move    yes or no
    window        a recording's [s]
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from engine.scenario import Problem, refusal
from webapp.formats.typed import read_number

YES, NO = "yes", "no"


def finding(template: str, /, **values: str | float) -> Problem:
    """A remark or a question about a file. Pass `template` as a literal, so that it gets translated."""
    return Problem("", template, values)


class ImportChoice(NamedTuple):
    """`value` is one of `answers`; without answers it is a number. A choice with a `question` is open."""

    key: str
    value: str
    answers: tuple[str, ...]
    question: Problem | None = None


class Undecided(Exception):
    """The reading cannot go on before the user has answered."""


class Choices:
    """`given` holds the user's answers by key. `made` and `remarks` fill as the file is read."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.given = dict(given)
        self.made: dict[str, ImportChoice] = {}
        self.remarks: list[Problem] = []

    @property
    def open(self) -> list[ImportChoice]:
        """The choices that the user has to make."""
        return [choice for choice in self.made.values() if choice.question]

    def settle(self, key: str, answers: Iterable[str], guess: str, question: Problem | None = None) -> str:
        """The user's answer, or else `guess`, which stays open if there is a `question`."""
        answers = tuple(answers)
        value = self.given.get(key)
        if value is not None and value not in answers:
            same = [answer for answer in answers if answer.casefold() == value.casefold()]
            if not same:
                self.made[key] = ImportChoice(key, guess, answers, _no_such_answer(value, answers))
                return guess
            value = same[0]
        self.made[key] = ImportChoice(key, value or guess, answers, None if value is not None else question)
        return value or guess

    def flag(self, key: str) -> bool:
        """A choice of yes or no, which is no unless given."""
        return self.settle(key, (NO, YES), NO) == YES

    def number(self, key: str, guess: float, question: Problem | None = None) -> float:
        """As `settle`, for a typed number."""
        text = self.given.get(key, "").strip()
        self.made[key] = ImportChoice(key, text or f"{guess:.10g}", (), None if text else question)
        return read_number(text) if text else float(guess)

    def ask(self, key: str, question: Problem) -> None:
        """Record a question that another choice answers, such as which column has a role."""
        self.made[key] = ImportChoice(key, "", (), question)

    def stop_if_open(self) -> None:
        """Raise `Undecided` if a choice is open."""
        if self.open:
            raise Undecided

    def number_columns(self, headings: list[str]) -> None:
        """Put the column's number, counted from 1, in each given key that names a column by its heading."""
        numbers = [str(place + 1) for place in range(len(headings))]
        plain = [" ".join(heading.casefold().split()) for heading in headings]
        for key in list(self.given):
            kind, _, name = key.partition(".")
            if kind not in ("column", "where") or name in numbers:
                continue
            wanted = " ".join(name.casefold().split())
            if not wanted or plain.count(wanted) != 1:
                raise refusal(
                    "",
                    'no single column is headed "{name}"; give its number, from 1 to {count}',
                    name=name[:40],
                    count=len(headings),
                )
            self.given[f"{kind}.{plain.index(wanted) + 1}"] = self.given.pop(key)


def _no_such_answer(value: str, answers: tuple[str, ...]) -> Problem:
    return finding('"{value}" is not among {answers}', value=value[:40], answers=listed(answers))


def listed(names: Iterable[str], most: int = 12) -> str:
    """The first `most` of `names`, for a message."""
    names = list(names)
    shown = [name[:40] for name in names[:most]]
    return ", ".join([*shown, "…"] if len(names) > len(shown) else shown)
