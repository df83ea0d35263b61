"""A `wearcast serve` of the benchmark's own on a free loopback port, and a client that keeps its connection."""

import http.client
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

_WAIT_SECONDS = 300
_UNCACHED = {"Content-Type": "application/json", "Cache-Control": "no-cache", "Prefer": f"wait={_WAIT_SECONDS}"}
_START_SECONDS = 60


class Client:
    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=_WAIT_SECONDS + 30)

    def compute(self, route: str, body: bytes) -> bytes:
        """A result that was computed for this request, and not taken from the cache."""
        self._connection.request("POST", f"/v1/{route}", body, _UNCACHED)
        response = self._connection.getresponse()
        result = response.read()
        assert (response.status, response.headers["Cache-Status"]) == (200, "wearcast; fwd=request"), result[:500]
        return result

    def close(self) -> None:
        self._connection.close()


@contextmanager
def serving(workers: int) -> Iterator[Client]:
    """The service with its embedded Valkey, and default settings but for longer waits, whatever the shell sets."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("WEARCAST_", "REDIS_URL"))}
    environment["WEARCAST_MAX_WAIT_SECONDS"] = str(_WAIT_SECONDS)
    environment["WEARCAST_KEEP_ALIVE_SECONDS"] = "3600"
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as output:
        options = ["--host", "127.0.0.1", "--port", "0", "--workers", str(workers), "--data-dir", folder]
        command = [sys.executable, "-m", "service", "serve", *options]
        with subprocess.Popen(command, env=environment, stdout=output, stderr=output) as process:
            try:
                deadline = time.monotonic() + _START_SECONDS
                while not (address := re.search(r"listening on http://127\.0\.0\.1:(\d+)", log.read_text())):
                    assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                    time.sleep(0.05)
                with closing(Client(int(address[1]))) as client:
                    yield client
            finally:
                process.terminate()


def largest_process_megabytes() -> float:
    """The peak memory of the largest process of any service that has stopped, work horses and Valkey included.

    A child inherits the peak of its parent, so start the service before this process has grown.
    """
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1024 if sys.platform == "linux" else 1) / 1e6
