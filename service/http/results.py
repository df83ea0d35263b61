"""A result on its way to the caller: as JSON or as its table, and never built or held whole here if it is large."""

import threading
import time
from collections.abc import Callable, Iterable
from itertools import chain

from flask import Response

from service.http import asking
from service.operations import OPERATIONS
from service.settings import Settings
from service.tasks import TABLE
from workers.jobs import Jobs
from workers.records import Job
from workers.stored import Result


def sent(result: Result, before: bytes = b"", after: bytes = b"", media_type: str = "application/json") -> Response:
    if isinstance(result, bytes):
        return Response(before + result + after if before else result, content_type=media_type)
    blocks: Iterable[bytes] = chain([before], result, [after])
    length = len(before) + len(result) + len(after)
    return Response(blocks, headers={"Content-Length": str(length)}, content_type=media_type)


def wants_table(name: str) -> bool:
    """Whether an operation's result has a table, and the caller would rather have that than JSON."""
    return _has_table(name) and asking.prefers("text/csv", to="application/json")


def _has_table(name: str) -> bool:
    return name in OPERATIONS and OPERATIONS[name].csv is not None


def varying(name: str, response: Response) -> Response:
    if _has_table(name):
        response.headers["Vary"] = "Accept"
    return response


def small_table(name: str, result: bytes) -> Response:
    tabulate = OPERATIONS[name].csv
    assert tabulate
    return table(name, tabulate(result))


def table(name: str, csv: Result) -> Response:
    response = sent(csv, media_type="text/csv; charset=utf-8")
    response.headers["Content-Disposition"] = f'attachment; filename="{name.replace("/", "-")}.csv"'
    return response


class Waiting:
    """Lets requests wait for jobs, while half the threads are always left for health checks and cheap work."""

    def __init__(self, settings: Settings, jobs: Jobs, serving: Callable[[], bool]) -> None:
        self._jobs, self._serving, self._longest = jobs, serving, settings.max_wait_seconds
        self._seats = threading.Semaphore(settings.web_threads // 2)

    def deadline(self, seconds: float) -> float:
        """For a caller who would wait so long from now."""
        return time.monotonic() + min(seconds, self._longest)

    def until(self, deadline: float, job: Job) -> Job:
        """The job once it has finished, or as last seen."""
        if not self._seats.acquire(blocking=False):
            return job
        try:
            return self._jobs.wait(job, deadline - time.monotonic(), self._serving)
        finally:
            self._seats.release()

    def for_table(self, deadline: float, job: Job) -> Job:
        """The job in which a worker makes the table of a finished one's result."""
        return self.until(deadline, self._jobs.derive(job, job.task_name + TABLE))
