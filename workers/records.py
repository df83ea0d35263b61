"""A job's record in Redis, and the two changes that every other is made of: queueing it and ending it.

The record, not RQ, says what state a job is in. RQ carries *deliveries*: each asks some worker to make one attempt,
and counts only while the record names it. A delivery that was cancelled, overtaken or given up for lost can therefore
do no harm, and the same job can be queued again at once under the same id.

Every unfinished job has a *lease*, a time by which someone must vouch for it. That is how a job outlives any process.
"""

import json
import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, TypeVar, cast
from uuid import uuid4

from redis import Redis
from redis.client import Pipeline
from rq import Queue
from rq.job import Job as RQJob

from workers import tracing
from workers.connection import Connection, server_time
from workers.stored import BLOCK_BYTES

log = logging.getLogger(__name__)

T = TypeVar("T")

LEASES = "wearcast:leases"
LEASE_SECONDS = 8.0
# The jobs that wait, for a worker or for their pieces. A split job is one entry, however many pieces it has.
BACKLOG = "wearcast:backlog"
# The finished jobs, each with the time from which it may be dropped to make room.
FINISHED = "wearcast:finished"
UNREAD_SECONDS = 10.0
# Counts of what became of jobs, and of attempts that were made again. They lapse once the service is out of use.
OUTCOMES = "wearcast:outcomes"
RETRIES = "wearcast:retries"
_TALLY_SECONDS = 30 * 86_400
# How long RQ's own trace of a delivery is kept after the delivery has stopped counting.
SPENT_DELIVERY_SECONDS = 60


class Status(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"

    @property
    def finished(self) -> bool:
        return self not in (Status.QUEUED, Status.RUNNING)


class Mishap(StrEnum):
    """Why a job failed, when the function did not say."""

    CRASH = "crash"
    OVERRUN = "overrun"
    MEMORY = "memory"
    FAULT = "fault"

    def failure(self, detail: str) -> dict[str, str]:
        return {"mishap": self, "detail": detail}


class Step(StrEnum):
    """What is asked of a worker's function."""

    START = "start"
    """The result, or else `Pieces`."""
    WHOLE = "whole"
    """The result: Redis has no room for the pieces."""
    PIECE = "piece"
    """The result of the piece that is the task's body."""
    JOIN = "join"
    """From the pieces' results, the job's, or else another round of pieces."""


@dataclass(frozen=True)
class Pieces:
    """One round of a job's work, and the job's progress once they are done."""

    bodies: Sequence[bytes]
    until: float = 1.0


@dataclass(frozen=True)
class Task:
    """What to compute. Only the function that a worker is handed gives these a meaning."""

    name: str
    body: bytes
    step: Step = Step.START
    results: Sequence[bytes] = ()


@dataclass(frozen=True)
class Job:
    """A job's record at one moment."""

    id: str
    owner: str
    task_name: str
    status: Status = Status.QUEUED
    progress: float = 0.0
    attempts: int = 0
    delivery: str = ""
    # Of the request that started it.
    request_id: str = ""
    # The version of the code that is to run it, and whether that is another than the one that accepted it.
    version: str = ""
    adopted: bool = False
    # Why it failed: a `detail`, and either a `mishap` or whatever else the function reported.
    failure: Mapping[str, Any] | None = None
    result_bytes: int = 0
    # Of a job that puts another's result in a new form: that job, whose result stands for its body.
    source: str = ""
    # Of a piece: the job that it is part of.
    parent: str = ""
    # Of a split job: what its pieces' ids begin with, their number, how many have been queued, and which are still out.
    batch: str = ""
    pieces: int = 0
    released: int = 0
    outstanding: Sequence[int] = ()
    # The job's progress at the start of this round of pieces, and at its end.
    round_from: float = 0.0
    round_until: float = 0.99

    @property
    def waiting(self) -> bool:
        """Whether it is split, and some piece has yet to succeed."""
        return self.status is Status.RUNNING and not self.delivery

    @property
    def outward_status(self) -> Status:
        """To its caller, a job that is queued only to join its pieces is still running."""
        return Status.RUNNING if self.pieces else self.status

    @property
    def outcome(self) -> str:
        """Its status, with a failure told apart as a mishap or as the function's refusal."""
        return str(self.failure.get("mishap", "refused") if self.failure else self.status)

    @property
    def log_fields(self) -> dict[str, object]:
        """How the log names this job. A piece goes by the id of the job that its caller knows, and its own number."""
        piece = {"piece": int(self.id.rpartition("-")[2])} if self.parent else {}
        whole = {"request_id": self.request_id, "job": self.parent or self.id, "operation": self.task_name}
        return {**whole, **piece, "attempt": self.attempts}

    @property
    def derived_id(self) -> str:
        """That of the job whose `source` this one is."""
        return f"{self.id}-{self.version}-derived"

    def piece_id(self, index: int) -> str:
        return f"{self.batch}-{index}"


def record_key(job_id: str) -> str:
    return f"wearcast:job:{job_id}"


def body_key(job_id: str) -> str:
    return f"wearcast:body:{job_id}"


def result_key(job_id: str) -> str:
    return f"wearcast:result:{job_id}"


def delivery_queue(client: Redis, version: str) -> Queue:
    """Each version of the code has its own queue, so that none answers for another during an upgrade."""
    return Queue(f"wearcast-{version}", connection=client, serializer="json")


def read(client: Redis, job_id: str) -> Job | None:
    return _parse(client.get(record_key(job_id)))


def _parse(stored: bytes | str | None) -> Job | None:
    if stored is None:
        return None
    # A field that a later version has added is passed over.
    fields = {name: value for name, value in json.loads(stored).items() if name in Job.__dataclass_fields__}
    fields["status"] = Status(fields["status"])
    fields["outstanding"] = tuple(fields.get("outstanding", ()))
    return Job(**fields)


def read_bytes(client: Redis, key: str) -> bytes | None:
    chunks = cast(list[bytes], client.lrange(key, 0, -1))
    return b"".join(chunks) if chunks else None


class Change:
    """A job as it was read, and the writes that are to follow: all of them, or none if the job has changed since."""

    def __init__(self, client: Redis, pipeline: Pipeline, job_id: str) -> None:
        self.client = client
        self.job = read(pipeline, job_id)
        self.writes = pipeline
        # What to log once the writes are made: a level, a message and the job that it is about.
        self.events: list[tuple[int, str, Job]] = []
        pipeline.multi()

    def save(self, job: Job, **changes: Any) -> Job:
        job = Job(**vars(job) | changes)
        self.writes.set(record_key(job.id), json.dumps(vars(job)))
        if not job.parent and (job.status is Status.QUEUED or job.waiting):
            self.writes.sadd(BACKLOG, job.id)
        else:
            self.writes.srem(BACKLOG, job.id)
        return job

    def outstanding(self, job: Job) -> list[Job | None]:
        """The records of a job's pieces that are out. These may change before the writes are made."""
        keys = [record_key(job.piece_id(index)) for index in job.outstanding]
        return [_parse(stored) for stored in self.client.mget(keys)] if keys else []

    def save_bytes(self, key: str, value: bytes) -> None:
        """A socket's timeout covers one whole write, so a long value travels in blocks."""
        view = memoryview(value)
        self.writes.unlink(key)
        self.writes.rpush(key, *(view[at : at + BLOCK_BYTES] for at in range(0, len(value) or 1, BLOCK_BYTES)))

    def count(self, tally: str, job: Job, what: str) -> None:
        self.writes.hincrby(tally, f"{job.task_name} {what}")
        self.writes.expire(tally, _TALLY_SECONDS)

    def extend_lease(self, job: Job) -> None:
        self.writes.zadd(LEASES, {job.id: server_time(self.client) + LEASE_SECONDS})

    def deliver(self, job: Job, version: str) -> Job:
        """Queue the job for the workers of a version. One that has had its turn before goes to the front."""
        at_front = bool(job.delivery or job.pieces or job.source)
        self.withdraw(job)
        if version != job.version:
            # Only the code that made the pieces can be trusted to read them.
            job = self.discard_pieces(job)
        queue = delivery_queue(self.client, version)
        delivery = queue.create_job(
            "workers.worker.Delivery",
            job_id=f"{job.id}-{uuid4().hex[:12]}",
            description=job.task_name,
            # The worker times the attempt from outside: RQ's timeout is an exception, which native code delays.
            timeout=-1,
            result_ttl=0,
            failure_ttl=SPENT_DELIVERY_SECONDS,
        )
        queue.enqueue_job(delivery, pipeline=self.writes, at_front=at_front)
        self.extend_lease(job)
        adopted = job.adopted or job.version != version
        progress = job.progress if job.pieces else 0.0
        return self.save(
            job, status=Status.QUEUED, progress=progress, delivery=delivery.id, version=version, adopted=adopted
        )

    def end(self, job: Job, status: Status, keep_seconds: int, **changes: Any) -> Job:
        """Give the job its last status, and leave nothing of it that does not expire. A piece goes with its parent."""
        self.withdraw(job)
        self.writes.zrem(LEASES, job.id)
        self.writes.unlink(body_key(job.id))
        job = self.save(self.discard_pieces(job), status=status, delivery="", **changes)
        if not job.parent:
            self.count(OUTCOMES, job, job.outcome)
            self.events.append((logging.ERROR if job.outcome in tuple(Mishap) else logging.INFO, "Job ended", job))
            self.writes.expire(record_key(job.id), keep_seconds)
            self.writes.expire(result_key(job.id), keep_seconds)
            now = server_time(self.client)
            self.writes.zremrangebyscore(FINISHED, 0, now - keep_seconds)
            self.writes.zadd(FINISHED, {job.id: now + UNREAD_SECONDS})
            self.writes.expire(FINISHED, keep_seconds)
        return job

    def discard_pieces(self, job: Job) -> Job:
        """A worker that is running one of them finds its record gone, and stops."""
        for piece in filter(None, self.outstanding(job)):
            self.withdraw(piece)
            self.writes.zrem(LEASES, piece.id)
        for piece_id in map(job.piece_id, range(job.pieces)):
            self.writes.unlink(record_key(piece_id), body_key(piece_id), result_key(piece_id))
        return replace(job, batch="", pieces=0, released=0, outstanding=())

    def withdraw(self, job: Job) -> None:
        """Take the job's delivery, if it has one, out of RQ's hands."""
        if job.delivery:
            queue = delivery_queue(self.client, job.version)
            self.writes.lrem(queue.key, 0, job.delivery)
            self.writes.lrem(queue.intermediate_queue_key, 0, job.delivery)
            self.writes.expire(RQJob.key_for(job.delivery), SPENT_DELIVERY_SECONDS)


def transact(connection: Connection, job_id: str, decide: Callable[[Change], T]) -> T:
    """Change a job atomically. `decide` is called again whenever another process got there first."""
    with connection.use() as client:

        def attempt(pipeline: Pipeline) -> Any:
            change = Change(client, pipeline, job_id)
            return decide(change), change.events

        decided, events = cast(Any, client.transaction(attempt, record_key(job_id), value_from_callable=True))
    for level, message, job in events:
        with tracing.logging_with(job.log_fields):
            log.log(level, message, extra={"fields": {"outcome": job.outcome} if job.status.finished else {}})
    return cast(T, decided)
