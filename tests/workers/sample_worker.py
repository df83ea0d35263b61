"""A real worker, handed a function that does whatever a task's name says.

Arguments: the address of Redis, the time limit, and the number of attempts.
"""

import os
import sys
import time

from workers.attempts import Attempts
from workers.cache import Cache
from workers.connection import Connection
from workers.horse import Failed
from workers.records import Pieces, Step, Task
from workers.worker import work


def act(task, progress):
    match task.name:
        case "reverse":
            return task.body[::-1]
        case "split":
            return split(task, progress)
        case "nap":
            time.sleep(0.05)
            return str(os.getppid()).encode()
        case "refuse":
            raise Failed({"detail": "No.", "status": 422})
        case "fault":
            raise ValueError(task.body)
        case "exhaust":
            raise MemoryError
        case "crash":
            os._exit(1)
        case "linger":
            progress(0.5)
            time.sleep(60)
    return b""


def split(task, progress):
    """Each word of the body is a piece, and names what that piece does."""
    match task.step:
        case Step.START:
            return Pieces(task.body.split())
        case Step.PIECE:
            return act(Task(task.body.decode(), task.body), progress)
        case Step.JOIN:
            return b" ".join(task.results)
    return b"whole"


if __name__ == "__main__":
    url, timeout = sys.argv[1], float(sys.argv[2])
    connection = Connection(url, timeout=10)
    attempts = Attempts(connection, version="1", max_attempts=int(sys.argv[3]), keep_seconds=60)
    work(url, act, attempts, Cache(connection, max_bytes=1 << 26, seconds=60), timeout=timeout)
