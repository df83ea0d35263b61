"""What it saves to replace each asset's part in each stop, beside leaving it to its own day.

Time in service is worth g, the part's long-run cost rate under its plan. So replacing a part of age a after a time t,
at the price p, costs V = p·s + Cf·(1 − s) − g·(the time that it is expected to run), where s is its chance of lasting
until then (Wildeman, Dekker and Smit 1997). Costs and time are discounted as the type's are.
"""

import numpy as np

from domain.arrays import Floats, blocks, just_before, quiet
from domain.fleet.columns import AssetFigures, AssetValues
from domain.lifetimes.base import Lifetime
from domain.numerics.piecewise import Piecewise, approximate, panel_points
from domain.policies.downtime import Downtime
from domain.policies.question import Question

_OLDEST = 400.0  # A cumulative hazard. An older part is taken to be just so old.
_SPENT = 40.0
_AT_ONCE = 1 << 16


@quiet
def savings(
    lifetime: Lifetime, question: Question, assets: AssetValues, plans: AssetFigures, prices: Floats, times: Floats
) -> Floats:
    """By asset and stop. The assets' costs include their downtime, and a replacement in a stop causes none.

    It is −∞ where the stop is no option: if the asset has no cost rate to go by, or if its day was set by more than
    cost and the stop is later.
    """
    result = np.full((len(assets), len(times)), -np.inf)
    costed, planned = plans.cost_rate < np.inf, plans.interval < np.inf
    by_age = costed & question.rules.renews & (question.rules.restarts | ~planned)
    ages = assets.age[:, None] + times * assets.usage[:, None]
    for rows, way in ((by_age, _by_age), (costed & planned & ~by_age, _by_calendar)):
        if rows.any():
            result[rows] = way(lifetime, question, assets[rows], plans[rows], prices[rows, None], ages[rows])
    if question.objective != "cost" or (question.limits and any(vars(question.limits).values())):
        result[ages > np.maximum(plans.interval, assets.age)[:, None] * (1 + 1e-12)] = -np.inf
    return np.where(np.isfinite(result), result, -np.inf)


def _stops(question: Question) -> Downtime:
    return (question.downtime or Downtime(0, 0)).discounted(question.discount_rate)


def _by_age(
    lifetime: Lifetime, question: Question, assets: AssetValues, plans: AssetFigures, prices: Floats, ages: Floats
) -> Floats:
    """Where costs are averaged, each member has its own g. Arrays are by member, asset and age.

    A member counts by its weight, times how often a part of this age would be met under it if parts were replaced at
    the stop's age. With those weights V is least at the advised interval, as it is for a single lifetime. A part
    far past it is met only under the long-lived members, by which any delay would pay. That is no merit of a stop, so
    an overdue part saves at most what the lower price does.
    """
    rate, stops = question.discount_rate, _stops(question)
    weights = lifetime.member_weights if lifetime.costed_by_member else np.ones(1)

    def alive(t: Floats) -> Floats:
        if len(weights) == 1:
            return np.exp(-lifetime.cumulative_hazard(t) - rate * t)[None]
        cum_hazard = lifetime.member_cumulative_hazards(np.arange(len(weights)), t.ravel()).reshape(-1, *t.shape)
        return np.exp(-cum_hazard - rate * t)

    so_far, now = lifetime.cumulative_hazard(assets.age), assets.age
    outlived, deepest = so_far == np.inf, float(so_far[so_far < np.inf].max(initial=0))
    if deepest > _OLDEST:
        now = np.minimum(now, lifetime.age_at(_OLDEST))
    end = 2 * lifetime.span[1]
    end = max(end, min(float(lifetime.age_at(min(deepest, _OLDEST) + _SPENT)), 1e6 * end)) if deepest > 5 else end
    floor = 1e-12 * np.exp(-min(deepest + rate * now.max(), _OLDEST))
    pooled = approximate(lambda t: np.tensordot(weights, alive(t), 1), lifetime.knots(end), floor, 1e-8, 80)
    knots = pooled.knots
    curves = Piecewise.through(knots, alive(panel_points(knots[:-1], knots[1:], pooled.order)))
    to_come = curves.remainder()  # J(t), the integral from t on.
    whole = to_come(np.zeros(1))
    result = np.empty(ages.shape)
    for rows in blocks(len(now), _AT_ONCE // (len(weights) * (ages.shape[1] + 2))):
        a, interval, own = now[rows, None], plans.interval[rows, None], assets[rows]
        at = np.hstack([interval, np.maximum(interval, a), ages[rows] - own.age[:, None] + a]).clip(0, end)
        lasting = alive(np.hstack([just_before(at[:, :1]), np.maximum(just_before(at[:, 1:]), a)]))
        later, at_first, due = to_come(at.ravel()).reshape(lasting.shape), alive(a), interval < np.inf
        running = whole[..., None] - later
        failures = 1 - lasting - rate * running
        length = np.maximum(stops.added_to(np.array([lasting, failures, running])), 1e-9 * whole.min())
        paid = due * own.preventive_cost[:, None] * lasting[..., :1] + own.failure_cost[:, None] * failures[..., :1]
        # A member under which some parts never fail costs nothing in the long run, if they are never replaced.
        g = np.where(due | (lasting[..., :1] < 1e-6) | bool(rate), paid / length[..., :1], 0)
        preventive = own.preventive_cost[:, None] - g * stops.preventive
        failure = own.failure_cost[:, None] - g * stops.failure
        # What is yet to come after each age if the part is left to fail, which replacing it then does away with.
        rest = (failure * lasting - (failure * rate + g) * later)[..., 1:]
        saved = due * preventive * lasting[..., 1:2] - rest[..., :1] - (prices[rows] * lasting[..., 2:] - rest[..., 1:])
        often = weights[:, None, None] / length[..., 2:]
        cheaper = (often * (preventive - prices[rows]) * lasting[..., 2:]).sum(axis=0)
        most = np.where((a > interval) & (len(weights) > 1), cheaper, np.inf)
        result[rows] = np.minimum((often * saved).sum(axis=0), most) / (often * at_first).sum(axis=0)
    # A part that is older than any can be fails at once, unless it is replaced at once.
    otherwise = np.where(plans.interval < np.inf, assets.preventive_cost, assets.failure_cost)[:, None]
    return np.where(outlived[:, None], np.where(ages == assets.age[:, None], otherwise - prices, 0), result)


def _by_calendar(
    lifetime: Lifetime, question: Question, assets: AssetValues, plans: AssetFigures, prices: Floats, ages: Floats
) -> Floats:
    """A failure moves no date, so the job is sure to be done, and the asset's calendar starts again from it.

    V = p + Cf·(the failures until then) − g·t. The failures are those of an average cycle from the same point in it.
    """
    kind, stops, ratios = question.policy_for(lifetime), _stops(question), assets.ratio
    at = np.column_stack([assets.age, np.maximum(plans.interval, assets.age), ages])
    cycle = kind(lifetime, (float(ratios.min()), float(ratios.max())), question.discount_rate, float(at.max())).cycle
    worth, failures, running = cycle.terms(at.ravel(), "left").reshape(3, *at.shape)
    g = plans.cost_rate[:, None]
    rest = (assets.failure_cost[:, None] - g * stops.failure) * failures - g * running
    alone = (assets.preventive_cost[:, None] - g * stops.preventive) * worth[:, 1:2] + rest[:, 1:2]
    saved = (alone - prices * worth[:, 2:] - rest[:, 2:]) / worth[:, :1]
    return np.where((ages <= cycle.end) | (ages == assets.age[:, None]), saved, -np.inf)
