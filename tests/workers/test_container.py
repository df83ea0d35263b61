"""Control groups, as the files of each version have them."""

import math
import os

import pytest

from workers import container

V1 = "4:memory:/pod/app\n3:cpu,cpuacct:/pod/app\n"


def machine(root, groups, files):
    for name, text in {"proc/self/cgroup": groups, **{f"sys/fs/cgroup/{n}": t for n, t in files.items()}}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")
    (root / "proc/self/cgroup").write_text(groups)
    return root


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/\n", {"cpu.max": "max 100000"}, 64),
        ("0::/\n", {"cpu.max": "250000 100000"}, 3),
        ("0::/\n", {"cpu.max": "20000 100000"}, 1),
        ("0::/\n", {"cpu.max": "9000000 100000"}, 64),
        ("0::/pod/app\n", {"pod/cpu.max": "200000 100000", "pod/app/cpu.max": "max 100000"}, 2),
        (V1, {"cpu/cpu.cfs_quota_us": 400000, "cpu/cpu.cfs_period_us": 100000}, 4),
        (V1, {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 64),
    ],
)
def test_the_quota_bounds_the_cores(tmp_path, monkeypatch, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64))
    assert container.cores(machine(tmp_path, groups, files)) == cores


@pytest.mark.parametrize(
    ("groups", "files", "limit", "kills"),
    [
        ("0::/\n", {"memory.max": "max"}, math.inf, 0),
        ("0::/\n", {"memory.max": 1000, "memory.events": "oom 5\noom_kill 2"}, 1000, 2),
        (V1, {"memory/memory.limit_in_bytes": 7, "memory/memory.oom_control": "oom_kill_disable 0\noom_kill 3"}, 7, 3),
    ],
)
def test_the_memory_limit_and_its_victims(tmp_path, groups, files, limit, kills):
    root = machine(tmp_path, groups, files)
    assert (container.memory_limit(root), container.memory_kills(root)) == (limit, kills)
