"""A job in pieces, which all the workers share.

The attempt that splits a job stores the pieces and ends, so a job that waits for its pieces holds no worker and none
can deadlock. Each piece is a job of its own, with its own lease and attempts. When the last has succeeded, the job is
queued once more, to join their results, or to make another round of pieces from them.

Only as many pieces as there are workers are out at a time, and the next goes to the back of the queue. Other jobs
therefore wait for one round of pieces, and split jobs take turns.
"""

import logging
from dataclasses import replace

from workers import presence, records
from workers.records import Change, Job, Mishap, Pieces, Status

# The share of a job's progress that its pieces make; the rest is the join's.
_PIECES_SHARE = 0.99


def divide(change: Change, job: Job, pieces: Pieces) -> None:
    """End the current attempt at a job, and leave it waiting for these pieces."""
    change.withdraw(job)
    job = replace(change.discard_pieces(job), batch=job.delivery, delivery="", pieces=len(pieces.bodies))
    job = replace(job, round_from=job.progress, round_until=_PIECES_SHARE * pieces.until)
    for index, body in enumerate(pieces.bodies):
        change.save_bytes(records.body_key(job.piece_id(index)), body)
    change.events.append((logging.INFO, f"Job split into {job.pieces} pieces", job))
    _release(change, job, {})


def advance(change: Change, keep_seconds: int) -> None:
    """Bring a waiting job up to date with its pieces. Anyone may, at any time, so no one's death holds it up."""
    job = change.job
    if job is None or not job.waiting:
        return
    unfinished: dict[int, float] = {}
    succeeded = []
    refused = False
    for index, piece in zip(job.outstanding, change.outstanding(job), strict=True):
        if piece is None:
            lost = Mishap.CRASH.failure("Redis has lost a piece of the job.")
            change.end(job, Status.FAILED, keep_seconds, failure=lost)
            return
        if piece.status is Status.SUCCEEDED:
            succeeded.append(records.record_key(piece.id))
            continue
        # A refusal waits for the pieces before it, so that the job fails as it would have if run whole.
        if piece.failure and ("mishap" in piece.failure or not unfinished):
            change.end(job, Status.FAILED, keep_seconds, failure=piece.failure)
            return
        refused = refused or piece.status is Status.FAILED
        unfinished[index] = piece.progress
    if succeeded:
        change.writes.unlink(*succeeded)
    if unfinished or job.released < job.pieces:
        _release(change, job, unfinished, more=not refused)
    else:
        change.deliver(replace(job, outstanding=(), attempts=0, progress=job.round_until), job.version)


def _release(change: Change, job: Job, unfinished: dict[int, float], *, more: bool = True) -> None:
    """Queue the next pieces. `unfinished` has the progress of those that are out already."""
    idle = max(presence.count(change.client, job.version), 1) - len(unfinished) if more else 0
    fresh = range(job.released, min(job.released + idle, job.pieces))
    for index in fresh:
        piece = Job(job.piece_id(index), job.owner, job.task_name, version=job.version, parent=job.id)
        change.deliver(replace(piece, request_id=job.request_id), job.version)
    done = job.released - len(unfinished) + sum(unfinished.values())
    change.extend_lease(job)
    change.save(
        job,
        released=job.released + len(fresh),
        outstanding=(*unfinished, *fresh),
        progress=max(job.progress, job.round_from + (job.round_until - job.round_from) * done / job.pieces),
    )
