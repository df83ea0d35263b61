"""van Dorp and Mazzuchi's chain, one step at a time."""

from typing import Any

from domain.arrays import Progress
from domain.elicitation.panel import Panel, fit_panel
from domain.evaluation import PERCENTILES
from domain.inference.dirichlet_prior import dirichlet_prior
from domain.planning.evidence_caveats import causes_ignored
from service.operations import effort, examples
from service.operations.operation import Operation
from service.schemas.dirichlet import (
    DirichletPriorRequestSchema,
    DirichletPriorSchema,
    DirichletUpdateRequestSchema,
    DirichletUpdateSchema,
)
from service.schemas.experts import GtspFitRequestSchema, GtspFitSchema
from service.summaries import part as summaries


def fitted(panel: Panel) -> dict[str, Any]:
    """What each expert's answer implies, and their pool."""
    experts = [
        {
            "name": name,
            "lifetime": lifetime,
            "mean": lifetime.mean,
            "percentiles": {"probabilities": PERCENTILES, "ages": lifetime.quantile(PERCENTILES)},
        }
        for name, lifetime in zip(panel.names, panel.pool.components, strict=True)
    ]
    return {"experts": experts, "lifetime": panel.pool, "caveats": panel.caveats}


def _update(request: dict[str, Any], progress: Progress) -> dict[str, Any]:
    posterior = request["lifetime"].updated(request["records"])
    caveats = causes_ignored(request["records"])
    return {"lifetime": posterior, "prior_weight": posterior.prior_weight, "caveats": caveats}


FIT = Operation(
    name="gtsp/fit",
    summary="Three-point answers to lifetimes",
    description="Each expert's lifetime has the stated mode, and meets both stated quantiles exactly.",
    request=GtspFitRequestSchema(),
    result=GtspFitSchema(),
    in_words=summaries.panel,
    run=lambda request, progress: fitted(fit_panel(**request)),
    seconds=lambda request: 3e-4 * len(request["experts"]),
    example={"experts": examples.EXPERTS, "support": [0, 30]},
)

PRIOR = Operation(
    name="dp/prior",
    summary="Experts' lifetimes to a Dirichlet-process prior",
    description="The more the experts disagree, the sooner records outweigh them.",
    request=DirichletPriorRequestSchema(),
    result=DirichletPriorSchema(),
    in_words=summaries.dirichlet_prior,
    run=lambda request, progress: dirichlet_prior(**request),
    seconds=lambda request: effort.of_lifetime(request["lifetime"]),
    memory=lambda request: effort.memory_of_curves(effort.size(request["lifetime"])),
    example={
        "lifetime": {"kind": "mixture", "components": [examples.WEIBULL, {"kind": "weibull", "shape": 2, "scale": 7}]}
    },
)

UPDATE = Operation(
    name="dp/update",
    summary="Update a Dirichlet process with records",
    description="Takes failures, removals, ties and late entry. Two updates equal one with all the records.",
    request=DirichletUpdateRequestSchema(),
    result=DirichletUpdateSchema(),
    in_words=summaries.dirichlet_update,
    run=_update,
    seconds=lambda request: effort.of_lifetime(request["lifetime"], len(request["records"])) / 4,
    example={
        "lifetime": {"kind": "dirichlet_process", "base": examples.WEIBULL, "concentration": 2},
        "records": examples.RECORDS,
    },
)

OPERATIONS = (FIT, PRIOR, UPDATE)
