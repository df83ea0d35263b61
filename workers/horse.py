"""One attempt at a job, in the process that RQ forks for it: the work horse."""

import logging
import os
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from workers.attempts import Attempts
from workers.cache import Cache
from workers.connection import Unavailable
from workers.records import Job, Mishap, Pieces, Step, Task

log = logging.getLogger(__name__)

T = TypeVar("T")

# Does a task's step, telling its second argument how far it has come, from 0 to 1.
Function = Callable[[Task, Callable[[float], None]], bytes | Pieces]

_PROGRESS_SECONDS = 0.2
# How long a result is held for a Redis that is down or full, before the attempt is lost.
_PATIENCE_SECONDS = 20.0


class Failed(Exception):
    """Raised by the function to end its job, with no retry. `failure` is JSON data with a `detail`."""

    def __init__(self, failure: Mapping[str, Any]) -> None:
        super().__init__(failure["detail"])
        self.failure = failure


def run(function: Function, attempt: Job, attempts: Attempts, cache: Cache, worker_pid: int) -> None:
    threading.Thread(target=_die_with, args=(worker_pid,), daemon=True).start()
    task = _insist(attempts.task, attempt)
    if task is None:
        return
    progress = _throttled(lambda fraction: attempts.report(attempt, fraction))
    try:
        result = function(task, progress)
        if isinstance(result, Pieces):
            if _insist(attempts.divide, attempt, result):
                return
            result = function(replace(task, step=Step.WHOLE), progress)
        assert isinstance(result, bytes)
    except Unavailable:
        raise
    except Failed as error:
        _insist(attempts.fail, attempt, error.failure)
    except MemoryError:
        _insist(attempts.abandon, attempt, Mishap.CRASH, "it ran out of memory")
    except Exception:
        log.exception("The computation met a fault")
        _insist(attempts.fail, attempt, Mishap.FAULT.failure("The computation met a fault in the service."))
    else:
        # The cache comes first, so that whoever sees the job succeed also gets a hit.
        if not (attempt.adopted or attempt.parent):
            cache.put(attempt.id, result)
        _insist(attempts.succeed, attempt, result)


def _die_with(worker_pid: int) -> None:
    """A horse has a process group of its own, and would otherwise compute on for a worker that was killed."""
    while os.getppid() == worker_pid:
        time.sleep(0.25)
    os._exit(1)


def _throttled(report: Callable[[float], None]) -> Callable[[float], None]:
    due = reported = 0.0

    def progress(fraction: float) -> None:
        nonlocal due, reported
        if fraction > reported and time.monotonic() >= due:
            reported = min(float(fraction), 1.0)
            with suppress(Unavailable):
                report(reported)
            due = time.monotonic() + _PROGRESS_SECONDS

    return progress


def _insist(action: Callable[..., T], *arguments: object) -> T:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with suppress(Unavailable):
            return action(*arguments)
        time.sleep(0.25)
    return action(*arguments)
