"""A second, slow calculation in small steps, straight from a gamma scenario's data and the SRS's words.

It shares no code with the engine.
"""

import math

from tests.engine.scenarios import KMH


def step_value(rows, speed):
    """The row for a speed [m/s]; a boundary belongs to the step below it."""
    return [row for row in rows if row.from_kmh == 0 or row.from_kmh * KMH < speed][-1]


def gradient(scenario, front):
    """A_gradient for the lowest gradient under the train (3.13.4)."""
    rows, rear = scenario.track.gradients, front - scenario.train.length_m
    at_rear = [0, *(row.permille for row in rows if row.from_m <= rear)][-1]
    permille = min([at_rear, *(row.permille for row in rows if rear < row.from_m <= front)])
    mass = scenario.train.rotating_mass_pct
    if mass is None:
        mass = 15 if permille > 0 else 2
    return 9.81 * permille / (1000 + 10 * mass)


def a_safe(scenario, front, speed):
    """3.13.6.2.1, for a passenger train with no adhesion-independent brake and one Kdry."""
    national, row = scenario.national_values, step_value(scenario.train.brakes.emergency, speed)
    brake = row.ms2 * row.kdry * (row.kwet + national.M_NVAVADH * (1 - row.kwet))
    if any(s.from_m <= front < s.to_m + scenario.train.length_m for s in scenario.track.reduced_adhesion):
        brake = min(brake, national.A_NVMAXREDADH2)
    return brake + gradient(scenario, front)


def a_expected(scenario, front, speed):
    return step_value(scenario.train.brakes.service, speed).ms2 + gradient(scenario, front)


def braking_starts_at(scenario, deceleration, target, target_speed, speed, step=0.1):
    """Where braking from `speed` must start to have `target_speed` at `target`."""
    position, square = target, target_speed**2
    while True:
        gain = 2 * deceleration(scenario, position - step / 2, math.sqrt(square) + 1e-9) * step
        if square + gain >= speed**2:
            return position - step * (speed**2 - square) / gain
        position, square = position - step, square + gain


def bisected(holds, low, high):
    """The greatest value for which `holds`, which it does at `low`."""
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
