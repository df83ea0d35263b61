"""Coolen, Mertens and Newby's scoring of experts, cause by cause."""

from typing import Any

import numpy as np

from domain.inference.cause_priors import GridCause
from domain.inference.scoring import score
from domain.records import Records
from service.operations import effort
from service.operations.operation import Operation
from service.schemas.scoring import ScoringRequestSchema, ScoringSchema
from service.summaries import part as summaries

_EXPERT = 3e-4
_VALUE = 3e-8  # For each record or probability, in one pass over them.


def _seconds(request: dict[str, Any]) -> float:
    records = request.get("records", Records())
    seconds, rows, found = 0.0, len(records), int(records.inspected.sum())
    for cause in request["causes"]:
        seconds += _EXPERT * (1 + len(cause.experts))
        if isinstance(cause, GridCause):
            cells = len(cause.grid.shapes)
            passes = 4 + len(np.unique(cause.grid.shapes)) if cause.update else 4 * cells
            seconds += _VALUE * (10 * cause.priors.size + passes * (rows + 1000) + cells * found)
        else:
            seconds += sum(map(effort.of_lifetime, cause.views)) + effort.of_lifetime(cause.lifetime, rows // 4)
    return seconds


SCORE = Operation(
    name="posterior/score",
    summary="Score experts against records, for each cause of failure",
    description=(
        "Each expert's probabilities are updated, and their weight follows how well they foresaw the records. A "
        "failure by one cause is survival for the others. To update again, send back each expert's `posterior` and "
        "`weight`, and the `location`, with the new records only."
    ),
    request=ScoringRequestSchema(),
    result=ScoringSchema(),
    in_words=summaries.scoring,
    run=lambda request, progress: score(**request, progress=progress),
    seconds=_seconds,
    example={
        "causes": [
            {
                "name": "tubes",
                "kind": "intervals",
                "edges": [0, 48, 96, 180],
                "experts": [
                    {"name": "A", "probabilities": [0, 0.3, 0.7]},
                    {"name": "B", "probabilities": [0.2, 0.5, 0.3]},
                ],
            },
            {"name": "blockage", "kind": "means", "experts": [{"name": "A", "mean": 60}, {"name": "B", "mean": 240}]},
            {"name": "startup", "kind": "startup", "every": 18, "experts": [{"name": "A", "probability": 0.05}]},
        ],
        "records": {"age": [90, 40], "failed": [True, False], "cause": ["tubes", None]},
    },
)

OPERATIONS = (SCORE,)
