"""A full room of readers, each changing the speed once a second for 20 s. Every answer is checked."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException

import numpy as np

from engine import sweep
from tests.benchmarks.callbacks import call, reply_in
from tests.benchmarks.figure import Figure
from tests.servers import served
from tests.webapp.page.asking import scenario_of
from webapp.charts.frames import unpacked_frames
from webapp.examples import EXAMPLES, FIRST

SECONDS = 20


def reader(port, start, first, digits, number):
    """Each change as its speed, its latency [ms] from when it was due, and its answer or None."""
    chance, connection, changes = random.Random(number), HTTPConnection("127.0.0.1", port, timeout=60), []
    start += chance.random()
    for second in range(SECONDS):
        speed = round(chance.uniform(85, 110), digits)
        time.sleep(max(0.0, start + second - time.perf_counter()))
        action = {"do": "set", "name": "state.speed_kmh", "value": f"{speed:.4f}"}
        try:
            content = call(
                connection, link=first["link"], actions=[action], known=list(first["attachments"])
            )[1]
        except (OSError, HTTPException):
            content = None
            connection.close()
        changes.append((speed, 1000 * (time.perf_counter() - start - second), content))
    return changes


def wrong_answers(changes):
    """An answer must hold the reader's speed and the engine's EBIs; NaN stands for no limit."""
    scenario = EXAMPLES[FIRST].scenario
    swept = sweep(scenario, speed_kmh=[speed for speed, _, _ in changes])
    svls = swept.current.targets[-1], swept.proposed.targets[-1]
    ebis = np.transpose([np.ma.filled(s.position_m - s.limits["EBI"].position_m, np.nan) for s in svls])
    wrong = 0
    for (speed, _, content), expected in zip(changes, ebis, strict=True):
        try:
            reply = reply_in(content)
            frames = unpacked_frames(reply["scene"]["frames"])
            shown = frames["current.EBI.m"][0], frames["proposed.EBI.m"][0]
            agrees = np.allclose(shown, expected, rtol=0, atol=0.01, equal_nan=True)
            wrong += not (agrees and scenario_of(reply).state.speed_kmh == speed)
        except Exception:  # whatever is not a readable answer counts against the server
            wrong += 1
    return wrong


def room(readers, digits):
    with served(ETCS_WORKERS=2) as running, ThreadPoolExecutor(readers) as pool:
        first = reply_in(call(HTTPConnection("127.0.0.1", running.port))[1])
        start = time.perf_counter() + 1
        changes = [
            c
            for each in pool.map(lambda n: reader(running.port, start, first, digits, n), range(readers))
            for c in each
        ]
    what = f"{readers} readers, {'every value new' if digits else 'whole km/h'}"
    yield Figure(f"{what}: errors or wrong answers", wrong_answers(changes), None, "", 0)
    yield Figure(f"{what}: 95th percentile", np.percentile([ms for _, ms, _ in changes], 95), None, "ms", 250)


def figures():
    """In whole km/h the readers meet in the cache; with four decimals they never do."""
    for readers, digits in ((100, 0), (100, 4), (40, 4)):
        yield from room(readers, digits)
