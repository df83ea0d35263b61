"""A plant: its types of part, its assets, and the plan for each."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import orjson

from domain import checks
from domain.errors import InvalidInput
from domain.fleet.assets import Assets, quoted
from domain.fleet.calendar import DAYS
from domain.fleet.question import FleetQuestion, check_logistics
from domain.fleet.results import DECISIONS
from domain.forecast.forecast import DEFAULT_PERIODS
from domain.planning.evidence import MemberEvidence
from domain.policies.question import Question
from domain.policies.table import POLICIES
from domain.spares.stock import Spares
from service import limits
from service.schemas.base import OneOf, Part, Result, Value
from service.schemas.columns import Counts, Numbers, Texts
from service.schemas.decisions import CostsSchema, OptimizeRequestSchema, take
from service.schemas.fields import Choice, Flag, ListOf, Number, Object, Text
from service.schemas.learning import AloneSchema, TrackRecordSchema, TypeFamilySchema
from service.schemas.lifetimes import LIFETIME
from service.schemas.plan import PlanRequestSchema, PlanSchema
from service.schemas.protocol import FieldErrorSchema
from service.schemas.uncertainty import UncertaintySchema

LOGISTICS = ("lead_time", "shutdown_cost", "hours")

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
    costs = Object(
        CostsSchema, "What a planned replacement and a failure cost. Needed here or in `defaults`.", optional=True
    )
    lifetime = OneOf(LIFETIME, "The type's lifetime, in place of experts and records.", optional=True)
    policy = Choice(POLICIES, "The policy for this type. If left out, the fleet's.", optional=True)
    discount_rate = Number("The discount rate for this type. If left out, the fleet's.", optional=True)

    family = Text(
        "Types of one family learn from each other, by as much as their records show them to be alike. One with no "
        "experts and no records gets the family's lifetime.",
        optional=True,
    )

    lead_time = Number("For `spares`: the calendar time from order to delivery. If left out, theirs.", optional=True)
    shutdown_cost = Number(
        "For /v1/shutdowns/plan: the cost of a replacement during a stop. If left out, `costs.preventive`.",
        optional=True,
    )
    hours = Number("For /v1/shutdowns/plan: the hours of work of one replacement.", optional=True)

    def build(self, **values: Any) -> dict[str, Any]:
        del values["name"]
        check_logistics(**{name: values.pop(name, None) for name in LOGISTICS})
        family = values.pop("family", None)
        if "costs" not in values:
            raise InvalidInput(
                "Is missing; give `preventive` and `failure`, here or in the fleet's `defaults`.", "costs"
            )
        if family is not None:
            checks.named(family, "family")
        if "lifetime" not in values:
            if family is not None:
                return {"evidence": take(MemberEvidence, values), "question": take(Question, values)}
            if "experts" not in values and "records" not in values:
                message = "Is missing; give the experts' answers, `records`, a `lifetime` or a `family` for this type."
                raise InvalidInput(message, "experts")
            return super().build(**values)
        for name, value in values.items():
            if name not in _OPTIMIZE.fields and not _is_default(self.fields[name], value):
                raise InvalidInput(f"Has no bearing on a stated `lifetime`. Leave out `{name}` or `lifetime`.", name)
        return _OPTIMIZE.build(**values)


class FleetDefaultsSchema(FleetTypeSchema):
    """Any fields of a type but its name, for the types that lack them."""

    class Meta:
        exclude = ("name",)

    def build(self, **values: Any) -> dict[str, Any]:
        return values


class _AsSent(Object):
    """An object that is checked, and then kept as it was sent."""

    def _deserialize(self, value: Any, *arguments: Any, **options: Any) -> Any:
        super()._deserialize(value, *arguments, **options)
        return {name: each for name, each in value.items() if each is not None}


def _inherited(document: Any, defaults: dict[str, Any]) -> dict[str, Any]:
    """The defaults that a type lacks. A stated lifetime takes no evidence, and a type with evidence no lifetime."""
    if not isinstance(document, dict):
        return {}
    lacking = {name: value for name, value in defaults.items() if document.get(name) is None}
    if document.get("lifetime") is None and (document.get("experts") or document.get("records")):
        lacking.pop("lifetime", None)
    stated = document.get("lifetime") is not None or "lifetime" in lacking
    return {
        name: value
        for name, value in lacking.items()
        if not stated or name in (*_OPTIMIZE.fields, "family", *LOGISTICS)
    }


class FleetAssetsSchema(Value):
    """Columns of equal length, with a row for each part in service. Each has a `type`, or a Weibull and both costs."""

    id = Ids("What the asset is called. One id may recur with different types.")
    type = Texts("The name of one of `types`; null for a Weibull asset.", gaps=True, optional=True)
    shape = Numbers("The Weibull shape; null for an asset with a type.", gaps=True, optional=True)
    scale = Numbers("The Weibull scale; null for an asset with a type.", gaps=True, optional=True)
    age = Numbers("The part's age today. Where it is null or left out, 0, with a warning.", gaps=True, optional=True)
    preventive_cost = Numbers("The cost of a planned replacement; null for the type's.", gaps=True, optional=True)
    failure_cost = Numbers("The cost of a failure; null for the type's.", gaps=True, optional=True)
    installed = Texts("In place of `age`: the date of installation, such as 2024-07-19.", gaps=True, optional=True)
    usage = Numbers("The share of calendar time that counts as age; null for 1.", gaps=True, optional=True)

    makes = Assets


@dataclass(frozen=True, eq=False)
class Fleet:
    """A request whose types have yet to be read, since that is work for the pieces."""

    types: list[Any]
    names: list[str | None]
    assets: Assets
    question: FleetQuestion
    inherited: list[dict[str, Any]]
    """What each type has from the defaults."""

    @property
    def learns(self) -> bool:
        """Whether any type may learn from the others."""
        related = (isinstance(each, dict) and each.get("family") is not None for each in self.types)
        return bool(self.types) and (self.question.learn_experts or any(related))

    def traced(self, error: dict[str, str]) -> dict[str, str]:
        """An error that points within a type, made to point at the default if that is what is at fault."""
        _, _, place, *path = error["pointer"].split("/")
        if not path or path[0] not in self.inherited[int(place)]:
            return error
        detail = f"For the type {quoted([self.names[int(place)]])}: {error['detail']}"
        return error | {"pointer": "/".join(("/defaults", *path)), "detail": detail}


def name_of(document: Any) -> str | None:
    """The name of a type that has yet to be read, and may be anything."""
    name = document.get("name") if isinstance(document, dict) else None
    return name if isinstance(name, str) else None


class SparesSchema(Value):
    """What to stock for. Both times are calendar time."""

    horizon = Number("How far from today the stock must last, with no resupply.")
    lead_time = Number("The time from order to delivery, for `base_stock`. A type may have its own.", optional=True)
    service_level = Number("The chance with which demand must be met.", 0.95)

    makes = Spares


class FleetRequestSchema(Value):
    """Types of part, the assets in service, and how far to look ahead."""

    types = ListOf(
        Deferred(FleetTypeSchema), "The types. One at fault does not fail the rest.", optional=True, limit=limits.TYPES
    )
    assets = Object(FleetAssetsSchema, "The parts in service.")
    defaults = _AsSent(FleetDefaultsSchema, "Fields for the types that lack them.", optional=True)
    policy = Choice(POLICIES, "The policy, as in /v1/cost/optimize.", "age")
    discount_rate = Number("The continuous discount rate, per unit of the ages' time.", 0)
    horizon = Number(
        "How far from today to forecast, in calendar time. If left out, there is no forecast.", optional=True
    )
    period = Number("The length of the forecast's periods, and the time that `risk` covers.", optional=True)
    as_of = Text("Today's date, such as 2024-07-19, and perhaps the time. With it the plan has dates.", optional=True)
    unit = Text(f"The unit of the ages. With `as_of` it is one of {', '.join(DAYS)}.", optional=True)
    add_assets_to_records = Flag(
        "Count each asset as a part that is still running at its age, unless the records have it already.", False
    )
    learn_experts = Flag(
        "Take experts of one `name` as one person across the types. Their biases and scatter are learned from the "
        "types that have records, and correct their answers on the others.",
        False,
    )
    uncertainty = Object(UncertaintySchema, "Ask for the range of what will happen in each period.", optional=True)
    spares = Object(SparesSchema, "Ask what to stock of each type.", optional=True)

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
        question, defaults = take(FleetQuestion, values), values.get("defaults", {})
        inherited = [_inherited(document, defaults) for document in types]
        sizes = {name: len(orjson.dumps(value)) for name, value in defaults.items()}
        if refusal := limits.BODY.refusal(sum(sizes[name] for each in inherited for name in each)):
            raise InvalidInput(f"Written out for every type, this is too long. {refusal}", "defaults")
        types = [document | each if each else document for document, each in zip(types, inherited, strict=True)]
        return Fleet(types, names, assets.aged(question.calendar), question, inherited)


class FleetTypePlanSchema(PlanSchema):
    """As /v1/plan gives it. A stated `lifetime` gains only a `recommendation`, and a type at fault has neither."""

    name = Text("The type's name; null if it was given none.", nullable=True)
    alone = Object(
        AloneSchema,
        "With a `family` or `learn_experts`: the advice by the type's own experts and records, if it has any.",
        optional=True,
    )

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
    due_date = Texts(
        "With `as_of`: the day of the replacement, rounded down. `as_of` when overdue; null when running to failure.",
        gaps=True,
        optional=True,
    )
    type = Texts("The asset's type, if the request has that column.", gaps=True, optional=True)


class FleetForecastSchema(Part):
    """What to expect in each period under the plan, from today's ages."""

    period_end = Numbers("The time from today at which the period ends.")
    failures = Numbers("The expected number of failures.", gaps=True)
    replacements = Numbers("The expected number of planned replacements.", gaps=True)
    cost = Numbers("The expected cost of both, not discounted.", gaps=True)
    period_end_date = Texts("With `as_of`: the day on which the period ends.", gaps=True, optional=True)
    failures_lower = Numbers("With `uncertainty`: the lower end of the range of the failures.", optional=True)
    failures_upper = Numbers("The upper end of that range, which is from chance and doubt together.", optional=True)
    cost_lower = Numbers("With `uncertainty`: the lower end of the range of the cost.", optional=True)
    cost_upper = Numbers("The upper end of that range.", optional=True)


class FleetSparesSchema(Part):
    """Columns with a row for each type, in the request's order. The figures are null for a type at fault."""

    type = Texts("The type's name.", gaps=True)
    expected_demand = Numbers("The mean number of new parts that it takes within the horizon.", gaps=True)
    stock = Counts("The fewest that cover the horizon at the service level.", gaps=True)
    probability = Numbers("The chance that they do.", gaps=True)
    base_stock = Counts(
        "With a lead time: how many to keep on hand and on order together, reordering each as it is taken.",
        gaps=True,
        optional=True,
    )


class FleetPlanSchema(Result):
    """When to replace each asset, and what the fleet will cost."""

    as_of = Text("The day that was taken as today, if the request gave one.", optional=True)
    unit = Text("The unit of the times, if the request gave one.", optional=True)
    errors = ListOf(Object(FieldErrorSchema), "Why some types or assets could not be planned. The rest are answered.")
    forecast = Object(FleetForecastSchema, "With `horizon`: the whole fleet, period by period.", optional=True)
    spares = Object(FleetSparesSchema, "With `spares`: what to stock of each type.", optional=True)
    experts = ListOf(Object(TrackRecordSchema), "With `learn_experts`: each named expert, by name.", optional=True)
    families = ListOf(Deferred(TypeFamilySchema), "Each family that has any evidence, by name.", optional=True)
    assets = Object(FleetAssetPlansSchema, "The plan for each asset.")
    types = ListOf(Deferred(FleetTypePlanSchema), "The plan for each type, in the request's order.")
