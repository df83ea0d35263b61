"""Jobs as their callers see them: submit, look, wait and cancel. Any method may raise `Unavailable`."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import cast

from redis import Redis, ResponseError

from workers import cache, fitness, presence, records, tracing, trouble
from workers.connection import Connection, Unavailable, insist, server_time
from workers.records import Change, Job, Status, Task
from workers.room import make_room
from workers.stored import BLOCK_BYTES, Result, Stored


class Jobs:
    def __init__(self, connection: Connection, *, version: str, max_queued: int, keep_seconds: int) -> None:
        self._connection = connection
        self._version = version
        self._max_queued = max_queued
        self._keep_seconds = keep_seconds

    def check(self) -> dict[str, str]:
        """Raise `Unavailable`, with the reason, unless a job would be taken now. Otherwise give warnings, by code."""
        with self._connection.use() as client:
            fitness.try_commands(client)
            warnings = fitness.warnings(client)
            self._check(client, 0)
        return warnings

    def submit(self, job_id: str, owner: str, task: Task, *, recompute: bool = False) -> Job:
        """Join the job of this id if it is unfinished, or has a result that will do; otherwise start it afresh."""

        def decide(change: Change) -> Job:
            job = change.job
            if job and not job.status.finished:
                change.events.append((logging.INFO, "Job joined", replace(job, request_id=tracing.request_id())))
                return job
            if job and job.status is Status.SUCCEEDED and not (recompute or job.adopted):
                return job
            self._check(change.client, len(task.body))
            if change.client.scard(records.BACKLOG) >= self._max_queued:
                raise Unavailable(f"The queue is at its limit of {self._max_queued:,} jobs.")
            change.writes.unlink(records.result_key(job_id))
            change.save_bytes(records.body_key(job_id), task.body)
            job = Job(job_id, owner, task.name, request_id=tracing.request_id(), version=self._version)
            change.events.append((logging.INFO, "Job queued", job))
            return change.deliver(job, self._version)

        return records.transact(self._connection, job_id, decide)

    def derive(self, source: Job, task_name: str) -> Job:
        """The job that does a task on a finished one's result. It is first in the queue, and hidden from callers."""

        def decide(change: Change) -> Job:
            if change.job and (not change.job.status.finished or change.job.status is Status.SUCCEEDED):
                return change.job
            self._check(change.client, 0)
            self._keep(change.client, source, records.UNREAD_SECONDS)
            job = Job(source.derived_id, source.owner, task_name, version=self._version, source=source.id)
            return change.deliver(replace(job, request_id=tracing.request_id()), self._version)

        return records.transact(self._connection, source.derived_id, decide)

    def find(self, job_id: str, owner: str) -> Job | None:
        with self._connection.use() as client:
            job = records.read(client, job_id)
        return job if job and _belongs(job, owner) else None

    def result(self, job: Job) -> Result | None:
        """A job's result; `None` if, since the job was read, it has expired or been started afresh."""
        key = records.result_key(job.id)
        with self._connection.use() as client, client.pipeline(transaction=False) as reads:
            reads.llen(key)
            reads.lrange(key, -1, -1)
            blocks, last = reads.execute()
            if not last:
                return None
            self._keep(client, job, records.UNREAD_SECONDS if blocks > 1 else 0)
        if blocks == 1:
            return cast(bytes, last[0])
        return Stored((blocks - 1) * BLOCK_BYTES + len(last[0]), partial(insist, self._block, job, blocks))

    def _block(self, job: Job, blocks: int, number: int) -> bytes:
        with self._connection.use() as client:
            block = cast(list[bytes], client.lrange(records.result_key(job.id), number, number))
            if number == blocks - 1 or number % 8 == 7:
                self._keep(client, job, records.UNREAD_SECONDS * (number < blocks - 1))
        return b"".join(block)

    def _keep(self, client: Redis, job: Job, seconds: float) -> None:
        """Set how soon a finished job may be dropped for room. A Redis that takes no writes can still be read."""
        with suppress(ResponseError):
            client.zadd(records.FINISHED, {job.id: server_time(client) + seconds}, xx=True)

    def wait(self, job: Job, seconds: float, patient: Callable[[], bool] = lambda: True) -> Job:
        """The job once it has finished, or as last seen when time or patience ends. One that is gone is cancelled."""
        start = time.monotonic()
        while not job.status.finished and patient() and (waited := time.monotonic() - start) < seconds:
            # Looking again after a twentieth of the wait so far adds at most that much to it.
            time.sleep(min(max(waited / 20, 0.002), 0.1, seconds - waited))
            # Redis may be slow just because it is storing this very result.
            with suppress(Unavailable), self._connection.use() as client:
                job = records.read(client, job.id) or replace(job, status=Status.CANCELLED)
        return job

    def cancel(self, job_id: str, owner: str) -> Job | None:
        """Cancel a job unless it has finished. Whoever is running it, or a piece of it, notices within a second."""

        def decide(change: Change) -> Job | None:
            return self._ended(change, change.job) if change.job and _belongs(change.job, owner) else None

        return records.transact(self._connection, job_id, decide)

    def forget(self, job_id: str, owner: str) -> Job | None:
        """Cancel a job if need be, and remove it with its request and its result, cached too.

        The cached result outlasts the job, and is removed even if the job has expired.
        """

        def remove(change: Change, job: Job) -> Job:
            job = self._ended(change, job)
            change.writes.delete(records.record_key(job.id), records.result_key(job.id))
            change.writes.zrem(records.FINISHED, job.id)
            return job

        def decide(change: Change) -> Job | None:
            if change.job and not _belongs(change.job, owner):
                return None
            cache.drop(change.writes, job_id)
            return change.job and remove(change, change.job)

        job = records.transact(self._connection, job_id, decide)
        if job:
            records.transact(self._connection, job.derived_id, lambda change: change.job and remove(change, change.job))
        return job

    def _ended(self, change: Change, job: Job) -> Job:
        return job if job.status.finished else change.end(job, Status.CANCELLED, self._keep_seconds)

    def _check(self, client: Redis, incoming_bytes: int) -> None:
        if not make_room(client, incoming_bytes):
            trouble.report(trouble.FULL)
            raise Unavailable(trouble.FULL)
        if not presence.count(client, self._version):
            raise Unavailable("No worker of this version is running.")


def _belongs(job: Job, owner: str) -> bool:
    return job.owner == owner and not job.parent and not job.source
