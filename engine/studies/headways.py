"""The minimum headway at constant speed, for fixed and moving block (after Havryliuk, 2017, Fig. 2 and 3)."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from engine.results.summary import summary_of
from engine.scenario.base import Part
from engine.scenario.schema import Scenario
from engine.studies.common import distance_of, line_speed_kmh, only_stop, stop_of
from engine.supervision.approach import prepare
from engine.units import KMH, Array


class HeadwayInputs(Part):
    """The defaults are illustrative."""

    block_m: Annotated[float, Field(ge=0, le=20_000)] = 1500
    overlap_m: Annotated[float, Field(ge=0, le=2000)] | None = None
    """From the EOA to the SvL; the scenario's if None."""
    system_s: Annotated[float, Field(ge=0, le=300)] = 5


@dataclass(frozen=True)
class Headway:
    """Seconds, for each speed. The five parts add up to the fixed block's headway."""

    speed_kmh: Array
    indication_s: Array
    block_s: Array
    overlap_s: Array
    train_s: Array
    system_s: Array
    proposal_saves_s: Array

    @property
    def most_saved_s(self) -> float:
        """What the proposal saves at the speed at which it saves most."""
        return float(self.proposal_saves_s.max())

    @property
    def moving_block_s(self) -> Array:
        """The headway with no block length."""
        return self.indication_s + self.overlap_s + self.train_s + self.system_s

    @property
    def fixed_block_s(self) -> Array:
        """The headway with the block length."""
        return self.moving_block_s + self.block_s

    @property
    def moving_block_per_hour(self) -> Array:
        """Trains per hour with moving block, with no buffer time."""
        return 3600 / self.moving_block_s

    @property
    def fixed_block_per_hour(self) -> Array:
        """Trains per hour with fixed block, with no buffer time."""
        return 3600 / self.fixed_block_s


def headway(scenario: Scenario, inputs: HeadwayInputs | None = None) -> Headway:
    """The minimum headway [s] of two trains at the same constant speed, from 20 km/h to the line speed.

    It is (d_I + block length + overlap + train length) / V + system time, after Havryliuk (2017), Fig. 2
    and 3. d_I is the current model's distance from I to the EOA.

    Args:
        scenario: Gives the train, the gradients and the EOA; its speed limits and its state are not used.
        inputs: The block length [m], the overlap [m] and the system time [s].

    Raises:
        InputError: Without a stop.
    """
    inputs, stop = inputs or HeadwayInputs(), stop_of(scenario)
    overlap = stop.svl_m - stop.eoa_m if inputs.overlap_m is None else inputs.overlap_m
    case = only_stop(scenario, overlap=overlap)
    kmh = np.append(np.arange(20.0, line_speed_kmh(case), 5.0), line_speed_kmh(case))
    speed = kmh * KMH
    indication, approach = distance_of(case, "I", speed), prepare(case)
    at_indication = approach.rules.states(stop.eoa_m - indication, speed, 0.0)
    current, proposed = (summary_of(approach, m, at_indication).first["I"] for m in ("current", "proposed"))
    return Headway(
        speed_kmh=kmh,
        indication_s=indication / speed,
        block_s=inputs.block_m / speed,
        overlap_s=overlap / speed,
        train_s=case.train.length_m / speed,
        system_s=np.full_like(speed, inputs.system_s),
        proposal_saves_s=np.round((proposed.position - current.position) / speed, 6) + 0.0,
    )
