"""Classical life data analysis."""

from typing import Any

from domain.fitting.fit import fit
from domain.records import Records
from service.operations import effort, examples
from service.operations.operation import Operation
from service.schemas.fit import FitRequestSchema, FitSchema
from service.summaries import part as summaries

# For each family: its seconds on a few records, and those for each point of its condensed likelihood.
_SECONDS = {"lognormal": (0.02, 1e-4), "gamma": (0.03, 6e-4)}
_USUAL_SECONDS, _SECONDS_A_ROW, _BYTES_A_ROW = (0.005, 1e-5), 1e-6, 300


def _seconds(request: dict[str, Any]) -> float:
    records: Records = request["records"]
    windows = records.failures if records.resolution else records.inspected.sum()
    points = min(len(records), 1000) + min(windows, len(records), 1000)
    costs = [_SECONDS.get(name, _USUAL_SECONDS) for name in set(request.get("families", ["weibull"]))]
    searches = 1 + effort.count(request.get("probabilities")) / 5
    turnbull = 4e-4 * min(records.inspected.sum(), 300)
    return float(searches * sum(few + each * points for few, each in costs) + turnbull + _SECONDS_A_ROW * len(records))


FIT = Operation(
    name="lifetime/fit",
    summary="Classical fits to records, with bounds and plotting positions",
    description=(
        "Maximum likelihood with likelihood-ratio bounds, ranked by AICc, beside the Kaplan–Meier or Turnbull curve. "
        "Where no family has a maximum, as with no failure, the answer is a 422 that says why."
    ),
    request=FitRequestSchema(),
    result=FitSchema(),
    in_words=summaries.fit,
    run=lambda request, progress: fit(**request, progress=progress),
    seconds=_seconds,
    memory=lambda request: _BYTES_A_ROW * len(request["records"]),
    example={"records": examples.RECORDS, "families": ["weibull", "exponential"]},
)

OPERATIONS = (FIT,)
