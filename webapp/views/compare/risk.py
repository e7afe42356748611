"""The line under the sentence: what the proposal or its design risks at the target in question."""

from engine.results import Mask, Situation
from engine.scenario import Proposal, phrase
from engine.stepwise import NOTICEABLE_M
from webapp.ui.context import Page
from webapp.ui.nodes import Node
from webapp.views.compare.sentence import same_place
from webapp.views.compare.shares import REDUCTIONS
from webapp.views.compare.wording import Condition, Wordings, otherwise

COLUMN = "say.risk"


def _adds(s: Situation) -> Mask:
    return s.added_exposure >= NOTICEABLE_M


def _exposed_today(s: Situation) -> Mask:
    return s.current.worst_exposure >= NOTICEABLE_M


_BRAKED: tuple[tuple[Condition, str], ...] = (
    (
        lambda s: s.braked,
        phrase("ETCS brakes the train from here on. Drive shows whether that is still in time."),
    ),
)
_NOTHING_ADDED: tuple[tuple[Condition, str], ...] = (
    (
        _exposed_today,
        phrase(
            "No added risk: were the brake lost on this slope, today's ETCS too could overrun, by up to "
            "{worst_today} m."
        ),
    ),
    (
        lambda s: (s.states.speed == 0) | (s.states.acceleration >= 0),
        phrase("No added risk in this state: there is no braking for the proposal to trust."),
    ),
    (
        lambda s: s.approach.proposal.trusted_fraction == 0,
        phrase("No added risk: the proposal trusts none of this braking."),
    ),
    (
        lambda s: s.proposed.intervenes,
        phrase(
            "The risk: it trusts this braking to last. Losing it is harmless up to the first intervention, "
            "but may not be after."
        ),
    ),
    (
        otherwise,
        phrase(
            "The risk: the proposal trusts this braking to last. Losing it is harmless here, but may not be "
            "with harder braking."
        ),
    ),
)
PUBLISHED = Wordings(
    COLUMN,
    (
        *_BRAKED,
        (
            lambda s: _adds(s) & _exposed_today(s),
            phrase(
                "The risk: were this braking lost at the worst moment, the train could overrun by up to "
                "{worst} m, against {worst_today} m today. The proposal adds **{added} m**."
            ),
        ),
        (
            lambda s: _adds(s) & (s.proposed.exposure >= NOTICEABLE_M),
            phrase(
                "The risk: it trusts this braking to last. Were it lost, the train could overrun by up to "
                "**{now} m** now, and **{worst} m** at the worst moment ({worst_speed} km/h)."
            ),
        ),
        (
            _adds,
            phrase(
                "The risk: it trusts this braking to last. Were it lost at the worst moment ({worst_speed} "
                "km/h), the train could overrun by up to **{worst} m**."
            ),
        ),
        *_NOTHING_ADDED,
    ),
)
EBI_KEPT = Wordings(
    COLUMN,
    (
        *_BRAKED,
        (
            _adds,
            phrase(
                "The risk: today's EBI is kept, but the service brake comes later. Were the brake lost on "
                "this slope, that adds up to **{added} m** of overrun."
            ),
        ),
        (
            lambda s: same_place(s) & (not s.approach.rules.service_brake),
            phrase(
                "No added risk: today's EBI is kept. With no service brake, that delays only the indications."
            ),
        ),
        (
            _exposed_today,
            phrase(
                "No added risk: today's EBI is kept. Were the brake lost on this slope, the train could "
                "overrun by up to {worst_today} m under today's ETCS too."
            ),
        ),
        (
            otherwise,
            phrase(
                "No added risk: the emergency brake comes in exactly today's states, however this braking "
                "is lost."
            ),
        ),
    ),
)
SLOW_RELEASE = Wordings(
    COLUMN,
    (
        *_BRAKED,
        (
            lambda s: _reduces(s.approach.proposal) & _adds(s),
            phrase(
                "The risk: a brake that drops out at once adds up to **{added} m** of overrun. With a "
                "reduction on, even a slow release may add some."
            ),
        ),
        (
            _adds,
            phrase(
                "The risk: it assumes that a release takes {release} s or more. A brake that drops out at "
                "once adds up to **{added} m** of overrun."
            ),
        ),
        *_NOTHING_ADDED,
    ),
)


def _reduces(proposal: Proposal) -> bool:
    return any(part.is_on(proposal) for part in REDUCTIONS)


def risk_wordings(proposal: Proposal) -> Wordings:
    """Those of the design that is on. Where today's EBI is kept, no trust can add a risk."""
    if proposal.keep_current_ebi:
        return EBI_KEPT
    return PUBLISHED if proposal.fastest_release_s is None else SLOW_RELEASE


def risk(page: Page) -> Node:
    """The line on the risk, which follows the frame on show."""
    proposal = page.scenario.proposal
    return risk_wordings(proposal).node(page.t, release=proposal.fastest_release_s or 0)
