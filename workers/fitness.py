"""Whether a Redis would take everything that the service asks of it, found out without writing anything."""

from contextlib import suppress
from typing import Any

from redis import OutOfMemoryError, Redis

from workers import trouble

# Each command of the service's and of RQ's, with as many arguments as it needs. `K` stands for a key.
_TRIED = (
    "info, time, get K, getrange K 0 0, mget K, set K 0, strlen K, exists K, del K, unlink K, expire K 1, ttl K, "
    "persist K, eval 0 0, evalsha 0 0, llen K, lrange K 0 0, lpos K 0, lpush K 0, rpush K 0, lrem K 0 0, "
    "blmove K K left right 1, sadd K 0, srem K 0, scard K, smembers K, hget K 0, hmget K 0, hgetall K, hexists K 0, "
    "hset K 0 0, hdel K 0, hincrby K 0 0, hincrbyfloat K 0 0, zadd K 0 0, zrem K 0, zscore K 0, zcount K 0 0, "
    "zrange K 0 0, zrangebyscore K 0 0, zremrangebyscore K 0 0, xadd K * 0 0"
)
_TRIALS = [
    *(each.replace("K", "wearcast:trial").split() for each in _TRIED.split(", ")),
    ["hset", "rq:trial", "0", "0"],
]
_FRAME = [["watch", "wearcast:trial"], ["unwatch"], ["multi"], ["exec"], ["multi"], ["discard"]]
COMMANDS = sorted({each[0] for each in (*_FRAME, *_TRIALS)})
"""All that the service's user must be allowed."""


def try_commands(client: Redis) -> None:
    """Raise the error that the first command to be refused would meet.

    Redis checks its ACL, its role and its disk as a command joins a transaction, and this one is then discarded.
    """
    pool = client.connection_pool
    connection: Any = pool.get_connection()
    try:
        # The transaction's own commands go first and apart: were MULTI refused, the rest would run.
        for commands in (_FRAME, [["multi"], *_TRIALS, ["discard"]]):
            connection.send_packed_command(connection.pack_commands(commands))
            for _ in commands:
                with suppress(OutOfMemoryError):  # Room can be made, and workers have to go on for that.
                    connection.read_response()
    except BaseException:
        connection.disconnect()
        raise
    finally:
        pool.release(connection)


def warnings(client: Redis) -> dict[str, str]:
    """By code: what works today and may lose jobs. Each also goes to the log."""
    cause = trouble.evicting(client.info("memory").get("maxmemory_policy", "noeviction"))
    if cause is None:
        return {}
    trouble.report(cause)
    return {"eviction_policy": cause}
