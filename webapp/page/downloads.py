"""The files that a reader takes away. The browser finishes those that hold charts."""

from dataclasses import replace

from engine.scenario import refusal
from webapp.charts.figures import Json
from webapp.formats.documents import as_file
from webapp.formats.sheets import as_csv, slug
from webapp.language import MARKS
from webapp.page.examples import is_edited
from webapp.page.handout import handout
from webapp.page.sharing import shared_url
from webapp.page.views import sheets_of, view_of
from webapp.page.workshop import workshop
from webapp.release import NAME, VERSION
from webapp.state.actions import Action
from webapp.state.story import story_in
from webapp.ui.context import Page
from webapp.ui.look import Look
from webapp.ui.provisos import provisos

LONGEST_CELL = 32_000
"""Excel cannot hold more characters in a cell."""
PAPER = Look(unit=11)


def _named(page: Page, what: str, extension: str) -> str:
    example = page.options.example and page.options.example + ("-edited" if is_edited(page) else "")
    subject = slug(page.scenario.title) or example or "scenario"
    return "-".join(dict.fromkeys(("etcs", subject, what))) + f".{extension}"


def _drawn(page: Page, look: Look, only: str | None = None) -> Json:
    """The view in `look`, as the browser needs it to draw the charts."""
    page = replace(page, look=look)
    view = view_of(page)
    charts = {name: chart._asdict() for name, chart in view.charts.items() if only in (None, name)}
    if only is not None and not charts:
        raise refusal("", "this view has no such chart or table")
    text = None if only else handout(page, view.nodes)
    look_of = {"unit": look.unit, "colours": dict(look.colours)}
    return {
        "charts": charts,
        "scene": view.scene,
        "look": look_of,
        "text": text,
        "subtitle": " · ".join(filter(None, (page.scenario.title, provisos(page)))),
    }


def _csv(page: Page, name: str, language: str) -> str:
    sheet = next((sheet for sheet in sheets_of(page) if sheet.name == name), None)
    if sheet is None:
        raise refusal("", "this view has no such chart or table")
    t, url = page.t, shared_url(page, story=None, step=None)
    notes = {
        t("Title"): page.scenario.title,
        t("Note"): provisos(page),
        NAME: VERSION,
        t("Link"): url if len(url) < LONGEST_CELL else "",
    }
    return as_csv(sheet, MARKS[language][0], [note for note in notes.items() if note[1]])


def download(page: Page, export: Action) -> Json:
    """The file that `export` asks for: its name and text, and any charts for the browser to draw."""
    kind, which, view = export.name, str(export.value), page.options.view
    match kind:
        case "scenario":
            return {"name": _named(page, "scenario", "json"), "text": as_file(page.scenario)}
        case "story":
            return {"name": "etcs-story.json", "text": as_file(story_in(page.options.story, page.t))}
        case "workshop":
            name = "etcs-story-offline.html" if which == "story" else _named(page, "offline", "html")
            return {"name": name, "text": workshop(page, whole_story=which == "story")}
        case "csv-en" | "csv-de":
            return {
                "name": _named(page, f"{slug(which)}-{kind[-2:]}", "csv"),
                "text": _csv(page, which, kind[-2:]),
            }
        case "svg" | "png":
            name = _named(page, f"{slug(which)}-chart", kind)
            return {"name": name, **_drawn(page, Look(page.look.dark, 16), which)}
        case "handout":
            what = page.options.study if view == "studies" else view
            return {"name": _named(page, f"{what}-handout", "html"), **_drawn(page, PAPER)}
    raise refusal(kind, "is not valid")
