"""Which of the jobs whose lease has run out need looking into.

Most are merely waiting their turn. One script renews all of those, so the trips to Redis do not grow with the queue.
"""

from typing import cast

from redis import Redis

from workers import presence, records

_AT_ONCE = 2000

_SIFT = """
local leases, record, workers, queue = KEYS[1], ARGV[1], ARGV[2], ARGV[3]
local clock = redis.call('TIME')
local now = clock[1] + clock[2] / 1e6

local function read(id)
    local stored = redis.call('GET', record .. id)
    return stored and cjson.decode(stored) or {}
end

-- For each version: its queued deliveries, or false if it has no worker.
local queues = {}
local function deliveries(version)
    if queues[version] == nil then
        queues[version] = redis.call('ZCOUNT', workers .. version, now, '+inf') > 0 and {}
        if queues[version] then
            for _, id in ipairs(redis.call('LRANGE', queue .. version, 0, -1)) do queues[version][id] = true end
        end
    end
    return queues[version]
end

local function waits(job)
    if not job.version or not deliveries(job.version) then return false end
    if job.status == 'queued' then return deliveries(job.version)[job.delivery] end
    if job.status ~= 'running' or job.delivery ~= '' or not job.outstanding or #job.outstanding == 0 then
        return false
    end
    for _, index in ipairs(job.outstanding) do
        local status = read(job.batch .. '-' .. index).status
        if status ~= 'queued' and status ~= 'running' then return false end
    end
    return true
end

local suspects = {}
for _, id in ipairs(redis.call('ZRANGEBYSCORE', leases, 0, now, 'LIMIT', 0, ARGV[5])) do
    if waits(read(id)) then redis.call('ZADD', leases, now + ARGV[4], id) else suspects[#suspects + 1] = id end
end
return suspects
"""


def lapsed(client: Redis) -> list[str]:
    """The ids of the jobs that nobody has vouched for, and that are not just waiting for a worker or for pieces."""
    prefixes = records.record_key(""), presence.key(""), records.delivery_queue(client, "").key
    found = client.eval(_SIFT, 1, records.LEASES, *prefixes, records.LEASE_SECONDS, _AT_ONCE)
    return [job_id.decode() for job_id in cast(list[bytes], found)]
