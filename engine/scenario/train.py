"""The train and its brakes, as a scenario gives them."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from engine.scenario.base import (
    Deceleration,
    Flag,
    Number,
    Part,
    Seconds,
    Speed,
    TopSpeed,
    one_message,
    ordered_by,
)
from engine.scenario.problems import invalid

BrakePosition = Literal["passenger_p", "freight_p", "freight_g"]
MOST_STEPS = 31
LEAST_SHARE = 0.05
SPEED_STEPS = Field(min_length=1, max_length=MOST_STEPS)
BY_SPEED = ordered_by("from_kmh", from_zero=True)

Share = Annotated[Number, Field(ge=LEAST_SHARE, le=1)]
Kdry = Annotated[
    Share | Annotated[tuple[Share, ...], Field(min_length=10, max_length=10)],
    one_message(lambda: invalid("", "must be one factor from 0.05 to 1, or ten, one for each M_NVEBCL")),
]


class DecelerationStep(Part):
    from_kmh: Speed
    ms2: Deceleration


class EmergencyStep(DecelerationStep):
    kwet: Share = 1
    kdry: Kdry = 1


class KnStep(Part):
    from_kmh: Speed
    ms2: Annotated[Number, Field(ge=0, le=10)]


DecelerationTable = Annotated[tuple[DecelerationStep, ...], SPEED_STEPS, BY_SPEED]
EmergencyTable = Annotated[tuple[EmergencyStep, ...], SPEED_STEPS, BY_SPEED]
KnTable = Annotated[
    Annotated[tuple[KnStep, ...], SPEED_STEPS, BY_SPEED] | None,
    BeforeValidator(lambda rows: None if rows in ((), []) else rows),
]


def _reacts_in_time(name: str, reaction: float | None, build_up: float | None) -> None:
    if reaction is not None and build_up is not None and reaction > build_up:
        invalid(name, "the reaction time cannot exceed the build-up time of {time} s", time=build_up)


class LambdaBrakes(Part):
    """Brakes known by their braked weight percentage; the range is the conversion model's (3.13.3.2)."""

    kind: Literal["lambda"]
    percentage: Annotated[Number, Field(ge=30, le=250)]
    position: BrakePosition
    t_bs_s: Seconds | None = None
    t_bs_react_s: Seconds | None = None

    @model_validator(mode="after")
    def _reacts_before_built_up(self) -> Self:
        _reacts_in_time("t_bs_react_s", self.t_bs_react_s, self.t_bs_s)
        return self


class InhibitedTables(Part):
    """The decelerations without the special brakes."""

    emergency: EmergencyTable
    service: DecelerationTable


class GammaBrakes(Part):
    """Brakes known by their measured decelerations and times."""

    kind: Literal["gamma"]
    position: BrakePosition = "passenger_p"
    service: DecelerationTable
    emergency: EmergencyTable
    t_be_s: Seconds
    t_bs_s: Seconds
    t_be_react_s: Seconds = Field(default_factory=lambda given: given.get("t_be_s"))
    t_bs_react_s: Seconds = Field(default_factory=lambda given: given.get("t_bs_s"))
    inhibited: InhibitedTables | None = None

    @model_validator(mode="after")
    def _reacts_before_built_up(self) -> Self:
        _reacts_in_time("t_be_react_s", self.t_be_react_s, self.t_be_s)
        _reacts_in_time("t_bs_react_s", self.t_bs_react_s, self.t_bs_s)
        return self


class Odometry(Part):
    """How the position error grows after a balise group; the defaults are those of SUBSET-041 5.3.1.1."""

    fixed_m: Annotated[Number, Field(ge=0, le=100)] = 5
    pct: Annotated[Number, Field(ge=0, le=50)] = 5


class Train(Part):
    length_m: Annotated[Number, Field(ge=0, le=4095)]
    max_speed_kmh: TopSpeed | None = None
    rotating_mass_pct: Annotated[Number, Field(ge=0, le=50)] | None = None
    traction_cut_off_s: Annotated[Number, Field(ge=0, le=30)] = 0
    traction_cut_off_interface: Flag = False
    service_brake_interface: Flag = True
    adhesion_independent_brake: Flag = False
    antenna_to_front_m: Annotated[Number, Field(ge=0, le=50)] = 0
    normal_service: DecelerationTable | None = None
    brakes: Annotated[LambdaBrakes | GammaBrakes, Field(discriminator="kind")]
    service_brake_feedback: Flag = False
    speed_inaccuracy_pct: Annotated[Number, Field(ge=0, le=20)] | None = None
    odometry: Odometry = Odometry()
    kn_plus: KnTable = None
    kn_minus: KnTable = None

    @model_validator(mode="after")
    def _within_conversion_model(self) -> Self:
        longest = 900 if self.brakes.position == "passenger_p" else 1500
        if self.brakes.kind == "lambda" and self.length_m > longest:
            invalid(
                "length_m",
                "the conversion model covers at most {longest} m in this brake position",
                longest=longest,
            )
        return self
