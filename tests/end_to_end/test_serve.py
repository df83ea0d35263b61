"""`wearcast serve` and its roles, as a user runs them."""

import signal
import subprocess

import psutil
import pytest

from tests.processes import EXAMPLE, WEARCAST, environment, eventually, running, serving

AFRESH_BY_A_WORKER = {"Prefer": "respond-async", "Cache-Control": "no-cache"}


def test_the_example_goes_through_a_worker_and_is_then_a_cache_hit(server):
    accepted = server.request("POST", "/v1/plan", EXAMPLE.read_bytes(), AFRESH_BY_A_WORKER)
    assert accepted.status == 202
    result = server.finished(accepted.headers["Location"])["result"]
    assert result["recommendation"]["interval"] == pytest.approx(10)
    assert result["recommendation"]["cost_rate"] == pytest.approx(0.6205, abs=1e-4)

    hit = server.request("POST", "/v1/plan", EXAMPLE.read_bytes())
    assert (hit.status, hit.headers["Cache-Status"], hit.json) == (200, "wearcast; hit", result)
    assert server.request("POST", "/v1/plan", EXAMPLE.read_bytes(), {"Cache-Control": "no-cache"}).body == hit.body


def test_a_heavy_request_waits_for_its_result_or_its_refusal(server, example):
    rows = 200_000
    example["records"] = {"age": [1 + row / rows for row in range(rows)], "failed": [row % 2 for row in range(rows)]}
    answered = server.request("POST", "/v1/plan", example, {"Prefer": "wait=50"})
    assert answered.status == 200
    assert answered.json["recommendation"]["cost_rate"] > 0

    example["records"]["age"][7] = -1
    refused = server.request("POST", "/v1/plan", example, {"Prefer": "wait=50"})
    assert (refused.status, refused.json["errors"][0]["pointer"]) == (422, "/records/age/7")


def test_what_gunicorn_refuses_is_a_problem_too(server):
    refused = server.request("GET", "/" + "a" * 5000)
    assert (refused.headers["Content-Type"], refused.json["status"]) == ("application/problem+json", refused.status)


@pytest.mark.parametrize(("taken", "said"), [("port", "with --port"), ("folder", "in use by another")])
def test_it_takes_over_nothing_that_is_in_use(server, tmp_path, taken, said):
    port, folder = (server.port, tmp_path) if taken == "port" else (0, server.folder / "data")
    command = [WEARCAST, "serve", "--port", str(port), "--data-dir", str(folder)]
    second = subprocess.run(command, env=environment(), capture_output=True, text=True, timeout=30)
    assert (second.returncode, second.stdout, second.stderr.count("\n")) == (2, "", 1)
    assert said in second.stderr
    assert server.request("GET", "/readyz").status == 200


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["Ctrl-C", "SIGTERM"])
def test_it_stops_everything_without_complaint(tmp_path, redis_url, stop):
    # One run has the embedded Redis, and the other a Redis that is not its own to stop.
    with serving(tmp_path, REDIS_URL=redis_url if stop is signal.SIGTERM else "") as server:
        assert server.request("GET", "/readyz").status == 200
        family = psutil.Process(server.process.pid).children(recursive=True)
        assert any(member.name().endswith("-server") for member in family) == (stop is signal.SIGINT)
        server.process.send_signal(stop)
        assert server.process.wait(20) == 0
    assert not psutil.wait_procs(family, timeout=5)[1]
    said = [event["message"] for event in server.events if event["level"] == "info"]
    assert len(said) == len(server.events)
    assert all("embedded server" in each for each in said)
    assert any(each.startswith("The embedded server is ") for each in said) == (stop is signal.SIGINT)
    assert server.log.endswith(f"Wearcast is listening on http://127.0.0.1:{server.port} (documentation at /docs)\n")


def test_api_and_worker_run_apart_on_one_redis(tmp_path, redis_url):
    with (
        running([WEARCAST, "worker"], env=environment(REDIS_URL=redis_url)) as worker,
        serving(tmp_path, "api", REDIS_URL=redis_url, WEARCAST_MAX_BODY_BYTES="10000") as api,
    ):
        eventually(lambda: api.request("GET", "/readyz").status == 200)
        accepted = api.request("POST", "/v1/plan", EXAMPLE.read_bytes(), AFRESH_BY_A_WORKER)
        assert api.finished(accepted.headers["Location"])["status"] == "succeeded"
        # A body sent in chunks states no length, and is held to the limit all the same.
        assert api.request("POST", "/v1/plan", iter([EXAMPLE.read_bytes()])).status == 200
        assert api.request("POST", "/v1/plan", iter([EXAMPLE.read_bytes() + b" " * 10_000])).status == 413
    assert (worker.returncode, api.process.returncode) == (0, 0)


def test_an_overlong_address_or_header_gets_a_documented_problem(server):
    documented = server.request("GET", "/openapi.json").json["paths"]["/v1/records/import"]["post"]["responses"]
    for query, headers, status in (("x" * 5000, {}, 414), ("", {"X-Note": "x" * 9000}, 431)):
        reply = server.request("POST", f"/v1/records/import?ignore_words={query}", b"a", headers)
        assert reply.status == reply.json["status"] == status
        assert str(status) in documented
