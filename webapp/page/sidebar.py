"""The controls beside the view: the example's note, the three sliders, and every key of the scenario."""

from collections.abc import Iterable, Iterator
from itertools import chain

from webapp.charts.overview import place_name
from webapp.page.design_choice import CONTROLS
from webapp.page.examples import note
from webapp.state.edits import applies, value_of
from webapp.state.fields import FIELDS, SECTIONS, SHOWN, TITLE, Field, Table
from webapp.state.places import places_of
from webapp.state.sliders import Slider, sliders_of
from webapp.ui.cached_parts import cached_part
from webapp.ui.cards import fixed_indication
from webapp.ui.context import Page
from webapp.ui.controls import action, button, field, field_id, message, text_input
from webapp.ui.editor import table_editor
from webapp.ui.nodes import Child, Node, as_json, el
from webapp.views.studies import STUDIES

MOST_TARGETS_OFFERED = 100


def _tour_offer(page: Page) -> Node:
    t = page.t
    return el(
        "div.offer",
        button(t("New here? Take the tour"), action("tour"), ".link"),
        button("×", None, ".icon.quiet", data_local="decline-tour", aria_label=t("No, thanks")),
        id="tour-offer",
    )


def slider_group(page: Page, slider: Slider) -> Node:
    """A main slider, with its label, its field and its message."""
    path, entry = slider.path, FIELDS[slider.path]
    label = page.t(entry.label)
    when = (" ", el("small", page.t("at the start"))) if page.options.view == "drive" else ()
    settings = {
        "min": slider.low,
        "max": slider.high,
        "step": slider.step,
        "value": value_of(page.link, path),
    }
    track = el(
        "div.range",
        id=f"{field_id(path)}-range",
        data_range=as_json(settings | {"ariaLabel": f"{label} ({entry.unit})"}),
    )
    return el(
        "div.slider",
        el("label", label, *when, htmlFor=field_id(path)),
        text_input(page, path, entry, labelled=False),
        track,
        message(page, path),
        data_slider=path,
        id=f"{field_id(path)}-group",
    )


def _entries(page: Page, entries: Iterable[Field | Table]) -> Iterator[Node]:
    has_panel = page.options.view == "compare" and "build-up" in (page.options.show or ["build-up"])
    for entry in entries:
        in_build_up_panel = has_panel and entry.path.startswith("proposal.reduce_")
        if in_build_up_panel or not applies(page.link, entry):
            continue
        if isinstance(entry, Table):
            yield table_editor(page, entry)
        elif entry.path in CONTROLS:
            yield from CONTROLS[entry.path](page, entry)
        else:
            yield field(page, entry)
        if entry.path == "baseline":
            yield from fixed_indication(page)


def _chart_settings(page: Page) -> Iterator[Node]:
    origin, places = page.window.origin, places_of(page.scenario)
    if len(places) > 1:
        near = sorted(places, key=lambda place: abs(place.position - origin))[:MOST_TARGETS_OFFERED]
        texts = {repr(place.position): place_name(page, place) for place in sorted(near)}
        yield field(page, FIELDS["options.to"], texts)
    yield from _entries(page, (*SHOWN, TITLE))


def _section(page: Page, name: str, title: str, content: Iterable[Child]) -> Node:
    """The content is built only while the section is open."""
    is_open = name in page.ui.open
    toggle = button(
        title, action("section", name=name), id=f"toggle-{name}", aria_expanded=str(is_open).lower()
    )
    return el(
        "section.section",
        el("h2", toggle),
        el("div.entries", *(content if is_open else ()), id=f"section-{name}"),
    )


def _tools(page: Page, section: str) -> Iterator[Node]:
    t = page.t
    tools = {
        "driver": (t("Open a recording"), action("dialog", name="recording")),
        "track": (t("Run the line the other way"), action("reverse")),
        "national": (t("Import or paste national values"), action("dialog", name="national_values")),
    }
    if section in tools:
        yield el("div.buttons", button(*tools[section]))


def _sections(page: Page) -> list[Node]:
    t, options = page.t, page.options
    driving = options.view == "drive" or (options.view == "studies" and STUDIES[options.study].driven)
    sections = [
        _section(page, name, t(title), chain(_entries(page, entries), _tools(page, name)))
        for name, (title, entries) in SECTIONS.items()
        if name != "driver" or driving
    ]
    files = el(
        "div.buttons.files",
        button(t("Open a file"), action("open_file"), data_file=""),
        button(t("Save the scenario"), action("export", name="scenario")),
        button(t("Export"), action("dialog", name="export"), ".narrow-only"),
        button(t("Story"), action("dialog", name="story"), ".narrow-only"),
    )
    return [*sections, _section(page, "chart", t("Chart and title"), _chart_settings(page)), files]


def sliders_in_use(page: Page) -> list[Slider]:
    """Those that change what is on show."""
    options, sliders = page.options, sliders_of(page.scenario, page.window)
    if options.view == "drive" and page.scenario.recording:
        return []
    return [s for s in sliders if options.view != "studies" or s.path in STUDIES[options.study].sliders]


def sidebar(page: Page) -> Node:
    """All controls; in Present only the sliders."""
    t, options = page.t, page.options
    sliders = el("div.sliders", *(slider_group(page, s) for s in sliders_in_use(page)), id="sliders")
    if options.present:
        return el("aside", sliders, id="controls", aria_label=t("Controls"))
    # The track's section shows the train's position.
    sections = _sections(page) if "track" in page.ui.open else cached_part(page, _sections)
    return el(
        "aside",
        el("div.contents", None if options.story else _tour_offer(page), id="offers"),
        note(page),
        sliders,
        *sections,
        id="controls",
        aria_label=t("Controls"),
    )
