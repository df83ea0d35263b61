"""A child process that is restarted when it dies, and that cannot outlive its parent."""

import logging
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence

from workers.embedded import CannotStart

log = logging.getLogger(__name__)

# Leads the child's process group, and kills the group when its standard input closes. The kernel closes that however
# the parent ends, `kill -9` included, on every Unix and whatever program the child is.
_GUARD = ("/bin/sh", "-c", "trap '' HUP INT TERM; read -r _; kill -s KILL 0")

_STEADY_SECONDS = 10.0
_LONGEST_PAUSE_SECONDS = 4.0


class Child:
    """`prepare` is called before each start, and may raise `CannotStart`. `explain` tells why the child has died."""

    def __init__(
        self,
        name: str,
        command: Sequence[str],
        environment: Mapping[str, str] | None = None,
        descriptors: Sequence[int] = (),
        *,
        prepare: Callable[[], None] = lambda: None,
        explain: Callable[[], str] = lambda: "",
    ) -> None:
        self.name = name
        self.explain = explain
        self._prepare = prepare
        self._command = command
        self._environment = environment
        self._descriptors = descriptors
        self._pause = 0.0
        self._restart_at: float | None = None
        self._start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def keep_alive(self) -> None:
        """Call this often. A child that keeps dying young is restarted after longer and longer pauses."""
        if self.alive:
            return
        now = time.monotonic()
        if self._restart_at is None:
            self.kill()
            self._restart_at = self._after_pause(now)
            ended = f"The {self.name} ended with status {self._process.returncode}, and is being restarted"
            log.warning("%s", ". ".join(filter(None, (ended, self.explain()))))
        if now >= self._restart_at:
            self._restart_at = None
            try:
                self._start()
            except (OSError, CannotStart) as error:
                reason = error.strerror if isinstance(error, OSError) else str(error)
                log.error("The %s cannot be started: %s", self.name, reason)
                self._restart_at = self._after_pause(time.monotonic())

    def ask_to_stop(self) -> None:
        self._process.terminate()

    def wait(self, seconds: float) -> None:
        """Give the child this long to end by itself, then kill what is left of it."""
        try:
            self._process.wait(max(seconds, 0))
        except subprocess.TimeoutExpired:
            log.warning("The %s did not stop in time, and is being killed", self.name)
        self.kill()

    def kill(self) -> None:
        """Kill the child and whatever it started in its group."""
        self._release_guard()
        self._process.kill()
        self._process.wait()

    def _after_pause(self, now: float) -> float:
        young = now - self._started_at < _STEADY_SECONDS
        self._pause = min(2 * self._pause + 0.1, _LONGEST_PAUSE_SECONDS) if young else 0.0
        return now + self._pause

    def _start(self) -> None:
        try:
            self._prepare()
        finally:
            self._started_at = time.monotonic()
        self._guard = subprocess.Popen(_GUARD, stdin=subprocess.PIPE, process_group=0)
        try:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,  # There a server reports on a damaged file, and quotes from it.
                env=self._environment,
                pass_fds=self._descriptors,
                process_group=self._guard.pid,
            )
        except OSError:
            self._release_guard()
            raise

    def _release_guard(self) -> None:
        assert self._guard.stdin is not None
        self._guard.stdin.close()
        self._guard.wait()


def stop(children: Sequence[Child], seconds: float) -> None:
    """Stop several children side by side, within one time limit."""
    deadline = time.monotonic() + seconds
    for child in children:
        child.ask_to_stop()
    for child in children:
        child.wait(deadline - time.monotonic())
