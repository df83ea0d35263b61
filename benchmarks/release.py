"""An earlier release as a peer. It is unpacked from git, and answers requests in a process of its own."""

import io
import json
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

FIRST = "4a191d0"
ROOT = Path(__file__).resolve().parent.parent

_PLANNER = """
import json, sys, time
from service import tasks
from service.problems import Problem

for line in sys.stdin:
    start = time.process_time()
    try:
        result = tasks.compute("plan", line.encode())
    except Problem:
        result = b"{}"
    seconds = time.process_time() - start
    print(json.dumps([json.loads(result).get("recommendation"), seconds]))
"""


@contextmanager
def unpacked(commit: str = FIRST) -> Iterator[Path]:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)


def plans(source: Path, requests: list[dict[str, Any]]) -> list[tuple[dict[str, Any] | None, float]]:
    """By the code in this folder: each request's recommendation, or None if it is refused, and its CPU seconds."""
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    answers = subprocess.run(
        [sys.executable, "-c", _PLANNER], cwd=source, input=lines, stdout=subprocess.PIPE, text=True, check=True
    )
    return [tuple(json.loads(line)) for line in answers.stdout.splitlines()]
