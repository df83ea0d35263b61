"""A plan of shutdowns: the fleet is planned as ever, on any workers, and then one of them fills the stops."""

from dataclasses import replace
from typing import Any, cast

import orjson

from domain.arrays import Progress, no_progress
from domain.shutdowns.plan import fill_shutdowns
from service import limits
from service.operations import examples
from service.operations.fleet import route
from service.operations.fleet.pieces import Piece, WrittenType
from service.operations.fleet.table import asset_table
from service.operations.operation import Division, Operation, Round
from service.schemas.lifetimes import LIFETIME
from service.schemas.shutdowns import FleetAndShutdowns, ShutdownPlanSchema, ShutdownsRequestSchema
from service.summaries import logistics as summaries

_SEARCH, _TYPE, _OPTION = 0.03, 0.01, 4e-5  # Seconds.
_BYTES_AN_OPTION = 400


def _filled(request: FleetAndShutdowns, whole: route.Planned, progress: Progress) -> dict[str, Any]:
    fleet, written = request.fleet, cast(list[WrittenType], whole.plan.types)
    read = Piece(fleet.question, fleet.assets.values, fleet.types, []).read()[0]
    lifetimes = {place: orjson.loads(written[place].document).get("lifetime") for place in read}
    types = [replace(read[place], known=LIFETIME.load(each)) for place, each in lifetimes.items() if each]
    plan = fill_shutdowns(whole.plan, types, fleet.assets, request.shutdowns, request.asked.question, progress)
    fields = whole.fields(fleet)
    return vars(plan) | {name: fields[name] for name in ("errors", "types")}


def _run(request: FleetAndShutdowns, progress: Progress) -> dict[str, Any]:
    whole = route.planned(request.fleet, lambda done: progress(done / 2))
    return _filled(request, whole, lambda done: progress((1 + done) / 2))


def _join(request: FleetAndShutdowns, results: list[bytes]) -> bytes | Round:
    whole = route.joined(request.fleet, results)
    if isinstance(whole, Round):
        return whole
    with SHUTDOWNS.refusing():
        return SHUTDOWNS.written(_filled(request, whole, no_progress))


def _options(request: FleetAndShutdowns) -> int:
    return len(request.asked.assets) * len(request.shutdowns)


def _seconds(request: FleetAndShutdowns) -> float:
    """Even a few hundred options can keep the integer program busy."""
    options = _options(request)
    searching = _SEARCH * min(options / 15, 80) + _OPTION * options
    return route.seconds_of(request.fleet) + _TYPE * len(request.asked.types) + searching


SHUTDOWNS: Operation = Operation(
    name="shutdowns/plan",
    summary="Which replacements to make in which planned stop",
    description="Plans the fleet, and then places each asset's next replacement so that the stops save most within "
    "their hours and budgets. Plan again after each stop.",
    request=ShutdownsRequestSchema(),
    result=ShutdownPlanSchema(),
    in_words=summaries.shutdowns,
    run=_run,
    seconds=_seconds,
    memory=lambda request: _BYTES_AN_OPTION * _options(request),
    work_limit=limits.FLEET_WORK,
    example={
        "types": [
            {
                "name": "belt",
                "lifetime": examples.WEIBULL,
                "costs": {"preventive": 10, "failure": 60},
                "shutdown_cost": 4,
                "hours": 2,
            }
        ],
        "assets": {"id": ["F-1", "F-2", "F-3"], "type": ["belt", "belt", "belt"], "age": [0, 3, 5]},
        "shutdowns": [{"name": "Easter", "time": 1, "hours": 3}, {"name": "Summer", "time": 4, "setup_cost": 2}],
    },
    division=Division(lambda request: route.split(request.fleet), route.piece, _join),
    csv=asset_table,
)

OPERATIONS = (SHUTDOWNS,)
