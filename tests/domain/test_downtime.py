"""Downtime, availability and limits, against simulations, plain formulas and dense grids."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import (
    Assets,
    Costs,
    Downtime,
    Evidence,
    Exponential,
    FleetQuestion,
    InvalidInput,
    Limits,
    Mixture,
    PartType,
    Question,
    Records,
    Uncertainty,
    Weibull,
    plan,
    plan_fleet,
    recommend,
)
from domain.lifetimes.competing import Cause, CompetingRisks
from tests.domain.kinds import KINDS
from tests.domain.lives import AWKWARD, drawn, truths

COSTS, STOPS = Costs(100, 500), Downtime(preventive=2, failure=9, cost_rate=30)
POLICIES = ["age", "block", "minimal_repair"]
RUNS = 60_000


def cycles(lifetime, policy, interval, rng):
    """For each cycle: its planned replacements, its failures and its running time."""
    if policy == "age":
        life = drawn(lifetime, rng, RUNS)
        failed = life < interval - 1e-9
        return ~failed, failed, np.minimum(life, interval)
    failures, clock, running = np.zeros(RUNS), np.zeros(RUNS), np.arange(RUNS)
    grid = np.linspace(0, interval, 2001)
    while len(running):
        if policy == "block":
            clock[running] += drawn(lifetime, rng, RUNS)[running]
        else:
            cum_hazard = lifetime.cumulative_hazard(grid)
            level = np.interp(clock[running], grid, cum_hazard) + rng.exponential(size=len(running))
            clock[running] = np.interp(level, cum_hazard, grid)
        running = running[clock[running] < interval - 1e-9]
        failures[running] += 1
    return np.ones(RUNS), failures, np.full(RUNS, interval)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("name", ["smooth", "failure_free", "atoms", "doubt"])
def test_cost_and_availability_are_those_of_a_simulation(name, policy):
    lifetime, rng, interval = AWKWARD[name], np.random.default_rng(0), 95
    if policy == "minimal_repair" and name in ("atoms", "doubt"):
        lifetime = Mixture([Weibull(4, 60), Weibull(2, 150)], averaging="costs")
    expected = np.zeros(2)
    for weight, one in truths(lifetime):
        planned, failures, running = (each.sum() for each in cycles(one, policy, interval, rng))
        down = STOPS.preventive * planned + STOPS.failure * failures
        paid = COSTS.preventive * planned + COSTS.failure * failures + STOPS.cost_rate * down
        expected += weight * np.array([paid, down]) / (running + down)
    curve = recommend(lifetime, Question(COSTS, policy, times=[interval], downtime=STOPS)).curve
    assert_allclose([curve.cost_rate[0], 1 - curve.availability[0]], expected, rtol=0.01)


def test_discounted_downtime_is_the_present_value_of_a_simulation():
    rate, interval = 0.01, 70
    planned, _, running = cycles(AWKWARD["atoms"], "age", interval, np.random.default_rng(0))
    stop, cost = np.where(planned, [[STOPS.preventive], [COSTS.preventive]], [[STOPS.failure], [COSTS.failure]])
    worth = np.exp(-rate * running) * (cost - STOPS.cost_rate * np.expm1(-rate * stop) / rate)
    expected = rate * worth.mean() / (1 - np.exp(-rate * (running + stop)).mean())
    advice, plain = (
        recommend(AWKWARD["atoms"], Question(COSTS, "age", r, [interval], downtime=STOPS)) for r in (rate, 0)
    )
    assert advice.curve.cost_rate[0] == pytest.approx(expected, rel=1e-3)
    assert advice.curve.availability == pytest.approx(plain.curve.availability)


def figures(lifetime, policy, grid):
    """Each member's curves without downtime, put together by the formulas."""
    total = np.zeros((4, len(grid)))
    for weight, one in truths(lifetime):
        cheap, dear = (recommend(one, Question(Costs(p, 1), policy, times=grid)).curve.cost_rate for p in (0.25, 0.5))
        planned, failures = 4 * (dear - cheap), 2 * cheap - dear
        down = STOPS.preventive * planned + STOPS.failure * failures
        paid = COSTS.preventive * planned + COSTS.failure * failures + STOPS.cost_rate * down
        chance = -np.expm1(-one.cumulative_hazard_before(grid))
        total += weight * np.array([paid / (1 + down), 1 / (1 + down), failures, chance])
    return total


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("name", ["smooth", "failure_free", "atoms", "kinks", "doubt"])
def test_no_interval_on_a_dense_grid_beats_the_optimum_within_the_limits(name, policy):
    lifetime, grid = AWKWARD[name], np.geomspace(1, 190, 1500)
    cost, available, rate, chance = figures(lifetime, policy, grid)
    best, slack = int(cost.argmin()), 2e-3 if policy == "block" else 1e-6
    every = [
        Limits(),
        Limits(failure_probability=0.04),
        Limits(failure_rate=(rate[best] + rate.min()) / 2 + 1e-4),
        Limits(availability=(available[best] + available.max()) / 2 - 1e-4),
        Limits(0.3, 1.5 * rate[best] + 1e-4, available[best] - 0.05),
    ]
    for limits in every:
        for objective in ("cost", "availability"):
            advice = recommend(lifetime, Question(COSTS, policy, downtime=STOPS, objective=objective, limits=limits))
            most = np.array([limits.failure_rate or 1, limits.failure_probability or 1])
            met = (available >= (limits.availability or 0)) & (rate <= most[0]) & (chance <= most[1])
            if objective == "cost":
                assert advice.cost_rate <= cost[met].min() * (1 + slack)
            else:
                assert advice.availability >= available[met].max() - slack / 10
            if advice.decision == "replace":
                own = figures(lifetime, policy, np.array([advice.interval]))[:, 0]
                assert_allclose([advice.cost_rate, advice.availability], own[:2], rtol=slack)
                assert (own[2:] <= most * (1 + 10 * slack)).all()
                assert own[1] >= (limits.availability or 0) - slack / 10


@pytest.mark.parametrize("policy", POLICIES)
def test_stops_of_no_length_and_slack_limits_change_nothing(policy):
    plain = Question(COSTS, policy, uncertainty=Uncertainty(200))
    lifetime = Mixture([Weibull(3, 80), Weibull(2.5, 120)], averaging="costs")
    before = recommend(lifetime, plain)
    after = recommend(lifetime, replace(plain, downtime=Downtime(0, 0, 5), limits=Limits(0.999, 1, 0.5)))
    for name in ("interval", "cost_rate", "near_optimal", "run_to_failure_cost_rate"):
        assert getattr(after, name) == pytest.approx(getattr(before, name), rel=1e-3)
    assert after.uncertainty.interval == pytest.approx(before.uncertainty.interval, rel=1e-3)
    assert (after.availability, after.limited_by, after.unlimited.interval) == (1, None, after.interval)


def test_a_limit_is_met_even_where_running_to_failure_is_cheaper():
    advice = recommend(Exponential(100), Question(COSTS, limits=Limits(failure_probability=0.1)))
    assert (advice.interval, advice.limited_by) == (pytest.approx(-100 * np.log(0.9)), "failure_probability")
    assert (advice.unlimited.interval, advice.unlimited.cost_rate) == (np.inf, 5)
    assert advice.saving == pytest.approx(1 - (100 * 0.9 + 500 * 0.1) / 10 / 5)
    assert advice.near_optimal[1] == advice.interval
    assert [each.code for each in advice.caveats] == ["limit_without_benefit"]


def test_a_limit_on_availability_can_call_for_running_to_failure():
    slow = Downtime(preventive=10, failure=1)
    advice = recommend(Weibull(3, 100), Question(COSTS, downtime=slow, limits=Limits(availability=0.9889)))
    assert advice.limited_by == "availability"
    assert advice.interval > 190


def test_the_best_that_can_be_had_can_be_had():
    asked = Question(COSTS, downtime=STOPS, objective="availability")
    best = recommend(Weibull(2.5, 100), asked)
    with pytest.raises(
        InvalidInput, match=f"availability of {best.availability:.8g}, at {best.interval:.4g}"
    ) as caught:
        recommend(Weibull(2.5, 100), replace(asked, limits=Limits(availability=0.99)))
    assert caught.value.path == ("limits",)
    held = recommend(
        Weibull(2.5, 100), Question(Costs(1, 900), downtime=STOPS, limits=Limits(availability=best.availability - 1e-9))
    )
    assert held.interval == pytest.approx(best.interval, rel=1e-3)


def test_limits_that_conflict_are_refused_together():
    with pytest.raises(InvalidInput, match=r"together.*failure probability.*availability"):
        recommend(Weibull(2.5, 100), Question(COSTS, downtime=STOPS, limits=Limits(0.001, None, 0.92)))


def test_candidates_must_meet_the_limits():
    asked = Question(COSTS, candidates=[10, 20, 30, 50], limits=Limits(failure_probability=0.02))
    advice = recommend(Weibull(2.5, 100), asked)
    assert (advice.interval, advice.unlimited.interval, advice.near_optimal) == (20, 50, (20, 20))
    with pytest.raises(InvalidInput, match=r"None of the `candidates`.* at 10"):
        recommend(Weibull(2.5, 100), replace(asked, limits=Limits(failure_probability=0.001)))


@pytest.mark.parametrize(
    ("asked", "path"),
    [
        ({"objective": "availability"}, ("downtime",)),
        ({"limits": Limits(availability=0.9)}, ("downtime",)),
        ({"objective": "availability", "downtime": Downtime(0, 5)}, ("downtime", "preventive")),
        ({"policy": "block", "discount_rate": 0.01, "downtime": STOPS}, ("discount_rate",)),
        ({"downtime": Downtime(500, 1)}, ("downtime", "cost_rate")),
        ({"downtime": Downtime(1, 5000), "policy": "minimal_repair"}, ("downtime", "cost_rate")),
    ],
)
def test_what_has_no_meaning_is_refused(asked, path):
    with pytest.raises(InvalidInput) as caught:
        recommend(Weibull(2.5, 100), Question(COSTS, **asked))
    assert caught.value.path == path


@pytest.mark.parametrize("objective", ["cost", "availability"])
def test_each_draw_has_its_own_optimum_within_the_limits(objective):
    members = [Weibull(3, 80), Weibull(3, 160)]
    asked = Question(COSTS, downtime=STOPS, objective=objective, limits=Limits(failure_probability=0.05))
    doubt = recommend(Mixture(members, averaging="costs"), replace(asked, uncertainty=Uncertainty())).uncertainty
    assert doubt.interval == pytest.approx([recommend(each, asked).interval for each in members], rel=3e-3)
    assert doubt.probability_within_limits == pytest.approx(0.5, abs=0.04)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("kind", KINDS)
def test_a_change_of_unit_only_rescales_for_every_kind(kind, policy):
    def advice(scale):
        stops, limits = Downtime(0.01 * scale, 0.04 * scale, 3000 / scale), Limits(0.4, 5 / scale, 0.5)
        found = recommend(KINDS[kind](scale), Question(COSTS, policy, downtime=stops, limits=limits))
        return found.cost_rate * scale, found.availability

    assert advice(1e-5) == pytest.approx(advice(3e7), rel=2e-3 if policy == "block" else 1e-5)


def test_an_asset_with_its_own_costs_keeps_its_types_downtime_and_limits():
    asked = Question(COSTS, downtime=STOPS, limits=Limits(failure_probability=0.15))
    prices = [100, 1, 20, 900]
    assets = Assets(id="abcd", type=["seal"] * 4, age=[0] * 4, preventive_cost=prices)
    fleet = plan_fleet([PartType("seal", Weibull(2.5, 100), asked)], assets, FleetQuestion(horizon=30, period=30))
    own = [recommend(Weibull(2.5, 100), replace(asked, costs=Costs(price, 500))) for price in prices]
    for name in ("interval", "cost_rate", "saving"):
        assert_allclose(getattr(fleet.assets, name), [getattr(each, name) for each in own], rtol=1e-7)
    assert fleet.forecast.cost[0] == pytest.approx(fleet.forecast.failures[0] * (500 + 9 * 30))
    assert "forecast_ignores_downtime" in [each.code for each in fleet.caveats]


def test_a_plan_that_runs_to_costly_failures_points_to_inspection():
    evidence = Evidence(records=Records(np.random.default_rng(0).weibull(0.7, 80), [True] * 80))
    dear, cheap = ([each.code for each in plan(evidence, Question(Costs(1, cost))).caveats] for cost in (10, 1.5))
    assert ("consider_inspection" in dear, "consider_inspection" in cheap) == (True, False)


@pytest.mark.parametrize("policy", ["age", "block"])
@pytest.mark.parametrize("shape", [0.2, 0.5])
def test_early_failures_hide_no_optimum_where_a_planned_stop_takes_no_time(shape, policy):
    bathtub = CompetingRisks([Cause("early", Weibull(shape, 1e5)), Cause("wear", Weibull(4, 100))])
    question = Question(Costs(100, 700), policy, downtime=Downtime(0, 10, cost_rate=50))
    found, listed = (recommend(bathtub, replace(question, candidates=each)) for each in (None, np.arange(1.0, 200)))
    assert found.interval == pytest.approx(listed.interval, abs=1)
    assert found.cost_rate == pytest.approx(listed.cost_rate, rel=1e-3)


def test_running_to_failure_meets_a_limit_that_the_chance_of_failure_never_reaches():
    lifetime = KINDS["startup_listed"](100)  # 51% of parts never fail.
    slack, tight = (recommend(lifetime, Question(COSTS, limits=Limits(chance))) for chance in (0.5, 0.4))
    assert (slack.decision, slack.limited_by, tight.interval) == ("run_to_failure", None, pytest.approx(80))


def test_a_limit_that_keeps_the_equipment_stopped_is_named_as_the_cause():
    with pytest.raises(InvalidInput) as caught:
        recommend(Exponential(100), Question(COSTS, downtime=STOPS, limits=Limits(failure_probability=1e-4)))
    assert caught.value.path == ("limits",)
