"""The routes that say how often to test or inspect."""

from typing import Any

from domain.inspection.condition import condition_inspection
from domain.inspection.hidden import failure_finding
from domain.lifetimes.base import Lifetime
from service.operations import effort, examples
from service.operations.operation import Operation
from service.schemas.inspection import (
    ConditionAdviceSchema,
    ConditionRequestSchema,
    FailureFindingRequestSchema,
    FailureFindingSchema,
)
from service.summaries import inspection as summaries

_BYTES_A_PANEL = 500  # For each member.
_PANELS = 100
_QUICK_PARTS, _SHARP = 20, 1.15


def _is_sharp(lifetime: Lifetime) -> bool:
    """Whether most parts fail at nearly one age, which ripples the costs as a kink does."""
    early, late = lifetime.quantile([0.1, 0.9])
    return bool(late < _SHARP * early)


def _seconds(request: dict[str, Any], smooth: float, rough: float, tried: int) -> float:
    """From the time of one interval on a smooth lifetime and on one with kinks, and how many a search tries."""
    size = effort.size(request["lifetime"])
    kinked = size.breakpoints > size.parts or (size.parts <= _QUICK_PARTS and _is_sharp(request["lifetime"]))
    intervals = effort.count(request.get("candidates")) or tried * (8 if kinked else 1)
    members = 2e-9 * size.costed * (_PANELS + size.breakpoints)
    return 2 * effort.curves(size) + (100 + intervals) * ((rough if kinked else smooth) + 10 * members) + 500 * members


def _condition_seconds(request: dict[str, Any]) -> float:
    warning = request["warning_time"]
    size = effort.size(warning) if isinstance(warning, Lifetime) else effort.Size(0, 0)
    repeats = min(max(size.costed, 1), 8) * max(0.5 / max(request["detection"], 0.01), 1)
    return effort.curves(size) + repeats * _seconds(request, 2e-4, 1e-3, 250)


def _memory(request: dict[str, Any]) -> float:
    sizes = (effort.size(each) for each in request.values() if isinstance(each, Lifetime))
    return sum(
        effort.memory_of_curves(size) + _BYTES_A_PANEL * size.costed * (_PANELS + size.breakpoints) for size in sizes
    )


FAILURE_FINDING = Operation(
    name="inspection/failure-finding",
    summary="How often to test for a hidden failure",
    description="For a standby pump, a relief valve or an alarm: by cost, by a target availability, or both.",
    request=FailureFindingRequestSchema(),
    result=FailureFindingSchema(),
    in_words=summaries.failure_finding,
    run=lambda request, _: failure_finding(**request),
    seconds=lambda request: _seconds(request, 1e-5, 4e-5, 400),
    memory=_memory,
    example={
        "lifetime": examples.WEIBULL,
        "test_renews": False,
        "costs": {"inspection": 1, "replacement": 10, "downtime": 50},
    },
)

CONDITION = Operation(
    name="inspection/condition",
    summary="Whether and how often to inspect for a warning of failure",
    description="Compares inspecting, replacing on age and running to failure, from the P-F interval.",
    request=ConditionRequestSchema(),
    result=ConditionAdviceSchema(),
    in_words=summaries.condition,
    run=lambda request, _: condition_inspection(**request),
    seconds=_condition_seconds,
    memory=_memory,
    example={
        "lifetime": examples.WEIBULL,
        "warning_time": {"kind": "weibull", "shape": 3, "scale": 2},
        "costs": {"inspection": 0.1, "preventive": 2, "failure": 20},
    },
)

OPERATIONS = (FAILURE_FINDING, CONDITION)
