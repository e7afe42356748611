"""Between a field's text and the link's values, in both directions."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from engine import InputError, Scenario
from engine.results import as_gamma
from engine.scenario import FARTHEST_M, STRONGEST_MS2, Problem, refusal, transmission_note
from webapp.formats.documents import usable
from webapp.formats.typed import read_number, write_number
from webapp.language import Language
from webapp.state.designs import RELEASE_TIME, design_of, with_design
from webapp.state.fields import FIELDS, TABLES, Field, Table
from webapp.state.link import Link
from webapp.state.options import Options
from webapp.state.paths import bounds, pattern, value_at, with_each, with_value

Typed = str | bool
OPTION = "options."
RELEASE = "track.stop.release_speed_kmh"
_FOLLOWERS = {
    "track.stop.eoa_m": "track.stop.svl_m",
    "drive.halts.*.eoa_m": "drive.halts.*.svl_m",
    "train.brakes.t_be_s": "train.brakes.t_be_react_s",
    "train.brakes.t_bs_s": "train.brakes.t_bs_react_s",
}
"""A value that is equal to the one it defaults to moves with it."""
_STORED_AS = {"deceleration": "state.acceleration_ms2", "distance": "state.position_m", "release": RELEASE}


def range_of(path: str) -> tuple[float, float] | None:
    if path in _STORED_AS:
        return {"deceleration": (-STRONGEST_MS2, STRONGEST_MS2), "distance": (-FARTHEST_M, FARTHEST_M)}.get(
            path
        )
    if path.startswith(OPTION):
        return bounds(Options, path.removeprefix(OPTION))
    return bounds(Scenario, pattern(path))


def applies(link: Link, entry: Field | Table) -> bool:
    """Whether this scenario has a use for the field: a lambda train has no T_be to edit, for example."""
    try:
        value = value_of(link, entry.path)
    except InputError:
        return False
    if entry.path.startswith("train.odometry"):
        return bool(link.scenario.track.balises)
    if entry.path.startswith("train.kn_"):
        return bool(value or link.scenario.train.normal_service)
    if entry.path.startswith("track.brake_inhibitions"):
        return bool(value or getattr(link.scenario.train.brakes, "inhibited", None))
    if entry.path in (RELEASE, f"proposal.{RELEASE_TIME}"):
        return isinstance(value, float)
    if entry.path.endswith(("level", "balise_before_eoa_m", "location_accuracy_m")):
        return value_of(link, RELEASE) is not None
    return True


def value_of(link: Link, path: str) -> Any:
    if path == "options.to":
        return link.window.origin
    if path == "design":
        return design_of(link.scenario)
    if path.startswith(OPTION):
        return value_at(link.options, path.removeprefix(OPTION))
    value = value_at(link.scenario, _STORED_AS.get(path, path))
    match path:
        case "deceleration":
            return 0 - value
        case "distance":
            return round(link.window.origin - value, 6)
        case "release":
            return "given" if isinstance(value, float) else value or "none"
    return value


def text_of(link: Link, path: str, t: Language) -> Typed:
    kind, value = FIELDS[pattern(path)].kind, value_of(link, path)
    if kind == "flag":
        return bool(value)
    if kind in ("choice", "text") or value is None:
        return "" if value is None else str(value)
    if path in ("distance", "state.position_m") and value != round(value, 2):
        value = round(value, 1)  # Nobody types millimetres; they come from a click or a calculation.
    return "; ".join(write_number(each, t) for each in (value if isinstance(value, tuple) else [value]))


def note_of(link: Link, path: str, t: Language) -> str | None:
    """What to say at a field whose value ETCS could not transmit."""
    note = transmission_note(pattern(path), value_of(link, path))
    return t.cause(note) if note else None


def edited(link: Link, typed: Mapping[str, Typed]) -> Link:
    """`link` with all of `typed` applied at once, so that values which depend on each other can change."""
    scenario: Any = link.scenario
    options: Any = link.options
    for path, text in typed.items():
        value = _read(path, text)
        if path in ("distance", "options.to"):
            options = with_value(options, "span", None)
        if path.startswith(OPTION):
            options = with_value(options, path.removeprefix(OPTION), value)
            continue
        if path == "distance":
            # From here on the distance is counted to this target, wherever the train goes.
            window = link.window
            value = round(window.origin - value, 6)
            if window.has_target and link.scenario.track.speed_limits:
                options = with_value(options, "to", window.origin)
        row = path.rpartition(".")[0]
        follower = _FOLLOWERS.get(pattern(path), "").replace(pattern(row), row)
        before = value_at(scenario, path) if follower and follower not in typed else None
        if before is not None and value_at(scenario, follower) == before:
            scenario = with_value(scenario, follower, value)
        if pattern(path) == "drive.actions.*.acceleration_ms2":
            scenario = with_value(scenario, f"{row}.release", value is None)
        scenario = with_value(scenario, *_stored(link.scenario, path, value))
    return changed(link, scenario, options)


def holding_axes(before: Link, after: Link) -> Link:
    """`after`, with the target in question and the distance axis that `before` had."""
    if before.window.has_target and after.window.origin != before.window.origin:
        after = after.with_options(to=before.window.origin)
    span = before.window.span
    return after if after.window.span == span else after.with_options(span=span)


def changed(link: Link, scenario: Any, options: Any = None) -> Link:
    """The link with these data, validated."""
    try:
        checked = Options.checked(options or link.options)
    except InputError as error:
        raise InputError(*(replace(p, field=OPTION + p.field) for p in error.problems)) from None
    return Link(usable(scenario), checked)


def with_values(link: Link, values: Mapping[str, Any]) -> Link:
    return changed(link, with_each(link.scenario, values))


def _read(path: str, typed: Typed) -> Any:
    field = FIELDS.get(pattern(path))
    if field is None or isinstance(typed, bool) != (field.kind == "flag"):
        raise refusal(path, "is not part of this scenario")
    if isinstance(typed, bool) or field.kind == "text":
        return typed
    if field.kind == "choice":
        return int(typed) if path.endswith("level") and typed in field.choices else typed
    largest = max(map(abs, range_of(path) or (math.inf,)))
    try:
        if field.kind == "numbers":
            parts = [part for part in re.split(r"[;\s]+|,\s", typed.strip()) if part]
            numbers = tuple(read_number(part.rstrip(","), STRONGEST_MS2) for part in parts)
            return numbers[0] if len(numbers) == 1 and field.empty is None else numbers
        if field.empty is not None and not typed.strip():
            return None
        number = read_number(typed, largest)
    except InputError as error:
        raise InputError(replace(error.problems[0], field=path)) from None
    return int(number) if field.kind == "whole" and number.is_integer() else number


def _stored(scenario: Scenario, path: str, value: Any) -> tuple[str, Any]:
    """Where and how a field's value is kept; some fields switch a whole part."""
    match path:
        case "deceleration":
            value = 0 - value
        case "design":
            return "proposal", with_design(scenario, value)
        case "release":
            value = {"none": None, "given": 15.0}.get(value, value)
        case "track.stop":
            last = max([scenario.state.position_m, *(row.from_m for row in scenario.track.speed_limits)])
            value = (scenario.track.stop or {"eoa_m": round(last + 2000, -2)}) if value else None
        case "train.brakes.t_bs_s" | "train.brakes.t_bs_react_s":
            if value is None and scenario.train.brakes.kind == "gamma":
                raise refusal(path, "is required")
        case "train.brakes.inhibited":
            own = {name: value_at(scenario, f"train.brakes.{name}") for name in ("emergency", "service")}
            value = (value_at(scenario, path) or own) if value else None
        case "train.brakes.kind" if value != scenario.train.brakes.kind:
            lambda_brakes = {"kind": value, "percentage": 100, "position": scenario.train.brakes.position}
            return "train.brakes", as_gamma(scenario) if value == "gamma" else lambda_brakes
    return _STORED_AS.get(path, path), value


def described(problem: Problem, t: Language, at: str | None = None) -> str:
    """The cause, after the field's name unless the message stands at that very field."""
    if not problem.field or problem.field in (at, _STORED_AS.get(at or "")):
        return t.cause(problem)
    return f"{name_of(problem.field, t)}: {t.cause(problem)}"


def name_of(path: str, t: Language) -> str:
    """A field's label; for what has none, or came from a file, its key."""
    field = FIELDS.get(pattern(path))
    if field is None:
        return f"{t(TABLES[path].label)} ({path})" if path in TABLES else path
    table, _, row = path.rpartition(".")[0].rpartition(".")
    if table in TABLES:
        return t(
            "{table}, row {row}, {column}",
            table=t(TABLES[table].label),
            row=int(row) + 1,
            column=t(field.label),
        )
    return f"{t(field.label)} ({path.removeprefix(OPTION)})"
