"""Budgets and turns. The work here never ends by itself, so no test depends on the machine's speed."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from flask import Flask

from engine import budget
from tests.servers import PATIENCE_S, eventually
from webapp import workload
from webapp.cache import Results
from webapp.settings import Settings
from webapp.workload import Busy, OutOfTime, Workload


def endless(*_):
    while True:
        budget.check()


@pytest.fixture
def results():
    return Results(Flask(__name__), Settings())


def test_work_stops_at_its_budget_and_has_none_outside_a_job():
    with pytest.raises(OutOfTime) as caught, Workload(4).job(0.01):
        endless()
    assert "more than the 0.01 s" in caught.value.problem.cause
    budget.check()


def test_heavy_work_needs_a_place_and_gives_it_back(monkeypatch):
    monkeypatch.setattr(workload, "RANK_BOUNDS_S", (0, 0))
    load = Workload(threads=8)
    for _ in range(2):
        with ExitStack() as stack:
            first, second, third = (stack.enter_context(load.job(PATIENCE_S)) for _ in range(3))
            monkeypatch.setattr(workload, "LONGEST_PAUSE_S", 0)
            first.look()
            second.look()
            with pytest.raises(Busy):
                third.look()


def test_long_work_pauses_until_short_work_has_ended(monkeypatch):
    monkeypatch.setattr(workload, "LONGEST_PAUSE_S", PATIENCE_S)
    monkeypatch.setattr(workload, "SILENCE_S", PATIENCE_S)
    load, order, paused = Workload(4), [], threading.Event()
    wait = load.changed.wait
    monkeypatch.setattr(load.changed, "wait", lambda seconds: paused.set() or wait(seconds))

    def long_work():
        with load.job(PATIENCE_S):
            while not paused.is_set():
                budget.check()
            order.append("long")

    with ThreadPoolExecutor() as pool, load.job(PATIENCE_S):
        pool.submit(long_work)
        assert paused.wait(PATIENCE_S)
        order.append("short")
    assert order == ["short", "long"]


def test_no_work_waits_for_a_request_that_is_never_looked_at(monkeypatch):
    monkeypatch.setattr(workload, "RANK_BOUNDS_S", (0, PATIENCE_S))
    monkeypatch.setattr(workload, "SILENCE_S", 0)
    load = Workload(4)
    monkeypatch.setattr(load.changed, "wait", None)
    with load.job(PATIENCE_S), load.job(PATIENCE_S) as looked_at:
        looked_at.look()
        assert looked_at.rank == 1


@pytest.mark.parametrize("first_fails", [False, True])
def test_a_key_is_computed_by_one_thread_at_a_time(results, monkeypatch, first_fails):
    calls, waiting, wait_for = [], [], workload.wait_for
    monkeypatch.setattr(workload, "wait_for", lambda done: waiting.append(done) or wait_for(done))

    def slow(number):
        calls.append(number)
        eventually(lambda: len(waiting) >= 3)
        if first_fails and len(calls) == 1:
            raise ValueError
        return -number

    with ThreadPoolExecutor(4) as pool:
        asked = [pool.submit(results.of, slow, 7) for _ in range(4)]
    assert [each.result() for each in asked if not each.exception()] == [-7] * (4 - first_fails)
    assert len(calls) == 1 + first_fails


def test_waiting_for_another_thread_needs_a_place_too():
    load = Workload(threads=1)
    load.places.acquire()
    with pytest.raises(Busy), load.job(PATIENCE_S):
        workload.wait_for(threading.Event())


def test_what_used_up_a_budget_is_tried_again_only_with_a_larger_one(results):
    tries = []

    def hopeless():
        tries.append(workload.allowed_s())
        endless()

    for seconds in (0.05, 0.05, 0.01, 0.3):
        with pytest.raises(OutOfTime), Workload(4).job(seconds):
            results.of(hopeless)
    assert tries == [0.05, 0.3]
