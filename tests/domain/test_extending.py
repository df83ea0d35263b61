"""A policy and a kind of answer that the package has never heard of, each defined in one place."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import (
    Assets,
    Costs,
    Evidence,
    Expert,
    FleetQuestion,
    Lognormal,
    Mixture,
    PartType,
    Question,
    Uncertainty,
    Weibull,
    plan,
    plan_fleet,
    recommend,
)
from domain.elicitation.answer import Answer
from domain.errors import Caveat
from domain.forecast.forecast import forecast
from domain.lifetimes.bounded import Gtsp
from domain.policies.base import Policy
from domain.policies.drawn import age_terms, fixed_length_terms
from domain.policies.rules import Rules
from tests.domain.plans import lives, warnings

LOSS = 0.4  # For each unit of time that a part is out of service, in failure costs.
COSTS = Costs(2, 5)


class Rounds(Policy):
    """Replace the part on a regular round, as street lamps are. One that fails stays out until then."""

    name = "rounds"
    rules = Rules(failure="left", interval_from="planned_replacement")
    run_to_failure_rate = LOSS

    @classmethod
    def averaged(cls):
        return cls  # The cost is linear in the reliability.

    def course(self, t):
        out_of_service = t - self.lifetime.restricted_mean_life(t)
        return np.array([np.ones(len(t)), self.lifetime.failure_probability(t) + LOSS * out_of_service])

    def drawn_terms(self, intervals, curves):
        _, failed, in_service = age_terms(intervals, curves, 0)
        return fixed_length_terms(intervals, failed + LOSS * (intervals - in_service), 0)


def test_a_new_policy_gets_the_optimum_of_a_simulation():
    simulated, intervals = 10 * np.random.default_rng(0).weibull(3, (100_000, 1)), np.linspace(4, 9, 51)
    lost = (simulated < intervals) + LOSS * np.maximum(intervals - simulated, 0)
    rates = (COSTS.preventive + COSTS.failure * lost.mean(axis=0)) / intervals
    advice = recommend(Weibull(3, 10), Question(COSTS, Rounds))
    assert (advice.policy, advice.interval) == ("rounds", pytest.approx(intervals[rates.argmin()], abs=0.2))
    assert advice.cost_rate == pytest.approx(rates.min(), rel=0.01)


def test_a_new_policy_says_how_sure_it_is():
    members = [Weibull(3, 10), Weibull(3, 14)]
    advice = recommend(Mixture(members, averaging="costs"), Question(COSTS, Rounds, uncertainty=Uncertainty()))
    own = [recommend(member, Question(COSTS, Rounds)).interval for member in members]
    assert advice.uncertainty.interval == pytest.approx(own, rel=0.01)


def simulate_rounds(lifetime, interval, age, ends, rng, runs=100_000):
    """Failures and planned replacements in each period, for one asset."""
    rounds = np.arange(max(interval - age, 0), ends[-1], interval)
    left = lifetime.age_at(lifetime.cumulative_hazard(age) + rng.exponential(size=runs)) - age
    failures = [left[left < rounds[0]]]
    for start in rounds:
        life = lifetime.age_at(rng.exponential(size=runs))
        failures.append(start + life[life < interval])
    edges = np.append(-np.inf, ends)
    return np.array([np.histogram(np.concatenate(failures), edges)[0] / runs, np.histogram(rounds, edges)[0]])


def test_a_new_policy_gets_the_forecast_of_a_simulation():
    lamp, ages = Lognormal(9, 0.5), [0, 2.3, 30, 1.7]
    own = {"shape": [None] * 3 + [3], "scale": [None] * 3 + [10], "preventive_cost": [2] * 4, "failure_cost": [5] * 4}
    assets = Assets(id="abcd", type=["lamp"] * 3 + [None], age=ages, **own)
    result = plan_fleet([PartType("lamp", lamp, COSTS)], assets, FleetQuestion(Rounds, horizon=20, period=4))
    lifetimes, rng = [lamp] * 3 + [Weibull(3, 10)], np.random.default_rng(1)
    intervals = [recommend(each, Question(COSTS, Rounds)).interval for each in lifetimes]
    assert_allclose(result.assets.interval, intervals)
    ahead = result.forecast
    counts = sum(simulate_rounds(*each, ahead.period_end, rng) for each in zip(lifetimes, intervals, ages, strict=True))
    assert_allclose([ahead.failures, ahead.replacements], counts, atol=0.008)
    assert_allclose(ahead.cost, 5 * ahead.failures + 2 * ahead.replacements)


def test_no_new_part_follows_one_that_fails_at_once_and_is_left():
    ahead = forecast(Gtsp(0, 2, 3, 2, 2), Rounds, [10], [4], [1], [1], np.array([5.0, 12]))
    assert_allclose([ahead.failures, ahead.replacements], [[1, 1], [0, 1]])


@dataclass(frozen=True)
class WithinAFactor(Answer):
    """Nine in ten parts last within this factor of the median."""

    median: float
    factor: float

    def fitted(self, support):
        vague = [Caveat("answer_vague", "ask for a narrower range.")] * (self.factor > 10)
        return Lognormal(self.median, np.log(self.factor) / 1.6448536), vague

    @property
    def oldest_age(self):
        return self.median * self.factor


@pytest.mark.parametrize("method", ["auto", "parametric", "dirichlet_process"])
def test_a_new_kind_of_answer_gives_the_plan_of_its_lifetime(method):
    new, known = (
        plan(Evidence([Expert(answer)], lives(8, cut=15), method), Question(Costs(1, 8)))
        for answer in (WithinAFactor(17, 2), Lognormal(17, 0.42140357))
    )
    assert new.recommendation.interval == pytest.approx(known.recommendation.interval, rel=1e-4)


def test_a_trusted_answer_of_a_new_kind_gets_the_optimum_and_the_forecast_of_a_simulation():
    simulated = 17 * 2 ** (np.random.default_rng(2).standard_normal((40_000, 12)) / 1.6448536)
    evidence = Evidence([Expert(WithinAFactor(17, 2))], panel_error=0.005)
    assets = Assets(id=["a"], type=["seal"], age=[0])
    result = plan_fleet([PartType("seal", evidence, Costs(1, 8))], assets, FleetQuestion(horizon=30, period=30))
    intervals, (interval,) = np.linspace(5, 12, 36), result.assets.interval
    rates = [(1 + 7 * (simulated < each).mean()) / np.minimum(simulated, each).mean() for each in intervals]
    assert interval == pytest.approx(intervals[np.argmin(rates)], rel=0.04)
    failed = (simulated < interval) & (np.minimum(simulated, interval).cumsum(axis=1) <= 30)
    assert result.forecast.failures == pytest.approx([failed.sum(axis=1).mean()], rel=0.06)


def test_a_new_kind_of_answer_has_its_own_warnings():
    result = plan(Evidence([Expert(WithinAFactor(17, 20), "Vendor")]), Question(Costs(1, 8)))
    assert warnings(result)["answer_vague"] == "Vendor: ask for a narrower range."
