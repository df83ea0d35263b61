"""Failure finding beside repyability's, and condition inspection beside the plan whose lifetime it takes."""

import json
import math
import sys
from pathlib import Path
from typing import Any

import surpyval
from repyability import RepairableRBD

from benchmarks.harness import Result, best_times, report, speedup
from domain import ConditionCosts, FailureFindingCosts, Weibull, condition_inspection, failure_finding, plan
from service.operations import examples
from service.operations.decisions import PLAN

EXAMPLE = json.loads((Path(__file__).parents[1] / "examples/plan-invented.json").read_bytes())


def _peer() -> float:
    part = {
        "reliability": surpyval.Weibull.from_params([1000, 2.5]),
        "repairability": "instant",
        "inspection": {"interval": 100.0, "cost": 10.0},
        "repair_cost": 100.0,
    }
    system = RepairableRBD([("s", "v"), ("v", "t")], {"v": part}, downtime_cost_rate=5.0)
    return float(system.optimal_inspection_intervals().intervals["v"])


def _ours() -> float:
    return failure_finding(Weibull(2.5, 1000), False, FailureFindingCosts(10, 100, 5)).interval


def _over_its_plan(name: str, most: float = math.inf, **changes: Any) -> Result:
    request = PLAN.load(EXAMPLE | {"uncertainty": None} | changes)
    asked = plan(**request).lifetime, Weibull(3, 1.5), ConditionCosts(20, 400, 3500), 0.9
    assert condition_inspection(*asked).inspection.interval < math.inf
    inspecting, planning = best_times(lambda: condition_inspection(*asked), lambda: plan(**request), repeats=10)
    return Result(
        f"A condition optimum over its plan: {name}",
        inspecting / planning,
        at_most=most,
        note=f"{1e3 * inspecting:.0f} ms",
    )


def results() -> list[Result]:
    assert abs(_ours() / _peer() - 1) < 1e-5
    return [
        speedup("A failure-finding optimum, against repyability", *best_times(_ours, _peer, repeats=10), at_least=20),
        _over_its_plan("three three-point experts", 5, experts=examples.EXPERTS),
        _over_its_plan("one of them with a histogram", 5),
        _over_its_plan("by the Dirichlet process", method="dirichlet_process"),
    ]


if __name__ == "__main__":
    sys.exit(report(results()))
