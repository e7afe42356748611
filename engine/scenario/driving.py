"""How a run is driven, as a scenario gives it."""

from typing import Annotated, Literal

from pydantic import Field

from engine.scenario.base import Acceleration, Deceleration, Number, Part, Position, Seconds, ordered_by

MOST_ACTIONS = 100


class DriverAction(Part):
    at_m: Position
    acceleration_ms2: Acceleration
    over_s: Seconds = 0


class Driving(Part):
    """How a run is driven: `driver` up to the first action, and the actions from there on."""

    actions: Annotated[tuple[DriverAction, ...], Field(max_length=MOST_ACTIONS), ordered_by("at_m")] = ()
    driver: Literal["steady", "permitted"] = "steady"
    comfort_ms2: Deceleration = 0.7
    stop_short_m: Annotated[Number, Field(ge=0, le=1000)] = 20
