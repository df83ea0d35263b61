"""From lifetimes and costs to each asset's interval, when it is due, and its chance of failing first."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Floats, quiet
from domain.fleet.columns import AssetFigures, AssetValues, State
from domain.fleet.question import FleetQuestion
from domain.lifetimes.base import Lifetime
from domain.policies.costing import Costing
from domain.policies.costs import Costs
from domain.policies.due import RARE_AGE, due, failing_between
from domain.policies.question import Question
from domain.policies.recommendation import Recommendation
from domain.policies.rules import Rules
from domain.policies.table import policy_class
from domain.policies.weibull import weibull_optima


@quiet
def weibull_figures(assets: AssetValues, fleet: FleetQuestion) -> AssetFigures:
    """The advice for assets that each have a Weibull lifetime and costs of their own."""
    shapes, scales, ages = assets.shape, assets.scale, assets.age
    intervals, rates, unplanned = weibull_optima(shapes, scales, assets.ratio, fleet.policy, fleet.discount_rate)

    def failing_within(time: Floats | float) -> Floats:
        """H(a + t) − H(a) is taken as a share of H(a + t), which does not cancel for an old part."""
        growth = ((ages + time) / scales) ** shapes * -np.expm1(-shapes * np.log1p(time / ages))
        return np.where(time > 0, -np.expm1(-growth), 0.0)

    due_in = np.maximum(intervals - ages, 0)
    return AssetFigures(
        intervals,
        *_costs_and_savings(assets, rates, unplanned),
        due_in,
        failure_probability=np.where(intervals < np.inf, failing_within(due_in), np.inf),
        risk=np.full(len(ages), np.inf) if fleet.period is None else failing_within(fleet.period * assets.usage),
        state=_states((ages / scales) ** shapes, policy_class(fleet.policy).rules),
    )


def with_costs(assets: AssetValues, costs: Costs) -> AssetValues:
    """The assets, with their type's costs wherever they have none of their own."""
    preventive = np.nan_to_num(assets.preventive_cost, nan=costs.preventive)
    return replace(
        assets, preventive_cost=preventive, failure_cost=np.nan_to_num(assets.failure_cost, nan=costs.failure)
    )


def with_downtime(assets: AssetValues, question: Question) -> AssetValues:
    """The assets, with what their type's downtime costs added to their own costs."""
    preventive, failure = question.with_downtime(assets.preventive_cost, assets.failure_cost)
    return replace(assets, preventive_cost=preventive, failure_cost=failure)


@quiet
def type_figures(
    lifetime: Lifetime, question: Question, advice: Recommendation, given: AssetValues, period: float | None
) -> AssetFigures:
    """The advice for the assets of one type. The type's own `advice` holds for all whose costs are in its ratio."""
    assets = given[sound := ~given.costs_apart]
    stated = (advice.interval, advice.cost_rate, advice.saving)
    intervals, cost_rates, savings = (np.full(len(assets), np.inf if each is None else each) for each in stated)
    costs, whole = question.whole_costs, with_downtime(assets, question)
    cost_rates *= whole.failure_cost / costs.failure
    if (own := whole.ratio != costs.ratio).any():
        ratios = whole.ratio[own]
        costing = Costing(lifetime, question, (float(ratios.min()), float(ratios.max())))
        intervals[own], rates = costing.optima(ratios)
        unplanned = np.inf if advice.run_to_failure_cost_rate is None else costing.policy.run_to_failure_rate
        cost_rates[own], savings[own] = _costs_and_savings(whole[own], rates, unplanned)
    so_far, risks = lifetime.cumulative_hazard(assets.age), np.full(len(assets), np.inf)
    if period is not None:
        risks = failing_between(so_far, lifetime.cumulative_hazard(assets.age + period * assets.usage))
    figures, states = AssetFigures.unplanned(len(given), State.COSTS_APART), _states(so_far, question.rules)
    figures[sound] = AssetFigures(intervals, cost_rates, savings, *due(lifetime, intervals, assets.age), risks, states)
    return figures


def _states(cum_hazards: Floats, rules: Rules) -> NDArray[np.uint8]:
    """Mark the ages that hardly any part reaches. A repaired part goes on through any finite number of failures."""
    too_old = cum_hazards == np.inf if rules.repairs else cum_hazards > np.log(RARE_AGE)
    return np.where(too_old, State.PLANNED_BUT_TOO_OLD, State.PLANNED).astype(np.uint8)


def _costs_and_savings(assets: AssetValues, rates: Floats, unplanned: Floats | float) -> tuple[Floats, Floats]:
    """From the rates of the best intervals and of running to failure, both in units of the failure cost."""
    savings = np.where(unplanned < np.inf, np.where(rates < np.inf, 1 - rates / unplanned, 0.0), np.inf)
    savings[savings == -np.inf] = np.inf
    return assets.failure_cost * np.where(rates < np.inf, rates, unplanned), savings
