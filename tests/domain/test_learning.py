"""Types that learn from each other, against closed forms, simulation and the model's invariants."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from domain import (
    Assets,
    Costs,
    Evidence,
    Expert,
    FleetQuestion,
    InvalidInput,
    PartType,
    Quantiles,
    Question,
    Records,
    ThreePoints,
    Weibull,
    plan,
    plan_fleet,
    recommend,
)
from domain.fleet.learning import learn, study
from domain.inference.hierarchy.explanations import Normals
from domain.inference.hierarchy.likelihood_table import Likelihoods, LikelihoodTable, Marginal
from domain.inference.hierarchy.shared_means import Design, SharedMeans
from domain.inference.model_average import group
from domain.inference.smooth_family import FORMS

COSTS = Costs(1, 8)
NO_ASSETS = Assets(id=[])
EXPERTS = FleetQuestion(learn_experts=True)


def records_of(median, count, rng, shape=3.0, until=1.0):
    lives = median * (rng.exponential(size=count) / np.log(2)) ** (1 / shape)
    return Records(np.minimum(lives, until * median), lives <= until * median)


def expert(median, name=None):
    """One who knows the shape of 3."""
    return Expert(Quantiles([0.5], [median], 3), name)


def members(medians, count=6, seed=0, family="seals", **options):
    rng = np.random.default_rng(seed)
    known = (Evidence(records=records_of(median, count, rng, **options)) for median in medians)
    return [PartType(f"{family} {place}", each, COSTS, family) for place, each in enumerate(known)]


def planned(types, question=None, assets=NO_ASSETS):
    result = plan_fleet(types, assets, question)
    assert not result.errors
    return {kind.name: kind for kind in result.types}, result


def lessons(types, question=None):
    question = question or FleetQuestion()
    return learn([study(kind, NO_ASSETS.values, question) for kind in types], question)


def median_of(prior):
    return float(np.exp(prior.log_unit))


def codes(kind):
    return [each.code for each in kind.caveats]


def test_the_table_integrates_the_likelihood_as_a_fine_grid_does():
    records = records_of(100, 8, np.random.default_rng(1))
    table = LikelihoodTable.of(group(records, 0, 100, trusting=True), np.log([110, 2.5]), np.array([0.3, 0.4]))
    tables = Likelihoods([table, None])
    tables.weigh_forms(np.tile(np.eye(len(FORMS.chances))[0], (2, 1)))  # The first form is a plain Weibull.
    mean, covariance = np.log([130, 2.2]), np.array([[0.09, 0.01], [0.01, 0.08]])
    found = tables.under(np.tile(mean, (2, 1, 1)), np.tile(covariance, (2, 1, 1, 1)))
    grid = np.stack(np.meshgrid(np.linspace(3, 7, 201), np.linspace(-1, 2.5, 201)), axis=-1).reshape(-1, 2)
    shapes = np.exp(grid[:, 1:])
    life = stats.weibull_min(shapes, scale=np.exp(grid[:, :1]) / np.log(2) ** (1 / shapes))
    logs = np.where(records.failed, life.logpdf(records.age), life.logsf(records.age)).sum(axis=1)
    weights = np.exp(logs) * stats.multivariate_normal(mean, covariance).pdf(grid)
    assert mean + covariance @ found.slope[0, 0] == pytest.approx(weights @ grid / weights.sum(), abs=0.02)
    spread = covariance - covariance @ found.curvature[0, 0] @ covariance
    assert spread == pytest.approx(np.cov(grid.T, aweights=weights), abs=0.006)
    assert not found.slope[1].any()


def test_with_normal_evidence_each_type_gets_the_exact_posterior_of_the_others(monkeypatch):
    monkeypatch.setattr("domain.inference.hierarchy.shared_means._TAILS", 1e12)
    rng, families = np.random.default_rng(0), np.array([0, 0, 0, 1, 1])
    design = Design(rng.normal(size=(5, 5)), rng.normal(size=(5, 5, 5)), rng.normal(size=(5, 2, 3)))
    seen, means = rng.normal(size=(5, 5)), SharedMeans(families, np.ones((2, 5)), np.ones(3))
    for _ in range(25):
        others = means.by_others(design, (np.zeros((3, 3)), np.zeros(3)))
        curvature = np.linalg.inv(others.covariance + np.eye(5))
        means.hear(others, Marginal(None, np.einsum("tij,tj->ti", curvature, seen - others.mean), curvature))
    loads = np.zeros((5, 5, 13))
    loads[:3, :, :5], loads[3:, :, 5:10], loads[:, 2:4, 10:] = design.local[:3], design.local[3:], design.plant
    for own in range(5):
        rest, gaps = np.delete(loads, own, 0).reshape(-1, 13), np.delete(seen - design.offset, own, 0).ravel()
        covariance = np.linalg.inv(np.eye(13) + rest.T @ rest)
        exact = Normals(loads[own] @ covariance @ rest.T @ gaps, loads[own] @ covariance @ loads[own].T)
        assert others.mean[own] - design.offset[own] == pytest.approx(exact.mean, abs=1e-5)
        assert others.covariance[own] == pytest.approx(exact.covariance, abs=1e-5)


def test_a_new_member_gets_the_family_s_lifetime_which_is_near_the_truth():
    types, result = planned([*members([100] * 10, 20), PartType("new", None, COSTS, "seals")])
    (family,), new = result.families, types["new"]
    assert family.types == sorted(types)
    assert new.lifetime.quantile([0.1, 0.5]).tolist() == family.lifetime.quantile([0.1, 0.5]).tolist()
    assert family.lifetime.quantile(0.5) == pytest.approx(100, rel=0.1)
    best = recommend(Weibull(3, 100 / np.log(2) ** (1 / 3)), Question(COSTS)).interval
    assert new.recommendation.interval == pytest.approx(best, rel=0.15)
    assert (new.alone, codes(new)[0]) == (None, "lifetime_from_family")
    assert not any("unlike_family" in codes(kind) or "few_failures" in codes(kind) for kind in types.values())


def test_a_family_is_as_wide_as_its_records_show():
    def spread(medians):
        lives = lessons(members(medians, 20))[1].families[0].prior.lives
        return float(np.exp(lives.weights @ np.log(lives.spread_x)))

    scores = stats.norm.ppf((np.arange(12) + 0.5) / 12)
    assert spread(np.full(12, 100)) < 0.2
    assert spread(100 * np.exp(0.4 * scores)) == pytest.approx(0.4, rel=0.3)
    assert spread(100 * np.exp(1.2 * scores)) == pytest.approx(1.2, rel=0.3)


def test_alone_is_the_type_s_own_plan_and_so_is_a_family_of_one():
    types = [*members([100, 120], family="seals"), *members([500], family="belts")]
    found, result = planned(types)
    own = [plan(kind.known, Question(COSTS)).recommendation.interval for kind in types]
    assert [kind.alone.interval for kind in result.types] == own
    assert found["belts 0"].recommendation.interval == own[2]
    assert found["seals 0"].recommendation.interval != own[0]
    assert "family_of_one" in codes(result)


def test_order_other_families_and_the_unit_of_time_change_nothing():
    def intervals(factor, order=1, others=()):
        types = [
            replace(kind, known=Evidence([expert(150 * factor * 1.1**place, "A")], kind.known.records))
            for place, kind in enumerate(members(factor * np.array([80, 100, 130])))
        ]
        found, _ = planned([*types, *others][::order], EXPERTS)
        return np.array([found[kind.name].recommendation.interval for kind in types])

    usual = intervals(1)
    assert intervals(1, order=-1).tolist() == usual.tolist()
    assert intervals(3600) / 3600 == pytest.approx(usual, rel=2e-3)
    assert intervals(1, others=members([5, 9], family="belts")) == pytest.approx(usual, rel=2e-3)


def test_no_record_is_counted_twice():
    """A type's prior hardly knows its own records, and two halves of a sample are less sure than the whole."""
    others, rng = members([100] * 8, 10), np.random.default_rng(3)
    priors = [
        lessons([PartType("own", Evidence(records=records_of(median, 60, rng, until=9)), COSTS, "seals"), *others])[0][
            0
        ]
        for median in (85, 120)
    ]
    assert median_of(priors[0].prior) == pytest.approx(median_of(priors[1].prior), rel=0.02)
    halves = members([100, 100], 15)
    merged = plan(Evidence(records=halves[0].known.records + halves[1].known.records), Question(COSTS)).summary.median
    shared = planned(halves)[0]["seals 0"].plan.summary.median
    assert shared.upper / shared.lower > merged.upper / merged.lower


@pytest.mark.parametrize(("median", "shape"), [(12, 3), (900, 3), (2400, 3), (100, 0.8)])
@pytest.mark.parametrize("others", [2, 12])
def test_a_type_unlike_its_family_follows_its_records_and_is_named(median, shape, others):
    odd = Evidence(records=records_of(median, 40, np.random.default_rng(1), shape, until=2))
    types = [PartType("odd", odd, COSTS, "seals"), *members([100] * others, 24, seed=2)]
    found, learned = lessons(types)
    assert [each.code for lesson in found for each in lesson.caveats] == ["unlike_family"] == codes(found[0])
    from_own = plan(odd, Question(COSTS)).summary.median.estimate
    assert planned(types[:3])[0]["odd"].plan.summary.median.estimate == pytest.approx(from_own, rel=0.15)
    if others > 2:
        assert median_of(learned.families[0].prior) == pytest.approx(100, rel=0.2)


@pytest.mark.parametrize("age", [0.1, 5, 25])
def test_young_parts_that_have_not_failed_are_no_sign_of_a_short_life(age):
    young = PartType("young", Evidence(records=Records([age] * 3, [False] * 3)), COSTS, "seals")
    types, _ = planned([young, PartType("new", None, COSTS, "seals"), *members([100] * 4, 20)])
    for figure in ("interval", "run_to_failure_cost_rate"):
        own, new = (getattr(types[name].recommendation, figure) for name in ("young", "new"))
        assert own == pytest.approx(new, rel=0.2)


def test_nor_do_they_overrule_the_experts():
    def interval(records):
        young = PartType("young", Evidence([expert(100, "A")], records), COSTS)
        return planned([young, *panel([1], [0.1], count=6)], EXPERTS)[0]["young"].recommendation.interval

    assert interval(Records([25] * 3, [False] * 3)) == pytest.approx(interval(Records()), rel=0.1)


def test_experts_who_tell_types_apart_are_not_overruled_by_a_family_with_no_records():
    medians = [20, 100, 500, 2500]
    types, _ = planned([PartType(str(life), Evidence([expert(life)]), COSTS, "seals") for life in medians])
    assert [kind.plan.summary.median.estimate for kind in types.values()] == pytest.approx(medians, rel=0.15)


def test_a_family_that_does_not_age_overrules_the_experts_of_a_new_type():
    types = members([100] * 6, 40, shape=0.9, until=3)
    new = PartType("new", Evidence([Expert(ThreePoints(62, 95, 145))]), COSTS, "seals")
    found = planned([new, *(replace(kind, known=Evidence(new.known.experts, kind.known.records)) for kind in types)])[0]
    assert found["new"].alone.decision == "replace"
    assert (found["new"].recommendation.saving or 0) < 0.02


@pytest.mark.parametrize("habit", ["late entry", "inspections", "rounding", "a bad row"])
def test_untidy_records_teach_the_same_life(habit):
    def untidy(kind, rng):
        lives = 100 * (rng.exponential(size=30) / np.log(2)) ** (1 / 3)
        entry, seen = rng.uniform(0, 120, 30), np.ceil(lives / 40) * 40
        return {
            "late entry": lambda: Records(
                lives[lives > entry], [1] * (lives > entry).sum(), None, entry[lives > entry]
            ),
            "inspections": lambda: Records(seen, [1] * 30, last_ok_age=seen - 40),
            "rounding": lambda: Records(np.rint(lives / 30) * 30, [1] * 30, resolution=30),
            "a bad row": lambda: Records([*lives, 3000], [1] * 30 + [0]),
        }[habit]()

    rng = np.random.default_rng(0)
    types = [replace(kind, known=Evidence(records=untidy(kind, rng))) for kind in members([100] * 6)]
    prior = lessons(types)[1].families[0].prior
    assert median_of(prior) == pytest.approx(100, rel=0.08)
    assert np.exp(prior.lives.weights @ prior.lives.mean_y) == pytest.approx(3, rel=0.15)


def panel(biases, scatters, count=16, records=25, seed=0):
    rng, types = np.random.default_rng(seed), []
    for place, median in enumerate(100 * np.exp(rng.normal(size=count))):
        said = median * np.array(biases) * np.exp(rng.normal(0, 0.1) + rng.normal(0, scatters))
        experts = list(map(expert, said, "ABC"))
        types.append(PartType(str(place), Evidence(experts, records_of(median, records, rng, until=1.5)), COSTS))
    return types


@pytest.mark.parametrize("biases", [(2, 1, 0.5), (24, 24, 24), (1, 0.1)])
def test_each_expert_s_bias_is_found_and_corrects_a_type_with_no_records(biases):
    new = PartType("new", Evidence([expert(300 * biases[0], "A")]), COSTS)
    (lesson, *_), learned = lessons([new, *panel(biases, [0.1] * len(biases))], EXPERTS)
    assert [each.bias.estimate for each in learned.experts] == pytest.approx(biases, rel=0.12)
    assert all(1.08 < each.bias.upper / each.bias.lower < 1.4 for each in learned.experts)
    assert [len(each.types) for each in learned.experts][:2] == [17, 16]
    assert median_of(lesson.prior) == pytest.approx(300, rel=0.12)


@pytest.mark.parametrize("scatters", [(0.08, 0.5), (0.08, 0.5, 0.2)])
def test_an_erratic_expert_is_found_out_and_counts_for_less(scatters):
    found, learned = lessons(panel([1] * len(scatters), scatters, count=30), EXPERTS)
    assert [each.error for each in learned.experts] == pytest.approx(scatters, abs=0.09)
    assert np.mean([each.prior.weights.max() for each in found]) > 0.6


def test_one_slip_of_the_pen_leaves_an_expert_s_record_standing():
    types = panel([1, 1, 1], [0.1] * 3)
    types[0] = replace(types[0], known=replace(types[0].known, experts=[expert(1e5, "A"), *types[0].known.experts[1:]]))
    first = lessons(types, EXPERTS)[1].experts[0]
    assert first.bias.estimate == pytest.approx(1, rel=0.1)
    assert first.error < 0.18


def test_a_stated_lifetime_lends_and_stands():
    vendor = PartType("vendor", Weibull(3, 113), COSTS, "seals")
    types, _ = planned([vendor, PartType("new", None, COSTS, "seals"), *members([100], 2)])
    assert types["vendor"].lifetime is vendor.known
    assert codes(types["vendor"]) == ["not_learned"]
    assert types["new"].plan.summary.median.estimate == pytest.approx(100, rel=0.25)


def test_a_family_with_no_evidence_fails_alone():
    result = plan_fleet([PartType("new", None, COSTS, "belts"), *members([100])], NO_ASSETS)
    assert [error.path for error in result.errors] == [("types", 0, "family")]
    assert [each.name for each in result.families] == ["seals"]
    with pytest.raises(InvalidInput, match="family"):
        PartType("new", None, COSTS)


def test_parts_in_service_count_towards_the_family():
    types, assets = [PartType("new", None, COSTS, "seals"), *members([100] * 2, 3)], {"id": list(range(30))}
    assets = Assets(**assets, type=["new"] * 30, age=np.linspace(150, 250, 30))
    without, counted = (planned(types, FleetQuestion(add_assets_to_records=each), assets)[0] for each in (False, True))
    assert counted["new"].plan.summary.median.estimate > 250 > 2 * without["new"].plan.summary.median.estimate
