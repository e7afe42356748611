"""A run and each study, computed and then taken from the app's cache."""

from flask import Flask

from engine import drive, studies
from tests.benchmarks.figure import Figure, best_ms
from webapp.cache import Results
from webapp.examples import EXAMPLES
from webapp.settings import Settings

JOBS = {
    "a run": ("run-fig1", lambda via, scenario: via(drive, scenario)),
    "the gain map": ("risk", lambda via, scenario: via(studies.gain_map, scenario)),
    "the trade-off": ("risk", lambda via, scenario: studies.trade_off(scenario, via=via)),
    "the level crossing": ("level-crossing", lambda via, scenario: via(studies.level_crossing, scenario)),
    "the headway": ("run-permitted", lambda via, scenario: via(studies.headway, scenario)),
    "the approach times": ("run-permitted", lambda via, scenario: studies.approach_times(scenario, via=via)),
}


def figure(name, example, job):
    results = Results(Flask(__name__), Settings(redis_url=None))

    def once():
        job(results.of, EXAMPLES[example].scenario)

    return Figure(
        f"{name}: uncached, against cached", *best_ms(once, rounds=1), *best_ms(once), "ms", 10, "at least"
    )


def figures():
    return (figure(name, *job) for name, job in JOBS.items())
