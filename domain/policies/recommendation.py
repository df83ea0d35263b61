"""From a lifetime and costs to a decision."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from domain import checks
from domain.arrays import Floats, Progress, no_progress
from domain.errors import Caveat, InvalidInput, brief
from domain.evaluation import plotting_ages, plotting_end
from domain.lifetimes.base import Lifetime
from domain.policies.base import Policy
from domain.policies.costs import Costs
from domain.policies.due import RARE_AGE, due
from domain.policies.rules import Rules
from domain.policies.search import stretch_within
from domain.policies.table import PolicyChoice, policy_class
from domain.policies.uncertainty import DecisionUncertainty, decision_uncertainty
from domain.uncertainty import Uncertainty

_NEAR = 1.05


@dataclass(frozen=True, eq=False)
class Question:
    """What a planner asks about a part, whatever its lifetime turns out to be."""

    costs: Costs
    policy: PolicyChoice = "age"
    """`age`, `block`, `minimal_repair`, or a subclass of `Policy`."""
    discount_rate: float = 0.0
    """Continuous, per unit of the ages' time."""
    times: Floats | None = None
    """The intervals at which to give the cost curve."""
    candidates: Floats | None = None
    """The only intervals allowed, such as planned shutdowns."""
    current_age: float | None = None
    current_interval: float | None = None
    uncertainty: Uncertainty | None = None
    shortest: float = 0.0
    """No interval below this is advised, unless every one of the candidates is."""

    def __post_init__(self) -> None:
        policy_class(self.policy)
        checks.non_negative(self.shortest, "shortest")
        checks.non_negative(self.discount_rate, "discount_rate")
        if self.times is not None:
            checks.each_age(np.asarray(self.times), "times")
        if self.candidates is not None:
            if not len(self.candidates):
                raise InvalidInput("Give at least one interval, or leave `candidates` out to allow any.", "candidates")
            checks.each_positive(np.asarray(self.candidates), "candidates")
        if self.current_age is not None:
            checks.non_negative(self.current_age, "current_age")
        if self.current_interval is not None:
            checks.positive(self.current_interval, "current_interval")

    @property
    def rules(self) -> Rules:
        return policy_class(self.policy).rules

    @property
    def reach(self) -> float:
        """The longest interval that the question names, up to which the costs have to be known."""
        named = (self.times, self.candidates, self.current_interval, 2 * self.shortest)
        return max(float(np.max(some, initial=0)) for some in named if some is not None)

    @property
    def allowed(self) -> Floats | None:
        """The candidates that may be advised."""
        if self.candidates is None:
            return None
        candidates = np.asarray(self.candidates, dtype=float)
        return candidates[candidates >= min(self.shortest, candidates.max())]

    def policy_for(self, lifetime: Lifetime, ratios: tuple[float, float]) -> Policy:
        """The policy that is asked about, for cost ratios in this range, costed as the lifetime's `averaging` asks."""
        kind = policy_class(self.policy)
        kind = kind.averaged() if lifetime.costed_by_member else kind
        return kind(lifetime, ratios, self.discount_rate, self.reach, self.shortest)


@dataclass(frozen=True, eq=False)
class CostCurve:
    """The cost per unit of time at each of some intervals."""

    times: Floats
    cost_rate: Floats


@dataclass(frozen=True)
class CurrentPractice:
    """What today's interval costs, and the fraction of that which the recommendation saves."""

    cost_rate: float
    saving: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Recommendation:
    """The best interval, what it costs per unit of time, and the share of the cost of running to failure it saves.

    `near_optimal` is the range of intervals that cost at most 5% more. A figure that does not exist is None, and one
    that has no bound is infinite, as `interval` is when running to failure is best.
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

    @property
    def in_words(self) -> str:
        saving = "" if self.saving is None else f", saving {self.saving:.0%}"
        return "run to failure" if self.interval == math.inf else f"replace at {self.interval:.4g}{saving}"

    def __repr__(self) -> str:
        return brief(self, self.in_words, self.caveats)


def recommend(lifetime: Lifetime, question: Question, progress: Progress = no_progress) -> Recommendation:
    """The interval that costs least in the long run, or the advice to run to failure.

    >>> from domain.lifetimes.parametric import Weibull
    >>> round(recommend(Weibull(2.5, 1000), Question(Costs(preventive=1, failure=5))).interval)
    493
    """
    _check_outlasts_birth(lifetime)
    costs, ratio = question.costs, question.costs.ratio
    policy = question.policy_for(lifetime, (ratio, ratio))
    unplanned = policy.run_to_failure_rate
    interval, rate = (float(column[0]) for column in policy.optima(np.array([ratio]), question.allowed))
    pays, rate = interval < math.inf, min(rate, unplanned)
    if rate == math.inf:
        field = "lifetime" if question.candidates is None else "candidates"
        raise InvalidInput("The part would need endless repairs within every interval; allow a shorter one.", field)
    near = _near_optimal(policy, ratio, interval, _NEAR * rate, question.allowed) if pays else None
    times = _curve_times(lifetime, interval, near) if question.times is None else np.asarray(question.times, float)
    endless = unplanned == 0 and lifetime.mean == math.inf
    caveats = ((_NO_FINITE_MEAN,) if endless else policy.caveats) + _overdiscounted(lifetime, question.discount_rate)
    due_in = failure_probability = current = uncertainty = None
    if question.current_age is not None:
        due_in, failure_probability = map(float, due(lifetime, np.array(interval), np.array(question.current_age)))
        caveats += _outlived(lifetime, question.current_age)
    if question.current_interval is not None:
        today = float(policy.rate(ratio, np.array([float(question.current_interval)]))[0])
        current = CurrentPractice(costs.failure * today, None if endless or today == math.inf else 1 - rate / today)
    if question.uncertainty is not None:
        caveats += question.uncertainty.caveats(lifetime)
        if lifetime.is_certain:
            cost = math.inf if endless else costs.failure * rate
            uncertainty = DecisionUncertainty((interval, interval), (cost, cost), cost, float(pays), 0.0)
        else:
            uncertainty = decision_uncertainty(
                policy, costs, interval, question.allowed, question.uncertainty, progress
            )
            if lifetime.costed_by_member and not endless:
                # The mean over the members is already known exactly, where the draws only estimate it.
                uncertainty = replace(uncertainty, expected_cost_rate=costs.failure * rate)
    return Recommendation(
        policy=policy.name,
        decision="replace" if pays else "run_to_failure",
        interval=interval,
        cost_rate=None if endless else costs.failure * rate,
        run_to_failure_cost_rate=None if endless else costs.failure * unplanned,
        saving=None if endless or unplanned == math.inf else 1 - rate / unplanned if pays else 0.0,
        near_optimal=near,
        curve=CostCurve(times, costs.failure * policy.rate(ratio, times)),
        due_in=due_in,
        failure_probability=failure_probability,
        current=current,
        uncertainty=uncertainty,
        caveats=caveats,
    )


def _check_outlasts_birth(lifetime: Lifetime) -> None:
    if lifetime.reliability(0.0) == 0:
        raise InvalidInput("Every part of this lifetime fails at age 0, so no interval has a cost.", "lifetime")
    members = np.arange(len(lifetime.member_weights))
    if lifetime.costed_by_member and not np.exp(-lifetime.member_cumulative_hazards(members, np.zeros(1))).all():
        message = "Under one member every part fails at age 0, so the average cost has no bound. Leave that member out."
        raise InvalidInput(message, "lifetime")


def _near_optimal(
    policy: Policy, ratio: float, interval: float, limit: float, candidates: Floats | None
) -> tuple[float, float]:
    """The unbroken range of intervals, or of candidates, around the best whose rate is within `limit`."""
    if candidates is None:
        low, high = stretch_within(policy.cycle, ratio, interval, limit)
        return max(low, policy.shortest), high
    allowed = np.unique(candidates).astype(float)
    dear = allowed[policy.rate(ratio, allowed) > limit]
    near = allowed[np.searchsorted(dear, allowed, "right") == np.searchsorted(dear, interval)]
    near = near[~np.isin(near, dear)]
    return float(near[0]), float(near[-1])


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


def _curve_times(lifetime: Lifetime, interval: float, near: tuple[float, float] | None) -> Floats:
    if near is None:
        return plotting_ages(plotting_end(lifetime))[1:]
    end = max(2.5 * interval, min(1.2 * near[1], 5 * interval) if near[1] < math.inf else 0)
    ages = plotting_ages(end)[1:]
    ages[np.abs(ages - interval).argmin()] = interval
    return ages
