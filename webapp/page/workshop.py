"""A story, or one page, as one HTML file that works with no server.

It holds the server's reply for each step, and the page's own scripts. static/js/workshop stands in for Dash.
"""

import base64
import gzip
import posixpath
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from html import escape
from importlib.resources import files

from pydantic_core import to_json

from engine import InputError
from webapp.charts.figures import Json
from webapp.page.examples import title_of
from webapp.page.header import brand, caption_bar
from webapp.page.sharing import is_loopback, shared_url
from webapp.page.shell import appearance, main_area
from webapp.page.sidebar import slider_group
from webapp.page.views import View, frames_of, view_of
from webapp.release import NAME, SCREEN_STYLES, STATIC, style_text
from webapp.state.edits import described
from webapp.state.link import Link, step_link
from webapp.state.sliders import Drag, sliders_of
from webapp.state.story import story_in
from webapp.state.ui_state import UiState
from webapp.ui.cards import headline
from webapp.ui.context import Assets, Page
from webapp.ui.look import Look
from webapp.ui.nodes import Child, Node, as_json, el

POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data: blob:"
)
_IMPORT = re.compile(r'(?<=from ")\.[^"]+|(?<=import ")\.[^"]+|(?<=await import\(")\.[^"]+')


def _packed(content: bytes) -> str:
    """In base64 no text of a user's can end the element that holds it."""
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()


def _module(name: str) -> str:
    """As a data URL, from which nothing can be imported by a relative path."""
    source = _IMPORT.sub(
        lambda path: posixpath.normpath(posixpath.join(name, "..", path[0])),
        (STATIC / name).read_text("utf-8"),
    )
    return f"data:text/javascript;base64,{base64.b64encode(source.encode()).decode()}"


@cache
def _scripts() -> str:
    names = sorted(path.relative_to(STATIC).as_posix() for path in STATIC.glob("js/**/*.js"))
    plotly = files("plotly").joinpath("package_data/plotly.min.js").read_bytes()
    return (
        f'<script type="importmap">{as_json({"imports": {name: _module(name) for name in names}})}</script>'
        f'<script type="text/plain" id="plotly">{_packed(plotly)}</script>'
        '<script type="module">import "js/workshop/start.js";</script>'
    )


def _explanation(page: Page, *, has_sliders: bool) -> Node:
    t, url = page.t, shared_url(page, story=None, step=None)
    cannot = t(
        "This file works without a network, but cannot calculate: it holds results that were worked out in "
        "advance. Typing values, dragging in a chart, other views and exports need the app."
    )
    sliders = t("One slider moves at a time; the others then return to this page's values.")
    reachable = url.startswith(("http://", "https://")) and not is_loopback(url)
    return el(
        "div.note.limits-of-file",
        el("p", cannot),
        el("p", sliders) if has_sliders else None,
        el("p", el("a", t("Open this page in the app"), href=url)) if reachable else None,
        id="file-limits",
    )


def _tree(page: Page, view: View, bar: Node | None, sliders: Sequence[Node]) -> list[Child]:
    main = main_area(page, view, bar)
    aside = el(
        "aside",
        el("div.sliders", *sliders, id="sliders"),
        _explanation(page, has_sliders=bool(sliders)),
        id="controls",
        aria_label=page.t("Controls"),
    )
    head = el("header.top", brand(), el("span", title_of(page), id="subject"), id="header")
    return [head, el("div.body", main, aside, id="body")]


def _step(page: Page, link: Link, bar: Node | None) -> Json:
    """What the server would reply for `link`, with the frames of each slider."""
    link, look = link.with_options(present=False), Look(page.look.dark)
    page = replace(page, link=link, window=link.window, look=look, ui=UiState(), errors={})
    try:
        view = view_of(page)
    except InputError as error:
        view = View([headline(described(error.problems[0], page.t))])
    movable = link.options.view == "compare" and view.scene
    sliders = sliders_of(link.scenario, link.window) if movable else ()
    return {
        **appearance(page),
        "present": False,
        "tree": _tree(page, view, bar, [slider_group(page, slider) for slider in sliders]),
        # Without `sliders`, the charts offer nothing to drag.
        "scene": view.scene and {key: each for key, each in view.scene.items() if key != "sliders"},
        "sweeps": {slider.path: frames_of(page, Drag(name=slider.path)) for slider in sliders},
    }


def _steps(page: Page, *, whole_story: bool) -> Iterable[Json]:
    t = page.t
    steps = story_in(page.options.story, t).steps if whole_story else ()
    for number, step in enumerate(steps, 1):
        bar = caption_bar(t, step.caption, f"{number} / {len(steps)}")
        yield _step(page, step_link(page.options, number, t), bar)
    if not steps:
        yield _step(page, page.link, None)


def workshop(page: Page, *, whole_story: bool) -> str:
    """The file, for the link's story if `whole_story` and there is one, else for the page at hand."""
    t, page = page.t, replace(page, assets=Assets())
    steps = list(_steps(page, whole_story=whole_story))
    content = to_json({"steps": steps, "attachments": page.assets.attachments}, inf_nan_mode="null")
    waiting = t(
        "This file needs a browser of 2023 or later, with JavaScript. Save it, and open it from there."
    )
    return (
        f'<!DOCTYPE html><html lang="{t.code}"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{NAME}</title><style>{style_text((*SCREEN_STYLES, 'workshop'))}</style></head>"
        f'<body><div id="root"><p class="waiting">{escape(waiting)}</p></div>'
        f'<script type="text/plain" id="content">{_packed(content)}</script>{_scripts()}</body></html>'
    )
