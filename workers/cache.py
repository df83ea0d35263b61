"""Results by key, bounded in size and age.

Redis's own eviction cannot tell a result from a job, so it must be off and the cache keeps its own accounts.
The oldest entry goes first, which leaves a hit as one read with nothing to write.
"""

from contextlib import suppress
from functools import partial
from hashlib import sha1
from typing import cast

from redis import Redis
from redis.exceptions import NoScriptError

from workers.connection import Connection, Unavailable, insist
from workers.stored import BLOCK_BYTES, Result, Stored

ENTRY = "wearcast:cache:entry:"
ACCOUNTS = ("wearcast:cache:expiries", "wearcast:cache:sizes")

# What Redis spends on an entry beside its value: the key, three times over, and the tables' own bookkeeping.
ENTRY_OVERHEAD = 512
# New work stops short of Redis's memory limit. At the limit, workers could not write, and the queue would never drain.
ADMITTED_SHARE_OF_MEMORY = 0.75

_PUT = """
local entry, expiries, sizes = KEYS[1], KEYS[2], KEYS[3]
local size, budget, seconds = tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4])

-- Whatever the settings say, most of a bounded server is left to the jobs.
local info = redis.call('INFO', 'memory')
local function figure(name) return tonumber(string.match(info, name .. ':(%d+)') or 0) end
local memory = figure('maxmemory')
if memory > 0 then
    if figure('used_memory') - figure('mem_not_counted_for_evict') + size > memory * ARGV[5] then return 0 end
    budget = math.min(budget, memory / 4)
end
if size > budget / 4 then return 0 end

local total = tonumber(redis.call('HGET', sizes, 'total') or 0)
local function drop(key)
    total = total - tonumber(redis.call('HGET', sizes, key) or 0)
    redis.call('UNLINK', key)
    redis.call('HDEL', sizes, key)
    redis.call('ZREM', expiries, key)
end

if redis.call('HEXISTS', sizes, entry) == 1 then drop(entry) end
local clock = redis.call('TIME')
local now = clock[1] + clock[2] / 1e6
for _, key in ipairs(redis.call('ZRANGEBYSCORE', expiries, 0, now, 'LIMIT', 0, 16)) do drop(key) end
while total + size > budget do
    local oldest = redis.call('ZRANGE', expiries, 0, 0)[1]
    if oldest then drop(oldest) else total = 0 end
end

redis.call('SET', entry, ARGV[1], 'EX', seconds)
redis.call('ZADD', expiries, now + seconds, entry)
redis.call('HSET', sizes, entry, size, 'total', total + size)
if redis.call('TTL', sizes) <= seconds then
    redis.call('EXPIRE', expiries, seconds + 1)
    redis.call('EXPIRE', sizes, seconds + 1)
end
return 1
"""
_PUT_DIGEST = sha1(_PUT.encode(), usedforsecurity=False).hexdigest()

_DROP = """
local size = redis.call('HGET', KEYS[3], KEYS[1])
redis.call('DEL', KEYS[1])
if size then
    redis.call('HDEL', KEYS[3], KEYS[1])
    redis.call('ZREM', KEYS[2], KEYS[1])
    redis.call('HINCRBY', KEYS[3], 'total', 0 - size)
end
"""


def drop(client: Redis, key: str) -> None:
    """Remove a cached result, if there is one."""
    client.eval(_DROP, 3, ENTRY + key, *ACCOUNTS)


class Cache:
    """Never fails: with Redis in trouble, nothing is found and nothing is kept."""

    def __init__(self, connection: Connection, *, max_bytes: int, seconds: int) -> None:
        self._connection = connection
        self._max_bytes = max_bytes
        self._seconds = seconds

    def get(self, key: str) -> Result | None:
        if self._max_bytes:
            with suppress(Unavailable):
                if len(first := self._block(key, 0)) < BLOCK_BYTES:
                    return first or None
                with self._connection.use() as client:
                    size = client.strlen(ENTRY + key)
                return Stored(size, partial(self._patient_block, key)) if size else None
        return None

    def _block(self, key: str, number: int) -> bytes:
        with self._connection.use() as client:
            return cast(bytes, client.getrange(ENTRY + key, number * BLOCK_BYTES, (number + 1) * BLOCK_BYTES - 1))

    def _patient_block(self, key: str, number: int) -> bytes:
        return insist(self._block, key, number)

    def drop(self, key: str) -> None:
        with suppress(Unavailable), self._connection.use() as client:
            drop(client, key)

    def put(self, key: str, value: bytes) -> None:
        """Keep a value, unless it would take more than a quarter of the cache."""
        size = len(value) + ENTRY_OVERHEAD
        if size > self._max_bytes / 4:
            return
        arguments = (ENTRY + key, *ACCOUNTS, value, size, self._max_bytes, self._seconds, ADMITTED_SHARE_OF_MEMORY)
        with suppress(Unavailable), self._connection.use() as client:
            try:
                client.evalsha(_PUT_DIGEST, 3, *arguments)
            except NoScriptError:
                client.eval(_PUT, 3, *arguments)
