"""Shutdowns: the savings against quadrature, and the assignment against brute force and an exact solver."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

from benchmarks.shutdown_trial import cost_rates
from domain import (
    Assets,
    Costs,
    Downtime,
    Evidence,
    Expert,
    Exponential,
    FleetQuestion,
    InvalidInput,
    Limits,
    Mixture,
    PartType,
    Question,
    Shutdown,
    ThreePoints,
    Weibull,
    plan_fleet,
    plan_shutdowns,
    recommend,
)
from domain.shutdowns import assignment
from domain.shutdowns.assignment import assign
from domain.shutdowns.plan import problem_of
from domain.shutdowns.problem import Problem
from tests.domain.kinds import KINDS

COSTS = Costs(100, 700)


def saved(lifetime, question, ages, times, price=40, usage=1.0):
    kind, count = PartType("a", lifetime, question, shutdown_cost=price), len(ages)
    assets = Assets(list(range(count)), ["a"] * count, age=ages, usage=[usage] * count)
    stops = [Shutdown(str(time), time) for time in times]
    gains = problem_of(
        plan_fleet([kind], assets), [kind], assets, stops, np.array(times, float), FleetQuestion()
    ).savings
    return gains.clip(0)


@pytest.mark.parametrize("rate", [0, 0.004])
@pytest.mark.parametrize(
    "kind", ["weibull", "weibull_early_failures", "lognormal", "weibull_with_location", "dirichlet_process", "mixture"]
)
@pytest.mark.parametrize("failure", [700, 110])
def test_the_savings_are_those_of_the_formula(kind, failure, rate):
    lifetime, question, times, usage = (
        KINDS[kind](100),
        Question(Costs(100, failure), discount_rate=rate),
        [0, 11, 52],
        0.8,
    )
    advice = recommend(lifetime, question)

    def value(age, time, price):
        def alive(t):
            return np.exp(lifetime.cumulative_hazard(age) - lifetime.cumulative_hazard(age + t) - rate * t)

        end = min(time, 30_000)
        kinks = np.append(lifetime.breakpoints(age + end) - age, [100, 1000])
        running = integrate.quad(alive, 0, end, points=kinks[(kinks > 0) & (kinks < end)], limit=200)[0] if end else 0
        lasting = alive(end - 1e-9) if end else 1
        return price * lasting + failure * (1 - lasting - rate * running) - advice.cost_rate * running

    ages = [3, 37, 85, 190]
    expected = [[value(a, max(advice.interval - a, 0), 100) - value(a, t * usage, 15) for t in times] for a in ages]
    assert_allclose(saved(lifetime, question, ages, times, 15, usage), np.clip(expected, 0, None), atol=2e-3)


def test_a_stop_spares_a_replacement_its_downtime():
    question = Question(COSTS, downtime=Downtime(2, 5, cost_rate=60))
    rate = recommend(Weibull(3, 100), question).cost_rate
    assert saved(Weibull(3, 100), question, [90], [0], 100) == pytest.approx(2 * (60 - rate))


def test_under_minimal_repair_the_job_is_sure_and_the_repairs_go_on():
    advice = recommend(Weibull(2, 100), Question(COSTS, "minimal_repair"))
    ends = np.array([advice.interval, 20, 45])
    values = 700 * (ends / 100) ** 2 - advice.cost_rate * ends
    assert_allclose(
        saved(Weibull(2, 100), Question(COSTS, "minimal_repair"), [20], [0, 25])[0], 60 + values[0] - values[1:]
    )


@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
def test_a_stop_on_the_due_day_saves_the_price_and_no_stop_saves_at_the_same_price(policy):
    experts = [Expert(ThreePoints(50, 80, 150)), Expert(ThreePoints(40, 70, 110))]
    kind = PartType("a", Evidence(experts), Question(COSTS, policy))
    plan = plan_fleet([kind], Assets([], [])).types[0]
    due = plan.recommendation.interval
    assert saved(plan.lifetime, kind.question, [due], [0]) == pytest.approx(60)
    assert saved(plan.lifetime, kind.question, [0, due / 2, due], [0, 5, due / 2, 90], 100).max() < 0.01


def test_a_part_long_overdue_gains_nothing_by_waiting_for_the_last_stop():
    lifetime = Mixture([Weibull(3, 100), Weibull(3, 1000)], averaging="costs")
    assert saved(lifetime, Question(COSTS), [300], [0, 100, 400], 100).max() == 0
    lasting = Weibull(3, 1000).reliability([300, 400, 700])
    assert_allclose(saved(lifetime, Question(COSTS), [300], [0, 100, 400])[0], 60 * lasting / lasting[0], rtol=1e-6)


def test_no_stop_puts_a_replacement_off_past_a_limit():
    question = Question(COSTS, limits=Limits(failure_probability=0.01))
    due = recommend(Weibull(3, 100), question).interval
    (before, after), _ = gains = saved(Weibull(3, 100), question, [0, 50], [due - 1, due + 1])
    assert (before > 0, after, gains[1].tolist()) == (True, 0, [0, 0])


def test_no_stop_buys_a_saving_with_availability_where_that_is_the_objective():
    question = Question(COSTS, downtime=Downtime(0.1, 50), objective="availability")
    due = recommend(Weibull(3, 100), question).interval
    ((before, after),) = saved(Weibull(3, 100), question, [0], [due - 0.1, 3 * due])
    assert (before > 0, after) == (True, 0)


def test_very_old_parts_keep_their_meaning():
    assert saved(Exponential(10), Question(COSTS), [0, 500, 1e5], [0, 9]).max() == 0
    wearing, bounded = (saved(each, Question(COSTS), [450, 1e4], [0]) for each in (Weibull(4, 100), KINDS["gtsp"](100)))
    assert_allclose([wearing, bounded], 60)


@pytest.mark.parametrize("kind", KINDS)
def test_a_change_of_unit_changes_no_saving(kind):
    def at(scale):
        lifetime = Mixture([KINDS[kind](scale), Weibull(3, scale)], averaging="costs")
        return saved(lifetime, Question(COSTS), scale * np.array([0, 0.33, 0.9]), scale * np.array([0, 0.12]))

    assert_allclose(at(1e-5), at(3e7), atol=5e-3)


def random_problem(seed, jobs, stops, setup=1.0):
    rng = np.random.default_rng(seed)
    best = rng.uniform(0, stops, (jobs, 1))
    savings = rng.uniform(20, 100, (jobs, 1)) * (1 - ((np.arange(stops) - best) / rng.uniform(1, 3, (jobs, 1))) ** 2)
    needs = np.column_stack([rng.integers(1, 9, jobs), rng.uniform(10, 60, jobs)])
    limits = needs.sum(axis=0) / stops * rng.uniform(0.3, 1.4, (stops, 2))
    limits[rng.random((stops, 2)) < 0.3] = np.inf
    return Problem(savings, needs, limits, setup * rng.uniform(0, 40, stops) * jobs / stops * (rng.random(stops) < 0.8))


def check(problem, found):
    assert (problem.used(found.stops) <= problem.limits * (1 + 1e-9)).all()
    assert found.value == pytest.approx(problem.value(found.stops))


@pytest.mark.parametrize("seed", range(25))
def test_a_small_plant_gets_the_best_of_all_assignments(seed):
    problem = random_problem(seed, 6, 3)
    every = (np.array(stops) for stops in product(range(-1, 3), repeat=6))
    best = max(problem.value(stops) for stops in every if (problem.used(stops) <= problem.limits).all())
    check(problem, found := assign(problem))
    assert (found.value, found.bound) == pytest.approx((best, best))


@pytest.mark.parametrize("together", [16, 3])
@pytest.mark.parametrize("seed", range(10))
def test_the_search_for_large_plants_brackets_the_exact_answer(seed, together, monkeypatch):
    problem = random_problem(seed, 30, 6, setup=seed % 3)
    exact = assign(problem)
    for name, value in {
        "_SMALL": 0,
        "_CLOSE_CALLS": 25,
        "_RELAXED_OPTIONS": 40,
        "_TOGETHER": together,
        "_WINDOW": 3,
    }.items():
        monkeypatch.setattr(assignment, name, value)
    check(problem, found := assign(problem))
    assert found.value <= exact.bound + 1e-6
    assert found.bound >= exact.value - 1e-6
    assert found.value >= 0.9 * exact.value


@pytest.mark.parametrize("stops", [8, 30])
def test_a_large_plant_is_planned_to_a_small_gap(stops):
    problem = random_problem(0, 2500, stops)
    check(problem, found := assign(problem))
    assert found.bound < 1.02 * found.value


@pytest.mark.parametrize("setup", [0, 500])
def test_many_identical_jobs_fill_every_stop(setup):
    gains = np.linspace(100, 30, 12)
    problem = Problem(np.tile(gains, (3000, 1)), np.full((3000, 1), 4.0), np.full((12, 1), 603), np.full(12, setup))
    check(problem, found := assign(problem))
    assert (found.value, found.bound) == pytest.approx([150 * gains.sum() - 12 * setup] * 2, rel=1e-3)


def test_a_middling_plant_whose_stops_hold_few_jobs_gets_its_best_plan():
    """Prices would fill the 12 hours with 2.7 of the short jobs. Whole, the best is one short and one long."""
    savings, needs = np.repeat([[110.0], [150]], 20, 0) + np.arange(10) / 100, np.repeat([[4.5], [7]], 20, 0)
    problem = Problem(savings, needs, np.full((10, 1), 12.0), np.full(10, 240.0))
    check(problem, found := assign(problem))
    assert (found.value, found.bound) == pytest.approx((200.9, 200.9), rel=0.006)


BELT = PartType("belt", Weibull(3, 100), COSTS, shutdown_cost=40, hours=2)
BELTS = Assets(list("abcdef"), ["belt"] * 6, age=[5, 30, 30, 30, 41, 60])


def test_the_order_of_assets_and_stops_changes_nothing():
    stops = [Shutdown("one", 3, hours=4), Shutdown("two", 14, hours=4), Shutdown("dear", 30, setup_cost=500)]
    one = plan_shutdowns([BELT], BELTS, stops)
    other = plan_shutdowns([BELT], Assets(BELTS.id[::-1], BELTS.type, age=BELTS.age[::-1]), stops[::-1])
    assert (one.assets.shutdown, one.shutdowns, one.saving) == (
        other.assets.shutdown[::-1],
        other.shutdowns[::-1],
        other.saving,
    )
    assert [(each.held, each.jobs, each.hours, each.cost) for each in one.shutdowns] == [(True, 2, 4, 80)] * 2 + [
        (False, 0, 0, 0)
    ]
    assert (
        one.saving
        == pytest.approx(sum(each.saving for each in one.shutdowns))
        == pytest.approx(one.assets.saving.sum())
    )


def test_an_asset_that_cannot_be_planned_spoils_nothing():
    assets = Assets(["a", "b"], ["belt", "chain"], age=[60, 60])
    plan = plan_shutdowns([BELT], assets, [Shutdown("now", 0, hours=6)])
    assert (plan.assets.shutdown, plan.assets.saving[1], plan.errors[0].path) == (
        ["now", None],
        np.inf,
        ("assets", "type", 1),
    )


def test_dates_count_from_today():
    stops = [Shutdown("today", date="2025-03-01"), Shutdown("Easter", date="2025-03-15")]
    plan = plan_shutdowns([BELT], BELTS, stops, FleetQuestion(as_of="2025-03-01", unit="weeks"))
    assert [(each.time, each.date) for each in plan.shutdowns] == [(0, "2025-03-01"), (2, "2025-03-15")]


@pytest.mark.parametrize(
    ("stops", "kind", "path"),
    [
        ([Shutdown("a", date="2025-02-28")], BELT, ("shutdowns", 0, "date")),
        ([Shutdown("a", 1), Shutdown("a", 2)], BELT, ("shutdowns", 1, "name")),
        ([Shutdown("a", 1, hours=5)], replace(BELT, hours=None), ("types", 0, "hours")),
        ([], BELT, ("shutdowns",)),
    ],
)
def test_stops_that_have_no_meaning_are_refused(stops, kind, path):
    with pytest.raises(InvalidInput) as caught:
        plan_shutdowns([kind], BELTS, stops, FleetQuestion(as_of="2025-03-01", unit="days"))
    assert caught.value.path == path


def test_a_plant_that_plans_after_each_stop_beats_both_usual_rules():
    rates = cost_rates(seed=0, years=5)
    assert rates["planned"] < min(rates["own day"], rates["last stop"])
