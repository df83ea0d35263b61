"""`kill -9` of each process under `wearcast serve`, with jobs queued and running."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.end_to_end.staging import ASYNC, Stage, assert_answered, cheap, fleet, gone, plan, role, send, submit
from tests.processes import eventually, serving

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def staged(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deaths")
    stage = Stage(folder)
    with serving(folder, WEARCAST_WORKERS="2", WEARCAST_WEB_PROCESSES="2", **stage.variables) as server:
        yield server, stage
    assert all(event["message"] for event in server.events)


@pytest.fixture
def server(staged):
    eventually(lambda: staged[0].metric("wearcast_workers") >= 2)
    return staged[0]


@pytest.fixture
def stage(staged):
    yield staged[1]
    staged[1].release()


def test_a_job_that_keeps_killing_its_horse_fails_and_can_be_sent_again(server, stage):
    crashes = server.metric("wearcast_jobs_total", outcome="crash")
    stage.hold()
    location, asked = submit(server, plan())
    for attempt in (1, 2, 3):
        stage.horse(attempt).kill()
    problem = server.finished(location)["problem"]
    assert (problem["status"], "attempt 3" in problem["detail"], len(stage.arrivals())) == (503, True, 3)
    assert server.metric("wearcast_jobs_total", outcome="crash") == crashes + 1
    stage.release()
    assert_answered(server, submit(server, asked))


def test_a_split_fleet_outlives_a_horse_and_a_whole_worker(server, stage):
    stage.hold("piece")
    split = submit(server, fleet(), {"X-Request-Id": "the-fleet"})
    one, another = stage.horse(1, "piece"), stage.horse(2, "piece")
    queued = submit(server, plan())
    worker = another.parent()
    one.kill()
    worker.kill()
    eventually(lambda: gone(another))
    stage.release()
    assert_answered(server, split, queued)
    eventually(lambda: len(role(server, "service worker")) == 2)

    told = [event for event in server.events if event.get("request_id") == "the-fleet" and "job" in event]
    assert {f"/v1/jobs/{event['job']}" for event in told} == {split[0]}
    assert {event["piece"] for event in told if event["message"].startswith("Attempt lost")} == {0, 1}
    assert server.metric("wearcast_job_retries_total", operation="fleet/plan", reason="crash") == 2


def test_jobs_and_counts_outlive_the_web_processes_and_jobs_the_whole_api(server, stage):
    stage.hold()
    submitted = [submit(server, plan()) for _ in range(3)]
    stage.horse(2)
    counted = server.metric("wearcast_requests_total", route="/v1/plan")
    (api,) = role(server, "service api")
    for victims in (api.children(), [api]):
        dying = [*victims, *api.children()]
        for victim in victims:
            victim.kill()
        eventually(lambda dying=dying: all(map(gone, dying)))
        # The socket stays open meanwhile, so no caller is refused.
        assert send(server, cheap()).status == 200
        assert server.metric("wearcast_requests_total", route="/v1/plan") == (0 if api in victims else counted)
    stage.release()
    assert_answered(server, *submitted)
    assert len(stage.arrivals()) == 3


def test_jobs_outlive_the_embedded_valkey_and_none_starts_over(server, stage):
    stage.hold()
    submitted = [submit(server, asked) for asked in (plan(), fleet(), plan())]
    stage.horse(2)
    (valkey,) = role(server, "-server")
    valkey.kill()
    stage.release()
    assert_answered(server, *submitted)
    assert len(stage.arrivals()) == 3


def test_cancelling_stops_every_running_piece(server, stage):
    stage.hold("piece")
    location, _ = submit(server, fleet())
    horses = [stage.horse(number, "piece") for number in (1, 2)]
    assert server.request("DELETE", location).json["status"] == "cancelled"
    eventually(lambda: all(map(gone, horses)))
    assert_answered(server, submit(server, plan()))
    assert len(stage.arrivals("piece")) == 2


def test_fifty_identical_requests_make_one_job(server, stage):
    stage.hold()
    asked = plan()
    with ThreadPoolExecutor(50) as pool:
        (location,) = set(pool.map(lambda _: send(server, asked, ASYNC).headers["Location"], range(50)))
    stage.release()
    assert_answered(server, (location, asked))
    assert len(stage.arrivals()) == 1


def test_fifty_identical_cheap_requests_compute_once(server):
    asked = cheap()
    with ThreadPoolExecutor(50) as pool:
        replies = list(pool.map(lambda _: send(server, asked), range(50)))
    assert len({reply.body for reply in replies}) == 1
    assert [reply.headers["Cache-Status"] for reply in replies].count("wearcast; fwd=miss") == 1
