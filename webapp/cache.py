"""Results kept with Flask-Caching, keyed by the content of what they were computed from."""

import hashlib
import logging
import pickle
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar, TypeVarTuple

from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache
from pydantic_core import to_json
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from engine.scenario import Part, digest
from webapp import workload
from webapp.recent import Recent
from webapp.release import fingerprint
from webapp.settings import Settings

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")

LIFETIME_S = 24 * 3600
MOST_BYTES = 96_000_000
LARGEST_ENTRY = 24_000_000
MOST_UNPICKLED_BYTES = 8_000_000
UNPICKLED_GROWTH = 10
"""The memory that a part of the page takes for each byte of its pickle, at most."""
NEARLY_ALL = 0.7
"""The share of a budget that a result must have used in vain to be refused at once the next time."""
REDIS_PATIENCE_S = 0.2
REDIS_PAUSE_S = 5.0

log = logging.getLogger(__name__)


class BoundedCache(BaseCache):
    """A backend for pickles. Flask-Caching's own one for a process counts entries, whatever their size."""

    def __init__(self, most_entries: int) -> None:
        super().__init__()
        self._recent: Recent[bytes] = Recent(MOST_BYTES, most_entries)

    @classmethod
    def factory(cls, app: Flask, config: dict[str, Any], args: Any, kwargs: Any) -> "BoundedCache":
        """How Flask-Caching makes a backend."""
        return cls(config["CACHE_THRESHOLD"])

    def get(self, key: str) -> bytes | None:
        """The pickle under `key`, or None."""
        return self._recent.get(key)

    def set(self, key: str, value: bytes, timeout: Any = None) -> bool:
        """Keep a pickle. It needs no lifetime, since its key names all that it depends on."""
        self._recent.put(key, value, len(key) + len(value))
        return True


class _GivenUp(NamedTuple):
    """In place of a result that alone used up a budget, so that no later request spends its own on it."""

    after_s: float


class Results:
    """A bounded cache in this process and, given a Redis URL, a shared one behind it."""

    def __init__(self, server: Flask, settings: Settings) -> None:
        def backend(**config: Any) -> Any:
            cache = Cache(
                server, config={"CACHE_DEFAULT_TIMEOUT": LIFETIME_S, **config}, with_jinja2_ext=False
            )
            return server.extensions["cache"][cache]

        self._own = backend(CACHE_TYPE=f"{__name__}.BoundedCache", CACHE_THRESHOLD=settings.cache_entries)
        self._unpickled: Recent[list[Any]] = Recent(MOST_UNPICKLED_BYTES, settings.cache_entries)
        self._lock = threading.Lock()
        self._computing: dict[str, threading.Event] = {}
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
        read_only: bool = False,
    ) -> Result:
        """`function(*arguments)`, which must depend on nothing else. `on_miss` runs before it is computed.

        While one thread computes it, the others wait for that. They may get `workload.Busy` instead.
        Callers who only read the result may all get the same object, which spares them unpickling it.
        """
        content = hashlib.sha256(
            to_json([digest(a) if isinstance(a, Part) else a for a in arguments])
        ).hexdigest()
        key = f"{fingerprint()}:{function.__module__}.{function.__qualname__}:{content}"
        known: list[Result] = self._known(key, shared=True, read_only=read_only)
        if not known and on_miss:
            on_miss()
        while not known:
            own = threading.Event()
            with self._lock:
                done = self._computing.setdefault(key, own)
            if done is own:
                try:
                    known = self._known(key) or [self._computed(key, lambda: function(*arguments))]
                finally:
                    with self._lock:
                        del self._computing[key]
                    done.set()
            else:
                workload.wait_for(done)
        return known[0]

    def _known(self, key: str, *, shared: bool = False, read_only: bool = False) -> list[Any]:
        """The result under `key`, or an empty list."""
        if read_only and (unpickled := self._unpickled.get(key)):
            return unpickled
        known = []
        if stored := self._own.get(key) or (shared and self._ask_redis("get", key)):
            with suppress(Exception):  # A damaged pickle can raise anything; it is computed anew.
                known = [pickle.loads(stored)]
        if known and isinstance(known[0], _GivenUp):
            if known[0].after_s >= NEARLY_ALL * workload.allowed_s():
                raise workload.OutOfTime(workload.allowed_s())
            return []
        if read_only and stored and known:
            self._unpickled.put(key, known, UNPICKLED_GROWTH * len(stored))
        return known

    def _computed(self, key: str, compute: Callable[[], Result]) -> Result:
        began = time.thread_time()
        try:
            result = compute()
        except workload.OutOfTime:
            self._own.set(key, pickle.dumps(_GivenUp(time.thread_time() - began)))
            raise
        stored = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
        if len(stored) <= LARGEST_ENTRY:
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
