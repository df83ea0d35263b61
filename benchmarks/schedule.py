"""`wearcast schedule` on a whole plant, from its file to its list, beside the first release's /v1/fleet/plan."""

import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import orjson
import psutil

from benchmarks import release
from benchmarks.harness import Result, report
from service import tasks
from service.operations.imports import FILE
from service.settings import CORES

TYPES, PARTS, ORDERS_A_PART = 300, 10_000, 10
WITHIN = 90


def work_orders(scale: int = 1) -> tuple[bytes, np.ndarray]:
    """An invented log, and each type's median life in days. Every part's history runs up to the same day."""
    rng, types, parts = np.random.default_rng(0), scale * TYPES, scale * PARTS
    medians, shapes, kind = rng.uniform(150, 500, types), rng.uniform(1.5, 4, types), np.arange(parts) % types
    lives = medians[kind, None] * (rng.exponential(size=(parts, ORDERS_A_PART)) / np.log(2)) ** (1 / shapes[kind, None])
    served = np.ceil(np.minimum(lives, medians[kind, None] * rng.uniform(0.6, 1.1, lives.shape)))
    failed = served >= lives
    served[:, -1] = np.floor(served[:, -1] * rng.random(parts))
    dates = np.datetime64("2025-01-01") - np.cumsum(served[:, ::-1], axis=1)[:, ::-1].astype(int)
    events = np.where(np.roll(failed, 1, axis=1), "Failure", "PM")
    part = np.repeat(np.arange(parts), ORDERS_A_PART)
    columns = (part // types).tolist(), kind[part].tolist(), dates.ravel().astype(str).tolist(), events.ravel().tolist()
    return ("Asset,Component,Date,Event\n" + "".join(map("M-{},part {},{},{}\n".format, *columns))).encode(), medians


def measured(arguments: list[str], source: Path = release.ROOT) -> tuple[float, float, float]:
    """The wall and CPU seconds of a command, and the most megabytes that all its processes held together."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start, before, peak = time.perf_counter(), used(), 0.0
    process = psutil.Popen([sys.executable, "-m", "service", *arguments], cwd=source, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_full_info().pss for each in (process, *process.children())) / 1e6)
        time.sleep(0.1)
    assert process.returncode == 0
    return time.perf_counter() - start, used() - before, peak


def for_the_release(log: bytes, medians: np.ndarray) -> bytes:
    """The same plant as the release needs it: imported already, and with an expert for every type."""
    history, types = orjson.loads(tasks.compute("records/import", FILE.pack([], log))), []
    for group in history["groups"]:
        life, records = float(medians[int(group["name"].split()[1])]), group["records"]
        del records["resolution"]
        expert = {"kind": "three_point", "low": 0.65 * life, "mode": life, "high": 1.4 * life}
        types.append(
            group | {"experts": [expert], "costs": {"preventive": 1, "failure": 8}, "uncertainty": {"draws": 500}}
        )
    return orjson.dumps({"types": types, "assets": history["assets"], "horizon": WITHIN, "period": WITHIN})


def results() -> list[Result]:
    flags = ["--preventive-cost", "1", "--failure-cost", "8", "--within", str(WITHIN)]
    with tempfile.TemporaryDirectory() as folder, release.unpacked() as source:
        log, large, request = (Path(folder, name) for name in ("log.csv", "large.csv", "request.json"))
        text, medians = work_orders()
        log.write_bytes(text)
        large.write_bytes(work_orders(10)[0])
        request.write_bytes(for_the_release(text, medians))
        wall, cpu, megabytes = min(measured(["schedule", str(log), *flags]) for _ in range(2))
        _, peer, _ = min(measured(["call", "fleet/plan", str(request)], source) for _ in range(2))
        longer, _, more = measured(["schedule", str(large), *flags])
    note = f"{cpu / TYPES * 1e3:.0f} ms against {peer / TYPES * 1e3:.0f} ms; {wall:.1f} s in all"
    return [
        Result("Schedule: CPU time a type, over the release's fleet plan", cpu / peer, at_most=1.25, note=note),
        Result("Schedule: share of the cores in use", cpu / wall / CORES, unit="", at_least=0.7),
        Result("Schedule: memory of all its processes", megabytes, unit="MB", at_most=1000),
        Result("Schedule: time for 10 times the plant", longer / wall, at_most=12, note=f"{more:.0f} MB"),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
