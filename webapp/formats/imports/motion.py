"""What loggers do to positions and speeds, undone where that is certain, and always with a remark."""

import numpy as np

from engine.results import KMH, Array
from engine.scenario import HIGHEST_SPEED_KMH, STRONGEST_MS2, refusal
from engine.stepwise import Mark, Measured
from webapp.formats.choices import Choices, finding

_FALLS_BY_M = 10
_MISMATCH = 0.1
_NOISE_KMH = 1
_FASTER_IN_A_GAP = 1.5
_STALE_M = 1


def rising(position: Array, choices: Choices) -> Array:
    """`position` [m], with the other sign if it falls. No single jump decides that."""
    known = position[np.isfinite(position)]
    steps = np.diff(known)
    usual = np.quantile(abs(steps[steps != 0]), 0.9, method="lower") if steps.any() else 0
    if steps.clip(-usual, usual).sum() > -_FALLS_BY_M:
        return position
    choices.remarks.append(
        finding(
            "The positions fall, so they change their sign: {first} m lies at {turned} m.",
            first=float(known[0]),
            turned=0 - float(known[0]),
        )
    )
    choices.remarks.append(finding("The line must be run the other way too, unless it is already."))
    return 0 - position


def possible_speeds(speed_kmh: Array, rows: list[int], choices: Choices) -> Array:
    """Speeds without a sign for the direction, and with NaN for a logger's codes such as −1 or 999."""
    if (speed_kmh < -_NOISE_KMH).sum() > (speed_kmh > _NOISE_KMH).sum() and np.nanmin(speed_kmh) < -10:
        choices.remarks.append(finding("Most speeds are negative, so they all change their sign."))
        speed_kmh = 0 - speed_kmh
    wrong = (speed_kmh <= -_NOISE_KMH) | (speed_kmh > HIGHEST_SPEED_KMH)
    if wrong.any():
        first = {"row": rows[wrong.argmax()], "speed": round(float(speed_kmh[wrong][0]), 1)}
        if 2 * (speed_kmh > HIGHEST_SPEED_KMH).sum() > (speed_kmh > _NOISE_KMH).sum():
            raise refusal("", "row {row}: {speed} km/h is no train's speed; check the unit", **first)
        choices.remarks.append(
            finding(
                "Impossible speeds count as missing: {count}, the first in row {row}, {speed} km/h.",
                count=int(wrong.sum()),
                **first,
            )
        )
    return np.where(wrong, np.nan, speed_kmh.clip(0))


def without_stale(time: Array, position: Array, choices: Choices) -> Array:
    """NaN where a position repeats between two steps that are too long for a train that stands."""
    known = np.flatnonzero(np.isfinite(position) & (np.diff(time, prepend=np.nan) != 0))
    steps = np.diff(position[known])
    moves = np.flatnonzero(steps)
    if not len(moves):
        return position
    is_long = steps[moves] > _STALE_M + STRONGEST_MS2 * np.diff(time[known])[moves] ** 2
    between = np.append(True, is_long) & np.append(is_long, True)
    stale = known[1:][(steps == 0) & between[(steps != 0).cumsum()]]
    if len(stale):
        choices.remarks.append(
            finding(
                "Positions that repeat while the train moves count as missing: {count}.", count=len(stale)
            )
        )
    return np.where(np.isin(np.arange(len(position)), stale), np.nan, position)


def reconciled(
    time: Array, position: Array, speed_kmh: Array, choices: Choices
) -> tuple[Array, Array | None]:
    """A position for every speed, where the file has fewer; and no speeds, if those are of no use."""
    placed, timed = np.isfinite(position), np.isfinite(time + speed_kmh)
    is_dead = not (speed_kmh > 0).any() and np.ptp(position[placed]) > _FALLS_BY_M
    if is_dead or 2 * (timed & placed).sum() < placed.sum():
        choices.remarks.append(finding("The speeds are 0 or mostly missing, so only the positions are used."))
        return without_stale(time, position, choices), None
    speed, own = np.where(speed_kmh < _NOISE_KMH, 0, speed_kmh * KMH)[timed], position[timed]
    run = np.append(0, ((speed[1:] + speed[:-1]) / 2 * np.diff(time[timed]).clip(0)).cumsum())
    known = np.flatnonzero(np.isfinite(own))
    fresh = known[np.diff(own[known], prepend=np.nan) != 0]
    _check_units(own[fresh], run[fresh], choices)
    last = fresh[(fresh.searchsorted(np.arange(len(own)), "right") - 1).clip(0)]
    lacking = np.isnan(own) | (run - run[last] > _STALE_M)
    if not lacking.any():
        return position, speed_kmh
    choices.remarks.append(
        finding(
            "Positions that are missing, or repeat while the train moves, come from the speeds: {count}.",
            count=int(lacking.sum()),
        )
    )
    position = position.copy()
    position[timed] = run + np.interp(run, run[fresh], (own - run)[fresh])
    return position, speed_kmh


def _check_units(position: Array, run: Array, choices: Choices) -> None:
    """Positions that disagree with the distance `run` by the speeds most likely have another unit."""
    marks = np.unique(run // 100, return_index=True)[1]  # far enough apart for coarse times and positions
    marks = marks if len(marks) > 2 else np.unique(run, return_index=True)[1]
    ratios = np.diff(position[marks]) / np.diff(run[marks])
    if len(ratios) and abs(np.median(ratios) - 1) > _MISMATCH:
        choices.remarks.append(
            finding(
                "The positions advance {factor} times as fast as the speeds say; check their units.",
                factor=float(f"{np.median(ratios):.2g}"),
            )
        )


def check_gaps(measured: Measured, choices: Choices) -> None:
    """A gap can hide a jump, as when a receiver has drifted in a tunnel and finds its place again."""
    used = measured.used
    time, metres = measured.time[used], np.diff(measured.position[used])
    has_gap = np.diff((measured.mark == Mark.GAP).cumsum()[used]) > 0
    speeds = has_gap * abs(metres) / np.diff(time)
    if speeds.max(initial=0) > max(_FASTER_IN_A_GAP * measured.speed[used].max(), 30 * KMH):
        worst = speeds.argmax()
        choices.remarks.append(
            finding(
                "The gap after {time} s spans {metres} m, as if at {speed} km/h; "
                "the positions before or after it may lie far from their true place.",
                time=round(time[worst]),
                metres=round(metres[worst]),
                speed=round(speeds[worst] / KMH),
            )
        )
