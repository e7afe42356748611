"""How a run is driven, as a scenario gives it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.scenario.base import (
    STRONGEST_MS2,
    Acceleration,
    Deceleration,
    Flag,
    Number,
    Part,
    Position,
    Seconds,
    ordered_by,
)
from engine.scenario.problems import invalid

MOST_ACTIONS = 100
MOST_HALTS = 200


class DriverAction(Part):
    """From `at_m` on and within `over_s`, the driver goes to a net acceleration, or releases the brake."""

    at_m: Position
    acceleration_ms2: Acceleration | None = None
    release: Flag = False
    over_s: Seconds = 0

    @model_validator(mode="after")
    def _one_of_the_two(self) -> Self:
        if self.release and self.acceleration_ms2 is not None:
            invalid("acceleration_ms2", "cannot be given for a release, after which gravity decides")
        if not self.release and self.acceleration_ms2 is None:
            invalid("acceleration_ms2", "is needed, unless the action is a release")
        return self


class Halt(Part):
    """An end of authority on the way, which clears once the train has stood before it for `dwell_s`."""

    eoa_m: Position
    svl_m: Position = Field(default_factory=lambda given: given.get("eoa_m"))
    dwell_s: Annotated[Number, Field(ge=0, le=3600)] = 30

    @model_validator(mode="after")
    def _svl_not_before_eoa(self) -> Self:
        if self.svl_m < self.eoa_m:
            invalid("svl_m", "the SvL cannot lie before its EOA at {eoa} m", eoa=self.eoa_m)
        return self


class Driving(Part):
    """How a run is driven: `driver` up to the first action, and the actions from there on."""

    actions: Annotated[tuple[DriverAction, ...], Field(max_length=MOST_ACTIONS), ordered_by("at_m")] = ()
    driver: Literal["steady", "permitted"] = "steady"
    comfort_ms2: Deceleration = 0.7
    stop_short_m: Annotated[Number, Field(ge=0, le=1000)] = 20
    traction_ms2: Annotated[Number, Field(ge=0, le=STRONGEST_MS2)] = 0
    halts: Annotated[tuple[Halt, ...], Field(max_length=MOST_HALTS), ordered_by("eoa_m")] = ()
