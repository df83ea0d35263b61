"""A piece of a fleet, which is read, planned and written with no regard to the rest, and its form between workers."""

import io
from dataclasses import asdict, dataclass, field, fields, replace
from itertools import pairwise
from typing import Any

import numpy as np
import orjson

from domain.arrays import Progress
from domain.errors import Caveat
from domain.fleet.columns import AssetFigures, AssetValues
from domain.fleet.plan import plan_types, plan_weibulls, unplanned
from domain.fleet.question import FleetQuestion, PartType
from domain.fleet.results import PartialPlan, TypePlan
from domain.forecast.forecast import Forecast
from domain.forecast.simulation import Outcomes
from domain.uncertainty import Uncertainty
from service.operations.decisions import OPTIMIZE, PLAN
from service.operations.operation import Operation
from service.problems import Problem
from service.schemas.fleet import FleetTypePlanSchema, FleetTypeSchema, name_of

_MOST_ERRORS_A_TYPE = 10


@dataclass(frozen=True, eq=False)
class Piece:
    """Some types as they were sent and their assets, type by type; or, with no types, some Weibull assets."""

    question: FleetQuestion
    assets: AssetValues
    types: list[Any]
    counts: list[int]
    """How many of the assets each type has."""
    first_row: int = 0

    def encode(self) -> bytes:
        return _pack([asdict(self.question), self.types, self.counts, self.first_row], self.assets.columns)

    @classmethod
    def decode(cls, body: bytes) -> "Piece":
        (question, *rest), columns = _unpack(body)
        uncertainty = question["uncertainty"] and Uncertainty(**question["uncertainty"])
        return cls(FleetQuestion(**question | {"uncertainty": uncertainty}), AssetValues(*columns), *rest)


@dataclass(frozen=True, eq=False)
class WrittenType(TypePlan):
    """A type's plan as JSON, since writing it is work that the workers can share. Its errors point within the type."""

    document: str = ""
    errors: list[dict[str, str]] = field(default_factory=list)


def _fields(plan: TypePlan, progress: Progress) -> dict[str, Any]:
    """What to write of a type's plan. If it has none, its error is raised, to become a problem as any other does."""
    if plan.error:
        raise plan.error
    return vars(plan) | vars(plan.plan or plan)


TYPE = Operation(
    name="fleet/plan",
    summary="One type of a fleet",
    description="No route: it reads a type, refuses one and writes its plan, as the routes do a request.",
    request=FleetTypeSchema(),
    result=FleetTypePlanSchema(),
    in_words=lambda result: (),
    run=_fields,
    seconds=lambda request: (OPTIMIZE if "lifetime" in request else PLAN).seconds(request),
    memory=lambda request: (OPTIMIZE if "lifetime" in request else PLAN).memory(request),
    example={},
)


def load_type(document: Any, fleet: FleetQuestion) -> dict[str, Any]:
    """The request to /v1/plan or /v1/cost/optimize that a type amounts to."""
    if isinstance(document, dict):
        inherited = (name for name in ("policy", "discount_rate") if document.get(name) is None)
        document = document | {name: getattr(fleet, name) for name in inherited}
    request: dict[str, Any] = TYPE.load(document)
    TYPE.admit(request)
    return request


def solve(piece: Piece, progress: Progress) -> PartialPlan:
    """Read the types, plan those that can be read, and write each as a `WrittenType`."""
    if not piece.types:
        return plan_weibulls(piece.assets, piece.question, piece.first_row)
    assets = [piece.assets[start:stop] for start, stop in pairwise(np.cumsum([0, *piece.counts]))]
    types, written = {}, {}

    def refuse(place: int, problem: Problem) -> None:
        name = name_of(piece.types[place])
        document, errors = TYPE.compute(TypePlan(name)).decode(), problem.errors[:_MOST_ERRORS_A_TYPE]
        written[place] = unplanned(WrittenType(name, document=document, errors=errors), piece.counts[place])

    for place, document in enumerate(piece.types):
        try:
            request = load_type(document, piece.question)
            types[place] = PartType(
                document["name"], request.get("lifetime") or request["evidence"], request["question"]
            )
        except Problem as problem:
            refuse(place, problem)
    while True:
        plan = plan_types(list(types.values()), [assets[place] for place in types], piece.question, progress)
        rows, counted = pairwise(np.cumsum([0, *(piece.counts[place] for place in types)])), len(types)
        for place, kind, (start, stop) in zip(list(types), plan.types, rows, strict=True):
            try:
                as_json = WrittenType(kind.name, kind.caveats, document=TYPE.compute(kind).decode())
                written[place] = PartialPlan([as_json], plan.assets[start:stop])
            except Problem as problem:
                refuse(place, problem)
                if not kind.error:  # It is in the forecast, which has to be made again without it.
                    del types[place]
        if len(types) == counted:
            whole = PartialPlan.joined([written[place] for place in range(len(piece.types))])
            return replace(whole, forecast=plan.forecast, outcomes=plan.outcomes)


def encode_plan(plan: PartialPlan) -> bytes:
    outcomes = list(vars(plan.outcomes).values()) if plan.outcomes else []
    return _pack([plan.types, plan.forecast], [*plan.assets.columns, *outcomes])


def decode_plan(body: bytes) -> PartialPlan:
    (types, ahead), arrays = _unpack(body)
    columns: dict[str, Any] = {name: np.array(each) for name, each in (ahead or {}).items()}
    forecast, figures = ahead and Forecast(**columns | _caveats(ahead)), len(fields(AssetFigures))
    return PartialPlan(
        [WrittenType(**each | _caveats(each)) for each in types],
        AssetFigures(*arrays[:figures]),
        forecast,
        Outcomes(*arrays[figures:]) if arrays[figures:] else None,
    )


def _caveats(document: dict[str, Any]) -> dict[str, Any]:
    return {"caveats": tuple(Caveat(**each) for each in document["caveats"])}


def _pack(head: Any, arrays: list[Any]) -> bytes:
    """A line of JSON, then the arrays in numpy's own format, which is faster. Both keep every bit of a number."""
    stream = io.BytesIO()
    stream.write(orjson.dumps(head, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY))
    for array in arrays:
        np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def _unpack(body: bytes) -> tuple[Any, list[Any]]:
    stream = io.BytesIO(body)
    head, arrays = orjson.loads(stream.readline()), []
    while stream.tell() < len(body):
        arrays.append(np.load(stream, allow_pickle=False))
    return head, arrays
