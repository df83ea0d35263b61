"""The bytes of what has been deleted or has expired leave the data folder."""

import time

import pytest

from tests.drills.embedded import client_of, each_server, holds, increment, opened
from tests.processes import eventually, serving
from workers.embedded import files, programs
from workers.embedded.rewriting import rewrite
from workers.embedded.upkeep import upkeep

pytestmark = pytest.mark.slow


@each_server()
def test_one_rewrite_drops_what_is_deleted_and_what_has_expired_unseen(tmp_path, program):
    with opened(tmp_path, program) as (server, client):
        # Among so many keys that are yet to expire, the server is slow to come across one that has.
        client.eval("for i = 1, 50000 do redis.call('SET', i, 'kept', 'EX', 1000) end", 0)
        client.pipeline().set("a", "deleted-value").delete("a").set("b", "expired-value", px=20).execute()
        time.sleep(0.03)
        # The server puts off a write to its file while the last one is being synced.
        assert eventually(lambda: holds(tmp_path, b"deleted-value"), 3)
        rewrite(server, lambda: False)
        assert not holds(tmp_path, b"-value")
        assert client.dbsize() == 50000


def test_a_file_that_nothing_has_been_written_to_is_not_rewritten_again(tmp_path):
    with opened(tmp_path, programs.preferred()) as (server, client), upkeep(server, 0.2):
        client.set("a", "kept")
        eventually(lambda: b"kept" in b"".join(file.read_bytes() for file in tmp_path.glob("*/*.2.base.aof")))
        time.sleep(1)
        assert files.parts(tmp_path).base.name == "appendonly.aof.2.base.aof"


def test_serve_purges_within_the_setting_again_and_again(tmp_path):
    folder = tmp_path / "data"
    with serving(tmp_path, WEARCAST_PURGE_SECONDS="4") as serve, client_of(serve) as client:
        for _ in range(2):
            client.mset({"a": "deleted-value", "b": "expired-value", "c": "kept-value"})
            assert eventually(lambda: holds(folder, b"deleted-value"), 3)
            client.pipeline().delete("a").pexpire("b", 10).execute()
            eventually(lambda: not holds(folder, b"ed-value"), 4)
            assert holds(folder, b"kept-value")


def test_a_request_and_its_result_leave_once_their_job_has_expired(tmp_path, example):
    example["costs"]["failure"] = 7.123456789
    short = {"WEARCAST_JOB_RETENTION_SECONDS": "2", "WEARCAST_CACHE_SECONDS": "1", "WEARCAST_PURGE_SECONDS": "4"}
    with serving(tmp_path, **short) as serve:
        location = serve.request("POST", "/v1/plan", example, {"Prefer": "respond-async"}).headers["Location"]
        assert serve.finished(location)["status"] == "succeeded"
        assert eventually(lambda: holds(tmp_path / "data", b"cost_rate"), 3)
        eventually(lambda: not holds(tmp_path / "data", b"7.123456789") and not holds(tmp_path / "data", b"cost_rate"))


def test_a_start_purges_at_once_even_what_a_killed_rewrite_left(tmp_path):
    folder = tmp_path / "data/redis"
    # A slow rewrite shows what the server calls its temporary file, which it removes unless it is killed.
    with opened(folder, programs.preferred(), "--rdb-key-save-delay", "900000") as (_, client):
        client.set("a", "deleted-value")
        client.bgrewriteaof()
        temporary = eventually(lambda: next(folder.glob("temp-*"), None))
        client.delete("a")
    temporary.write_bytes(b"deleted-value")
    with serving(tmp_path):
        eventually(lambda: not holds(folder, b"deleted-value"), 5)


def test_the_copy_of_a_damaged_file_stays_as_long_as_the_setting(tmp_path):
    with opened(tmp_path, programs.preferred()) as (_, client):
        client.pipeline().set("a", "deleted-value").delete("a").execute()
    increment(tmp_path).write_bytes(increment(tmp_path).read_bytes() + bytes(10))
    began = time.monotonic()
    with opened(tmp_path, programs.preferred()) as (server, _), upkeep(server, 2):
        eventually(lambda: not holds(tmp_path, b"deleted-value"), 5)
    assert time.monotonic() - began > 1.9
