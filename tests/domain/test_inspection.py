"""Failure finding and condition inspection, against simulations, plain sums and dense grids."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import (
    ConditionCosts,
    Costs,
    Evidence,
    Expert,
    Exponential,
    FailureFindingCosts,
    InvalidInput,
    Mixture,
    Question,
    ThreePoints,
    Weibull,
    condition_inspection,
    failure_finding,
    plan,
    recommend,
)
from domain.lifetimes.mixture import Population
from tests.domain.kinds import KINDS
from tests.domain.lives import AWKWARD, drawn, truths

HIDDEN = FailureFindingCosts(inspection=10, replacement=100, downtime=12)
CONDITION = ConditionCosts(inspection=4, preventive=100, failure=900)
WARNINGS = {"fixed": 13.0, "tight": Weibull(12, 15), "spread": Exponential(20), "long": Weibull(1.5, 150)}
RUNS = 100_000


def simulate_tests(lifetime, interval, renews, detection, rng):
    """Cycles from a part that is as good as new to the next, test by test."""
    life, running = drawn(lifetime, rng, RUNS), np.arange(RUNS)
    tests, replaced, up = np.zeros(RUNS), 0, 0.0
    while len(running):
        tests[running] += 1
        now = tests[running] * interval
        failed = life[running] < interval - 1e-9 if renews else life[running] <= now + 1e-9
        found = failed & (rng.random(len(running)) < detection)
        renewed = ~failed & renews
        replaced, up = replaced + found.sum(), up + life[running[found]].sum() + interval * renewed.sum()
        running = running[~(found | renewed)]
    time = interval * tests.sum()
    return (
        HIDDEN.inspection * tests.sum() + HIDDEN.replacement * replaced + HIDDEN.downtime * (time - up)
    ) / time, up / time


@pytest.mark.parametrize("renews", [False, True])
@pytest.mark.parametrize("name", AWKWARD)
def test_failure_finding_is_that_of_a_simulation(name, renews):
    rng = np.random.default_rng(0)
    for interval, detection in ((10, 1), (43, 0.7), (70, 0.9)):
        found = failure_finding(AWKWARD[name], renews, HIDDEN, detection=detection, candidates=[interval])
        each = [w * np.array(simulate_tests(one, interval, renews, detection, rng)) for w, one in truths(AWKWARD[name])]
        assert_allclose([found.cost_rate, found.availability], sum(each), rtol=0.012)


def plain_sums(lifetime, intervals, renews, detection):
    """The cost and the availability, with every term added."""
    total, missed = np.zeros((2, len(intervals))), 1 / detection - 1
    for weight, one in truths(lifetime):
        if renews:
            failures, up = -np.expm1(-one.cumulative_hazard_before(intervals)), one.restricted_mean_life(intervals)
            tests = 1 + missed * failures
        else:
            later = [one.reliability(np.arange(x, one.quantile(1 - 1e-13) + x, x)).sum() for x in intervals]
            failures, up, tests = 1, one.mean, 1 + np.array(later) + missed
        time = intervals * tests
        cost = HIDDEN.inspection * tests + HIDDEN.replacement * failures + HIDDEN.downtime * (time - up)
        total += weight * np.array([cost / time, up / time])
    return total


@pytest.mark.parametrize("renews", [False, True])
@pytest.mark.parametrize("name", AWKWARD)
def test_no_interval_on_a_dense_grid_beats_the_best_test_interval(name, renews):
    lifetime, grid = AWKWARD[name], np.geomspace(3 - 2.7 * renews, 400, 700)
    costs, available = plain_sums(lifetime, grid, renews, 0.95)
    for target in (None, 0.96):
        found = failure_finding(lifetime, renews, HIDDEN, target, 0.95)
        own = plain_sums(lifetime, np.array([found.interval * (1 + 1e-12 * (not renews))]), renews, 0.95)[:, 0]
        assert_allclose([found.cost_rate, found.availability], own, rtol=2e-5)
        assert found.availability >= (target or 0) - 1e-9
        assert found.cost_rate <= costs[available >= (target or 0)].min() * (1 + 2e-5)
        near = (grid > found.near_optimal[0]) & (grid < found.near_optimal[1])
        assert np.mean(costs[near] > 1.0501 * found.cost_rate) < 0.05 if near.any() else found.near_optimal[0] > 0
    longest = failure_finding(lifetime, renews, target_availability=0.96, detection=0.95)
    assert longest.availability >= 0.96 - 1e-9
    assert longest.interval >= grid[available >= 0.96 + 1e-6].max()
    assert (longest.cost_rate, longest.unlimited) == (None, None)


@pytest.mark.parametrize("detection", [1, 0.6])
def test_renewing_tests_change_nothing_at_a_constant_failure_rate(detection):
    one, other = (failure_finding(Exponential(500), renews, HIDDEN, detection=detection) for renews in (True, False))
    assert (one.interval, one.cost_rate) == pytest.approx((other.interval, other.cost_rate), rel=1e-5)


def test_a_part_that_fails_like_clockwork_is_tested_just_then():
    found = failure_finding(Weibull(1e5, 100), False, HIDDEN)
    assert (found.interval, found.cost_rate) == pytest.approx((100, 1.1), rel=2e-3)


def test_a_target_shows_what_it_costs():
    free, held = (failure_finding(Weibull(2.5, 100), False, HIDDEN, target) for target in (0.5, 0.99))
    assert (free.limited_by, held.limited_by) == (None, "availability")
    assert held.unlimited.interval == pytest.approx(free.interval, rel=1e-4)
    assert held.availability == pytest.approx(0.99, abs=1e-10)


def test_a_part_that_nobody_misses_is_never_tested():
    found = failure_finding(Weibull(2, 100), False, FailureFindingCosts(10, 100, 0.5))
    assert (found.interval, found.cost_rate, found.availability) == (np.inf, 0.5, 0)
    assert [each.code for each in found.caveats] == ["testing_does_not_pay"]


def test_a_target_that_no_candidate_meets_is_refused_with_the_best():
    best = 10 * -np.expm1(-0.1)
    with pytest.raises(InvalidInput, match=f"{best:.8g}, at 10"):
        failure_finding(Exponential(100), False, target_availability=0.99, candidates=[10, 20])


def simulate_inspections(lifetime, warning, interval, detection, rng):
    life = drawn(lifetime, rng, RUNS)
    shows = life - (warning if isinstance(warning, float) else drawn(warning, rng, RUNS))
    end, caught, inspections, running, number = life.copy(), 0, 0, np.arange(RUNS), 0
    while len(running):
        number += 1
        running = running[life[running] >= number * interval - 1e-9]
        found = (shows[running] <= number * interval + 1e-9) & (rng.random(len(running)) < detection)
        inspections, caught, end[running[found]] = inspections + len(running), caught + found.sum(), number * interval
        running = running[~found]
    paid = CONDITION.inspection * inspections + CONDITION.preventive * caught + CONDITION.failure * (RUNS - caught)
    return np.array([paid / end.sum(), caught / RUNS])


@pytest.mark.parametrize("warning", WARNINGS)
@pytest.mark.parametrize("name", AWKWARD)
def test_condition_inspection_is_that_of_a_simulation(name, warning):
    rng, lifetime, warning = np.random.default_rng(1), AWKWARD[name], WARNINGS[warning]
    for interval, detection in ((2.3, 0.3), (10, 0.9), (57, 1)):
        found = condition_inspection(lifetime, warning, CONDITION, detection, [interval]).inspection
        cost, caught = sum(
            w * simulate_inspections(one, warning, interval, detection, rng) for w, one in truths(lifetime)
        )
        assert found.cost_rate == pytest.approx(cost, rel=0.012)
        assert found.probability_caught == pytest.approx(caught, abs=0.005)


@pytest.mark.parametrize("interval", [1.0, 7, 20, 45, 300])
def test_a_fixed_warning_at_a_constant_failure_rate_has_its_closed_form(interval):
    """The first inspection at or after T − D finds the defect, if it comes by T."""
    mean, warning = 100, 20.0
    ages = interval * np.arange(1, 60_000 / interval)
    starts = np.where(ages == interval, interval, np.maximum(ages, ages - interval + warning))
    chances = np.exp(-starts / mean) - np.exp(-(ages + warning) / mean)
    caught = chances.sum()
    lost = ((starts - ages + mean) * np.exp(-starts / mean) - (warning + mean) * np.exp(-(ages + warning) / mean)).sum()
    inspections = np.exp(-starts / mean).sum()
    cost = (4 * inspections + 100 * caught + 900 * (1 - caught)) / (mean - lost)
    found = condition_inspection(Exponential(mean), warning, CONDITION, candidates=[interval]).inspection
    assert (found.cost_rate, found.probability_caught) == pytest.approx((cost, caught), rel=2e-4)


@pytest.mark.parametrize("warning", ["fixed", "spread"])
@pytest.mark.parametrize("name", ["smooth", "sharp", "failure_free", "atoms", "kinks", "doubt"])
def test_no_interval_on_a_dense_grid_beats_the_best_inspection(name, warning):
    given = AWKWARD[name], WARNINGS[warning], CONDITION, 0.9
    best, of_grid = (condition_inspection(*given, each).inspection for each in (None, np.geomspace(1.5, 250, 600)))
    assert best.cost_rate <= of_grid.cost_rate * (1 + 5e-5)
    assert best.near_optimal[0] <= best.interval <= best.near_optimal[1]


def test_a_warning_time_in_doubt_is_costed_member_by_member():
    members, lifetime = [Weibull(3, 10), Weibull(3, 120)], Weibull(2, 100)
    each = [condition_inspection(lifetime, one, CONDITION, candidates=[9]).inspection.cost_rate for one in members]
    both = condition_inspection(lifetime, Mixture(members, averaging="costs"), CONDITION, candidates=[9])
    assert both.inspection.cost_rate == pytest.approx(np.mean(each), rel=1e-4)


def test_inspection_that_cannot_pay_has_no_interval():
    advice = condition_inspection(Exponential(100), 0.01, CONDITION)
    assert (advice.decision, advice.inspection.interval, advice.replacement.interval) == (
        "run_to_failure",
        np.inf,
        np.inf,
    )
    assert advice.inspection.cost_rate == advice.run_to_failure_cost_rate == pytest.approx(9)


def test_the_lifetime_of_a_plan_gives_an_inspection_interval():
    experts = [Expert(ThreePoints(*ages)) for ages in ((50, 80, 150), (40, 70, 110), (60, 90, 120))]
    lifetime = plan(Evidence(experts), Question(Costs(100, 900))).lifetime
    advice = condition_inspection(lifetime, Weibull(3, 15), CONDITION, 0.9)
    assert advice.decision == "inspect"
    assert advice.replacement.interval == recommend(lifetime, Question(Costs(100, 900))).interval
    given = Weibull(3, 15), CONDITION, 0.9, [advice.inspection.interval]
    each = [w * condition_inspection(one, *given).inspection.cost_rate for w, one in truths(lifetime)]
    assert advice.inspection.cost_rate == pytest.approx(sum(each), rel=5e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_a_change_of_unit_only_rescales_for_every_kind(kind):
    def costs(scale):
        lifetime = KINDS[kind](scale)
        renewed = failure_finding(lifetime, True, FailureFindingCosts(10, 100, 2000 / scale))
        if lifetime.mean == np.inf:
            with pytest.raises(InvalidInput, match="no finite mean"):
                condition_inspection(lifetime, scale / 8, CONDITION)
            return [renewed.cost_rate * scale]
        tested = failure_finding(lifetime, False, FailureFindingCosts(10, 100, 2000 / scale))
        inspected = condition_inspection(lifetime, Weibull(3, scale / 8), CONDITION).inspection
        return [each.cost_rate * scale for each in (renewed, tested, inspected)]

    assert costs(1e-6) == pytest.approx(costs(3e8), rel=3e-4)


def test_a_warning_of_thousands_of_intervals_ends_where_it_should():
    lifetime, warning, interval = Population([Weibull(3, 100), Weibull(4, 1e5)], [0.98, 0.02]), 1e5, 17.0
    lives = lifetime.quantile((np.arange(100_000) + 0.5) / 100_000)
    first = np.maximum(np.ceil((lives - warning) / interval), 1)
    caught = first * interval <= lives
    paid = 0.5 * first * caught + np.where(caught, 20, 500)
    found = condition_inspection(lifetime, warning, ConditionCosts(0.5, 20, 500), candidates=[interval]).inspection
    assert found.cost_rate == pytest.approx(paid.sum() / np.minimum(first * interval, lives).sum(), rel=3e-3)
