"""One national value as it is written: Yes and No, units, per cent, and the steps of Kv and Kr."""

import re
from decimal import Decimal
from typing import Any

from engine.scenario import NationalValues, refusal
from webapp.formats.tables.catalogue import METRES, SPEEDS, word_set
from webapp.formats.tables.cells import quoted
from webapp.formats.tables.numbers import parsed
from webapp.formats.tables.units import folded

STEP_NAMES = word_set("Q_NVKVINTSET V_NVKVINT M_NVKVINT L_NVKRINT M_NVKRINT")
KNOWN = STEP_NAMES | {"Q_NVLOCACC"} | {name for name in NationalValues.model_fields if name.isupper()}
NO_BRAKING = word_set(
    "NID_C D_VALIDNV Q_SCALE Q_NVKINT V_NVSHUNT V_NVSTFF V_NVONSIGHT V_NVLIMSUPERV V_NVUNFIT V_NVREL "
    "D_NVROLL V_NVALLOWOVTRP V_NVSUPOVTRP D_NVOVTRP T_NVOVTRP D_NVPOTRP M_NVCONTACT T_NVCONTACT "
    "M_NVDERUN D_NVSTFF Q_NVDRIVER_ADHES Q_NVSRBKTRG"
)
"""The other variables of packet 3. They concern modes and functions that the model does not have."""

_ONE = Decimal(1)
_CONFIDENCE_LEVELS = [Decimal("0.5"), *(1 - Decimal(10) ** -n for n in range(1, 10))]
_NO_CAP_CODES = (61, 62, 63)
_NO_CAP = re.compile(r"no (cap|max|limit)|none$|unlimited|kein|unbegrenzt|∞")
_YES = re.compile(r"(yes|ja|oui|true|wahr|1|y|allowed|permitted)\b(?![.,]\d)")
_NO = re.compile(r"(no|nein|non|false|falsch|0|n|not allowed|not permitted)\b(?![.,]\d)")
_IN_WORDS = {
    "Q_NVEMRRLS": ("stand ?still|stillstand", "permitted speed|no longer exceeded|immediate"),
    "Q_NVKVINTSET": ("freight|gueter", "passenger|reise|personen"),
}
"""The words for 0, and for 1."""
_UNITS = {
    "A": {"m/s²": _ONE},
    "V": SPEEDS,
    "L": METRES,
    "Q": METRES,
    "M": {"%": Decimal("0.01"), "fraction": _ONE},
}


def _flag(name: str, cell: str) -> bool:
    text = folded(cell)
    said = {value for value, pattern in ((False, _NO), (True, _YES)) if pattern.match(text)}
    if not said and name in _IN_WORDS:
        said = {bool(code) for code, words in enumerate(_IN_WORDS[name]) if re.search(words, text)}
    if len(said) != 1 or "/" in text:
        raise refusal("", 'must be Yes or No, 1 or 0, not "{text}"', text=quoted(cell))
    return said.pop()


def _confidence_level(value: Decimal, unit: str, cell: str) -> int:
    """The code of M_NVEBCL, from that code, a percentage or a fraction."""
    if unit != "%" and value in range(10):
        return int(value)
    level = value / 100 if unit == "%" or value > 1 else value
    if level not in _CONFIDENCE_LEVELS:
        raise refusal(
            "",
            'must be a code from 0 to 9, or 50, 90, 99, 99.9 … 99.9999999 %, not "{text}"',
            text=quoted(cell),
        )
    return _CONFIDENCE_LEVELS.index(level)


def value_of(name: str, cell: str, unit: str) -> Any:
    """The scenario's value for `name`, from the text `cell` and the `unit` that stands beside it, if any."""
    if name[0] == "Q" and name != "Q_NVLOCACC":
        return _flag(name, cell)
    is_cap = name.startswith("A_NVMAXREDADH")
    if is_cap and _NO_CAP.match(folded(cell)):
        return None
    numeral = parsed(cell)
    if numeral is None:
        raise refusal("", '"{text}" is not a number', text=quoted(cell))
    value, unit = min(numeral.by_mark.values(), key=abs), numeral.unit or unit
    if name == "L_NVKRINT" and unit in ("", "m"):  # whole metres, so 1,500 is no fraction
        value = max(numeral.by_mark.values())
    scales = _UNITS[name[0]]
    if unit and unit not in scales:
        raise refusal("", "cannot be in {unit}", unit=unit)
    if name == "M_NVEBCL":
        return _confidence_level(value, unit, cell)
    return None if is_cap and value in _NO_CAP_CODES else float(value * scales.get(unit, _ONE))


class StepTables:
    """Kv and Kr, from their variables in the packet's order: each step's start, then its factor."""

    def __init__(self) -> None:
        self._kv: dict[bool | None, dict[float, list[float]]] = {}
        self._kr: dict[float, float] = {}
        self._is_passenger: bool | None = None
        self._speed = self._length = 0.0

    def add(self, name: str, value: Any) -> None:
        """Take the next variable of the list, whose `name` is one of `STEP_NAMES`."""
        if name == "Q_NVKVINTSET":
            self._is_passenger, self._speed = value, 0.0
        elif name == "V_NVKVINT":
            self._speed = value
        elif name == "L_NVKRINT":
            self._length = value
        elif name == "M_NVKRINT":
            if self._length in self._kr:
                raise refusal("", "is given twice for one step; put each step's start before its factor")
            self._kr[self._length] = value
        else:
            factors = self._kv.setdefault(self._is_passenger, {}).setdefault(self._speed, [])
            if len(factors) > bool(self._is_passenger):
                raise refusal("", "is given twice for one step; put each step's start before its factor")
            factors.append(value)

    def tables(self) -> dict[str, Any]:
        """The scenario's tables by their key. Kv for no named kind of train holds for both."""
        tables: dict[str, Any] = {}
        if freight := self._kv.get(False, self._kv.get(None)):
            tables["kv_freight"] = [{"from_kmh": speed, "k": k[0]} for speed, k in freight.items()]
        if passenger := self._kv.get(True, self._kv.get(None)):
            tables["kv_passenger"] = [{"from_kmh": v, "a": k[0], "b": k[-1]} for v, k in passenger.items()]
        if self._kr:
            tables["kr"] = [{"from_m": length, "k": k} for length, k in self._kr.items()]
        return tables
