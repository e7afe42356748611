"""Which design? Today's ETCS, the published proposal and this project's two designs, towards one stop."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Final, Literal, NamedTuple, get_args

import numpy as np
from pydantic import Field

from engine.physics.parabola import stopping_point
from engine.results.comparison import finite, own_state
from engine.results.summary import contrast
from engine.runs.via import Via, directly
from engine.scenario.base import Part
from engine.scenario.schema import Proposal, Scenario
from engine.studies.approach_time import time_to_stop
from engine.studies.common import line_speed_kmh, refuse_unless_braking_for_a_stop, stop_of, varied
from engine.studies.margins import needless_margins
from engine.studies.releasing import worst_overruns
from engine.supervision.approach import prepare
from engine.supervision.monitoring import ModelName
from engine.supervision.parts.fastest_release import RELEASE_TIMES
from engine.supervision.target import LimitName
from engine.units import Array

DesignName = Literal["current", "published", "keep_current_ebi", "fastest_release"]
DESIGNS: Final[tuple[DesignName, ...]] = get_args(DesignName)
DESIGN_STEPS: Final = 4 * len(DESIGNS)
"""About how many slow steps the study has; a long approach to the stop takes more."""
NOTICEABLE_M: Final = 0.05
DECELERATIONS: Final = 20


class DesignInputs(Part):
    """What the designs assume, in the units that the keys end in."""

    fastest_release_s: Annotated[float, Field(ge=1, le=600)] | None = None
    """How long a full brake takes to release. If None the scenario's, or else its brake position's."""


class Later(NamedTuple):
    """How much later than today a train that keeps its deceleration meets a limit."""

    metres: float
    """Up to the train's stop, where it never does; 0 if it meets none today either."""
    never: bool
    passed: bool
    """Whether it has passed the design's limit already."""


@dataclass(frozen=True)
class Design:
    """One design's figures. Overruns are the worst of the SvL, over all moments of the release."""

    name: DesignName
    proposal: Proposal
    """The scenario's, with this design on and the other off."""
    intervention: Later
    indication: Later
    needless_margin_m: Array
    """For each of the study's decelerations."""
    own_margin_m: float
    """At the scenario's deceleration."""
    time_to_stop_s: float | None
    """Of the driver who follows the permitted speed; None if the run ends first."""
    instant_overrun_m: float
    slow_overrun_m: float


class Choice(NamedTuple):
    """The design that intervenes latest without overrunning by more than today."""

    design: Design
    needs_slow_release: bool
    """Whether that holds only for the slow release."""


@dataclass(frozen=True)
class WhichDesign:
    """What `which_design` finds."""

    designs: Mapping[DesignName, Design]
    speed_kmh: float
    deceleration_ms2: Array
    """The needless margins are those from this speed, at these decelerations."""
    fastest_release_s: float
    slow_release_s: float
    """How long the train's present braking takes to release, at the rate of the fastest release."""

    def added_overrun_m(self, design: Design, *, slow: bool = False) -> float:
        """By how much [m] the design's worst overrun exceeds today's; 0 if it does not."""
        today = self.designs["current"]
        if slow:
            return max(0.0, design.slow_overrun_m - today.slow_overrun_m)
        return max(0.0, design.instant_overrun_m - today.instant_overrun_m)

    @property
    def choice(self) -> Choice | None:
        """One that needs no assumption on the release, if there is one; None if no gain is free of risk."""
        gaining = [design for design in self.designs.values() if design.intervention.metres >= 0.5]
        for slow in (False, True):
            # The published proposal assumes nothing of the release, so only an instant one can clear it.
            candidates = (each for each in gaining if not (slow and each.name == "published"))
            if safe := [each for each in candidates if self.added_overrun_m(each, slow=slow) < NOTICEABLE_M]:
                return Choice(max(safe, key=lambda design: design.intervention.metres), slow)
        return None


def which_design(
    scenario: Scenario, inputs: DesignInputs | None = None, *, via: Via = directly
) -> WhichDesign:
    """Each design's gain on the approach [m], needless margin [m], time to a stop [s] and worst overruns [m].

    The published proposal is that of Marek, Myslivec and Drápal (2020). The two designs are this project's.

    Args:
        scenario: Its train must be braking towards its stop. Speed limits are left out. The trusted fraction
            and the reductions stay as they are, for all but today's ETCS.
        inputs: The fastest release [s] that the second design assumes.
        via: Calls each slow step, as `via(step, *arguments)`.

    Raises:
        InputError: Without a stop, or for a train that stands or does not brake.
    """
    refuse_unless_braking_for_a_stop(scenario)
    drive = {"actions": (), "halts": (), "traction_ms2": 0.0, "driver": "steady"}
    case = varied(scenario, title="", recording=None, track={"speed_limits": ()}, drive=drive)
    fastest, speed = fastest_release(scenario, inputs), min(case.state.speed_kmh, line_speed_kmh(case))
    hardest = np.ceil(prepare(case).full_service_brake * 10) / 10
    decelerations = np.linspace(0, hardest, DECELERATIONS + 1)[1:].round(6)
    slow = _slow_release(case, fastest)

    def figures(name: DesignName) -> Design:
        model: ModelName = "current" if name == "current" else "proposed"
        own = varied(case, proposal=proposal_of(scenario, name, inputs))
        at = (*decelerations.tolist(), -case.state.acceleration_ms2)
        margins = via(needless_margins, varied(own, state={"speed_kmh": speed}), model, at)
        instant, released = worst_overruns(own, model, (0.0, slow), via=via)
        return Design(
            name=name,
            proposal=own.proposal,
            intervention=_later(own, model, "SBI"),
            indication=_later(own, model, "I"),
            needless_margin_m=margins[:-1],
            own_margin_m=float(margins[-1]),
            time_to_stop_s=time_to_stop(own, model, via=via).time_s,
            instant_overrun_m=instant,
            slow_overrun_m=released,
        )

    return WhichDesign({name: figures(name) for name in DESIGNS}, speed, decelerations, fastest, slow)


def fastest_release(scenario: Scenario, inputs: DesignInputs | None) -> float:
    """The time [s] for the second design: the study's, the scenario's, or the least of the brake position."""
    given = inputs.fastest_release_s if inputs else None
    return given or scenario.proposal.fastest_release_s or RELEASE_TIMES[scenario.train.brakes.position]


def proposal_of(scenario: Scenario, name: DesignName, inputs: DesignInputs | None) -> Proposal:
    """The scenario's proposal with only the design `name` on; with none for today's and the published one."""
    keys = {
        "keep_current_ebi": name == "keep_current_ebi",
        "fastest_release_s": fastest_release(scenario, inputs) if name == "fastest_release" else None,
    }
    return Proposal.checked(dict(scenario.proposal) | keys)


def _slow_release(case: Scenario, fastest: float) -> float:
    """For the brake's greatest share on the way, so that its force nowhere falls faster than is assumed."""
    approach, start = prepare(case), case.state.position_m
    gradient = approach.line.gradient
    first, last = gradient.index(np.array([start, max(start, stop_of(case).svl_m)]))
    braking = max(0.0, -case.state.acceleration_ms2 - float(gradient.values[first : last + 1].min()))
    return float(np.ceil(10 * braking / approach.full_service_brake * fastest) / 10)


def _later(case: Scenario, model: ModelName, limit: LimitName) -> Later:
    approach, state = own_state(case)
    both = contrast(approach, state)
    today, own = (finite(both.reached(each, (limit,))[limit].position) for each in ("current", model))
    passed = own is not None and own <= case.state.position_m
    stop = stopping_point(state.position, state.speed, state.acceleration).item()
    return Later((stop if own is None else own) - (stop if today is None else today), own is None, passed)
