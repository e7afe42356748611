"""Shares a worker among its requests: each has a budget of processor time, and short work goes first.

A request is looked at whenever the engine calls `budget.check()`.
"""

import threading
import time
from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from engine.scenario import Problem, refusal
from engine.stepwise import budget

RANK_BOUNDS_S = (0.1, 0.8)
"""Processor time after which a request is of the next rank. It pauses while one of a lower rank runs."""
HEAVY = len(RANK_BOUNDS_S)
"""The last rank. Few requests may have it, which leaves threads and memory for the others."""
LONGEST_PAUSE_S, SHORTEST_TURN_S = 0.3, 0.03
"""So heavy work still gets a tenth of a worker that is never idle."""
LOOK_EVERY_S = 0.002
SILENCE_S = 0.15
"""A request that has not been looked at for so long may have outgrown its rank, so none waits for it."""
SHORT_WAIT_S = 0.25

_current: ContextVar["Job | None"] = ContextVar("job", default=None)


class Busy(Exception):
    """The worker has no room for more heavy work just now; the same request can succeed later."""


class OutOfTime(Exception):
    """The request has used up its budget. It is no `InputError`, which the engine may take for a result."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds

    @property
    def problem(self) -> Problem:
        """The refusal, for the reader."""
        return refusal(
            "",
            "this takes more than the {seconds} s of computing that the server allows; shorten the line, "
            "use fewer speed limits, or raise ETCS_BUDGET_S",
            seconds=round(self.seconds, 3),
        ).problems[0]


class Workload:
    """The requests that one worker is answering."""

    def __init__(self, threads: int) -> None:
        self.places = threading.Semaphore(max(1, threads // 4))
        self.changed = threading.Condition()
        self.jobs: set[Job] = set()

    @contextmanager
    def job(self, seconds: float) -> Iterator["Job"]:
        """Work within the block raises `OutOfTime` after `seconds` of processor time, or `Busy`."""
        job = Job(self, seconds)
        token = _current.set(job)
        with self.changed:
            self.jobs.add(job)
        try:
            with budget.watched(job.look):
                yield job
        finally:
            _current.reset(token)
            if job.rank == HEAVY:
                self.places.release()
            with self.changed:
                self.jobs.remove(job)
                self.changed.notify_all()


class Job:
    """One request's work."""

    def __init__(self, workload: Workload, seconds: float) -> None:
        self._workload, self._began = workload, time.thread_time()
        self.rank, self.waiting = 0, False
        self._arrived = self._next_look = time.monotonic()
        self.allow(seconds)

    def allow(self, seconds: float) -> None:
        """Start the budget anew, for the next part of the answer."""
        self.seconds, self._deadline = seconds, time.thread_time() + seconds

    def look(self) -> None:
        """Stop, pause or go on."""
        if time.monotonic() < self._next_look:
            return
        now = time.thread_time()
        if now > self._deadline:
            raise OutOfTime(self.seconds)
        self._rise_to(bisect(RANK_BOUNDS_S, now - self._began))
        with self._workload.changed:
            free = self._workload.changed.wait_for(self._is_first, LONGEST_PAUSE_S)
        self._next_look = time.monotonic() + (LOOK_EVERY_S if free else SHORTEST_TURN_S)

    def wait_for(self, done: threading.Event) -> None:
        """A long wait holds a thread as heavy work does, so it needs a place too."""
        self.waiting = True
        with self._workload.changed:
            self._workload.changed.notify_all()
        try:
            if not done.wait(SHORT_WAIT_S):
                self._rise_to(HEAVY)
                done.wait()
        finally:
            self.waiting = False

    def _is_first(self) -> bool:
        recently = time.monotonic() - SILENCE_S
        running = (job for job in self._workload.jobs if not job.waiting and job._next_look > recently)
        return all(job._turn >= self._turn for job in running)

    @property
    def _turn(self) -> tuple[int, float]:
        """Short requests go one by one, in their order: side by side, each would cost more."""
        return self.rank, 0.0 if self.rank else self._arrived

    def _rise_to(self, rank: int) -> None:
        if rank <= self.rank:
            return
        if rank == HEAVY and not self._workload.places.acquire(blocking=False):
            raise Busy
        with self._workload.changed:
            self.rank = rank
            self._workload.changed.notify_all()


def wait_for(done: threading.Event) -> None:
    """Wait for another thread's work. Within a job, this may raise `Busy`."""
    if job := _current.get():
        job.wait_for(done)
    else:
        done.wait()


def allowed_s() -> float:
    """The budget [s] of the work in this thread; infinite outside a job."""
    job = _current.get()
    return job.seconds if job else float("inf")
