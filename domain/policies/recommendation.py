"""From a lifetime and costs to a decision."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from domain.arrays import Flags, Floats, Progress, no_progress
from domain.errors import Caveat, InvalidInput, brief
from domain.evaluation import plotting_ages, plotting_end
from domain.lifetimes.base import Lifetime
from domain.policies.costing import Costing
from domain.policies.due import RARE_AGE, due
from domain.policies.limits import SLACK
from domain.policies.question import Question
from domain.policies.search import stretch_within
from domain.policies.table import policy_class
from domain.policies.uncertainty import DecisionUncertainty, decision_uncertainty

NEAR = 1.05
"""An interval that costs up to this many times the least is near optimal."""


@dataclass(frozen=True, eq=False)
class CostCurve:
    """The cost per unit of time at each of some intervals."""

    times: Floats
    cost_rate: Floats
    availability: Floats | None = None


@dataclass(frozen=True)
class Optimum:
    """An interval and its cost per unit of time. Never acting is an infinite interval."""

    interval: float
    cost_rate: float | None


@dataclass(frozen=True)
class CurrentPractice:
    """What today's interval costs, and the fraction of that which the recommendation saves."""

    cost_rate: float
    saving: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Recommendation:
    """The best interval, what it costs per unit of time, and the share of the cost of running to failure it saves.

    `near_optimal` is the range of intervals that cost at most 5% more. A figure that does not exist is None, and one
    that has no bound is infinite, as `interval` is when running to failure is best. With downtime there is an
    `availability`. With limits, `unlimited` is the advice without them, and `limited_by` names any that changed it.
    """

    policy: str
    decision: Literal["replace", "run_to_failure"]
    interval: float
    cost_rate: float | None
    run_to_failure_cost_rate: float | None
    saving: float | None
    near_optimal: tuple[float, float] | None
    curve: CostCurve
    due_in: float | None
    failure_probability: float | None
    current: CurrentPractice | None
    uncertainty: DecisionUncertainty | None
    caveats: tuple[Caveat, ...]
    availability: float | None = None
    objective: str | None = None
    limited_by: str | None = None
    unlimited: Optimum | None = None

    @property
    def by_cost_alone(self) -> bool:
        return self.limited_by is None and self.objective != "availability"

    @property
    def in_words(self) -> str:
        saving = "" if self.saving is None else f", saving {self.saving:.0%}"
        saving = f", costing {-self.saving:.0%} more" if self.saving and self.saving < 0 else saving
        return "run to failure" if self.interval == math.inf else f"replace at {self.interval:.4g}{saving}"

    def __repr__(self) -> str:
        return brief(self, self.in_words, self.caveats)


def recommend(lifetime: Lifetime, question: Question, progress: Progress = no_progress) -> Recommendation:
    """The interval that costs least in the long run, or the advice to run to failure.

    >>> from domain import Costs, Weibull
    >>> round(recommend(Weibull(2.5, 1000), Question(Costs(preventive=1, failure=5))).interval)
    493
    """
    check_outlasts_birth(lifetime)
    costs = question.whole_costs
    ratio = costs.ratio
    costing = Costing(lifetime, question, (ratio, ratio))
    policy = costing.policy
    unplanned = policy.run_to_failure_rate
    interval, rate = (float(column[0]) for column in costing.optima(np.array([ratio])))
    pays = interval < math.inf
    rate = rate if pays else unplanned
    if rate == math.inf:
        field = "lifetime" if question.candidates is None else "candidates"
        raise InvalidInput("The part would need endless repairs within every interval; allow a shorter one.", field)
    near = _near_optimal(costing, ratio, interval, rate) if pays else None
    times = curve_times(lifetime, interval, near) if question.times is None else np.asarray(question.times, float)
    endless = unplanned == 0 and lifetime.mean == math.inf
    uncosted = endless and not pays
    caveats = ((_NO_FINITE_MEAN,) if endless else policy.caveats) + _overdiscounted(lifetime, question.discount_rate)
    due_in = failure_probability = current = uncertainty = None
    if question.current_age is not None:
        due_in, failure_probability = map(float, due(lifetime, np.array(interval), np.array(question.current_age)))
        caveats += _outlived(lifetime, question.current_age)
    if question.current_interval is not None:
        today = float(policy.rate(ratio, np.array([float(question.current_interval)]))[0])
        current = CurrentPractice(
            costs.failure * today, None if uncosted or today in (0, math.inf) else 1 - rate / today
        )
    if question.uncertainty is not None:
        caveats += question.uncertainty.caveats(lifetime)
        if lifetime.is_certain:
            cost, worthwhile = (
                math.inf if uncosted else costs.failure * rate,
                pays and (rate < unplanned or not costing.must_replace),
            )
            uncertainty = DecisionUncertainty((interval, interval), (cost, cost), cost, float(worthwhile), 0.0)
            uncertainty = uncertainty.within_limits(1.0) if costing.limits else uncertainty
        else:
            uncertainty = decision_uncertainty(costing, interval, question.uncertainty, progress)
            if lifetime.costed_by_member and not endless:
                # The mean over the members is already known exactly, where the draws only estimate it.
                uncertainty = replace(uncertainty, expected_cost_rate=costs.failure * rate)
    limited_by = unlimited = None
    if question.limits is not None:
        free, least = (float(column[0]) for column in costing.optima(np.array([ratio]), limited=False))
        unlimited = Optimum(free, None if endless else costs.failure * (least if free < math.inf else unplanned))
        if (limited_by := _binding(costing, interval, free)) is None:
            unlimited = replace(unlimited, interval=interval)
        caveats += _futile(costing, interval)
    available = costing.availability(np.append(times, interval)) if question.downtime else None
    return Recommendation(
        policy=policy_class(question.policy).name,
        decision="replace" if pays else "run_to_failure",
        interval=interval,
        cost_rate=None if uncosted else costs.failure * rate,
        run_to_failure_cost_rate=None if endless else costs.failure * unplanned,
        saving=None
        if endless or unplanned == math.inf or (pays and not unplanned)
        else 1 - rate / unplanned
        if pays
        else 0.0,
        near_optimal=near,
        curve=CostCurve(
            times, costs.failure * policy.rate(ratio, times), None if available is None else available[:-1]
        ),
        due_in=due_in,
        failure_probability=failure_probability,
        current=current,
        uncertainty=uncertainty,
        caveats=caveats,
        availability=None if available is None else float(available[-1]),
        objective=question.objective if question.downtime else None,
        limited_by=limited_by,
        unlimited=unlimited,
    )


def check_outlasts_birth(lifetime: Lifetime) -> None:
    if lifetime.reliability(0.0) == 0:
        raise InvalidInput("Every part of this lifetime fails at age 0, so no interval has a cost.", "lifetime")
    members = np.arange(len(lifetime.member_weights))
    if lifetime.costed_by_member and not np.exp(-lifetime.member_cumulative_hazards(members, np.zeros(1))).all():
        message = "Under one member every part fails at age 0, so the average cost has no bound. Leave that member out."
        raise InvalidInput(message, "lifetime")


def _near_optimal(costing: Costing, ratio: float, interval: float, rate: float) -> tuple[float, float]:
    """The unbroken range of intervals, or of candidates, around the best that meet the limits and do nearly as well."""
    policy, ratio = costing.aim(ratio)
    most = NEAR * (rate if costing.question.objective == "cost" else float(policy.rate(ratio, np.array([interval]))[0]))
    if (candidates := costing.question.allowed) is None:
        low, high = stretch_within(policy.cycle, ratio, interval, most)
        start, end = min(costing.ranges, key=lambda ends: max(ends[0] - interval, interval - ends[1]))
        return min(max(low, start), interval), max(min(high, end), interval)
    tried = np.unique(candidates).astype(float)
    return run_around(tried, (policy.rate(ratio, tried) <= most) & np.isin(tried, costing.allowed), interval)  # type: ignore[arg-type]


def run_around(candidates: Floats, good: Flags, best: float) -> tuple[float, float]:
    """The first and the last of the increasing candidates that are `good`, with no other between them and the best."""
    dear = candidates[~good]
    near = candidates[good & (np.searchsorted(dear, candidates) == np.searchsorted(dear, best))]
    return float(near[0]), float(near[-1])


def _binding(costing: Costing, interval: float, unlimited: float) -> str | None:
    """The limit that the interval just meets, or else the one that the `unlimited` optimum breaks by most."""
    shares = {limit.name: limit.at(np.array([interval, unlimited])) / limit.most for limit in costing.limits}
    if all(there <= SLACK for _, there in shares.values()):
        return None
    return max(shares, key=lambda name: (shares[name][0] > 1 - 1e-6, shares[name][1]))


def _futile(costing: Costing, interval: float) -> tuple[Caveat, ...]:
    """Warn if a limit on the chance of failure is met with no fewer failures."""
    if not costing.must_replace:
        return ()
    with_it, without = costing.failure_rate().at(np.array([interval, np.inf]))
    detail = (
        "Parts fail as often at this interval as with no replacement: the limit is met only because each interval is "
        "short. To have fewer failures, use a better part, a standby or inspection."
    )
    return (Caveat("limit_without_benefit", detail),) if with_it > 0.99 * without else ()


def _overdiscounted(lifetime: Lifetime, discount_rate: float) -> tuple[Caveat, ...]:
    if not discount_rate or lifetime.reliability(7 / discount_rate) < 0.5 or lifetime.mean == math.inf:
        return ()
    detail = (
        "At this `discount_rate`, a cost at the end of a typical life counts for under a thousandth. The rate is per "
        "unit of the ages' time: 5% a year is 0.00407 a month, and 0.0000056 an hour."
    )
    return (Caveat("discount_rate_high", detail),)


def _outlived(lifetime: Lifetime, age: float) -> tuple[Caveat, ...]:
    if lifetime.reliability(age) >= 1 / RARE_AGE:
        return ()
    detail = (
        f"By this lifetime, under 1 part in {RARE_AGE:,} reaches the `current_age` of {age:g}. Check the unit of time, "
        "and add the part to the records as a survivor."
    )
    return (Caveat("current_age_unlikely", detail),)


_NO_FINITE_MEAN = Caveat(
    "no_finite_mean",
    "This lifetime has no finite mean, so running to failure has no long-run cost rate to compare with. "
    "Add records or a firmer prior, or set a `discount_rate`.",
)


def curve_times(lifetime: Lifetime, interval: float, near: tuple[float, float] | None) -> Floats:
    if near is None:
        return plotting_ages(plotting_end(lifetime))[1:]
    end = max(2.5 * interval, min(1.2 * near[1], 5 * interval) if near[1] < math.inf else 0)
    ages = plotting_ages(end)[1:]
    ages[np.abs(ages - interval).argmin()] = interval
    return ages
