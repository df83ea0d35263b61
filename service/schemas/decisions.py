"""What a planner asks, and the recommendation."""

from dataclasses import fields
from typing import Any, get_args

from domain.policies.costs import Costs
from domain.policies.downtime import Downtime
from domain.policies.limits import Limits
from domain.policies.question import Objective, Question
from domain.policies.table import POLICIES
from service.schemas.base import OneOf, Part, Result, Value
from service.schemas.columns import Numbers, Range
from service.schemas.fields import Choice, Number, Object
from service.schemas.lifetimes import LIFETIME
from service.schemas.uncertainty import DoubtSchema, UncertaintySchema


class CostsSchema(Value):
    """The whole cost of one event of each sort, in any one currency. It includes any downtime not given apart."""

    preventive = Number("The cost of a planned replacement.")
    failure = Number("The cost of a failure, with the replacement or repair that follows it.")

    makes = Costs


class DowntimeSchema(Value):
    """How long each sort of stop takes, in the unit of the ages. A part does not age during one."""

    preventive = Number("The duration of a planned replacement.")
    failure = Number("The duration of a failure, until the equipment runs again.")
    cost_rate = Number("The cost of each unit of time stopped, on top of `costs`.", 0)

    makes = Downtime


class LimitsSchema(Value):
    """What the interval must meet, whatever that costs."""

    failure_probability = Number("The greatest chance that a new part fails before the interval.", optional=True)
    failure_rate = Number("The most failures per unit of running time, in the long run.", optional=True)
    availability = Number("The least share of the time in service. It needs `downtime`.", optional=True)

    makes = Limits


class QuestionFields(Value):
    costs = Object(CostsSchema, "What a planned replacement and a failure cost.")
    policy = Choice(
        POLICIES,
        "`age` replaces a part when it fails or reaches the interval. `block` replaces it at every interval whatever "
        "its age, and at failures. `minimal_repair` replaces it at every interval, and mends failures between.",
        "age",
    )
    discount_rate = Number("The continuous discount rate, per unit of the ages' time.", 0)
    times = Numbers("The intervals for `curve`. If left out, a range that plots well.", optional=True)
    candidates = Numbers("The only intervals allowed, such as planned shutdowns.", optional=True)
    current_age = Number("The age of the part in service, for `due_in`.", optional=True)
    current_interval = Number("Today's interval under the same policy, to compare with.", optional=True)
    uncertainty = Object(UncertaintySchema, "Ask how sure the recommendation is.", optional=True)
    downtime = Object(DowntimeSchema, "How long the stops take. The result then has an `availability`.", optional=True)
    objective = Choice(get_args(Objective), "What to choose the interval for. `availability` needs `downtime`.", "cost")
    limits = Object(LimitsSchema, "Limits on risk. The best interval that meets them all is chosen.", optional=True)


def take(kind: type[Any], values: dict[str, Any]) -> Any:
    """Build a dataclass from those of the values that are its fields, and remove them."""
    return kind(**{field.name: values.pop(field.name) for field in fields(kind) if field.name in values})


class OptimizeRequestSchema(QuestionFields):
    """A lifetime and the costs."""

    lifetime = OneOf(LIFETIME, "Any lifetime.")

    def build(self, **values: Any) -> dict[str, Any]:
        return {"lifetime": values["lifetime"], "question": take(Question, values)}


class CostCurveSchema(Part):
    """The cost rate against the interval."""

    times = Numbers("The intervals.")
    cost_rate = Numbers("The cost per unit of time at each; null where it is infinite.", gaps=True)
    availability = Numbers("The share of the time in service at each, if that is known.", optional=True)


class OptimumSchema(Part):
    """An interval, and what it costs."""

    interval = Number("The interval; null for never.", nullable=True)
    cost_rate = Number("Its cost per unit of time.", nullable=True)


class Limited(Result):
    """A result that has `limited_by`, which may be null, whenever it has `unlimited`."""

    limited_by = Choice(
        [field.name for field in fields(Limits)],
        "With limits: the one that changed the advice, or null if none did.",
        optional=True,
        nullable=True,
    )
    unlimited = Object(OptimumSchema, "With limits: the advice without them.", optional=True)

    def get_attribute(self, obj: Any, attr: str, default: Any) -> Any:
        return obj.limited_by if attr == "limited_by" and obj.unlimited else super().get_attribute(obj, attr, default)


class CurrentPracticeSchema(Part):
    """Today's interval beside the recommendation."""

    cost_rate = Number("Its cost per unit of time.", nullable=True)
    saving = Number("The fraction of that which the recommendation saves.", nullable=True)


class RecommendationSchema(Limited):
    """The interval that costs least in the long run."""

    policy = Choice(POLICIES, "The policy that was costed.")
    decision = Choice(["replace", "run_to_failure"], "Whether replacing before failure pays.")
    interval = Number("The best interval; null when running to failure.", nullable=True)
    cost_rate = Number("The cost per unit of time of following the decision.", nullable=True)
    run_to_failure_cost_rate = Number("The cost per unit of time with no planned replacement.", nullable=True)
    saving = Number(
        "The fraction of that cost which the decision saves; null where that cost is. Limits may make it negative.",
        nullable=True,
    )
    near_optimal = Range(
        "The intervals around the best that cost at most 5% more. Its end is null if every longer one does. "
        "Null when running to failure.",
        gaps=True,
        nullable=True,
    )
    curve = Object(CostCurveSchema, "The cost of other intervals.")
    due_in = Number(
        "With `current_age`: the time until replacement. 0 when overdue, and null when running to failure.",
        optional=True,
        nullable=True,
    )
    failure_probability = Number("With `current_age`: the chance of failing before then.", optional=True, nullable=True)
    current = Object(CurrentPracticeSchema, "With `current_interval`.", optional=True)
    uncertainty = Object(DoubtSchema, "With `uncertainty`.", optional=True)
    availability = Number("With `downtime`: the share of the time in service under the decision.", optional=True)
    objective = Choice(get_args(Objective), "With `downtime`: what the interval was chosen for.", optional=True)
