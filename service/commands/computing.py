"""A request from a file to its result, on every core where the operation can be divided."""

import ctypes
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path

from domain.arrays import Progress, no_progress
from service import tasks
from service.documents import read_body
from service.operations.operation import Round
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
    with _output_muted():
        answer, done = tasks.start(route, body, progress), 0.0
        while not isinstance(answer, bytes):
            results = _results(route, answer, done, progress)
            done, answer = answer.until, tasks.join(route, body, results)
    return answer


@contextmanager
def _output_muted() -> Iterator[None]:
    """HiGHS prints stray lines from C whatever it is told, and standard output is for the result alone."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


def _results(route: str, work: Round, done: float, progress: Progress) -> list[bytes]:
    # A forked process has the maths loaded and the limits in force. Ctrl-C is for this one to handle.
    context, calm = multiprocessing.get_context("fork"), (signal.SIGINT, signal.SIG_IGN)
    pool, results = ProcessPoolExecutor(min(CORES, len(work.pieces)), context, signal.signal, calm), list[bytes]()
    try:
        for result in pool.map(partial(tasks.piece, route, progress=no_progress), work.pieces):
            results.append(result)
            progress(done + (work.until - done) * len(results) / len(work.pieces))
    except BrokenProcessPool:
        raise SetupError("A process was killed, probably for want of memory. Split the work.") from None
    except KeyboardInterrupt:
        for child in multiprocessing.active_children():
            child.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    return results
