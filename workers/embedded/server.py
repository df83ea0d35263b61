"""How to run the server, for its owner alone, on a folder of its own."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from redis import RedisError

from workers.connection import connect
from workers.embedded import disk, files, programs
from workers.embedded.errors import CannotStart
from workers.embedded.repair import repair

# The kernel's limit on a socket's path is 108 bytes on Linux and 104 on macOS.
_LONGEST_SOCKET_PATH = 100
# What Redis and Valkey log when they refuse to load a file.
_SIGNS_OF_DAMAGE = (
    "Bad file format",
    "Unexpected end of file",
    "Unknown command",
    "Error reading the RDB",
    "RDB reading",
    "Invalid AOF manifest",
    "empty AOF manifest",
)
_SIGNS_OF_NO_ROOM = ("No space left", "quota exceeded", "Short write")
_LAST_WORDS_BYTES = 2048


@dataclass(frozen=True)
class EmbeddedRedis:
    folder: Path
    socket: Path
    max_bytes: int
    program: programs.Program = field(default_factory=programs.preferred)

    @property
    def url(self) -> str:
        return f"unix://{quote(str(self.socket))}"

    @property
    def log(self) -> Path:
        return self.folder / "valkey.log"

    @property
    def command(self) -> list[str]:
        options = {
            "port": 0,
            "unixsocket": self.socket,
            "unixsocketperm": 600,
            "dir": self.folder,
            "logfile": self.log,
            "loglevel": "warning",
            # A crash report quotes the command in hand, which may be a request.
            "crash-log-enabled": "no",
            # Every write reaches the append-only file before it is acknowledged, so a job survives `kill -9`.
            "appendonly": "yes",
            "no-appendfsync-on-rewrite": "yes",
            # Plain commands, which every server reads. A snapshot is closed to older servers, and to the other kind.
            "aof-use-rdb-preamble": "no",
            # Left to itself, the server cuts a file off at a damaged length, with no copy. `prepare` does the cutting.
            "aof-load-truncated": "no",
            "save": "",
            "maxmemory": self.max_bytes,
            # Every other policy may evict a job.
            "maxmemory-policy": "noeviction",
        }
        return [self.program.path, *(word for name, value in options.items() for word in (f"--{name}", str(value)))]

    def answers(self) -> bool:
        """Whether it has loaded its data. PING would not tell, for a server whose disk is full refuses that."""
        try:
            with connect(self.url, timeout=1.0) as client:
                return not client.info("persistence")["loading"]
        except RedisError:
            return False

    def prepare(self) -> None:
        """Make the folder fit to be opened, or raise `CannotStart`. Call it before each start."""
        try:
            files.drop_unfinished_rewrites(self.folder)
            repair(self.folder)
            # The log is of one run, so that nothing old in it is taken for the cause of a death.
            if self.log.exists() and self.log.stat().st_size:
                self.log.replace(self.log.with_suffix(".log.1"))
        except OSError as error:
            if error.errno in disk.NO_ROOM:
                raise CannotStart(disk.full(self.folder)) from None
            raise CannotStart(
                f"Cannot use {error.filename or self.folder}: {error.strerror}. The data folder must be there, on a "
                "sound disk, for this user to read and write."
            ) from None

    def cause_of_death(self) -> str:
        """Why the server has ended and what to do, as far as the disk and its log tell."""
        if self._has_logged(_SIGNS_OF_DAMAGE):
            return str(files.damaged(self.folder, f"the server refuses it, and {self.log.name} says where"))
        return self.cause_of_failure()

    def cause_of_failure(self) -> str:
        """Why the server could not write, and what to do."""
        # A large write that fails is taken back, and so the disk may have room again.
        full = disk.is_full(self.folder) or self._has_logged(_SIGNS_OF_NO_ROOM)
        return disk.full(self.folder) if full else f"See {self.log}."

    def _has_logged(self, signs: tuple[str, ...]) -> bool:
        """Whether any of these is among the last things that the server said."""
        try:
            with self.log.open("rb") as log:
                log.seek(max(self.log.stat().st_size - _LAST_WORDS_BYTES, 0))
                said = log.read().decode(errors="replace")
        except OSError:
            return False
        return any(sign in said for sign in signs)


@contextmanager
def embedded_redis(folder: Path, max_bytes: int, named: str | None = None) -> Iterator[EmbeddedRedis]:
    """Choose a program, and prepare a private folder and a place for the socket. Running it is the caller's part."""
    program = programs.preferred(named)
    folder = folder.absolute()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.chmod(0o700)
    with ExitStack() as stack:
        socket = folder / "valkey.sock"
        if len(os.fsencode(socket)) > _LONGEST_SOCKET_PATH:
            short = len(os.fsencode(tempfile.gettempdir())) < _LONGEST_SOCKET_PATH - 32
            private = tempfile.TemporaryDirectory(prefix="wearcast-", dir=None if short else "/tmp")
            socket = Path(stack.enter_context(private)) / socket.name
        yield EmbeddedRedis(folder, socket, max_bytes, program)
