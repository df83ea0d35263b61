"""`wearcast serve`: the API, the workers and, unless there is a Redis already, the embedded one."""

import fcntl
import http.client
import logging
import os
import signal
import socket
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path

from redis import RedisError

from service import children
from service.children import Child
from service.listener import announce, listen
from service.settings import Settings, SetupError, variable
from workers.embedded import CannotStart, EmbeddedRedis, disk, embedded_redis, files, programs
from workers.embedded.rewriting import NotRewritten, rewrite
from workers.embedded.upkeep import upkeep

log = logging.getLogger(__name__)

# -P keeps the current folder off the path, where a folder named `service` or `domain` would be imported instead.
_WEARCAST = (sys.executable, "-P", "-m", "service")

_POLL_SECONDS = 0.05
# How long the address goes unannounced for a service that answers, but is not ready.
_READY_SECONDS = 10.0
# Together under the ten seconds that container engines allow by default.
_ROLES_STOP_SECONDS = 7.0
_REDIS_STOP_SECONDS = 2.5


class Supervisor:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._children: list[Child] = []
        self._stopping = False

    def run(self) -> None:
        """Keep everything running until SIGTERM, SIGINT or the loss of the terminal."""
        signal.signal(signal.SIGTERM, self._request_stop)
        signal.signal(signal.SIGINT, self._request_stop)
        if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
            signal.signal(signal.SIGHUP, self._request_stop)
        with ExitStack() as stack:
            listener = stack.enter_context(listen(self._settings.host, self._settings.port))
            redis_url = self._settings.redis_url or stack.enter_context(self._embedded_redis())
            stack.enter_context(self._roles(listener, redis_url))
            while not self._stopping:
                for child in self._children:
                    child.keep_alive()
                time.sleep(_POLL_SECONDS)

    def _request_stop(self, *_: object) -> None:
        self._stopping = True

    @contextmanager
    def _embedded_redis(self) -> Iterator[str]:
        settings, folder = self._settings, self._settings.data_dir
        with ExitStack() as stack:
            try:
                lock = stack.enter_context(_locked(folder))
                wanted = stack.enter_context(
                    embedded_redis(folder / "redis", settings.embedded_redis_bytes, settings.redis_server)
                )
                redis = self._converted(wanted, lock)
                stack.enter_context(self._running(redis, lock))
            except CannotStart as error:
                raise SetupError(str(error)) from None
            except OSError as error:
                if error.errno in disk.NO_ROOM:
                    raise SetupError(disk.full(folder)) from None
                reason = "it is a file" if folder.is_file() else error.strerror
                raise SetupError(
                    f"Cannot use the data folder {folder}: {reason}. Choose another with --data-dir."
                ) from None
            log.info("The embedded server is %s", redis.program)
            stack.enter_context(upkeep(redis, settings.purge_seconds))
            yield redis.url

    def _converted(self, wanted: EmbeddedRedis, lock: int) -> EmbeddedRedis:
        """The wanted server, once another has rewritten any snapshot that it cannot read. Failing that, the other."""
        snapshot = files.parts(wanted.folder).snapshot
        if snapshot is None or wanted.program.reads(snapshot):
            return wanted
        reader = replace(wanted, program=programs.reader_of(snapshot, wanted.program))
        with self._running(reader, lock):
            try:
                rewrite(reader, lambda: self._stopping)
            except (NotRewritten, RedisError) as error:
                advice = str(error) if isinstance(error, NotRewritten) else reader.cause_of_failure()
                log.warning("The data folder could not be converted, so it stays with the other server. %s", advice)
        if files.parts(wanted.folder).snapshot:
            return reader
        log.info("Converted the data folder, with %s, to a form that every supported server opens", reader.program)
        return wanted

    @contextmanager
    def _running(self, redis: EmbeddedRedis, lock: int) -> Iterator[None]:
        # The server holds the lock too, so that no second one opens its files while it is still dying.
        server = Child(
            "embedded server", redis.command, descriptors=[lock], prepare=redis.prepare, explain=redis.cause_of_death
        )
        self._children.append(server)
        try:
            self._await(redis.answers)
            yield
        finally:
            self._children.remove(server)
            children.stop([server], _REDIS_STOP_SECONDS)

    @contextmanager
    def _roles(self, listener: socket.socket, redis_url: str) -> Iterator[None]:
        environment = {**os.environ, variable("redis_url"): redis_url}
        # A variable that a flag overrides may hold anything, and the children would refuse it.
        for name in ("port", "workers"):
            environment.pop(variable(name), None)
        roles: list[Child] = []
        try:
            # This process keeps the socket open, so callers queue, and are not refused, while the API restarts.
            descriptor = listener.fileno()
            roles.append(Child("API", [*_WEARCAST, "api", "--inherit", str(descriptor)], environment, [descriptor]))
            roles.extend(Child("worker", [*_WEARCAST, "worker"], environment) for _ in range(self._settings.workers))
            self._children += roles
            deadline = time.monotonic() + (_READY_SECONDS if self._settings.workers else 0)
            self._await(lambda: _answers(listener, "/readyz" if time.monotonic() < deadline else "/healthz"))
            if not self._stopping:
                announce(listener)
            yield
        finally:
            listener.close()
            children.stop(roles, _ROLES_STOP_SECONDS)

    def _await(self, started: Callable[[], bool]) -> None:
        """What cannot start the first time is not restarted: it is a mistake in the set-up."""
        while not self._stopping and not started():
            for child in self._children:
                if not child.alive:
                    raise SetupError(f"The {child.name} could not start. {child.explain() or 'The reason is above.'}")
            time.sleep(_POLL_SECONDS)


@contextmanager
def _locked(folder: Path) -> Iterator[int]:
    """Hold the data folder. The kernel drops the lock with its last holder, so none is ever stale."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (folder / "serve.lock").open("a") as lock:
        # The children of a `serve` that has just been killed take a moment to follow it.
        for _ in range(20):
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                time.sleep(_POLL_SECONDS)
        else:
            raise SetupError(
                f"The data folder {folder} is in use by another `wearcast serve`. Choose another with --data-dir."
            )
        yield lock.fileno()


def _answers(listener: socket.socket, path: str) -> bool:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    try:
        with closing(http.client.HTTPConnection(host, port, timeout=1.0)) as connection:
            connection.request("GET", path)
            return connection.getresponse().status == 200
    except (OSError, http.client.HTTPException):
        return False
