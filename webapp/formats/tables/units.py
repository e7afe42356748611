"""How units are spelled, in headings and beside numbers."""

import re
import unicodedata

CHAINAGE = "km+m"
ONE_IN = "1:n"

# A spelling comes before those that it begins with. Some are here only to be refused by name.
_SPELLINGS = {
    ONE_IN: r"1 ?(?::|/|in) ?[nx]|(?:1|one) in|1 ?:",
    "km/h": r"km ?(?:/|per|pro)? ?h(?:r|our)?|kph",
    "m/s²": r"m ?/? ?s ?(?:\^|\*\*)?-?2|m/s/s",
    "m/s": r"m ?/ ?s|mps",
    "mph": r"mph|mi/h|miles per hour",
    "‰": r"‰|[o0]/(?:oo|00)|%o|per ?mill?e?|pro ?mille?|mm/m|m/km",
    "%": r"%|per ?cent|pro[zc]ent|pct",
    "fraction": r"\[-\]|\(-\)|fraction|m/m",
    "km": r"km|kilomet(?:er|re)[sn]?",
    "m": r"m|met(?:er|re)[sn]?",
    "s": r"s|secs?|seconds?|sek|sekunden?",
    "mi": r"mi|miles?",
    "ft": r"ft|feet",
    "°": r"°|deg|degrees?",
    "yd": r"yds?|yards?",
    "ms": r"ms|millis(?:econds?)?",
    "min": r"minutes?|minuten|(?<=[(\[])min",
}
_ANY = "|".join(f"({spelling})" for spelling in _SPELLINGS.values())
_ALONE = re.compile(_ANY)
_WITHIN = re.compile(rf"(?:(?<![a-z])|(?=\W))(?:{_ANY})(?![a-z])")
_FOLDED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "_": " ", "−": "-", "–": "-"})


def folded(text: str) -> str:
    """Text without differences of case, spacing and umlauts."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_FOLDED).split())


def _unit(match: re.Match[str]) -> str:
    return next(unit for unit, found in zip(_SPELLINGS, match.groups(), strict=True) if found)


def unit_named(text: str) -> str:
    """The unit that `text` spells, or ""."""
    match = _ALONE.fullmatch(folded(text))
    return _unit(match) if match else ""


def split_units(text: str) -> tuple[str, frozenset[str]]:
    """Folded `text` without its units, and those units."""
    return _WITHIN.sub(" ", text), frozenset(map(_unit, _WITHIN.finditer(text)))
