"""The Drive view: the transport bar, and for each model its chart, timeline and driver's display."""

from collections.abc import Sequence
from dataclasses import replace

from engine.results import MODELS, ModelName
from engine.stepwise import NOTICEABLE_M, Run, run_steps
from webapp.charts import track
from webapp.charts.figures import Json, legend, symbol
from webapp.charts.scene import approach_keys, approach_scene
from webapp.state.fields import FIELDS
from webapp.state.places import start_of_line
from webapp.state.window import Window
from webapp.ui.budget import Unfinished
from webapp.ui.cards import headline, progress, row_head
from webapp.ui.context import Page, Shown
from webapp.ui.controls import action, button, headline_button, message, select, text_input
from webapp.ui.live import live, value
from webapp.ui.nodes import Node, el, rich
from webapp.ui.terms import prose, term
from webapp.views.drive.account import outcome, sentence
from webapp.views.drive.events import events_card
from webapp.views.drive.numbers import Runs, frames_of, runs_of, widened
from webapp.views.drive.paths import path_keys, path_of
from webapp.views.drive.timeline import timeline
from webapp.views.model_card import model_card, model_title

PACES = (0.5, 1, 2, 5, 10, 20, 50, 100)
RELEASE_TIME = "options.release_s"
PLANNING_RANGE_M = 4000
LONGEST_STEPS = 24
"""What two runs of two hours take; a run with no halts does not know its length in advance."""


def _release(page: Page) -> list[Node]:
    controls = el(
        "div.release",
        button(page.t("Release the brake here"), None, ".danger", data_player="release"),
        el("span", page.t("over"), aria_hidden="true"),
        text_input(page, RELEASE_TIME, FIELDS[RELEASE_TIME], labelled=False),
    )
    return [controls, message(page, RELEASE_TIME)]


def _transport(page: Page, release: bool) -> Node:
    t = page.t

    def key(name: str, text: str, label: str) -> Node:
        return button(text, None, ".icon", data_player=name, aria_label=label, data_tip=label)

    paces = {str(pace): f"{t.plain(pace)}×" for pace in PACES}
    play = el("span", el("span.unless-playing", t("Play")), el("span.if-playing", t("Pause")))
    return el(
        "div.transport.control",
        button(play, None, ".primary.play", data_player="toggle", data_tip=t("Space bar")),
        key("back", "‹", t("Step back (comma)")),
        key("forward", "›", t("Step forward (full stop)")),
        el("div.scrubber", data_label=t("Time in the run")),
        el("span.clock"),
        select(paces, "", data_player="pace", aria_label=t("Pace")),
        button(t("Sound"), None, data_player="sound", data_tip=t("Play the warning tone")),
        *(_release(page) if release else ()),
        id="transport",
        role="group",
        aria_label=t("Playback"),
    )


def _readings(page: Page, model: ModelName) -> Node:
    t, place = page.t, "position.m" if page.window.long else "m"

    def row(column: str, digits: int, unit: str, *label: Node | str) -> Node:
        name = f"{model}.{column}"
        return el("tr", row_head(*label), live("td", f"{value(name, digits)} {unit}", data_cell=name))

    rows = [
        row("train.kmh", 0, "km/h", t("Speed")),
        row("permitted", 0, "km/h", t("Permitted")),
        row("deceleration", 2, "m/s²", t("Braking")),
        row(f"train.{place}", 0, "m", t("Position") if page.window.long else t("Distance")),
        *(row(f"{name}.{place}", 0, "m", symbol(name, name), term(name, t)) for name in ("I", "P", "SBI")),
    ]
    return el("table.readings", el("tbody", *rows))


def _below_chart(page: Page, model: ModelName, run: Run, duration: float, text: str) -> list[Node]:
    overrun = ".overrun" if run.overrun_m >= NOTICEABLE_M else ""
    label = page.t("Driver's display: {model}", model=model_title(page, model))
    return [
        timeline(page, model, run, duration),
        el(f"p.outcome{overrun}", *rich(text), id=f"{model}-outcome"),
        el(
            "div.cab",
            el("div.dmi", data_dmi=model, data_label=label),
            _readings(page, model),
            id=f"{model}-cab",
        ),
    ]


def _line(page: Page, window: Window, runs: Runs) -> Json:
    """What the planning area shows."""
    seen = replace(window, beyond=window.beyond + PLANNING_RANGE_M)
    speeds, gradients = track.rows_within(page, seen)
    fastest = (float(run.frames.speed_kmh.max()) for run in runs)
    return {"top_kmh": max(page.scenario.top_speed_kmh, *fastest), "gradients": gradients, "speeds": speeds}


def played(page: Page, runs: Runs, outcomes: Sequence[str], *, release: bool = True) -> Shown:
    """The transport bar, both models' cards with their `outcomes`, the legend and the events.

    `release` offers the button that releases the brake.
    """
    t, window = page.t, widened(page.window, runs)
    train, *keys = approach_keys(page)
    keys = [train, *path_keys(page), *keys]
    cards = (
        model_card(page, window, [model], keys, *_below_chart(page, model, run, runs.duration_s, text))
        for model, run, text in zip(MODELS, runs, outcomes, strict=True)
    )
    charts_long = (window.span + window.beyond) / window.stretch if window.stretch else 1
    paths = {model: path_of(page, run, charts_long) for model, run in zip(MODELS, runs, strict=True)}
    scene = approach_scene(page, window) | {
        "frames": page.attachment(frames_of(page, window, runs)),
        "notes": {"current": ["", ""], "proposed": ["", t("Brakes enough: ETCS stays silent.")]},
        "run": {
            "time_s": page.options.t,
            "stretch_m": window.stretch,
            "line": page.attachment(_line(page, window, runs)),
            "paths": page.attachment(paths),
            "overrun": t("{metres} m past the SvL", metres="{m}"),
        },
    }
    nodes = [
        _transport(page, release),
        el("div.pair.charts", *cards, id="runs"),
        legend("approach", keys),
        events_card(page, runs),
    ]
    return Shown(nodes, scene)


def _whole_line(page: Page) -> Node | None:
    """On a long line, the way to a run from end to end, unless that is the one on show."""
    scenario, driving = page.scenario, page.scenario.drive
    is_whole = driving.driver == "permitted" and driving.traction_ms2 and not driving.actions
    if not page.window.long or (is_whole and scenario.state.position_m == start_of_line(scenario)):
        return None
    tip = page.t("From standstill at its start, with the driver who follows the permitted speed.")
    return headline_button(page.t("Drive the whole line"), action("drive_line"), tip)


def _dwells(page: Page, runs: Runs) -> str | None:
    if not any(event.kind == "departure" for run in runs for event in run.events):
        return None
    return page.t("These times include the dwells. The study “Journey” leaves them out, and gives the risk.")


def render(page: Page) -> Shown:
    """The view for the page's scenario."""
    try:
        runs = runs_of(page)
    except Unfinished:
        steps = len(MODELS) * (run_steps(page.scenario) - 1) or LONGEST_STEPS
        label = page.t("Driving under both models…")
        return Shown([progress("run", label, page.budget.steps_done, max(steps, page.budget.steps_done + 1))])
    nodes, scene = played(page, runs, [outcome(page, run) for run in runs])
    alarming = max(run.overrun_m for run in runs) >= NOTICEABLE_M
    words = prose(sentence(page, runs), page.t)
    head = headline(*words, risk=_dwells(page, runs), beside=_whole_line(page), alarming=alarming)
    return Shown([head, *nodes], scene)
