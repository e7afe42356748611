"""A way for a caller to stop or pause long work. Without a caller's watch, work has no limit.

Python cannot interrupt a thread, so every loop whose length depends on the input calls `check()`.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property as _locking_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property as cached_property
else:

    class cached_property(_locking_property):
        """Python 3.11's own takes one lock for all instances, which work paused in `check()` would keep."""

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value


_watch: ContextVar[Callable[[], None] | None] = ContextVar("watch", default=None)


def check() -> None:
    """Let the caller's watch look at the work. It may raise, so leave nothing shared half changed.

    Call it in each round of a loop over targets, curve pieces, cycles or runs: at least every 20 ms of work.
    """
    if watch := _watch.get():
        watch()


@contextmanager
def watched(watch: Callable[[], None] | None) -> Iterator[None]:
    """Within the block, and in this thread only, `check()` calls `watch`; None lifts an outer watch."""
    token = _watch.set(watch)
    try:
        yield
    finally:
        _watch.reset(token)
