"""Motion under an acceleration that changes at a constant rate, for numbers or arrays."""

from typing import Any, TypeAlias, TypeVar

from engine.units import Array, Value

Span = TypeVar("Span", float, Array)
Acceleration: TypeAlias = tuple[Any, Any]
"""Its value [m/s²] at the start, and its rate [m/s³]."""


def distance(speed: Value, acceleration: Acceleration, span: Span) -> Span:
    """How far [m] a train runs in `span` seconds."""
    value, rate = acceleration
    metres: Span = (speed + (value / 2 + rate * span / 6) * span) * span
    return metres


def speed_after(speed: Value, acceleration: Acceleration, span: Span) -> Span:
    """Negative once a braking train has passed its standstill."""
    value, rate = acceleration
    reached: Span = speed + (value + rate * span / 2) * span
    return reached
