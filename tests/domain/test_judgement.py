"""A plan's advice from every sort of judgement, and from none."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import (
    Costs,
    Evidence,
    Expert,
    InvalidInput,
    Quantiles,
    Question,
    Records,
    ThreePoints,
    Weibull,
    plan,
    recommend,
)
from domain.elicitation.histogram import FailureCounts
from domain.lifetimes.mixture import Mixture
from domain.lifetimes.parametric import Lognormal
from domain.lifetimes.weibull_mixture import WeibullMixture
from domain.planning.summary import PossibleCurves
from tests.domain.plans import PANEL, WEARING, lives, planned, warnings

both = pytest.mark.parametrize("method", ["parametric", "auto"])

ANSWERS = {
    "failure-free period": Weibull(2, 300, 2000),
    "Mazzuchi's first expert": FailureCounts([0, 6, 12, 18, 24], [2, 2, 4, 8], 84),
    "Mazzuchi's second expert": FailureCounts([0, 6, 12, 18, 24], [4, 4, 12, 16], 64),
    "rising histogram": FailureCounts([0, 10, 20, 25, 30], [50, 25, 15, 9], 1),
    "three points": ThreePoints(5, 8, 15),
    "quantiles": Quantiles([0.01, 0.1, 0.5, 0.9], [1, 8, 12, 15]),
    "log-normal": Lognormal(10, 0.4),
    "an earlier study": WeibullMixture([4, 4], [11, 50], averaging="costs"),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_a_trusted_answer_gives_its_own_advice(name):
    result = planned([Expert(ANSWERS[name])], failure_cost=10, panel_error=0.005)
    stated = recommend(result.experts[0].lifetime, Question(Costs(1, 10)))
    assert result.recommendation.interval == pytest.approx(stated.interval, rel=0.02)
    assert result.recommendation.cost_rate == pytest.approx(stated.cost_rate, rel=0.02)


def test_doubt_grows_with_the_panel_error():
    ranges = [planned(panel_error=error, experts=PANEL[:1]).summary.median for error in (0.05, 0.1, 0.3, 0.6)]
    widths = np.array([np.log(each.upper / each.lower) for each in ranges])
    assert_allclose(widths / [0.05, 0.1, 0.3, 0.6], widths[2] / 0.3, rtol=0.3)


def test_plentiful_records_overrule_even_a_trusted_answer():
    result = planned([Expert(ANSWERS["failure-free period"])], lives(200), panel_error=0.02)
    assert result.summary.median.estimate == pytest.approx(WEARING.quantile(0.5), rel=0.05)


def test_a_rising_histogram_ages():
    result = planned([Expert(ANSWERS["rising histogram"])], failure_cost=10)
    assert 9 < result.recommendation.interval < 24
    assert "no_ageing" not in warnings(result)


@both
def test_a_split_panel_is_not_taken_for_one_scattered_life(method):
    experts = [Expert(ThreePoints(7, 10, 13)), Expert(ThreePoints(31.5, 45, 58.5))]
    assert 6 < planned(experts, failure_cost=4, method=method).recommendation.interval < 14


@both
def test_a_vendors_mild_wear_out_is_worth_replacing(method):
    interval = planned([Expert(Weibull(1.4, 1000))], failure_cost=10, method=method).recommendation.interval
    assert interval == pytest.approx(recommend(Weibull(1.4, 1000), Question(Costs(1, 10))).interval, rel=0.2)


@both
def test_no_far_tail_decides_minimal_repair(method):
    question = Question(Costs(10, 1), "minimal_repair")
    result = plan(Evidence(PANEL, method=method), question)
    assert result.recommendation.interval == pytest.approx(recommend(Weibull(2.6, 19.5), question).interval, rel=0.25)
    assert recommend(result.lifetime, question).interval == result.recommendation.interval


@pytest.mark.parametrize("method", ["auto", "parametric", "dirichlet_process"])
@pytest.mark.parametrize(("failure_cost", "extrapolated"), [(2, False), (0.01, True)])
def test_repairs_past_all_experience_are_pointed_out(method, failure_cost, extrapolated):
    result = planned(records=lives(10, cut=14), failure_cost=failure_cost, policy="minimal_repair", method=method)
    assert ("repairs_extrapolated" in warnings(result)) == extrapolated


def test_quantiles_lie_on_straight_lines_on_weibull_paper():
    answer = Quantiles([0.9, 0.1, 0.5], [25, 4, 10])
    assert_allclose(answer.lifetime.failure_probability([4, 10, 25]), [0.1, 0.5, 0.9])
    between = answer.lifetime.cumulative_hazard(np.sqrt([4 * 10, 10 * 25]))
    assert_allclose(between, np.sqrt([np.log(0.9) * np.log(0.5), np.log(0.5) * np.log(0.1)]))
    assert Quantiles([0.5, 0.9], [10, 25]).lifetime.reliability(5) == pytest.approx(
        0.5**0.5 ** (np.log(np.log(0.1) / np.log(0.5)) / np.log(2.5))
    )
    assert Quantiles([0.1], [5000], 1.5).lifetime.scale == pytest.approx(22414, rel=1e-4)


@pytest.mark.parametrize(
    ("arguments", "path"),
    [
        (([0.1], [5000]), ("shape",)),
        (([0.1, 0.5], [5, 9], 2), ("shape",)),
        (([10], [5000], 2), ("probabilities", 0)),
        (([0.9, 0.5], [5, 9]), ("ages", 0)),
        (([0.5, 0.5], [5, 9]), ("probabilities", 1)),
        (([0.1, 0.5], [5]), ("ages",)),
        (([], []), ("probabilities",)),
        (([1e-50], [1], 0.02), ("ages",)),
    ],
)
def test_quantiles_that_fix_no_lifetime_are_refused(arguments, path):
    with pytest.raises(InvalidInput) as refusal:
        Quantiles(*arguments)
    assert refusal.value.path == path


@both
def test_records_alone_give_the_true_interval_and_figures(method):
    result = planned([], lives(300, cut=20), method=method)
    assert result.recommendation.interval == pytest.approx(recommend(WEARING, Question(Costs(1, 8))).interval, rel=0.05)
    truths = WEARING.mean, *WEARING.quantile([0.1, 0.5]), 3
    for figure, truth in zip(vars(result.summary).values(), truths, strict=True):
        assert 0.8 * truth < figure.lower < truth < figure.upper < 1.25 * truth
    assert (result.experts, warnings(result)) == ((), {})


@both
def test_survivors_alone_advise_about_their_age_and_own_up(method):
    result = planned([], Records([400], [False], [5]), failure_cost=10, method=method)
    assert 250 < result.recommendation.interval < 600
    assert "no failure" in warnings(result)["few_failures"]


@pytest.mark.parametrize(
    ("evidence", "path"),
    [
        ({"records": Records([0], [True])}, ("records", "age")),
        ({"records": Records([3], [True]), "method": "dirichlet_process"}, ("experts",)),
        ({"records": Records([3], [True]), "concentration": 2}, ("experts",)),
        ({"experts": PANEL, "panel_error": 30}, ("panel_error",)),
        ({"experts": PANEL, "panel_error": 0}, ("panel_error",)),
    ],
)
def test_evidence_that_says_nothing_is_refused(evidence, path):
    with pytest.raises(InvalidInput) as refusal:
        Evidence(**evidence)
    assert refusal.value.path == path


def test_the_summary_of_known_weibulls_is_their_closed_forms():
    shapes, scales = np.array([0.6, 2, 9]), np.array([30, 20, 10])
    summary = PossibleCurves(WeibullMixture(shapes, scales, averaging="costs")).summary
    each = [Weibull(shape, scale) for shape, scale in zip(shapes, scales, strict=True)]
    figures = [[one.mean, *one.quantile([0.1, 0.5]), one.shape] for one in each]
    for figure, values in zip(vars(summary).values(), np.sort(figures, axis=0).T, strict=True):
        assert (figure.lower, figure.estimate, figure.upper) == pytest.approx(tuple(values), rel=0.01)


def test_the_dirichlet_process_has_a_summary_too():
    summary = planned(records=lives(400), method="dirichlet_process").summary
    assert summary.mean_life.lower < WEARING.mean < summary.mean_life.upper < 1.1 * WEARING.mean
    assert summary.shape.estimate == pytest.approx(3, rel=0.05)


def test_a_trusted_mixture_that_is_costed_on_its_pooled_curve_stays_so():
    pooled = Mixture([Weibull(4, 11), Weibull(4, 50)], [0.5, 0.5])
    result = planned([Expert(pooled)], failure_cost=10, panel_error=0.005).recommendation
    stated = recommend(pooled, Question(Costs(1, 10)))
    assert result.run_to_failure_cost_rate == pytest.approx(stated.run_to_failure_cost_rate, rel=0.02)
    assert result.interval == pytest.approx(stated.interval, rel=0.02)
