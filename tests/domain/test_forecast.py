"""The fleet forecast, against simulations of the actual replacements and against closed forms."""

import numpy as np
import pytest
from scipy import special

from domain.errors import InvalidInput
from domain.forecast.forecast import forecast, forecast_seconds, forecast_weibulls, period_ends
from domain.lifetimes.bounded import Gtsp
from domain.lifetimes.dirichlet import DirichletProcess
from domain.lifetimes.parametric import Exponential, Gamma, Weibull
from domain.lifetimes.startup import Startup
from domain.policies.age import AgeReplacement
from domain.records import Records
from tests.domain.kinds import KINDS

POLICIES = ["age", "block", "minimal_repair"]
SEAL = DirichletProcess(Weibull(2.5, 10), 3, Records(age=[2, 4, 4, 7, 10, 12], failed=[True] * 5 + [False]))


def table(result):
    return np.array([result.failures, result.replacements, result.cost])


def simulate(lifetime, policy, interval, age, ends, runs=20_000):
    """Failures and planned replacements of one asset, by run and period, from one event to the next."""
    rng, counts = np.random.default_rng(1), np.zeros((2, runs, len(ends)))
    # A table of the quantiles is far quicker than solving for each, and has the atoms exactly.
    atoms = lifetime.atoms(100)
    grid = np.unique(np.concatenate((np.geomspace(1e-9, 100, 40_000), atoms, [0])))
    worn = lifetime.cumulative_hazard(grid)
    run, now, due = np.arange(runs), np.zeros(runs), np.full(runs, max(interval - age, 0.0))
    old, new = np.full(runs, float(age)), np.full(runs, age == 0)
    while len(run):
        level = np.where(new, 0, lifetime.cumulative_hazard(old)) + rng.exponential(size=len(run))
        life = np.append(grid, np.inf)[np.searchsorted(worn, level)]
        failure = np.round(now + life - old, 10)
        planned = due <= failure
        now = np.minimum(due, failure)
        new = planned | (policy != "minimal_repair")
        old = np.where(new, 0, life)
        due = np.where(planned | (policy == "age"), np.round(now + interval, 10), due)
        run, now, due, old, new, planned = (v[now <= ends[-1]] for v in (run, now, due, old, new, planned))
        counts[planned.astype(int), run, np.searchsorted(ends, now)] += 1
    return counts


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(
    ("lifetime", "interval", "age"),
    [
        (Weibull(2.5, 10), 6.3, 2.2),
        (Weibull(2.5, 10), 6, 9),
        (Weibull(0.6, 10), np.inf, 0),
        (KINDS["competing_risks"](10), 5, 1),
        (SEAL, 10, 3),
        (SEAL, 8.137, 0),
        (SEAL, 7, 1.2345),
        (Startup(0.2, at=[0, 2, 5]), 6, 0),
    ],
)
def test_against_a_simulation(policy, lifetime, interval, age):
    ends = period_ends(22, 4)
    result = forecast(lifetime, policy, [interval], [age], [2], [7], ends)
    counts = simulate(lifetime, policy, interval, age, ends)
    noise = counts.std(axis=1) / np.sqrt(counts.shape[1])
    assert (np.abs(table(result)[:2] - counts.mean(axis=1)) <= 4 * noise + 3e-4).all()
    assert result.cost == pytest.approx(7 * result.failures + 2 * result.replacements)
    assert not result.caveats


@pytest.mark.parametrize("shape", [0.5, 2, 30])
@pytest.mark.parametrize("lives", [0.01, 1, 10, 3000])
def test_gamma_renewals(shape, lives):
    ends = period_ends(lives * shape)
    renewals = special.gammainc(shape * np.arange(1, 4000)[:, None], ends).sum(axis=0)
    result = forecast(Gamma(shape, 1), "age", [np.inf], [0], [1], [1], ends)
    assert result.failures == pytest.approx(np.diff(renewals, prepend=0), rel=1e-4, abs=1e-8)


@pytest.mark.parametrize("policy", POLICIES)
def test_a_constant_failure_rate_is_unmoved_by_any_plan(policy):
    ends = period_ends(50, 7)
    result = forecast(Exponential(20), policy, [3, 11.1, np.inf], [0, 40, 7], [1] * 3, [3] * 3, ends)
    assert result.failures == pytest.approx(3 * np.diff(ends, prepend=0) / 20, rel=1e-4)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("unit", [10, 0.1, 1 / 3])
def test_planned_replacements_fall_in_their_own_period(policy, unit):
    never_in_time = Weibull(2, unit, location=unit)
    result = forecast(never_in_time, policy, [unit] * 2, [0, 5 * unit], [1, 1], [9, 9], period_ends(30 * unit, unit))
    assert result.replacements == pytest.approx([3] + [2] * 29, abs=1e-9)
    assert result.failures == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("policy", POLICIES)
def test_whole_number_atoms_are_exact(policy):
    """Startups are memoryless, so each fails with the same chance unless a replacement comes first."""
    interval = np.inf if policy == "age" else 0.4
    result = forecast(Startup(0.3, every=0.1), policy, [interval], [0.1], [1], [1], period_ends(2, 0.1))
    assert result.failures == pytest.approx([0.3] * 20 if policy == "age" else [0.3, 0.3, 0, 0.3] * 5, abs=1e-8)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "startup_listed"])
def test_the_long_run_is_the_cost_rate(kind):
    lifetime = KINDS[kind](1.0)
    result = forecast(lifetime, "age", [0.7], [0.2], [1], [5], period_ends(2000, 1000))
    rate = 5 * AgeReplacement(lifetime, (0.2, 0.2), reach=0.7).rate(0.2, np.array([0.7]))[0]
    assert result.cost[1] / 1000 == pytest.approx(rate, rel=1e-3)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("kind", ["weibull_early_failures", "histogram", "dirichlet_process", "startup"])
def test_the_unit_only_rescales(policy, kind):
    def at(s):
        ages = s * np.array([0, 0.3, 2])
        return table(forecast(KINDS[kind](s), policy, [1.1 * s] * 3, ages, [1] * 3, [4] * 3, period_ends(3 * s, s / 2)))

    assert at(1e-3) == pytest.approx(at(1e7), rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("policy", POLICIES)
def test_order_and_entry_point_change_nothing(policy):
    rng, ends = np.random.default_rng(2), period_ends(20)
    columns = np.array([rng.choice([6, np.inf], 900), *rng.uniform([0, 1, 5], [9, 2, 9], (900, 3)).T])
    whole = table(forecast(Weibull(2.5, 10), policy, *columns, ends))
    assert table(forecast(Weibull(2.5, 10), policy, *columns[:, ::-1], ends)) == pytest.approx(whole, rel=1e-10)
    each = forecast_weibulls(np.full(900, 2.5), np.full(900, 10), policy, *columns, ends)
    assert table(each) == pytest.approx(whole, rel=1e-4)


@pytest.mark.parametrize("policy", POLICIES)
def test_distinct_weibulls_add_up(policy):
    rng, ends = np.random.default_rng(3), period_ends(30)
    assets = rng.uniform([0.7, 3, 2, 0, 1, 5], [5, 30, 40, 20, 2, 9], (12, 6))
    alone = [forecast(Weibull(*row[:2]), policy, *row[2:, None], ends) for row in assets]
    together = forecast_weibulls(*assets.T[:2], policy, *assets.T[2:], ends)
    assert table(together) == pytest.approx(table(sum(alone[1:], alone[0])), rel=2e-4)


@pytest.mark.parametrize("policy", ["age", "block"])
def test_an_impossibly_old_asset_fails_at_once(policy):
    lifetime, ends = Gtsp(0, 1, 3, 2, 2), period_ends(6)
    old, new = (forecast(lifetime, policy, [np.inf], [age], [1], [1], ends) for age in (5, 0))
    assert old.failures - new.failures == pytest.approx([1] + [0] * 11, abs=1e-4)
    assert [caveat.code for caveat in (old + old).caveats] == ["older_than_lifetime"]


def test_endless_repairs_are_refused():
    with pytest.raises(InvalidInput, match="without end"):
        forecast(Gtsp(0, 1, 3, 2, 2), "minimal_repair", [np.inf], [5], [1], [1], period_ends(6))


def test_what_no_lattice_resolves_is_owned_up_to():
    result = forecast(Weibull(1e6, 1), "age", [np.inf], [0], [1], [1], period_ends(100, 1))
    assert [caveat.code for caveat in result.caveats] == ["forecast_approximate"]
    assert result.failures.sum() == pytest.approx(100, abs=1)


def test_no_assets():
    assert not table(forecast(Exponential(1), "age", [], [], [], [], period_ends(3))).any()
    assert not table(forecast_weibulls([], [], "block", [], [], [], [], period_ends(3))).any()


def test_period_ends():
    assert period_ends(2.1, 0.3).tolist() == [0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1]
    assert period_ends(5, 9).tolist() == [5]
    assert len(period_ends(7, None)) == 12
    for horizon, period, field in [(0, 1, "horizon"), (np.nan, 1, "horizon"), (1, -1, "period"), (1, 1e-5, "period")]:
        with pytest.raises(InvalidInput) as refusal:
            period_ends(horizon, period)
        assert refusal.value.path == (field,)


def test_the_time_estimate_grows_with_the_fleet():
    assert 0 < forecast_seconds(1, 3, 0, 12) < 0.1 < forecast_seconds(0, 0, 100_000, 12)


@pytest.mark.parametrize("policy", POLICIES)
def test_pooling_ages_moves_no_replacement(policy):
    """So many assets and periods that the ages are pooled. Nothing fails, so replacements can simply be counted."""
    ages, ends = np.random.default_rng(4).uniform(0, 12, 3000), period_ends(25, 0.008)
    result = forecast(Weibull(2, 1, location=11), policy, np.full(3000, 10), ages, ages + 1, 5, ends)
    times = (np.maximum(10 - ages, 0) + 10 * np.arange(3)[:, None]).ravel()
    periods = np.searchsorted(ends, times)
    assert result.replacements == pytest.approx(np.bincount(periods)[:-1], abs=1e-6)
    assert result.cost == pytest.approx(np.bincount(periods, np.tile(ages + 1, 3))[:-1], abs=1e-6)


def test_a_period_lost_in_the_rounding_of_an_age_is_owned_up_to():
    result = forecast(Weibull(0.5, 1), "age", [np.inf], [1e15], [1], [1], period_ends(12))
    assert [caveat.code for caveat in result.caveats] == ["forecast_approximate"]
