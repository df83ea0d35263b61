"""A piece of a fleet, which is read, planned and written with no regard to the rest, and its form between workers."""

from dataclasses import asdict, dataclass, field, replace
from itertools import pairwise
from typing import Any, cast

import numpy as np
import orjson

from domain.arrays import Progress
from domain.errors import Caveat
from domain.fleet.columns import AssetFigures, AssetValues
from domain.fleet.learning import Lesson
from domain.fleet.plan import plan_types, plan_weibulls, unplanned
from domain.fleet.question import FleetQuestion, PartType
from domain.fleet.results import PartialPlan, TypePlan
from domain.forecast.forecast import Forecast
from domain.forecast.simulation import Outcomes
from domain.spares.stock import Spares, Stock
from domain.uncertainty import Uncertainty
from service.operations.decisions import OPTIMIZE, PLAN
from service.operations.fleet.packing import packed, unpacked
from service.operations.operation import Operation
from service.problems import Problem
from service.schemas.fleet import LOGISTICS, FleetTypePlanSchema, FleetTypeSchema, name_of

_MOST_ERRORS_A_TYPE = 10
_Written = tuple[str | None, tuple[Caveat, ...], Stock | None, str, list[dict[str, str]]]


@dataclass(frozen=True, eq=False)
class Piece:
    """Some types as they were sent and their assets, type by type; or, with no types, some Weibull assets."""

    question: FleetQuestion
    assets: AssetValues
    types: list[Any]
    counts: list[int]
    """How many of the assets each type has."""
    first_row: int = 0
    lessons: list[Lesson | None] | None = None
    """What each type has learned from the others, if any may."""

    @property
    def assets_by_type(self) -> list[AssetValues]:
        return [self.assets[start:stop] for start, stop in pairwise(np.cumsum([0, *self.counts]))]

    def read(self) -> tuple[dict[int, PartType], dict[int, Problem]]:
        """By place: the types that can be read, and why the others cannot."""
        types, problems = {}, {}
        for place, document in enumerate(self.types):
            try:
                request = load_type(document, self.question)
                known = request.get("lifetime") or request["evidence"]
                types[place] = PartType(
                    document["name"], known, request["question"], *map(document.get, ("family", *LOGISTICS))
                )
            except Problem as problem:
                problems[place] = problem
        return types, problems

    def encode(self) -> bytes:
        # The types travel as JSON, since they may hold anything that it can.
        head = orjson.dumps([asdict(self.question), self.types, self.counts, self.first_row])
        return packed((head, self.assets, self.lessons))

    @classmethod
    def decode(cls, body: bytes) -> "Piece":
        head, assets, lessons = unpacked(body, tuple[bytes, AssetValues, list[Lesson | None] | None])
        question, types, counts, first_row = orjson.loads(head)
        for name, kind in (("uncertainty", Uncertainty), ("spares", Spares)):
            question[name] = question[name] and kind(**question[name])
        return cls(FleetQuestion(**question), assets, types, counts, first_row, lessons)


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
    assets, lessons = piece.assets_by_type, piece.lessons or [None] * len(piece.types)
    (types, problems), written = piece.read(), {}

    def refuse(place: int, problem: Problem) -> None:
        name = name_of(piece.types[place])
        document, errors = TYPE.compute(TypePlan(name)).decode(), problem.errors[:_MOST_ERRORS_A_TYPE]
        written[place] = unplanned(WrittenType(name, document=document, errors=errors), piece.counts[place])

    for place, problem in problems.items():
        refuse(place, problem)
    while True:
        own, taught = [assets[place] for place in types], [lessons[place] for place in types]
        plan = plan_types(list(types.values()), own, piece.question, progress, taught)
        rows, counted = pairwise(np.cumsum([0, *(piece.counts[place] for place in types)])), len(types)
        for place, kind, (start, stop) in zip(list(types), plan.types, rows, strict=True):
            try:
                as_json = WrittenType(kind.name, kind.caveats, spares=kind.spares, document=TYPE.compute(kind).decode())
                written[place] = PartialPlan([as_json], plan.assets[start:stop])
            except Problem as problem:
                refuse(place, problem)
                if not kind.error:  # It is in the forecast, which has to be made again without it.
                    del types[place]
        if len(types) == counted:
            whole = PartialPlan.joined([written[place] for place in range(len(piece.types))])
            return replace(whole, forecast=plan.forecast, outcomes=plan.outcomes)


def encode_plan(plan: PartialPlan) -> bytes:
    types = [
        (kind.name, kind.caveats, kind.spares, kind.document, kind.errors)
        for kind in cast(list[WrittenType], plan.types)
    ]
    return packed((types, plan.assets, plan.forecast, plan.outcomes))


def decode_plan(body: bytes) -> PartialPlan:
    types, assets, forecast, outcomes = unpacked(
        body, tuple[list[_Written], AssetFigures, Forecast | None, Outcomes | None]
    )
    written = [
        WrittenType(name, caveats, spares=spares, document=text, errors=errors)
        for name, caveats, spares, text, errors in types
    ]
    return PartialPlan(written, assets, forecast, outcomes)
