"""What a link says besides the scenario. In the link, a nested key is written with a dot."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from engine.results import Brake
from engine.scenario import FARTHEST_M, STRONGEST_MS2, Part, invalid
from engine.studies import CrossingInputs, DesignInputs, HeadwayInputs, TradeOffInputs
from webapp.examples import EXAMPLES
from webapp.language import MARKS

ViewName = Literal["compare", "drive", "studies", "model"]
StudyName = Literal["risk", "designs", "journey", "crossing", "headway"]
MOST_STEPS = 40

_LIST = BeforeValidator(lambda given: [p for p in given.split(",") if p] if isinstance(given, str) else given)


def _one_of(known: Any) -> AfterValidator:
    def check(name: str) -> str:
        if name not in known:
            invalid("", "must be one of {expected}", expected=", ".join(known))
        return name

    return AfterValidator(check)


ExampleName = Annotated[str, _one_of(EXAMPLES)]


class ViewOptions(Part):
    """How a scenario is shown. Each step of a story has its own."""

    view: ViewName = "compare"
    example: ExampleName | None = None
    to: Annotated[float, Field(ge=-FARTHEST_M, le=FARTHEST_M)] | None = None
    """The position of the target from which distances are counted."""
    span: Annotated[float, Field(ge=100, le=3 * FARTHEST_M)] | None = None
    """The distance at the charts' left edge, where a drag has to keep it."""
    overlay: bool = False
    curves: bool = False
    also: Annotated[
        tuple[Annotated[float, Field(ge=-STRONGEST_MS2, le=STRONGEST_MS2)], ...],
        Field(max_length=6, fail_fast=True),
        _LIST,
    ] = ()
    brake: Brake = "emergency"
    build_up: bool = False
    """Whether the build-up panel is open to full size."""
    show: Annotated[
        tuple[Annotated[str, Field(pattern=r"^[\w-]{1,60}$")], ...],
        Field(max_length=4, fail_fast=True),
        _LIST,
    ] = ()
    """The cards or charts to which the view is cut down; none for all."""
    pin: str | None = None
    t: Annotated[float, Field(ge=0, le=86_400)] = 0
    """The moment [s] of a run or a recording."""
    release_s: Annotated[float, Field(ge=0, le=120)] = 0
    study: StudyName = "risk"
    risk: TradeOffInputs = TradeOffInputs()
    designs: DesignInputs = DesignInputs()
    crossing: CrossingInputs = CrossingInputs()
    trains: Annotated[tuple[ExampleName, ...], Field(max_length=6, fail_fast=True), _LIST] = ()
    headway: HeadwayInputs = HeadwayInputs()
    release_kmh: Annotated[float, Field(ge=1, le=600)] = 15


class Options(ViewOptions):
    """The view's options, and what stays as it is from one example or step to the next."""

    lang: Annotated[str, _one_of(MARKS)] | None = None
    theme: Literal["light", "dark"] = "light"
    present: bool = False
    story: str | None = None
    step: Annotated[int, Field(ge=1, le=MOST_STEPS)] | None = None

    @property
    def view_options(self) -> ViewOptions:
        return ViewOptions.model_construct(**{name: getattr(self, name) for name in ViewOptions.model_fields})

    def showing(self, shown: ViewOptions) -> "Options":
        return self.model_copy(update=dict(shown))

    def pairs(self) -> Iterator[tuple[str, str]]:
        """The link's keys and values, without the defaults."""
        for name, value in self.model_dump(exclude_defaults=True).items():
            inner = value.items() if isinstance(value, dict) else [("", value)]
            yield from ((f"{name}.{key}".rstrip("."), _text(each)) for key, each in inner)


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_text, value))
    return f"{value:.12g}" if isinstance(value, float | int) else str(value)
