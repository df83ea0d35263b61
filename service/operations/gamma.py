"""The NIST handbook's Bayesian model of a constant failure rate."""

from typing import Any

from domain.arrays import Progress
from domain.inference import constant_rate
from domain.planning.evidence_caveats import causes_ignored
from service.operations import effort
from service.operations.operation import Operation
from service.schemas.gamma import (
    GAMMA_PRIOR_REQUEST,
    GammaPriorSchema,
    GammaTestPlanRequestSchema,
    GammaTestPlanSchema,
    GammaUpdateRequestSchema,
    GammaUpdateSchema,
)
from service.summaries import part as summaries

_QUANTILE = 2e-6  # Seconds for one quantile of a gamma distribution.
_ROW = 1e-7


def _update(request: dict[str, Any], progress: Progress) -> dict[str, Any]:
    if "records" in request:
        posterior = constant_rate.update_with_records(request["lifetime"], request["records"])
        caveats = posterior.caveats + causes_ignored(request["records"])
    else:
        posterior = constant_rate.update(request["lifetime"], request["failures"], request["time"])
        caveats = posterior.caveats
    lifetime, target = posterior.lifetime, request.get("target_mtbf")
    return {
        "lifetime": lifetime,
        "confidences": request["confidences"],
        "mtbf_lower_bounds": constant_rate.mtbf_lower_bounds(lifetime, request["confidences"]),
        "probability_target_met": None if target is None else constant_rate.probability_target_met(lifetime, target),
        "caveats": caveats,
    }


PRIOR = Operation(
    name="gamma/prior",
    summary="A gamma prior for a constant failure rate",
    description="From two percentiles of the MTBF, from its median alone, or from earlier experience.",
    request=GAMMA_PRIOR_REQUEST,
    result=GammaPriorSchema(),
    in_words=summaries.lifetime,
    run=lambda prior, progress: {"lifetime": prior, "caveats": constant_rate.vagueness(prior)},
    seconds=lambda prior: 1e-4,
    example={"kind": "percentiles", "median_mtbf": 600, "low_mtbf": 250, "confidence": 0.95},
)

UPDATE = Operation(
    name="gamma/update",
    summary="Update a gamma prior, and bound the MTBF",
    description="Takes totals, or records with counts and late entry. Two updates equal one with all the evidence.",
    request=GammaUpdateRequestSchema(),
    result=GammaUpdateSchema(),
    in_words=summaries.gamma_update,
    run=_update,
    seconds=lambda request: (
        2e-4 + _ROW * effort.count(request.get("records")) + _QUANTILE * len(request["confidences"])
    ),
    example={
        "lifetime": {"kind": "gamma_exponential", "shape": 2, "rate": 1400},
        "failures": 2,
        "time": 1909,
        "confidences": [0.9, 0.8, 0.5, 0.1],
        "target_mtbf": 600,
    },
)

TEST_PLAN = Operation(
    name="gamma/test-plan",
    summary="The test time needed to confirm an MTBF",
    description="For each number of allowed failures, the time with the prior beside the classical time without it.",
    request=GammaTestPlanRequestSchema(),
    result=GammaTestPlanSchema(),
    in_words=summaries.demonstration,
    run=lambda request, progress: constant_rate.plan_demonstration(**request),
    seconds=lambda request: 1e-4 + 2 * _QUANTILE * len(request["allowed_failures"]),
    example={
        "lifetime": {"kind": "gamma_exponential", "shape": 2.863055, "rate": 1522.506},
        "target_mtbf": 500,
        "confidence": 0.8,
        "allowed_failures": [0, 1, 2],
    },
)

OPERATIONS = (PRIOR, UPDATE, TEST_PLAN)
