"""The service under load on loopback: cached requests beside bare Flask, mixed load, and saturated workers.

It takes about three minutes. `python -m benchmarks.http_load 0.1` runs every phase for a tenth of its time.
"""

import asyncio
import itertools
import json
import socket
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil

from benchmarks.harness import Result, report
from benchmarks.load_client import KEY, Connection, Step, Tally, drive, message
from service.operations import OPERATIONS
from service.settings import MEBIBYTE, Settings
from tests.processes import EXAMPLE, ROOT, Server, running, serving

CONNECTIONS = 16
ROUNDS = 5
ROUND_SECONDS = 2
WARMING_SECONDS = 20
MIXED_SECONDS = 120
SATURATED_SECONDS = 15
DISTINCT = 1000
# Small enough to fill while warming, after which anything that still grows is a leak.
STORES = {"WEARCAST_CACHE_BYTES": str(4 * MEBIBYTE), "WEARCAST_JOB_RETENTION_SECONDS": "10"}

PLAN = json.loads(EXAMPLE.read_bytes())
CACHED = message("POST", "/v1/plan", EXAMPLE.read_bytes())
EXAMPLES = itertools.cycle(
    message("POST", f"/v1/{name}", json.dumps(dict(each.example)).encode(), "Cache-Control: no-cache")
    for name, each in OPERATIONS.items()
    if "file" not in each.example
)
MANY = [
    message("POST", "/v1/plan", json.dumps(PLAN | {"costs": {"preventive": 1, "failure": 4 - index / 1e4}}).encode())
    for index in range(DISTINCT)
]
_in_turn = itertools.cycle(MANY)
_serial = itertools.count(1)


def unseen(route: str, body: dict, *headers: str) -> bytes:
    """The request with costs that no other has had."""
    costs = {"preventive": 1, "failure": 5 + next(_serial) * 1e-6}
    return message("POST", f"/v1/{route}", json.dumps(body | {"costs": costs}).encode(), *headers)


async def bare(connection: Connection) -> None:
    await connection.expect(200, next(_in_turn))


async def cached(connection: Connection) -> None:
    assert b"wearcast; hit" in (await connection.expect(200, next(_in_turn))).head, "not a hit"


async def fill_cache(port: int) -> None:
    connection = Connection(port)
    for request in MANY:
        await connection.compute(request)
    connection.close()


async def repeated(connection: Connection) -> None:
    await connection.compute(CACHED)


async def cheap(connection: Connection) -> None:
    await connection.expect(200, unseen("cost/optimize", {"lifetime": {"kind": "weibull", "shape": 2.5, "scale": 9}}))


async def every_route(connection: Connection) -> None:
    await connection.compute(next(EXAMPLES))


async def queued(connection: Connection) -> None:
    await connection.compute(unseen("plan", PLAN, "Prefer: respond-async"))


async def refused(connection: Connection) -> None:
    await connection.expect(422, unseen("plan", {"experts": []}))


async def alive(connection: Connection) -> None:
    await connection.expect(200, message("GET", "/healthz"))


async def ready(connection: Connection) -> None:
    await connection.expect(200, message("GET", "/readyz"))


def processes(pid: int) -> list[psutil.Process]:
    return [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]


def cpu_seconds(pid: int) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in processes(pid))


def megabytes(members: list[psutil.Process]) -> float:
    """Resident memory, in which a page that is shared counts for each process."""
    return sum(each.memory_info().rss for each in members) / 1e6


def errors(name: str, tally: Tally) -> Result:
    note = "; ".join([f"{tally.count:,} answered", *(f"{count} of {what}" for what, count in tally.errors.items())])
    return Result(name, tally.errors.total(), "errors", at_most=0, note=note)


@contextmanager
def bare_flask(answer: bytes, folder: Path) -> Iterator[tuple[int, int]]:
    (folder / "answer").write_bytes(answer)
    with socket.create_server(("127.0.0.1", 0), backlog=2048) as listener:
        command = [sys.executable, "-m", "benchmarks.bare_flask", str(listener.fileno()), str(folder / "answer")]
        with running(command, pass_fds=[listener.fileno()], cwd=ROOT) as process:
            yield listener.getsockname()[1], process.pid


def against_bare_flask(server: Server, share: float) -> list[Result]:
    def measure(step: Step, port: int, pid: int) -> tuple[float, float]:
        cpu, start = cpu_seconds(pid), time.perf_counter()
        tally = asyncio.run(drive(port, ROUND_SECONDS * share, [(step, 0)] * CONNECTIONS))
        assert not tally.errors, tally.errors
        return (time.perf_counter() - start) / tally.count, (cpu_seconds(pid) - cpu) / tally.count

    answer = server.request("POST", "/v1/plan", EXAMPLE.read_bytes(), {"Authorization": f"Bearer {KEY}"})
    assert answer.status == 200, answer.body
    asyncio.run(fill_cache(server.port))
    with bare_flask(answer.body, server.folder) as peer:
        rounds = [(measure(cached, server.port, server.process.pid), measure(bare, *peer)) for _ in range(ROUNDS + 1)]
    (wall, cpu), (peer_wall, peer_cpu) = np.median(rounds[1:], axis=0)
    rates, costs = (
        f"{1 / wall:,.0f} against {1 / peer_wall:,.0f} a second",
        f"{cpu * 1e6:.0f} against {peer_cpu * 1e6:.0f}",
    )
    return [
        Result(f"{DISTINCT:,} cached plans, against bare Flask", peer_wall / wall, at_least=0.5, note=rates),
        Result("The same for a second of the servers' CPU", peer_cpu / cpu, note=f"{costs} µs a request"),
    ]


async def mixed(server: Server, share: float) -> list[Result]:
    callers = [(repeated, 0.005), (cheap, 0.005), (every_route, 0.02), (queued, 0), (refused, 0.02)] * 3
    callers += [(alive, 0.05), (ready, 0.05)]
    # Taken while idle, so it has no work horse. Measuring one that has since died is an error.
    members, sizes = processes(server.process.pid), []
    warming = await drive(server.port, WARMING_SECONDS * share, callers)
    load = asyncio.ensure_future(drive(server.port, MIXED_SECONDS * share, callers))
    while not load.done():
        sizes.append(megabytes(members))
        await asyncio.wait([load], timeout=share)
    tally = load.result()
    tally.errors += warming.errors
    first, *_, last = (np.median(quarter) for quarter in np.array_split(sizes, 4))
    note = f"{first:.0f} MB in the first quarter, {last:.0f} MB in the last"
    return [
        errors(f"{MIXED_SECONDS * share:g} s of mixed load", tally),
        Result("Its growth in resident memory", 100 * (last / first - 1), "%", at_most=3, note=note),
    ]


async def saturated(server: Server, share: float) -> list[Result]:
    """More callers wait on long jobs than the web processes have threads."""
    slow = PLAN | {"policy": "block", "uncertainty": {"draws": 10_000}}
    jobs, unfinished = {}, []

    async def waiting(connection: Connection) -> None:
        # Each caller keeps asking for one job, as an impatient client does.
        request = jobs.setdefault(connection, unseen("plan", slow, "Prefer: wait=3"))
        answer = await connection.send(request)
        assert answer.status in (200, 202), f"status {answer.status}"
        unfinished.append(answer.status == 202)
        if answer.status == 200:
            del jobs[connection]

    waiters = Settings.web_processes * Settings.web_threads + CONNECTIONS
    probes = (alive, ready, cheap)
    callers = [(waiting, 1.0)] * waiters + [(probe, 0.02) for probe in probes]
    tally = await drive(server.port, SATURATED_SECONDS * share, callers)
    assert np.mean(unfinished) > 0.5, "The workers kept up, so they were not saturated"
    found = [errors(f"{waiters} callers waiting on busy workers", tally)]
    for probe, name in zip(probes, ("/healthz", "/readyz", "A cheap request"), strict=True):
        median, high, worst = 1e3 * np.quantile(tally.seconds[probe.__name__], [0.5, 0.99, 1])
        note = f"median {median:.1f} ms, worst {worst:.0f} ms"
        found.append(Result(f"{name} meanwhile, 99th percentile", high, "ms", at_most=250, note=note))
    return found


def results(share: float = 1.0) -> list[Result]:
    defaults = {"WEARCAST_WORKERS": str(Settings.workers), "WEARCAST_WEB_PROCESSES": str(Settings.web_processes)}
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder), WEARCAST_API_KEYS=KEY, **defaults) as server:
        hits = against_bare_flask(server, share)
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder), WEARCAST_API_KEYS=KEY, **defaults, **STORES) as server,
    ):
        return [*hits, *asyncio.run(mixed(server, share)), *asyncio.run(saturated(server, share))]


if __name__ == "__main__":
    sys.exit(report(results(*map(float, sys.argv[1:]))))
