"""The one place where settings become the objects that talk to Redis."""

from collections.abc import Callable

from service import tasks
from service.operations.operation import Round
from service.problems import Problem
from service.settings import Settings
from service.version import code_version
from workers import census, worker
from workers.attempts import Attempts
from workers.cache import Cache
from workers.connection import Connection
from workers.horse import Failed
from workers.jobs import Jobs
from workers.records import Pieces, Step, Task

# A web process would rather compute a cheap result again than wait long for the cache.
_WEB_CACHE_TIMEOUT_SECONDS = 0.2
_CENSUS_TIMEOUT_SECONDS = 1.0


def web_cache(settings: Settings) -> Cache:
    return _cache(settings, Connection(settings.require_redis_url(), _WEB_CACHE_TIMEOUT_SECONDS))


def jobs(settings: Settings) -> Jobs:
    return Jobs(
        Connection(settings.require_redis_url()),
        version=code_version(),
        max_queued=settings.max_queued_jobs,
        keep_seconds=settings.job_retention_seconds,
    )


def census_taker(settings: Settings) -> Callable[[], census.Census]:
    connection = Connection(settings.require_redis_url(), _CENSUS_TIMEOUT_SECONDS)
    return lambda: census.take(connection, code_version())


def run_worker(settings: Settings) -> None:
    url = settings.require_redis_url()
    connection = Connection(url)
    attempts = Attempts(
        connection,
        version=code_version(),
        max_attempts=settings.job_attempts,
        keep_seconds=settings.job_retention_seconds,
    )
    worker.work(url, perform, attempts, _cache(settings, connection), timeout=settings.job_timeout_seconds)


def perform(task: Task, progress: Callable[[float], None]) -> bytes | Pieces:
    """The function that workers are handed."""
    try:
        match task.step:
            case Step.START:
                return _for_workers(tasks.start(task.name, task.body, progress))
            case Step.WHOLE:
                return tasks.compute(task.name, task.body, progress)
            case Step.PIECE:
                return tasks.piece(task.name, task.body, progress)
            case Step.JOIN:
                return _for_workers(tasks.join(task.name, task.body, task.results))
    except Problem as problem:
        raise Failed(problem.document()) from None


def _for_workers(answer: bytes | Round) -> bytes | Pieces:
    return answer if isinstance(answer, bytes) else Pieces(answer.pieces, answer.until)


def _cache(settings: Settings, connection: Connection) -> Cache:
    return Cache(connection, max_bytes=settings.cache_bytes, seconds=settings.cache_seconds)
