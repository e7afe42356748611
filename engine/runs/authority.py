"""The ends of authority of a run, one after the other: each halt, and then the line's stop."""

from engine.scenario.driving import Halt
from engine.scenario.schema import Scenario
from engine.scenario.track import Stop
from engine.supervision.approach import Approach, prepare


def halts_of(scenario: Scenario) -> list[Halt]:
    """Those before the line's stop; no train gets to the others."""
    stop = scenario.track.stop
    return [halt for halt in scenario.drive.halts if stop is None or halt.eoa_m < stop.eoa_m]


def halts_ahead(scenario: Scenario) -> list[Halt]:
    """Those of `halts_of` that lie beyond the train's front."""
    return [halt for halt in halts_of(scenario) if halt.eoa_m > scenario.state.position_m]


def stop_at(scenario: Scenario, halt: Halt | None) -> Stop | None:
    """A halt has the release speed and the level of the line's stop; None stands for that stop."""
    if halt is None:
        return scenario.track.stop
    places = {"eoa_m": halt.eoa_m, "svl_m": halt.svl_m}
    return scenario.track.stop.model_copy(update=places) if scenario.track.stop else Stop.checked(places)


def ending_at(scenario: Scenario, stop: Stop | None) -> Scenario:
    """The scenario with this end of authority in place of its own."""
    if stop == scenario.track.stop:
        return scenario
    return scenario.model_copy(update={"track": scenario.track.model_copy(update={"stop": stop})})


def approach_to(scenario: Scenario, stop: Stop | None) -> Approach:
    """The scenario prepared with this end of authority. Speed limits beyond a halt's SvL are left out."""
    approach = prepare(ending_at(scenario, stop)).ahead_of(scenario.state.position_m)
    if stop is None or stop == scenario.track.stop:
        return approach
    return approach.only(target for target in approach.targets if target.position <= stop.svl_m)
