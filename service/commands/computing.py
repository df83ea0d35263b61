"""A request from a file to its result, on every core where the operation can be divided."""

import multiprocessing
import signal
import sys
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from domain.arrays import Progress, no_progress
from service import tasks
from service.documents import read_body
from service.settings import CORES, SetupError


def content_of(path: str) -> tuple[str, bytes]:
    """A file's name and bytes. `-` is standard input."""
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
            return Path(path).name, read_body(file)
    except OSError as error:
        raise SetupError(f"Cannot read {path}: {error.strerror}.") from None


def compute(route: str, body: bytes, progress: Progress) -> bytes:
    """The same bytes as the service gives."""
    pieces = tasks.start(route, body, progress)
    if isinstance(pieces, bytes):
        return pieces
    # A forked process has the maths loaded and the limits in force. Ctrl-C is for this one to handle.
    context, calm = multiprocessing.get_context("fork"), (signal.SIGINT, signal.SIG_IGN)
    pool, results = ProcessPoolExecutor(min(CORES, len(pieces)), context, signal.signal, calm), list[bytes]()
    try:
        for result in pool.map(partial(tasks.piece, route, progress=no_progress), pieces):
            results.append(result)
            progress(len(results) / len(pieces))
    except BrokenProcessPool:
        raise SetupError("A process was killed, probably for want of memory. Split the work.") from None
    except KeyboardInterrupt:
        for child in multiprocessing.active_children():
            child.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    return tasks.join(route, body, results)
