"""Classical fits, against scipy's distributions and optimisers, closed forms, and brute force."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from domain import InvalidInput, Records, fit
from domain.fitting.families import FAMILIES
from domain.inference.weibull_likelihood import WeibullLikelihood
from domain.numerics import condensing

ALL = list(FAMILIES)
KINDS = ["complete", "suspended", "late", "inspected", "mixed"]
DROP = stats.chi2.ppf(0.9, 1) / 2
# Each is given the logarithms of a parameter of its shape, and of its scale.
PEERS = {
    "weibull": lambda a, b: (stats.weibull_min, (np.exp(a), 0, np.exp(b))),
    "lognormal": lambda a, b: (stats.lognorm, (np.exp(a), 0, np.exp(b))),
    "gamma": lambda a, b: (stats.gamma, (np.exp(a), 0, np.exp(b))),
    "gompertz": lambda a, b: (stats.gompertz, (np.exp(a), 0, np.exp(b))),
    "exponential": lambda a, b: (stats.expon, (0, np.exp(b + 0 * a))),
}


def coordinates(found):
    value = {name: each.estimate for name, each in found.parameters.items()}
    scale = value.get("scale") or value.get("median") or value.get("mean") or 1 / value["rate"]
    return math.log(value.get("shape") or value.get("sigma", 1)), math.log(scale)


def log_likelihood(family, records, a, b):
    peer, given = PEERS[family](*(each[..., None] for each in np.broadcast_arrays(a, b)))
    with np.errstate(all="ignore"):
        lasted, last_ok = peer.logsf(records.age, *given), peer.logsf(np.nan_to_num(records.last_ok_age), *given)
        failing = np.where(
            records.inspected, last_ok + np.log(-np.expm1(lasted - last_ok)), peer.logpdf(records.age, *given)
        )
        total = (np.where(records.failed, failing, lasted) - peer.logsf(records.entry_age, *given)) @ records.count
    return np.where(np.isfinite(total), total, -1e300)


def sample(kind, size=40, seed=0, shape=2.5):
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    life, removal = 100 * rng.weibull(shape, size), rng.uniform(30, 160, size)
    entry = rng.uniform(0, 60, size) * (rng.random(size) < 0.6) * (kind in ("late", "mixed"))
    age = life if kind == "complete" else np.minimum(life, removal)
    life, age, entry = (each[age > entry] for each in (life, age, entry))
    found = (life == age) & (rng.random(len(age)) < {"inspected": 1, "mixed": 0.5}.get(kind, 0))
    gap = rng.uniform(10, 50, len(age))
    last_ok = np.where(found, np.maximum(age // gap * gap, entry), np.nan)
    return Records(np.where(found, (age // gap + 1) * gap, age), life == age, None, entry, last_ok)


def scaled(records, factor):
    return Records(
        records.age * factor, records.failed, records.count, records.entry_age * factor, records.last_ok_age * factor
    )


def figures(result):
    ages = [[each.quantiles.estimate, each.quantiles.lower, each.quantiles.upper] for each in result.fits]
    return np.array(ages)


def codes(result):
    return [each.code for each in result.caveats]


def brute_bounds(family, records, found, share):
    """The least and greatest quantile on a dense grid of the region, in the form and that quantile."""
    a, _ = coordinates(found)
    forms = a + np.linspace(-1, 1, 161)[:, None] * (9 if family == "gompertz" else 2.5)
    peer, given = PEERS[family](forms, 0)
    offsets = np.log(peer.ppf(share, *given))

    def excess(log_age):
        heights = log_likelihood(family, records, forms[:, 0], log_age - offsets[:, 0])
        around = forms[np.clip(heights.argmax() + np.array([-1, 1]), 0, 160), 0]

        def depth(form):
            peer, given = PEERS[family](form, 0)
            return -log_likelihood(family, records, form, log_age - np.log(peer.ppf(share, *given)))

        return -optimize.minimize_scalar(depth, bounds=around).fun - found.log_likelihood + DROP

    centre = math.log(found.quantiles.estimate[0])
    return [math.exp(optimize.brentq(excess, centre, centre + side * 2, xtol=1e-6)) for side in (-1, 1)]


@pytest.mark.parametrize("kind", KINDS)
def test_no_point_on_a_dense_grid_is_likelier(kind):
    records = sample(kind)
    result = fit(records, ALL)
    assert len(result.fits) == len(ALL)
    steps = np.sinh(np.linspace(-7, 7, 41)) / 150
    for found in result.fits:
        a, b = coordinates(found)
        assert log_likelihood(found.family, records, a, b) == pytest.approx(found.log_likelihood, abs=1e-8)
        assert log_likelihood(found.family, records, a + steps[:, None], b + steps).max() < found.log_likelihood + 1e-8
        assert found.lifetime.quantile([0.1, 0.5]) == pytest.approx(found.quantiles.estimate, rel=1e-8)
        free, units = len(found.parameters), records.units
        assert found.aicc == pytest.approx(2 * free * units / (units - free - 1) - 2 * found.log_likelihood)
    assert [each.aicc for each in result.fits] == sorted(each.aicc for each in result.fits)


def test_the_weibull_likelihood_is_the_one_that_scores_experts():
    records = sample("mixed")
    (found,) = fit(records).fits
    shape, scale = np.array([[found.lifetime.shape], [found.lifetime.scale]])
    assert WeibullLikelihood(records, records.failed, 0).logarithms(shape, scale) == pytest.approx(found.log_likelihood)


@pytest.mark.parametrize("family", ALL)
def test_bounds_on_a_quantile_are_where_its_profile_has_dropped(family):
    records = sample("mixed", 30)
    (found,) = fit(records, [family], probabilities=[0.1]).fits
    ours = [found.quantiles.lower[0], found.quantiles.upper[0]]
    assert ours == pytest.approx(brute_bounds(family, records, found, 0.1), rel=2e-5)


def test_a_normal_sample_has_its_closed_form():
    """The profile of a normal's mean is −n/2·ln(1 + d²/σ²), and that of its σ is n·(ln r + (1 − r²)/2), r = σ̂/σ."""
    logs = np.random.default_rng(1).normal(3, 0.5, 12)
    found = fit(Records(np.exp(logs), [True] * 12), ["lognormal"]).fits[0].parameters
    half = logs.std() * math.sqrt(math.expm1(DROP / 6))
    assert np.log(list(vars(found["median"]).values())) == pytest.approx(logs.mean() + np.array([0, -half, half]))
    ratios = logs.std() / np.array([found["sigma"].lower, found["sigma"].upper])
    assert 12 * (np.log(ratios) + (1 - ratios**2) / 2) == pytest.approx([-DROP] * 2)


@pytest.mark.parametrize("factor", [1e-6, 1e9])
@pytest.mark.parametrize("kind", ["suspended", "mixed"])
def test_a_change_of_unit_only_rescales(kind, factor):
    before, after = fit(sample(kind), ALL), fit(scaled(sample(kind), factor), ALL)
    assert figures(after) == pytest.approx(figures(before) * factor, rel=1e-6)
    assert after.empirical.upper == pytest.approx(before.empirical.upper, rel=1e-6)
    assert after.plot.ages == pytest.approx(before.plot.ages * factor)
    assert codes(after) == codes(before)


@pytest.mark.parametrize("kind", ["suspended", "mixed"])
def test_counts_equal_repeated_rows_in_any_order(kind):
    records, rng = sample(kind, 15), np.random.default_rng(0)
    count = rng.integers(1, 5, len(records))
    rows = rng.permutation(np.repeat(np.arange(len(records)), count))
    counted = fit(Records(records.age, records.failed, count, records.entry_age, records.last_ok_age), ALL)
    repeated = fit(records[rows], ALL)
    assert (figures(counted) == figures(repeated)).all()
    assert (counted.plot.probabilities == repeated.plot.probabilities).all()


@pytest.mark.parametrize("kind", ["late", "inspected"])
def test_condensing_many_records_changes_nothing_that_matters(kind, monkeypatch):
    records = sample(kind, 9000) + Records([1e-7, 400], [True, False])
    names = ["weibull", "lognormal"]
    quick = fit(records, names, probabilities=[0.1])
    monkeypatch.setattr(condensing, "_FEW", {1: np.inf, 2: np.inf})
    assert figures(quick) == pytest.approx(figures(fit(records, names, probabilities=[0.1])), rel=1e-5)
    assert max(len(quick.plot.ages), len(quick.empirical.ages)) <= 1000


def test_ninety_percent_bounds_hold_about_so_often_under_heavy_censoring():
    rng, held = np.random.default_rng(0), []
    for _ in range(200):
        life = rng.weibull(2, 200)
        (found,) = fit(Records(np.minimum(life, 0.2), life < 0.2)).fits
        shape, ages = found.parameters["shape"], found.quantiles
        held.append([shape.lower < 2 < shape.upper, ages.lower[1] < math.log(2) ** 0.5 < ages.upper[1]])
    assert np.mean(held, axis=0) == pytest.approx([0.89, 0.89], abs=0.055)


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (Records([5, 9], [False, False]), "no failure"),
        (Records([5, 9, 12], [False, False, True]), "one age"),
        (Records([7, 7, 7, 3], [True, True, True, False]), "one age"),
        (Records([7, 7], [True, False], [3, 90], resolution=1), None),
        (Records([10, 10], [True, False], [3, 7], last_ok_age=[0, np.nan]), "one age"),
        (Records([1, 1, 9, 9], [1, 0, 1, 0], [5, 5, 2, 8], last_ok_age=[0, np.nan, 0, np.nan]), "falls ever more"),
        (Records([0, 4.1, 9.7], [True, True, True]), "exactly 0"),
    ],
)
def test_with_no_maximum_it_says_so_and_the_exponential_still_fits(records, reason):
    with pytest.raises(InvalidInput, match=f"{reason or ''}.*`shape`.*plan"):
        fit(records, ["weibull", "lognormal", "gamma"])
    if records.failures:
        result = fit(records, ["weibull", "exponential"])
        assert ([each.family for each in result.fits], codes(result)[0]) == (["exponential"], "family_not_fitted")


def test_a_gompertz_has_no_fit_to_a_falling_failure_rate():
    result = fit(sample("complete", shape=0.6), ["gompertz", "weibull"])
    assert "nearest of this family is the exponential" in result.caveats[0].detail


def test_a_bound_that_does_not_exist_is_not_invented():
    """Two inspections find 3 and then 5 of 10 failed, so a flat curve at 40% is nearly as likely as the best."""
    records = Records([1, 1, 2, 2], [1, 0, 1, 0], [3, 7, 5, 5], last_ok_age=[0, np.nan, 0, np.nan])
    result = fit(records, probabilities=[0.01, 0.9])
    (found,) = result.fits
    assert found.lifetime.failure_probability([1, 2]) == pytest.approx([0.3, 0.5])
    assert found.parameters["shape"].lower == found.quantiles.lower[0] == found.quantiles.upper[1] == np.inf
    assert np.isfinite([found.parameters["shape"].upper, found.quantiles.upper[0], found.quantiles.lower[1]]).all()
    assert "lower bound on `shape`" in next(each.detail for each in result.caveats if each.code == "no_bound")


def test_a_gompertz_that_may_be_an_exponential_still_bounds_its_quantiles():
    records = sample("complete", 12, shape=1.8)
    (found,) = fit(records, ["gompertz"], probabilities=[0.1]).fits
    assert found.parameters["rate"].lower == found.parameters["shape"].upper == np.inf
    ours = [found.quantiles.lower[0], found.quantiles.upper[0]]
    assert ours == pytest.approx(brute_bounds("gompertz", records, found, 0.1), rel=1e-3)


@pytest.mark.parametrize("failed", [[0, 0, 0], [0, 1, 0], [1, 1, 1]])
def test_weibayes_has_the_chi_square_bounds(failed):
    result = fit(Records([30, 50, 80], failed, entry_age=[0, 20, 0]), shape=2)
    scale, total, r = result.fits[0].parameters["scale"], 30**2 + 50**2 - 20**2 + 80**2, sum(failed)
    assert scale.lower**2 == pytest.approx(2 * total / stats.chi2.ppf(0.95, 2 * r + 2))
    others = [total / r, 2 * total / stats.chi2.ppf(0.05, 2 * r)] if r else [np.inf] * 2
    assert [scale.estimate**2, scale.upper**2] == pytest.approx(others)
    assert result.fits[0].quantiles.lower[0] == pytest.approx(scale.lower * (-math.log(0.9)) ** 0.5)
    assert vars(result.fits[0].parameters["shape"]) == pytest.approx(dict.fromkeys(["estimate", "lower", "upper"], 2))
    assert (result.lifetime is None) == ("no_failures" in codes(result)) == (r == 0)


def test_rounded_ages_are_windows_and_a_fine_step_is_left_alone():
    ages = np.rint(5 * np.random.default_rng(0).weibull(2, 300))
    windows = fit(Records(ages + 0.5, [True] * 300, last_ok_age=np.maximum(ages - 0.5, 0)))
    stated, inferred = (fit(Records(ages, [True] * 300, resolution=step)) for step in (1, None))
    assert figures(stated) == pytest.approx(figures(windows)) == figures(inferred)
    assert (codes(stated), codes(inferred)) == ([], ["ages_rounded"])
    assert fit(Records(ages + 40, [True] * 300)).resolution == 0


def test_families_that_fit_alike_are_said_to():
    assert "families_not_told_apart" in codes(fit(sample("suspended", 20), ["weibull", "gamma"]))
    assert codes(fit(sample("complete", 400), ["weibull", "exponential"])) == []


def test_kaplan_meier_is_scipys():
    records = sample("suspended")
    records = Records(np.ceil(records.age / 5), records.failed)
    ours = fit(records).empirical
    theirs = stats.ecdf(stats.CensoredData.right_censored(records.age, ~records.failed)).sf
    bounds = theirs.confidence_interval(0.9, method="log-log")
    for column, peer in ((ours.reliability, theirs), (ours.lower, bounds.low), (ours.upper, bounds.high)):
        assert column == pytest.approx(peer.evaluate(ours.ages))


@pytest.mark.parametrize("kind", ["suspended", "late"])
def test_turnbull_on_brief_windows_is_kaplan_meier(kind):
    records = sample(kind)
    last_ok = np.where(records.failed, records.age * (1 - 1e-7), np.nan)
    brief = fit(Records(records.age, records.failed, None, records.entry_age, last_ok)).empirical
    assert np.array(list(vars(brief).values())) == pytest.approx(
        np.array(list(vars(fit(records).empirical).values())), rel=1e-5
    )


@pytest.mark.parametrize("kind", ["inspected", "mixed"])
def test_turnbull_is_as_likely_as_a_long_run_of_his_own_iteration(kind):
    records = sample(kind)
    curve, points = fit(records).empirical, np.append(np.unique([records.age, records.entry_age]), np.inf)
    start = np.where(
        records.inspected, records.last_ok_age, np.where(records.failed, np.nextafter(records.age, 0), records.age)
    )
    holds = (points > start[:, None]) & (points <= np.where(records.failed, records.age, np.inf)[:, None])
    seen, masses = points > records.entry_age[:, None], np.ones(len(points))
    for _ in range(5000):
        masses *= (holds / (holds @ masses)[:, None] + ~seen / (seen @ masses)[:, None]).sum(axis=0)
        masses /= masses.sum()
    ours = np.bincount(np.searchsorted(points, [*curve.ages, np.inf]), -np.diff([1, *curve.reliability, 0]))
    reached, best = (np.log((holds @ each) / (seen @ each)).sum() for each in (masses, ours))
    assert reached - 1e-9 <= best < reached + 0.01


def test_ranks_are_johnsons():
    records = sample("suspended")
    records = Records(np.ceil(records.age / 20), records.failed)
    rank, expected, units = 0, [], len(records)
    for place, (_, removed) in enumerate(sorted(zip(records.age, ~records.failed, strict=True))):
        if not removed:
            rank += (units + 1 - rank) / (units + 1 - place)
            expected.append((rank - 0.3) / (units + 0.4))
    assert fit(records).plot.probabilities == pytest.approx(expected)


def test_a_curve_that_late_entry_cuts_short_is_warned_of():
    result = fit(Records([2, 30, 41, 55], [True] * 4, entry_age=[0, 10, 10, 10]))
    assert (list(result.empirical.reliability), "empirical_ends_early" in codes(result)) == ([0], True)


def test_the_search_for_bounds_ends_where_the_likelihood_has_no_finite_curvature():
    result = fit(sample("late", 3, 202, 1.0), ["gamma", "exponential"])
    assert all(each.quantiles.estimate[0] <= each.quantiles.upper[0] for each in result.fits)
