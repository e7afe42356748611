"""Both models on arrays of states."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Final, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine import budget
from engine.physics.curves import Point
from engine.scenario.base import FARTHEST_M, HIGHEST_SPEED_KMH, STRONGEST_MS2
from engine.scenario.problems import refusal
from engine.scenario.schema import Scenario
from engine.supervision.approach import Approach, prepare
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import (
    MODELS,
    STATUSES,
    Codes,
    ModelName,
    Supervision,
    supervise_current,
    supervise_proposed,
)
from engine.supervision.slopes import refuse_steep_slopes
from engine.supervision.target import Assessed, Target, TargetKind
from engine.units import KMH, Array

Keep = Literal["all", "status"]
Masked: TypeAlias = np.ma.MaskedArray[Any, np.dtype[np.float64]]
Key: TypeAlias = tuple[str | int, ...]

STATES_AT_ONCE: Final = 32_000
"""Enough to outweigh the cost of a NumPy call, and few enough for the processor's cache."""
LIMIT_SETS_AT_ONCE: Final = 1_000_000
MOST_STATES: Final = 100_000_000
MOST_LIMIT_SETS: Final = 25_000_000
"""States times targets whose limits are kept; each takes about 200 bytes."""


class SweptPoint(NamedTuple):
    """Masked where the target has no limits."""

    position_m: Masked
    speed_kmh: Masked


@dataclass(frozen=True)
class SweptTarget:
    kind: TargetKind
    position_m: float
    speed_kmh: float
    has_limits: NDArray[np.bool_]
    t_be_s: Array
    t_bs_s: Array
    limits: Mapping[str, SweptPoint]


@dataclass(frozen=True)
class SweptModel:
    """With `keep="status"` the displayed speeds are None and there are no targets."""

    status_code: Codes
    """0 to 4 for NoS, IndS, OvS, WaS and IntS."""
    permitted_kmh: Array | None
    intervention_kmh: Array | None
    targets: tuple[SweptTarget, ...]

    @property
    def status(self) -> NDArray[np.str_]:
        return np.asarray(np.array(STATUSES)[self.status_code])


@dataclass(frozen=True)
class Sweep:
    """Read-only arrays in the shape of the broadcast states."""

    current: SweptModel
    proposed: SweptModel
    exposure_m: Array | None
    current_exposure_m: Array | None = None


def sweep(
    scenario: Scenario,
    *,
    position_m: ArrayLike | None = None,
    speed_kmh: ArrayLike | None = None,
    acceleration_ms2: ArrayLike | None = None,
    keep: Keep = "all",
) -> Sweep:
    """Both models, as `compare` has them, for all states that three arrays broadcast to.

    Args:
        scenario: The train, the line and the rules. Its state gives any array that is left out.
        position_m: Of the estimated front [m].
        speed_kmh: V_est [km/h].
        acceleration_ms2: A_est [m/s²], negative while braking.
        keep: "status" keeps only the statuses, and so takes far more states.

    Returns:
        Read-only arrays in the broadcast shape. Every target of the line is listed; a speed limit has no
        limits for the states that have reached it.

    Raises:
        InputError: For arrays that are no numbers, out of range or too large, and for a slope too steep.
    """
    if keep not in ("all", "status"):
        raise refusal("keep", "must be one of {expected}", expected="'all', 'status'")
    state, approach = scenario.state, prepare(scenario)
    given = (
        _numbers("position_m", position_m, state.position_m),
        _numbers("speed_kmh", speed_kmh, state.speed_kmh),
        _numbers("acceleration_ms2", acceleration_ms2, state.acceleration_ms2),
    )
    try:
        grid = np.broadcast(*given)
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in given)
        raise refusal("state", "arrays of the shapes {shapes} do not broadcast", shapes=shapes) from None
    most = MOST_STATES if keep == "status" else MOST_LIMIT_SETS // max(1, len(approach.targets))
    if grid.size > most:
        raise refusal("state", "a sweep like this may have at most {most} states", most=most)
    _check_range("position_m", given[0], -FARTHEST_M, FARTHEST_M)
    _check_range("speed_kmh", given[1], 0, HIGHEST_SPEED_KMH)
    _check_range("acceleration_ms2", given[2], -STRONGEST_MS2, STRONGEST_MS2)
    refuse_steep_slopes(scenario, approach.targets, float(given[0].min(initial=FARTHEST_M)))
    return _swept(approach, given, keep)


def _swept(approach: Approach, given: tuple[Array, ...], keep: Keep) -> Sweep:
    """For arrays of position [m], speed [km/h] and acceleration [m/s²] that have been checked."""
    grid = np.broadcast(*given)
    kept: dict[Key, Any] = {}
    for start, (position, speed, acceleration) in _chunks(given, grid.size, len(approach.targets)):
        current = supervise_current(approach, approach.rules.states(position, speed * KMH, acceleration))
        outputs = list(_outputs(current, supervise_proposed(current), keep))
        kept = kept or _room_for(outputs, grid.size)
        for key, value, unit in outputs:
            if np.ndim(value) == 0:
                continue
            out = kept[key][start : start + len(value)]
            if unit == 1:
                out[:] = value
            else:
                np.multiply(value, 1 / unit, out=out)
    shaped = {
        key: np.broadcast_to(value.reshape(grid.shape) if np.ndim(value) else value, grid.shape)
        for key, value in kept.items()
    }
    own_speed = np.broadcast_to(given[1].copy(), grid.shape)
    current_model, proposed_model = (_model(model, approach, shaped, own_speed) for model in MODELS)
    return Sweep(
        current_model,
        proposed_model,
        shaped.get(("proposed", "exposure")),
        shaped.get(("current", "exposure")),
    )


def _numbers(name: str, given: ArrayLike | None, default: float) -> Array:
    try:
        return np.asarray(default if given is None else given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise refusal(name, "must be a number") from None


def _check_range(name: str, array: Array, low: float, high: float) -> None:
    least, greatest = array.min(initial=high), array.max(initial=low)
    if not np.isfinite([least, greatest]).all():
        raise refusal(name, "must be a finite number, not NaN or infinity")
    if least < low or greatest > high:
        raise refusal(name, "must lie between {low} and {high}", low=low, high=high)


def _chunks(given: tuple[Array, ...], size: int, targets: int) -> Iterator[tuple[int, tuple[Array, ...]]]:
    if not size:
        yield 0, (np.empty(0),) * len(given)
        return
    start, at_once = 0, min(STATES_AT_ONCE, LIMIT_SETS_AT_ONCE // max(1, targets))
    for chunk in np.nditer(given, ["external_loop", "buffered"], buffersize=at_once, order="C"):
        yield start, chunk
        start += len(chunk[0])


def _outputs(current: Supervision, proposed: Supervision, keep: Keep) -> Iterator[tuple[Key, Any, float]]:
    """Each array to keep, with its key and the unit to express it in."""
    for model, supervision in zip(MODELS, (current, proposed), strict=True):
        yield (model, "status"), supervision.status, 1
        if keep == "status":
            continue
        yield (model, "permitted"), supervision.display.permitted, KMH
        yield (model, "intervention"), supervision.display.intervention, KMH
        for number, item in enumerate(supervision.assessed):
            limits = item.limits
            yield (model, number, "exist"), limits.exist, 1
            yield (model, number, "t_be"), limits.times.t_be, 1
            yield (model, number, "t_bs"), limits.times.t_bs, 1
            for name, point in named_points(item).items():
                yield (model, number, name, "position"), point.position, 1
                if point.speed is not supervision.states.speed:
                    yield (model, number, name, "speed"), point.speed, KMH
        is_exposed = model == "proposed" or supervision.approach.line.has_downhill
        yield (model, "exposure"), exposure(supervision) if is_exposed else 0.0, 1


def _room_for(outputs: list[tuple[Key, Any, float]], size: int) -> dict[Key, Any]:
    """An empty array for each output, or its value if that is the same for all states.

    Arrays of one type are rows of one block, which the system hands out in far fewer pages.
    """
    room = {key: value / unit for key, value, unit in outputs if np.ndim(value) == 0}
    for dtype in {value.dtype for key, value, _ in outputs if key not in room}:
        keys = [key for key, value, _ in outputs if key not in room and value.dtype == dtype]
        room |= zip(keys, np.empty((len(keys), size), dtype=dtype), strict=True)
    return room


def _curve_name(target: Target) -> str:
    return "EBD" if target.on_ebd else "SBD"


def named_points(item: Assessed) -> dict[str, Point]:
    """The point on the EBD or SBD, and then the limits."""
    return {_curve_name(item.target): item.limits.curve} | {str(n): p for n, p in item.limits.points.items()}


def target_speed_kmh(target: Target) -> float:
    """Without the error of its way through m/s."""
    return round(target.speed / KMH, 9)


def _model(model: ModelName, approach: Approach, arrays: dict[Key, Any], own_speed: Array) -> SweptModel:
    def target_of(number: int, target: Target) -> SweptTarget:
        budget.check()
        exist = arrays[model, number, "exist"]
        hidden = ~exist
        limits = {
            name: SweptPoint(
                np.ma.MaskedArray(arrays[model, number, name, "position"], hidden),
                np.ma.MaskedArray(arrays.get((model, number, name, "speed"), own_speed), hidden),
            )
            for name in (_curve_name(target), "EBI", "SBI", "W", "P", "I")
            if (model, number, name, "position") in arrays
        }
        t_be, t_bs = arrays[model, number, "t_be"], arrays[model, number, "t_bs"]
        return SweptTarget(target.kind, target.position, target_speed_kmh(target), exist, t_be, t_bs, limits)

    return SweptModel(
        status_code=arrays[model, "status"],
        permitted_kmh=arrays.get((model, "permitted")),
        intervention_kmh=arrays.get((model, "intervention")),
        targets=tuple(
            target_of(n, t) for n, t in enumerate(approach.targets) if (model, n, "exist") in arrays
        ),
    )
