"""A connection to Redis on which every kind of trouble is one exception, and slowness is not waited for twice."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from workers import trouble

# How long Redis is left alone after it has failed to answer in time.
REST_SECONDS = 1.0
# After a failover, an old connection may lead to a server that still answers reads, with stale data.
_RENEWAL_SECONDS = 10.0
_PATIENCE_SECONDS = 20.0

T = TypeVar("T")


class Unavailable(Exception):
    """Something that cannot be done now, but may be later. The message is fit to show to a caller."""


def connect(url: str, timeout: float) -> redis.Redis:
    """A client that connects on first use, and never repeats a command by itself."""
    return redis.Redis.from_url(
        url,
        socket_timeout=timeout,
        socket_connect_timeout=timeout,
        retry=Retry(NoBackoff(), 0),
        # The threads that share the client bound its connections; the library's own bound would fail requests.
        max_connections=10_000,
    )


def server_time(client: redis.Redis) -> float:
    """The one clock that processes on different machines share."""
    seconds, microseconds = client.time()
    return seconds + microseconds / 1e6


def memory(client: redis.Redis) -> tuple[int, int]:
    """The bytes that count against the server's limit, and that limit: zero for none."""
    info = client.info("memory")
    return info["used_memory"] - info.get("mem_not_counted_for_evict", 0), info.get("maxmemory", 0)


class Connection:
    """Lends a Redis client, behind a circuit breaker. Safe across threads and forks.

    Its connections are made afresh after any error, and every few seconds, so they follow the address to a new primary.
    """

    def __init__(self, url: str, timeout: float = 2.0) -> None:
        self._client = connect(url, timeout)
        self._timeout = timeout
        self._tls = url.startswith("rediss:")
        self._resting_until = self._renewed_at = 0.0
        self._slow_because = trouble.SLOW

    def explained(self, error: redis.RedisError) -> str:
        """The cause and the cure of an error, which also go to the log."""
        cause = trouble.explain(error, tls=self._tls)
        trouble.report(cause)
        return cause

    def _renew(self) -> None:
        self._renewed_at = time.monotonic()
        self._client.connection_pool.disconnect(inuse_connections=False)

    @contextmanager
    def use(self) -> Iterator[redis.Redis]:
        """The client, for a block in which any error of Redis's becomes `Unavailable`."""
        if self._resting_until:
            if time.monotonic() < self._resting_until:
                raise Unavailable(self._slow_because)
            # This caller finds out whether Redis is back, and the others are turned away meanwhile.
            self._resting_until = time.monotonic() + self._timeout
        if time.monotonic() - self._renewed_at > _RENEWAL_SECONDS:
            self._renew()
        slow = False
        try:
            yield self._client
        except redis.RedisError as error:
            self._renew()
            slow, cause = isinstance(error, redis.TimeoutError), self.explained(error)
            self._slow_because = cause if slow else self._slow_because
            raise Unavailable(cause) from error
        finally:
            self._resting_until = time.monotonic() + REST_SECONDS if slow else 0.0


def insist(action: Callable[..., T], *arguments: object) -> T:
    """Do something that would be a pity to lose, trying again for a while if Redis is in trouble."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with suppress(Unavailable):
            return action(*arguments)
        time.sleep(0.25)
    return action(*arguments)
