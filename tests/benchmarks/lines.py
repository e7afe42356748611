"""The Compare page on a long line, against the same page with only the 10 km around the train."""

from http.client import HTTPConnection
from random import Random
from statistics import median

from engine import Scenario
from tests.benchmarks.callbacks import call, reply_in
from tests.benchmarks.figure import Figure
from tests.servers import served
from webapp.examples import EXAMPLES, FIRST
from webapp.formats import tokens

LENGTH_M, TRAIN_AT_M, ROUNDS = 300_000, 150_200, 40


def line(reach_m, train_m):
    """An illustrative line, as far as it lies within `reach_m` of the train."""
    chance = Random(1)
    gradients = [{"from_m": m, "permille": round(chance.uniform(-8, 8), 1)} for m in range(0, LENGTH_M, 100)]
    limits = [{"from_m": m, "kmh": chance.choice((60, 80, 100, 120))} for m in range(0, LENGTH_M, 1000)]

    def near(rows):
        return [row for row in rows if abs(row["from_m"] - TRAIN_AT_M) <= reach_m]

    data = EXAMPLES[FIRST].scenario.model_dump()
    stop = {"eoa_m": min(LENGTH_M, TRAIN_AT_M + reach_m)}
    data["track"] = {
        "line_speed_kmh": 120,
        "gradients": near(gradients),
        "speed_limits": near(limits),
        "stop": stop,
    }
    data["train"] |= {"length_m": train_m, "max_speed_kmh": 120}
    data["state"] |= {"position_m": TRAIN_AT_M}
    return Scenario.checked(data)


def figures():
    """Each request brings a link that the server has never seen, with a new train."""
    with served() as running:
        connection = HTTPConnection("127.0.0.1", running.port)
        rounds = [
            [call(connection, link=f"s={tokens.encode(line(reach, 400 + n))}") for reach in (LENGTH_M, 5000)]
            for n in range(ROUNDS + 3)
        ][3:]
    assert all(reply_in(content)["scene"] for each in rounds for _, content in each)
    times = (median(ms for ms, _ in column) for column in zip(*rounds, strict=True))
    yield Figure("Compare, uncached: 300 km of line against 10 km", *times, "ms", 2)
