"""A piece of a fleet, which is planned with no regard to the rest, and its form between workers."""

import io
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, fields
from itertools import pairwise
from typing import Any

import numpy as np
import orjson

from domain.arrays import Floats, Progress
from domain.errors import Caveat
from domain.planning.assets import Parts
from domain.planning.fleet import FIGURES, Terms, plan_type, plan_weibulls, with_costs_of
from domain.planning.forecast import Forecast
from service.operations.decisions import OPTIMIZE, PLAN
from service.operations.operation import Operation
from service.problems import Problem, pointer
from service.schemas.fields import NotANumber
from service.schemas.fleet import FleetTypePlanSchema, FleetTypeSchema

PLANNED, TOO_OLD, COSTS_APART, TYPE_AT_FAULT = range(4)
"""What became of an asset."""

_TYPE_PLAN = FleetTypePlanSchema()
_MOST_ERRORS_A_TYPE = 10


@dataclass(frozen=True, eq=False)
class Piece:
    """Some types and their assets, type by type; or, with no types, some Weibull assets."""

    terms: Terms
    parts: Parts
    first: int = 0
    """The place of the first of the types in the request."""
    types: list[Any] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)
    """Of each type's assets."""

    def encode(self) -> bytes:
        head = {"terms": asdict(self.terms), "first": self.first, "types": self.types, "counts": self.counts}
        return _pack(head, *self.parts.columns)

    @classmethod
    def decode(cls, body: bytes) -> "Piece":
        head, columns = _unpack(body)
        return cls(Terms(**head.pop("terms")), Parts(*columns), **head)


@dataclass(frozen=True, eq=False)
class TypeOutcome:
    plan: bytes
    """As JSON, since writing it is work that the workers can share."""
    caveats: tuple[Caveat, ...] = ()
    errors: list[dict[str, str]] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Outcome:
    """What came of a piece."""

    figures: Floats
    states: np.ndarray[Any, np.dtype[np.uint8]]
    types: list[TypeOutcome]
    forecast: Forecast | None

    def encode(self) -> bytes:
        head: dict[str, Any] = {"types": [(len(each.plan), each.caveats, each.errors) for each in self.types]}
        plans = np.frombuffer(b"".join(each.plan for each in self.types), np.uint8)
        arrays: list[Any] = [self.figures, self.states, plans]
        if self.forecast:
            head["caveats"] = self.forecast.caveats
            arrays += [getattr(self.forecast, name) for name in _FORECAST_COLUMNS]
        return _pack(head, *arrays)

    @classmethod
    def decode(cls, body: bytes) -> "Outcome":
        head, (figures, states, plans, *columns) = _unpack(body)
        stream = io.BytesIO(plans)
        types = [TypeOutcome(stream.read(size), _caveats(caveats), errors) for size, caveats, errors in head["types"]]
        named = dict(zip(_FORECAST_COLUMNS, columns, strict=False))
        return cls(figures, states, types, Forecast(**named, caveats=_caveats(head["caveats"])) if named else None)


_FORECAST_COLUMNS = [each.name for each in fields(Forecast) if each.name != "caveats"]


def solve(piece: Piece, progress: Progress) -> Outcome:
    if not piece.types:
        plans = plan_weibulls(piece.parts, piece.terms)
        return Outcome(plans.figures, np.where(plans.too_old, TOO_OLD, PLANNED).astype(np.uint8), [], plans.forecast)
    return merged(list(_solve_types(piece, progress)))


def merged(outcomes: list[Outcome]) -> Outcome:
    """Forecasts are added in the order given, which their last digits depend on."""
    forecasts = [each.forecast for each in outcomes if each.forecast]
    return Outcome(
        np.concatenate([np.empty((len(FIGURES), 0)), *(each.figures for each in outcomes)], axis=1),
        np.concatenate([np.empty(0, np.uint8), *(each.states for each in outcomes)]),
        [outcome for each in outcomes for outcome in each.types],
        sum(forecasts[1:], forecasts[0]) if forecasts else None,
    )


def _solve_types(piece: Piece, progress: Progress) -> Iterator[Outcome]:
    for done, (document, (start, stop)) in enumerate(
        zip(piece.types, pairwise(np.cumsum([0, *piece.counts])), strict=True)
    ):
        parts = piece.parts[start:stop]

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(piece.types))

        try:
            with TYPE.refusing():
                yield _solve_type(document, parts, piece.terms, report)
        except Problem as problem:
            yield _failed(document, piece.first + done, len(parts), problem)
        report(1)


def load_type(document: Any, terms: Terms) -> dict[str, Any]:
    """The request to /v1/plan or /v1/cost/optimize that a type amounts to."""
    if isinstance(document, dict):
        inherited = (name for name in ("policy", "discount_rate") if document.get(name) is None)
        document = document | {name: getattr(terms, name) for name in inherited}
    request: dict[str, Any] = TYPE.load(document)
    TYPE.admit(request)
    return request


def _plan(request: dict[str, Any], progress: Progress) -> dict[str, Any]:
    if "lifetime" not in request:
        plan = PLAN.run(request, progress)
        return {each.name: getattr(plan, each.name) for each in fields(plan)}
    advice = OPTIMIZE.run(request, progress)
    return request | {"recommendation": advice, "caveats": advice.caveats}


TYPE = Operation(
    name="fleet/plan",
    summary="One type of a fleet",
    description="No route: it reads a type, and refuses one, as the routes do a request.",
    request=FleetTypeSchema(),
    result=_TYPE_PLAN,
    run=_plan,
    seconds=lambda request: (OPTIMIZE if "lifetime" in request else PLAN).seconds(request),
    memory=lambda request: (OPTIMIZE if "lifetime" in request else PLAN).memory(request),
    example={},
)


def _solve_type(document: Any, parts: Parts, terms: Terms, progress: Progress) -> Outcome:
    request = load_type(document, terms)
    plan = TYPE.run(request, progress) | {"name": document["name"]}
    lifetime, question = plan["lifetime"], plan["question"]
    parts = with_costs_of(question, parts)
    sound = ~parts.costs_apart
    plans = plan_type(lifetime, question, plan["recommendation"], parts[sound], terms)
    figures = np.full((len(FIGURES), len(parts)), np.inf)
    figures[:, sound] = plans.figures
    columns = [getattr(plans.forecast, name) for name in _FORECAST_COLUMNS] if plans.forecast else []
    if any(np.isnan(values).any() for values in (figures, *columns)):
        raise NotANumber(document["name"])
    states = np.full(len(parts), COSTS_APART, np.uint8)
    states[sound] = np.where(plans.too_old, TOO_OLD, PLANNED)
    return Outcome(figures, states, [TypeOutcome(_written(plan), plan["caveats"])], plans.forecast)


def _failed(document: Any, place: int, count: int, problem: Problem) -> Outcome:
    name = document.get("name") if isinstance(document, dict) else None
    plan = _written({"name": name if isinstance(name, str) else None, "caveats": ()})
    errors = [each | {"pointer": _located(each["pointer"], place)} for each in problem.errors[:_MOST_ERRORS_A_TYPE]]
    figures, states = np.full((len(FIGURES), count), np.inf), np.full(count, TYPE_AT_FAULT, np.uint8)
    return Outcome(figures, states, [TypeOutcome(plan, (), errors)], None)


def _located(within_type: str, place: int) -> str:
    """A forecast that one type cannot give blames a field of the fleet, but the type is what is left out."""
    return pointer(("types", place)) + ("" if within_type in ("/horizon", "/period") else within_type)


def _written(plan: dict[str, Any]) -> bytes:
    return orjson.dumps(_TYPE_PLAN.dump(plan), option=orjson.OPT_SERIALIZE_NUMPY)


def _caveats(documents: list[dict[str, str]]) -> tuple[Caveat, ...]:
    return tuple(Caveat(**each) for each in documents)


def _pack(head: dict[str, Any], *arrays: np.ndarray[Any, Any]) -> bytes:
    """A line of JSON, then the arrays in numpy's own format, which keeps every bit."""
    stream = io.BytesIO()
    stream.write(orjson.dumps(head, option=orjson.OPT_APPEND_NEWLINE))
    for array in arrays:
        np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def _unpack(body: bytes) -> tuple[Any, list[Any]]:
    stream = io.BytesIO(body)
    head, arrays = orjson.loads(stream.readline()), []
    while stream.tell() < len(body):
        arrays.append(np.load(stream, allow_pickle=False))
    return head, arrays
