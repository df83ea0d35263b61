"""`wearcast api` and two `wearcast worker` on a separate Valkey with a password, which goes down, slow and full."""

import re
import signal
import subprocess
from contextlib import ExitStack, suppress
from urllib.parse import quote

import pytest
from redis import RedisError

from tests.end_to_end.staging import ASYNC, Stage, assert_answered, cheap, fleet, plan, send, submit
from tests.processes import WEARCAST, environment, events_in, eventually, running, serving
from tests.proxy import free_port
from workers.connection import connect
from workers.embedded import EmbeddedRedis

pytestmark = pytest.mark.slow

PASSWORD = "Quixotic/p@ss:word"
MAX_BYTES = 64 << 20


class Site:
    def __init__(self, folder, stack):
        self.folder, self._stack, self.stage = folder, stack, Stage(folder)
        self._port = free_port()
        url = f"redis://:{quote(PASSWORD, safe='')}@127.0.0.1:{self._port}"
        self.variables = {"REDIS_URL": url, "WEARCAST_LOG_LEVEL": "debug", **self.stage.variables}
        self.redis = stack.enter_context(connect(url, 10))
        self.start_valkey()
        self.start_workers()
        self.api = stack.enter_context(serving(folder, "api", **self.variables))

    def start_valkey(self):
        command = EmbeddedRedis(self.folder, "", MAX_BYTES).command
        options = ["--port", str(self._port), "--bind", "127.0.0.1", "--requirepass", PASSWORD]
        self.valkey = self._stack.enter_context(running([*command, *options]))

        def answers():
            with suppress(RedisError):
                return self.redis.ping()

        eventually(answers)

    def start_workers(self):
        with (self.folder / "workers").open("a") as log:
            options = {"env": environment(**self.variables), "stdout": log, "stderr": subprocess.STDOUT}
            self.workers = [self._stack.enter_context(running([WEARCAST, "worker"], **options)) for _ in range(2)]

    def await_ready(self):
        eventually(
            lambda: self.api.metric("wearcast_workers") == 2 and self.api.request("GET", "/readyz").status == 200
        )

    def assert_degraded(self, reason):
        eventually(lambda: reason in self.api.request("GET", "/readyz").json.get("detail", ""))
        refused = send(self.api, plan(), ASYNC)
        assert (refused.status, refused.headers["Retry-After"]) == (503, "5")
        assert reason in refused.json["detail"]
        assert "Quixotic" not in f"{refused.headers}{refused.body}"
        assert send(self.api, cheap()).status == self.api.request("GET", "/healthz").status == 200


@pytest.fixture(scope="module")
def shared_site(tmp_path_factory):
    with ExitStack() as stack:
        site = Site(tmp_path_factory.mktemp("site"), stack)
        yield site
    logs = site.api.log + (site.folder / "workers").read_text()
    assert events_in(logs)
    assert "Quixotic" not in logs
    assert "Traceback" not in logs


@pytest.fixture
def site(shared_site):
    shared_site.await_ready()
    yield shared_site
    shared_site.stage.release()


def busy(site):
    """Two jobs running, and one queued."""
    site.stage.hold()
    submitted = [submit(site.api, plan()) for _ in range(3)]
    site.stage.horse(2)
    return submitted


def assert_recovered(site, submitted):
    site.await_ready()
    assert_answered(site.api, *submitted, submit(site.api, plan()))


def test_the_workers_share_a_fleet_and_are_counted_by_the_api(site):
    site.stage.hold("piece")
    split = submit(site.api, fleet(), {"X-Request-Id": "from-afar"})
    assert {site.stage.horse(number, "piece").ppid() for number in (1, 2)} == {each.pid for each in site.workers}
    site.stage.release()
    assert_answered(site.api, split)
    assert site.api.metric("wearcast_jobs_total", operation="fleet/plan", outcome="succeeded") == 1
    pieces = [event for event in events_in((site.folder / "workers").read_text()) if "piece" in event]
    assert {event["request_id"] for event in pieces} == {"from-afar"}


def test_redis_down(site):
    submitted = busy(site)
    site.valkey.kill()
    site.valkey.wait()
    site.stage.release()
    site.assert_degraded("cannot be reached")
    assert site.api.metric("wearcast_redis_up") == 0
    assert site.api.metric("wearcast_requests_total", status="503") > 0
    site.start_valkey()
    assert_recovered(site, submitted)


def test_redis_slow(site):
    submitted = busy(site)
    site.valkey.send_signal(signal.SIGSTOP)
    try:
        site.stage.release()
        site.assert_degraded("too slow")
    finally:
        site.valkey.send_signal(signal.SIGCONT)
    assert_recovered(site, submitted)


def test_redis_full(site):
    submitted = busy(site)
    # Its limit falls below what it holds, so it refuses every write, the workers' too.
    site.redis.config_set("maxmemory", 1)
    try:
        site.stage.release()
        site.assert_degraded("full")
    finally:
        site.redis.config_set("maxmemory", MAX_BYTES)
    assert_recovered(site, submitted)


def test_a_password_that_is_refused(site):
    with site.redis.client() as kept:
        kept.config_set("requirepass", "another")
        try:
            kept.client_kill_filter(_type="normal", skipme=True)
            site.assert_degraded("credentials")
            eventually(lambda: re.search("AuthenticationError|credentials", (site.folder / "workers").read_text()))
        finally:
            kept.config_set("requirepass", PASSWORD)
    assert_recovered(site, [])


def test_sigterm_lets_short_jobs_finish_and_then_no_worker_is_alive(site):
    *running_jobs, queued = busy(site)
    for worker in site.workers:
        worker.terminate()
    site.stage.release()
    assert [worker.wait(20) for worker in site.workers] == [0, 0]
    site.assert_degraded("No worker")
    assert (site.api.metric("wearcast_workers"), site.api.metric("wearcast_queue_depth")) == (0, 1)
    assert_answered(site.api, *running_jobs)
    site.start_workers()
    assert_recovered(site, [queued])
