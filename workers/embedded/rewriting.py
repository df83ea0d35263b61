"""Having a running server write its append-only file anew, as plain commands, from what it holds now."""

import time
from collections.abc import Callable
from typing import Any

from redis import Redis

from workers.connection import connect
from workers.embedded import disk, files
from workers.embedded.server import EmbeddedRedis

_POLL_SECONDS = 0.02


class NotRewritten(Exception):
    """Why the file is as it was, and what to do about it."""


def rewrite(server: EmbeddedRedis, stopping: Callable[[], bool]) -> None:
    """Rewrite the file unless nothing can have left it, and wait for that until `stopping` is true.

    Raises `NotRewritten`, or `RedisError` if the server does not answer.
    """
    with connect(server.url, timeout=5.0) as client:
        # One that is under way holds what has been deleted since it began.
        _settled(client, stopping)
        # A key that has expired is written out again unless something has looked at it.
        for _ in client.scan_iter(count=1000):
            if stopping():
                return
        state = _settled(client, stopping)
        before = files.parts(server.folder)
        changed = state.get("aof_buffer_length") or any(file.stat().st_size for file in before.increments)
        if stopping() or not (changed or before.snapshot):
            return
        # A rewrite that is bound to fail would fill the disk, and have jobs refused meanwhile.
        needed = min(client.info("memory")["used_memory"], state["aof_current_size"])
        if disk.free_bytes(server.folder) < needed:
            raise NotRewritten(f"It needs {needed / 1e6:,.1f} MB. {disk.full(server.folder)}")
        client.bgrewriteaof()
        _settled(client, stopping)
        if not stopping() and files.parts(server.folder).base == before.base:
            raise NotRewritten(server.cause_of_failure())


def _settled(client: Redis, stopping: Callable[[], bool]) -> dict[str, Any]:
    """The state of the server's files, once no rewrite is under way."""
    while True:
        state: dict[str, Any] = client.info("persistence")
        if stopping() or not (state["aof_rewrite_in_progress"] or state["aof_rewrite_scheduled"]):
            return state
        time.sleep(_POLL_SECONDS)
