"""The embedded server on a real file system that fills up."""

import os
from contextlib import suppress

import pytest
from redis import RedisError

from tests.drills.embedded import (
    BUNDLED,
    OLD_FOLDERS,
    client_of,
    each_server,
    fill,
    holds,
    increment,
    older_servers,
    opened,
    refusal,
    server_process,
    small_disk,
    unpack,
)
from tests.processes import eventually, serving
from workers.embedded import files, programs
from workers.embedded.upkeep import upkeep

pytestmark = pytest.mark.slow

FULL = "is full. Free some space"


@pytest.fixture
def disk(tmp_path):
    with small_disk(tmp_path / "disk", 4 << 20) as folder:
        yield folder


def logged(serve, *words):
    return any(all(word in event["message"] for word in words) for event in serve.events)


@each_server()
def test_a_first_start_says_that_the_disk_is_full_and_works_once_it_is_not(disk, program):
    ballast = fill(disk)
    assert FULL in refusal(disk, WEARCAST_REDIS_SERVER=program.path)
    ballast.unlink()
    with opened(disk / "redis", program) as (_, client):
        assert client.set("a", 1)


@each_server()
def test_serve_says_when_the_disk_fills_and_recovers_when_it_is_freed(tmp_path, disk, program):
    variables = {"WEARCAST_DATA_DIR": str(disk), "WEARCAST_REDIS_SERVER": program.path}
    with serving(tmp_path, **variables) as serve, client_of(serve) as client:
        client.set("kept", 1)
        ballast = fill(disk)
        with suppress(RedisError):
            client.set("large", bytes(100_000))
        eventually(lambda: logged(serve, "embedded server cannot write", FULL))
        ballast.unlink()
        eventually(lambda: logged(serve, "can write again"))
        ballast = fill(disk)
        server_process(serve).kill()
        eventually(lambda: logged(serve, "is being restarted", FULL))
        ballast.unlink()
        eventually(lambda: serve.request("GET", "/readyz").status == 200)
        with client_of(serve) as again:
            assert again.get("kept") == b"1"


@pytest.mark.parametrize(("room", "said"), [(500_000, "only the lost end is kept"), (0, "none is kept")])
def test_a_repair_goes_ahead_with_no_room_for_a_copy(disk, caplog, room, said):
    with opened(disk / "redis", programs.preferred()) as (_, client):
        client.set("a", bytes(1 << 20))
    with increment(disk / "redis").open("ab") as file:
        file.write(bytes(100_000))
    fill(disk, leave=room)
    with opened(disk / "redis", programs.preferred()) as (_, client):
        assert client.strlen("a") == 1 << 20
    assert said in caplog.text
    assert [copy.stat().st_size for copy in disk.glob("redis/damaged-*")] == [100_000] * bool(room)


def test_a_purge_with_no_room_says_so_and_takes_none_from_jobs(disk, caplog):
    with opened(disk / "redis", programs.preferred()) as (server, client):
        client.pipeline().set("a", os.urandom(1 << 20)).set("b", "deleted-value").delete("b").execute()
        ballast = fill(disk, leave=500_000)
        with upkeep(server, 1):
            eventually(lambda: "Deleted requests stay" in caplog.text)
            assert FULL in caplog.text
            assert len(files.parts(server.folder).increments) == 1
            ballast.unlink()
            eventually(lambda: not holds(server.folder, b"deleted-value"))


def test_an_old_folder_with_no_room_to_be_converted_stays_with_a_server_that_reads_it(tmp_path, disk):
    older = older_servers()[0]
    unpack(OLD_FOLDERS["as released"], disk)
    fill(disk)
    variables = {"WEARCAST_DATA_DIR": str(disk), "WEARCAST_REDIS_SERVER": older.path, "PATH": str(tmp_path)}
    with serving(tmp_path, WEARCAST_WORKERS="0", **variables) as serve:
        assert logged(serve, "could not be converted", FULL)
        assert server_process(serve).exe() == BUNDLED
