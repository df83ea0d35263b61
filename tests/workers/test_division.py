"""Split jobs: first with the test taking the workers' steps one at a time, and then with real workers."""

import random
from contextlib import ExitStack

import psutil
import pytest

from tests.processes import eventually, running
from tests.workers.test_worker import working
from workers import presence, records
from workers.attempts import Attempts
from workers.connection import Unavailable, connect
from workers.embedded import embedded_redis
from workers.jobs import Jobs
from workers.records import Mishap, Pieces, Status, Step, Task

PIECES = [b"0", b"1", b"2", b"3", b"4"]


@pytest.fixture
def jobs(connection, redis):
    for worker in ("one", "another"):
        presence.announce(redis, "1", worker)
    return Jobs(connection, version="1", max_queued=2, keep_seconds=60)


@pytest.fixture
def attempts(connection):
    return Attempts(connection, version="1", max_attempts=2, keep_seconds=60)


@pytest.fixture
def take(attempts, redis):
    """Begins the next job in the queue, if there is one."""

    def take():
        queue = records.delivery_queue(redis, "1")
        delivery = queue.pop_job_id() if queue.count else None
        return delivery and attempts.begin(delivery.rpartition("-")[0], delivery)

    return take


@pytest.fixture
def parent(jobs, attempts, take):
    """Looks up a job that has been split."""
    jobs.submit("a", "me", Task("fleet", b"body"))
    assert attempts.divide(take(), Pieces(PIECES))
    return lambda: jobs.find("a", "me")


def lasting_keys(redis):
    return {key for key in redis.scan_iter() if redis.ttl(key) < 0} - {b"rq:queues"}


def run_out_leases(redis):
    redis.zadd(records.LEASES, dict.fromkeys(redis.zrange(records.LEASES, 0, -1), 1))


def test_a_join_may_start_another_round_which_leaves_nothing_of_the_first(jobs, attempts, take, redis):
    jobs.submit("a", "me", Task("fleet", b"body"))
    shown, joining = [], take()
    for pieces in (Pieces(PIECES, until=0.25), Pieces([b"x", b"y", b"z"])):
        assert attempts.divide(joining, pieces)
        assert len(redis.keys("wearcast:result:*")) == 0
        for _ in pieces.bodies:
            piece = take()
            attempts.succeed(piece, attempts.task(piece).body)
            shown.append(jobs.find("a", "me").progress / 0.99)
        joining = take()
        assert attempts.task(joining).results == tuple(pieces.bodies)
    assert shown == pytest.approx([0.05, 0.1, 0.15, 0.2, 0.25, 0.5, 0.75, 1])
    attempts.succeed(joining, b"done")
    assert not {key for key in lasting_keys(redis) if key.startswith(b"wearcast:")}


@pytest.mark.parametrize("seed", range(5))
def test_results_are_joined_in_order_whatever_order_they_end_in(parent, jobs, attempts, take, redis, seed):
    choose, out, shown = random.Random(seed), [], []
    for _ in PIECES:
        out.extend(iter(take, None))
        assert 1 <= len(out) <= 2
        piece = out.pop(choose.randrange(len(out)))
        attempts.report(piece, 0.5)
        shown.append(parent().progress)
        attempts.succeed(piece, attempts.task(piece).body * 2)
        shown.append(parent().progress)
        assert parent().outward_status is Status.RUNNING
    assert shown == pytest.approx([0.099 * step for step in range(1, 11)])
    join = take()
    assert attempts.task(join) == Task("fleet", b"body", Step.JOIN, (b"00", b"11", b"22", b"33", b"44"))
    attempts.succeed(join, b"result")
    assert (parent().outward_status, jobs.result(parent())) == (Status.SUCCEEDED, b"result")
    assert not lasting_keys(redis)


def test_a_split_job_is_one_in_the_queue_and_others_wait_one_round(parent, jobs, attempts, take):
    jobs.submit("small", "me", Task("plan", b""))
    with pytest.raises(Unavailable, match="limit of 2 jobs"):
        jobs.submit("third", "me", Task("plan", b""))
    for _ in range(2):
        attempts.succeed(take(), b"")
    assert take().id == "small"


def test_a_piece_is_nobodys_to_see_or_cancel(parent, jobs, take):
    piece = take()
    assert jobs.find(piece.id, "me") is jobs.cancel(piece.id, "me") is None


def test_cancelling_stops_every_piece_and_none_answers_for_a_fresh_start(parent, jobs, attempts, take, redis):
    attempts.succeed(take(), b"")
    piece = take()
    jobs.cancel("a", "me")
    assert not attempts.vouch(piece)
    assert not lasting_keys(redis)
    jobs.submit("a", "me", Task("fleet", b"body"))
    attempts.divide(take(), Pieces(PIECES))
    attempts.succeed(piece, b"late")
    assert parent().progress == 0


def test_the_first_refusal_in_order_is_the_jobs(parent, attempts, take, redis):
    first, second = take(), take()
    attempts.fail(second, {"detail": "Second."})
    assert (parent().status, take()) == (Status.RUNNING, None)
    attempts.fail(first, {"detail": "First."})
    assert parent().failure == {"detail": "First."}
    assert not lasting_keys(redis)


def test_pieces_whose_workers_die_are_retried_and_then_fail_the_job(parent, attempts, take, redis):
    for _ in range(2):
        assert parent().status is Status.RUNNING
        assert {attempts.task(take()).body, attempts.task(take()).body} == {b"0", b"1"}
        for _ in range(2):
            run_out_leases(redis)
            attempts.recover()
    assert parent().failure["mishap"] == Mishap.CRASH
    assert not lasting_keys(redis)


def test_a_join_that_crashes_keeps_the_pieces(parent, attempts, take):
    for _ in PIECES:
        attempts.succeed(take(), b"done")
    attempts.abandon(take(), Mishap.CRASH, "it died")
    assert attempts.task(take()).results == (b"done",) * 5


def test_a_new_version_starts_afresh_and_reads_no_old_piece(parent, attempts, take, connection, redis):
    attempts.succeed(take(), b"old")
    for worker in ("one", "another"):
        presence.withdraw(redis, "1", worker)
    run_out_leases(redis)
    newer = Attempts(connection, version="2", max_attempts=2, keep_seconds=60)
    newer.recover()
    assert (take(), records.delivery_queue(redis, "2").job_ids) == (None, [parent().delivery])
    assert newer.task(newer.begin("a", parent().delivery)) == Task("fleet", b"body")


def submit(jobs, name, words):
    return jobs.submit(name, "me", Task("split", words.encode()))


def test_real_workers_share_split_jobs_through_crashes_and_a_restart_of_redis(tmp_path):
    with embedded_redis(tmp_path, 16 << 20) as server, ExitStack() as stack:
        redis = stack.enter_context(running(server.command))
        eventually(server.answers)
        client = stack.enter_context(connect(server.url, 10))
        one, jobs = stack.enter_context(working(server.url))

        several = [submit(jobs, name, "reverse nap reverse") for name in "abc"]
        assert {jobs.result(jobs.wait(job, 30)) for job in several} == {b"esrever %d esrever" % one.pid}
        assert jobs.wait(submit(jobs, "crash", "nap crash nap"), 30).failure["mishap"] == "crash"
        assert jobs.result(jobs.wait(submit(jobs, "no-room", "a" * 3_000_000 + " b"), 30)) == b"whole"

        another, _ = stack.enter_context(working(server.url))
        eventually(lambda: presence.count(client, "1") == 2)
        submit(jobs, "linger", "linger linger linger linger")
        eventually(lambda: jobs.find("linger", "me").progress > 0.24)
        jobs.cancel("linger", "me")
        eventually(lambda: not any(psutil.Process(worker.pid).children() for worker in (one, another)))

        job = submit(jobs, "restart", "nap " * 16)
        eventually(lambda: jobs.find("restart", "me").progress > 0.3)
        redis.kill()
        redis.wait()
        stack.enter_context(running(server.command))
        eventually(server.answers)
        # As if eight seconds had passed, for a piece that was taken from the queue as Redis died.
        client.zadd(records.LEASES, dict.fromkeys(client.zrange(records.LEASES, 0, -1), 1))
        pids = jobs.result(eventually(lambda: (seen := jobs.wait(job, 1)).status.finished and seen)).split()
        assert (len(pids), set(map(int, pids))) == (16, {one.pid, another.pid})
        assert not [key for key in lasting_keys(client) if key.startswith(b"wearcast:")]
        for worker in (one, another):
            worker.terminate()
            worker.wait()
