"""A plant: its types of part, its assets, and the plan for each."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import orjson

from domain import checks
from domain.errors import InvalidInput
from domain.fleet.assets import Assets
from domain.fleet.question import FleetQuestion
from domain.fleet.results import DECISIONS
from domain.forecast.forecast import DEFAULT_PERIODS
from domain.policies.table import POLICIES
from service import limits
from service.schemas.base import OneOf, Part, Result, Value
from service.schemas.columns import Numbers, Texts
from service.schemas.decisions import OptimizeRequestSchema, take
from service.schemas.fields import Choice, ListOf, Number, Object, Text
from service.schemas.lifetimes import LIFETIME
from service.schemas.plan import PlanRequestSchema, PlanSchema
from service.schemas.protocol import FieldErrorSchema

_OPTIMIZE = OptimizeRequestSchema()


class Ids(Texts):
    item_expected = "a text in quotes or a whole number"
    item_types = frozenset((str, int))
    item_schema: Mapping[str, Any] = {"type": ["string", "integer"]}


class Decisions(Texts):
    item_schema: Mapping[str, Any] = {"type": "string", "enum": list(DECISIONS)}


class Deferred(Object):
    """An object that is read and written apart from its document, so that it can fail alone and on any worker."""

    def deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value

    def _serialize(self, value: Any, *_: Any, **__: Any) -> orjson.Fragment:
        return orjson.Fragment(value)


def _is_default(field: Any, value: Any) -> bool:
    """Generated clients send a default as if it had been chosen."""
    return isinstance(value, str | float) and bool(value == field.load_default)


class FleetTypeSchema(PlanRequestSchema):
    """A type of part: its name, and either a request to /v1/cost/optimize or one to /v1/plan."""

    name = Text("What the assets call this type.")
    lifetime = OneOf(LIFETIME, "The type's lifetime, in place of experts and records.", optional=True)
    policy = Choice(POLICIES, "The policy for this type. If left out, the fleet's.", optional=True)
    discount_rate = Number("The discount rate for this type. If left out, the fleet's.", optional=True)

    def build(self, **values: Any) -> dict[str, Any]:
        del values["name"]
        if "lifetime" not in values:
            if "experts" not in values and "records" not in values:
                message = "Is missing; give the experts' answers, `records`, or a `lifetime` for this type."
                raise InvalidInput(message, "experts")
            return super().build(**values)
        for name, value in values.items():
            if name not in _OPTIMIZE.fields and not _is_default(self.fields[name], value):
                raise InvalidInput(f"Has no bearing on a stated `lifetime`. Leave out `{name}` or `lifetime`.", name)
        return _OPTIMIZE.build(**values)


class FleetAssetsSchema(Value):
    """Columns of equal length, with a row for each part in service. Each has a `type`, or a Weibull and both costs."""

    id = Ids("What the asset is called. One id may recur with different types.")
    type = Texts("The name of one of `types`; null for a Weibull asset.", gaps=True, optional=True)
    shape = Numbers("The Weibull shape; null for an asset with a type.", gaps=True, optional=True)
    scale = Numbers("The Weibull scale; null for an asset with a type.", gaps=True, optional=True)
    age = Numbers("The part's age today. Where it is null or left out, 0, with a warning.", gaps=True, optional=True)
    preventive_cost = Numbers("The cost of a planned replacement; null for the type's.", gaps=True, optional=True)
    failure_cost = Numbers("The cost of a failure; null for the type's.", gaps=True, optional=True)

    makes = Assets


@dataclass(frozen=True, eq=False)
class Fleet:
    """A request whose types have yet to be read, since that is work for the pieces."""

    types: list[Any]
    names: list[str | None]
    assets: Assets
    question: FleetQuestion


def name_of(document: Any) -> str | None:
    """The name of a type that has yet to be read, and may be anything."""
    name = document.get("name") if isinstance(document, dict) else None
    return name if isinstance(name, str) else None


class FleetRequestSchema(Value):
    """Types of part, the assets in service, and how far to look ahead."""

    types = ListOf(
        Deferred(FleetTypeSchema), "The types. One at fault does not fail the rest.", optional=True, limit=limits.TYPES
    )
    assets = Object(FleetAssetsSchema, "The parts in service.")
    policy = Choice(POLICIES, "The policy, as in /v1/cost/optimize.", "age")
    discount_rate = Number("The continuous discount rate, per unit of the ages' time.", 0)
    horizon = Number("How far from today to forecast. If left out, there is no forecast.", optional=True)
    period = Number("The length of the forecast's periods, and the time that `risk` covers.", optional=True)

    def build(self, **values: Any) -> Fleet:
        types, assets = values.get("types", []), values["assets"]
        if not types and assets.rows.keys() - {None}:
            raise InvalidInput("Is missing; give the types that `assets` name.", "types")
        names = list(map(name_of, types))
        # A type with no name fails alone, and its place stands in for the name here.
        keys: list[Any] = [place if name is None else name for place, name in enumerate(names)]
        checks.distinct_names(keys, "types")
        horizon, period = values.get("horizon"), values.get("period")
        if horizon is not None and horizon > 0 and (period is None or period > 0):
            periods = DEFAULT_PERIODS if period is None else horizon / period * (1 - 1e-9)
            if refusal := limits.PERIODS.refusal(periods):
                raise InvalidInput(refusal, "period")
        return Fleet(types, names, assets, take(FleetQuestion, values))


class FleetTypePlanSchema(PlanSchema):
    """As /v1/plan gives it. A stated `lifetime` gains only a `recommendation`, and a type at fault has neither."""

    name = Text("The type's name; null if it was given none.", nullable=True)

    def __init__(self) -> None:
        super().__init__()
        for name, field in self.fields.items():
            field.required = name in ("name", "warnings")


class FleetAssetPlansSchema(Part):
    """Columns with a row for each asset, in the request's order. Every figure is null where the decision is `error`."""

    id = Ids("The asset's id, as it was sent.")
    decision = Decisions("Whether replacing before failure pays, or `error`, for which see `errors`.")
    interval = Numbers("The best interval; null when running to failure.", gaps=True)
    cost_rate = Numbers("The cost per unit of time of following the decision; null if there is none.", gaps=True)
    saving = Numbers("The fraction of the cost of running to failure that is saved; null where that is.", gaps=True)
    due_in = Numbers("The time until the replacement: 0 when overdue, and null when running to failure.", gaps=True)
    failure_probability = Numbers("The chance of failing before then; null when running to failure.", gaps=True)
    risk = Numbers("With `period`: the chance of failing within one period if left in place.", gaps=True, optional=True)
    type = Texts("The asset's type, if the request has that column.", gaps=True, optional=True)


class FleetForecastSchema(Part):
    """What to expect in each period under the plan, from today's ages."""

    period_end = Numbers("The time from today at which the period ends.")
    failures = Numbers("The expected number of failures.", gaps=True)
    replacements = Numbers("The expected number of planned replacements.", gaps=True)
    cost = Numbers("The expected cost of both, not discounted.", gaps=True)


class FleetPlanSchema(Result):
    """When to replace each asset, and what the fleet will cost."""

    errors = ListOf(Object(FieldErrorSchema), "Why some types or assets could not be planned. The rest are answered.")
    forecast = Object(FleetForecastSchema, "With `horizon`: the whole fleet, period by period.", optional=True)
    assets = Object(FleetAssetPlansSchema, "The plan for each asset.")
    types = ListOf(Deferred(FleetTypePlanSchema), "The plan for each type, in the request's order.")
