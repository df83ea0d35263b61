"""Jobs as workers see them: begin an attempt, vouch for it, end it, and take over what a dead worker left.

An attempt is the `Job` that `begin` returned. Once the record names another delivery, nothing done in its name counts.
Any method may raise `Unavailable`.
"""

import logging
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from workers import division, leases, presence, records
from workers.connection import Connection, Unavailable, server_time
from workers.records import Change, Job, Mishap, Pieces, Status, Step, Task
from workers.room import make_room

# A worker that spent longer at a stretch would neglect its own job, and be taken for dead itself.
_RECOVERING_SECONDS = 0.25
# The room that pieces and their results are taken to need, for each byte of the pieces.
_ROOM_A_BYTE = 4


class Attempts:
    def __init__(self, connection: Connection, *, version: str, max_attempts: int, keep_seconds: int) -> None:
        self.connection = connection
        self.version = version
        self._max_attempts = max_attempts
        self._keep_seconds = keep_seconds

    def begin(self, job_id: str, delivery: str) -> Job | None:
        """Start running a job, unless this delivery of it no longer counts."""

        def decide(change: Change) -> Job | None:
            job = change.job
            if job is None or job.delivery != delivery or job.status is not Status.QUEUED:
                return None
            change.extend_lease(job)
            job = change.save(job, status=Status.RUNNING, attempts=job.attempts + 1)
            change.events.append((logging.INFO, "Attempt begun", job))
            return job

        return records.transact(self.connection, job_id, decide)

    def task(self, attempt: Job) -> Task | None:
        """What to compute; `None` if the job has ended meanwhile."""
        with self.connection.use() as client:
            body = records.read_bytes(
                client, records.result_key(attempt.source) if attempt.source else records.body_key(attempt.id)
            )
            keys = (records.result_key(attempt.piece_id(index)) for index in range(attempt.pieces))
            results = [result for key in keys if (result := records.read_bytes(client, key)) is not None]
        if body is None or len(results) < attempt.pieces:
            return None
        step = Step.PIECE if attempt.parent else Step.JOIN if attempt.pieces else Step.START
        return Task(attempt.task_name, body, step, tuple(results))

    def divide(self, attempt: Job, pieces: Pieces) -> bool:
        """Leave the job to its pieces. False if Redis has no room for them, and the attempt must go on."""
        with self.connection.use() as client:
            if not make_room(client, _ROOM_A_BYTE * sum(map(len, pieces.bodies))):
                return False
        self._while_current(attempt, lambda change, job: division.divide(change, job, pieces))
        return True

    def vouch(self, attempt: Job) -> bool:
        """Extend the lease, and say whether the attempt is still wanted."""
        return self._while_current(attempt, Change.extend_lease)

    def report(self, attempt: Job, progress: float) -> None:
        self._while_current(attempt, lambda change, job: change.save(job, progress=progress))

    def succeed(self, attempt: Job, result: bytes) -> bool:
        """False if the attempt no longer counts."""

        def store(change: Change, job: Job) -> None:
            change.save_bytes(records.result_key(job.id), result)
            change.end(job, Status.SUCCEEDED, self._keep_seconds, progress=1.0, result_bytes=len(result))

        with self.connection.use() as client:
            make_room(client, len(result), regardless=True)
        return self._while_current(attempt, store)

    def fail(self, attempt: Job, failure: Mapping[str, Any]) -> None:
        """End the job for a reason that another attempt would meet again."""
        self._while_current(
            attempt, lambda change, job: change.end(job, Status.FAILED, self._keep_seconds, failure=failure)
        )

    def abandon(self, attempt: Job, mishap: Mishap, reason: str) -> None:
        """Unless the attempt has ended the job, queue it again, or fail it if no other attempt may follow."""
        self._while_current(attempt, lambda change, job: self._retry(change, job, mishap, reason))

    def hand_back(self, attempt: Job) -> None:
        """Queue the job again without counting the attempt, which was cut short through no fault of the job's."""

        def requeue(change: Change, job: Job) -> None:
            change.events.append((logging.INFO, "Attempt handed back", job))
            change.deliver(replace(job, attempts=job.attempts - 1), self.version)

        self._while_current(attempt, requeue)

    def recover(self) -> None:
        """Look into the jobs whose lease has run out. This takes no lock, for a lock's holder can be killed too."""
        with self.connection.use() as client:
            lapsed = leases.lapsed(client)
        deadline = time.monotonic() + _RECOVERING_SECONDS
        for job_id in lapsed:
            self._recover(job_id)
            if time.monotonic() > deadline:
                break

    def _recover(self, job_id: str) -> None:
        def decide(change: Change) -> None:
            job, client = change.job, change.client
            lease = client.zscore(records.LEASES, job_id)
            if lease is None or lease > server_time(client):
                return
            if job is None or job.status.finished:
                change.writes.zrem(records.LEASES, job_id)
                change.writes.srem(records.BACKLOG, job_id)
                change.writes.unlink(records.body_key(job_id))
            elif job.waiting:
                if (version := self._version_for(change, job)) == job.version:
                    division.advance(change, self._keep_seconds)
                else:
                    change.deliver(replace(job, attempts=0), version)
            elif job.status is Status.RUNNING:
                self._retry(change, job, Mishap.CRASH, "its worker died or lost touch with Redis")
            elif (version := self._version_for(change, job)) != job.version or not _in_queue(change, job):
                change.deliver(job, version)
            else:
                change.extend_lease(job)

        records.transact(self.connection, job_id, decide)

    def _retry(self, change: Change, job: Job, mishap: Mishap, reason: str) -> None:
        change.events.append((logging.WARNING, f"Attempt lost: {reason}", job))
        if job.attempts < self._max_attempts and mishap is not Mishap.MEMORY:
            change.count(records.RETRIES, job, mishap)
            change.deliver(job, self._version_for(change, job))
        else:
            detail = f"The job was given up at attempt {job.attempts}: {reason}."
            change.end(job, Status.FAILED, self._keep_seconds, failure=mishap.failure(detail))

    def _version_for(self, change: Change, job: Job) -> str:
        """A job stays with its own version while that has workers. After an upgrade, this one adopts it.

        A piece is never adopted: its parent is, and starts afresh.
        """
        return job.version if job.parent or presence.count(change.client, job.version) else self.version

    def _while_current(self, attempt: Job, act: Callable[[Change, Job], object]) -> bool:
        def decide(change: Change) -> bool:
            if change.job is None or change.job.delivery != attempt.delivery:
                return False
            act(change, change.job)
            return True

        current = records.transact(self.connection, attempt.id, decide)
        if current and attempt.parent:
            # Should this not happen, the parent's lease runs out and has the same effect.
            with suppress(Unavailable):
                records.transact(
                    self.connection, attempt.parent, lambda change: division.advance(change, self._keep_seconds)
                )
        return current


def _in_queue(change: Change, job: Job) -> bool:
    """False for a delivery that a worker took from the queue, and died before beginning."""
    return records.delivery_queue(change.client, job.version).get_job_position(job.delivery) is not None
