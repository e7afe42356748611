"""Numbers as people type them into a field, in either language's format."""

import math
import re

from engine.scenario import refusal
from webapp.language import Language

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def read_number(typed: str, largest: float = math.inf) -> float:
    """Both decimal marks are understood. "1,600" is refused if 1600 is no more than `largest`."""
    text = " ".join(typed.replace("−", "-").replace("’", "'").split())
    if not text:
        raise refusal("", "is required")
    readings = []
    if _PLAIN.fullmatch(text):
        readings.append(float(text.replace(",", ".")))
    if grouped := _GROUPED.fullmatch(text):
        readings.append(float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"))
    if not readings:
        raise refusal("", '"{text}" is not a number', text=typed[:40])
    if len(readings) == 2 and abs(readings[1]) <= largest:
        raise refusal(
            "",
            '"{text}" can be read in two ways; type {whole}, or {decimal} for the decimal number',
            text=text,
            whole=readings[1],
            decimal=f"{text}0",
        )
    return readings[0]


def write_number(value: float, t: Language) -> str:
    """The text for a field, which `read_number` reads back without doubt."""
    text = t.plain(value)
    return f"{text}0" if _EITHER.fullmatch(text) else text
