"""From a request to the state to show: the link is opened, and the reader's actions are applied."""

from contextlib import suppress
from dataclasses import dataclass, field

from engine.scenario.problems import InputError, Problem, refusal
from webapp.examples import FIRST
from webapp.language import Language, preferred
from webapp.page.request import Request
from webapp.state.actions import ACTIONS, Action, without_stale_example
from webapp.state.desk import LONGEST_DRAFT, MOST_DRAFTS, MOST_NOTICES, Desk
from webapp.state.edits import Typed, described, edited, holding_axes, with_values
from webapp.state.fields import SECTIONS
from webapp.state.link import Link, example_link, keys_of, opened, with_keys
from webapp.state.options import Options

_KEEP_DRAFTS = ("option", "pin", "add_row", "add_step", "caption", "move_step", "remove_step", "new_story")
_CLOSE_DIALOG = ("import", "tour", "go_to_step", "open_file")
_OTHER_TRAIN = ("example", "tour", "go_to_step", "turn", "open_file")


@dataclass
class State:
    link: Link
    desk: Desk
    languages: list[str]
    damage: list[Problem] = field(default_factory=list)
    """Why the link did not open. `link` is then the first example's, and is not shown."""
    errors: dict[str, str] = field(default_factory=dict)
    export: Action | None = None

    @property
    def t(self) -> Language:
        return Language(self.link.options.lang or preferred(self.languages))

    def tell(self, *notices: str) -> None:
        self.desk = self.desk.but(notices=[*self.desk.notices, *notices][-MOST_NOTICES:])


def _opened(request: Request) -> State:
    state = State(example_link(FIRST, Options()), request.desk, list(request.languages))
    try:
        keys = keys_of(request.link)
        options, problems = with_keys(Options(), keys, state.t)
        state.link = Link(state.link.scenario, options)
        state.link = opened(keys, options, state.t)
    except InputError as error:
        state.damage = list(error.problems)
        return state
    t = state.t
    state.tell(*(t("A part of the link was left out: {cause}.", cause=described(p, t)) for p in problems))
    return state


def _settle(state: State, drafts: dict[str, Typed]) -> None:
    """Apply the drafts together, since one may need another; failing that, each that holds alone."""
    state.errors = {}
    try:
        state.link, drafts = edited(state.link, drafts), {}
    except InputError:
        for path in reversed(list(drafts)):
            try:
                state.link = edited(state.link, {path: drafts[path]})
                del drafts[path]
            except InputError as error:
                state.errors[path] = described(error.problems[0], state.t, at=path)
    state.desk = state.desk.but(drafts=drafts)


def _swap_brakes(state: State, before: Link) -> None:
    old, kept = before.scenario.train.brakes, state.desk.other_brakes
    if state.link.scenario.train.brakes.kind == old.kind:
        return
    state.desk = state.desk.but(other_brakes=old)
    if kept and kept.kind != old.kind:
        with suppress(InputError):  # the train or the line may have outgrown them
            state.link = with_values(state.link, {"train.brakes": kept})


def _apply(state: State, action: Action) -> None:
    desk, name = state.desk, action.name
    match action.do:
        case "set" | "slide":
            others = [(path, text) for path, text in desk.drafts.items() if path != name][1 - MOST_DRAFTS :]
            typed = action.value[:LONGEST_DRAFT] if isinstance(action.value, str) else action.value
            before = state.link
            _settle(state, dict([*others, (name, typed)]))
            if action.do == "slide":
                state.link = holding_axes(before, state.link)
            _swap_brakes(state, before)
        case "section":
            state.desk = desk.but(open=[s for s in (*SECTIONS, "chart") if (s in desk.open) != (s == name)])
        case "page":
            state.desk = desk.but(pages={**desk.pages, name: action.index})
        case "dialog":
            state.desk = desk.but(dialog=name)
        case "export":
            state.export = action
        case "dismiss":
            pass
        case do if do in ACTIONS:
            state.link, state.damage = ACTIONS[do](state.link, action, state.t), []
            state.desk = desk.but(
                drafts=desk.drafts if do in _KEEP_DRAFTS else {},
                other_brakes=None if do in _OTHER_TRAIN else desk.other_brakes,
                dialog="" if do in _CLOSE_DIALOG else desk.dialog,
                pages={**desk.pages, name: 100_000} if do == "add_row" else desk.pages,
            )
        case _:
            raise refusal("do", "is not valid")


def updated(request: Request) -> State:
    state = _opened(request)
    if request.actions:
        state.desk = state.desk.but(notices=())
    for action in request.actions:
        try:
            _apply(state, action)
        except InputError as error:
            t = state.t
            causes = (described(problem, t, at=action.name) for problem in error.problems)
            state.tell(*(t("Nothing was changed: {cause}.", cause=cause) for cause in causes))
    if state.desk.drafts:
        _settle(state, dict(state.desk.drafts))
    state.link = without_stale_example(state.link)
    return state
