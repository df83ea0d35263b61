"""What the container, or any other control group, allows this process. Both versions of Linux's cgroups are read."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

ROOT = Path("/")


def _texts(root: Path, controller: str, *names: str) -> Iterator[str]:
    """The named files together, from this process's own group and then from each above it that has them."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                for folder in (own, *own.parents):
                    with suppress(OSError):
                        place = root / "sys/fs/cgroup" / controller / folder
                        yield " ".join((place / name).read_text() for name in names)


def cores(root: Path = ROOT) -> int:
    """Those that the process may run on, or its CPU quota rounded up, if that is less."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = (*_texts(root, "", "cpu.max"), *_texts(root, "cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us"))
    pairs = filter(None, (re.match(r"([1-9]\d*)\s+([1-9]\d*)", text) for text in quotas))
    return min([allowed, *(math.ceil(int(pair[1]) / int(pair[2])) for pair in pairs)])


def memory_limit(root: Path = ROOT) -> float:
    """In bytes; infinite if there is none."""
    limits = (*_texts(root, "", "memory.max"), *_texts(root, "memory", "memory.limit_in_bytes"))
    return min((int(text) for text in limits if text.strip().isdigit()), default=math.inf)


def memory_kills(root: Path = ROOT) -> int:
    """How many processes the kernel has killed for want of memory: in this group if that is known, or else in all."""
    counts = [*_texts(root, "", "memory.events"), *_texts(root, "memory", "memory.oom_control")]
    with suppress(OSError):
        counts.append((root / "proc/vmstat").read_text())
    found = (re.search(r"^oom_kill (\d+)", text, re.MULTILINE) for text in counts)
    return next((int(each[1]) for each in found if each), 0)


def volunteer() -> None:
    """If memory runs out, let the kernel kill this process sooner than Redis or the API."""
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
