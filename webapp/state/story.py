"""Stories: lists of steps, each a scenario, a view and a caption. One ships with the app."""

from functools import cache
from typing import Annotated, Any, Literal

from pydantic import Field

from engine import Scenario
from engine.scenario import Part
from webapp.examples import EXAMPLES
from webapp.formats import tokens
from webapp.language import Language
from webapp.state.options import MOST_STEPS, ViewOptions
from webapp.state.paths import with_each

TOUR = "tour"


class Step(Part):
    caption: Annotated[str, Field(max_length=400)] = ""
    scenario: Scenario
    options: ViewOptions = ViewOptions()


class Story(Part):
    version: Literal[1] = 1
    steps: Annotated[tuple[Step, ...], Field(max_length=MOST_STEPS, fail_fast=True)] = ()


def story_in(token: str | None, t: Language) -> Story:
    """The story that a link's `story` key names or holds; only the tour depends on the language."""
    if token is None:
        return Story()
    return _tour(t) if token == TOUR else tokens.document_in(token, Story.checked)


def _step(name: str, caption: str, values: dict[str, Any] | None = None, **options: Any) -> Step:
    data = with_each(EXAMPLES[name].scenario, values or {})
    shown = {**EXAMPLES[name].options, "example": name, **options}
    return Step.checked({"caption": caption, "scenario": data, "options": shown})


@cache
def _tour(t: Language) -> Story:
    steps = (
        _step(
            "paper-fig3",
            t(
                "How ETCS supervises: it works back from the braking curve to five limits. At I it tells the "
                "driver, past P and W it warns, and at SBI or EBI it brakes the train itself."
            ),
            {"state.acceleration_ms2": 0, "state.position_m": 2000},
            example=None,
            show=("current",),
        ),
        _step(
            "paper-fig1",
            t(
                "The needless emergency brake: this train would stop 20 m short. But ETCS predicts as if it "
                "were not braking at all, and takes over."
            ),
            dict(EXAMPLES["paper-fig1"].stages[4].values),
        ),
        _step(
            "paper-fig3",
            t(
                "The proposal counts the measured deceleration: the limits move onto the train's own "
                "parabola. Today's recede too as the train slows, so the real gain counts from the red cross."
            ),
            overlay=True,
        ),
        _step(
            "paper-fig4",
            t(
                "The build-up time: a brake that is already applied reaches its full force sooner. "
                "Counting that gains a little more."
            ),
            build_up=True,
            show=("proposed", "emergency-build-up"),
        ),
        _step(
            "run-update",
            t(
                "The driver's view: today's display warns a driver who is doing well. "
                "The proposed one turns grey again, and still shows the target."
            ),
            t=163,
        ),
        _step(
            "run-release",
            t(
                "The risk: the proposal trusts the deceleration to last. If the brake is lost at the worst "
                "moment, the train passes the point that ETCS exists to protect."
            ),
            t=90,
        ),
        _step(
            "small-drop",
            t(
                "What 4.0.0 already does: it shortens the build-up time for small speed drops. "
                "For a train that is not braking yet, the proposal adds nothing to it."
            ),
            {"baseline": "4.0.0"},
        ),
        _step(
            "run-permitted",
            t(
                "What it is worth: nothing at constant speed, but time on every approach to a stop. "
                "Weigh that against the exposure."
            ),
            view="studies",
            study="headway",
            example=None,
        ),
        # Links name a step by its number, so new steps come last.
        _step(
            "design-keep-ebi",
            t(
                "Can we have the gain without the risk? A first answer of this project's: keep today's "
                "emergency brake, and move only the other limits. With no service brake, that delays no "
                "intervention."
            ),
            show=("current", "proposed"),
        ),
        _step(
            "design-slow-release",
            t(
                "A second answer: an air brake releases slowly, so trust only what would remain of it in "
                "time. That gives little to a fast brake, and does not cover one that drops out."
            ),
            show=("current", "proposed"),
        ),
        _step(
            "paper-fig3",
            t(
                "Which design? Set what each one gains against how far its train overruns if the brake is "
                "lost."
            ),
            view="studies",
            study="designs",
            example=None,
        ),
    )
    return Story(steps=steps)
