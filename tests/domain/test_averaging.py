"""Averaged costs: every figure is the weighted mean of what each member gives by itself."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import Costs, InvalidInput, Question, Weibull, recommend
from domain.forecast.forecast import forecast, period_ends
from domain.lifetimes.bent_weibull import BentWeibullMixture
from domain.lifetimes.competing import Cause, CompetingRisks
from domain.lifetimes.gamma_exponential import GammaExponential
from domain.lifetimes.mixture import Mixture
from domain.lifetimes.parametric import Lognormal
from domain.lifetimes.startup import Startup
from domain.lifetimes.weibull_mixture import WeibullMixture
from domain.uncertainty import Uncertainty
from tests.domain.kinds import KINDS

COSTS = Costs(1, 6)
TIMES = np.array([0.02, 0.3, 0.77, 1.4, 3.1, 9])


def _many():
    rng = np.random.default_rng(3)
    return WeibullMixture(np.exp(rng.normal(0.7, 0.6, 20)), np.exp(rng.normal(0, 0.6, 20)), rng.random(20), 0, "costs")


MIXTURES = {
    "two": WeibullMixture([4, 4], [1.1, 5], averaging="costs"),
    "many": _many(),
    "bent": BentWeibullMixture(
        1, [2, 0, 1], [0, 1, 2, 2], [0.5, 1, 0.6, 0.05], [0.9, 1, 1, 1], [7, 2, 4, 0.7], [2, 2, 4, 0.7], "costs"
    ),
    "rough": Mixture([KINDS[name](1) for name in ("histogram", "startup", "population", "gtsp")], None, "costs"),
    "nested": Mixture([KINDS["weibull_mixture"](1), Mixture([Weibull(5, 2), Lognormal(1, 0.3)])], [1, 2], "costs"),
}


def members(lifetime):
    return [lifetime.member_lifetime(number) for number in range(len(lifetime.member_weights))]


def test_two_weibulls_at_even_odds_match_an_independent_quadrature():
    advice = recommend(WeibullMixture([4, 4], [11, 50], averaging="costs"), Question(Costs(1, 4)))
    figures = advice.interval, advice.cost_rate, advice.run_to_failure_cost_rate
    assert figures == pytest.approx((7.7424195, 0.17657941, 0.24472372), rel=1e-6)


@pytest.mark.parametrize("name", MIXTURES)
def test_the_members_pool_to_the_lifetime(name):
    lifetime = MIXTURES[name]
    each, numbers = np.array([one.cumulative_hazard(TIMES) for one in members(lifetime)]), np.array([1, 0, 1])
    assert_allclose(lifetime.member_weights @ np.exp(-each), lifetime.reliability(TIMES), rtol=1e-12)
    assert_allclose(lifetime.member_cumulative_hazards(numbers, TIMES), each[numbers], rtol=1e-12)
    own_ages = np.array([TIMES[:2], TIMES[2:4], TIMES[4:]])
    expected = [each[1, :2], each[0, 2:4], each[1, 4:]]
    assert_allclose(lifetime.member_cumulative_hazards(numbers, own_ages), expected, rtol=1e-12)


@pytest.mark.parametrize("discount_rate", [0, 0.3])
@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
@pytest.mark.parametrize("name", MIXTURES)
def test_costs_are_the_mean_of_the_members_own(name, policy, discount_rate):
    lifetime, times = MIXTURES[name], TIMES[:4] if policy == "minimal_repair" else TIMES
    question = Question(COSTS, policy, discount_rate, times=times)
    advice, alone = recommend(lifetime, question), [recommend(one, question) for one in members(lifetime)]
    error = 2e-4 if policy == "block" else 1e-7
    assert_allclose(advice.curve.cost_rate, lifetime.member_weights @ [one.curve.cost_rate for one in alone], error)
    unplanned = lifetime.member_weights @ [one.run_to_failure_cost_rate for one in alone]
    assert advice.run_to_failure_cost_rate == pytest.approx(unplanned, rel=1e-7)
    dense = recommend(lifetime, Question(COSTS, policy, discount_rate, times=np.geomspace(0.01, 30, 3000)))
    assert advice.cost_rate <= dense.curve.cost_rate.min() * (1 + error)


def test_a_member_with_no_finite_mean_costs_nothing_in_the_long_run():
    lifetime = Mixture([Weibull(3, 1), GammaExponential(0.8, 1)], averaging="costs")
    for policy in ("age", "block"):
        rate = recommend(lifetime, Question(COSTS, policy)).run_to_failure_cost_rate
        assert rate == pytest.approx(6 / Weibull(3, 1).mean / 2)


def test_only_the_outermost_lifetime_says_how_to_average():
    def rate(lifetime):
        return recommend(lifetime, Question(COSTS)).cost_rate

    pooled = rate(WeibullMixture([4, 4], [1.1, 5]))
    assert rate(Mixture([MIXTURES["two"]])) == pytest.approx(pooled)
    assert rate(CompetingRisks([Cause("wear", MIXTURES["two"])])) == pytest.approx(pooled)
    assert rate(MIXTURES["two"]) > 1.05 * pooled


@pytest.mark.parametrize("policy", ["age", "block"])
def test_the_expected_cost_is_the_cost_and_lies_in_its_range(policy):
    advice = recommend(MIXTURES["many"], Question(COSTS, policy, uncertainty=Uncertainty(400)))
    low, high = advice.uncertainty.cost_rate
    assert low < advice.uncertainty.expected_cost_rate == advice.cost_rate < high


def test_a_member_under_which_nothing_outlasts_birth_is_refused():
    with pytest.raises(InvalidInput, match="one member"):
        recommend(Mixture([Weibull(2, 1), Startup(1, at=[0])], averaging="costs"), Question(COSTS))


@pytest.mark.parametrize("interval", [0.8, np.inf])
@pytest.mark.parametrize("policy", ["age", "block"])
@pytest.mark.parametrize("name", MIXTURES)
def test_the_forecast_follows_each_member_with_its_weight(name, policy, interval):
    lifetime, ages = MIXTURES[name], np.linspace(0, 1.2, 150 if name == "many" else 4)

    def totals(one):
        ahead = forecast(one, policy, interval, ages, 1, 6, period_ends(3, 1))
        return ahead.failures, ahead.replacements, ahead.cost

    expected = np.tensordot(lifetime.member_weights, [totals(one) for one in members(lifetime)], 1)
    assert_allclose(totals(lifetime), expected, rtol=1e-3, atol=1e-9)


def test_planned_dates_stay_exact_when_ages_are_too_many_to_follow():
    lifetime, ages, ends = MIXTURES["two"], np.linspace(0, 0.79, 4300), period_ends(0.5, 0.0005)
    each = [forecast(one, "age", 0.8, ages, 1, 6, ends).replacements for one in members(lifetime)]
    assert_allclose(forecast(lifetime, "age", 0.8, ages, 1, 6, ends).replacements, np.mean(each, axis=0), atol=0.02)
