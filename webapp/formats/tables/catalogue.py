"""The tables that can be imported: their columns, and the words and units that head them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from pydantic import TypeAdapter

from engine.scenario.base import Part
from engine.scenario.driving import Driving
from engine.scenario.national import NationalValues
from engine.scenario.track import Track
from engine.scenario.train import GammaBrakes, Train
from webapp.formats.tables.units import CHAINAGE


@dataclass(frozen=True)
class Column:
    """A heading fits if it has one of `names`, or only one of `telling_units`, and else only `fillers`.

    `scales` holds the factor from each unit to the scenario's, which comes first.
    """

    key: str
    scales: Mapping[str, Decimal]
    names: frozenset[str]
    fillers: frozenset[str] = frozenset()
    telling_units: tuple[str, ...] = ()
    optional: bool = False
    may_have_gaps: bool = False

    @property
    def unit(self) -> str:
        return next(iter(self.scales))

    @property
    def is_position(self) -> bool:
        return self.unit == "m"


@dataclass(frozen=True)
class Table:
    """The field `name` of `owner`. Ranges and row limits are the engine's.

    A row holds up to the next one. Where a sheet also says where each ends, `end` is read to check that.
    """

    owner: type[Part]
    name: str
    columns: tuple[Column, ...]
    end: Column | None = None

    @cached_property
    def adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.owner.model_fields[self.name].rebuild_annotation())

    @cached_property
    def _schema(self) -> dict[str, Any]:
        return self.adapter.json_schema()

    @property
    def most_rows(self) -> int:
        return int(_first_choice(self._schema)["maxItems"])

    def limits(self, key: str) -> tuple[float, float]:
        (row,) = self._schema["$defs"].values()
        number = _first_choice(row["properties"][key])
        return number["minimum"], number["maximum"]


def _first_choice(schema: dict[str, Any]) -> Any:
    return schema.get("anyOf", [schema])[0]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ONE = Decimal(1)
_METRES = {"m": _ONE, "km": Decimal(1000), CHAINAGE: _ONE}
_RATIO = {"-": _ONE, "%": Decimal("0.01")}

END_WORDS = _words("to end until bis ende")
DOWNHILL_WORDS = _words("gefaelle downhill downgrade fall descent")
_START = _words("from start begin at von ab beginn anfang")
_PLACE = _words(
    "position pos location distance chainage station kilometrage x "
    "ort standort lage weg distanz entfernung kilometrierung stationierung streckenkilometer"
)
_LINE = _words("track line section strecke strecken abschnitt bahn")
_SPEED = _words("speed velocity v geschwindigkeit geschw tempo")

_FROM_M = Column("from_m", _METRES, _START | _PLACE, _LINE, ("m", "km"))
_TO_M = Column("to_m", _METRES, END_WORDS, _PLACE | _LINE)
_END_M = replace(_TO_M, optional=True, may_have_gaps=True)
_LENGTH = Column("from_m", _METRES, _START | _words("length laenge zuglaenge l"), _words("train"), ("m",))
_PERMILLE = Column(
    "permille",
    {"‰": _ONE, "%": Decimal(10)},
    _words("gradient gradients grade slope incline i neigung steigung laengsneigung streckenneigung")
    | DOWNHILL_WORDS,
    _LINE,
    ("‰", "%"),
)
_KMH = Column(
    "kmh",
    {"km/h": _ONE},
    _SPEED
    | _words("limit speedlimit vmax vzul vzg hg tempolimit")
    | _words("hoechstgeschwindigkeit streckengeschwindigkeit geschwindigkeitsbegrenzung"),
    _LINE | _words("max maximum permitted zul zulaessig zulaessige"),
    ("km/h", "mph"),
)
_FROM_KMH = Column("from_kmh", {"km/h": _ONE}, _START | _SPEED, telling_units=("km/h", "mph"))
_MS2 = Column(
    "ms2",
    {"m/s²": _ONE},
    _words("deceleration decel a verzoegerung bremsverzoegerung"),
    _words("brake normal service emergency"),
    ("m/s²",),
)
_ACCELERATION = Column(
    "acceleration_ms2", {"m/s²": _ONE}, _words("acceleration accel a beschleunigung"), telling_units=("m/s²",)
)
_OVER_S = Column("over_s", {"s": _ONE}, _words("over duration dauer"), optional=True, may_have_gaps=True)
_K = Column("k", _RATIO, _words("k kv kr factor faktor"), _words("int"))
_A = Column("a", _RATIO, _words("a"), _K.names | _K.fillers)
_B = replace(_A, key="b", names=_words("b"))
_KWET = Column("kwet", _RATIO, _words("kwet wet nass"), _words("k rst"), optional=True)
KDRY = Column("kdry", _RATIO, _words("kdry dry trocken"), _words("k rst ebcl"), optional=True)
CONFIDENCE_LEVELS = 10

CATALOGUE = {
    "track.gradients": Table(Track, "gradients", (_FROM_M, _PERMILLE), _END_M),
    "track.speed_limits": Table(Track, "speed_limits", (_FROM_M, _KMH), _END_M),
    "track.reduced_adhesion": Table(Track, "reduced_adhesion", (_FROM_M, _TO_M)),
    "train.normal_service": Table(Train, "normal_service", (_FROM_KMH, _MS2)),
    "train.brakes.service": Table(GammaBrakes, "service", (_FROM_KMH, _MS2)),
    "train.brakes.emergency": Table(GammaBrakes, "emergency", (_FROM_KMH, _MS2, _KWET, KDRY)),
    "national_values.kv_freight": Table(NationalValues, "kv_freight", (_FROM_KMH, _K)),
    "national_values.kv_passenger": Table(NationalValues, "kv_passenger", (_FROM_KMH, _A, _B)),
    "national_values.kr": Table(NationalValues, "kr", (_LENGTH, _K)),
    "drive.actions": Table(Driving, "actions", (replace(_FROM_M, key="at_m"), _ACCELERATION, _OVER_S)),
}
TABLES = tuple(CATALOGUE)
