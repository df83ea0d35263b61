"""Failure finding: how often to test a part whose failure shows only when it is tested, or needed."""

import math
from dataclasses import dataclass

import numpy as np

from domain import checks
from domain.arrays import Floats, quiet
from domain.errors import Caveat, InvalidInput, brief
from domain.inspection.members import Members
from domain.inspection.sweep import Curves, Sweep
from domain.lifetimes.base import Lifetime
from domain.policies.question import check_candidates
from domain.policies.recommendation import CostCurve, Optimum, check_outlasts_birth
from domain.policies.search import LEAST_SAVING

_MOST_TERMS = 2048
_LEAST_UNAVAILABILITY = 1e-9


@dataclass(frozen=True)
class FailureFindingCosts:
    """Of one test, of replacing a part that was found failed, and of each unit of time that it lies failed."""

    inspection: float
    replacement: float
    downtime: float

    def __post_init__(self) -> None:
        checks.positive(self.inspection, "inspection")
        checks.non_negative(self.replacement, "replacement")
        checks.non_negative(self.downtime, "downtime")


@dataclass(frozen=True, eq=False, repr=False)
class FailureFinding:
    """The interval between tests, infinite if none pays, and the share of the time that the part then works.

    Without costs there is no `cost_rate` or `near_optimal`. With costs and a target, `unlimited` is the cheapest
    interval of all, and `limited_by` is `availability` if that misses the target.
    """

    interval: float
    availability: float
    cost_rate: float | None
    near_optimal: tuple[float, float] | None
    curve: CostCurve
    limited_by: str | None
    unlimited: Optimum | None
    caveats: tuple[Caveat, ...]

    def __repr__(self) -> str:
        advice = f"test every {self.interval:.4g}" if self.interval < math.inf else "never test"
        return brief(self, f"{advice}; availability {self.availability:.4g}", self.caveats)


@quiet
def failure_finding(
    lifetime: Lifetime,
    test_renews: bool,
    costs: FailureFindingCosts | None = None,
    target_availability: float | None = None,
    detection: float = 1.0,
    candidates: Floats | None = None,
) -> FailureFinding:
    """The cheapest interval that meets the target or, with no costs, the longest.

    `test_renews` says whether a part that passes a test is as good as new, and `detection` is a test's chance of
    finding a failure.

    >>> from domain import Exponential
    >>> failure_finding(Exponential(10), test_renews=False, target_availability=0.99)
    <FailureFinding: test every 0.2013; availability 0.99>
    """
    _check(costs, target_availability, detection, candidates)
    check_outlasts_birth(lifetime)
    # With no costs, the longest interval is the one with the fewest tests.
    priced, most = costs or FailureFindingCosts(1, 0, 0), 1 - (target_availability or -math.inf)
    curves = _curves(Members(lifetime), test_renews, priced, detection, target_availability)
    sweep, free = Sweep(curves, most, candidates), None
    if sweep.least == math.inf:
        raise _unmet(sweep, listed=candidates is not None)
    interval, limited_by = sweep.best, None
    never = priced.downtime if candidates is None else math.inf

    def optimum(found: Sweep) -> Optimum:
        return (
            Optimum(found.best, found.least) if found.least < never * (1 - LEAST_SAVING) else Optimum(math.inf, never)
        )

    if target_availability is None:
        interval = optimum(sweep).interval
    elif costs:
        free = optimum(Sweep(curves, candidates=candidates))
        assert free.cost_rate is not None
        if free.cost_rate < sweep.least * (1 - 10 * curves.accuracy):
            limited_by = "availability"
        else:
            free = Optimum(interval, sweep.least)
    tested = interval < math.inf
    times = np.asarray((interval if tested else curves.ages[1]) * (np.arange(1, 101) / 40))
    (rates, down), ((rate,), (unavailable,)) = sweep.at(times), sweep.at(np.array([sweep.best]))
    return FailureFinding(
        interval=interval,
        availability=1 - float(unavailable) if tested else 0.0,
        cost_rate=None if costs is None else float(rate) if tested else never,
        near_optimal=sweep.near_optimal(math.inf if target_availability else never) if costs and tested else None,
        curve=CostCurve(times, rates if costs else np.full(len(times), np.inf), 1 - down),
        limited_by=limited_by,
        unlimited=free,
        caveats=() if tested else (_NEVER,),
    )


_NEVER = Caveat(
    "testing_does_not_pay",
    "By these costs it is cheapest to leave the part failed for ever. `downtime` is the cost of each unit of time "
    "spent failed: how often the part is needed, times the loss if it then does not work. Raise it, or give a "
    "`target_availability`.",
)


def _check(
    costs: FailureFindingCosts | None, target: float | None, detection: float, candidates: Floats | None
) -> None:
    if costs is None and target is None:
        raise InvalidInput("Is missing; give `costs`, a `target_availability`, or both.", "costs")
    if target is not None:
        checks.probability(target, "target_availability")
        if not 1e-6 <= target <= 1 - _LEAST_UNAVAILABILITY:
            raise InvalidInput("Must be from 0.000001 to 0.999999999.", "target_availability")
    check_detection(detection)
    check_candidates(candidates)


def check_detection(detection: float) -> None:
    if not 0.01 <= detection <= 1:
        raise InvalidInput(f"Must be a chance from 0.01 to 1, such as 0.9 for 90%, not {detection:g}.", "detection")


def _curves(
    members: Members, renews: bool, costs: FailureFindingCosts, detection: float, target: float | None
) -> Curves:
    """The cost rate, and the share of the time spent failed. A failure is missed by (1 − r)/r tests on average."""
    lifetime, missed, terms = members.lifetime, 1 / detection - 1, members.terms(3, _MOST_TERMS)
    means = np.empty(0) if renews else members.means()

    def figures(intervals: Floats) -> Floats:
        """A cycle runs from a part that is as good as new to the next."""
        x = intervals[:, None]
        if renews:
            failures, working = members.by_age(intervals)
            failed = x - working + x * missed * failures
        else:
            failures, working, failed = np.ones(1), means, members.overshoot(intervals, terms) + x * missed
        replacing, down = (each / (working + failed) @ members.weights for each in (failures, failed))
        return np.array([costs.inspection / intervals + costs.replacement * replacing + costs.downtime * down, down])

    # Availability is at most the mean life over the interval, which bounds the intervals that meet a target.
    old, mean = float(lifetime.quantile(0.999)), float(members.by_age(np.array([members.end]))[1].max())
    ages = (
        1e-12 * min(lifetime.span[0] * 1e3, mean),
        min(max(old, mean), members.end),
        max(members.end, 2 * mean / (target or 1)),
    )
    return Curves(
        figures,
        costs.inspection,
        ages,
        members.atoms,
        members.rough_until,
        1e-7,
        12_000,
        max((1 << 15) // (terms + len(members.weights)), 1),
    )


def _unmet(sweep: Sweep, *, listed: bool) -> InvalidInput:
    best = int(sweep.figures[1].argmin())
    where = f"at {sweep.intervals[best]:.6g}" if listed else "however often the part is tested"
    message = f"The best availability that can be had is {1 - sweep.figures[1, best]:.8g}, {where}. Lower the target"
    return InvalidInput(message + ", or add a shorter interval to `candidates`" * listed + ".", "target_availability")
