"""Cooke's classical model."""

from typing import Any

from domain.inference.classical_model import weigh
from service.operations.operation import Operation
from service.schemas.calibration import CalibrationRequestSchema, CalibrationSchema
from service.summaries import part as summaries


def _seconds(request: dict[str, Any]) -> float:
    experts, items, levels = request["study"].quantiles.shape
    return float(1e-3 + items * (2e-4 + experts * (5e-6 + 2e-8 * experts * levels)))


SCORE = Operation(
    name="calibration/score",
    summary="Weigh experts by their answers to seed questions",
    description="Scores each expert's calibration and information, and pools their quantiles with the weights.",
    request=CalibrationRequestSchema(),
    result=CalibrationSchema(),
    in_words=summaries.calibration,
    run=lambda request, progress: weigh(**request, progress=progress),
    seconds=_seconds,
    example={
        "levels": [0.05, 0.5, 0.95],
        "items": [
            {"name": "Seals replaced last year", "scale": "uniform", "realization": 34},
            {"name": "Longest seal life, months", "scale": "log", "realization": 41},
            {"name": "Seals to be replaced next year", "scale": "uniform", "realization": None},
        ],
        "experts": [
            {"name": "Invented A", "quantiles": [[20, 30, 45], [25, 48, 80], [22, 33, 50]]},
            {"name": "Invented B", "quantiles": [[15, 20, 25], [30, 36, 44], None]},
        ],
        "weighting": "global",
        "optimize": False,
    },
)

OPERATIONS = (SCORE,)
