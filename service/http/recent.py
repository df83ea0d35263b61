"""The hits of the last moment, kept in the web process, so that a burst of one request asks Redis only once.

It is kept because a dashboard that many people watch sends just such bursts. Parsing and hashing a request, and the
trip to Redis, take about as long as all the rest of a hit, so this nearly doubles their rate.
"""

import time
from collections.abc import Hashable

# Short enough that the cache's own expiry and eviction still decide what is served.
_SECONDS = 0.25
_MOST_ENTRIES = 64
_LARGEST_BYTES = 1 << 17


class Recent:
    """Safe across threads, as each step is one operation on a dictionary."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, tuple[float, bytes]] = {}

    def get(self, key: Hashable) -> bytes | None:
        until, result = self._entries.get(key, (0.0, None))
        return result if time.monotonic() < until else None

    def put(self, key: Hashable, result: bytes) -> None:
        if len(result) <= _LARGEST_BYTES:
            if len(self._entries) >= _MOST_ENTRIES:
                self._entries.clear()
            self._entries[key] = time.monotonic() + _SECONDS, result
