"""The refusal of a line on which a brake cannot hold the train, where the train's limits need it to."""

from collections.abc import Iterable
from typing import Final

import numpy as np

from engine import budget
from engine.physics.brakes import adhesion_cap_name
from engine.physics.curves import FAR, WEAKEST, Curve
from engine.physics.deceleration import Deceleration
from engine.scenario.problems import InputError, Problem, phrase
from engine.scenario.schema import Scenario
from engine.supervision.target import Target

_TOO_STEEP: Final = {
    "safe": phrase(
        "the emergency brake cannot hold the train on the {permille} ‰ that begin at {position} m"
    ),
    "expected": phrase(
        "the service brake cannot hold the train on the {permille} ‰ that begin at {position} m"
    ),
    "normal": phrase(
        "the normal service brake cannot hold the train on the {permille} ‰ that begin at {position} m"
    ),
}
_NO_BRAKE: Final = phrase("a value of 0 leaves this train no emergency brake at {speed} km/h")


def refuse_steep_slopes(scenario: Scenario, targets: Iterable[Target], position: float) -> None:
    """Raise `InputError` for a slope between `position` and the SvL that a curve in use has to cross."""
    stop = scenario.track.stop
    end = stop.svl_m if stop else np.inf
    for target in targets:
        braking = target.braking
        names = ["safe" if target.on_ebd else "expected", *["normal"] * scenario.national_values.Q_NVGUIPERM]
        weak = [n for n in names if getattr(braking.decelerations, n).least.at(braking.top_speed) <= WEAKEST]
        for name in weak if position < target.position <= end else ():
            budget.check()
            curve = target.guidance if name == "normal" else target.curve
            found = _weak_place(getattr(braking.decelerations, name), curve, position, end, braking.top_speed)
            if found:
                raise InputError(_problem(scenario, target, name, *found))


def _weak_place(
    deceleration: Deceleration, curve: Curve, start: float, end: float, top_speed: float
) -> tuple[float, float] | None:
    """The place and speed, nearest the foot, at which the train would speed up, or never slow down."""
    begins, ends = curve.positions[:-1], curve.positions[1:]
    places = (np.maximum(begins, start) + np.minimum(ends, end)) / 2
    speeds = np.sqrt((curve.squares[:-1] + curve.squares[1:]) / 2)
    found = deceleration.at(places, speeds)
    # A stretch with no deceleration at all only makes a curve flat, unless it never ends.
    endless = (ends - begins > FAR / 100) | (curve.squares[1:] == 0)
    weak = (found < -WEAKEST) | ((found <= WEAKEST) & endless)
    weak &= (ends > start) & (begins < end) & (ends > begins) & (curve.squares[1:] < top_speed**2)
    return (float(places[weak][-1]), float(np.sqrt(curve.squares[1:][weak][-1]))) if weak.any() else None


def _problem(scenario: Scenario, target: Target, name: str, place: float, speed: float) -> Problem:
    line, brakes, national = target.braking.line, target.braking.brakes, scenario.national_values
    permille = float(line.permille.at(place))
    if name == "safe" and (permille >= 0 or brakes.safe.at(speed + 1e-6) == 0):
        if brakes.safe.at(speed + 1e-6) > 0:
            field = adhesion_cap_name(scenario)
        elif [row.k for row in national.kr if row.from_m < max(line.length, 1e-9)][-1] == 0:
            field = "kr"
        else:
            field = "kv_passenger" if scenario.train.brakes.position == "passenger_p" else "kv_freight"
        return Problem(f"national_values.{field}", _NO_BRAKE, {"speed": round(speed * 3.6)})
    gradients = scenario.track.gradients
    row = max(n for n, row in enumerate(gradients) if row.from_m <= place and row.permille == permille)
    values = {"position": gradients[row].from_m, "permille": permille}
    return Problem(f"track.gradients.{row}.permille", _TOO_STEEP[name], values)
