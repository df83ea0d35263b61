"""Mazzuchi and others' histogram elicitation."""

from typing import Any

from domain.arrays import Progress
from domain.elicitation.panel import fit_panel
from service.operations.dirichlet import fitted
from service.operations.operation import Operation
from service.schemas.histogram import HistogramFitRequestSchema, HistogramFitSchema
from service.summaries import part as summaries


def _fit(request: dict[str, Any], progress: Progress) -> dict[str, Any]:
    result = fitted(fit_panel(request["experts"]))
    for feedback, expert in zip(result["experts"], request["experts"], strict=True):
        feedback["interval_failure_rates"] = expert.answer.interval_failure_rates
        feedback["tail_from"] = expert.answer.fit.tail_from
    return result


FIT = Operation(
    name="histogram/fit",
    summary="Counts of failures in each period to lifetimes",
    description="Each expert's lifetime keeps their histogram, and a Weibull tail continues its last trend.",
    request=HistogramFitRequestSchema(),
    result=HistogramFitSchema(),
    in_words=summaries.panel,
    run=_fit,
    seconds=lambda request: sum(2e-3 + 4e-6 * len(expert.answer.counts) for expert in request["experts"]),
    example={
        "experts": [
            {"edges": [0, 6, 12, 18, 24], "counts": [2, 2, 4, 8], "survivors": 84},
            {"edges": [0, 6, 12, 18, 24], "counts": [4, 4, 12, 16], "survivors": 64},
        ]
    },
)

OPERATIONS = (FIT,)
