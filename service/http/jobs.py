"""`/v1/jobs/{id}`, and the document that describes a job."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import orjson
from flask import Blueprint, Response, request, url_for

from service.http import results
from service.http.asking import caller, preferences
from service.http.results import Waiting
from service.problems import Problem
from workers.jobs import Jobs
from workers.records import Job, Mishap, Status
from workers.stored import Result

_POLL_SECONDS = 1
_TABLE_SECONDS = 60  # A caller who has seen a job succeed expects its table at the next request.

_STATUS_AND_ADVICE = {
    Mishap.CRASH: (503, "Send it again. If that fails too, split the request or give the workers more memory."),
    Mishap.OVERRUN: (504, "Split the request, or raise WEARCAST_JOB_TIMEOUT_SECONDS."),
    Mishap.MEMORY: (413, "Split the request, or give the workers more memory."),
    Mishap.FAULT: (500, "Please report it, with the request and the service's log."),
}


def blueprint(jobs: Jobs, waiting: Waiting) -> Blueprint:
    routes = Blueprint("jobs", __name__)

    @routes.get("/v1/jobs/<job_id>")
    def show(job_id: str) -> Response:
        return describe(jobs.find(job_id, caller()))

    @routes.delete("/v1/jobs/<job_id>")
    def cancel(job_id: str) -> Response:
        if not _forgetting():
            return describe(jobs.cancel(job_id, caller()))
        job = jobs.forget(job_id, caller())
        return _document(job) if job else describe(None)

    def describe(job: Job | None) -> Response:
        if job is None:
            raise Problem(404, "There is no such job. Finished jobs expire; send the request again.")
        if job.status is not Status.SUCCEEDED:
            return _document(job)
        if (result := jobs.result(job)) is None:
            # Between the two reads, the job expired or was started afresh.
            current = jobs.find(job.id, job.owner)
            return describe(None if current == job else current)
        if request.method == "DELETE":
            return _document(job, result)
        if not results.wants_table(job.task_name):
            return results.varying(job.task_name, _document(job, result))
        deadline = waiting.deadline(preferences().wait_seconds if "Prefer" in request.headers else _TABLE_SECONDS)
        response = table_of(job, result, jobs, waiting, deadline) or _document(tabulating(job))
        response.headers["Cache-Control"] = "no-store"
        return results.varying(job.task_name, response)

    return routes


def _forgetting() -> bool:
    given = {value.lower() for value in request.args.getlist("forget")}
    if not (given <= {"true", "1"} or given <= {"false", "0"}):
        raise Problem.invalid([{"pointer": "/forget", "detail": "Must be true or false."}])
    return bool(given & {"true", "1"})


def table_of(job: Job, result: Result, jobs: Jobs, waiting: Waiting, deadline: float) -> Response | None:
    """The table of a job's result, unless it is large and no worker has made it by the deadline."""
    if isinstance(result, bytes):
        return results.small_table(job.task_name, result)
    derived = waiting.for_table(deadline, job)
    if derived.failure:
        raise problem_of(derived.failure)
    csv = jobs.result(derived) if derived.status is Status.SUCCEEDED else None
    return None if csv is None else results.table(job.task_name, csv)


def tabulating(job: Job) -> Job:
    """A job as it seems to a caller who is waiting for its table."""
    return replace(job, status=Status.RUNNING, progress=0.99)


def accepted(job: Job) -> Response:
    """The 202 for a job whose result is not at hand."""
    response = _document(job)
    response.status_code = 202
    response.headers["Location"] = url_for("jobs.show", job_id=job.id)
    response.headers["Retry-After"] = str(_POLL_SECONDS)
    return response


def problem_of(failure: Mapping[str, Any]) -> Problem:
    """A failed job's problem: the computation's own, or else what befell it and what to do about that."""
    if "status" in failure:
        return Problem(failure["status"], failure["detail"], failure.get("errors", ()))
    status, advice = _STATUS_AND_ADVICE.get(failure["mishap"], _STATUS_AND_ADVICE[Mishap.FAULT])
    return Problem(status, f"{failure['detail']} {advice}")


def _document(job: Job, result: Result | None = None) -> Response:
    document: dict[str, Any] = {"id": job.id, "status": job.outward_status, "progress": job.progress}
    if job.failure:
        document["problem"] = problem_of(job.failure).document()
    text = orjson.dumps(document)
    response = results.sent(text) if result is None else results.sent(result, text[:-1] + b',"result":', b"}")
    response.headers["Cache-Control"] = "no-store"
    if not job.status.finished:
        response.headers["Retry-After"] = str(_POLL_SECONDS)
    return response
