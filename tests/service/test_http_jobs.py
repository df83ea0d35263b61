"""202s and jobs, through Flask's test client and a real Redis. The test takes the worker's part."""

import json
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest

from service.http import asking
from service.version import code_version
from tests.processes import eventually
from workers import presence, records
from workers.attempts import Attempts
from workers.connection import Connection
from workers.records import Mishap

ASYNC = {"Prefer": "respond-async"}


@pytest.fixture(autouse=True)
def attempts(redis, redis_url):
    presence.announce(redis, code_version(), "this test")
    return Attempts(Connection(redis_url), version=code_version(), max_attempts=1, keep_seconds=60)


@pytest.fixture
def begin(attempts, redis):
    """Begins the job that is queued, once there is one."""

    def begin():
        (job_id,) = eventually(lambda: redis.zrange(records.LEASES, 0, -1))
        job = records.read(redis, job_id.decode())
        return attempts.begin(job.id, job.delivery)

    return begin


@pytest.fixture
def send_heavy(example):
    """Sends a request that is too long to be read by the web process."""
    body = json.dumps(example) + " " * 2_000_000
    return lambda client, prefer="": client.post(
        "/v1/plan", data=body, content_type="application/json", headers={"Prefer": prefer}
    )


def test_a_job_is_followed_from_the_queue_to_its_result(client, example, attempts, begin):
    accepted = client.post("/v1/plan", json=example, headers=ASYNC)
    job_id, location = accepted.json["id"], accepted.headers["Location"]
    assert (accepted.status_code, location) == (202, f"/v1/jobs/{job_id}")
    assert (accepted.headers["Retry-After"], accepted.headers["Preference-Applied"]) == ("1", "respond-async")
    assert accepted.json == {"id": job_id, "status": "queued", "progress": 0}

    attempt = begin()
    attempts.report(attempt, 0.25)
    joined = client.post("/v1/plan", json=example, headers=ASYNC | {"Cache-Control": "no-cache"})
    assert joined.json == client.get(location).json == {"id": job_id, "status": "running", "progress": 0.25}

    attempts.succeed(attempt, b'{"a":1}')
    assert client.get(location).json == {"id": job_id, "status": "succeeded", "progress": 1, "result": {"a": 1}}


def test_a_cancelled_job_can_be_sent_again(client, example):
    location = client.post("/v1/plan", json=example, headers=ASYNC).headers["Location"]
    assert client.delete(location).json["status"] == client.get(location).json["status"] == "cancelled"
    assert client.post("/v1/plan", json=example, headers=ASYNC).json["status"] == "queued"


@pytest.mark.parametrize("body", [b"[" + b"1," * 1_000_000, b"[" + b'{"low":1},' * 5000], ids=["column", "objects"])
def test_a_body_that_is_slow_to_read_goes_to_a_worker_unread(client, attempts, begin, body):
    response = client.post("/v1/plan", data=body, content_type="application/json", headers={"Prefer": "wait=0"})
    assert response.status_code == 202
    assert attempts.task(begin()).body == body


@pytest.mark.parametrize(
    ("mishap", "status", "advice"),
    [
        (Mishap.CRASH, 503, "Send it again"),
        (Mishap.OVERRUN, 504, "WEARCAST_JOB_TIMEOUT_SECONDS"),
        (Mishap.MEMORY, 413, "more memory"),
    ],
)
def test_a_mishap_says_what_to_do(client, send_heavy, attempts, begin, mishap, status, advice):
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(send_heavy, client)
        attempt = begin()
        attempts.abandon(attempt, mishap, "it went wrong")
        response = waiting.result()
    assert (response.status_code, "Retry-After" in response.headers) == (status, status == 503)
    assert advice in response.json["detail"]
    assert client.get(f"/v1/jobs/{attempt.id}").json["problem"] == response.json


def test_only_half_the_threads_wait_and_they_hear_of_a_cancellation(make_client, send_heavy):
    app = make_client(web_threads=2).application
    with ThreadPoolExecutor() as pool:
        answers = as_completed([pool.submit(send_heavy, app.test_client()) for _ in range(2)])
        unseated = next(answers).result()
        assert unseated.status_code == 202
        app.test_client().delete(unseated.headers["Location"])
        assert next(answers).result().status_code == 409


def test_the_wait_has_a_ceiling(make_client, send_heavy):
    assert send_heavy(make_client(max_wait_seconds=0), "wait=3600").status_code == 202


@pytest.mark.parametrize(
    ("prefer", "respond_async", "seconds"),
    [
        ("", False, 10),
        ("Wait = 3; note, wait=5", False, 3),
        ("respond-async", True, 0),
        ('return=minimal, respond-async, wait="2"', True, 2),
        ("wait=-1", False, 10),
        ("wait=nan", False, 10),
    ],
)
def test_preferences_are_read_as_rfc_7240_has_them(client, prefer, respond_async, seconds):
    with client.application.test_request_context(headers={"Prefer": prefer}):
        assert asking.preferences() == asking.Preferences(respond_async, seconds, recompute=False)
