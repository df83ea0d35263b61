"""Work that is slower or larger than a web process should take on, and forgetting it afterwards."""

import gzip
import http.client
import json
import time
import zipfile
from contextlib import closing
from dataclasses import replace
from io import BytesIO

import pytest

from service import tasks
from service.operations import OPERATIONS
from service.version import code_version
from tests.end_to_end.staging import plan, send, submit
from workers import presence, records

WAIT = {"Prefer": "wait=60"}


def large_fleet(failure):
    """Its result is several blocks long."""
    kind = {"name": "a", "lifetime": {"kind": "weibull", "shape": 2, "scale": 9}}
    assets = {"id": list(range(30_000)), "type": ["a"] * 30_000, "age": [index / 7000 for index in range(30_000)]}
    return "fleet/plan", {"types": [kind | {"costs": {"preventive": 1, "failure": failure}}], "assets": assets}


def test_work_that_outruns_its_estimate_becomes_a_job(make_client, redis, monkeypatch, example):
    def endless(request, progress):
        while True:
            try:
                sum(range(1000))
            except Exception:
                pytest.fail("The computation could have swallowed it.")

    monkeypatch.setitem(OPERATIONS, "plan", replace(OPERATIONS["plan"], run=endless, seconds=lambda _: 0))
    client = make_client()
    presence.announce(redis, code_version(), "this test")
    accepted = client.post("/v1/plan", json=example, headers={"Prefer": "wait=0"})
    assert (accepted.status_code, records.read(redis, accepted.json["id"]).status) == (202, "queued")


def test_a_large_result_and_its_table_come_whole_from_a_worker(server):
    route, request = asked = large_fleet(5)
    expected = tasks.compute(route, json.dumps(request).encode())
    table, before = OPERATIONS[route].csv(expected), server.metric("wearcast_jobs_total", operation="fleet/plan.csv")
    assert len(expected) > 2 << 20
    assert send(server, asked, WAIT | {"Accept": "text/csv"}).body == table
    assert server.metric("wearcast_jobs_total", operation="fleet/plan.csv") == before + 1
    assert send(server, asked, WAIT).body == expected

    location, _ = submit(server, asked, {"Cache-Control": "no-cache"})
    assert server.finished(location)["result"] == json.loads(expected)
    assert server.request("GET", location, headers={"Accept": "text/csv"}).body == table


@pytest.mark.parametrize("finished", [True, False])
def test_a_job_that_is_forgotten_leaves_nothing(server, finished):
    location, asked = submit(server, plan())
    if finished:
        server.finished(location)
        assert server.request("DELETE", location).json["status"] == "succeeded"
        assert send(server, asked).headers["Cache-Status"] == "wearcast; hit"
    assert server.request("DELETE", f"{location}?forget=maybe").status == 422
    assert server.request("DELETE", f"{location}?forget=true").status == 200
    assert server.request("GET", location).status == server.request("DELETE", f"{location}?forget=true").status == 404
    assert send(server, asked).headers["Cache-Status"] == "wearcast; fwd=miss"


def zipped(data):
    with zipfile.ZipFile(packed := BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("log.csv", data)
    return packed.getvalue()


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped, lambda data: data.decode().encode("utf-16")])
def test_an_import_that_cannot_fit_is_refused_before_it_is_queued(make_client, pack):
    log = pack(b"asset,date,event\n" + b"P-101,2024-01-31,failure\n" * 100_000)
    refused = make_client(max_memory_bytes=40_000_000).post("/v1/records/import", data=log)
    assert refused.status_code == 422
    assert "WEARCAST_MAX_MEMORY_BYTES" in refused.json["detail"]
    assert "Split the export" in refused.json["detail"]
    # It fits in twice that, and goes on to find that no worker runs.
    assert make_client(max_memory_bytes=80_000_000).post("/v1/records/import", data=log).status_code == 503


def test_a_connection_outlasts_two_idle_seconds(server):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        for pause in (3.2, 0):
            connection.request("GET", "/healthz")
            assert json.loads(connection.getresponse().read()) == {"status": "ok"}
            time.sleep(pause)
