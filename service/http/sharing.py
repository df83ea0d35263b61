"""Identical cheap requests that arrive together share one computation, as queued ones share a job.

It is kept because cheap work runs in the web processes, where one interpreter lock serves all the threads. When many
clients miss the cache together, as after an upgrade, 32 copies of a 50 ms computation would stall a process for 1.6 s.

Threads share the outcome itself. Processes take turns, and the later find the result in the cache. Nobody waits for
Redis to grant anything, and the kernel ends the turn of a process that dies.
"""

import fcntl
import os
import tempfile
import time
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from zlib import crc32

from service.http import scratch
from workers.cache import Cache

# Far longer than cheap work takes. After this, computing twice is better than waiting on.
_PATIENCE_SECONDS = 1.0
_POLL_SECONDS = 0.002


class Sharing:
    """Make it before the web processes are forked."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._under_way: dict[str, Future[bytes]] = {}
        # An empty file with no name. A key's turn is a lock on one of the bytes that it would have.
        self._turns, path = tempfile.mkstemp(dir=scratch.place())
        os.unlink(path)
        weakref.finalize(self, os.close, self._turns)

    def once(self, key: str, compute: Callable[[], bytes], *, recompute: bool = False) -> tuple[bytes, bool]:
        """The result, which is now cached, and whether this call computed it. A refusal is shared like a result."""
        mine: Future[bytes] = Future()
        if (first := self._under_way.setdefault(key, mine)) is not mine:
            return first.result(), False
        try:
            result, computed = self._compute(key, compute) if recompute else self._find_or_compute(key, compute)
            mine.set_result(result)
            return result, computed
        except BaseException as error:
            mine.set_exception(error)
            raise
        finally:
            del self._under_way[key]

    def _compute(self, key: str, compute: Callable[[], bytes]) -> tuple[bytes, bool]:
        result = compute()
        self._cache.put(key, result)
        return result, True

    def _find_or_compute(self, key: str, compute: Callable[[], bytes]) -> tuple[bytes, bool]:
        with self._turn(crc32(key.encode())):
            found = self._cache.get(key)
            return self._compute(key, compute) if not isinstance(found, bytes) else (found, False)

    @contextmanager
    def _turn(self, byte: int) -> Iterator[None]:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            try:
                fcntl.lockf(self._turns, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
                break
            except OSError:
                time.sleep(_POLL_SECONDS)
        try:
            yield
        finally:
            fcntl.lockf(self._turns, fcntl.LOCK_UN, 1, byte)
