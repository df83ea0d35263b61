"""One attempt at a job, in the process that RQ forks for it: the work horse."""

import logging
import os
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from workers import container
from workers.attempts import Attempts
from workers.cache import Cache
from workers.connection import Unavailable, insist
from workers.records import Job, Mishap, Pieces, Step, Task

log = logging.getLogger(__name__)


# Does a task's step, telling its second argument how far it has come, from 0 to 1.
Function = Callable[[Task, Callable[[float], None]], bytes | Pieces]

_PROGRESS_SECONDS = 0.2


class Failed(Exception):
    """Raised by the function to end its job, with no retry. `failure` is JSON data with a `detail`."""

    def __init__(self, failure: Mapping[str, Any]) -> None:
        super().__init__(failure["detail"])
        self.failure = failure


def run(function: Function, attempt: Job, attempts: Attempts, cache: Cache, worker_pid: int) -> None:
    threading.Thread(target=_die_with, args=(worker_pid,), daemon=True).start()
    container.volunteer()
    task = insist(attempts.task, attempt)
    if task is None:
        return
    progress = _throttled(lambda fraction: attempts.report(attempt, fraction))
    try:
        result = function(task, progress)
        if isinstance(result, Pieces):
            if insist(attempts.divide, attempt, result):
                return
            result = function(replace(task, step=Step.WHOLE), progress)
        assert isinstance(result, bytes)
    except Unavailable:
        raise
    except Failed as error:
        insist(attempts.fail, attempt, error.failure)
    except MemoryError:
        insist(attempts.abandon, attempt, Mishap.MEMORY, "it ran out of memory")
    except Exception:
        log.exception("The computation met a fault")
        insist(attempts.fail, attempt, Mishap.FAULT.failure("The computation met a fault in the service."))
    else:
        # The cache comes first, so that whoever sees the job succeed also gets a hit.
        cached = not (attempt.adopted or attempt.parent or attempt.source)
        if cached:
            cache.put(attempt.id, result)
        if not insist(attempts.succeed, attempt, result) and cached:
            cache.drop(attempt.id)  # The job may have been forgotten meanwhile.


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
