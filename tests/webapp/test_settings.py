"""Settings from the environment."""

import pytest
from pydantic import ValidationError

from webapp.settings import Settings


def test_values_come_from_the_environment_and_an_empty_one_is_the_default(monkeypatch):
    for name, value in {"WORKERS": "3", "THREADS": "", "REDIS_URL": "unix:///run/redis.sock"}.items():
        monkeypatch.setenv(f"ETCS_{name}", value)
    settings = Settings()
    assert (settings.workers, settings.threads, settings.redis_url) == (3, 8, "unix:///run/redis.sock")


@pytest.mark.parametrize(
    ("prefix", "root"), [("", "/"), ("/", "/"), ("etcs", "/etcs/"), ("/tools/etcs-1.0/", "/tools/etcs-1.0/")]
)
def test_the_root_has_a_slash_at_both_ends(prefix, root):
    assert Settings(path_prefix=prefix).root == root


@pytest.mark.parametrize(
    ("host", "shown"),
    [("0.0.0.0", "127.0.0.1"), ("::", "[::1]"), ("::1", "[::1]"), ("localhost", "localhost")],
)
def test_the_local_address_is_one_that_a_browser_can_open(host, shown):
    assert Settings(path_prefix="a").local_url(host, 81) == f"http://{shown}:81/a/"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("workers", 0),
        ("threads", "many"),
        ("cache_entries", -1),
        ("budget_s", 0),
        *(("redis_url", url) for url in ("localhost", "redis://localhost:port", "redis://localhost?nope=1")),
        *(("public_url", url) for url in ("example.org", "https://", "https://a/#b", "https://a/\x1b")),
        *(("path_prefix", path) for path in ("a b", "a//b", "/../a", "<a>", "süd", "a\n")),
    ],
)
def test_bad_values_are_refused_by_name(name, value):
    with pytest.raises(ValidationError) as caught:
        Settings(**{name: value})
    assert [error["loc"] for error in caught.value.errors()] == [(name,)]
