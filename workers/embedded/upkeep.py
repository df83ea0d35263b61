"""What the folder needs while the server runs: deleted requests purged from it, and a word when its disk is full."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from redis import RedisError, ResponseError

from workers.connection import connect
from workers.embedded.errors import CannotStart
from workers.embedded.repair import drop_old_copies
from workers.embedded.rewriting import NotRewritten, rewrite
from workers.embedded.server import EmbeddedRedis

log = logging.getLogger(__name__)

_LOOK_SECONDS = 1.0
_RETRY_SECONDS = 60.0


@contextmanager
def upkeep(server: EmbeddedRedis, purge_seconds: float) -> Iterator[None]:
    """Look after the folder from a thread, through any restarts of the server. The first purge is at once."""
    keeper = _Keeper(server, purge_seconds)
    # Not waited for, since a server that hangs would hold up the stop.
    threading.Thread(target=keeper.run, name="upkeep", daemon=True).start()
    try:
        yield
    finally:
        keeper.stop.set()


class _Keeper:
    def __init__(self, server: EmbeddedRedis, purge_seconds: float) -> None:
        self.stop = threading.Event()
        self._server = server
        self._purge_seconds = purge_seconds
        # What is deleted as one rewrite begins stays until the next has ended, which the other half leaves time for.
        self._interval = purge_seconds / 2
        self._purge_at = time.monotonic()
        self._writable = True

    def run(self) -> None:
        while not self.stop.is_set():
            # A server that is away is the supervisor's to report, and the purge stays due.
            with suppress(RedisError):
                self._watch_writes()
                if time.monotonic() >= self._purge_at:
                    self._purge()
            with suppress(OSError):
                drop_old_copies(self._server.folder, self._purge_seconds)
            self.stop.wait(min(_LOOK_SECONDS, self._interval / 2))

    def _watch_writes(self) -> None:
        with connect(self._server.url, timeout=1.0) as client:
            writable = client.info("persistence")["aof_last_write_status"] == "ok"
        if writable and not self._writable:
            log.info("The embedded server can write again")
        elif self._writable and not writable:
            log.error("The embedded server cannot write, so jobs are refused. %s", self._server.cause_of_failure())
        self._writable = writable

    def _purge(self) -> None:
        began = time.monotonic()
        try:
            rewrite(self._server, self.stop.is_set)
        except (NotRewritten, CannotStart) as error:
            advice = str(error)
        except ResponseError:
            advice = self._server.cause_of_failure()
        except OSError as error:
            advice = f"Cannot read {error.filename}: {error.strerror}."
        else:
            self._purge_at = began + self._interval
            return
        self._purge_at = time.monotonic() + min(self._interval, _RETRY_SECONDS)
        log.error("Deleted requests stay in the data folder until the append-only file can be rewritten. %s", advice)
