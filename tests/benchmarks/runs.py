"""Runs and the studies made of them, as multiples of one run of Fig. 1 under both models.

Run train by train, as in release 1.0.0, the trade-off of the example `risk` takes 300 of these.
"""

from collections.abc import Iterator

from engine import drive
from engine.studies import approach_times, trade_off
from tests.benchmarks.figure import Figure, best_ms
from webapp.examples import EXAMPLES


def figures() -> Iterator[Figure]:
    fig1, fig3, risk, line = (
        EXAMPLES[name].scenario for name in ("paper-fig1", "paper-fig3", "risk", "journey")
    )
    one, trading, with_service_brake, approaching, journey = best_ms(
        lambda: drive(fig1),
        lambda: trade_off(risk),
        lambda: trade_off(fig3),
        lambda: approach_times(fig3),
        lambda: drive(line),
    )
    yield Figure("the trade-off of the example risk / a run of Fig. 1", trading, one, "ms", 30)
    yield Figure("the trade-off of Fig. 3 / a run of Fig. 1", with_service_brake, one, "ms", 30)
    yield Figure("the approach times of Fig. 3 / a run of Fig. 1", approaching, one, "ms", 15)
    yield Figure("a journey of 23 km with 12 halts / a run of Fig. 1", journey, one, "ms", 30)
