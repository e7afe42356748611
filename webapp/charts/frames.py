"""Frames: named columns with one number for each state of a drag or a run. Distances count to the origin."""

import base64
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from engine.results import KMH, Approach, Array, Point, States, Summary, Value, parabola, time_to
from webapp.charts.figures import Json, packed
from webapp.state.window import Window

Columns: TypeAlias = dict[str, ArrayLike]


def distance(window: Window, position: Value) -> Array:
    """NaN for what is not there."""
    return np.where(np.isfinite(position), window.origin - position, np.nan)


def model_columns(
    model: str, approach: Approach, window: Window, states: States, summary: Summary
) -> Columns:
    """All that the moving layer draws of one model."""
    arc = parabola(states.position, states.speed, states.acceleration, window.end + window.span)
    points = {"train": arc.start, "control": arc.control, "end": arc.end, "meeting": summary.meeting}
    columns: Columns = {}
    places, speeds, targets = map(np.array, zip(*summary.first.values(), strict=True))
    passed, seconds = places < states.position, time_to(states, places)
    # Traced back along a parabola, a limit that is long passed could lie at any speed.
    speeds = np.where(passed, states.speed, speeds)
    for row, limit in enumerate(summary.first):
        columns[f"{limit}.passed"], columns[f"{limit}.s"] = passed[row], seconds[row]
        points[limit] = Point(places[row], speeds[row])
    columns["max_front.m"] = distance(window, states.safe_front)
    columns["min_front.m"] = distance(window, states.min_front)
    places, speeds = map(np.array, zip(*points.values(), strict=True))
    metres, kmh = distance(window, places), np.where(np.isfinite(places), speeds / KMH, np.nan)
    for row, name in enumerate(points):
        columns[f"{name}.m"], columns[f"{name}.kmh"] = metres[row], kmh[row]
    eoa = next((target.number for target in approach.targets if target.kind == "eoa"), np.nan)
    columns |= {
        "status": summary.status,
        "governing": summary.governing,
        "meeting.on_sbd": summary.governing == eoa,
        "on_sbd": (targets == eoa).any(axis=0),
        "permitted": summary.permitted / KMH,
        "intervention": summary.intervention / KMH,
    }
    return {f"{model}.{name}": column for name, column in columns.items()}


def packed_frames(columns: Mapping[str, ArrayLike]) -> Json:
    """All columns in one array. One that is the same in all frames is sent once."""
    arrays = [np.asarray(column, dtype="f4").ravel() for column in columns.values()]
    arrays = [
        each[:1] if each.size > 1 and (each.view("u4") == each[:1].view("u4")).all() else each
        for each in arrays
    ]
    lengths = {name: array.size for name, array in zip(columns, arrays, strict=True)}
    return {"lengths": lengths, "data": packed(np.concatenate(arrays))["bdata"]}


def unpacked_frames(frames: Json) -> Columns:
    """The columns of `packed_frames`, all of one length."""
    count = max(frames["lengths"].values())
    numbers = np.frombuffer(base64.b64decode(frames["data"]), "<f4").astype(float)
    ends = np.cumsum(list(frames["lengths"].values())).tolist()
    return {
        name: np.pad(numbers[end - size : end], (0, count - size), "edge")
        for (name, size), end in zip(frames["lengths"].items(), ends, strict=True)
    }
