"""From lifetimes and costs to a plan for each asset: those of one type at a time, or those with their own Weibulls."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain import checks
from domain.arrays import Flags, Floats, quiet
from domain.errors import Caveat
from domain.lifetimes.base import Lifetime
from domain.lifetimes.parametric import Weibull
from domain.planning.assets import Assets, Parts
from domain.planning.forecast import Forecast, forecast, forecast_weibulls, period_ends
from domain.policies.due import RARE_AGE, due, failing_between
from domain.policies.recommendation import POLICIES, Question, Recommendation
from domain.policies.weibull import weibull_optima

FIGURES = ("interval", "cost_rate", "saving", "due_in", "failure_probability", "risk")


@dataclass(frozen=True, eq=False)
class Terms:
    """What is asked of a whole fleet."""

    policy: str = "age"
    discount_rate: float = 0.0
    horizon: float | None = None
    period: float | None = None

    def __post_init__(self) -> None:
        checks.non_negative(self.discount_rate, "discount_rate")
        if self.period is not None:
            checks.positive(self.period, "period")
        _ = self.ends

    @cached_property
    def ends(self) -> Floats | None:
        """Of the forecast's periods, if there is to be one."""
        return None if self.horizon is None else period_ends(self.horizon, self.period)


@dataclass(frozen=True, eq=False)
class AssetPlans:
    figures: Floats
    """A row for each of `FIGURES` and a column for each asset; infinite where the figure does not exist."""
    too_old: Flags
    """Which assets have an age that fewer than 1 in `RARE_AGE` parts of their lifetime reach."""
    forecast: Forecast | None


@quiet
def plan_weibulls(parts: Parts, terms: Terms) -> AssetPlans:
    shapes, scales, ages = parts.shape, parts.scale, parts.age
    intervals, rates, unplanned = weibull_optima(shapes, scales, parts.ratio, terms.policy, terms.discount_rate)

    def failing_within(time: Floats | float) -> Floats:
        """H(a + t) − H(a) is taken as a share of H(a + t), which does not cancel for an old part."""
        worn = ((ages + time) / scales) ** shapes * -np.expm1(-shapes * np.log1p(time / ages))
        return np.where(time > 0, -np.expm1(-worn), 0.0)

    figures = np.full((len(FIGURES), len(parts)), np.inf)
    figures[:3] = intervals, parts.failure_cost * np.minimum(rates, unplanned), _savings(rates, unplanned)
    figures[3] = np.maximum(intervals - ages, 0)
    figures[4] = np.where(intervals < np.inf, failing_within(figures[3]), np.inf)
    if terms.period is not None:
        figures[5] = failing_within(terms.period)
    costs, ends = (parts.preventive_cost, parts.failure_cost), terms.ends
    ahead = None if ends is None else forecast_weibulls(shapes, scales, terms.policy, intervals, ages, *costs, ends)
    return AssetPlans(figures, _too_old((ages / scales) ** shapes, terms.policy), ahead)


def weibull_caveats(assets: Assets, terms: Terms) -> Iterator[Caveat]:
    """What `recommend` would warn of for Weibull assets whose endless repairs cost without bound, or nothing."""
    if terms.policy != "minimal_repair" or terms.discount_rate:
        return
    shapes = assets.parts.shape
    for rows in (np.flatnonzero(shapes > 1), np.flatnonzero(shapes < 1)):
        if len(rows):
            for caveat in POLICIES[terms.policy](Weibull(float(shapes[rows[0]]), 1), (1, 1)).caveats:
                yield caveat.about(f"Assets {assets.named(rows)}")


def with_costs_of(question: Question, parts: Parts) -> Parts:
    """The parts, with their type's costs wherever they have none of their own."""
    preventive = np.nan_to_num(parts.preventive_cost, nan=question.costs.preventive)
    failure = np.nan_to_num(parts.failure_cost, nan=question.costs.failure)
    return Parts(parts.age, preventive, failure, parts.shape, parts.scale)


@quiet
def plan_type(lifetime: Lifetime, question: Question, advice: Recommendation, parts: Parts, terms: Terms) -> AssetPlans:
    """`advice` answers `question`, and holds for every part whose costs are in the same ratio."""
    figures = np.full((len(FIGURES), len(parts)), np.inf)
    stated = [np.inf if value is None else value for value in (advice.interval, advice.cost_rate, advice.saving)]
    figures[:3] = np.array(stated)[:, None]
    figures[1] *= parts.failure_cost / question.costs.failure
    if (own := parts.ratio != question.costs.ratio).any():
        figures[:3, own] = _optima(lifetime, question, parts[own], endless=advice.run_to_failure_cost_rate is None)
    intervals, ages = figures[0], parts.age
    figures[3:5] = due(lifetime, intervals, ages)
    before = lifetime.cumulative_hazard(ages)
    if terms.period is not None:
        figures[5] = failing_between(before, lifetime.cumulative_hazard(ages + terms.period))
    costs, ends = (parts.preventive_cost, parts.failure_cost), terms.ends
    ahead = None
    if ends is not None and len(parts):
        ahead = forecast(lifetime, question.policy, intervals, ages, *costs, ends)
    return AssetPlans(figures, _too_old(before, question.policy), ahead)


def _too_old(worn: Floats, policy: str) -> Flags:
    """A part that is repaired goes on through any number of failures, as long as that is finite."""
    too_old: Flags = worn == np.inf if policy == "minimal_repair" else worn > np.log(RARE_AGE)
    return too_old


def _optima(lifetime: Lifetime, question: Question, parts: Parts, *, endless: bool) -> tuple[Floats, Floats, Floats]:
    """The interval, cost rate and saving at each part's own costs."""
    ratios = parts.ratio
    extremes = float(ratios.min()), float(ratios.max())
    policy = question.policy_for(lifetime, extremes)
    intervals, rates = policy.optima(ratios, question.allowed)
    unplanned = np.inf if endless else policy.run_to_failure_rate
    return intervals, parts.failure_cost * np.minimum(rates, unplanned), _savings(rates, unplanned)


def _savings(rates: Floats, unplanned: Floats | float) -> Floats:
    return np.where(unplanned < np.inf, np.where(rates < np.inf, 1 - rates / unplanned, 0.0), np.inf)
