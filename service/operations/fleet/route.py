"""Dividing a fleet into pieces, and joining their plans. The pieces are the same for one process as for many.

A fleet whose types learn from each other takes two rounds: each type is studied, and then planned with its lesson.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numpy as np

from domain.arrays import Integers, Progress, blocks, no_progress
from domain.fleet.assembly import assemble
from domain.fleet.learning import Learned, Lesson
from domain.fleet.plan import STUDYING
from domain.fleet.results import FleetPlan, PartialPlan
from service import limits
from service.operations import examples
from service.operations.fleet import effort, learning
from service.operations.fleet.packing import packed, unpacked
from service.operations.fleet.pieces import Piece, WrittenType, decode_plan, encode_plan, solve
from service.operations.fleet.table import asset_table
from service.operations.operation import Division, Operation, Round, error_entry
from service.schemas.fleet import Fleet, FleetPlanSchema, FleetRequestSchema
from service.summaries import fleet as summaries

T = TypeVar("T")

_PIECE = 0.4  # Seconds, against about 0.03 for the job that carries it.
_MOST_PIECES = 64
# The first byte of a piece, and of its result, says what it is for.
_STUDY, _PLAN, _FAMILIES = b"S", b"P", b"F"
_NO_ROWS = np.empty(0, np.intp)


@dataclass(frozen=True, eq=False)
class _Share:
    """Which types and assets make up a piece."""

    types: slice
    rows: list[Integers]
    """The rows of the assets: an array for each type, or one of Weibull assets."""
    seconds: float

    def piece(self, fleet: Fleet, lessons: list[Lesson | None] | None = None) -> Piece:
        rows, counts = np.concatenate(self.rows), list(map(len, self.rows))
        types, own = fleet.types[self.types], lessons and lessons[self.types]
        return Piece(fleet.question, fleet.assets.values[rows], types, counts, int(rows[:1].sum()), own)


def _shares(fleet: Fleet) -> list[_Share]:
    """These depend on the request alone, and so does the order in which forecasts are added up."""
    rows = [_NO_ROWS if name is None else fleet.assets.rows_of(name) for name in fleet.names]
    seconds, weibulls = effort.of_types(fleet, rows), fleet.assets.rows_of(None)
    weibull_seconds = effort.of_weibulls(len(weibulls), fleet.question)
    size = max(_PIECE, (sum(seconds) + weibull_seconds) / _MOST_PIECES)
    shares = [_Share(run, rows[run], sum(seconds[run])) for run in _runs(seconds, size)]
    count = int(weibull_seconds / size) + 1
    for block in blocks(len(weibulls), -(-len(weibulls) // count)):
        shares.append(_Share(slice(0), [weibulls[block]], weibull_seconds / count))
    return shares


def _runs(seconds: list[float], size: float) -> Iterator[slice]:
    """Consecutive types that take about `size` seconds together."""
    start, total = 0, 0.0
    for stop, each in enumerate(seconds, 1):
        total += each
        if total >= size or stop == len(seconds):
            yield slice(start, stop)
            start, total = stop, 0.0


def seconds_of(fleet: Fleet) -> float:
    planning = sum(share.seconds for share in _shares(fleet)) + sum(effort.surcharges(fleet))
    return planning + effort.of_learning(fleet) + effort.ASSET * len(fleet.assets)


@dataclass(frozen=True, eq=False)
class Planned:
    """A fleet's plan, whose types are `WrittenType`s, and the JSON of its families."""

    plan: FleetPlan
    families: Any

    def fields(self, fleet: Fleet) -> dict[str, Any]:
        """What the result's schema writes."""
        plan, types = self.plan, cast(list[WrittenType], self.plan.types)
        errors = [
            each | {"pointer": f"/types/{i}{each['pointer']}"} for i, kind in enumerate(types) for each in kind.errors
        ]
        return vars(plan) | {
            "errors": [*map(fleet.traced, errors), *map(error_entry, plan.errors)],
            "assets": vars(plan.assets) | ({"risk": None} if fleet.question.period is None else {}),
            "types": [kind.document for kind in types],
            "families": self.families,
        }


def _assembled(fleet: Fleet, shares: list[_Share], plans: list[PartialPlan], learned: bytes | None) -> Planned:
    rows = np.concatenate([_NO_ROWS, *(rows for share in shares for rows in share.rows)])
    plant, families = learning.read(learned) if learned else (Learned(), None)
    return Planned(assemble(PartialPlan.joined(plans), rows, fleet.assets, fleet.question, plant), families)


def planned(fleet: Fleet, progress: Progress) -> Planned:
    shares, start = _shares(fleet), STUDYING * fleet.learns
    lessons, learned = None, None
    if fleet.learns:
        typed = (share.piece(fleet) for share in shares if fleet.types[share.types])
        studies = _each(learning.studied, typed, len(shares), lambda done: progress(start * done))
        lessons, untold = learning.taught(studies, fleet.question)
        # These take the form that they have between workers, so that the last digits are the same.
        lessons, learned = unpacked(packed(lessons), list[Lesson | None]), learning.written(untold, no_progress)
    pieces = (share.piece(fleet, lessons) for share in shares)
    plans = _each(solve, pieces, len(shares), lambda done: progress(start + (1 - start) * done))
    return _assembled(fleet, shares, plans, learned)


def _each(work: Callable[[Piece, Progress], T], pieces: Iterable[Piece], count: int, progress: Progress) -> list[T]:
    results = list[T]()
    for each in pieces:
        results.append(work(each, lambda done: progress((len(results) + done) / count)))
        progress(len(results) / count)
    return results


def split(fleet: Fleet) -> Round | None:
    """Two workers save half the work, but the request is then read again and every asset travels both ways."""
    shares = _shares(fleet)
    if sum(share.seconds for share in shares) / 2 < _PIECE + 2 * effort.ASSET * len(fleet.assets):
        return None
    if fleet.learns:
        return Round([_STUDY + share.piece(fleet).encode() for share in shares if fleet.types[share.types]], STUDYING)
    return Round([_PLAN + share.piece(fleet).encode() for share in shares])


def piece(body: bytes, progress: Progress) -> bytes:
    purpose, body = body[:1], body[1:]
    if purpose == _FAMILIES:
        return purpose + learning.written(body, progress)
    work = Piece.decode(body)
    return purpose + (learning.studied(work, progress) if purpose == _STUDY else encode_plan(solve(work, progress)))


def joined(fleet: Fleet, results: list[bytes]) -> Planned | Round:
    shares, purpose, results = _shares(fleet), results[0][:1], [each[1:] for each in results]
    if purpose == _STUDY:
        lessons, untold = learning.taught(results, fleet.question)
        return Round([_FAMILIES + untold, *(_PLAN + share.piece(fleet, lessons).encode() for share in shares)])
    learned = results.pop(0) if purpose == _FAMILIES else None
    return _assembled(fleet, shares, list(map(decode_plan, results)), learned)


def _join(fleet: Fleet, results: list[bytes]) -> bytes | Round:
    whole = joined(fleet, results)
    return whole if isinstance(whole, Round) else FLEET.written(whole.fields(fleet))


FLEET: Operation = Operation(
    name="fleet/plan",
    summary="Every asset's interval, when it is due, and the fleet's forecast",
    description="Plans each type of part, then each asset at its own age and costs. A type that cannot be planned is "
    "listed in `errors`, and the rest is answered.",
    request=FleetRequestSchema(),
    result=FleetPlanSchema(),
    in_words=summaries.fleet,
    run=lambda fleet, progress: planned(fleet, progress).fields(fleet),
    seconds=seconds_of,
    work_limit=limits.FLEET_WORK,
    example={
        "types": [
            {"name": "seal", "experts": examples.EXPERTS, "records": examples.RECORDS, "costs": examples.COSTS},
            {"name": "belt", "lifetime": examples.WEIBULL, "costs": {"preventive": 1, "failure": 6}},
        ],
        "assets": {"id": ["P-1", "P-2", "F-1"], "type": ["seal", "seal", "belt"], "age": [1, 11, 2]},
        "horizon": 12,
        "period": 3,
    },
    division=Division(split, piece, _join),
    csv=asset_table,
)

OPERATIONS = (FLEET,)
