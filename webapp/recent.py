"""Recently used values, bounded by their size in bytes."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Recent(Generic[Value]):
    """Holds at most `most_bytes` and `most_entries`; what was used longest ago goes first. Thread-safe."""

    def __init__(self, most_bytes: int, most_entries: int = 256) -> None:
        self._most_bytes, self._most_entries = most_bytes, most_entries
        self._entries: OrderedDict[Hashable, tuple[Value, int]] = OrderedDict()
        self._lock = threading.Lock()
        self.bytes = 0

    def get(self, key: Hashable) -> Value | None:
        """The value under `key`, or None."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Value, size: int) -> None:
        """Keep `value`, which with its key takes `size` bytes, unless it alone is too large."""
        if size > self._most_bytes:
            return
        with self._lock:
            self.bytes += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = value, size
            while self.bytes > self._most_bytes or len(self._entries) > self._most_entries:
                self.bytes -= self._entries.popitem(last=False)[1][1]
