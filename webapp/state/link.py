"""The state of the page, which is all in the part of the URL after `#`."""

from dataclasses import dataclass, replace
from urllib.parse import parse_qsl, urlencode

from engine import InputError, Scenario
from engine.scenario import Problem, refusal
from engine.stepwise import cached_property
from webapp.examples import EXAMPLES, FIRST
from webapp.formats import documents, tokens
from webapp.language import Language
from webapp.state.options import Options, ViewOptions
from webapp.state.paths import with_value
from webapp.state.story import story_in
from webapp.state.window import Window, window_of

MOST_KEYS = 60


@dataclass(frozen=True)
class Link:
    scenario: Scenario
    options: Options

    @cached_property
    def window(self) -> Window:
        return window_of(self.scenario, self.options)

    @property
    def fragment(self) -> str:
        return urlencode([("s", tokens.encode(self.scenario)), *self.options.pairs()], safe=",")

    def with_options(self, **changes: object) -> "Link":
        return replace(self, options=Options.checked({**dict(self.options), **changes}))


def example_link(name: str, options: Options) -> Link:
    shown = ViewOptions.checked({"example": name})
    example = EXAMPLES[name]
    return Link(example.scenario, options.showing(ViewOptions.checked({**dict(shown), **example.options})))


def step_link(options: Options, number: int, t: Language) -> Link:
    steps = story_in(options.story, t).steps
    if not 1 <= number <= len(steps):
        raise refusal("step", "the story has no such step")
    step = steps[number - 1]
    return Link(
        documents.usable(step.scenario), options.showing(step.options).model_copy(update={"step": number})
    )


def keys_of(fragment: str) -> dict[str, str]:
    try:
        return dict(parse_qsl(fragment, keep_blank_values=True, max_num_fields=MOST_KEYS))
    except ValueError:
        raise refusal("", "the link has more than {most} keys", most=MOST_KEYS) from None


def with_keys(options: Options, keys: dict[str, str], t: Language) -> tuple[Options, list[Problem]]:
    """A key that cannot be used is reported and left out; it does not cost the reader the scenario."""
    problems: list[Problem] = []
    for key, text in keys.items():
        if key == "s":
            continue
        try:
            nested = "." in key
            changed = Options.checked(
                with_value(options, key, text) if nested else {**dict(options), key: text}
            )
            if key == "story":
                story_in(text, t)
            elif key == "pin":
                tokens.scenario_in(text)
            options = changed
        except InputError as error:
            problems.append(replace(error.problems[0], field=key[:40].encode(errors="replace").decode()))
    return options, problems


def opened(keys: dict[str, str], options: Options, t: Language) -> Link:
    """The scenario is the link's own, else its story's step, else its example's, else the first example's."""
    if "s" in keys:
        return Link(tokens.scenario_in(keys["s"]), options)
    if options.story and story_in(options.story, t).steps:
        start = step_link(options, options.step or 1, t)
    else:
        if keys and keys.keys().isdisjoint(key for key in Options.model_fields):
            raise refusal("", "the link is cut off or damaged; ask for it again, or for the scenario file")
        start = example_link(keys.get("example", FIRST), options)
    return replace(start, options=with_keys(start.options, keys, t)[0])
