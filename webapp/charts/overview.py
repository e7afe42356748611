"""A long line at a glance: speed profile and gradients. The browser adds stops, train and part on show."""

from engine.results import KMH, prepare
from webapp.charts import track
from webapp.charts.figures import Json, Key, axis, chart, figure, line
from webapp.state.places import Place, places_of
from webapp.state.window import Window
from webapp.ui.context import Page, Shown
from webapp.ui.controls import button
from webapp.ui.nodes import el

GRADIENT_SHARE = 0.3
MOST_STEPS = 400


def place_name(page: Page, place: Place) -> str:
    """Such as "80 km/h at 1,500 m"."""
    t = page.t
    name = {"speed_limit": f"{t.plain(place.kmh)} km/h", "halt": t("Halt"), "eoa": "EOA"}[place.kind]
    return t("{target} at {position} m", target=name, position=t.number(place.position))


def _whole_line(page: Page, places: list[Place]) -> Window:
    """With its origin at position 0, so that a distance is a position with its sign turned."""
    window, rows = page.window, page.scenario.track.gradients
    start = min(window.start, places[0].position, rows[0].from_m if rows else window.start)
    end = max(window.end, places[-1].position)
    top = float(prepare(page.scenario).line.speed_profile.values.max()) / KMH
    return Window(False, 0.0, -start, end + 0.01 * (end - start), 1.25 * top)


def _figure(page: Page, whole: Window) -> Json:
    unit, colours = page.look.unit, page.look.colours
    x, y = track.stairs(prepare(page.scenario).line.speed_profile, whole, MOST_STEPS)
    traces = [line(page, x, y / KMH, "muted", 1.2, fill="tozeroy", fillcolor=colours["page"])]
    speed = axis(
        page, "km/h", (0, whole.top_kmh), domain=[0, 1], tickvals=[round(y.max() / KMH)], showgrid=False
    )
    more: Json = {}
    if page.scenario.track.gradients:
        strip, more["yaxis2"] = track.strip(page, whole, GRADIENT_SHARE, MOST_STEPS)
        traces.append(strip[0])
        speed["domain"] = [GRADIENT_SHARE + 0.03, 1]
    ticks = track.kilometre_ticks(page, whole, (whole.span + whole.beyond) / (3 if page.look.narrow else 10))
    position = axis(
        page, "", (whole.span, -whole.beyond), anchor="y2" if more else "y", showgrid=False, **ticks
    )
    margin = {"l": 3.7 * unit, "r": 0.9 * unit, "t": 0.3 * unit, "b": 1.3 * unit, "autoexpand": False}
    return figure(page, traces, position, speed, margin=margin, hovermode=False, **more)


def overview(page: Page) -> Shown:
    """The card, and the places for the scene's `overview`."""
    t, places = page.t, places_of(page.scenario)
    keys = [
        Key("solid", "muted", t("Speed limit")),
        Key("area", "grid", t("Gradient")),
        Key("square", "ink", t("Stop")),
        Key("train", "blue", t("Train")),
        Key("area", "blue-wash", t("The part on show")),
    ]
    title = t("The whole line")
    graph = chart(
        page,
        "overview",
        title,
        _figure(page, _whole_line(page, places)),
        keys,
        ".overview",
        data_layer="overview",
        data_tip=t("The whole line. A click goes to the nearest target."),
    )
    steps = [
        button(sign, None, ".icon", data_step=step, aria_label=label, data_tip=label)
        for sign, step, label in (("‹", "-1", t("Previous target")), ("›", "1", t("Next target")))
    ]
    scene = {"places": page.attachment([[place.position, place.kmh] for place in places])}
    card = el("section.card.line", steps[0], graph, steps[1], id="overview", aria_label=title)
    return Shown([card], scene)
