"""Starting, watching and talking to the real processes."""

import http.client
import json
import os
import re
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from prometheus_client.parser import text_string_to_metric_families

from tests.proxy import free_port
from workers.connection import connect
from workers.embedded import embedded_redis

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "examples" / "pump-seal.json"
WEARCAST = str(Path(sys.executable).with_name("wearcast"))


def eventually(look, seconds=30):
    """The first true value that `look` returns."""
    deadline, pause = time.monotonic() + seconds, 0.01
    while not (seen := look()):
        assert time.monotonic() < deadline, f"Still {seen!r} after {seconds} s"
        time.sleep(pause)
        pause = min(1.5 * pause, 0.1)
    return seen


def environment(**variables):
    """This process's environment, without the settings of whoever runs the tests."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("WEARCAST_", "REDIS_URL"))}
    return kept | variables


def events_in(log):
    """Every line of a log is JSON, but for the announcement on standard output."""
    lines = log.split("\n")[:-1]
    return [json.loads(line) for line in lines if not line.startswith("Wearcast is listening")]


def metric_in(text, name, **labels):
    """The sum of a metric's series that have these labels."""
    samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
    return sum(sample.value for sample in samples if sample.name == name and labels.items() <= sample.labels.items())


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


@dataclass
class Server:
    process: subprocess.Popen
    port: int
    folder: Path

    @property
    def log(self):
        return (self.folder / "log").read_text()

    @property
    def events(self):
        return events_in(self.log)

    def metric(self, name, **labels):
        return metric_in(self.request("GET", "/metrics").body.decode(), name, **labels)

    def request(self, method, path, body=None, headers=None):
        """Send a dict as JSON, and any other body as it is."""
        body = json.dumps(body) if isinstance(body, dict) else body
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request(method, path, body, {"Content-Type": "application/json"} | (headers or {}))
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())

    def finished(self, location):
        """The document of a job, once that has ended."""

        def look():
            job = self.request("GET", location).json
            # 503 is the status of the problem that says Redis is away.
            return job["status"] not in ("queued", "running", 503) and job

        return eventually(look)


@contextmanager
def serving(folder, command="serve", port=0, **variables):
    """`wearcast serve` or `wearcast api` once it has said where it listens. Its data is in `data`."""
    small = {"WEARCAST_WORKERS": "1", "WEARCAST_WEB_PROCESSES": "1", "WEARCAST_DATA_DIR": str(folder / "data")}
    with (
        (folder / "log").open("w") as log,
        running(
            [WEARCAST, command, "--port", str(port)],
            env=environment(**small | variables),
            cwd=folder,
            stdout=log,
            stderr=log,
        ) as process,
    ):
        server = Server(process, 0, folder)

        def address():
            assert process.poll() is None, server.log
            return re.search(r"listening on http://127\.0\.0\.1:(\d+) ", server.log)

        server.port = int(eventually(address, 60)[1])
        yield server


@contextmanager
def redis_on_loopback(folder, *options, program=None, launcher=()):
    """A server as a plant would run it, on a TCP port. Gives the port, the process, and a client with every right."""
    port = free_port()
    with embedded_redis(folder, 64 << 20, program) as server:
        command = [*launcher, *server.command, "--port", str(port), "--bind", "127.0.0.1", *options]
        with running(command) as process, connect(server.url, 10) as client:
            eventually(server.answers)
            yield port, process, client
