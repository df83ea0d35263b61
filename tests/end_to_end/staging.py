"""What the tests of faults share: a copy of the code whose jobs can be held, and requests with known results."""

import json
import shutil
from itertools import count

import psutil

from service import tasks
from tests.processes import EXAMPLE, ROOT, eventually

ASYNC = {"Prefer": "respond-async"}

_fresh = count(1)


class Stage:
    def __init__(self, folder):
        self.code, self._gate = folder / "code", folder / "gate"
        for package in ("domain", "service", "workers"):
            shutil.copytree(ROOT / package, self.code / package)
        shutil.copy(ROOT / "tests" / "end_to_end" / "gate.py", self.code)
        self.amend("service/wiring.py", "from gate import gated\nperform = gated(perform)")
        # Every type of a fleet is then worth a piece of its own.
        self.amend("service/operations/fleet/route.py", "_PIECE = 1e-9")
        self._gate.mkdir()
        self.variables = {"PYTHONPATH": str(self.code), "GATE": str(self._gate)}

    def amend(self, module, lines):
        with (self.code / module).open("a") as source:
            source.write(f"\n{lines}\n")

    def hold(self, step="start"):
        (self._gate / "arrivals").write_text("")
        (self._gate / step).touch()

    def release(self):
        for step in ("start", "piece", "join"):
            (self._gate / step).unlink(missing_ok=True)

    def arrivals(self, step="start"):
        """The pids of the horses that have reached a step since `hold`."""
        lines = map(str.split, (self._gate / "arrivals").read_text().splitlines())
        return [int(pid) for reached, pid in lines if reached == step]

    def horse(self, number=1, step="start"):
        """The horse that is that many-th to reach a step, once one has."""
        return psutil.Process(eventually(lambda: self.arrivals(step)[number - 1 :])[0])


def plan():
    """A cheap request that has not been made before."""
    request = json.loads(EXAMPLE.read_bytes())
    request["costs"]["failure"] += next(_fresh)
    return "plan", request


def cheap():
    lifetime = {"kind": "weibull", "shape": 2, "scale": 100 + next(_fresh)}
    return "cost/optimize", {"lifetime": lifetime, "costs": {"preventive": 1, "failure": 5}}


def fleet(types=5):
    names, failure = [f"type {index}" for index in range(types)], 5 + next(_fresh)
    return "fleet/plan", {
        "types": [
            {
                "name": name,
                "experts": [{"kind": "three_point", "low": 5, "mode": 8, "high": 12 + index / 10}],
                "costs": {"preventive": 1, "failure": failure},
            }
            for index, name in enumerate(names)
        ],
        "assets": {"id": names, "type": names},
    }


def send(server, asked, headers=None):
    return server.request("POST", f"/v1/{asked[0]}", asked[1], headers)


def submit(server, asked, headers=None):
    """The address of the request's job, and the request."""
    accepted = send(server, asked, ASYNC | (headers or {}))
    assert accepted.status == 202, accepted.body
    return accepted.headers["Location"], asked


def assert_answered(server, *submitted):
    """Each job ends, within `eventually`'s 30 s, with what an undisturbed computation gives."""
    for location, (route, request) in submitted:
        job = server.finished(location)
        assert job["status"] == "succeeded", job
        assert job["result"] == json.loads(tasks.compute(route, json.dumps(request).encode()))


def family(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def role(server, word):
    """The children of `serve` with this word in their command."""
    return [child for child in psutil.Process(server.process.pid).children() if word in " ".join(_command(child))]


def _command(process):
    try:
        return process.cmdline()
    except psutil.NoSuchProcess:
        return []


def gone(process):
    """An orphan that has died stays a zombie wherever nothing reaps it."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
