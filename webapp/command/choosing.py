"""The choices of an import as options of the command: how they are given, reported and asked for."""

from argparse import Action, ArgumentError, ArgumentParser, Namespace
from collections.abc import Container, Iterator
from typing import Any

from webapp.formats.choices import ImportChoice, listed
from webapp.formats.imports.preview import ImportPreview
from webapp.formats.tables.cells import quoted

_OPTIONS = {
    "sheet": ("NAME", "the workbook's sheet"),
    "column": (
        "COLUMN=ROLE",
        "what a column holds; COLUMN is its heading or its number, and ROLE is line, unused, {roles}",
    ),
    "unit": ("ROLE=UNIT", "the unit of a column: m, km, mi, yd, ft; km/h, m/s, mph; {units}"),
    "where": ("COLUMN=VALUE", "take only these rows: one line or direction of several"),
    "decimal": ("point|comma", "the decimal mark"),
    "downhill": ("WHAT", "what marks a downhill: negative, positive, or a value in the column of signs"),
    "direction": ("rising|falling", "whether the train runs towards rising or falling positions"),
    "start": ("METRES", "where on the line a file begins that does not say so"),
}
_SPELT = {"‰": "permille", "m/s²": "m/s2"}
"""For keyboards that lack the sign."""


class _Choose(Action):
    """Keep a choice with the file named last before it; `given.answers` has "" for those before any file."""

    def __call__(
        self, parser: ArgumentParser, given: Namespace, text: Any, option: str | None = None
    ) -> None:
        key, value = self.dest, text
        if "=" in str(self.metavar):
            name, equals, value = text.rpartition("=")
            if not equals:
                raise ArgumentError(self, f"must have the form {self.metavar}")
            key = f"{key}.{name}"
        if self.dest == "unit":
            value = {spelt: sign for sign, spelt in _SPELT.items()}.get(value, value)
        last = getattr(given, "last_file", "")
        given.answers = given.answers | {last: given.answers.get(last, {}) | {key: value}}


def add_choices(
    parser: ArgumentParser, purpose: str, *, roles: str, units: str, without: Container[str] = ()
) -> None:
    """Give `parser` an option for each choice not in `without`; `roles` and `units` complete their help."""
    group = parser.add_argument_group("choices", purpose)
    parser.set_defaults(answers={})
    for name, (shape, text) in _OPTIONS.items():
        if name not in without:
            help_text = text.format(roles=roles, units=units).replace("%", "%%")
            group.add_argument(f"--{name}", metavar=shape, action=_Choose, help=help_text)


def _option(choice: ImportChoice) -> str:
    kind, _, name = choice.key.partition(".")
    if kind == "role":
        return f"--column COLUMN={name}"
    answers = listed(_SPELT.get(answer, answer) for answer in choice.answers).replace(", ", "|")
    return f"--{kind} {f'{name}=' if name else ''}{answers or _OPTIONS[kind][0]}"


def objections(preview: ImportPreview) -> Iterator[str]:
    """Why `preview` cannot be taken: each open choice with the option that makes it, and each problem."""
    choices = preview.choices
    for choice in choices.open:
        question = str(choice.question)
        yield f"{question}{' Say' if question.endswith('?') else '; say'} {_option(choice)}"
        kind, _, role = choice.key.partition(".")
        if kind == "role" and role in ("from_m", "at_m") and f"unit.{role}" not in choices.given:
            yield f"unless that column's heading names its unit, also say --unit {role}=m|km"
    yield from map(str, preview.problems)
    if preview.changes:
        for key in sorted(choices.given.keys() - choices.made.keys() - {"decimal"}):
            yield f"--{key.replace('.', ' ', 1)} does not apply to this file"


def taken(preview: ImportPreview) -> Iterator[str]:
    """What each column of `preview` was taken for, and the other choices and remarks."""
    made = {key: choice.value for key, choice in preview.choices.made.items()}
    columns, unused = [], []
    for number, heading in enumerate(preview.body.headings if preview.body else (), 1):
        name, role = f'"{quoted(heading)}"' if heading else f"column {number}", made.get(f"column.{number}")
        unit = made.get(f"unit.{role}") or (made.get("unit.from_m") if role == "to_m" else "")
        if f"where.{number}" in made:
            columns.append(f'the rows with "{quoted(made[f"where.{number}"])}" in {name}')
        elif role == "unused":
            unused.append(name)
        elif role:
            columns.append(f"{name} as {role}" + (f" in {unit}" if unit else ""))
    others = [
        f"{key}: {made[key]}" for key in ("sheet", "decimal", "downhill", "direction", "start") if key in made
    ]
    if columns:
        yield "; ".join(
            [f"took {', '.join(columns)}", *others, *([f"unused: {listed(unused)}"] if unused else [])]
        )
    yield from map(str, preview.choices.remarks)
