"""The greatest exposure that lies ahead of the scenario's train, today and under the proposal."""

from typing import Final, NamedTuple

import numpy as np

from engine.results.comparison import own_state
from engine.results.risk import TARGETS_FOLLOWED, exposure_ahead
from engine.scenario.schema import Scenario
from engine.supervision.exposure import exposure
from engine.supervision.monitoring import ModelName, Status, supervise
from engine.units import KMH

SAMPLES: Final = 401


class Peak(NamedTuple):
    """The greatest exposure, and the train's place and speed at that moment."""

    exposure_m: float
    position_m: float
    speed_kmh: float


class Exposures(NamedTuple):
    """Both models' peaks."""

    current: Peak
    proposed: Peak
    intervenes: bool
    """Whether the proposal does so already."""
    speed_limit: tuple[float, float] | None
    """The place [m] and speed [km/h] of the one to which the proposal's peak belongs; None for the stop."""

    @property
    def added_m(self) -> float:
        """The part of the proposal's peak that today's ETCS does not have."""
        return max(0.0, self.proposed.exposure_m - self.current.exposure_m)


def peak_exposure(scenario: Scenario, model: ModelName = "proposed") -> Peak:
    """The greatest exposure [m] of a train that keeps its acceleration, until ETCS intervenes.

    Exposure is how far the front is past the EBI (SRS 3.13.9.3.2) of a train that rolls freely.

    Args:
        scenario: Gives the train's state. Its stop and its next 10 speed limits count.
        model: "proposed" or "current". Only the difference between their peaks is the proposal's doing.
    """
    metres, (position, speed) = exposure_ahead(*own_state(scenario), samples=SAMPLES, model=model)
    return Peak(metres.item(), float(np.max(position)), float(np.max(speed)) / KMH)


def exposures_of(scenario: Scenario) -> Exposures:
    """`peak_exposure` in both models, and the target in question."""
    (approach, state), peak = own_state(scenario), peak_exposure(scenario)
    at_peak = approach.rules.states(peak.position_m, peak.speed_kmh * KMH, state.acceleration)
    target = max(
        (target for target in approach.nearest(TARGETS_FOLLOWED).targets if target.on_ebd),
        key=lambda target: exposure(supervise(approach.only([target]), "proposed", at_peak)).item(),
        default=None,
    )
    limit = (
        (target.position, round(target.speed / KMH, 6)) if target and target.kind == "speed_limit" else None
    )
    intervenes = (
        supervise(approach.within_reach(state), "proposed", state).status.item() == Status.INTERVENTION
    )
    return Exposures(peak_exposure(scenario, "current"), peak, intervenes, limit)
