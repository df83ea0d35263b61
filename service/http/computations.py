"""`POST /v1/<operation>`: answered from the cache, in this process, or by a worker."""

from contextlib import suppress
from functools import partial
from hashlib import sha256

import orjson
from flask import Blueprint, Response

from service import limits
from service.documents import canonical, reading_seconds
from service.http import asking, results, uploads
from service.http.budget import Budget, OverBudget
from service.http.jobs import accepted, problem_of, table_of, tabulating
from service.http.results import Waiting
from service.http.sharing import Sharing
from service.operations import OPERATIONS
from service.operations.operation import Operation
from service.problems import Problem
from service.schemas.upload import Upload
from service.settings import Settings
from service.version import code_version
from workers.cache import Cache
from workers.jobs import Jobs
from workers.records import Job, Status, Task
from workers.stored import Result

# Work estimated to take no longer than this is done in the web process.
INLINE_SECONDS = 0.05
# An estimate is sometimes wrong. Work that has used this much CPU time there is stopped, and becomes a job. So is work
# that has outlasted the caller's wait, or a second if that is longer.
BUDGET_SECONDS = 0.5
# A body that takes longer than this merely to read would hold up every thread of the process: a worker gets it unread.
# A shorter one is read here even if it is then queued, so that bad input is refused at once.
READING_SECONDS = 0.025
# Past this length, not even the estimate is worth its time.
_UNREAD_BYTES = 1 << 20


def blueprint(settings: Settings, cache: Cache, jobs: Jobs, waiting: Waiting) -> Blueprint:
    routes = Blueprint("computations", __name__)
    computations = _Computations(settings, cache, jobs, waiting)
    for name in OPERATIONS:
        routes.add_url_rule(f"/v1/{name}", name, partial(computations.answer, name), methods=["POST"])
    return routes


class _Computations:
    def __init__(self, settings: Settings, cache: Cache, jobs: Jobs, waiting: Waiting) -> None:
        self._settings = settings
        self._cache = cache
        self._sharing = Sharing(cache)
        self._jobs = jobs
        self._waiting = waiting
        # A fleet's result lists the types that were over a limit, so it holds only for these limits.
        self._basis = [code_version(), *(getattr(settings, limit.setting) for limit in limits.ALL)]

    def answer(self, name: str) -> Response:
        body = self._body(OPERATIONS[name])
        wishes, caller = asking.preferences(), asking.caller()
        deadline = self._waiting.deadline(wishes.wait_seconds)
        with limits.applying(self._settings):
            outcome = self._take(name, caller, body, wishes)
        if isinstance(outcome, Response):
            return outcome
        del body
        if outcome.status is Status.SUCCEEDED:
            return self._outcome(outcome, "hit", wishes, deadline)
        return self._outcome(self._waiting.until(deadline, outcome), _forwarded(wishes), wishes, deadline)

    def _body(self, operation: Operation) -> bytes:
        if isinstance(operation.request, Upload):
            return operation.pack(*uploads.received(self._settings))
        asking.require_json()
        return asking.body(self._settings)

    def _take(self, name: str, caller: str, body: bytes, wishes: asking.Preferences) -> Response | Job:
        """The answer if it is cached or cheap, and otherwise the job that will give it."""
        operation = OPERATIONS[name]
        is_json = not isinstance(operation.request, Upload)
        light = len(body) < _UNREAD_BYTES and (not is_json or reading_seconds(body) <= READING_SECONDS)
        document = operation.parse(body) if light else None
        key = _key([self._basis, caller, name], canonical(document) if light and is_json else body)

        result = None if wishes.recompute else self._cache.get(key)
        # The table of a large result is for a worker to make, from the result of a job.
        if isinstance(result, bytes) or (result and not results.wants_table(name)):
            return _result(name, result, "hit")

        # A file is not read to be sized up, so one that cannot fit is refused before it is queued.
        if light or not is_json:
            with suppress(OverBudget):
                budget = Budget(BUDGET_SECONDS, max(wishes.wait_seconds, 1))
                request, seconds = budget.run(partial(_admitted, operation, document if light else body))
                if light and seconds <= INLINE_SECONDS and not wishes.respond_async and result is None:
                    compute = partial(budget.run, partial(operation.compute, request))
                    found, computed = self._sharing.once(key, compute, recompute=wishes.recompute)
                    return _result(name, found, _forwarded(wishes) if computed or wishes.recompute else "hit")
                del document, request

        return self._jobs.submit(key, caller, Task(name, body), recompute=wishes.recompute)

    def _outcome(self, job: Job, cache_status: str, wishes: asking.Preferences, deadline: float) -> Response:
        if job.failure:
            raise problem_of(job.failure)
        if job.status is Status.CANCELLED:
            raise Problem(409, "The job was cancelled while this request waited for it. Send it again to restart it.")
        if job.status is Status.SUCCEEDED and (result := self._jobs.result(job)) is not None:
            if not results.wants_table(job.task_name):
                return _result(job.task_name, result, cache_status)
            if table := table_of(job, result, self._jobs, self._waiting, deadline):
                return _marked(job.task_name, table, cache_status)
            job = tabulating(job)
        response = accepted(job)
        if wishes.respond_async:
            response.headers["Preference-Applied"] = "respond-async"
        return response


def _key(context: object, request: bytes) -> str:
    """Names a result in the cache, and the job that computes it."""
    digest = sha256(orjson.dumps(context))
    digest.update(request)
    return digest.hexdigest()[:40]


def _forwarded(wishes: asking.Preferences) -> str:
    return "fwd=request" if wishes.recompute else "fwd=miss"


def _admitted(operation: Operation, document: object) -> tuple[object, float]:
    """A request, and the seconds that it should take."""
    request = operation.load(document)
    return request, operation.admit(request)


def _result(name: str, result: Result, cache_status: str) -> Response:
    if isinstance(result, bytes) and results.wants_table(name):
        return _marked(name, results.small_table(name, result), cache_status)
    return _marked(name, results.sent(result), cache_status)


def _marked(name: str, response: Response, cache_status: str) -> Response:
    response.headers.add("Cache-Status", f"wearcast; {cache_status}")
    return results.varying(name, response)
