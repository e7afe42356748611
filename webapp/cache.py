"""Results kept with Flask-Caching, keyed by the content of what they were computed from."""

import hashlib
import logging
import pickle
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, TypeVarTuple

from flask import Flask
from flask_caching import Cache
from pydantic_core import to_json
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from webapp.release import fingerprint
from webapp.settings import Settings

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")

LIFETIME_S = 24 * 3600
LARGEST_ENTRY = 2_000_000
REDIS_PATIENCE_S = 0.2
REDIS_PAUSE_S = 5.0

log = logging.getLogger(__name__)


class Results:
    """A bounded cache in this process and, given a Redis URL, a shared one behind it."""

    def __init__(self, server: Flask, settings: Settings) -> None:
        def backend(**config: Any) -> Any:
            cache = Cache(
                server, config={"CACHE_DEFAULT_TIMEOUT": LIFETIME_S, **config}, with_jinja2_ext=False
            )
            return server.extensions["cache"][cache]

        kind = "SimpleCache" if settings.cache_entries else "NullCache"
        self._own = backend(
            CACHE_TYPE=kind, CACHE_THRESHOLD=settings.cache_entries, CACHE_NO_NULL_WARNING=True
        )
        self._lock = threading.Lock()
        self._shared, self._paused_until = None, 0.0
        if settings.redis_url:
            client = Redis.from_url(
                settings.redis_url,
                socket_timeout=REDIS_PATIENCE_S,
                socket_connect_timeout=REDIS_PATIENCE_S,
                retry=Retry(NoBackoff(), 0),
            )
            self._shared = backend(CACHE_TYPE="RedisCache", CACHE_REDIS_HOST=client, CACHE_KEY_PREFIX="etcs:")

    def of(
        self,
        function: Callable[[*Arguments], Result],
        /,
        *arguments: *Arguments,
        on_miss: Callable[[], None] | None = None,
    ) -> Result:
        """`function(*arguments)`, which must depend on nothing else. `on_miss` runs before it is computed."""
        content = hashlib.sha256(to_json(arguments)).hexdigest()
        key = f"{fingerprint()}:{function.__module__}.{function.__qualname__}:{content}"
        with self._lock:
            stored = self._own.get(key)
        if stored := stored or self._ask_redis("get", key):
            with suppress(Exception):  # A damaged pickle can raise anything; it is computed anew.
                known: Result = pickle.loads(stored)
                return known
        if on_miss:
            on_miss()
        result = function(*arguments)
        stored = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
        if len(stored) <= LARGEST_ENTRY:
            with self._lock:
                self._own.set(key, stored)
            self._ask_redis("set", key, stored)
        return result

    def _ask_redis(self, command: str, *arguments: object) -> Any:
        if self._shared is None or time.monotonic() < self._paused_until:
            return None
        try:
            return getattr(self._shared, command)(*arguments)
        except Exception as error:  # not only RedisError: Flask-Caching also unpickles what it gets
            log.warning(
                "Redis does not answer as it should (%s); computing without it for %g s", error, REDIS_PAUSE_S
            )
            self._paused_until = time.monotonic() + REDIS_PAUSE_S
            return None
