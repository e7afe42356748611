"""From a request to the state to show: the link is opened, and the reader's actions are applied."""

import logging
from contextlib import suppress
from dataclasses import dataclass, field, replace

from engine import InputError
from engine.scenario import Problem, refusal
from webapp.examples import FIRST
from webapp.language import Language, preferred
from webapp.page.request import Request
from webapp.state.actions import ACTIONS, Action
from webapp.state.edits import Typed, described, edited, holding_axes, with_values
from webapp.state.fields import SECTIONS
from webapp.state.importing import (
    ANY_FILE,
    IMPORT_DIALOGS,
    PendingImport,
    Upload,
    imported,
    opened_file,
    opens_as_it_is,
    pending_import,
    reversed_line,
    with_choice,
)
from webapp.state.link import Link, example_link, keys_of, opened, with_keys
from webapp.state.options import Options
from webapp.state.story import story_in
from webapp.state.ui_state import LONGEST_DRAFT, MOST_DRAFTS, MOST_NOTICES, UiState
from webapp.workload import Busy, OutOfTime

log = logging.getLogger(__name__)

_KEEP_DRAFTS = (
    "option",
    "pin",
    "add_row",
    "add_step",
    "caption",
    "step_shows",
    "move_step",
    "remove_step",
    "new_story",
)
_CLOSE_DIALOG = ("tour", "go_to_step")
_OTHER_TRAIN = ("example", "tour", "go_to_step", "edit_step", "turn")


@dataclass
class PageState:
    """What a request's link and actions come to."""

    link: Link
    ui: UiState
    languages: list[str]
    damage: list[Problem] = field(default_factory=list)
    """Why the link did not open. `link` is then the first example's, and is not shown."""
    errors: dict[str, str] = field(default_factory=dict)
    export: Action | None = None
    upload: Upload | None = None
    importing: PendingImport | None = None

    @property
    def t(self) -> Language:
        """The link's language, else the browser's."""
        return Language(self.link.options.lang or preferred(self.languages))

    def tell(self, *notices: str) -> None:
        """Add notices for the reader."""
        self.ui = self.ui.but(notices=[*self.ui.notices, *notices][-MOST_NOTICES:])

    def tell_unchanged(self, error: Exception, at: str | None = None) -> None:
        """Report the `error` for which an action on the field `at` was dropped."""
        causes = (described(problem, self.t, at) for problem in problems_of(error))
        self.tell(*(self.t("Nothing was changed: {cause}.", cause=cause) for cause in causes))


def problems_of(error: Exception) -> list[Problem]:
    """What to tell the reader about any failure. An unforeseen one is logged; `Busy` is raised again."""
    if isinstance(error, Busy):
        raise error
    if isinstance(error, InputError):
        return list(error.problems)
    if isinstance(error, OutOfTime):
        return [error.problem]
    log.error("A request failed", exc_info=error)
    return list(refusal("", "the server failed at this; its log has the details").problems)


def _opened(request: Request) -> PageState:
    state = PageState(
        example_link(FIRST, Options()), request.ui, list(request.languages), upload=request.upload
    )
    try:
        keys = keys_of(request.link)
        options, problems = with_keys(Options(), keys, state.t)
        state.link = Link(state.link.scenario, options)
        state.link = opened(keys, options, state.t)
    except Exception as error:
        state.damage = problems_of(error)
        return state
    t = state.t
    state.tell(*(t("A part of the link was left out: {cause}.", cause=described(p, t)) for p in problems))
    return state


def _settle(state: PageState, drafts: dict[str, Typed]) -> None:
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
    state.ui = state.ui.but(drafts=drafts)


def _swap_brakes(state: PageState, before: Link) -> None:
    old, kept = before.scenario.train.brakes, state.ui.other_brakes
    if state.link.scenario.train.brakes.kind == old.kind:
        return
    state.ui = state.ui.but(other_brakes=old)
    if kept and kept.kind != old.kind:
        with suppress(InputError):  # the train or the line may have outgrown them
            state.link = with_values(state.link, {"train.brakes": kept})


def _open_file(state: PageState, action: Action) -> None:
    """A scenario or a story opens at once. Anything else goes to the import dialog that `action` names."""
    state.upload = upload = state.upload or Upload(text=str(action.value))
    if state.damage or (action.name in ("", ANY_FILE) and opens_as_it_is(upload)):
        state.link, state.damage = opened_file(state.link, upload, state.t), []
        state.ui = state.ui.but(dialog="", import_choices=None, drafts={}, other_brakes=None)
    else:
        is_empty = upload == Upload(text=upload.text) and not upload.text.strip()
        state.ui = state.ui.but(dialog=action.name or ANY_FILE, import_choices=None if is_empty else {})


def _pending_import(state: PageState) -> PendingImport | None:
    dialog, given = state.ui.dialog, state.ui.import_choices
    if dialog not in IMPORT_DIALOGS or given is None or state.upload is None:
        return None
    return pending_import(state.link.scenario, dialog, state.upload, given)


def _apply(state: PageState, action: Action) -> None:
    ui, name = state.ui, action.name
    match action.do:
        case "set" | "slide":
            others = [(path, text) for path, text in ui.drafts.items() if path != name][1 - MOST_DRAFTS :]
            typed = action.value[:LONGEST_DRAFT] if isinstance(action.value, str) else action.value
            before = state.link
            _settle(state, dict([*others, (name, typed)]))
            if action.do == "slide":
                state.link = holding_axes(before, state.link)
            _swap_brakes(state, before)
        case "section":
            state.ui = ui.but(open=[s for s in (*SECTIONS, "chart") if (s in ui.open) != (s == name)])
        case "page":
            state.ui = ui.but(pages={**ui.pages, name: action.index})
        case "dialog":
            state.ui = ui.but(dialog=name, import_choices=None)
        case "open_file":
            _open_file(state, action)
        case "import_choice" if ui.import_choices is not None:
            state.ui = ui.but(import_choices=with_choice(ui.import_choices, name, action.value))
        case "import" if pending := _pending_import(state):
            state.link = imported(state.link, pending)
            state.ui = ui.but(dialog="", import_choices=None, drafts={})
        case "import" | "import_choice":
            pass  # a second click, after the dialog has closed
        case "reverse":
            state.link, remarks = reversed_line(state.link)
            state.ui = ui.but(drafts={})
            state.tell(*map(state.t.cause, remarks))
        case "export":
            state.export = action
        case "dismiss":
            pass
        case do if do in ACTIONS:
            state.link, state.damage = ACTIONS[do](state.link, action, state.t), []
            state.ui = ui.but(
                drafts=ui.drafts if do in _KEEP_DRAFTS else {},
                other_brakes=None if do in _OTHER_TRAIN else ui.other_brakes,
                dialog="" if do in _CLOSE_DIALOG else ui.dialog,
                pages={**ui.pages, name: 100_000} if do == "add_row" else ui.pages,
            )
        case _:
            raise refusal("do", "is not valid")


def _check_story(state: PageState) -> None:
    """A link that would not open again must not replace one that does."""
    try:
        story_in(state.link.options.story, state.t)
    except InputError:
        raise refusal("", "the story would be too long for a link; use fewer steps or rows") from None


def updated(request: Request) -> PageState:
    """The state after the request's actions. One that fails changes nothing, and leaves a notice."""
    state = _opened(request)
    if request.actions:
        state.ui = state.ui.but(notices=())
    for action in request.actions:
        attempt = replace(state)
        try:
            _apply(attempt, action)
            if attempt.link.options.story != state.link.options.story:
                _check_story(attempt)
            state = attempt
        except Exception as error:
            state.tell_unchanged(error, at=action.name)
    if state.ui.drafts:
        _settle(state, dict(state.ui.drafts))
    try:
        state.importing = _pending_import(state)
    except Exception as error:
        state.ui = state.ui.but(import_choices=None)
        state.tell_unchanged(error)
    return state
