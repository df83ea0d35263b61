"""Two workers that are 4 ms from Redis, through a delaying proxy: their rate with a long queue and with a short one."""

import json
import sys
import tempfile
import time
from itertools import count
from pathlib import Path

from benchmarks.harness import Result, report
from service import wiring
from service.settings import Settings
from tests.processes import eventually, redis_on_loopback, serving
from tests.proxy import proxy
from workers import records
from workers.records import Task

DELAY_SECONDS = 0.004
# Every job's lease runs out and is renewed twice in this time.
SECONDS = 20
_serial = count()


def measure(queued: int) -> tuple[float, float, int]:
    """Jobs a second, trips to Redis a job, and how many health checks failed, while the queue is kept at a length."""
    with (
        tempfile.TemporaryDirectory() as folder,
        redis_on_loopback(Path(folder, "redis")) as (port, _, redis),
        proxy(port, DELAY_SECONDS) as network,
        serving(Path(folder), REDIS_URL=f"redis://127.0.0.1:{network.port}", WEARCAST_WORKERS="2") as server,
    ):
        # The queue is filled from close by, so that only the workers are measured.
        jobs = wiring.jobs(Settings(redis_url=f"redis://127.0.0.1:{port}", max_queued_jobs=queued + 1))

        def top_up() -> None:
            for _ in range(queued - redis.scard(records.BACKLOG)):
                lifetime = {"kind": "weibull", "shape": 2, "scale": 100 + (serial := next(_serial))}
                body = json.dumps({"lifetime": lifetime, "costs": {"preventive": 1, "failure": 5}}).encode()
                jobs.submit(f"job{serial}", "", Task("cost/optimize", body))

        def done() -> int:
            return int(redis.hget(records.OUTCOMES, "cost/optimize succeeded") or 0)

        eventually(lambda: server.metric("wearcast_workers") == 2)
        top_up()
        start, first, trips, refused = time.monotonic(), done(), network.trips, 0
        while (elapsed := time.monotonic() - start) < SECONDS:
            refused += server.request("GET", "/readyz").status != 200
            top_up()
            time.sleep(0.25)
        return (done() - first) / elapsed, (network.trips - trips) / (done() - first), refused


def results() -> list[Result]:
    (short, short_trips, _), (long, long_trips, refused) = measure(10), measure(1000)
    rates, trips = f"{long:.1f} against {short:.1f} a second", f"{long_trips:.0f} against {short_trips:.0f}"
    return [
        Result("Jobs done with 1,000 queued, against 10", long / short, at_least=0.8, note=rates),
        Result("Trips to Redis for each", long_trips / short_trips, at_most=1.25, note=trips),
        Result("Health checks that failed meanwhile", refused, "errors", at_most=0),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
