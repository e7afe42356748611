"""Refusals that name a field and a cause, in a form that can be translated."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

from pydantic import ValidationError
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

MOST_REPORTED = 20


def phrase(template: str) -> str:
    """Mark an English text, with `{name}` placeholders, as one that the page translates."""
    return template


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input. `field` is a dotted path such as `track.gradients.3.permille`."""

    field: str
    template: str
    values: Mapping[str, str | float]

    @property
    def cause(self) -> str:
        shown = {k: v if isinstance(v, str) else f"{v:.10g}" for k, v in self.values.items()}
        return self.template.format(**shown)

    def __str__(self) -> str:
        return f"{self.field}: {self.cause}" if self.field else self.cause


class InputError(ValueError):
    """Input that cannot be used; `problems` says where and why."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(field: str, template: str, /, **values: str | float) -> InputError:
    """An error with one problem. Pass `template` as a literal, so that its translation is checked."""
    return InputError(Problem(field, template, values))


def invalid(field: str, template: str, /, **values: str | float) -> NoReturn:
    """Fail from within a pydantic validator; `field` is relative to what is being validated."""
    problem = Problem("", template, values)
    error = PydanticCustomError("refused", "{cause}", {"cause": problem.cause, "problem": problem})
    location = tuple(field.split(".")) if field else ()
    raise ValidationError.from_exception_data(
        "Scenario", [InitErrorDetails(type=error, loc=location, input=None)]
    )


_NUMBER = phrase("must be a number")
_OBJECT = phrase("must be an object with named keys")
_TEXT = phrase("must be text")
_CAUSES = {
    "missing": phrase("is required"),
    "finite_number": phrase("must be a finite number, not NaN or infinity"),
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": phrase("must be a whole number"),
    "int_parsing": phrase("must be a whole number"),
    "bool_type": phrase("must be true or false"),
    "bool_parsing": phrase("must be true or false"),
    "string_type": _TEXT,
    "string_unicode": _TEXT,
    "string_too_long": phrase("may have at most {max_length} characters"),
    "greater_than": phrase("must be more than {gt}"),
    "greater_than_equal": phrase("must be at least {ge}"),
    "less_than_equal": phrase("must be at most {le}"),
    "literal_error": phrase("must be one of {expected}"),
    "union_tag_invalid": phrase("needs a kind, one of {expected_tags}"),
    "union_tag_not_found": phrase('needs a kind, "lambda" or "gamma"'),
    "tuple_type": phrase("must be a list"),
    "list_type": phrase("must be a list"),
    "too_long": phrase("may have at most {max_length} rows"),
    "too_short": phrase("needs at least one row"),
    "model_type": _OBJECT,
    "model_attributes_type": _OBJECT,
    "dict_type": _OBJECT,
}


def _problem(error: ErrorDetails) -> Problem:
    location = [str(part) for part in error["loc"]]
    if location[:2] == ["train", "brakes"]:
        del location[2:3]  # pydantic puts the kind of brake here; it is no key of the scenario
    path = ".".join(location)
    context: dict[str, Any] = error.get("ctx", {})
    if "problem" in context:
        return Problem(path, context["problem"].template, context["problem"].values)
    template = _CAUSES.get(error["type"], phrase("is not valid"))
    values = {
        name: value.replace(" or ", ", ") if isinstance(value, str) else value
        for name, value in context.items()
        if f"{{{name}}}" in template
    }
    return Problem(path, template, values)


def _causes(error: ValidationError) -> Iterator[Problem]:
    details = error.errors(include_url=False, include_input=False)
    for detail in details:
        # Pydantic also reports what merely follows from a bad row or value.
        depth = len(detail["loc"])
        follows = detail["type"] == "default_factory_not_called" or (
            detail["type"] == "too_short"
            and any(len(other["loc"]) > depth and other["loc"][:depth] == detail["loc"] for other in details)
        )
        if not follows:
            yield _problem(detail)


def explained(error: ValidationError) -> InputError:
    """Pydantic's findings as problems."""
    return InputError(*(problem for problem, _ in zip(_causes(error), range(MOST_REPORTED), strict=False)))
