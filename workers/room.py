"""Making room in Redis for new work: cached results give way first, then finished jobs, the oldest of each first.

A job that waits or runs never does. Nor does one that has only just finished, until its caller has had the result.
"""

from redis import Redis

from workers import cache, records
from workers.connection import memory

# Its first write frees memory, and so a server that is full lets it run. A finished job's record has an expiry.
_SHED = """
local expiries, sizes, finished = KEYS[1], KEYS[2], KEYS[3]
local wanted, regardless, overhead, most = tonumber(ARGV[1]), ARGV[2] == '1', tonumber(ARGV[3]), 2000
local entries, jobs = {}, {}
for _, key in ipairs(redis.call('ZRANGE', expiries, 0, most - 1)) do
    if wanted <= 0 then break end
    entries[#entries + 1] = {key, tonumber(redis.call('HGET', sizes, key) or 0)}
    wanted = wanted - entries[#entries][2]
end
if wanted > 0 and #entries < most then
    local clock = redis.call('TIME')
    for _, id in ipairs(redis.call('ZRANGEBYSCORE', finished, 0, clock[1] + clock[2] / 1e6, 'LIMIT', 0, most)) do
        if wanted <= 0 then break end
        local over = redis.call('TTL', ARGV[4] .. id) >= 0
        jobs[#jobs + 1] = {id, over}
        if over then wanted = wanted - overhead - (cjson.decode(redis.call('GET', ARGV[4] .. id)).result_bytes or 0) end
    end
end
if wanted > 0 and not regardless and #entries < most and #jobs < most then return 0 end
for _, entry in ipairs(entries) do
    redis.call('DEL', entry[1])
    redis.call('HDEL', sizes, entry[1])
    redis.call('ZREM', expiries, entry[1])
    redis.call('HINCRBY', sizes, 'total', 0 - entry[2])
end
for _, job in ipairs(jobs) do
    if job[2] then redis.call('DEL', ARGV[4] .. job[1], ARGV[5] .. job[1]) end
    redis.call('ZREM', finished, job[1])
end
return #entries + #jobs
"""


def make_room(client: Redis, incoming_bytes: int, *, regardless: bool = False) -> bool:
    """Whether Redis has room for new work. Old results give way if that is enough, or if it comes regardless."""
    while True:
        used, limit = memory(client)
        lacking = used + incoming_bytes - int(limit * cache.ADMITTED_SHARE_OF_MEMORY)
        if not limit or lacking <= 0:
            return True
        arguments = lacking, int(regardless), cache.ENTRY_OVERHEAD, records.record_key(""), records.result_key("")
        if not client.eval(_SHED, 3, *cache.ACCOUNTS, records.FINISHED, *arguments):
            return False
