"""A recorded run from a table or a GPX file. Nothing is sorted or smoothed: the replay marks faults."""

import numpy as np

from engine.results import KMH, Array
from engine.scenario import MOST_SAMPLES, Recording, refusal
from engine.stepwise import Mark, measure
from webapp.formats.choices import Choices, finding
from webapp.formats.decoding import notation_of
from webapp.formats.imports.changes import Changes
from webapp.formats.imports.gps import distance_run, gpx_body
from webapp.formats.imports.times import is_time, seconds_of
from webapp.formats.tables.catalogue import RECORDED, word_set
from webapp.formats.tables.cells import HEAD_LINES
from webapp.formats.tables.columns import Binding, bound_columns
from webapp.formats.tables.header import Body
from webapp.formats.tables.reader import table_body
from webapp.formats.tables.values import column_values

_NO_VALUE = word_set("nan na n/a #n/a null none -")
_FALLS_BY_M = 10
_MISMATCH = 0.1


def _too_many() -> Exception:
    return refusal("", "a recording may have at most {most} samples", most=MOST_SAMPLES)


def recording_body(source: bytes | str, choices: Choices) -> Body:
    """The headings and rows in `source`, which is an xlsx file's bytes, GPX or other text."""
    if isinstance(source, str):
        if notation_of(source) == "GPX":
            return gpx_body(source)
        lines = source.replace("\r", "").split("\n", 3 * MOST_SAMPLES)
        if len(lines) - lines.count("") > MOST_SAMPLES + HEAD_LINES:
            raise _too_many()
    return table_body(source, RECORDED, choices)


def _columns(bindings: list[Binding], body: Body, choices: Choices) -> dict[str, Array]:
    """Each role's values in the file's order, with NaN where a logger had none."""
    for row in body.rows:
        for each in bindings:
            if row.cell(each.place).casefold() in _NO_VALUE:
                row.cells[each.place] = ""
    clock = bindings[0]
    times = [(row.number, row.cell(clock.place)) for row in body.rows]
    by_clock = is_time(next((cell for _, cell in times if cell), ""))
    numeric = bindings[1:] if by_clock else bindings
    columns = {
        binding.quantity.key: np.array([values.get(row.number, np.nan) for row in body.rows])
        for binding, values in zip(numeric, column_values(numeric, body, choices), strict=True)
        if values or binding is clock
    }
    return columns | ({"time_s": np.array(seconds_of(times))} if by_clock else {})


def _rising(position: Array, choices: Choices) -> Array:
    first, last = position[np.isfinite(position)][[0, -1]].tolist()
    if last > first - _FALLS_BY_M:
        return position
    choices.remarks.append(
        finding(
            "Positions rise as the train runs, so they change their sign: {first} m lies at {turned} m.",
            first=first,
            turned=0 - first,
        )
    )
    choices.remarks.append(finding("The line must be run the other way too, unless it is already."))
    return 0 - position


def _positions(columns: dict[str, Array], choices: Choices) -> Array | None:
    if "position_m" in columns:
        return _rising(columns["position_m"], choices)
    if not columns.keys() >= {"latitude", "longitude"}:
        return None
    if (abs(columns["latitude"]) > 90).any() or (abs(columns["longitude"]) > 360).any():
        raise refusal("", "latitude and longitude must be in decimal degrees")
    choices.remarks.append(
        finding("The distance is summed from fix to fix, so a jump shifts every later position on the line.")
    )
    return distance_run(columns["latitude"], columns["longitude"])


def _check_speeds(time: Array, position: Array, speed_kmh: Array, choices: Choices) -> None:
    """Speeds that disagree with the positions most likely have another unit."""
    moved = np.diff(position, prepend=np.nan) != 0  # Coarse positions repeat from row to row.
    with np.errstate(all="ignore"):
        by_speed = np.nancumsum(np.diff(time, prepend=time[0]) * speed_kmh * KMH)
        ratios = np.diff(position[moved]) / np.diff(by_speed[moved])
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    if len(ratios) and abs(np.median(ratios) - 1) > _MISMATCH:
        choices.remarks.append(
            finding(
                "The positions advance {factor} times as fast as the speeds say; check their units.",
                factor=float(f"{np.median(ratios):.2g}"),
            )
        )


def recording_changes(body: Body, place: float, choices: Choices) -> Changes:
    """The recording in `body`. Unless it has positions or the user says otherwise, it starts at `place` [m].

    Raises `Undecided` while a choice is open, and `InputError` for what no choice can mend.
    """
    if not body.rows:
        raise refusal(
            "",
            "no rows of numbers were found; the table needs the columns {keys}",
            keys="time_s, position_m | speed_kmh | latitude, longitude",
        )
    bindings, body = bound_columns(body, RECORDED, choices)
    roles = {each.quantity.key for each in bindings}
    if not (roles & {"position_m", "speed_kmh"} or roles >= {"latitude", "longitude"}):
        choices.ask(
            "role.position_m",
            finding("no column is recognised as position_m, as speed_kmh, or as latitude and longitude"),
        )
    choices.stop_if_open()
    if len(body.rows) > MOST_SAMPLES:
        raise _too_many()
    columns = _columns(bindings, body, choices)
    choices.stop_if_open()
    position, speed = _positions(columns, choices), columns.get("speed_kmh")
    is_placed = position is not None and "position_m" in columns
    own = float(position[np.isfinite(position)][0]) if position is not None and is_placed else place
    start = choices.number("start", own)
    if not is_placed and "start" not in choices.given:
        choices.remarks.append(
            finding(
                "The file does not say where on the line it lies. It starts at the train's place, {start} m.",
                start=start,
            )
        )
    if position is not None and speed is not None:
        _check_speeds(columns["time_s"], position, speed, choices)
    recording = Recording.of(
        columns["time_s"], position, speed, start_m=None if is_placed and start == own else start
    )
    measured = measure(recording, place)
    faults = {
        name: measured.count(mark)
        for name, mark in (
            ("jumps", Mark.JUMP),
            ("gaps", Mark.GAP),
            ("repeats", Mark.REPEATED),
            ("incomplete", Mark.INCOMPLETE),
        )
    }
    if any(faults.values()):
        choices.remarks.append(
            finding(
                "Marked and left out: jumps: {jumps}, gaps: {gaps}, "
                "repeated times: {repeats}, incomplete rows: {incomplete}.",
                **faults,
            )
        )
    return Changes({"recording": recording.model_dump(exclude_defaults=True)})
