import pytest

from workers.cache import ENTRY_OVERHEAD, Cache
from workers.connection import Connection, memory
from workers.room import make_room

VALUE = bytes(1000 - ENTRY_OVERHEAD)


@pytest.fixture
def cache(connection):
    """Room for four values."""
    return Cache(connection, max_bytes=4000, seconds=60)


def kept(cache, keys):
    return "".join(key for key in keys if cache.get(key) == VALUE)


def test_the_oldest_entries_make_room(cache):
    for key in "abcdef":
        cache.put(key, VALUE)
    assert kept(cache, "abcdef") == "cdef"


def test_an_entry_put_twice_counts_once(cache):
    for key in "abcdddd":
        cache.put(key, VALUE)
    assert kept(cache, "abcd") == "abcd"


def test_a_value_over_a_quarter_of_the_cache_is_not_kept(cache):
    cache.put("a", VALUE + b"!")
    assert cache.get("a") is None


def test_everything_expires(cache, redis):
    cache.put("a", VALUE)
    assert redis.keys()
    assert all(0 < redis.ttl(key) <= 61 for key in redis.scan_iter())


def test_a_size_of_zero_turns_it_off(cache, connection):
    cache.put("a", VALUE)
    off = Cache(connection, max_bytes=0, seconds=60)
    off.put("b", VALUE)
    assert (kept(off, "ab"), kept(cache, "ab")) == ("", "a")


def test_results_give_way_to_jobs_and_never_take_their_room(connection, redis):
    cache, value = Cache(connection, max_bytes=1 << 30, seconds=60), bytes(1_000_000)
    for key in "abcdef":
        cache.put(key, value)
    used, limit = memory(redis)
    spare = limit * 3 // 4 - used
    assert not make_room(redis, spare + 20_000_000)
    assert cache.get("a")
    assert make_room(redis, spare + 3_000_000)
    assert (cache.get("a"), cache.get("f")) == (None, value)

    redis.config_set("maxmemory", memory(redis)[0] * 5 // 4)
    try:
        cache.put("g", b"small")
        assert cache.get("g") is None
        redis.config_set("maxmemory", 1)
        assert not make_room(redis, 0, regardless=True)
        assert cache.get("f") is None
    finally:
        redis.config_set("maxmemory", limit)


def test_without_redis_nothing_is_kept_and_nothing_fails(absent_redis_url):
    cache = Cache(Connection(absent_redis_url), max_bytes=4000, seconds=60)
    cache.put("a", VALUE)
    assert cache.get("a") is None
