"""Condition inspection: how often to look for the warning that a part gives before it fails."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain import checks
from domain.arrays import Floats, quiet
from domain.errors import Caveat, brief
from domain.inspection.catching import Catching, warning_times
from domain.inspection.hidden import check_detection
from domain.inspection.members import Members
from domain.inspection.sweep import Curves, Sweep
from domain.lifetimes.base import Lifetime
from domain.policies.costs import Costs
from domain.policies.question import Question, check_candidates
from domain.policies.recommendation import CostCurve, Optimum, check_outlasts_birth, recommend

_ACCURACY = 3e-5
_WORTHWHILE = 1e-4  # A smaller saving is within the error of the sums.
_WORK = 3_000_000  # Points of the lattices, at most, in the search.


@dataclass(frozen=True)
class ConditionCosts:
    """Of one inspection, of replacing a part whose defect was found or that is old, and of a failure."""

    inspection: float
    preventive: float
    failure: float

    def __post_init__(self) -> None:
        checks.positive(self.inspection, "inspection")
        Costs(self.preventive, self.failure)


@dataclass(frozen=True, eq=False)
class Inspection(Optimum):
    """The best interval between inspections, infinite if none pays, and the share of the defects that are caught."""

    probability_caught: float
    near_optimal: tuple[float, float] | None
    curve: CostCurve


@dataclass(frozen=True, eq=False, repr=False)
class ConditionAdvice:
    """Inspecting, replacing on age and running to failure, each at its best, and which of them is cheapest."""

    decision: Literal["inspect", "replace", "run_to_failure"]
    inspection: Inspection
    replacement: Optimum
    run_to_failure_cost_rate: float
    caveats: tuple[Caveat, ...]

    def __repr__(self) -> str:
        words = {
            "inspect": f"inspect every {self.inspection.interval:.4g}",
            "replace": f"replace at {self.replacement.interval:.4g}",
        }
        return brief(self, words.get(self.decision, "run to failure"), self.caveats)


@quiet
def condition_inspection(
    lifetime: Lifetime,
    warning_time: Lifetime | float,
    costs: ConditionCosts,
    detection: float = 1.0,
    candidates: Floats | None = None,
) -> ConditionAdvice:
    """Whether to inspect a part whose defect shows for the `warning_time` (the P-F interval) before it would fail.

    Each inspection in that time finds the defect with the chance `detection`. The `candidates` are intervals between
    inspections, and do not restrict the age of replacement.

    >>> from domain import Exponential
    >>> condition_inspection(Exponential(1000), 60, ConditionCosts(inspection=5, preventive=150, failure=1500))
    <ConditionAdvice: inspect every 60; caveats: warning_time_fixed>
    """
    check_detection(detection)
    check_candidates(candidates)
    check_outlasts_birth(lifetime)
    members, warnings = Members(lifetime), warning_times(warning_time)
    means, catchings = members.means(), [(weight, Catching(members, each, detection)) for weight, each in warnings]
    aged = recommend(lifetime, Question(Costs(costs.preventive, costs.failure), times=np.empty(0)))
    unplanned = aged.run_to_failure_cost_rate
    assert unplanned is not None

    def figures(intervals: Floats) -> Floats:
        """The cost rate, and the chance of catching the defect."""
        inspections, total = catchings[0][1].inspections(intervals, means), np.zeros((2, len(intervals)))
        for weight, catching in catchings:
            caught, needless, lost = catching(intervals)
            caught = caught.clip(0, 1)
            paid = costs.inspection * np.maximum(inspections - needless, caught)
            paid += costs.preventive * caught + costs.failure * (1 - caught)
            length = np.maximum(means - lost, intervals[:, None] * caught)
            total += weight * (np.array([paid / length, caught]) @ members.weights)
        return total

    atoms, points = warnings[0][1].atoms, sum(catching.points for _, catching in catchings)
    jumps = np.concatenate([members.atoms, (members.atoms[:16, None] - atoms).ravel(), atoms])
    mean = float(members.weights @ means)
    ages = 1e-9 * mean, min(max(float(lifetime.quantile(0.999)), mean), members.end), members.end
    budget, at_once = int(np.clip(_WORK / points, 400, 1500)), max(40_000 // catchings[0][1].points, 1)
    # A cycle with n inspections is no longer than n + 1 intervals, and ends in one of the other two costs.
    curves = Curves(
        figures, min(vars(costs).values()), ages, jumps[jumps > 0], members.rough_until, _ACCURACY, budget, at_once
    )
    inspection = _best(Sweep(curves, candidates=candidates), unplanned, mean, listed=candidates is not None)
    replacement = Optimum(aged.interval, aged.cost_rate)
    assert inspection.cost_rate is not None and aged.cost_rate is not None
    inspects = inspection.cost_rate < aged.cost_rate * (1 - _WORTHWHILE)
    caveats = _of_warning_time(inspection, lifetime, warning_time)
    return ConditionAdvice("inspect" if inspects else aged.decision, inspection, replacement, unplanned, caveats)


def _best(sweep: Sweep, unplanned: float, mean: float, *, listed: bool) -> Inspection:
    """Of `listed` candidates the best is given even if it does not pay."""
    pays = listed or sweep.least < unplanned * (1 - _WORTHWHILE)
    times = np.asarray((sweep.best if pays else 0.8 * mean) * (np.arange(1, 51) / 20))
    curve = CostCurve(times, sweep.at(times)[0])
    if not pays:
        return Inspection(math.inf, unplanned, 0.0, None, curve)
    caught = float(sweep.figures[1, np.searchsorted(sweep.intervals, sweep.best)])
    return Inspection(sweep.best, sweep.least, caught, sweep.near_optimal(unplanned), curve)


def _of_warning_time(inspection: Inspection, lifetime: Lifetime, warning_time: Lifetime | float) -> tuple[Caveat, ...]:
    caveats = []
    typical = float(warning_time.quantile(0.5)) if isinstance(warning_time, Lifetime) else warning_time
    if typical > lifetime.quantile(0.5):
        detail = "The warning time is longer than a typical life, so most parts show a defect when new. Check its unit."
        caveats.append(Caveat("warning_time_long", detail))
    elif not isinstance(warning_time, Lifetime) and inspection.interval < math.inf:
        detail = (
            "Every defect is taken to show for exactly the warning time, and the interval may be tuned to that. Real "
            "ones vary, so give the warning time as a lifetime to see how much that matters."
        )
        caveats.append(Caveat("warning_time_fixed", detail))
    return tuple(caveats)
