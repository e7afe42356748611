"""The line, as a scenario gives it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.scenario.base import Number, Part, Position, Speed, TopSpeed, one_message, ordered_by
from engine.scenario.problems import invalid

MOST_GRADIENTS = 10_000
MOST_SPEED_LIMITS = 1_000
MOST_SECTIONS = 200
MOST_BALISE_GROUPS = 2_000

ReleaseSpeed = Annotated[
    Speed | Literal["onboard"] | None,
    one_message(lambda: invalid("", 'must be a speed from 0 to 600 km/h, "onboard", or empty')),
]


class SpeedLimit(Part):
    from_m: Position
    kmh: Speed


class Gradient(Part):
    from_m: Position
    permille: Annotated[Number, Field(ge=-254, le=254)]


class Section(Part):
    from_m: Position
    to_m: Position

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.to_m <= self.from_m:
            invalid("to_m", "must lie beyond the section's start at {start} m", start=self.from_m)
        return self


Sections = Annotated[tuple[Section, ...], Field(max_length=MOST_SECTIONS), ordered_by("from_m")]
Accuracy = Annotated[Number, Field(ge=0, le=63)]
"""Q_LOCACC."""


class BaliseGroup(Part):
    at_m: Position
    accuracy_m: Accuracy = 12


class Stop(Part):
    """The end of authority and the supervised location. The last three keys serve 3.13.9.4.8.2."""

    eoa_m: Position
    svl_m: Position = Field(default_factory=lambda given: given.get("eoa_m"))
    release_speed_kmh: ReleaseSpeed = None
    level: Literal[1, 2] = 2
    balise_before_eoa_m: Annotated[Number, Field(ge=0, le=50_000)] = 0
    location_accuracy_m: Accuracy = 12

    @model_validator(mode="after")
    def _svl_not_before_eoa(self) -> Self:
        if self.svl_m < self.eoa_m:
            invalid("svl_m", "the SvL cannot lie before its EOA at {eoa} m", eoa=self.eoa_m)
        return self


class Track(Part):
    line_speed_kmh: TopSpeed
    speed_limits: Annotated[
        tuple[SpeedLimit, ...], Field(max_length=MOST_SPEED_LIMITS), ordered_by("from_m")
    ] = ()
    gradients: Annotated[tuple[Gradient, ...], Field(max_length=MOST_GRADIENTS), ordered_by("from_m")] = ()
    reduced_adhesion: Sections = ()
    stop: Stop | None = None
    balises: Annotated[tuple[BaliseGroup, ...], Field(max_length=MOST_BALISE_GROUPS), ordered_by("at_m")] = ()
    brake_inhibitions: Sections = ()
