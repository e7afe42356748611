"""Texts and number formats. English stands in the code; the files in `locales/<code>/` translate it."""

import json
import math
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from engine.scenario import Problem

MARKS = {"en": (".", ","), "de": (",", ".")}
"""Each language's decimal mark and thousands separator."""
NOTHING = "–"


@cache
def catalogue(code: str) -> dict[str, str]:
    """The translations into the language `code`, by their English text."""
    if code == "en":
        return {}
    parts = sorted(files("webapp").joinpath(f"locales/{code}").iterdir(), key=str)
    return {text: own for part in parts for text, own in json.loads(part.read_text("utf-8")).items()}


@dataclass(frozen=True)
class Language:
    """Call one, by convention named `t`, with a literal English text to get it in this language."""

    code: str

    def __call__(self, template: str, /, **values: str | float) -> str:
        text = catalogue(self.code).get(template, template)
        if not values:
            return text
        return text.format(**{k: v if isinstance(v, str) else self.plain(v) for k, v in values.items()})

    @property
    def decimal_mark(self) -> str:
        """A point or a comma."""
        return MARKS[self.code][0]

    def plain(self, value: float) -> str:
        """As one would type it."""
        return f"{value + 0.0:.12g}".replace(".", self.decimal_mark)

    def number(self, value: float | None, digits: int = 0) -> str:
        """As one would print it; a dash for no value."""
        if value is None or not math.isfinite(value):
            return NOTHING
        decimal, thousands = MARKS[self.code]
        return f"{value:z,.{digits}f}".translate({46: decimal, 44: thousands, 45: "−"})

    def cause(self, problem: Problem) -> str:
        """The cause of `problem`, without its field."""
        return self(problem.template, **problem.values)


def preferred(wishes: list[str]) -> str:
    """The first of the browser's languages that the page speaks."""
    return next((code for wish in wishes if (code := wish[:2].lower()) in MARKS), "en")
