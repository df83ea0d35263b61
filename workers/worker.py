"""The RQ worker. It forks a horse for each delivery, and once a second, busy or idle, looks after the jobs."""

import gc
import logging
import math
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from types import FrameType
from typing import Any, NoReturn
from uuid import uuid4

from redis import RedisError
from redis.client import Pipeline
from rq import Queue
from rq import Worker as RQWorker
from rq.exceptions import StopRequested
from rq.executions import Execution
from rq.job import Job as RQJob

from workers import container, fitness, horse, presence, tracing
from workers.attempts import Attempts
from workers.cache import Cache
from workers.connection import Unavailable, connect
from workers.records import Job, Mishap, delivery_queue

log = logging.getLogger(__name__)

_TICK_SECONDS = 1
# How long a running job may go on after a request to stop, before it is handed back to the queue.
GRACE_SECONDS = 4.0
# Leases run out during an outage of Redis, though their holders live. A worker that was out of touch for this long
# gives the others as long to be heard from, before it takes anyone for dead.
_SETTLING_SECONDS = 3.0


class Delivery(RQJob):
    """An RQ job that runs what its worker gives it, and never a function named by data in Redis."""

    action: Callable[[], None]

    def _deserialize_data(self) -> None:
        """RQ's description of the call is never read: the delivery's id says all that is needed."""
        self._func_name, self._instance, self._args, self._kwargs = "delivery", None, (), {}

    @property
    def func(self) -> Callable[[], None]:
        return self.action


class Worker(RQWorker):
    """Works until it is told to stop, or until an error of Redis's that RQ does not ride out."""

    max_connection_wait_time = 1.0

    def __init__(self, url: str, function: horse.Function, attempts: Attempts, cache: Cache, timeout: float) -> None:
        client = connect(url, self.connection_timeout)
        super().__init__(
            delivery_queue(client, attempts.version),
            connection=client,
            serializer="json",
            job_class=Delivery,
            job_monitoring_interval=_TICK_SECONDS,
        )
        self._function = function
        self._attempts = attempts
        self._cache = cache
        self._timeout = timeout
        self._attempt: Job | None = None
        self._overrun_at = math.inf
        self._memory_kills, self._killed = 0, False
        self._next_tick = 0.0
        self._in_touch_at = -math.inf
        self._settled_at = math.inf
        self._stop_by = math.inf

    @property
    def stopping(self) -> bool:
        return self._stop_by < math.inf

    @property
    def dequeue_timeout(self) -> int:
        return _TICK_SECONDS

    @property
    def connection_timeout(self) -> int:
        return _TICK_SECONDS + 2

    def subscribe(self) -> None:
        """Take no commands by pub/sub, which loses them in an outage: a cancellation is read from the job's record."""

    def execute_job(self, job: RQJob, queue: Queue) -> None:
        assert isinstance(job, Delivery)
        self._attempt = attempt = self._attempts.begin(job.id.rpartition("-")[0], job.id)
        if attempt is None:
            queue.intermediate_queue.remove(job.id)
            self.connection.unlink(job.key)
            return
        job.action = partial(horse.run, self._function, attempt, self._attempts, self._cache, os.getpid())
        self._overrun_at = time.monotonic() + self._timeout
        self._memory_kills, self._killed = container.memory_kills(), False
        try:
            # The horse is forked within this, and so its lines in the log say whom it works for.
            with tracing.logging_with(attempt.log_fields):
                super().execute_job(job, queue)
        finally:
            self._stop_horse()
            # Should Redis be away, the lease runs out and has the same effect.
            with suppress(Unavailable):
                self._settle(attempt)
            self._attempt = None

    def handle_work_horse_killed(self, job: RQJob, retpid: Any, ret_val: Any, rusage: Any) -> None:
        self._killed = bool(ret_val) and os.WIFSIGNALED(ret_val) and os.WTERMSIG(ret_val) == signal.SIGKILL

    def maintain_heartbeats(self, job: RQJob, execution: Execution) -> None:
        """Called every second while a horse runs. An outage of Redis is no reason to lose its work."""
        wanted = time.monotonic() < min(self._overrun_at, self._stop_by)
        with suppress(Unavailable, RedisError):
            wanted = wanted and self._attempt is not None and self._attempts.vouch(self._attempt)
            super().maintain_heartbeats(job, execution)
        if not wanted:
            self.kill_horse()

    def heartbeat(self, timeout: int | None = None, pipeline: Pipeline | None = None) -> None:
        super().heartbeat(timeout, pipeline)
        if self.is_horse or time.monotonic() < self._next_tick:
            return
        self._next_tick = time.monotonic() + _TICK_SECONDS / 2
        with suppress(Unavailable):
            with self._attempts.connection.use() as client:
                presence.announce(client, self._attempts.version, _identity(os.getpid()))
            now = time.monotonic()
            if now - self._in_touch_at > _SETTLING_SECONDS:
                self._settled_at = now + _SETTLING_SECONDS
            self._in_touch_at = now
            if now >= self._settled_at:
                self._attempts.recover()

    def dequeue_job_and_maintain_ttl(self, timeout: int | None, max_idle_time: int | None = None) -> Any:
        """RQ would log a refusal of Redis's as a fault in the worker."""
        try:
            return super().dequeue_job_and_maintain_ttl(timeout, max_idle_time)
        except RedisError as error:
            self._attempts.connection.explained(error)
            return None

    def request_stop(self, signum: int, frame: FrameType | None) -> None:
        if self.stopping:
            return
        self._stop_by = time.monotonic() + GRACE_SECONDS
        self._stop_requested = True
        if self._attempt is None:
            raise StopRequested

    def handle_exception(self, job: RQJob, *exc_info: Any) -> None:
        """RQ would write the traceback into the message itself, out of the reach of the log's formatter."""
        log.error("Delivery %s was cut short", job.id, exc_info=exc_info)

    def teardown(self) -> None:
        if self.stopping:
            presence.withdraw(self.connection, self._attempts.version, _identity(os.getpid()))
        super().teardown()  # type: ignore[no-untyped-call]

    def _stop_horse(self) -> None:
        if self.horse_pid:
            os.kill(self.horse_pid, signal.SIGKILL)
            self.wait_for_horse()

    def _settle(self, attempt: Job) -> None:
        """Deal with a job that its horse has left unfinished; do nothing to one that has ended."""
        if self.stopping:
            self._attempts.hand_back(attempt)
            return
        if time.monotonic() >= self._overrun_at:
            mishap, reason = Mishap.OVERRUN, f"it ran past the time limit of {self._timeout:g} s"
        elif self._killed and container.memory_kills() > self._memory_kills:
            mishap, reason = Mishap.MEMORY, "it ran out of memory, and the system killed it"
        else:
            mishap, reason = Mishap.CRASH, "its process died, or could not store the result"
        self._attempts.abandon(attempt, mishap, reason)


@cache
def _identity(pid: int) -> str:
    """A process is one worker, however often it has had to start RQ's afresh."""
    return f"{pid}-{uuid4().hex}"


def work(url: str, function: horse.Function, attempts: Attempts, cache: Cache, *, timeout: float) -> None:
    """Run jobs, through any outage of Redis, until SIGTERM or SIGINT.

    Horses are forked from this process, so whatever `function` needs should be imported already.
    """

    def stop(signum: int, frame: FrameType | None) -> NoReturn:
        raise StopRequested

    # What is loaded by now lives for ever: no horse's collection need visit it, and so copy its pages.
    gc.freeze()
    with suppress(StopRequested):
        signal.signal(signal.SIGTERM, stop)
        signal.signal(signal.SIGINT, stop)
        while True:
            worker = None
            try:
                with attempts.connection.use() as client:
                    fitness.try_commands(client)
                    fitness.warnings(client)
                worker = Worker(url, function, attempts, cache, timeout)
                worker.work()
            except RedisError as error:
                attempts.connection.explained(error)
            except Unavailable:
                pass  # The log has its cause.
            if worker is not None and worker.stopping:
                return
            time.sleep(_TICK_SECONDS)
