"""From a request's bytes to its result's, as workers and `wearcast call` do it."""

from collections.abc import Sequence

from domain.arrays import Progress, no_progress
from service.operations import OPERATIONS
from service.operations.operation import Operation, Round
from service.problems import Problem

TABLE = ".csv"
"""After a route, it names the task of making a table from that route's result."""


def find(route: str) -> Operation:
    if route not in OPERATIONS:
        raise Problem(404, f"There is no such route. The routes are {', '.join(OPERATIONS)}.")
    return OPERATIONS[route]


def compute(route: str, body: bytes, progress: Progress = no_progress) -> bytes:
    operation = find(route)
    request = operation.load(operation.parse(body))
    operation.admit(request)
    return operation.compute(request, progress)


def start(route: str, body: bytes, progress: Progress) -> bytes | Round:
    """The first pieces of a request that is worth sharing out, and the result of any other."""
    if route.endswith(TABLE) and (tabulate := find(route.removesuffix(TABLE)).csv):
        return tabulate(body)
    operation = find(route)
    request = operation.load(operation.parse(body))
    operation.admit(request)
    with operation.refusing():
        first = operation.division.split(request) if operation.division else None
    return first if first and len(first.pieces) > 1 else operation.compute(request, progress)


def piece(route: str, body: bytes, progress: Progress) -> bytes:
    operation = find(route)
    assert operation.division
    with operation.refusing():
        return operation.division.piece(body, progress)


def join(route: str, body: bytes, results: Sequence[bytes]) -> bytes | Round:
    operation = find(route)
    assert operation.division
    with operation.refusing():
        return operation.division.join(operation.load(operation.parse(body)), list(results))
