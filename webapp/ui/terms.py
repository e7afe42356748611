"""The names of limits, statuses and models, and what each abbreviation means."""

import re
from collections.abc import Iterator

from engine.scenario import phrase
from webapp.language import Language
from webapp.ui.nodes import Child, Node, el, rich

LIMIT_NAMES = {
    "I": phrase("Indication"),
    "P": phrase("Permitted speed"),
    "W": phrase("Warning"),
    "SBI": phrase("Service brake"),
    "EBI": phrase("Emergency brake"),
}
STATUS_NAMES = (
    phrase("Normal"),
    phrase("Indication"),
    phrase("Overspeed"),
    phrase("Warning"),
    phrase("Intervention"),
)
MODEL_NAMES = {"current": phrase("Current"), "proposed": phrase("Proposed")}
MEANINGS = {
    "I": phrase("Indication limit: from here the display turns yellow and tells the driver to brake."),
    "P": phrase("Permitted speed limit: past it the train is too fast, and the display turns orange."),
    "W": phrase("Warning limit: past it a tone sounds, as a last call before ETCS brakes."),
    "SBI": phrase(
        "Service brake intervention limit: past it ETCS brakes the train itself. "
        "Where it may not use the service brake, it uses the emergency brake."
    ),
    "EBI": phrase("Emergency brake intervention limit: past it ETCS applies the emergency brake."),
    "EBD": phrase("Emergency brake deceleration curve: what the emergency brake is guaranteed to achieve."),
    "SBD": phrase("Service brake deceleration curve: what the full service brake is expected to achieve."),
    "GUI": phrase("Guidance curve: a gentle way to brake, which can bring the permitted speed forward."),
    "EOA": phrase("End of authority: where the train has to stop."),
    "SvL": phrase("Supervised location: the point of danger that the train must never pass."),
    "SRS": phrase("System Requirements Specification of ETCS, SUBSET-026."),
    "ETCS": phrase("European Train Control System."),
    "DMI": phrase("Driver machine interface: the display in the cab."),
    "T_be": phrase("Emergency brake build-up time: the delay that stands for the brake's slow start."),
    "T_bs": phrase("Service brake build-up time: the delay that stands for the brake's slow start."),
}
EXPOSURE = phrase(
    "How far the train is past the last point at which ETCS would brake a coasting train. "
    "On level track it bounds the overrun if all deceleration vanished at once."
)
_TERM = re.compile(rf"\b({'|'.join(name for name in MEANINGS if len(name) > 1 and name != 'ETCS')})\b")


def explained(text: str, meaning: str) -> Node:
    """`text`, which shows its meaning on hover and on focus."""
    return el("abbr", text, data_tip=meaning, tabIndex="0")


def term(name: str, t: Language) -> Node:
    """An abbreviation of `MEANINGS`, with its meaning."""
    return explained(name, t(MEANINGS[name]))


def prose(text: str, t: Language) -> Iterator[Child]:
    """One of the page's own texts, with its bold parts, and its abbreviations explained."""
    for part in rich(text):
        if isinstance(part, str):
            yield from (term(piece, t) if n % 2 else piece for n, piece in enumerate(_TERM.split(part)))
        else:
            yield part
