"""How slow work hands its bounded steps to a caller, who may cache them or show progress."""

from collections.abc import Callable
from typing import Protocol, TypeVar, TypeVarTuple

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")


class Via(Protocol):
    """Calls `step(*arguments)`, whose result depends on nothing but the arguments."""

    def __call__(self, step: Callable[[*Arguments], Result], /, *arguments: *Arguments) -> Result: ...


def directly(step: Callable[[*Arguments], Result], /, *arguments: *Arguments) -> Result:
    """The `Via` that only makes the call."""
    return step(*arguments)
