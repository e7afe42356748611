"""The costliest valid scenarios at every door of one worker, while another reader uses the same worker."""

import itertools
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from random import Random
from statistics import median

from engine import Scenario
from tests.benchmarks.callbacks import call, with_length
from tests.benchmarks.figure import Figure
from tests.servers import served
from webapp.examples import EXAMPLES, FIRST
from webapp.formats import tokens

BUDGET_S = 1
"""Less than the default, so that all doors take little more than a minute."""
PAUSE_S = 0.15
_lengths = itertools.count(100)


def costly(gradients, limits, length_m):
    """Falling speed limits, the costliest rules, and the train at the start."""
    chance, data = Random(1), EXAMPLES[FIRST].scenario.model_dump()
    data["track"] = {
        "line_speed_kmh": 160,
        "gradients": [
            {"from_m": length_m * n / gradients, "permille": round(chance.uniform(-5, 5), 1)}
            for n in range(gradients)
        ],
        "speed_limits": [
            {"from_m": length_m * (n + 1) / (limits + 1), "kmh": 150 - 140 * n / limits}
            for n in range(limits)
        ],
        "stop": {"eoa_m": length_m},
    }
    data["train"] |= {"max_speed_kmh": 160}
    data["state"] |= {"position_m": 0, "speed_kmh": 140}
    data["proposal"] |= {"reduce_by_deceleration": True, "reduce_by_speed_drop": True}
    return Scenario.checked(data | {"baseline": "4.0.0"})


SCENARIOS = {
    "10,000 gradients and 1,000 limits in 100 km": (10_000, 1000, 100_000),
    "10,000 gradients and 1,000 limits in 4 km": (10_000, 1000, 4000),
    "10,000 gradients and 30 limits in 4 km": (10_000, 30, 4000),
    "55 limits in 4 km": (1, 55, 4000),
}
DOORS = {
    "Compare": {"options": "curves=1"},
    "frames": {"channel": "frames", "slider": "train"},
    "Drive": {"options": "view=drive"},
    "the maps": {"options": "view=studies", "attempt": 30},
    "Model": {"options": "view=model"},
    "an export": {"actions": [{"do": "export", "name": "csv-en", "value": "targets"}]},
    "the API": None,
}


def knock(port, scenario, token, door):
    """Whether the door answered in good order: with a result, progress or a refusal."""
    connection = HTTPConnection("127.0.0.1", port)
    if door is None:
        connection.request("POST", "/api/v1/compare", scenario)
        return connection.getresponse().status in (200, 422, 503)
    request = {key: each for key, each in door.items() if key != "options"}
    return bool(call(connection, link=f"s={token}&{door.get('options', '')}", **request)[1])


def wait_ms(connection):
    """Of another reader, for an uncached Compare page."""
    took = call(connection, actions=with_length(100 + next(_lengths) / 100))[0]
    time.sleep(PAUSE_S)
    return took


def peak_mb(server):
    """The most memory that the worker has held. Only Linux keeps the peak; elsewhere it is that of now."""
    worker = subprocess.check_output(["pgrep", "-P", str(server.process.pid)], text=True).strip()
    if sys.platform == "linux":
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{worker}/status").read_text())[1]) / 1000
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", worker])) / 1000


def figures():
    with served(ETCS_BUDGET_S=BUDGET_S) as running, ThreadPoolExecutor(1) as pool:
        reader = HTTPConnection("127.0.0.1", running.port)
        usual, failures = median([wait_ms(reader) for _ in range(20)][5:]), 0
        for name, size in SCENARIOS.items():
            scenario, waits = costly(*size), {}
            document, token = scenario.model_dump_json(), tokens.encode(scenario)
            for door, request in DOORS.items():
                heavy, times = pool.submit(knock, running.port, document, token, request), []
                while len(times) < 3 or not heavy.done():
                    times.append(wait_ms(reader))
                waits[door], failures = median(times), failures + (not heavy.result())
            worst = max(waits, key=waits.get)
            yield Figure(f"another reader beside {name} ({worst})", waits[worst], usual, "ms", 5)
        yield Figure("the worker's peak memory after all of them", peak_mb(running), None, "MB", 1000)
        yield Figure(
            "requests that failed", failures + running.log.read_text().count("Traceback"), None, "", 0
        )
