"""The append-only file as a power cut or a bad disk leaves it."""

import re
import subprocess

import pytest

from tests.drills.embedded import (
    OLD_FOLDERS,
    contents,
    each_server,
    increment,
    opened,
    refusal,
    server_process,
    unpack,
)
from tests.processes import EXAMPLE, eventually, serving
from workers.embedded import files, programs
from workers.embedded.rewriting import rewrite

pytestmark = pytest.mark.slow

SET = b"*3\r\n$3\r\nSET\r\n$4\r\nlost\r\n$10\r\n0123456789\r\n"
MULTI = b"*1\r\n$5\r\nMULTI\r\n"
TAILS = {
    "zeros": bytes(4096),
    "cut in a command": SET[:-5],
    "cut in a transaction": MULTI + SET,
    "zeros in a transaction": MULTI + SET + bytes(500),
    "zeros for the end of a value": SET[:-7] + bytes(7),
    "zeros and then a fragment": bytes(4096) + SET[20:],
}


def write(folder, program, *, rewritten=False):
    with opened(folder, program) as (server, client):
        for key in ("a", "b", "c"):
            client.set(key, key * 100)
        if rewritten:
            rewrite(server, lambda: False)


def append(file, tail):
    with file.open("ab") as opened:
        opened.write(tail)


def finished_job(serve):
    location = serve.request("POST", "/v1/plan", EXAMPLE.read_bytes(), {"Prefer": "respond-async"}).headers["Location"]
    return location, serve.finished(location)


@each_server()
@pytest.mark.parametrize("tail", TAILS.values(), ids=TAILS)
def test_a_torn_tail_is_copied_and_cut_off(tmp_path, program, tail, caplog):
    write(tmp_path, program)
    append(increment(tmp_path), tail)
    torn = increment(tmp_path).read_bytes()
    with opened(tmp_path, program) as (_, client):
        assert sorted(client.keys()) == [b"a", b"b", b"c"]
        client.set("after", 1)
    with opened(tmp_path, program) as (_, client):
        assert client.dbsize() == 4
    assert [copy.read_bytes() for copy in tmp_path.glob("damaged-*")] == [torn]
    assert f"Lost its last {len(tail)} bytes" in caplog.text


def test_serve_repairs_at_its_start_and_when_it_restarts_the_server(tmp_path):
    folder = tmp_path / "data/redis"
    unpack(OLD_FOLDERS["as released"], tmp_path / "data")
    append(increment(folder), bytes(4096))
    with serving(tmp_path) as serve:
        location, job = finished_job(serve)
        server = server_process(serve)
        server.suspend()
        append(increment(folder), bytes(512))
        server.kill()
        assert serve.finished(location) == job
    repairs = [event["message"] for event in serve.events if "Repaired" in event["message"]]
    assert [re.search(r"(\d+) were zeros", message)[1] for message in repairs] == ["4096", "512"]


@pytest.mark.parametrize(("sound", "damaged"), [(b"b" * 100 + b"\r\n", bytes(102)), (b"$100\r\nbb", b"$99999\r\n")])
def test_damage_that_writes_follow_is_refused_with_a_cure_that_works(tmp_path, sound, damaged):
    folder, program = tmp_path / "redis", programs.preferred()
    write(folder, program)
    file = increment(folder)
    file.write_bytes(file.read_bytes().replace(sound, damaged))
    before = contents(file.parent)
    said = refusal(tmp_path)
    assert contents(file.parent) == before
    command, place = re.search(r"run `(.*)` in (.*)\.$", said).groups()
    subprocess.run(command, shell=True, cwd=place, check=True)
    with opened(folder, program) as (_, client):
        assert client.keys() == [b"a"]


def test_such_damage_under_a_running_serve_is_logged_until_it_is_mended(tmp_path):
    with serving(tmp_path) as serve:
        location, job = finished_job(serve)
        server = server_process(serve)
        server.suspend()
        file = increment(tmp_path / "data/redis")
        append(file, bytes(512) + SET)
        server.kill()
        command = eventually(lambda: re.search(r"cannot be started: .* run `(.*)` in", serve.log))[1]
        assert serve.request("GET", "/healthz").status == 200
        subprocess.run(command, shell=True, cwd=file.parent, check=True)
        assert serve.finished(location) == job


@each_server()
@pytest.mark.parametrize("damaged", [bytes(8), b"$99999\r\n"], ids=["zeros", "length"])
def test_a_damaged_base_is_refused_and_left_as_it_is(tmp_path, program, damaged):
    write(tmp_path / "redis", program, rewritten=True)
    base = files.parts(tmp_path / "redis").base
    base.write_bytes(base.read_bytes().replace(b"$100\r\nbb", damaged))
    before = contents(base.parent)
    assert re.search("data is damaged.* Restore", refusal(tmp_path, WEARCAST_REDIS_SERVER=program.path))
    assert contents(base.parent) == before


def test_a_damaged_snapshot_is_refused(tmp_path):
    unpack(OLD_FOLDERS["rewritten"], tmp_path)
    base = files.parts(tmp_path / "redis").base
    base.write_bytes(base.read_bytes().replace(b"wearcast:backlog", b"wearcast:backlug"))
    assert re.search("data is damaged.* Restore", refusal(tmp_path))
