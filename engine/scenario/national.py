"""National values, under the SRS's names and with its defaults (A.3.2)."""

from typing import Annotated, Self

from pydantic import Field, Strict, model_validator

from engine.scenario.base import Flag, Number, Part, Speed, ordered_by
from engine.scenario.problems import invalid
from engine.scenario.train import BY_SPEED, SPEED_STEPS

Factor = Annotated[Number, Field(ge=0, le=2.54)]
Pivot = Annotated[Number, Field(ge=0, le=3.15)]
AdhesionCap = Annotated[Number, Field(ge=0, le=3)] | None
"""None stands for the codes 61 to 63, which set no cap."""


class KvFreight(Part):
    from_kmh: Speed
    k: Factor


class KvPassenger(Part):
    from_kmh: Speed
    a: Factor
    b: Factor


class Kr(Part):
    from_m: Annotated[Number, Field(ge=0, le=4095)]
    k: Factor


class NationalValues(Part):
    Q_NVSBTSMPERM: Flag = True
    Q_NVINHSMICPERM: Flag = False
    Q_NVGUIPERM: Flag = False
    Q_NVEMRRLS: Flag = False
    Q_NVSBFBPERM: Flag = False
    M_NVKTINT: Annotated[Number, Field(ge=0, le=1.55)] = 1.1
    M_NVAVADH: Annotated[Number, Field(ge=0, le=1)] = 0
    M_NVEBCL: Annotated[int, Strict(), Field(ge=0, le=9)] = 9
    A_NVP12: Pivot = 0
    A_NVP23: Pivot = 0
    A_NVMAXREDADH1: AdhesionCap = 1.0
    A_NVMAXREDADH2: AdhesionCap = 0.7
    A_NVMAXREDADH3: AdhesionCap = 0.7
    kv_freight: Annotated[tuple[KvFreight, ...], SPEED_STEPS, BY_SPEED] = (KvFreight(from_kmh=0, k=0.7),)
    kv_passenger: Annotated[tuple[KvPassenger, ...], SPEED_STEPS, BY_SPEED] = (
        KvPassenger(from_kmh=0, a=0.7, b=0.7),
    )
    kr: Annotated[tuple[Kr, ...], SPEED_STEPS, ordered_by("from_m", from_zero=True)] = (Kr(from_m=0, k=0.9),)

    @model_validator(mode="after")
    def _pivots_in_order(self) -> Self:
        if self.A_NVP23 < self.A_NVP12:
            invalid("A_NVP23", "cannot be below A_NVP12, which is {lower} m/s²", lower=self.A_NVP12)
        return self
