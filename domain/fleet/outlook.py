"""The last stage of a fleet's plan: what its assets are expected to do in each period, and what they may do."""

import zlib
from collections.abc import Callable

import numpy as np

from domain.fleet.columns import AssetFigures, AssetValues
from domain.fleet.question import FleetQuestion
from domain.forecast.forecast import Forecast, forecast, forecast_weibulls
from domain.forecast.simulation import DrawnLifetimes, KnownWeibulls, Outcomes, Truths, futures_for, simulate
from domain.lifetimes.base import Lifetime
from domain.policies.question import Question
from domain.policies.rules import Rules
from domain.policies.table import policy_class

Outlook = tuple[Forecast | None, Outcomes | None]
"""The expected totals if there is a horizon, and simulated ones if ranges are asked for too."""


def type_outlook(
    name: str, lifetime: Lifetime, question: Question, assets: AssetValues, plans: AssetFigures, fleet: FleetQuestion
) -> Outlook:
    if fleet.ends is None or not len(assets):
        return None, None
    each = (plans.interval, assets.age, assets.preventive_cost, assets.failure_cost)
    expected = forecast(lifetime, question.policy, *each, fleet.ends, assets.usage)
    reach = float(np.minimum(assets.age + fleet.ends[-1] * assets.usage, plans.interval).max())

    def truths(_: AssetValues, count: int, rng: np.random.Generator) -> Truths:
        return DrawnLifetimes(lifetime, reach, question.rules, count, rng)

    stream = zlib.crc32(name.encode(errors="replace"))
    return expected, _outcomes(truths, question.rules, assets, plans, expected, fleet, (0, stream))


def weibull_outlook(assets: AssetValues, plans: AssetFigures, fleet: FleetQuestion, first_row: int) -> Outlook:
    """A Weibull that runs a share u of the time is, by the calendar, one whose ages are all divided by u."""
    if fleet.ends is None:
        return None, None
    scales, intervals, ages = (column / assets.usage for column in (assets.scale, plans.interval, assets.age))
    each = (intervals, ages, assets.preventive_cost, assets.failure_cost)
    expected = forecast_weibulls(assets.shape, scales, fleet.policy, *each, fleet.ends)

    def truths(ordered: AssetValues, *_: object) -> Truths:
        return KnownWeibulls(ordered.shape, ordered.scale)

    return expected, _outcomes(truths, policy_class(fleet.policy).rules, assets, plans, expected, fleet, (1, first_row))


def _outcomes(
    truths: Callable[[AssetValues, int, np.random.Generator], Truths],
    rules: Rules,
    assets: AssetValues,
    plans: AssetFigures,
    expected: Forecast,
    fleet: FleetQuestion,
    stream: tuple[int, int],
) -> Outcomes | None:
    """Each `stream` has random numbers of its own, and the assets take them in an order that their rows do not set."""
    if fleet.uncertainty is None or not len(assets):
        return None
    rng, order = np.random.default_rng([fleet.uncertainty.seed, *stream]), np.lexsort(assets.columns)
    assets, intervals, ends = assets[order], plans.interval[order], expected.period_end
    futures = futures_for(fleet.uncertainty.draws, len(assets) + expected.failures.sum() + expected.replacements.sum())
    events = simulate(truths(assets, futures, rng), rules, intervals, assets.age, assets.usage, ends[-1], futures, rng)
    outcomes = Outcomes.of(events, futures, assets.preventive_cost, assets.failure_cost, ends)
    return outcomes.repeated(fleet.uncertainty.draws, rng)
