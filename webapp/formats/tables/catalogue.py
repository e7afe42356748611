"""The tables that can be imported: their columns, and the words and units that head them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from pydantic import TypeAdapter

from engine.scenario import (
    Driving,
    GammaBrakes,
    InhibitedTables,
    NationalValues,
    Part,
    Recording,
    Track,
    Train,
)
from engine.stepwise import cached_property
from webapp.formats.tables.units import CHAINAGE, ONE_IN


@dataclass(frozen=True)
class Quantity:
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
    is_far_apart: bool = False
    """Whether its rows usually lie hundreds of metres apart, so that small numbers look like kilometres."""

    @property
    def unit(self) -> str:
        """The scenario's unit."""
        return next(iter(self.scales))

    @property
    def is_position(self) -> bool:
        """Whether this is a place or a length."""
        return self.unit == "m"


@dataclass(frozen=True)
class TableSchema:
    """The field `name` of `owner`. Ranges and row limits are the engine's.

    `extras` are columns that a sheet may have besides, and that the rows are worked out from.
    """

    owner: type[Part]
    name: str
    columns: tuple[Quantity, ...]
    extras: tuple[Quantity, ...] = ()

    @property
    def quantities(self) -> dict[str, Quantity]:
        """All columns, by their role."""
        return {quantity.key: quantity for quantity in (*self.columns, *self.extras)}

    @property
    def is_profile(self) -> bool:
        """Whether each row gives a value that holds along the line, up to the next row."""
        return END in self.extras

    @property
    def is_along_line(self) -> bool:
        """Whether the first column holds places on the line."""
        return self.owner in (Track, Driving)

    @cached_property
    def adapter(self) -> TypeAdapter[Any]:
        """The engine's validation of the rows."""
        return TypeAdapter(self.owner.model_fields[self.name].rebuild_annotation())

    @cached_property
    def _schema(self) -> dict[str, Any]:
        return self.adapter.json_schema()

    @property
    def most_rows(self) -> int:
        """How many rows the engine takes."""
        return int(_first_choice(self._schema)["maxItems"])

    def limits(self, key: str) -> tuple[float, float]:
        """The least and the greatest value of the column `key`."""
        row = next(row for row in self._schema["$defs"].values() if key in row["properties"])
        number = _first_choice(row["properties"][key])
        return number["minimum"], number["maximum"]


def _first_choice(schema: dict[str, Any]) -> Any:
    return schema.get("anyOf", [schema])[0]


def word_set(text: str) -> frozenset[str]:
    """The words of `text`."""
    return frozenset(text.split())


UNUSED, SELECTOR = "unused", "line"
"""The roles of a column that is not read, and of one that tells lines or directions apart."""
_ONE = Decimal(1)
METRES = {"m": _ONE, "km": Decimal(1000), CHAINAGE: _ONE} | {
    "mi": Decimal("1609.344"),
    "yd": Decimal("0.9144"),
    "ft": Decimal("0.3048"),
}
SPEEDS = {"km/h": _ONE, "m/s": Decimal("3.6"), "mph": Decimal("1.609344")}
_RATIO = {"fraction": _ONE, "%": Decimal("0.01")}

END_WORDS = word_set("to end until bis ende")
DOWNHILL_WORDS = word_set("gefaelle downhill downgrade fall descent")
_START = word_set("from start begin at von ab beginn anfang")
_PLACE = word_set(
    "position pos location distance chainage station kilometrage x s d "
    "ort standort lage weg distanz entfernung kilometrierung stationierung streckenkilometer"
)
_LINE = word_set("track line section strecke strecken abschnitt bahn")
_SPEED = word_set("speed velocity v geschwindigkeit geschw tempo")

_FROM_M = Quantity("from_m", METRES, _START | _PLACE, _LINE, ("m", "km"), is_far_apart=True)
_GRADIENT_FROM_M = replace(_FROM_M, fillers=_LINE | {"gradient"})
_TO_M = Quantity("to_m", METRES, END_WORDS, _PLACE | _LINE)
END = replace(_TO_M, optional=True, may_have_gaps=True)
LENGTH = Quantity("length_m", METRES, word_set("length len laenge"), _LINE, optional=True)
SIGN = Quantity("sign", {"": _ONE}, word_set("sign vorzeichen"), optional=True)
_TRAIN_LENGTH = Quantity(
    "from_m", METRES, _START | word_set("length laenge zuglaenge l"), word_set("train"), ("m",)
)
_PERMILLE = Quantity(
    "permille",
    {"‰": _ONE, "%": Decimal(10), "fraction": Decimal(1000), ONE_IN: Decimal(1000)},
    word_set("gradient gradients grade slope incline i neigung steigung laengsneigung streckenneigung")
    | DOWNHILL_WORDS,
    _LINE | {"g"},
    ("‰", "%", ONE_IN),
)
_KMH = Quantity(
    "kmh",
    SPEEDS,
    _SPEED
    | word_set("limit speedlimit vmax vzul vzg hg tempolimit")
    | word_set("hoechstgeschwindigkeit streckengeschwindigkeit geschwindigkeitsbegrenzung"),
    _LINE | word_set("max maximum permitted zul zulaessig zulaessige"),
    tuple(SPEEDS),
)
_FROM_KMH = Quantity("from_kmh", SPEEDS, _START | _SPEED, telling_units=tuple(SPEEDS))
_MS2 = Quantity(
    "ms2",
    {"m/s²": _ONE},
    word_set("deceleration decel a verzoegerung bremsverzoegerung"),
    word_set("brake normal service emergency"),
    ("m/s²",),
)
_ACCELERATION = Quantity(
    "acceleration_ms2",
    {"m/s²": _ONE},
    word_set("acceleration accel a beschleunigung"),
    telling_units=("m/s²",),
    may_have_gaps=True,
)
_OVER_S = Quantity("over_s", {"s": _ONE}, word_set("over duration dauer"), optional=True, may_have_gaps=True)
_K = Quantity("k", _RATIO, word_set("k kv kr factor faktor"), word_set("int"))
_A = Quantity("a", _RATIO, word_set("a"), _K.names | _K.fillers)
_B = replace(_A, key="b", names=word_set("b"))
_KWET = Quantity("kwet", _RATIO, word_set("kwet wet nass"), word_set("k rst"), optional=True)
KDRY = Quantity("kdry", _RATIO, word_set("kdry dry trocken"), word_set("k rst ebcl"), optional=True)
CONFIDENCE_LEVELS = 10
_KN = replace(_MS2, names=word_set("kn k"), fillers=word_set("plus minus"))
_BALISE_M = replace(_FROM_M, key="at_m", fillers=_LINE | word_set("balise group"))
_ACCURACY_M = Quantity(
    "accuracy_m",
    {"m": _ONE},
    word_set("accuracy genauigkeit locacc"),
    word_set("q location"),
    optional=True,
    may_have_gaps=True,
)
_EOA_M = replace(_FROM_M, key="eoa_m", names=_FROM_M.names | word_set("eoa halt stop"))
_SVL_M = Quantity("svl_m", METRES, word_set("svl"), optional=True, may_have_gaps=True)
_DWELL_S = replace(_OVER_S, key="dwell_s", names=word_set("dwell haltezeit"), fillers=word_set("time"))

CATALOGUE = {
    "track.gradients": TableSchema(Track, "gradients", (_GRADIENT_FROM_M, _PERMILLE), (END, LENGTH, SIGN)),
    "track.speed_limits": TableSchema(Track, "speed_limits", (_FROM_M, _KMH), (END, LENGTH)),
    "track.reduced_adhesion": TableSchema(Track, "reduced_adhesion", (_FROM_M, _TO_M)),
    "track.brake_inhibitions": TableSchema(Track, "brake_inhibitions", (_FROM_M, _TO_M)),
    "track.balises": TableSchema(Track, "balises", (_BALISE_M, _ACCURACY_M)),
    "train.kn_plus": TableSchema(Train, "kn_plus", (_FROM_KMH, _KN)),
    "train.kn_minus": TableSchema(Train, "kn_minus", (_FROM_KMH, _KN)),
    "train.normal_service": TableSchema(Train, "normal_service", (_FROM_KMH, _MS2)),
    "train.brakes.service": TableSchema(GammaBrakes, "service", (_FROM_KMH, _MS2)),
    "train.brakes.emergency": TableSchema(GammaBrakes, "emergency", (_FROM_KMH, _MS2, _KWET, KDRY)),
    "train.brakes.inhibited.service": TableSchema(InhibitedTables, "service", (_FROM_KMH, _MS2)),
    "train.brakes.inhibited.emergency": TableSchema(
        InhibitedTables, "emergency", (_FROM_KMH, _MS2, _KWET, KDRY)
    ),
    "national_values.kv_freight": TableSchema(NationalValues, "kv_freight", (_FROM_KMH, _K)),
    "national_values.kv_passenger": TableSchema(NationalValues, "kv_passenger", (_FROM_KMH, _A, _B)),
    "national_values.kr": TableSchema(NationalValues, "kr", (_TRAIN_LENGTH, _K)),
    "drive.actions": TableSchema(
        Driving, "actions", (replace(_FROM_M, key="at_m", is_far_apart=False), _ACCELERATION, _OVER_S)
    ),
    "drive.halts": TableSchema(Driving, "halts", (_EOA_M, _SVL_M, _DWELL_S)),
}


def _recorded(key: str, scales: Mapping[str, Decimal], names: frozenset[str], *telling: str) -> Quantity:
    """A column of a recording, which a logger may have left empty here and there."""
    fillers = word_set(
        "gps gnss train zug track " + ("date datum local" if key == "time_s" else "wgs ist actual")
    )
    return Quantity(key, scales, names, fillers, telling, optional=key != "time_s", may_have_gaps=True)


RECORDED = TableSchema(
    Recording,
    "",
    (
        _recorded(
            "time_s",
            {"s": _ONE, "ms": Decimal("0.001"), "min": Decimal(60), "days": Decimal(86_400)},
            word_set("time timestamp stamp datetime t utc elapsed zeit uhrzeit zeitstempel"),
            "s",
        ),
        _recorded("position_m", METRES, _PLACE - {"x"} | word_set("odometer odometry dist"), "km"),
        _recorded("speed_kmh", SPEEDS, _SPEED, *SPEEDS),
        _recorded("latitude", {"°": _ONE}, word_set("latitude lat breite breitengrad")),
        _recorded("longitude", {"°": _ONE}, word_set("longitude lon lng long laenge laengengrad")),
    ),
)
