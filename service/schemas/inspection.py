"""Testing for hidden failures, and inspecting for a warning."""

from domain.inspection.condition import ConditionCosts
from domain.inspection.hidden import FailureFindingCosts
from service.schemas.base import NumberOr, OneOf, Result, Value
from service.schemas.columns import Numbers, Range
from service.schemas.decisions import CostCurveSchema, Limited, OptimumSchema
from service.schemas.fields import Choice, Flag, Number, Object
from service.schemas.lifetimes import LIFETIME

_NEAR = "The intervals around the best that cost at most 5% more. Its end is null if every longer one does."


class FailureFindingCostsSchema(Value):
    """In any one currency."""

    inspection = Number("The cost of one test.")
    replacement = Number("The cost of replacing a part that was found failed.")
    downtime = Number(
        "The cost of each unit of time that the part lies failed: how often it is needed, times the loss if it then "
        "does not work."
    )

    makes = FailureFindingCosts


class FailureFindingRequestSchema(Value):
    """A part whose failure is hidden, with costs, a target or both."""

    lifetime = OneOf(LIFETIME, "Any lifetime.")
    test_renews = Flag(
        "True if a part that passes a test is as good as new, as after an overhaul; false if it goes on ageing."
    )
    costs = Object(FailureFindingCostsSchema, "What a test, a replacement and a hidden failure cost.", optional=True)
    target_availability = Number("The least share of the time that the part must be in working order.", optional=True)
    detection = Number("The chance that a test finds a failure.", 1)
    candidates = Numbers("The only intervals allowed.", optional=True)


class FailureFindingSchema(Limited):
    """The cheapest interval between tests that meets the target or, with no costs, the longest."""

    interval = Number("The interval; null if no testing pays and there is no target.", nullable=True)
    availability = Number("The share of the time that the part is then in working order.")
    cost_rate = Number("The cost per unit of time; null with no `costs`.", nullable=True)
    near_optimal = Range(f"With `costs`. {_NEAR}", gaps=True, nullable=True)
    curve = Object(CostCurveSchema, "The figures of other intervals. With no `costs`, every cost is null.")


class ConditionCostsSchema(Value):
    """The whole cost of one event of each sort, in any one currency."""

    inspection = Number("The cost of one inspection.")
    preventive = Number("The cost of a planned replacement, on finding a defect or on age.")
    failure = Number("The cost of a failure, with the replacement that follows it.")

    makes = ConditionCosts


class ConditionRequestSchema(Value):
    """A part that gives warning before it fails."""

    lifetime = OneOf(LIFETIME, "The age at which the part would fail if it were left alone.")
    warning_time = NumberOr(LIFETIME, "The P-F interval: how long before the failure a defect can be found.")
    costs = Object(ConditionCostsSchema, "What an inspection, a planned replacement and a failure cost.")
    detection = Number("The chance that an inspection finds a defect that shows.", 1)
    candidates = Numbers("The only intervals between inspections that are allowed.", optional=True)


class InspectionSchema(OptimumSchema):
    """Inspecting, at its best. Without `candidates`, the interval is null if none beats running to failure."""

    probability_caught = Number("The share of the lives that end in a find, and not in a failure.")
    near_optimal = Range(_NEAR, gaps=True, nullable=True)
    curve = Object(CostCurveSchema, "The cost of other intervals.")


class ConditionAdviceSchema(Result):
    """Three ways to keep the part, and the cheapest."""

    decision = Choice(["inspect", "replace", "run_to_failure"], "The cheapest.")
    inspection = Object(InspectionSchema, "Inspecting, and replacing on a find.")
    replacement = Object(OptimumSchema, "Replacing on age with no inspection, as /v1/cost/optimize gives it.")
    run_to_failure_cost_rate = Number("The cost per unit of time of doing neither.")
