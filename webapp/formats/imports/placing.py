"""After an import: the line is turned if that is wanted, and the train and the stop are held against it."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count, takewhile
from typing import Any

from engine import InputError, Scenario, compare
from engine.scenario import Problem
from engine.stepwise import halts_ahead
from webapp.formats.choices import finding
from webapp.formats.documents import usable
from webapp.formats.imports.changes import ScenarioData, changed_document, found_at
from webapp.formats.imports.reversal import reversal

_SLOWER_BY_KMH = 20


def lies_off(scenario: Scenario, extent: tuple[float, float]) -> bool:
    """Whether the train or the stop lies outside `extent` [m], or the train beyond the stop."""
    place, stop = scenario.state.position_m, scenario.track.stop
    return not (extent[0] <= place < extent[1] and (stop is None or place < stop.eoa_m <= extent[1]))


def moved_onto(document: ScenarioData, extent: tuple[float, float]) -> dict[str, Any]:
    """The values that put the train at the start of `extent` [m], and the stop at its end."""
    values: dict[str, Any] = {"state.position_m": extent[0]}
    if stop := Scenario.checked(document).track.stop:
        values |= {"track.stop.eoa_m": extent[1], "track.stop.svl_m": extent[1] + stop.svl_m - stop.eoa_m}
    return values


def turned(document: ScenarioData, remarks: list[Problem]) -> ScenarioData:
    """`document` with its line run the other way."""
    document = changed_document(document, reversal(Scenario.checked(document)))
    remarks.append(
        finding(
            "The line is run the other way, and positions change their sign. The train is now at {place} m.",
            place=found_at(document, "state.position_m"),
        )
    )
    if (eoa := found_at(document, "track.stop.eoa_m")) is not None:
        remarks.append(finding("The stop is at {stop} m, where the train began.", stop=eoa))
    if found_at(document, "recording"):
        remarks.append(finding("The recording is not turned, and no longer lies where it did on the line."))
    return document


def _is_at_ease(document: ScenarioData) -> bool:
    """Whether today's ETCS at most indicates, also towards the next halt."""
    scenario = Scenario.checked(document)
    for halt in halts_ahead(scenario)[:1]:
        document = changed_document(document, {"track.stop": {"eoa_m": halt.eoa_m, "svl_m": halt.svl_m}})
    with suppress(InputError):  # a slope too steep for the brake, which a slower train may not need
        return compare(usable(document)).current.status in ("NoS", "IndS")
    return False


def with_train_fitted(
    document: ScenarioData, extent: tuple[float, float] | None, remarks: list[Problem]
) -> ScenarioData:
    """`document` with the train on `extent` [m], if there is one, and no faster than is permitted there."""
    scenario = Scenario.checked(document)
    state = scenario.state
    if not (extent and lies_off(scenario, extent)) and _is_at_ease(document):
        return document
    place = extent[0] if extent else state.position_m
    limits = [row.kmh for row in scenario.track.speed_limits if row.from_m <= place][-1:]
    fastest = min(state.speed_kmh, scenario.top_speed_kmh, *(limits or [scenario.track.line_speed_kmh]))
    for speed in (*takewhile(lambda speed: speed > 0, count(fastest, -_SLOWER_BY_KMH)), 0.0):
        document = changed_document(document, {"state.position_m": place, "state.speed_kmh": speed})
        if _is_at_ease(document):
            break
    if place == state.position_m:
        remarks.append(finding("The train was too fast there, and now runs at {speed} km/h.", speed=speed))
        return document
    remarks.append(
        finding(
            "The train no longer fitted at {old_place} m and {old_speed} km/h; "
            "it is now at {place} m and {speed} km/h.",
            old_place=state.position_m,
            old_speed=state.speed_kmh,
            place=place,
            speed=speed,
        )
    )
    return document


def kept_settings(scenario: Scenario) -> Iterator[Problem]:
    """What an imported train inherits, as from an example that is fitted to a paper, in place of its own."""
    if scenario.national_values.Q_NVINHSMICPERM:
        yield finding("Q_NVINHSMICPERM stays set, so the train's speed inaccuracy does not count.")
    if (time := scenario.timing.t_indication_s) is not None:
        yield finding("T_indication stays at {time} s. Clear it under Timing to use the train's.", time=time)


def warnings(scenario: Scenario, known_to: float | None = None) -> Iterator[Problem]:
    """What to know of the train and the targets on this line, whose gradients reach `known_to` [m]."""
    track, place = scenario.track, scenario.state.position_m
    if track.stop and place > track.stop.eoa_m:
        yield finding(
            "The train, at {place} m, lies beyond the stop at {stop} m.", place=place, stop=track.stop.eoa_m
        )
    if track.gradients:
        first, last = track.gradients[0], track.gradients[-1]
        speeds = [track.line_speed_kmh, *(row.kmh for row in track.speed_limits)]
        targets = [
            row.from_m for row, before in zip(track.speed_limits, speeds, strict=False) if row.kmh < before
        ]
        farthest = max([*targets, *([track.stop.eoa_m] if track.stop else [])], default=last.from_m)
        if farthest > max(last.from_m, last.from_m if known_to is None else known_to):
            yield finding(
                "A target at {target} m lies beyond the last gradient row at {start} m, "
                "whose {permille} ‰ is taken to hold on.",
                target=farthest,
                start=last.from_m,
                permille=last.permille,
            )
        if place < first.from_m:
            yield finding(
                "The train, at {place} m, lies before the first gradient row at {start} m; "
                "the line is level there.",
                place=place,
                start=first.from_m,
            )
    if scenario.train.max_speed_kmh is None and any(
        row.kmh > track.line_speed_kmh for row in track.speed_limits
    ):
        yield finding(
            "The train has no top speed of its own, "
            "so limits above the line speed of {speed} km/h count as that.",
            speed=track.line_speed_kmh,
        )
