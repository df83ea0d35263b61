"""A real RQ worker, in a process of its own."""

import pickle
import sys
import zlib
from contextlib import contextmanager

import psutil
import pytest

from tests.processes import ROOT, eventually, running
from workers import presence, records
from workers.cache import Cache
from workers.connection import Connection, Unavailable, connect
from workers.jobs import Jobs
from workers.records import Status, Task


@contextmanager
def working(url, timeout=60, attempts=2):
    command = [sys.executable, "-m", "tests.workers.sample_worker", url, str(timeout), str(attempts)]
    with running(command, cwd=ROOT) as process, connect(url, 10) as client:
        eventually(lambda: presence.count(client, "1"))
        yield process, Jobs(Connection(url, timeout=10), version="1", max_queued=10, keep_seconds=60)


@pytest.fixture(scope="module")
def url(redis_server):
    """A database that is not emptied between tests, so that they can share a worker."""
    return redis_server.url + "?db=1"


@pytest.fixture(scope="module")
def worker(url):
    with working(url) as (process, jobs):
        yield process, jobs


@pytest.fixture
def jobs(worker):
    return worker[1]


def run(jobs, name, body=b""):
    return jobs.wait(jobs.submit(name, "me", Task(name, body)), 30)


def test_a_result_comes_back_whole_and_is_cached(jobs, url):
    body = bytes(range(256)) * 10_000
    job = run(jobs, "reverse", body)
    assert (job.status, job.progress, job.attempts) == (Status.SUCCEEDED, 1, 1)
    assert b"".join(jobs.result(job)) == body[::-1]
    assert b"".join(Cache(Connection(url), max_bytes=1, seconds=1).get(job.id)) == body[::-1]


def test_a_refusal_is_passed_on_and_not_retried(jobs):
    job = run(jobs, "refuse")
    assert (job.status, job.attempts, job.failure) == (Status.FAILED, 1, {"detail": "No.", "status": 422})


def test_a_fault_is_not_retried_and_does_not_quote_the_request(jobs):
    job = run(jobs, "fault", b"confidential")
    assert (job.attempts, job.failure["mishap"]) == (1, "fault")
    assert "confidential" not in str(job.failure)


def test_a_crash_is_retried_and_then_given_up(jobs):
    job = run(jobs, "crash")
    assert (job.status, job.attempts, job.failure["mishap"]) == (Status.FAILED, 2, "crash")


def test_what_ran_out_of_memory_is_not_retried(jobs):
    job = run(jobs, "exhaust")
    assert (job.status, job.attempts, job.failure["mishap"]) == (Status.FAILED, 1, "memory")


def test_a_running_job_shows_progress_and_cancelling_stops_it(worker):
    process, jobs = worker
    jobs.submit("linger", "me", Task("linger", b""))
    eventually(lambda: jobs.find("linger", "me").progress == 0.5)
    assert psutil.Process(process.pid).children()
    assert jobs.cancel("linger", "me").status is Status.CANCELLED
    eventually(lambda: not psutil.Process(process.pid).children())
    assert jobs.find("linger", "me").status is Status.CANCELLED


class Marker:
    """Makes a file if it is ever unpickled."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_nothing_in_redis_is_unpickled(worker, url, tmp_path):
    (process, jobs), marker = worker, pickle.dumps(Marker(tmp_path / "unpickled"))
    with connect(url, 10) as client:
        jobs.submit("blocker", "me", Task("linger", b""))
        eventually(lambda: jobs.find("blocker", "me").progress)
        job = jobs.submit("pickled", "me", Task("reverse", marker))
        delivery = records.delivery_queue(client, "1").fetch_job(job.delivery)
        client.hset(delivery.key, mapping={"data": zlib.compress(marker), "meta": marker, "result": marker})
        jobs.cancel("blocker", "me")
        assert jobs.result(jobs.wait(job, 30)) == marker[::-1]
    assert process.poll() is None
    assert not (tmp_path / "unpickled").exists()


def test_an_overrun_is_stopped_and_a_worker_that_leaves_says_so(redis_url):
    with working(redis_url, timeout=0.1) as (process, jobs):
        failure = run(jobs, "linger").failure
    assert failure["mishap"] == "overrun"
    assert "attempt 2: it ran past the time limit of 0.1 s" in failure["detail"]
    assert process.returncode == 0
    with pytest.raises(Unavailable, match="No worker"):
        jobs.check()
