"""The table and the bar of what each part of the proposal adds to the gain on the approach."""

from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np

from engine.results import PARTS, ProposalPart, Share, Situation, Split, before_reductions
from engine.scenario import Proposal, phrase
from webapp.charts.frames import Columns
from webapp.state.fields import FIELDS
from webapp.ui.cards import column, row_head, table
from webapp.ui.context import Page
from webapp.ui.controls import field
from webapp.ui.live import chosen, live, value
from webapp.ui.nodes import Child, Node, el
from webapp.ui.provisos import has_feedback
from webapp.ui.terms import explained, term
from webapp.views.compare.wording import Wordings, otherwise

NOTHING_M = 0.05
REDUCTIONS = [part for part in PARTS if part.kind == "reduction"]
_COLOURS = dict(zip((part.key for part in REDUCTIONS), cycle(("teal", "violet"))))

VERDICT = Wordings(
    "say.split",
    (
        (lambda s: not s.has_target, phrase("There is no target ahead, so no brake has to build up.")),
        (
            lambda s: np.isfinite(s.on_approach["SBI"].metres),
            phrase("Gain on the approach, at SBI: **{gain_signed} m**"),
        ),
        (
            lambda s: s.current.intervenes & ~s.proposed.intervenes & ~s.forestalled,
            phrase("The proposal spares this train the intervention."),
        ),
        (otherwise, phrase("For this target there is no intervention ahead to move.")),
    ),
)
FEEDBACK = Wordings(
    "say.feedback",
    (
        (lambda s: not (s.has_target and s.approach.rules.service_brake), ""),
        (lambda s: s.feedback_acts, phrase("The feedback cuts today's T_bs to **{time} s**.")),
        (otherwise, phrase("The braking is too light for the feedback to act.")),
    ),
)


class Row(NamedTuple):
    """The parabola, or a part of the proposal. `key` begins the names of its columns."""

    key: str
    label: str
    meaning: str
    colour: str
    is_on: bool
    part: ProposalPart | None = None

    @property
    def reduces(self) -> bool:
        """Whether it is a reduction, which has its switch in the table."""
        return self.part is not None and self.part.kind == "reduction"

    @property
    def takes(self) -> bool:
        """Whether it takes from the gain, as every other part does."""
        return self.part is not None and not self.reduces


def colour_of(part: ProposalPart) -> str:
    """A reduction has a colour of its own; a part that takes from the gain is grey."""
    return _COLOURS.get(part.key, "faint")


def rows_of(proposal: Proposal) -> Iterator[Row]:
    """The parabola, the parts that are on, and the reductions even if they are off."""
    meaning = phrase("Counting the deceleration, with the SRS's build-up times.")
    yield Row("parabola", phrase("Parabola"), meaning, "blue", True)
    for part in PARTS:
        if part.is_on(proposal) or part.kind == "reduction":
            yield Row(part.key, part.label, part.meaning, colour_of(part), part.is_on(proposal), part)


def share_columns(seen: Situation, split: Split) -> Columns:
    """Each row's times and metres, its wording, and the length of its piece of the bar."""
    columns: Columns = {}
    claimed = ~seen.forestalled & ~(seen.current.already & seen.proposed.already)
    shares: dict[str, Share] = {"parabola": split.parabola, **split.parts}
    for row in rows_of(seen.approach.proposal):
        share = shares[row.key]
        metres = np.where(claimed, share.metres, np.nan)
        columns |= {
            f"{row.key}.t_be": share.t_be,
            f"{row.key}.t_bs": share.t_bs,
            f"{row.key}.metres": metres,
            f"{row.key}.say": np.where(share.spares & claimed, 2, abs(metres) < NOTHING_M),
            f"{row.key}.bar": -metres if row.takes else metres,
        }
    columns["parabola.bar"] = np.where(claimed, before_reductions(split, seen.approach.proposal), np.nan)
    columns["feedback.t_bs2"] = split.parabola.without().assessed[-1].limits.times.t_bs2
    return columns


def _coloured(row: Row, spec: str, **props: str) -> Node:
    counts = row.is_on and not row.takes
    return el(spec + ("" if counts else ".off"), style={"--colour": f"var(--{row.colour})"}, **props)


def _cells(page: Page, row: Row) -> list[Node]:
    t = page.t
    head = el(
        "div.part",
        _coloured(row, "span.swatch"),
        explained(t(row.label), f"{t(row.label)}: {t(row.meaning)}"),
        None if row.is_on else el("small", t("off")),
        field(page, FIELDS[f"proposal.{row.key}"]) if row.reduces else None,
    )
    gains = [f"{value(f'{row.key}.metres', 0, '+')} m", t("nothing"), t("spared")]
    return [
        row_head(head),
        *(live("td", value(f"{row.key}.{time}", 2)) for time in ("t_be", "t_bs")),
        chosen("td", f"{row.key}.say", gains, data_cell=f"{row.key}.metres"),
    ]


def shares_of_gain(page: Page, *after: Child) -> Node:
    """The table with the reductions' switches, the bar, and the sum; then `after`."""
    t, rows = page.t, list(rows_of(page.scenario.proposal))
    gain = t("How much later the train meets SBI. The times are those of this moment, and change on the way.")
    times = (column(term(name, t), " (s)") for name in ("T_be", "T_bs"))
    head = [el("td"), *times, column(explained(t("Gain"), gain))]
    pieces = (_coloured(row, "span", data_grow=f"{row.key}.bar") for row in rows)
    return el(
        "div.shares",
        table("build-up-table", t("Brake build-up"), head, (_cells(page, row) for row in rows)),
        el("div.gain-bar", *pieces, id="gain-bar"),
        chosen("p.remark", VERDICT.column, VERDICT.texts(t), id="build-up-gain"),
        FEEDBACK.node(t, "p.remark", time=value("feedback.t_bs2", 1))
        if has_feedback(page.scenario)
        else None,
        *after,
    )
