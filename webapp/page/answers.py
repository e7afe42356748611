"""The two answers that the server gives the page: the page itself, and the frames for a drag."""

from dataclasses import replace

from pydantic_core import to_json

from engine.scenario.problems import InputError
from webapp.cache import Results
from webapp.charts.figures import Json
from webapp.page.downloads import download
from webapp.page.request import Request, read_request
from webapp.page.shell import damaged, shell
from webapp.page.update import PageState, updated
from webapp.page.views import View, view_of
from webapp.release import NAME, fingerprint
from webapp.settings import Settings
from webapp.state.edits import described
from webapp.state.sliders import sliders_of
from webapp.ui.budget import Budget
from webapp.ui.cards import headline
from webapp.ui.context import Page
from webapp.ui.look import Look
from webapp.views.compare.numbers import frames_of


class Answers:
    """Each takes a request as JSON text, and gives JSON text."""

    def __init__(self, results: Results, settings: Settings) -> None:
        self._results, self._settings = results, settings

    def page(self, text: str) -> str:
        try:
            request = read_request(text)
        except InputError as error:
            return _json({"refused": str(error)})
        state = updated(request)
        page = self._page(request, state)
        reply = {"tree": damaged(page, state.damage)} if state.damage else _content(page, state)
        look, title = page.look, page.scenario.title
        return _json(
            {
                "id": request.id,
                "release": fingerprint(),
                "link": request.link if state.damage else state.link.fragment,
                "ui": state.ui,
                "title": f"{title} – {NAME}" if title else NAME,
                "language": page.t.code,
                "look": {
                    "unit": look.unit,
                    "dark": look.dark,
                    "colours": look.colours,
                    "variables": look.variables(),
                },
                "present": page.options.present and not state.damage,
                "attachments": {
                    key: None if key in request.known else each
                    for key, each in page.assets.attachments.items()
                },
                "again": page.budget.unfinished,
                **reply,
            }
        )

    def frames(self, text: str) -> str:
        try:
            request = read_request(text)
        except InputError as error:
            return _json({"refused": str(error)})
        state = updated(request)
        page = self._page(request, state)
        slider = next((s for s in sliders_of(page.scenario, page.window) if s.path == request.slider), None)
        return _json(
            {"id": request.id, "frames": frames_of(page, slider) if slider and not state.damage else None}
        )

    def _page(self, request: Request, state: PageState) -> Page:
        options, results = state.link.options, self._results
        look = Look.of(request.width, request.height, dark=options.theme == "dark", present=options.present)
        address = self._settings.public_url or request.address
        budget = Budget(results, request.attempt)
        return Page(
            state.link, state.link.window, state.t, look, results, budget, state.ui, state.errors, address
        )


def _json(reply: Json) -> str:
    return to_json(reply, inf_nan_mode="null").decode()


def _content(page: Page, state: PageState) -> Json:
    reply: Json = {}
    if state.export:
        try:
            reply["download"] = download(page, state.export)
        except InputError as error:
            state.tell(described(error.problems[0], page.t))
            page = replace(page, ui=state.ui)
    try:
        view = view_of(page)
    except InputError as error:
        view = View([headline(described(error.problems[0], page.t))])
    return reply | {"tree": shell(page, view), "scene": view.scene}
