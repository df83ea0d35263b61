"""Methods `parametric` and `auto`, against plain quadrature, known truths and their own invariances."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import Costs, Evidence, Expert, InvalidInput, Question, Records, ThreePoints, Weibull, plan, recommend
from domain.elicitation.histogram import FailureCounts
from domain.inference.grouped_records import GroupedRecords
from domain.lifetimes.mixture import Population
from domain.lifetimes.parametric import Exponential
from domain.lifetimes.startup import Startup
from domain.numerics.particles import sample_posterior
from tests.domain.plans import posterior_of

QUESTION = Question(Costs(1, 10))
both = pytest.mark.parametrize("method", ["parametric", "auto"])


def panel(unit=1.0):
    return [Expert(ThreePoints(*unit * np.array(each))) for each in ([5, 8, 15], [2, 4, 7], [6, 9, 12])]


@cache
def history(size, unit=1.0, truth=Weibull(3, 10)):  # noqa: B008
    """Removals, late entry, and a third of the failures found at inspections."""
    rng = np.random.default_rng(size)
    entry = np.where(rng.random(size) < 0.3, np.floor(rng.uniform(0, 5, size)), 0)
    life = truth.age_at(truth.cumulative_hazard(entry) + rng.exponential(size=size))
    end, inspected = entry + np.ceil(rng.uniform(1, 14, size)), rng.random(size) < 0.3
    found = (life < end) & inspected
    age = np.where(found, np.ceil(life), np.minimum(life, end))
    return Records(unit * age, life < end, None, unit * entry, np.where(found, unit * np.floor(life), np.nan))


def exact_log_likelihood(records, shape, scale):
    def worn(age):
        return (age / scale[..., None]) ** shape[..., None]

    timed, found = records.failed & ~records.inspected, records.inspected
    seen = np.where(found, records.last_ok_age, records.age)
    failing = np.log(shape[..., None] * worn(records.age[timed])).sum(axis=-1)
    finding = np.log(-np.expm1(worn(seen[found]) - worn(records.age[found]))).sum(axis=-1)
    return failing + finding - (worn(seen) - worn(records.entry_age)).sum(axis=-1)


def codes(result):
    return [caveat.code for caveat in result.caveats]


@pytest.mark.parametrize("size", [4, 60])
def test_parametric_is_bayes_rule_on_a_plain_grid(size, monkeypatch):
    views, weights, records = [(2, 8), (4, 20)], np.array([0.3, 0.7]), history(size)
    log_median, log_shape = np.meshgrid(np.linspace(-2, 7, 260), np.linspace(-1.2, 3, 120))
    shape = np.exp(log_shape)
    scale = np.exp(log_median) / np.log(2) ** (1 / shape)
    logs = exact_log_likelihood(records, shape, scale)

    def normal(life, life_error, log_of_shape, shape_error):
        squares = ((log_median - life) / life_error) ** 2 + ((log_shape - log_of_shape) / shape_error) ** 2
        return np.exp(-squares / 2) / (life_error * shape_error)

    priors = []
    for k, size_ in views:
        life = np.log(size_ * np.log(2) ** (1 / k))
        trusted = 0.88 * normal(life, 0.3, np.log(k), 0.3) + 0.12 * normal(life, 0.9, np.log(k), 0.48)
        other_shapes = 0.06 * normal(life, 0.39, np.log(0.82), 0.27) + 0.02 * normal(life, 0.39, np.log(2.6), 0.5)
        priors.append(0.92 * trusted + other_shapes)
    joint = weights[:, None, None] * priors * np.exp(logs - logs.max())
    joint /= joint.sum()
    experts = [Expert(Weibull(*view), weight=weight) for view, weight in zip(views, weights, strict=True)]
    posterior = posterior_of(Evidence(experts, records, "parametric"))
    # The grid leaves out the chance that a record is a mistake, or that the experts are no guide at all.
    assert_allclose([expert.weight for expert in posterior.experts], joint.sum(axis=(1, 2)), atol=3e-3)
    monkeypatch.setattr("domain.inference.mistakes._MOST", 1e-9)
    posterior = posterior_of(Evidence(experts, records, "parametric"))
    for age in (3, 8, 14):
        failed = (joint * -np.expm1(-((age / scale) ** shape))).sum()
        assert posterior.lifetime.failure_probability(age) == pytest.approx(failed, rel=0.015)


@pytest.mark.parametrize("trusting", [True, False])
@pytest.mark.parametrize(("ages", "error"), [(2048, 1e-5), (60, 1)])
def test_grouped_records_keep_their_likelihood(ages, error, trusting):
    records, shape, scale = history(2000), np.array([3, 2.7, 3.2]), np.array([10, 10.3, 9.9])
    grouped = GroupedRecords.of(records, 0, ages, 1.0, trusting=trusting)
    summarised = grouped.log_likelihood((grouped.ages[:, None] / scale) ** shape, np.full(3, -30))
    exact = exact_log_likelihood(records, shape, scale)
    assert_allclose(summarised - summarised[0], exact - exact[0], atol=error)


@pytest.mark.parametrize(("precision", "dimension"), [(0.5, 0), (1e6, 0), (1e3, 3)])
def test_particles_find_a_normal_posterior_and_its_evidence(precision, dimension):
    found = sample_posterior(lambda z: -precision / 2 * (z[:, dimension] - 2) ** 2, 5, moves=15)
    mean, spread = found.weights @ found.points, np.sqrt(np.cov(found.points.T, aweights=found.weights).diagonal())
    assert mean[dimension] == pytest.approx(2 * precision / (1 + precision), abs=0.2 * spread[dimension])
    assert_allclose(spread, np.where(np.arange(5) == dimension, (1 + precision) ** -0.5, 1), rtol=0.15)
    assert found.log_evidence == pytest.approx(-np.log1p(precision) / 2 - 2 * precision / (1 + precision), abs=0.3)


@both
@pytest.mark.parametrize("wrong_by", [1e-5, 1, 40])
def test_many_records_overrule_any_panel(method, wrong_by):
    result = plan(Evidence(panel(wrong_by), history(20_000), method), QUESTION)
    assert result.recommendation.interval == pytest.approx(recommend(Weibull(3, 10), QUESTION).interval, rel=0.04)
    assert_allclose(result.lifetime.reliability([4, 8, 12]), Weibull(3, 10).reliability([4, 8, 12]), atol=0.01)
    assert ("records_contradict_experts" in codes(result)) == (wrong_by != 1)


def test_a_narrow_posterior_has_the_spread_that_the_records_allow():
    records = Records(np.arange(1, 101), np.ones(100), np.full(100, 1e6))
    lifetime = posterior_of(Evidence(panel(), records, "parametric")).lifetime
    spread = np.sqrt(np.cov(np.log(lifetime.shapes), aweights=lifetime.weights, ddof=0))
    assert spread == pytest.approx(0.8 / 1e4, rel=0.15)


def test_auto_finds_a_weak_batch_that_no_weibull_fits():
    truth = Population([Weibull(3, 3), Weibull(4, 10)], [0.1, 0.9])
    lives, ages = truth.quantile((np.arange(3000) + 0.5) / 3000), np.linspace(1, 13, 25)
    posterior = posterior_of(Evidence(panel(), Records(lives, np.ones(3000))))
    assert posterior.method == "model_average"
    assert_allclose(posterior.lifetime.reliability(ages), truth.reliability(ages), atol=0.008)


@both
@pytest.mark.parametrize("size", [0, 5, 150])
def test_the_unit_only_rescales_and_no_order_counts(method, size):
    plain = plan(Evidence(panel(), history(size), method), QUESTION).recommendation
    for unit in (1e-3, 1e7):
        r = history(size, unit)
        reverse = Records(r.age[::-1], r.failed[::-1], None, r.entry_age[::-1], r.last_ok_age[::-1])
        scaled = plan(Evidence(panel(unit)[::-1], reverse, method), QUESTION).recommendation
        assert (scaled.interval / unit, scaled.saving) == pytest.approx((plain.interval, plain.saving), rel=1e-5)


@both
def test_a_count_is_so_many_rows(method):
    rows, counted = Records([3, 3, 3, 7, 7], [0, 0, 0, 1, 1]), Records([3, 7], [0, 1], [3, 2])
    one, other = (plan(Evidence(panel(), each, method), QUESTION).recommendation.interval for each in (rows, counted))
    assert one == pytest.approx(other)


@both
def test_experts_of_every_kind_are_reweighted_by_the_records(method):
    experts = [
        Expert(ThreePoints(6, 9, 12)),
        Expert(FailureCounts([0, 6, 12, 18, 24], [2, 2, 4, 8], 84), weight=2),
        Expert(Weibull(3, 3)),
        Expert(Startup(0, every=1), weight=0),
    ]
    before, after = (posterior_of(Evidence(experts, each, method)).experts for each in (Records(), history(60)))
    assert [expert.weight for expert in before] == [0.25, 0.5, 0.25, 0]
    assert after[0].weight > 0.9
    assert sum(expert.weight for expert in after) == pytest.approx(1)


@both
def test_with_no_records_one_stated_lifetime_is_followed(method):
    result = plan(Evidence([Expert(Weibull(2.5, 1000))], method=method), QUESTION)
    assert result.recommendation.interval == pytest.approx(recommend(Weibull(2.5, 1000), QUESTION).interval, rel=0.12)
    assert codes(result) == ["interval_beyond_records"]


@pytest.mark.parametrize("method", ["parametric", "auto", "dirichlet_process"])
def test_a_part_that_does_not_age_is_pointed_out(method):
    lives = Exponential(9).quantile((np.arange(400) + 0.5) / 400)
    assert "no_ageing" in codes(plan(Evidence(panel(), Records(lives, np.ones(400)), method), QUESTION))
    assert "no_ageing" in codes(plan(Evidence([Expert(Exponential(9))], method=method), QUESTION))
    assert "no_ageing" not in codes(plan(Evidence(panel(), method=method), QUESTION))


@both
@pytest.mark.parametrize(
    ("records", "code"),
    [
        (Records([0, 0, 5], [1, 1, 0]), "failures_at_age_zero"),
        (Records([0], [0]), "interval_beyond_records"),
        (Records([1], [0], [500]), "interval_beyond_records"),
        (Records([60], [0], [1e9]), "records_contradict_experts"),
        (Records([0.01], [1], [1000]), "records_contradict_experts"),
        (Records([0.2], [1], [50], last_ok_age=[0]), "records_contradict_experts"),
    ],
)
def test_odd_records_get_an_answer_and_a_warning(method, records, code):
    result = plan(Evidence(panel(), records, method), QUESTION)
    assert code in codes(result)
    assert 0 < result.recommendation.cost_rate < np.inf


@pytest.mark.parametrize("option", [{"support": (0, 30)}, {"base": "mixture"}, {"concentration": 2}])
def test_the_options_of_the_dirichlet_process_select_it_or_are_refused(option):
    assert posterior_of(Evidence(panel(), **option)).method == "dirichlet_process"
    with pytest.raises(InvalidInput) as refusal:
        Evidence(panel(), method="parametric", **option)
    assert refusal.value.path == tuple(option)


def test_a_lifetime_that_no_smooth_curve_follows_is_owned_up_to():
    experts = [Expert(Population([Weibull(9, 1), Weibull(9, 9)]))]
    assert "expert_smoothed" in codes(posterior_of(Evidence(experts, method="parametric")))
    assert "expert_smoothed" not in codes(posterior_of(Evidence(experts)))
    with pytest.raises(InvalidInput) as refusal:
        posterior_of(Evidence([Expert(Startup(0.5, at=[0]))]))
    assert refusal.value.path == ("experts", 0, "lifetime")


@both
def test_doubt_about_a_very_wide_answer_does_not_run_away_with_the_mean(method):
    answer = ThreePoints(1, 2, 500)
    shape = np.log(np.log(0.2) / np.log(0.8)) / np.log(500)
    through_both = Weibull(shape, (-np.log(0.8)) ** (-1 / shape))
    result = plan(Evidence([Expert(answer)], method=method), QUESTION)
    assert through_both.mean / 2 < result.lifetime.mean < 2.5 * through_both.mean
    assert "mean_rests_on_tail" in codes(result)


@both
def test_experts_who_are_far_apart_are_named(method):
    experts = [Expert(ThreePoints(100, 120, 150), "Hours"), Expert(ThreePoints(4, 5, 7), "Days")]
    caveat = posterior_of(Evidence(experts, method=method)).caveats[0]
    assert (caveat.code, caveat.detail.split()[0]) == ("experts_far_apart", "Hours")
    assert "experts_far_apart" not in codes(posterior_of(Evidence(panel(), method=method)))
