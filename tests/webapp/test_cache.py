"""The cache, in one process and through a real Redis."""

import json
import signal
import tracemalloc
from contextlib import suppress
from pathlib import Path

import pytest
from flask import Flask
from redis import Redis

from engine import InputError, Scenario, compare
from engine.scenario.digests import digest
from tests.servers import free_port, redis_server
from tests.webapp.inputs import FIG3, token_of
from tests.webapp.test_fuzzing import places
from webapp import cache, release
from webapp.cache import Results
from webapp.formats import tokens
from webapp.formats.documents import essentials
from webapp.language import Language
from webapp.recent import Recent
from webapp.settings import Settings
from webapp.state.story import story_in


class Worker:
    """A cache that notes what it had to compute."""

    def __init__(self, **settings):
        self.results, self.misses = Results(Flask(__name__), Settings(**settings)), []

    def of(self, function, *arguments):
        return self.results.of(function, *arguments, on_miss=lambda: self.misses.append(arguments))


@pytest.fixture
def shared(monkeypatch):
    # A busy machine must not be taken for a Redis that hangs.
    monkeypatch.setattr(cache, "REDIS_PATIENCE_S", 30)
    with redis_server() as server:
        yield server


def test_the_key_is_the_content_not_its_spelling():
    worker = Worker()
    respelled = Scenario.model_validate(dict(reversed(essentials(FIG3).items())))
    explicit = Scenario.model_validate_json(FIG3.model_dump_json())
    assert [worker.of(compare, each) for each in (FIG3, respelled, explicit)] == [compare(FIG3)] * 3
    assert len(worker.misses) == 1
    slower = FIG3.model_copy(update={"state": FIG3.state.model_copy(update={"speed_kmh": 89.999})})
    assert worker.of(compare, slower) == compare(slower) != compare(FIG3)


def test_every_value_of_a_scenario_is_part_of_the_key():
    full = json.loads((Path(__file__).parents[1] / "compatibility/files/every-key.json").read_text("utf-8"))
    scenarios = {Scenario.checked(full)}
    for node, key in list(places(full)):
        value = node[key]
        node[key] = (
            not value if isinstance(value, bool) else value * 0.99 if isinstance(value, float) else value
        )
        with suppress(InputError):
            scenarios.add(Scenario.checked(full))
        node[key] = value
    assert len(set(map(digest, scenarios))) == len(scenarios) > 50


def test_functions_do_not_share_entries():
    worker = Worker()
    assert (worker.of(min, 1, 2), worker.of(max, 1, 2)) == (1, 2)


def test_only_callers_who_just_read_share_an_object(monkeypatch):
    monkeypatch.setattr(cache, "MOST_UNPICKLED_BYTES", 10_000)
    results = Worker().results
    _, second, third = (results.of(list, "abc", read_only=True) for _ in range(3))
    assert second is third is not results.of(list, "abc")
    _, second, third = (results.of(list, "abc" * 1000, read_only=True) for _ in range(3))
    assert second is not third


def test_a_caller_cannot_change_an_entry():
    worker = Worker()
    for _ in range(2):
        worker.of(sorted, [2, 1]).append(3)
    assert worker.of(sorted, [2, 1]) == [1, 2]


def test_the_oldest_entries_make_room():
    worker = Worker(cache_entries=5)
    for number in [*range(20), *range(15, 20), *range(14)]:
        assert worker.of(abs, number) == number
    assert worker.misses == [(number,) for number in [*range(20), *range(14)]]


@pytest.mark.parametrize(("entries", "size"), [(0, 1), (5, cache.LARGEST_ENTRY)])
def test_nothing_is_kept_without_entries_or_beyond_the_largest(entries, size):
    worker = Worker(cache_entries=entries)
    assert worker.of(bytes, size) == worker.of(bytes, size) == bytes(size)
    assert len(worker.misses) == 2


def test_the_entries_are_bounded_by_their_bytes(monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 35_000)
    worker, sizes = Worker(), [10_001, 10_002, 10_003, 10_001, 10_004, 10_001, 10_002]
    assert [len(worker.of(bytes, size)) for size in sizes] == sizes
    assert worker.misses == [(10_001,), (10_002,), (10_003,), (10_004,), (10_002,)]


def test_opened_links_take_no_more_memory_than_their_cache_counts(monkeypatch):
    monkeypatch.setattr(tokens, "_opened", Recent(6_000_000))
    rows = [{"from_m": n, "permille": 1} for n in range(2000)]
    scenario = essentials(FIG3) | {"track": essentials(FIG3)["track"] | {"gradients": rows}}
    stories = [{"steps": [{"scenario": scenario, "caption": str(n)}]} for n in range(8)]
    links = [token_of(json.dumps(story, separators=(",", ":")).encode()) for story in stories]
    tracemalloc.start()
    try:
        assert [len(story_in(link, Language("en")).steps) for link in links] == [1] * 8
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert held < tokens._opened.bytes <= 6_000_000


def test_redis_shares_results_and_lets_them_expire(shared):
    first, second = Worker(redis_url=shared.url), Worker(redis_url=shared.url)
    assert first.of(compare, FIG3) == second.of(compare, FIG3) == compare(FIG3)
    assert (len(first.misses), len(second.misses)) == (1, 0)
    client = Redis.from_url(shared.url)
    (key,) = client.keys("etcs:*")
    assert 0 < client.ttl(key) <= cache.LIFETIME_S


@pytest.mark.parametrize("folder", ["engine", "webapp", "static"])
def test_a_new_version_never_reads_an_old_ones_entries(shared, monkeypatch, tmp_path, folder):
    monkeypatch.setattr(release, "ROOT", tmp_path)
    monkeypatch.setattr(cache, "fingerprint", release.fingerprint.__wrapped__)
    (tmp_path / folder).mkdir()
    misses = []
    for code in ("old", "old", "new"):
        (tmp_path / folder / "file").write_text(code)
        worker = Worker(redis_url=shared.url)
        worker.of(abs, 1)
        misses.append(len(worker.misses))
    assert misses == [1, 0, 1]


@pytest.mark.parametrize("damage", [b"!", b"!\x80\x05", b"nonsense", b"7"])
def test_a_damaged_entry_is_computed_anew(shared, damage):
    Worker(redis_url=shared.url).of(abs, -1)
    client = Redis.from_url(shared.url)
    (key,) = client.keys()
    client.set(key, damage)
    assert Worker(redis_url=shared.url).of(abs, -1) == 1


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGSTOP], ids=["stops", "hangs"])
def test_work_goes_on_and_redis_is_left_alone_when_it(fault, monkeypatch, caplog):
    monkeypatch.setattr(cache, "REDIS_PAUSE_S", 3600)
    with redis_server() as server:
        worker = Worker(redis_url=server.url)
        worker.of(abs, 0)
        server.process.send_signal(fault)
        assert [worker.of(abs, -number) for number in range(20)] == list(range(20))
    assert len(worker.misses) == 20
    assert caplog.text.count("Redis does not answer") == 1


def test_redis_is_used_once_it_is_there(monkeypatch):
    monkeypatch.setattr(cache, "REDIS_PATIENCE_S", 30)
    monkeypatch.setattr(cache, "REDIS_PAUSE_S", 0)
    port = free_port()
    worker = Worker(redis_url=f"redis://127.0.0.1:{port}")
    assert worker.of(abs, -1) == 1
    for number in (2, 3):
        with redis_server(port=port) as server:
            assert worker.of(abs, -number) == number
            assert Redis.from_url(server.url).dbsize() == 1
