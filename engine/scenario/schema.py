"""The scenario: everything that a result depends on. docs/scenario.md describes each key."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, Strict, model_validator

from engine.scenario.base import (
    Acceleration,
    Flag,
    Number,
    Part,
    Position,
    Seconds,
    Speed,
)
from engine.scenario.driving import Driving
from engine.scenario.national import NationalValues
from engine.scenario.problems import invalid
from engine.scenario.recording import Recording
from engine.scenario.track import Track
from engine.scenario.train import Train

Baseline = Literal["3.4.0", "3.6.0", "4.0.0"]
LAMBDA_TOP_SPEED_KMH = 200


class State(Part):
    position_m: Position
    speed_kmh: Speed
    acceleration_ms2: Acceleration = 0
    position_error_m: Annotated[Number, Field(ge=0, le=1000)] = 0


class Timing(Part):
    t_warning_s: Seconds = 2
    t_driver_s: Seconds = 4
    t_indication_s: Seconds | None = None

    @model_validator(mode="after")
    def _warning_after_permitted(self) -> Self:
        if self.t_warning_s > self.t_driver_s:
            invalid(
                "t_warning_s",
                "cannot exceed T_driver of {time} s, or W would come before P",
                time=self.t_driver_s,
            )
        return self


class Proposal(Part):
    trusted_fraction: Annotated[Number, Field(ge=0, le=1)] = 1
    reduce_by_deceleration: Flag = False
    reduce_by_speed_drop: Flag = False
    keep_current_ebi: Flag = False
    fastest_release_s: Annotated[Number, Field(gt=0, le=600)] | None = None


class Scenario(Part):
    """A train, a line, a state and the rules to apply. Build one with `Scenario.model_validate(data)`."""

    version: Literal[1] = 1
    title: Annotated[str, Strict(), Field(max_length=200)] = ""
    baseline: Baseline = "3.6.0"
    train: Train
    track: Track
    state: State
    national_values: NationalValues = NationalValues()
    timing: Timing = Timing()
    proposal: Proposal = Proposal()
    drive: Driving = Driving()
    recording: Recording | None = None

    @property
    def top_speed_kmh(self) -> float:
        return self.train.max_speed_kmh or self.track.line_speed_kmh

    @model_validator(mode="wrap")
    @classmethod
    def _known_version(cls, data: Any, handler: Any) -> Any:
        # Before anything else: a later version's new keys are not the cause.
        version = data.get("version", 1) if isinstance(data, dict) else 1
        if version != 1 or isinstance(version, bool):
            invalid("version", "is not known; this release reads version 1")
        return handler(data)

    @model_validator(mode="after")
    def _speeds_within_conversion_model(self) -> Self:
        top = "train.max_speed_kmh" if self.train.max_speed_kmh else "track.line_speed_kmh"
        for name, speed in ((top, self.top_speed_kmh), ("state.speed_kmh", self.state.speed_kmh)):
            if self.train.brakes.kind == "lambda" and speed > LAMBDA_TOP_SPEED_KMH:
                invalid(
                    name,
                    "the conversion model covers trains up to {fastest} km/h; a faster one needs gamma data",
                    fastest=LAMBDA_TOP_SPEED_KMH,
                )
        return self
