"""A full room: 100 readers, each changing the speed once a second for a minute. Every answer is checked."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException

import numpy as np

from engine import sweep
from tests.benchmarks.callbacks import call, reply_in
from tests.benchmarks.figure import Figure
from tests.servers import served
from tests.webapp.page.asking import columns_of, scenario_of
from webapp.examples import EXAMPLES, FIRST

READERS, SECONDS = 100, 60


def reader(port, start, first, number):
    """Each change as its speed, its latency [ms] from when it was due, and its answer or None."""
    chance, connection, changes = random.Random(number), HTTPConnection("127.0.0.1", port, timeout=60), []
    start += chance.random()
    for second in range(SECONDS):
        speed = round(chance.uniform(85, 100), 4)  # so many values that the cache does not help
        time.sleep(max(0.0, start + second - time.perf_counter()))
        action = {"do": "set", "name": "state.speed_kmh", "value": f"{speed:.4f}"}
        try:
            content = call(connection, link=first["link"], actions=[action], known=list(first["parcels"]))[1]
        except (OSError, HTTPException):
            content = None
            connection.close()
        changes.append((speed, 1000 * (time.perf_counter() - start - second), content))
    return changes


def wrong_answers(changes):
    scenario = EXAMPLES[FIRST].scenario
    svl = sweep(scenario, speed_kmh=[speed for speed, _, _ in changes]).proposed.targets[-1]
    wrong = 0
    for (speed, _, content), ebi in zip(changes, svl.position_m - svl.limits["EBI"].position_m, strict=True):
        try:
            reply = reply_in(content)
            shown = columns_of(reply["scene"]["frames"])["proposed.EBI.m"][0]
            wrong += not (scenario_of(reply).state.speed_kmh == speed and abs(shown - ebi) < 0.01)
        except Exception:  # whatever is not a readable answer counts against the server
            wrong += 1
    return wrong


def figures():
    with served(ETCS_WORKERS=2) as running, ThreadPoolExecutor(READERS) as pool:
        first = reply_in(call(HTTPConnection("127.0.0.1", running.port))[1])
        start = time.perf_counter() + 1
        changes = [
            c
            for each in pool.map(lambda n: reader(running.port, start, first, n), range(READERS))
            for c in each
        ]
    yield Figure(
        f"{READERS} readers: errors and wrong answers in {len(changes)}", wrong_answers(changes), None, "", 0
    )
    yield Figure(
        f"{READERS} readers: 95th percentile",
        np.percentile([ms for _, ms, _ in changes], 95),
        None,
        "ms",
        250,
    )
