"""Ways to set up a run and to read one."""

import numpy as np

from engine import sweep
from engine.studies.common import varied
from engine.supervision.monitoring import STATUSES
from tests.engine.scenarios import NO_SERVICE_BRAKE, STOP_M, freight, merged, state


def fig1(**changes):
    """Marek, Myslivec and Drápal (2020), Fig. 1: from 90 km/h at 0.3 m/s² to a stop 20 m short."""
    base = {"state": state(STOP_M - 20 - 25**2 / 0.6, 90, -0.3), "national_values": NO_SERVICE_BRAKE}
    return freight(**merged(base, changes))


def actions(*rows):
    """A `drive` from rows of (at_m, acceleration_ms2) or (at_m, acceleration_ms2, over_s)."""
    keys = ("at_m", "acceleration_ms2", "over_s")
    return {"actions": [dict(zip(keys, row, strict=False)) for row in rows]}


def release(at_m, over_s=0):
    """A `drive` whose one action is a release."""
    return {"actions": [{"at_m": at_m, "release": True, "over_s": over_s}]}


def events(run, kind):
    return [event for event in run.events if event.kind == kind]


def first(run, kind):
    return events(run, kind)[0]


def statuses(run):
    return [event.status for event in events(run, "status")]


def at(run, column, **where):
    """A column of the frames, interpolated at one `time_s` or `position_m`."""
    [(name, value)] = where.items()
    return float(np.interp(value, getattr(run.frames, name), getattr(run.frames, column)))


def just_short_of(status, scenario, model):
    """The scenario moved to the last place, of one every 5 m, before its train would have this status."""
    places = np.arange(STOP_M - 30_000.0, STOP_M + 10, 5)
    alerted = getattr(sweep(scenario, position_m=places, keep="status"), model).status_code >= STATUSES.index(
        status
    )
    return varied(scenario, state={"position_m": float(places[max(0, alerted.argmax() - 1)])})
