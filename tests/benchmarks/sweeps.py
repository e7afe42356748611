"""How fast `sweep` is, and how it grows. Every time includes building the curves."""

from collections.abc import Callable, Iterator

import numpy as np

from engine import Scenario, sweep
from engine.results.sweeping import Keep
from engine.supervision.store import forget
from tests.benchmarks.figure import Figure, best_ms, peak_mb
from tests.engine.scenarios import BOTH_REDUCTIONS, STOP_M, decelerations, fig3, gradients, speed_limits

Job = Callable[[], object]


def sweeping(scenario: Scenario, count: int, keep: Keep = "all") -> Job:
    """States in random order, as the baseline's values are, so that neither gains from sorted input."""
    random = np.random.default_rng(1)
    position, speed, acceleration = (
        random.uniform(*span, count) for span in ((0, STOP_M), (0, 100), (-1, 0.5))
    )

    def job() -> object:
        forget()
        return sweep(scenario, position_m=position, speed_kmh=speed, acceleration_ms2=acceleration, keep=keep)

    return job


def interpolating(count: int) -> Job:
    values, knots = np.random.default_rng(1).uniform(0, 4, count), np.arange(5.0)
    return lambda: np.interp(values, knots, knots**2)


def hills(count: int) -> list[dict[str, float]]:
    slopes = np.random.default_rng(2).uniform(-12, 12, count)
    return gradients(
        *zip(np.linspace(0, STOP_M, count, endpoint=False).tolist(), slopes.tolist(), strict=True)
    )


def detailed() -> Scenario:
    """A short train, since under a long one most gradient rows would merge."""
    table = decelerations(*((14 * step, 0.9 - 0.04 * step) for step in range(7)))
    times = {"t_be_s": 15, "t_be_react_s": 10, "t_bs_s": 20, "t_bs_react_s": 6}
    brakes = {"kind": "gamma", "emergency": table, "service": table, **times}
    train = {"length_m": 100, "brakes": brakes}
    return fig3(train=train, track={"gradients": hills(31)}, proposal=BOTH_REDUCTIONS)


def with_gradients(count: int) -> Scenario:
    return fig3(train={"length_m": 1}, track={"gradients": hills(count)})


def with_targets(count: int) -> Scenario:
    places = np.linspace(500, STOP_M, 2 * count).tolist()
    limits = speed_limits(*((at, 100 if number % 2 else 60) for number, at in enumerate(places)))
    return fig3(track={"speed_limits": limits, "stop": None})


def tenfold(what: str, small: Job, large: Job) -> Iterator[Figure]:
    before, after = best_ms(small, large)
    yield Figure(f"{what}: time", after, before, "ms", 12)
    yield Figure(f"{what}: memory", peak_mb(large), peak_mb(small), "MB", 12)


def figures() -> Iterator[Figure]:
    million = 10**6
    interp, plain, rich = best_ms(
        interpolating(million), sweeping(fig3(), million), sweeping(detailed(), million)
    )
    yield Figure("sweep of 10⁶ states, Fig. 3, against one np.interp", plain, interp, "ms", 40)
    yield Figure("with 31 gradients, 7 speed steps and both reductions", rich, plain, "ms", 5)
    statuses = peak_mb(lambda: sweeping(fig3(), 10 * million, "status")())
    yield Figure("statuses of 10⁷ states, with the input arrays", statuses, None, "MB", 1000)
    yield from tenfold("10⁶ states against 10⁵", sweeping(fig3(), million // 10), sweeping(fig3(), million))
    yield from tenfold(
        "3,000 gradient rows against 300, 10⁴ states",
        *(sweeping(with_gradients(count), 10**4) for count in (300, 3000)),
    )
    yield from tenfold(
        "100 targets against 10, 10⁴ states", *(sweeping(with_targets(count), 10**4) for count in (10, 100))
    )
