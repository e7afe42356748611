"""What the buttons do: each turns a link into another."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any

from pydantic import Field

from engine.scenario import Part, refusal
from engine.stepwise import DEFAULT_TRACTION_MS2, DESIGNS, proposal_of
from webapp.examples import EXAMPLES
from webapp.formats import tokens
from webapp.language import Language
from webapp.state.edits import with_values
from webapp.state.fields import TABLES, Table
from webapp.state.link import Link, example_link, step_link
from webapp.state.paths import value_at, with_value
from webapp.state.places import on_approach, start_of_line
from webapp.state.story import TOUR, Step, Story, story_in

CLICKED_OPTIONS = (
    "view",
    "overlay",
    "show",
    "brake",
    "build_up",
    "study",
    "lang",
    "theme",
    "present",
    "step",
    "trains",
)
"""The link's options that a button may set."""


class Action(Part):
    """What the browser reports of a click or an edit."""

    do: Annotated[str, Field(max_length=30)]
    name: Annotated[str, Field(max_length=100)] = ""
    value: str | bool = ""
    index: Annotated[int, Field(ge=0, le=100_000)] = 0
    numbers: dict[str, float] = Field(default_factory=dict, max_length=5)


def _example(link: Link, action: Action, t: Language) -> Link:
    return example_link(str(action.value), link.options).with_options(step=None)


def _option(link: Link, action: Action, t: Language) -> Link:
    if action.name not in CLICKED_OPTIONS:
        raise refusal(action.name, "is not valid")
    if action.name in ("view", "study", "overlay", "build_up"):
        link = link.with_options(show=())  # its cards are others
    return link.with_options(**{action.name: None if action.name == "step" else action.value})


def _stage(link: Link, action: Action, t: Language) -> Link:
    stages = EXAMPLES[link.options.example].stages if link.options.example else ()
    return with_values(link, value_at(stages, str(action.index)).values)


def _open_state(link: Link, action: Action, t: Language) -> Link:
    """A click on a map."""
    values = {f"state.{key}": round(value, 3) for key, value in action.numbers.items()}
    return with_values(link, values).with_options(view="compare")


def _open_design(link: Link, action: Action, t: Language) -> Link:
    """A click in “Which design?”. Today's ETCS is in Compare anyway, so it leaves the proposal as it is."""
    name = next((name for name in DESIGNS if name == action.value), None)
    if name is None:
        raise refusal("value", "is not valid")
    if name != "current":
        link = with_values(link, {"proposal": proposal_of(link.scenario, name, link.options.designs)})
    stop = link.scenario.track.stop
    to = stop.eoa_m if stop and link.scenario.track.speed_limits else link.options.to
    return link.with_options(view="compare", to=to)


def _remove_recording(link: Link, action: Action, t: Language) -> Link:
    return with_values(link, {"recording": None})


def _go_to_target(link: Link, action: Action, t: Language) -> Link:
    """A click on the overview of a long line, or on its buttons."""
    place, values = on_approach(link.scenario, value_at(action.numbers, "position_m"))
    return with_values(link, values).with_options(to=place.position, span=None, t=0)


def _start_of_line(link: Link, action: Action, t: Language) -> Link:
    state = {"state.position_m": start_of_line(link.scenario), "state.speed_kmh": 0}
    return with_values(link, state).with_options(to=None, span=None, t=0)


def _drive_line(link: Link, action: Action, t: Language) -> Link:
    """The run of the journey study."""
    traction = link.scenario.drive.traction_ms2 or DEFAULT_TRACTION_MS2
    driver = {"drive.driver": "permitted", "drive.traction_ms2": traction, "drive.actions": ()}
    return with_values(_start_of_line(link, action, t), driver)


def _release(link: Link, action: Action, t: Language) -> Link:
    """The driver lets go of the brake here, and does nothing after."""
    place = round(value_at(action.numbers, "position_m"), 2)
    kept = [each for each in link.scenario.drive.actions if each.at_m < place]
    release = {"at_m": place, "release": True, "over_s": link.options.release_s}
    return with_values(link, {"drive.actions": [*kept, release]})


def _pin(link: Link, action: Action, t: Language) -> Link:
    return link.with_options(pin=None if link.options.pin else tokens.encode(link.scenario))


def _table(link: Link, action: Action) -> tuple[Table, list[Any]]:
    if action.name not in TABLES:
        raise refusal(action.name, "is not part of this scenario")
    table = TABLES[action.name]
    return table, list(value_at(link.scenario, table.path) or ())


def _with_rows(link: Link, table: Table, rows: list[Any]) -> Link:
    return with_values(link, {table.path: rows or (None if table.path == "train.normal_service" else ())})


def _add_row(link: Link, action: Action, t: Language) -> Link:
    table, rows = _table(link, action)
    along_track = table.path.startswith(("track", "drive"))
    row = dict(rows[-1] if rows else table.first_row)
    shift = table.stride if rows else round(link.scenario.state.position_m + table.stride, -2) * along_track
    places = (table.columns[0].path, "to_m", "svl_m")
    moved = {key: value + shift for key, value in row.items() if key in places}
    return _with_rows(link, table, [*rows, row | moved])


def _remove_row(link: Link, action: Action, t: Language) -> Link:
    table, rows = _table(link, action)
    return _with_rows(link, table, [row for number, row in enumerate(rows) if number != action.index])


def _clear_rows(link: Link, action: Action, t: Language) -> Link:
    return _with_rows(link, _table(link, action)[0], [])


def _tour(link: Link, action: Action, t: Language) -> Link:
    return step_link(link.with_options(story=TOUR).options, 1, t)


def _go_to_step(link: Link, action: Action, t: Language) -> Link:
    return step_link(link.options, action.index + 1, t)


def _turn(link: Link, action: Action, t: Language) -> Link:
    """To the next or the previous step; with no story, into the tour."""
    count = len(story_in(link.options.story, t).steps)
    if not count:
        return _tour(link, action, t)
    number = (link.options.step or 0) + (-1 if action.value == "back" else 1)
    return step_link(link.options, number, t) if 1 <= number <= count else link


def _with_steps(link: Link, steps: list[Any], shown: int | None) -> Link:
    story = Story.checked({"steps": steps})
    return link.with_options(story=tokens.encode(story) if steps else None, step=shown)


def _steps(link: Link, t: Language) -> list[Step]:
    return list(story_in(link.options.story, t).steps)


def _add_step(link: Link, action: Action, t: Language) -> Link:
    steps = [*_steps(link, t), Step(scenario=link.scenario, options=link.options.view_options)]
    return _with_steps(link, steps, len(steps))


def _caption(link: Link, action: Action, t: Language) -> Link:
    steps = with_value(_steps(link, t), f"{action.index}.caption", action.value)
    return _with_steps(link, steps, link.options.step)


def _step_shows(link: Link, action: Action, t: Language) -> Link:
    """For the step on show, so that the page behind the dialog shows the choice."""
    link = link.with_options(show=action.value)
    steps = with_value(_steps(link, t), f"{action.index}.options.show", link.options.show)
    return _with_steps(link, steps, link.options.step)


def _move_step(link: Link, action: Action, t: Language) -> Link:
    """Swap a step with the one before it."""
    steps, index = _steps(link, t), action.index
    if 0 < index < len(steps):
        steps[index - 1], steps[index] = steps[index], steps[index - 1]
    shown = link.options.step
    return _with_steps(link, steps, {index: index + 1, index + 1: index}.get(shown or -1, shown) or None)


def _remove_step(link: Link, action: Action, t: Language) -> Link:
    return _with_steps(link, [step for n, step in enumerate(_steps(link, t)) if n != action.index], None)


def _new_story(link: Link, action: Action, t: Language) -> Link:
    return _with_steps(link, [], None)


ACTIONS: Mapping[str, Callable[[Link, Action, Language], Link]] = {
    "example": _example,
    "option": _option,
    "stage": _stage,
    "open_state": _open_state,
    "open_design": _open_design,
    "remove_recording": _remove_recording,
    "go_to_target": _go_to_target,
    "start_of_line": _start_of_line,
    "drive_line": _drive_line,
    "release": _release,
    "pin": _pin,
    "add_row": _add_row,
    "remove_row": _remove_row,
    "clear_rows": _clear_rows,
    "tour": _tour,
    "go_to_step": _go_to_step,
    "turn": _turn,
    "add_step": _add_step,
    "caption": _caption,
    "edit_step": _go_to_step,
    "step_shows": _step_shows,
    "move_step": _move_step,
    "remove_step": _remove_step,
    "new_story": _new_story,
}
