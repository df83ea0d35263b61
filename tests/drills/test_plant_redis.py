"""`wearcast serve` on the Redis that a plant gives it: one that fails over, has an ACL or TLS, evicts, or fills up."""

import resource
import subprocess

import pytest

from tests.drills.embedded import older_servers
from tests.end_to_end.staging import ASYNC, Stage, assert_answered, cheap, fleet, plan, send, submit
from tests.processes import eventually, redis_on_loopback, serving
from tests.proxy import free_port, proxy
from workers import fitness

pytestmark = pytest.mark.slow


def assert_said(server, *words):
    """/readyz, a refused job and the log all give the cause, and cheap work goes on."""

    def has(text):
        return all(word in text for word in words)

    eventually(lambda: has(server.request("GET", "/readyz").json.get("detail", "")))
    assert any(has(event["message"]) for event in server.events)
    assert send(server, cheap()).status == 200
    assert "Traceback" not in server.log


def assert_works(server):
    eventually(lambda: server.request("GET", "/readyz").status == 200)
    assert_answered(server, submit(server, plan()))


def test_after_a_failover_every_job_that_the_replica_had_is_answered(tmp_path):
    stage = Stage(tmp_path)
    with (
        redis_on_loopback(tmp_path / "old", "--repl-diskless-sync-delay", "0") as (old_port, _, old),
        redis_on_loopback(tmp_path / "new", "--replicaof", "127.0.0.1", str(old_port)) as (new_port, _, new),
        proxy(old_port) as address,
        serving(
            tmp_path, REDIS_URL=f"redis://127.0.0.1:{address.port}", WEARCAST_WORKERS="2", **stage.variables
        ) as server,
    ):
        stage.hold()
        submitted = [submit(server, asked) for asked in (plan(), fleet(), plan(), plan())]
        stage.horse(2)
        old.set("mark", 1)
        eventually(lambda: new.info("replication")["master_link_status"] == "up" and new.get("mark"))
        new.replicaof("NO", "ONE")
        old.replicaof("127.0.0.1", new_port)
        address.target = new_port
        stage.release()
        assert_answered(server, *submitted)
        assert_works(server)
        assert "Traceback" not in server.log


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    """The service as a user who may send only the commands and touch only the keys that the manual lists."""
    folder = tmp_path_factory.mktemp("guarded")
    with redis_on_loopback(folder / "redis") as (port, process, admin):

        def allow(*changes):
            rules = ["resetkeys", "~wearcast:*", "~rq:*", "-@all", *(f"+{name}" for name in fitness.COMMANDS)]
            admin.execute_command("ACL", "SETUSER", "plant", "on", ">secret", *rules, *changes)

        allow()
        with serving(folder, REDIS_URL=f"redis://plant:secret@127.0.0.1:{port}") as server:
            yield server, allow, admin, process


def test_the_listed_commands_are_enough(guarded):
    server, _, admin, _ = guarded
    admin.acl_log_reset()
    location, asked = submit(server, fleet(30))
    assert_answered(server, (location, asked), submit(server, plan()))
    assert server.request("DELETE", f"{location}?forget=true").status == 200
    assert server.metric("wearcast_workers") == 1
    # The library names itself to the server on connecting, and does not mind a refusal.
    assert [entry["object"] for entry in admin.acl_log() if not entry["object"].startswith("client")] == []


@pytest.mark.parametrize("command", ["info", "eval", "zadd", "multi", "blmove"])
def test_a_forbidden_command_is_named(guarded, command):
    server, allow, *_ = guarded
    allow(f"-{command}")
    try:
        assert_said(server, "ACL", f"+{command}")
    finally:
        allow()
    assert_works(server)


def test_forbidden_keys_are_named(guarded):
    server, allow, *_ = guarded
    allow("resetkeys", "~wearcast:*")
    try:
        assert_said(server, "ACL", "~rq:*")
    finally:
        allow()
    assert_works(server)


def test_a_policy_that_evicts_is_a_warning(guarded):
    server, _, admin, _ = guarded
    admin.config_set("maxmemory-policy", "allkeys-lru")
    try:
        (warning,) = eventually(lambda: server.request("GET", "/readyz").json.get("warnings"))
    finally:
        admin.config_set("maxmemory-policy", "noeviction")
    assert warning["code"] == "eviction_policy"
    assert "allkeys-lru" in warning["detail"]
    assert warning["detail"] in [event["message"] for event in server.events]
    assert server.request("GET", "/readyz").json == {"status": "ready"}


def test_a_disk_that_takes_no_more(tmp_path):
    """A limit on the size of files fails a write just as a full disk does."""
    with redis_on_loopback(tmp_path / "redis", launcher=["sh", "-c", 'trap "" XFSZ; exec "$@"', "sh"]) as found:
        port, process, _ = found
        with serving(tmp_path, REDIS_URL=f"redis://127.0.0.1:{port}") as server:
            before = resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
            assert_said(server, "disk", "full")
            assert "disk" in send(server, plan(), ASYNC).json["detail"]
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, before)
            assert_works(server)


@pytest.fixture(scope="module")
def encrypted(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=redis -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    options = f"--tls-port {port} --tls-auth-clients no --tls-key-file {key} --tls-cert-file {certificate}".split()
    with redis_on_loopback(folder / "redis", *options, program=older_servers()[0].path) as (plain, _, _):
        yield {"tls": port, "plain": plain, "certificate": certificate}


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("rediss://127.0.0.1:{tls}", ["TLS", "certificate", "ssl_ca_certs"]),
        ("rediss://127.0.0.1:{plain}", ["TLS", "handshake", "redis://"]),
        ("redis://127.0.0.1:{tls}", ["TLS", "rediss://"]),
    ],
)
def test_each_mistake_with_tls_has_its_own_cure(tmp_path, encrypted, url, words):
    with serving(tmp_path, "api", REDIS_URL=url.format(**encrypted)) as server:
        assert_said(server, *words)


def test_jobs_run_over_tls(tmp_path, encrypted):
    url = "rediss://127.0.0.1:{tls}?ssl_ca_certs={certificate}".format(**encrypted)
    with serving(tmp_path, REDIS_URL=url) as server:
        assert_works(server)
