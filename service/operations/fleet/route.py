"""Dividing a fleet into pieces, and joining their plans. The pieces are the same for one process as for many."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import orjson

from domain.arrays import Integers, Progress, blocks
from domain.fleet.assembly import assemble
from domain.fleet.results import PartialPlan
from service import limits
from service.operations import examples
from service.operations.fleet import effort
from service.operations.fleet.pieces import Piece, WrittenType, decode_plan, encode_plan, solve
from service.operations.fleet.table import asset_table
from service.operations.operation import Division, Operation, error_entry
from service.schemas.fleet import Fleet, FleetPlanSchema, FleetRequestSchema
from service.summaries import fleet as summaries

_PIECE = 0.4  # Seconds, against about 0.03 for the job that carries it.
_MOST_PIECES = 64
_NO_ROWS = np.empty(0, np.intp)


@dataclass(frozen=True, eq=False)
class _Share:
    """Which types and assets make up a piece."""

    types: slice
    rows: list[Integers]
    """The rows of the assets: an array for each type, or one of Weibull assets."""
    seconds: float

    def piece(self, fleet: Fleet) -> Piece:
        rows, counts = np.concatenate(self.rows), list(map(len, self.rows))
        return Piece(fleet.question, fleet.assets.values[rows], fleet.types[self.types], counts, int(rows[:1].sum()))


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


def _seconds(fleet: Fleet) -> float:
    planning = sum(share.seconds for share in _shares(fleet)) + sum(effort.surcharges(fleet))
    return planning + effort.ASSET * len(fleet.assets)


def _answer(fleet: Fleet, shares: list[_Share], plans: list[PartialPlan]) -> dict[str, Any]:
    rows = np.concatenate([_NO_ROWS, *(rows for share in shares for rows in share.rows)])
    plan = assemble(PartialPlan.joined(plans), rows, fleet.assets, fleet.question)
    types = cast(list[WrittenType], plan.types)
    errors = [
        each | {"pointer": f"/types/{i}{each['pointer']}"} for i, kind in enumerate(types) for each in kind.errors
    ]
    return vars(plan) | {
        "errors": [*map(fleet.traced, errors), *map(error_entry, plan.errors)],
        "assets": vars(plan.assets) | ({"risk": None} if fleet.question.period is None else {}),
        "types": [kind.document for kind in types],
    }


def _run(fleet: Fleet, progress: Progress) -> dict[str, Any]:
    shares, plans = _shares(fleet), list[PartialPlan]()
    for share in shares:
        plans.append(solve(share.piece(fleet), lambda done: progress((len(plans) + done) / len(shares))))
        progress(len(plans) / len(shares))
    return _answer(fleet, shares, plans)


def _split(document: Any, fleet: Fleet) -> list[bytes]:
    """Two workers save half the work, but the request is then read twice and every asset travels both ways."""
    shares = _shares(fleet)
    if sum(share.seconds for share in shares) / 2 < _PIECE + 2 * effort.ASSET * len(fleet.assets):
        return []
    return [share.piece(fleet).encode() for share in shares]


def _piece(body: bytes, progress: Progress) -> bytes:
    return encode_plan(solve(Piece.decode(body), progress))


def _join(document: Any, fleet: Fleet, results: list[bytes]) -> bytes:
    written = FLEET.result.dump(_answer(fleet, _shares(fleet), list(map(decode_plan, results))))
    return orjson.dumps(written, option=orjson.OPT_SERIALIZE_NUMPY)


FLEET: Operation = Operation(
    name="fleet/plan",
    summary="Every asset's interval, when it is due, and the fleet's forecast",
    description="Plans each type of part, then each asset at its own age and costs. A type that cannot be planned is "
    "listed in `errors`, and the rest is answered.",
    request=FleetRequestSchema(),
    result=FleetPlanSchema(),
    in_words=summaries.fleet,
    run=_run,
    seconds=_seconds,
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
    division=Division(_split, _piece, _join),
    csv=asset_table,
)

OPERATIONS = (FLEET,)
