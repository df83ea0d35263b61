"""Spares, against simulations event by event and closed forms."""

import numpy as np
import pytest
from scipy import stats

from domain import Assets, Costs, Exponential, FleetQuestion, Mixture, PartType, Spares, Weibull, plan_fleet
from domain.lifetimes.gamma_exponential import GammaExponential
from domain.lifetimes.startup import Startup
from domain.policies.table import POLICIES
from domain.spares.stock import Demand
from tests.domain.kinds import KINDS
from tests.domain.lives import drawn

LIFETIMES = {
    "wear": Weibull(2.5, 100),
    "early_failures": Weibull(0.7, 100),
    "failure_free": KINDS["weibull_with_location"](100),
    "atoms": KINDS["startup"](100),
    "doubt": Mixture([Weibull(3, 50), Weibull(3, 160)], [3, 7]),
}
AGES, USAGE = np.array([0, 0, 12, 33, 47, 58, 71, 95.0]), np.array([1, 1, 1, 0.5, 0.5, 1, 0.8, 1])
RUNS = 6000


def demands(lifetime, policy, interval, age, usage, horizon, rng, runs=RUNS):
    """The runs and the calendar times in which one asset takes a new part."""
    pool = drawn(lifetime, rng, 200_000)
    life = rng.choice(pool[pool > age] if age else pool, runs) - age
    run, time, due, found = np.arange(runs), np.zeros(runs), np.full(runs, max(interval - age, 0.0)), []
    while len(run):
        failed = (time + life < due - 1e-9) & (policy != "minimal_repair")
        time = np.where(failed, time + life, due)
        due = np.where(failed & (policy == "block"), due, time + interval)
        run, time, due = (each[time <= horizon * usage + 1e-9] for each in (run, time, due))
        found.append((run, time / usage))
        life = rng.choice(pool, len(run))
    return np.concatenate(found, axis=1)


def members(lifetime):
    return [(weight, lifetime.member_lifetime(number)) for number, weight in enumerate(lifetime.member_weights)]


@pytest.mark.parametrize(("policy", "interval"), [("age", 60), ("age", np.inf), ("block", 60), ("minimal_repair", 60)])
@pytest.mark.parametrize("name", LIFETIMES)
def test_the_stock_has_the_service_level_of_a_simulation(name, policy, interval):
    lifetime, rng = LIFETIMES[name], np.random.default_rng(0)
    demand = Demand(lifetime, POLICIES[policy].rules, np.full(len(AGES), float(interval)), AGES, USAGE)
    for horizon in (25, 180):
        totals = []
        for weight, one in members(lifetime):
            runs = [demands(one, policy, interval, *each, horizon, rng)[0] for each in zip(AGES, USAGE, strict=True)]
            totals.append((weight, np.bincount(np.concatenate(runs).astype(int), minlength=RUNS)))
        found = demand.stock(Spares(horizon, service_level=0.9), None)
        assert found.expected_demand == pytest.approx(
            sum(w * each.mean() for w, each in totals), abs=0.01 + 3 * max(each.std() for _, each in totals) / RUNS**0.5
        )
        covered, less = (sum(w * np.mean(each <= s) for w, each in totals) for s in (found.stock, found.stock - 1))
        assert found.probability == pytest.approx(covered, abs=0.015)
        assert found.probability >= 0.9 > less - 0.015


@pytest.mark.parametrize(("policy", "interval"), [("age", 60), ("age", np.inf), ("block", 60), ("minimal_repair", 60)])
@pytest.mark.parametrize("name", ["wear", "early_failures", "doubt"])
def test_the_base_stock_has_the_fill_rate_of_a_simulation(name, policy, interval):
    lifetime, rng, lead, usage = LIFETIMES[name], np.random.default_rng(0), 45, USAGE if policy == "age" else np.ones(8)
    demand = Demand(lifetime, POLICIES[policy].rules, np.full(len(AGES), float(interval)), AGES, usage)
    on_order = []
    for weight, one in members(lifetime):
        each = [demands(one, policy, interval, *pair, 12_000, rng, 40) for pair in zip(AGES, usage, strict=True)]
        run, time = np.concatenate(each, axis=1)
        moments = np.sort(run * 1e5 + time)
        counts = np.arange(len(moments)) - np.searchsorted(moments, moments - lead + 1e-6)
        on_order.append((weight, counts[moments % 1e5 > 4000]))
    for level in (0.6, 0.8, 0.95):
        base = demand.stock(Spares(1, service_level=level), lead).base_stock
        met, less = (sum(w * np.mean(counts < s) for w, counts in on_order) for s in (base, base - 1))
        assert met >= level - 0.015
        assert less < level + 0.015


def stock_of(lifetime, ages, spares, costs=(1, 1)):
    assets = Assets(id=list(range(len(ages))), type=["a"] * len(ages), age=ages)
    return plan_fleet([PartType("a", lifetime, Costs(*costs))], assets, FleetQuestion(spares=spares)).types[0].spares


@pytest.mark.parametrize(("count", "horizon"), [(1, 3), (30, 40), (5, 2000), (3, 1e6), (4000, 90)])
def test_a_constant_failure_rate_gives_poisson_demand(count, horizon):
    found, demand = (
        stock_of(Exponential(100), np.linspace(0, 300, count), Spares(horizon, horizon)),
        count * horizon / 100,
    )
    assert found.expected_demand == pytest.approx(demand, rel=1e-3)
    assert found.stock == pytest.approx(stats.poisson.ppf(0.95, demand), rel=1e-3)
    assert found.base_stock == pytest.approx(stats.poisson.ppf(0.95, demand) + 1, rel=1e-3)
    assert found.probability == pytest.approx(stats.poisson.cdf(found.stock, demand), abs=4e-3)


def test_doubt_that_has_no_members_is_shared_too():
    found = stock_of(GammaExponential(3, 200), np.zeros(40), Spares(100))
    assert found.stock == pytest.approx(stats.nbinom.ppf(0.95, 3, 200 / 4200), rel=0.1)
    assert found.expected_demand == pytest.approx(60, rel=0.06)


@pytest.mark.parametrize("policy", POLICIES)
def test_the_demand_of_many_assets_with_their_own_costs_is_that_of_the_forecast(policy):
    rng = np.random.default_rng(0)
    lifetime = Mixture([Weibull(k, c) for k, c in rng.uniform((2, 60), (4, 140), (12, 2))], averaging="costs")
    own = {
        "age": rng.uniform(0, 70, 300),
        "usage": rng.uniform(0.3, 1, 300),
        "preventive_cost": rng.uniform(1, 1.4, 300),
    }
    question = FleetQuestion(policy, horizon=130, period=130, spares=Spares(130))
    fleet = plan_fleet([PartType("a", lifetime, Costs(1, 8))], Assets(list(range(300)), ["a"] * 300, **own), question)
    taken = fleet.forecast.replacements + fleet.forecast.failures * (policy != "minimal_repair")
    assert fleet.spares.expected_demand == pytest.approx(taken, rel=0.005)


@pytest.mark.parametrize("kind", KINDS)
def test_neither_the_unit_nor_the_order_matters_for_any_kind(kind):
    one, other = (
        stock_of(KINDS[kind](scale), scale * ages / 100, Spares(1.37 * scale, 0.43 * scale), (1, 6))
        for scale, ages in ((2.0**-20, AGES), (2.0**28, AGES[::-1]))
    )
    assert (one.stock, one.base_stock) == (other.stock, other.base_stock)
    assert one.expected_demand == pytest.approx(other.expected_demand, rel=1e-4)


def test_each_type_has_a_row_with_its_own_lead_time():
    types = [
        PartType("led", Exponential(10), Costs(1, 2), lead_time=0),
        PartType("plain", Exponential(10), Costs(1, 2)),
        PartType("unused", Exponential(10), Costs(1, 2), lead_time=5),
    ]
    spares = plan_fleet(types, Assets("ab", ["led", "plain"], age=[0, 0]), FleetQuestion(spares=Spares(10))).spares
    assert (spares.stock.tolist(), spares.base_stock.tolist()) == ([3, 3, 0], [1, np.inf, 0])


def demand_of(lifetime, policy, interval, usage):
    count = len(usage)
    return Demand(lifetime, POLICIES[policy].rules, np.full(count, interval), np.zeros(count), np.array(usage, float))


@pytest.mark.parametrize("lifetime", [Weibull(50, 100), Weibull(300, 100), KINDS["startup_listed"](100)])
def test_parts_that_fail_like_clockwork_or_never_have_the_demand_of_a_simulation(lifetime):
    taken = np.bincount(demands(lifetime, "age", np.inf, 0, 1, 4050, np.random.default_rng(0))[0].astype(int))
    found = demand_of(lifetime, "age", np.inf, [1]).stock(Spares(4050), None)
    assert found.expected_demand == pytest.approx(taken.sum() / RUNS, abs=0.06)


@pytest.mark.parametrize(
    ("policy", "lifetime", "usage"),
    [
        ("minimal_repair", Weibull(3, 100), np.linspace(0.8, 1, 12)),
        ("minimal_repair", KINDS["startup_listed"](100), [1] * 11 + [1e-6]),
        ("block", Startup(0.6, at=[0]), np.linspace(0.8, 1, 4)),
    ],
)
def test_calendars_of_different_lengths_drift_out_of_step(policy, lifetime, usage):
    rng = np.random.default_rng(0)
    moments = np.sort(np.concatenate([demands(lifetime, policy, 50, 0, each, 2e4, rng, 1)[1] for each in usage]))
    on_order = np.arange(len(moments)) - np.searchsorted(moments, moments - 6 + 1e-6)
    base = demand_of(lifetime, policy, 50.0, usage).stock(Spares(1, service_level=0.7), 6).base_stock
    assert np.mean(on_order < base) + 0.03 > 0.7 > np.mean(on_order < base - 1) - 0.03
