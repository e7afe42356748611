"""What every part of a scenario shares: strictness, number types and ordered tables."""

from collections.abc import Callable
from difflib import get_close_matches
from itertools import pairwise
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    Strict,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from engine.scenario.problems import explained, invalid

HIGHEST_SPEED_KMH = 600
FARTHEST_M = 10_000_000
STRONGEST_MS2 = 3

Number = Annotated[float, Strict()]
Flag = Annotated[bool, Strict()]
Position = Annotated[Number, Field(ge=-FARTHEST_M, le=FARTHEST_M)]
Speed = Annotated[Number, Field(ge=0, le=HIGHEST_SPEED_KMH)]
TopSpeed = Annotated[Number, Field(ge=5, le=HIGHEST_SPEED_KMH)]
Acceleration = Annotated[Number, Field(ge=-STRONGEST_MS2, le=STRONGEST_MS2)]
Deceleration = Annotated[Number, Field(ge=0.01, le=STRONGEST_MS2)]
Seconds = Annotated[Number, Field(ge=0, le=120)]

Row = TypeVar("Row")


class Part(BaseModel):
    """Frozen, finite, and without unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        known = cls.__pydantic_fields__
        if isinstance(data, dict) and not data.keys() <= known.keys():
            key = next(str(key) for key in data if key not in known)
            key = key[:60].encode(errors="replace").decode()
            by_case = {name.lower(): name for name in known}
            nearest = get_close_matches(key.lower(), by_case, n=1, cutoff=0)[0]
            invalid(key, 'is not a known key; the nearest is "{nearest}"', nearest=by_case[nearest])
        return data

    @classmethod
    def checked(cls, data: object) -> Self:
        """Validate `data`, and report what is wrong as an `InputError`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise explained(error) from None


def ordered_by(key: str, *, from_zero: bool = False) -> AfterValidator:
    """Sort a table by `key`, and refuse two rows with the same one."""

    def check(rows: tuple[Row, ...]) -> tuple[Row, ...]:
        order = sorted((getattr(row, key), number) for number, row in enumerate(rows))
        for (start, first), (next_start, second) in pairwise(order):
            if start == next_start:
                invalid(
                    f"{second}.{key}",
                    "rows {first} and {second} both start at {start}",
                    first=first + 1,
                    second=second + 1,
                    start=start,
                )
        if from_zero and order[0][0] != 0:
            invalid(f"{order[0][1]}.{key}", "the first step must start at 0")
        return tuple(rows[number] for _, number in order)

    return AfterValidator(check)


def one_message(fail: Callable[[], object]) -> WrapValidator:
    """Replace the error per alternative that pydantic gives for a union."""

    def check(value: object, handler: ValidatorFunctionWrapHandler) -> object:
        try:
            return handler(value)
        except ValidationError:
            return fail()

    return WrapValidator(check)
