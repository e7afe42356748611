"""The distance that a train runs along the fixes of a satellite receiver, with no map to match them to."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine.results import Array
from engine.scenario import STRONGEST_MS2
from engine.stepwise import budget

_WGS84_RADIUS_M = 6_378_137.0
_WGS84_ECCENTRICITY_SQUARED = 6.69437999014e-3
_CHORD_M = 50
_NEIGHBOURS = 5
_NOISE_ALLOWED = 9
"""In medians of all steps' misfit, as in the replay."""
_LONGEST_DETOUR_S = 30
_JUMPS_IN_A_DETOUR = 10
_LARGEST_JUMP_KEPT_M = 1000

_Vectors = NDArray[np.complex128]
"""East + i north, in metres."""
_Mask = NDArray[np.bool_]


class Run(NamedTuple):
    """`distance` [m] is from the first fix, and NaN where there is none."""

    distance: Array
    shift: float
    """What the jumps that do not come back add to the last distance [m]."""


def _steps(north: Array, east: Array) -> _Vectors:
    """From each fix to the next, given in radians on WGS 84."""
    middle = (north[1:] + north[:-1]) / 2
    flattened = 1 - _WGS84_ECCENTRICITY_SQUARED * np.sin(middle) ** 2
    across = _WGS84_RADIUS_M / np.sqrt(flattened)  # the radii of curvature
    meridian = across * (1 - _WGS84_ECCENTRICITY_SQUARED) / flattened
    return np.asarray(across * np.cos(middle) * np.diff(east) + 1j * meridian * np.diff(north))


def _jumps(steps: _Vectors, seconds: Array) -> _Vectors:
    """How far each step misses the motion around it, if neither a train nor noise explains that; else 0."""
    around = sliding_window_view(np.pad(steps / seconds, _NEIGHBOURS, "reflect"), 2 * _NEIGHBOURS + 1)
    misfit = steps - (np.median(around.real, axis=1) + 1j * np.median(around.imag, axis=1)) * seconds
    possible = 1 + STRONGEST_MS2 * (seconds + 2 * np.median(seconds)) * seconds
    return np.where(abs(misfit) > np.maximum(possible, _NOISE_ALLOWED * np.median(abs(misfit))), misfit, 0)


def _detours(jumps: _Vectors, time: Array) -> _Mask:
    """The fixes between a jump and the one that comes back."""
    found, places = np.zeros(len(time), dtype=bool), np.flatnonzero(jumps).tolist()
    for number, away in enumerate(places):
        budget.check()
        offset = jumps[away]
        for back in () if found[away] else places[number + 1 : number + _JUMPS_IN_A_DETOUR]:
            offset += jumps[back]
            if abs(offset) < abs(jumps[away]) / 3 and time[back] - time[away] <= _LONGEST_DETOUR_S:
                found[away + 1 : back + 1] = True
                break
    return found


def _track_directions(steps: _Vectors) -> _Vectors:
    """At each step, that of the chord between the fixes some way before and after it."""
    places, summed = np.append(0, steps.cumsum()), np.append(0, abs(steps).cumsum())
    behind = summed.searchsorted(summed[:-1] - _CHORD_M)
    ahead = summed.searchsorted(summed[1:] + _CHORD_M).clip(max=len(steps))
    return np.asarray(np.exp(1j * np.angle(places[ahead] - places[behind])))


def distance_run(time: Array, latitude: Array, longitude: Array) -> Run:
    """The run along fixes at `time` [s], given in degrees on WGS 84.

    Only the part of a step along the track counts, so scatter does not add up, and a detour is cut short.
    The fix after a jump alone keeps the jump's size, so the replay marks it; the rest of a detour is NaN.
    """
    known = np.isfinite(latitude + longitude) & ((latitude != 0) | (longitude != 0))  # 0, 0 means no fix
    distance = np.where(known, 0.0, np.nan)
    is_new = np.diff((latitude + 1j * longitude)[known], prepend=np.nan) != 0  # Loggers repeat the last fix.
    if is_new.sum() < 2:
        return Run(distance, 0)
    north, east = np.radians(latitude[known][is_new]), np.unwrap(np.radians(longitude[known][is_new]))
    seconds = np.diff(time[known][is_new])
    rises = seconds > 0
    seconds = np.where(rises, seconds, np.median(seconds[rises]) if rises.any() else 1)
    elapsed, jumps = np.append(0, seconds.cumsum()), _jumps(_steps(north, east), seconds)
    detour = _detours(jumps, elapsed)
    sound = np.flatnonzero(~detour)
    steps, lasting = _steps(north[sound], east[sound]), np.where(np.diff(sound) == 1, jumps[sound[:-1]], 0)
    along = _track_directions(steps - lasting).conj()
    found = np.interp(elapsed, elapsed[sound], np.append(0, (steps * along).real.cumsum()))
    shifts = np.zeros(len(jumps))
    shifts[sound[:-1]] = (lasting * along).real
    leaves = (jumps != 0) & ~detour[:-1]
    found[1:] += leaves * (abs(jumps).clip(max=_LARGEST_JUMP_KEPT_M) * np.where(shifts < 0, -1, 1) - shifts)
    found[1:][detour[1:] & ~leaves] = np.nan
    distance[known] = found[is_new.cumsum() - 1]
    # A jump at either end shifts nothing: the replay places a recording by its first sound samples.
    return Run(distance, float((shifts * rises)[_NEIGHBOURS:-1].sum()))
