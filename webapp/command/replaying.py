"""`etcs-curves replay`: recorded runs under both models, with a line for each and a total."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence

from engine import InputError, Scenario, replay
from engine.stepwise import Arguments, ReplaySummary, Result, replay_steps
from webapp.command.choosing import add_choices, objections, taken
from webapp.command.importing import scenario_document
from webapp.command.report import designs_on
from webapp.command.terminal import STREAM, Failure, about, emit, printable, read, show, shown_name, tell
from webapp.formats import documents
from webapp.formats.choices import listed
from webapp.formats.imports.changes import ScenarioData, changed_document
from webapp.formats.imports.content import MOST_RECORDING_BYTES, RECORDING
from webapp.formats.imports.preview import read_import
from webapp.formats.typed import read_number

_OPEN_LOOP = "A replay is open loop: after an intervention the real train would have moved differently."
_LEGEND = "first: the place of the first intervention. changes: of the status."
_LATCHED = "An emergency brake can hold until the train stands; nothing is counted meanwhile."
_MODEL_COLUMNS = ("warns", "brakes", "first [m]", "changes")
_WIDTHS = (8, 9, *(7, 7, 10, 8) * 2)


def _seconds(text: str) -> float:
    try:
        return read_number(text, largest=0)
    except InputError as error:
        raise ArgumentTypeError(printable(str(error))) from None


def add_arguments(parser: ArgumentParser) -> None:
    """The arguments of `replay`."""
    parser.add_argument("file", metavar="SCENARIO", help="the train and the line; - is standard input")
    parser.add_argument("recordings", metavar="RECORDING", nargs="+", help="CSV, xlsx or GPX")
    parser.add_argument("--json", action="store_true", help="print a list, with an entry for each file")
    parser.add_argument(
        "--window",
        type=_seconds,
        metavar="SECONDS",
        help="from which speed and acceleration are estimated (2)",
    )
    add_choices(
        parser,
        "They hold for every RECORDING. Only those that a file leaves open are needed.",
        roles="time_s, position_m, speed_kmh, latitude or longitude",
        units="s, ms, min, days",
        without=("downhill", "direction"),
    )


class _Progress:
    """On a terminal, one line that is rewritten; elsewhere, a line as each file begins."""

    def __init__(self, label: str) -> None:
        self._label, self._done, self.steps = label, 0, 1
        if sys.stderr.isatty():
            self._write(f"{label}: reading")
        else:
            tell(label)

    def _write(self, text: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{printable(text)[-79:]:<79}\r", end="", file=sys.stderr, flush=True)

    def __call__(self, step: Callable[[*Arguments], Result], /, *arguments: *Arguments) -> Result:
        self._write(f"{self._label}: {min(99, 100 * self._done // self.steps)} %")
        self._done += 1
        return step(*arguments)

    def clear(self) -> None:
        self._write("")


def _replayed(
    name: str, document: ScenarioData, given: Namespace, progress: _Progress
) -> tuple[ReplaySummary, list[str]]:
    """The result for the file `name`, and what was taken from it. Raises `Failure`."""
    with about(name):
        window = {} if given.window is None else {"window": f"{given.window:.4f}"}
        answers = given.answers.get("", {}) | window
        preview = read_import(read(name, MOST_RECORDING_BYTES), RECORDING, document, answers)
        if faults := list(objections(preview)):
            raise Failure(*(f"{shown_name(name)}: {fault}" for fault in faults))
        assert preview.changes
        scenario = Scenario.checked(changed_document(document, preview.changes.values))
        progress.steps = replay_steps(scenario)
        result = replay(scenario, via=progress).summary()
        return result, [*taken(preview), *_doubts(result)]


def _doubts(result: ReplaySummary) -> Iterator[str]:
    """The signs that a recording is not of this line, or lies elsewhere on it, and what was assumed."""
    if result.begins_braked:
        yield "It is braked from its first sample; check the line, and --start."
    elif result.eoa_passed_m is not None:
        yield f"It runs past the EOA at {result.eoa_passed_m:z.0f} m; check the line, and --start."
    if result.halts_run_through_m:
        places = listed(f"{place:z.0f}" for place in result.halts_run_through_m)
        yield f"It runs through halts, whose signals are taken to be clear: at {places} m."
    if result.halt_ahead_m is not None:
        place = result.halt_ahead_m
        yield f"It ends before the halt at {place:z.0f} m, whose signal is taken to be at danger."


def _row(cells: Iterable[object], name: str = "") -> str:
    return (
        "".join(f"{cell:>{width}}" for cell, width in zip(cells, _WIDTHS, strict=True))
        + f"  {printable(name)}"
    ).rstrip()


def _sums(
    results: Sequence[ReplaySummary], first_m: tuple[float | None, float | None] | None = None
) -> list[object]:
    """The cells for `results` together; `first_m` has each model's first intervention, for a single one."""
    left_out = sum(sum(dict(each.left_out).values()) for each in results)
    cells: list[object] = [sum(each.samples for each in results), left_out]
    for number, name in enumerate(("current", "proposed")):
        models = [getattr(each, name) for each in results]
        first = "" if first_m is None else "-" if first_m[number] is None else f"{first_m[number]:z.0f}"
        cells += [
            sum(m.warnings for m in models),
            sum(m.interventions for m in models),
            first,
            sum(m.status_changes for m in models),
        ]
    return cells


def run(given: Namespace) -> None:
    """Replay each file. One that fails is reported and skipped, and makes the exit status 2 at the end."""
    names = given.recordings
    if [given.file, *names].count(STREAM) > 1:
        raise Failure("replay: only one of the files can be standard input")
    with about(given.file):
        scenario = documents.usable(scenario_document(given.file))
    document, results, entries = documents.essentials(scenario), [], []
    remarked: dict[str, list[str]] = {}
    if not given.json:
        models = f"{'':17}{'current (SRS ' + scenario.baseline + ')':>32}{'proposed':>32}"
        show(
            "\n".join(
                [*designs_on(scenario), models, _row(("samples", "left out", *_MODEL_COLUMNS * 2), "file")]
            )
        )
    for number, name in enumerate(names, 1):
        progress = _Progress(f"{number} of {len(names)}, {shown_name(name)}")
        try:
            result, remarks = _replayed(name, document, given, progress)
        except Failure as failure:
            entries.append({"file": name, "errors": list(failure.args)})
            lines, row = list(failure.args), _row("-" * len(_WIDTHS), f"{name} (not replayed)")
        else:
            results.append(result)
            entries.append({"file": name, **result.model_dump(mode="json")})
            lines = []
            for remark in remarks:
                remarked.setdefault(remark, []).append(shown_name(name))
            row = _row(
                _sums([result], (result.current.first_intervention_m, result.proposed.first_intervention_m)),
                name,
            )
        progress.clear()
        for line in lines:
            tell(line)
        if not given.json:
            show(row)
    if given.json:
        emit(json.dumps(entries, indent=2) + "\n")
    else:
        is_braked = any(each.current.emergency_brakes or each.proposed.emergency_brakes for each in results)
        latched = [_LATCHED] if is_braked and not scenario.national_values.Q_NVEMRRLS else []
        show("\n".join([_row(_sums(results), f"total of {len(results)}"), "", _LEGEND, *latched, _OPEN_LOOP]))
    for remark, files in remarked.items():
        tell(f"{'every replayed file' if 1 < len(files) == len(results) else ', '.join(files)}: {remark}")
    if len(results) < len(names):
        raise Failure(f"replay: {len(names) - len(results)} of {len(names)} files could not be replayed")
