"""A recorded run from a table or a GPX file. Faults stay in it, for the replay to mark."""

import numpy as np

from engine.results import Array
from engine.scenario import MOST_SAMPLES, Recording, refusal
from engine.stepwise import Mark, Measured, measure
from webapp.formats.choices import Choices, finding
from webapp.formats.decoding import notation_of
from webapp.formats.imports import motion
from webapp.formats.imports.changes import Changes
from webapp.formats.imports.fixes import distance_run
from webapp.formats.imports.gps import gpx_body
from webapp.formats.imports.times import is_time, seconds_of, unpacked
from webapp.formats.tables.catalogue import RECORDED, word_set
from webapp.formats.tables.cells import HEAD_LINES
from webapp.formats.tables.columns import Binding, bound_columns
from webapp.formats.tables.header import Body
from webapp.formats.tables.reader import table_body
from webapp.formats.tables.values import column_values

_NO_VALUE = word_set("nan na n/a #n/a null none -")
_HUGE = 1e30
"""Far outside every range, and yet its square is a number."""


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
    times = unpacked([(row.number, row.cell(clock.place)) for row in body.rows], choices)
    by_clock = is_time(next((cell for _, cell in times if cell), ""))
    numeric = bindings[1:] if by_clock else bindings
    columns = {
        binding.quantity.key: np.clip([values.get(row.number, np.nan) for row in body.rows], -_HUGE, _HUGE)
        for binding, values in zip(numeric, column_values(numeric, body, choices), strict=True)
        if values or binding is clock
    }
    return columns | ({"time_s": seconds_of(times, choices)} if by_clock else {})


def _oldest_first(columns: dict[str, Array], rows: list[int], choices: Choices) -> None:
    steps = np.diff(columns["time_s"])
    if (steps < 0).sum() > 10 * (steps > 0).sum():
        choices.remarks.append(finding("The newest row comes first, so the file is read from its end."))
        columns |= {key: column[::-1] for key, column in columns.items()}
        rows.reverse()


def _positions(columns: dict[str, Array], choices: Choices) -> Array | None:
    if "position_m" in columns:
        return motion.rising(columns["position_m"], choices)
    if not columns.keys() >= {"latitude", "longitude"}:
        return None
    if (abs(columns["latitude"]) > 90).any() or (abs(columns["longitude"]) > 360).any():
        raise refusal("", "latitude and longitude must be in decimal degrees")
    distance, shift = distance_run(columns["time_s"], columns["latitude"], columns["longitude"])
    if np.isnan(distance).all():
        return None
    choices.remarks.append(
        finding("The distance is summed from fix to fix, with no map; across a gap it is a straight line.")
    )
    if round(shift):
        choices.remarks.append(
            finding(
                "Jumps that do not come back shift the later positions on the line, by {metres} m in all.",
                metres=round(shift),
            )
        )
    return distance


def _motion(
    columns: dict[str, Array], rows: list[int], choices: Choices
) -> tuple[Array | None, Array | None]:
    """The positions [m] and the speeds [km/h]."""
    time, position, speed = columns["time_s"], _positions(columns, choices), columns.get("speed_kmh")
    if speed is not None:
        speed = motion.possible_speeds(speed, rows, choices)
    if position is None:
        return None, speed
    if speed is None:
        return motion.without_stale(time, position, choices), None
    return motion.reconciled(time, position, speed, choices)


def _check_movement(measured: Measured, choices: Choices) -> None:
    """Kilometres that are taken for metres look like a standstill."""
    if (unit := choices.made.get("unit.position_m")) and not measured.speed[measured.used].any():
        question = finding("the train never moves; check the unit of {key}", key="position_m")
        choices.settle(unit.key, unit.answers, unit.value, question)
        choices.stop_if_open()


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
    rows = [row.number for row in body.rows]
    _oldest_first(columns, rows, choices)
    position, speed = _motion(columns, rows, choices)
    is_placed = position is not None and "position_m" in columns
    own = float(position[np.isfinite(position)][0]) if position is not None and is_placed else place
    start = choices.number("start", own)
    is_moved = "start" in choices.given
    if not (is_placed or is_moved):
        choices.remarks.append(
            finding(
                "The file does not say where on the line it lies. It starts at the train's place, {start} m.",
                start=start,
            )
        )
    window = {"window_s": choices.number("window", 0)} if "window" in choices.given else {}
    recording = Recording.of(
        columns["time_s"], position, speed, start_m=start if is_moved or not is_placed else None, **window
    )
    measured = measure(recording, place)
    _check_movement(measured, choices)
    motion.check_gaps(measured, choices)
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
    if backwards := measured.count(Mark.BACKWARDS):
        choices.remarks.append(
            finding("Samples in which the train runs backwards are left out: {count}.", count=backwards)
        )
    return Changes({"recording": recording.model_dump(exclude_defaults=True)})
