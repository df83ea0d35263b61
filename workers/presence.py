"""Which workers are alive. RQ's own register lists a killed worker for minutes, which is too long to tell callers."""

from redis import Redis

from workers.connection import server_time

PRESENCE_SECONDS = 6


def key(version: str) -> str:
    return f"wearcast:workers:{version}"


def announce(client: Redis, version: str, worker: str) -> None:
    now = server_time(client)
    with client.pipeline() as writes:
        writes.zremrangebyscore(key(version), 0, now)
        writes.zadd(key(version), {worker: now + PRESENCE_SECONDS})
        writes.expire(key(version), PRESENCE_SECONDS)
        writes.execute()


def withdraw(client: Redis, version: str, worker: str) -> None:
    client.zrem(key(version), worker)


def count(client: Redis, version: str) -> int:
    return client.zcount(key(version), server_time(client), "+inf")
