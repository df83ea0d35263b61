"""The ranges of a fleet's forecast: against closed forms, and in simulated plants."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from domain import (
    Assets,
    Costs,
    Evidence,
    Exponential,
    FleetQuestion,
    Mixture,
    PartType,
    Records,
    Uncertainty,
    Weibull,
    plan_fleet,
)
from domain.fleet.plan import plan_types
from tests.domain.plans import PANEL

COSTS = Costs(1, 6)


def fleet(lifetime, ages, policy="age", draws=4000, horizon=30, period=10, **columns):
    question = FleetQuestion(policy, horizon=horizon, period=period, uncertainty=Uncertainty(draws))
    assets = Assets(range(len(ages)), ["a"] * len(ages), age=ages, **columns)
    return [PartType("a", lifetime, COSTS)], assets, question


def test_parts_that_do_not_age_fail_as_poisson_says():
    ahead = plan_fleet(*fleet(Exponential(20), np.arange(100.0))).forecast
    assert_allclose(
        [ahead.failures_lower, ahead.failures_upper], stats.poisson(50).ppf([[0.05] * 3, [0.95] * 3]), atol=1
    )
    assert_allclose(ahead.cost_upper, 6 * ahead.failures_upper)


@pytest.mark.parametrize("averaging", ["costs", "lifetimes"])
def test_all_parts_of_a_type_share_one_truth(averaging):
    either = Mixture([Exponential(10), Exponential(100)], [0.5, 0.5], averaging)
    ahead = plan_fleet(*fleet(either, np.zeros(400))).forecast
    ends = stats.poisson(40).ppf(0.1), stats.poisson(400).ppf(0.9)
    assert_allclose([ahead.failures_lower[1], ahead.failures_upper[1]], ends, atol=4)


@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
@pytest.mark.parametrize(
    "lifetime", [Weibull(3, 18), Weibull(1.5, 9, 4), Mixture([Weibull(3, 12), Weibull(2, 25)], [0.5, 0.5], "costs")]
)
def test_the_simulated_futures_average_to_the_renewal_equations(policy, lifetime):
    ages = np.linspace(0, 6, 30)
    types, assets, question = fleet(lifetime, ages, policy, usage=np.linspace(0.4, 1, 30))
    result = plan_types(types, [assets.values], question)
    for name in ("failures", "cost"):
        drawn = getattr(result.outcomes, name)
        assert_allclose(
            drawn.mean(axis=0), getattr(result.forecast, name), atol=4 * drawn.std(axis=0).max() / 500**0.5 * 0.5
        )


def test_the_order_of_the_rows_and_types_changes_no_range():
    types = [PartType("a", Evidence(PANEL), COSTS), PartType("b", Weibull(2, 9), COSTS)]
    ages, names = np.linspace(0, 12, 20), ["a", "b"] * 10
    question = FleetQuestion(horizon=24, uncertainty=Uncertainty(300))
    one, other = (
        plan_fleet(types[::way], Assets(range(20), names[::way], age=ages[::way]), question).forecast for way in (1, -1)
    )
    assert one.cost_upper.tolist() == other.cost_upper.tolist()


def ranges_hold(seed):
    """Whether each range holds what then happens in an invented plant, which is planned from its records alone."""
    rng = np.random.default_rng(seed)
    truth, past = Weibull(rng.uniform(1.5, 4), 1), rng.uniform(0.6, 1.2)
    lives, ages = truth.quantile(rng.random(30)), rng.choice([0, 0.15, 0.3], 150)
    evidence = Evidence(records=Records(np.minimum(lives, past), lives < past))
    result = plan_fleet(*fleet(evidence, ages, draws=400, horizon=2, period=2))
    interval, ahead, failures, planned = result.assets.interval[0], result.forecast, 0, 0
    born, life = -ages, (ages**truth.shape + rng.exponential(size=150)) ** (1 / truth.shape)
    while len(born):
        ends = np.maximum(born + np.minimum(life, interval), 0)
        failures += ((ends <= 2) & (life < interval)).sum()
        planned += ((ends <= 2) & (life >= interval)).sum()
        born = ends[ends <= 2]
        life = truth.quantile(rng.random(len(born)))
    cost = planned + 6 * failures
    return ahead.failures_lower[0] <= failures <= ahead.failures_upper[0], ahead.cost_lower[
        0
    ] <= cost <= ahead.cost_upper[0]


def test_nine_plants_in_ten_fall_within_their_ranges():
    held = np.mean([ranges_hold(seed) for seed in range(120)], axis=0)
    assert ((held >= 0.85) & (held <= 0.95)).all()
