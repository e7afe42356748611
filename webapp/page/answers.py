"""The two answers that the server gives the page: the page itself, and the frames for a drag."""

from collections.abc import Callable
from dataclasses import replace

from pydantic_core import to_json

from engine import InputError
from webapp.cache import Results
from webapp.charts.figures import Json
from webapp.examples import FIRST
from webapp.page.downloads import download
from webapp.page.request import Request, read_request
from webapp.page.sharing import is_loopback
from webapp.page.shell import appearance, damaged, shell
from webapp.page.update import PageState, problems_of, updated
from webapp.page.views import View, frames_of, view_of
from webapp.release import fingerprint
from webapp.settings import Settings
from webapp.state.edits import described
from webapp.state.link import example_link
from webapp.state.options import Options
from webapp.state.sliders import Drag
from webapp.state.ui_state import UiState
from webapp.ui.budget import Budget
from webapp.ui.cards import headline
from webapp.ui.context import Page
from webapp.ui.look import Look
from webapp.workload import Busy, Job, Workload

FRAMES_BUDGETS, EXPORT_BUDGETS = 0.2, 6
"""In multiples of a page's. Frames are of no use once the drag is over; an export has to wait for studies."""


class Answers:
    """Each takes a request as JSON text, and gives JSON text."""

    def __init__(
        self,
        results: Results,
        workload: Workload,
        settings: Settings,
        network_url: Callable[[], str | None] = lambda: None,
    ) -> None:
        self._network_url = network_url
        self._results, self._workload, self._settings = results, workload, settings

    def page(self, text: str) -> str:
        """The page after the request's actions, with any file that they ask for."""
        return self._answered(text, self._page_reply, self._settings.budget_s)

    def frames(self, text: str) -> str:
        """The frames for the request's slider; null if they cannot be had in time."""
        return self._answered(text, self._frames_reply, FRAMES_BUDGETS * self._settings.budget_s)

    def _answered(self, text: str, answer: Callable[[Request, Job], Json], seconds: float) -> str:
        with self._workload.job(seconds) as job:
            try:
                request = read_request(text)
            except InputError as error:
                return _json({"refused": str(error)})
            try:
                return _json({"id": request.id, **answer(request, job)})
            except Busy:
                return _json({"id": request.id, "busy": True})

    def _frames_reply(self, request: Request, _: Job) -> Json:
        try:
            state = updated(request)
            page = self._page(request, state)
            drag = Drag(name=request.slider, axes=request.axes)
            return {"frames": None if state.damage else frames_of(page, drag)}
        except Exception as error:
            problems_of(error)
            return {"frames": None}

    def _page_reply(self, request: Request, job: Job) -> Json:
        """If the actions lead to no page at all, the one before them; failing that, the link's damage."""
        dropped: Exception | None = None
        for actions in (request.actions, ()) if request.actions else ((),):
            try:
                job.allow(self._settings.budget_s)
                state = updated(request.model_copy(update={"actions": actions}))
                if dropped:
                    state.tell_unchanged(dropped)
                return self._reply(request, state, job)
            except Busy:
                raise
            except Exception as error:
                dropped = error
        state = PageState(example_link(FIRST, Options()), UiState(), list(request.languages))
        return self._reply(request, replace(state, damage=problems_of(dropped or Exception())), job)

    def _reply(self, request: Request, state: PageState, job: Job) -> Json:
        job.allow(self._settings.budget_s)
        page = self._page(request, state)
        content = {"tree": damaged(page, state.damage)} if state.damage else self._content(page, state, job)
        attachments = page.assets.attachments
        return {
            "release": fingerprint(),
            "link": request.link if state.damage else state.link.fragment,
            "ui": state.ui,
            **appearance(page),
            "present": page.options.present and not state.damage,
            "attachments": {key: None if key in request.known else each for key, each in attachments.items()},
            "again": page.budget.unfinished,
            **content,
        }

    def _content(self, page: Page, state: PageState, job: Job) -> Json:
        content: Json = {}
        seconds, t = self._settings.budget_s, page.t
        if state.export:
            job.allow(EXPORT_BUDGETS * seconds)
            waiting = replace(page, budget=Budget(self._results, None))
            try:
                content["download"] = download(waiting, state.export)
            except Exception as error:
                state.tell(t("No file was made: {cause}.", cause=described(problems_of(error)[0], t)))
                page = replace(page, ui=state.ui)
            job.allow(seconds)
        try:
            view = view_of(page)
        except Exception as error:
            view = View([headline(described(problems_of(error)[0], t))])
            page.budget.unfinished = False
        job.allow(seconds)
        return content | {"tree": shell(page, view), "scene": view.scene}

    def _page(self, request: Request, state: PageState) -> Page:
        link, results = state.link, self._results
        dark, present = link.options.theme == "dark", link.options.present
        look = Look.of(request.width, request.height, dark=dark, present=present)
        address = self._settings.public_url or self._reachable(request.address)
        budget = Budget(results, request.attempt)
        return Page(
            link,
            link.window,
            state.t,
            look,
            results,
            budget,
            state.ui,
            state.errors,
            address,
            state.importing,
        )

    def _reachable(self, address: str) -> str:
        """`address`, unless it means this machine and others can reach that by another."""
        return (is_loopback(address) and self._network_url()) or address


def _json(reply: Json) -> str:
    return to_json(reply, inf_nan_mode="null").decode()
