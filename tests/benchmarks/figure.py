"""A measured figure beside its baseline, and the means to measure one."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Literal, NamedTuple


class Figure(NamedTuple):
    """`target` bounds `measured / baseline`; with no baseline it bounds `measured` itself."""

    what: str
    measured: float
    baseline: float | None
    unit: str
    target: float
    bound: Literal["at most", "at least"] = "at most"

    @property
    def judged(self) -> float:
        return self.measured if self.baseline is None else self.measured / self.baseline

    @property
    def met(self) -> bool:
        return self.judged <= self.target if self.bound == "at most" else self.judged >= self.target


def best_ms(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each job's least processor time [ms]. They take turns, so that a busy spell hits all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for number, job in enumerate(jobs):
            start = time.process_time()
            job()
            best[number] = min(best[number], 1000 * (time.process_time() - start))
    return best


def peak_mb(job: Callable[[], object]) -> float:
    """The most memory [MB] that the job holds at one time, NumPy's arrays included."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
