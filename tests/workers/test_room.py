"""What gives way when Redis is short of room, and what looking after a long queue costs."""

import pytest

from tests.processes import redis_on_loopback
from tests.proxy import proxy
from workers import presence, records
from workers.attempts import Attempts
from workers.cache import Cache
from workers.connection import Connection, Unavailable, memory
from workers.jobs import Jobs
from workers.records import Status, Task

MEGABYTE = bytes(1_000_000)


def roles(connection):
    return (
        Jobs(connection, version="1", max_queued=1000, keep_seconds=60),
        Attempts(connection, version="1", max_attempts=2, keep_seconds=60),
    )


@pytest.fixture
def tight(connection, redis):
    """Two finished jobs, a cached result, a running job and a waiting one, of a megabyte each, and no room to spare."""
    presence.announce(redis, "1", "a worker")
    (jobs, attempts), cache = roles(connection), Cache(connection, max_bytes=1 << 30, seconds=60)
    for name in ("older", "newer"):
        attempts.succeed(attempts.begin(name, jobs.submit(name, "me", Task("plan", b"")).delivery), MEGABYTE)
    cache.put("cached", MEGABYTE)
    attempts.begin("running", jobs.submit("running", "me", Task("plan", MEGABYTE)).delivery)
    jobs.submit("waiting", "me", Task("plan", MEGABYTE))
    used, limit = memory(redis)
    redis.config_set("maxmemory", used * 4 // 3)
    yield jobs, cache
    redis.config_set("maxmemory", limit)


def left(jobs, cache):
    found = [name for name in ("older", "newer", "running", "waiting") if jobs.find(name, "me")]
    return ["cached"] * bool(cache.get("cached")) + found


def read_both(jobs):
    for name in ("older", "newer"):
        assert jobs.result(jobs.find(name, "me")) == MEGABYTE


@pytest.mark.parametrize(
    ("size", "kept"), [(0.5, ["older", "newer"]), (1.5, ["newer"]), (2.6, [])], ids=["cached", "older", "both"]
)
def test_the_oldest_results_give_way_to_new_work(tight, size, kept):
    jobs, cache = tight
    read_both(jobs)
    assert jobs.submit("new", "me", Task("plan", bytes(int(size * 1e6)))).status is Status.QUEUED
    assert left(jobs, cache) == [*kept, "running", "waiting"]


@pytest.mark.parametrize(("read", "size"), [(True, 4), (False, 2)], ids=["too large", "not yet read"])
def test_nothing_is_dropped_for_work_that_is_refused_anyway(tight, read, size):
    jobs, cache = tight
    if read:
        read_both(jobs)
    with pytest.raises(Unavailable, match="full"):
        jobs.submit("new", "me", Task("plan", MEGABYTE * size))
    assert left(jobs, cache) == ["cached", "older", "newer", "running", "waiting"]


def test_the_trips_to_redis_do_not_grow_with_the_queue(tmp_path):
    with redis_on_loopback(tmp_path) as (port, _, redis), proxy(port) as network:
        jobs, attempts = roles(Connection(f"redis://127.0.0.1:{network.port}", 10))
        direct, _ = roles(Connection(f"redis://127.0.0.1:{port}", 10))

        def trips(name, queued):
            for index in range(queued):
                presence.announce(redis, "1", "a worker")
                direct.submit(f"{name}{index}", "me", Task("plan", b""))
            redis.zadd(records.LEASES, dict.fromkeys(redis.zrange(records.LEASES, 0, -1), 1))
            jobs.check()
            before = network.trips
            attempts.recover()
            attempts.succeed(attempts.begin(name, jobs.submit(name, "me", Task("plan", b"")).delivery), b"")
            jobs.find(name, "me")
            assert not redis.zcount(records.LEASES, 0, 2)
            return network.trips - before

        assert trips("few", 3) >= trips("many", 200)
