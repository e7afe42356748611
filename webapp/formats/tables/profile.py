"""The forms in which gradients and speed limits come, brought to one: a value from each position on."""

from itertools import accumulate, pairwise
from typing import NamedTuple

from engine import InputError
from engine.scenario import refusal
from webapp.formats.choices import Choices, finding, listed
from webapp.formats.tables.catalogue import DOWNHILL_WORDS, END, LENGTH, SIGN, TableSchema
from webapp.formats.tables.cells import quoted
from webapp.formats.tables.columns import Binding
from webapp.formats.tables.header import Body, holds_units
from webapp.formats.tables.headings import heading
from webapp.formats.tables.suspects import DOWNHILL, UPHILL
from webapp.formats.tables.units import folded
from webapp.formats.tables.values import ByRow, not_a_number

_LARGEST_GAP_M = 1  # "0 to 99, 100 to 199" leaves none
_MOST_SIGNS = 20


class ProfileStep(NamedTuple):
    """`value` holds from `start` [m] on. `row` is the sheet's row that says so."""

    row: int
    start: float
    value: float


def ends_too_soon(row: int) -> InputError:
    """The refusal of a section that runs backwards."""
    return refusal("", "row {row}: the section must end beyond its start", row=row)


def uphill_positive(slopes: ByRow, sign: Binding | None, body: Body, choices: Choices) -> ByRow:
    """`slopes` [‰] with the scenario's sign, which the column `sign` gives if there is one."""
    if sign is None:
        above = body.titles if not body.header or holds_units(body.header) else []
        texts = [*body.headings, *(cell for title in above for cell in title.filled)]
        text = next((text for text in texts if heading(text).words & DOWNHILL_WORDS), "")
        question = (
            finding('"{text}" leaves open which sign downhill has', text=quoted(text)) if text else None
        )
        flips = choices.settle("downhill", ("negative", "positive"), "negative", question) == "positive"
        return {row: 0 - slope if flips else slope for row, slope in slopes.items()}
    signs = {row.number: folded(row.cell(sign.place)) for row in body.rows}
    words = [word for word in dict.fromkeys(signs.values()) if word][:_MOST_SIGNS]
    known = [word for word in words if word in DOWNHILL]
    is_clear = set(words) <= DOWNHILL | UPHILL and (known or "0" not in words)
    question = finding("which of these means downhill: {values}", values=listed(map(quoted, words)))
    word = choices.settle(
        "downhill", (*words, "negative"), (*known, "negative")[0], None if is_clear else question
    )
    downhill = DOWNHILL if word in known else {word}
    for row, slope in slopes.items():
        if slope > 0 and not signs[row] and set(words) - downhill and word != "negative":
            raise not_a_number(row, "", SIGN.key)
        if slope < 0 and signs[row] and signs[row] not in downhill and word != "negative":
            raise refusal("", "row {row}: the gradient is negative, but its sign says uphill", row=row)
    return {row: 0 - abs(slope) if signs[row] in downhill else slope for row, slope in slopes.items()}


def in_running_order(columns: dict[str, ByRow], table: TableSchema, choices: Choices) -> dict[str, ByRow]:
    """`columns` with positions that rise as the train runs: falling ones change their sign."""
    starts, ends = columns.get(table.columns[0].key, {}), columns.get(END.key, {})
    places = list(dict.fromkeys(starts.values()))
    if not starts:
        return columns
    if ends:
        falls = all(end < starts[row] for row, end in ends.items())
    else:
        # Of two rows, a second at 0 is the line's start: in falling order it would hold for nothing.
        falls = len(places) > 1 and places == sorted(places, reverse=True) and places[1:] != [0]
    question = finding(
        "the positions fall, from {first} m to {last} m; does the train run that way?",
        first=places[0],
        last=min([*places, *ends.values()]),
    )
    if choices.settle("direction", ("rising", "falling"), "rising", question if falls else None) == "rising":
        if places != sorted(places) and not choices.open:
            choices.remarks.append(finding("The rows were sorted by position."))
        return columns
    choices.remarks.append(
        finding(
            "The positions fall, so they change their sign: {first} m lies at {turned} m.",
            first=max(places),
            turned=0 - max(places),
        )
    )
    if "permille" in columns:
        choices.remarks.append(
            finding("The gradients are taken as the train meets them, and keep their signs.")
        )
    turned = {
        key: {row: 0 - x for row, x in columns[key].items()}
        for key in (table.columns[0].key, END.key, "svl_m")
        if key in columns
    }
    return columns | turned


def _without_pairs(steps: list[ProfileStep]) -> list[ProfileStep]:
    """The ERA tool lists each section twice: at its start, and with the same value at its end."""
    closing = {
        now.row
        for before, now, after in zip(steps, steps[1:], steps[2:], strict=False)
        if before.start < now.start == after.start and now.value == before.value
    }
    if closing and steps[-1].value == steps[-2].value and steps[-1].start > steps[-2].start:
        closing.add(steps[-1].row)
    return [step for step in steps if step.row not in closing]


def _with_gaps(steps: list[ProfileStep], ends: ByRow, between: float) -> list[ProfileStep]:
    """The steps that return to `between` where a section ends and no other begins."""
    added = []
    for step in steps:
        if step.row in ends and ends[step.row] <= step.start:
            raise ends_too_soon(step.row)
    for step, following in pairwise(steps):
        end = ends.get(step.row, following.start)
        if end > following.start + _LARGEST_GAP_M:
            raise refusal(
                "",
                "row {row}: the section ends at {end} m, but the next one starts at {start} m; "
                "sections may not overlap",
                row=step.row,
                end=end,
                start=following.start,
            )
        if end < following.start - _LARGEST_GAP_M:
            added.append(ProfileStep(step.row, end, between))
    # Sections that all meet describe a whole line, which goes on as it ends.
    if (added or len(steps) == 1) and steps[-1].row in ends:
        added.append(ProfileStep(steps[-1].row, ends[steps[-1].row], between))
    return added


def profile_steps(
    columns: dict[str, ByRow], key: str, between: float, choices: Choices
) -> tuple[list[ProfileStep], float | None]:
    """The steps of the column `key` in order, and where the last section ends [m] if the table says so.

    `columns` holds starts, lengths or both, and may hold ends. `between` is the value in a gap.
    """
    starts, ends, lengths = (columns.get(role, {}) for role in ("from_m", END.key, LENGTH.key))
    if not starts:
        if not lengths:
            raise not_a_number(min(columns[key]), "", LENGTH.key)
        edges = accumulate(lengths.values(), initial=choices.number("start", 0))
        starts = dict(zip(lengths, (round(edge, 6) for edge in edges), strict=False))
    ends = {row: round(starts[row] + length, 6) for row, length in lengths.items()} | ends
    listed_steps = [ProfileStep(row, starts[row], value) for row, value in columns[key].items()]
    steps = sorted(listed_steps if ends else _without_pairs(listed_steps), key=lambda step: step.start)
    if len(steps) < len(listed_steps):
        choices.remarks.append(finding("The rows come in pairs, for the start and the end of each section."))
        return steps, max(starts.values())
    added = _with_gaps(steps, ends, between)
    if added and key == "permille":
        choices.remarks.append(finding("The gaps between the sections, and the line beyond them, are level."))
    elif added:
        choices.remarks.append(
            finding(
                "Between the sections and beyond them, the line speed of {speed} km/h holds.", speed=between
            )
        )
    elif steps[-1].row in ends:
        choices.remarks.append(
            finding("The last section holds on beyond its end at {end} m.", end=ends[steps[-1].row])
        )
    return sorted(steps + added, key=lambda step: step.start), ends.get(steps[-1].row)
