"""Each policy against a simulation of the actual replacements, and what a planner can ask beside the optimum."""

import math

import numpy as np
import pytest
from scipy import integrate

from domain import Costs, InvalidInput, Question, Weibull, recommend
from domain.lifetimes.bounded import Gtsp
from domain.lifetimes.mixture import Population
from domain.lifetimes.parametric import Exponential, Gamma, Gompertz, Lognormal
from domain.lifetimes.startup import Startup
from domain.policies.table import POLICIES
from tests.domain.kinds import KINDS

COSTS = Costs(1, 5)
WEIBULL = Weibull(2.5, 1000)


def simulate(life, policy, interval, discount_rate, cycles=40_000):
    """The discounted cost and length of many cycles."""
    rng = np.random.default_rng(0)
    now, cost, running = np.zeros(cycles), np.zeros(cycles), np.ones(cycles, bool)
    while running.any():
        wear = rng.exponential(size=running.sum())
        if policy == "minimal_repair":
            now[running] = life.age_at(life.cumulative_hazard(now[running]) + wear)
        else:
            now[running] += life.age_at(wear)
        running &= now < interval * (1 - 1e-12)
        cost[running] += COSTS.failure * np.exp(-discount_rate * now[running])
        if policy == "age":
            break
    length = np.where(running, now, interval)
    cost[~running] += COSTS.preventive * np.exp(-discount_rate * interval)
    return cost, -np.expm1(-discount_rate * length) / discount_rate if discount_rate else length


@pytest.mark.parametrize("discount_rate", [0, 0.7])
@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("kind", ["weibull_with_location", "competing_risks", "dirichlet_process_unbounded", "startup"])
def test_the_cost_rate_is_that_of_the_actual_replacements(kind, policy, discount_rate):
    life, interval = KINDS[kind](1.0), 1.4
    cost, length = simulate(life, policy, interval, discount_rate)
    rate = recommend(life, Question(COSTS, policy, discount_rate, current_interval=interval)).current.cost_rate
    surplus = cost - rate * length
    assert abs(surplus.mean()) < 4 * surplus.std() / len(cost) ** 0.5


def test_block_replacement_of_erlang_lives():
    advice = recommend(Gamma(2, 1), Question(Costs(1, 10), "block", times=np.array([0.3, 40, 1e5])))
    x = advice.curve.times
    assert advice.curve.cost_rate == pytest.approx((1 + 10 * (x / 2 - 0.25 + np.exp(-2 * x) / 4)) / x, rel=1e-6)
    assert math.exp(-2 * advice.interval) * (1 + 2 * advice.interval) == pytest.approx(0.6, rel=1e-5)
    assert recommend(Gamma(2, 1), Question(Costs(1, 4), "block")).decision == "run_to_failure"


def test_block_replacement_looks_past_a_flood_of_early_failures():
    life = Population([Exponential(1e-4), Weibull(30, 10)], [0.5, 0.5])
    assert 7 < recommend(life, Question(Costs(1, 100), "block")).interval < 10


@pytest.mark.parametrize("shape", [1.001, 1.2, 3, 500])
@pytest.mark.parametrize("ratio", [1e-9, 0.2, 30, 1e9])
def test_minimal_repair_of_a_weibull(shape, ratio):
    advice = recommend(Weibull(shape, 7), Question(Costs(ratio, 1), "minimal_repair"))
    best = 7 * (ratio / (shape - 1)) ** (1 / shape)
    assert advice.interval == pytest.approx(best, rel=1e-5)
    assert advice.cost_rate == pytest.approx(ratio * shape / (shape - 1) / best, rel=1e-8)
    assert (advice.run_to_failure_cost_rate, advice.saving) == (math.inf, None)
    assert advice.near_optimal[1] < math.inf


def test_minimal_repair_stops_short_of_the_end_of_a_bounded_life():
    life = Gtsp(0, 1, 2, 1, 1)
    advice = recommend(life, Question(Costs(1000, 1), "minimal_repair", times=np.array([3.0])))
    assert life.hazard(advice.interval) == pytest.approx(advice.cost_rate, rel=1e-5)
    assert advice.curve.cost_rate[0] == math.inf
    with pytest.raises(InvalidInput) as refusal:
        recommend(life, Question(COSTS, "minimal_repair", candidates=np.array([3.0])))
    assert refusal.value.path == ("candidates",)


def test_minimal_repair_finds_an_optimum_long_after_the_first_failures():
    advice = recommend(Gamma(2, 1), Question(Costs(6, 1), "minimal_repair"))
    assert math.log1p(advice.interval) - advice.interval / (1 + advice.interval) == pytest.approx(6, rel=1e-5)


@pytest.mark.parametrize("life", [Weibull(3, 10), Gompertz(0.01, 0.05), Gompertz(0.01, 0.099), Lognormal(9, 0.5)])
def test_the_present_value_of_repairing_for_ever(life):
    exact = 0.1 * integrate.quad(lambda t: life.hazard(t) * math.exp(-0.1 * t), 0, 7000, points=[10, 100, 1000])[0]
    advice = recommend(life, Question(Costs(1, 1), "minimal_repair", 0.1))
    assert advice.run_to_failure_cost_rate == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("life", [Gompertz(0.01, 0.1), Gompertz(0.01, 0.2), Gtsp(0, 5, 20, 2, 2)])
def test_repairs_that_outgrow_the_discount_have_no_present_value(life):
    assert recommend(life, Question(COSTS, "minimal_repair", 0.1)).run_to_failure_cost_rate == math.inf


@pytest.mark.parametrize("discount_rate", [0, 0.05])
@pytest.mark.parametrize("policy", POLICIES)
def test_a_part_that_does_not_age_is_never_replaced(policy, discount_rate):
    for ratio in (1e-9, 0.1, 10):
        advice = recommend(Exponential(4), Question(Costs(ratio, 1), policy, discount_rate, current_age=1))
        assert (advice.decision, advice.due_in, advice.failure_probability) == ("run_to_failure", math.inf, math.inf)
        assert advice.cost_rate == pytest.approx(0.25)


@pytest.mark.parametrize("policy", POLICIES)
def test_a_replacement_comes_before_a_failure_at_the_same_age(policy):
    advice = recommend(Startup(0.9, every=5), Question(COSTS, policy, current_age=2))
    assert (advice.interval, advice.cost_rate, advice.failure_probability) == pytest.approx((5, 0.2, 0))


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("kind", ["population", "dirichlet_process"])
def test_many_cost_ratios_at_once_are_each_as_alone(kind, policy):
    life, ratios = KINDS[kind](1.0), 10 ** np.random.default_rng(0).uniform(-3, 0.3, 700)
    intervals, _ = POLICIES[policy](life, (ratios.min(), ratios.max())).optima(ratios)
    alone = [recommend(life, Question(Costs(ratio, 1), policy)).interval for ratio in ratios[:12]]
    assert intervals[:12] == pytest.approx(alone, rel=1e-4)


def test_candidates_limit_the_choice_and_the_near_optimal_range():
    advice = recommend(WEIBULL, Question(COSTS, candidates=np.array([1095, 400, 550, 200, 450.0])))
    assert (advice.interval, advice.near_optimal) == (450, (400, 550))
    assert recommend(WEIBULL, Question(COSTS, candidates=np.array([1.0]))).decision == "run_to_failure"


def test_a_part_in_service_and_the_interval_in_use():
    advice = recommend(WEIBULL, Question(COSTS, current_age=300, current_interval=200))
    assert advice.due_in == pytest.approx(193.04695)
    assert advice.failure_probability == pytest.approx(-math.expm1(0.3**2.5 - 0.49304695**2.5))
    today = (5 - 4 * math.exp(-(0.2**2.5))) / integrate.quad(WEIBULL.reliability, 0, 200)[0]
    assert (advice.current.cost_rate, advice.current.saving) == pytest.approx((today, 1 - advice.cost_rate / today))
    overdue = recommend(WEIBULL, Question(COSTS, current_age=9000))
    assert (overdue.due_in, overdue.failure_probability, overdue.caveats[0].code) == (0, 0, "current_age_unlikely")


@pytest.mark.parametrize("policy", ["age", "block"])
@pytest.mark.parametrize("life", [Weibull(142_533, 80), Weibull(20.8, 90)])
def test_heavy_discounting_keeps_its_digits_and_is_pointed_out(life, policy):
    advice = recommend(life, Question(Costs(0.05, 1), policy, discount_rate=1))
    log_wear = np.linspace(-120, 4, 20_001)
    value = np.trapezoid(np.exp(log_wear - np.exp(log_wear) - life.age_at(np.exp(log_wear))), log_wear)
    assert advice.run_to_failure_cost_rate == pytest.approx(value, rel=1e-6, abs=0)
    assert 0 < advice.cost_rate <= advice.run_to_failure_cost_rate
    assert advice.caveats[-1].code == "discount_rate_high"
