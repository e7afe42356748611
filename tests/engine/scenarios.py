"""Scenarios that many tests start from. All but the paper's train are illustrative."""

from engine import Scenario

KMH = 1 / 3.6
STOP_M = 4000
UNCOMPENSATED = {"Q_NVINHSMICPERM": True}
NO_SERVICE_BRAKE = {"Q_NVSBTSMPERM": False}
BOTH_REDUCTIONS = {"reduce_by_deceleration": True, "reduce_by_speed_drop": True}


def merged(base, changes):
    """`base` with `changes`, dict by dict; brakes of a named kind replace the brakes."""
    if not (isinstance(base, dict) and isinstance(changes, dict)) or "kind" in changes:
        return changes
    return base | {key: merged(base.get(key), value) for key, value in changes.items()}


def steps(start, value, *rows):
    return [{start: at, value: given} for at, given in rows]


def gradients(*rows):
    return steps("from_m", "permille", *rows)


def speed_limits(*rows):
    return steps("from_m", "kmh", *rows)


def decelerations(*rows):
    return steps("from_kmh", "ms2", *rows)


def state(position_m, speed_kmh, acceleration_ms2=0, **more):
    return {"position_m": position_m, "speed_kmh": speed_kmh, "acceleration_ms2": acceleration_ms2, **more}


def freight_data(**changes):
    """The train of Marek, Myslivec and Drápal (2020), on level track towards a stop."""
    base = {
        "train": {"length_m": 640, "brakes": {"kind": "lambda", "percentage": 117, "position": "freight_g"}},
        "track": {"line_speed_kmh": 100, "stop": {"eoa_m": STOP_M}},
        "state": state(2400, 90),
    }
    return merged(base, changes)


def freight(**changes):
    return Scenario.checked(freight_data(**changes))


def fig3(**changes):
    """The paper's Fig. 3. The distance, the service brake and T_indication are fitted."""
    base = {
        "state": state(2400, 90, -0.175),
        "national_values": UNCOMPENSATED,
        "timing": {"t_indication_s": 9},
    }
    return freight(**merged(base, changes))


def unit_data(**changes):
    """A gamma train with round numbers, so that results can be worked out on paper.

    200 m long; emergency brake 1 m/s² after 4 s, service brake 0.8 m/s² after 5 s; no compensation.
    """
    brakes = {
        "kind": "gamma",
        "emergency": decelerations((0, 1.0)),
        "service": decelerations((0, 0.8)),
        "t_be_s": 4,
        "t_be_react_s": 1,
        "t_bs_s": 5,
        "t_bs_react_s": 1,
    }
    base = {
        "train": {"length_m": 200, "brakes": brakes},
        "track": {"line_speed_kmh": 160, "stop": {"eoa_m": STOP_M}},
        "state": state(1000, 72),
        "national_values": UNCOMPENSATED,
    }
    return merged(base, changes)


def unit(**changes):
    return Scenario.checked(unit_data(**changes))


def positions(target):
    """The positions of a target's limits, by name."""
    return {name: point.position_m for name, point in target.limits.items()}
