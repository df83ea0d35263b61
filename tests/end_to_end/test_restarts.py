"""`wearcast serve` itself is stopped, killed and upgraded, with jobs queued and running."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.end_to_end.staging import Stage, assert_answered, cheap, family, fleet, gone, plan, send, submit
from tests.processes import eventually, serving

pytestmark = pytest.mark.slow


def test_sigterm_answers_those_who_wait_and_requeues_what_cannot_finish(tmp_path):
    stage = Stage(tmp_path)
    # With one attempt, a job that was counted as lost would fail.
    variables = {"WEARCAST_JOB_ATTEMPTS": "1", **stage.variables}
    with serving(tmp_path, **variables) as server, ThreadPoolExecutor() as pool:
        stage.hold()
        running = submit(server, plan())
        stage.horse()
        asked = fleet()
        waiting = pool.submit(send, server, asked, {"Prefer": "respond-async, wait=60"})
        eventually(lambda: server.metric("wearcast_queue_depth") == 1)
        members = family(server)
        server.process.terminate()
        assert waiting.result().status == 202
        assert server.process.wait(20) == 0
    eventually(lambda: all(map(gone, members)))
    stage.release()
    with serving(tmp_path, **variables) as server:
        assert_answered(server, running, (waiting.result().headers["Location"], asked))


def test_a_killed_serve_blocks_nothing_and_a_new_version_ends_its_jobs_but_serves_none_of_its_results(tmp_path):
    stage, inline = Stage(tmp_path), cheap()
    with serving(tmp_path, **stage.variables) as server:
        finished = submit(server, plan())
        assert_answered(server, finished)
        send(server, inline)
        assert {send(server, asked).headers["Cache-Status"] for asked in (inline, finished[1])} == {"wearcast; hit"}
        stage.hold("piece")
        split = submit(server, fleet())
        stage.horse(1, "piece")
        queued = submit(server, plan())
        members = family(server)
        server.process.kill()
    stage.amend("domain/errors.py", "# A new version.")
    with serving(tmp_path, port=server.port, **stage.variables) as server:
        eventually(lambda: all(map(gone, members)))
        stage.release()
        assert_answered(server, finished, split, queued)
        for asked in (inline, finished[1], queued[1]):
            assert send(server, asked, {"Prefer": "wait=30"}).headers["Cache-Status"] == "wearcast; fwd=miss"
