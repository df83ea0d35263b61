"""The routes that end in a decision, and the one that shows a lifetime."""

from typing import Any

from domain.evaluation import evaluate
from domain.planning.evidence import Evidence
from domain.planning.plan import plan
from domain.policies.recommendation import recommend
from domain.uncertainty import Uncertainty
from service.operations import effort, examples
from service.operations.operation import Operation
from service.schemas.decisions import OptimizeRequestSchema, RecommendationSchema
from service.schemas.evaluation import EvaluationRequestSchema, EvaluationSchema
from service.schemas.plan import PlanRequestSchema, PlanSchema
from service.summaries import part as summaries


def _plan_seconds(request: dict[str, Any]) -> float:
    evidence: Evidence = request["evidence"]
    panel, deciding = effort.of_panel(evidence), effort.of_question(request["question"], effort.of_plan(evidence))
    if evidence.method_used == "dirichlet_process":
        return effort.of_dirichlet_update(evidence, panel) + deciding
    return effort.of_smooth_update(evidence, panel.parts) + deciding


def _asked(request: dict[str, Any]) -> tuple[int, int, Uncertainty | None]:
    """How many times and probabilities an evaluation is for, and its draws."""
    times = effort.count(request.get("times")) or 200
    return times, effort.count(request.get("probabilities")), request.get("uncertainty")


PLAN = Operation(
    name="plan",
    summary="From experts, records and costs to a replacement interval",
    description="The whole chain for one part. To update a plan, send it again with all the records.",
    request=PlanRequestSchema(),
    result=PlanSchema(),
    in_words=summaries.plan,
    run=lambda request, progress: plan(**request, progress=progress),
    seconds=_plan_seconds,
    memory=lambda request: effort.memory_of_question(request["question"], effort.of_plan(request["evidence"])),
    example={"experts": examples.EXPERTS, "records": examples.RECORDS, "costs": examples.COSTS},
)

OPTIMIZE = Operation(
    name="cost/optimize",
    summary="The interval that costs least, for any lifetime",
    description="Finds the global optimum, or says that running to failure is cheaper.",
    request=OptimizeRequestSchema(),
    result=RecommendationSchema(),
    in_words=summaries.recommendation,
    run=lambda request, progress: recommend(**request, progress=progress),
    seconds=lambda request: effort.of_question(request["question"], effort.size(request["lifetime"])),
    memory=lambda request: effort.memory_of_question(request["question"], effort.size(request["lifetime"])),
    example={"lifetime": examples.WEIBULL, "costs": examples.COSTS},
)

EVALUATE = Operation(
    name="lifetime/evaluate",
    summary="The curves, mean and quantiles of any lifetime",
    description="Reliability, density, failure rate and mean residual life, ready to plot.",
    request=EvaluationRequestSchema(),
    result=EvaluationSchema(),
    in_words=summaries.evaluation,
    run=lambda request, progress: evaluate(**request, progress=progress),
    seconds=lambda request: effort.of_evaluation(effort.size(request["lifetime"]), *_asked(request)),
    memory=lambda request: effort.memory_of_evaluation(request["lifetime"], *_asked(request)[:2]),
    example={"lifetime": examples.WEIBULL, "times": [0, 6, 12, 18], "probabilities": [0.1, 0.5]},
)

OPERATIONS = (PLAN, OPTIMIZE, EVALUATE)
