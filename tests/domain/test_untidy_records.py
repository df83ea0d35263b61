"""A plan's advice on records as plants have them: with mistakes, rounded, or unlike anything the experts said."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from domain import Costs, Evidence, Expert, InvalidInput, Question, Records, ThreePoints, Weibull, plan, recommend
from domain.inference.fit_check import check_fit
from domain.inference.model_average import group
from domain.lifetimes.dirichlet import DirichletProcess
from domain.lifetimes.mixture import Population
from domain.lifetimes.parametric import Exponential, Lognormal
from domain.rounding import resolution_of
from tests.domain.plans import PANEL, WEARING, lives, planned, warnings

both = pytest.mark.parametrize("method", ["parametric", "auto"])


@both
@pytest.mark.parametrize("experts", [PANEL, []])
@pytest.mark.parametrize(
    "wrong",
    [
        Records([180], [False]),
        Records([1100], [True]),
        Records([400], [False], entry_age=[5]),
        Records([400], [True], last_ok_age=[390]),
        Records([150, 300], [False, False]),
    ],
)
def test_rows_of_impossible_age_are_named_and_change_little(method, experts, wrong):
    sound = lives(40, cut=18, seed=4)
    clean, result = (planned(experts, records, method=method) for records in (sound, wrong + sound))
    assert clean.suspect_records.tolist() == []
    assert result.suspect_records.tolist() == list(range(len(wrong)))
    assert result.recommendation.interval == pytest.approx(clean.recommendation.interval, rel=0.06)
    assert result.recommendation.saving == pytest.approx(clean.recommendation.saving, abs=0.06)
    assert "the advice would be to" in warnings(result)["suspect_records"]
    assert warnings(result).keys() <= {"suspect_records", "expert_outlived"}


def test_the_dirichlet_process_believes_a_suspect_row_and_says_so():
    sound = lives(40, cut=18, seed=4)
    result = planned(records=sound + Records([180], [False]), method="dirichlet_process")
    without = planned(records=sound, method="dirichlet_process").recommendation
    assert result.suspect_records.tolist() == [40]
    assert f"Without it the advice would be to replace at {without.interval:.4g}" in warnings(result)["suspect_records"]


@pytest.mark.parametrize(("share", "size", "cut"), [(0.2, 100, 90), (0.1, 200, 400), (0.3, 60, 70), (0.04, 1000, 300)])
def test_a_real_long_lived_minority_is_learned(share, size, cut):
    truth = Population([WEARING, Weibull(3, 130)], [1 - share, share])
    result = planned(records=lives(size, truth, cut))
    assert result.suspect_records.tolist() == []
    assert_allclose(result.lifetime.reliability([10, 20, 60]), truth.reliability([10, 20, 60]), atol=0.035)
    assert result.lifetime.reliability(60) == pytest.approx(truth.reliability(60), rel=0.25)


def test_advice_that_hangs_on_a_few_long_lives_says_so():
    result = planned(records=lives(100, cut=18) + Records([140, 150, 155, 170, 180, 190], np.ones(6)))
    assert "Without them the advice would be to replace at" in warnings(result)["long_lived_minority"]


@both
def test_rare_failures_among_many_survivors_are_not_mistakes(method):
    records = lives(5000, Weibull(2, 500), cut=20)
    result = planned([], records, method=method)
    assert (records.failures, result.suspect_records.tolist()) == (8, [])
    assert result.lifetime.failure_probability(20) == pytest.approx(8 / 5000, rel=0.3)


@both
@pytest.mark.parametrize("truth", [Exponential(20), Weibull(0.7, 25)])
def test_records_overrule_wear_out_that_is_not_there(method, truth):
    result = planned(records=lives(100, truth, cut=15), failure_cost=10, method=method)
    assert result.recommendation.decision == "run_to_failure"
    assert {"records_contradict_shape", "no_ageing"} <= warnings(result).keys()


@both
def test_records_show_wear_out_that_the_experts_denied(method):
    result = planned([Expert(Exponential(17))], lives(40, cut=22), method=method)
    assert result.recommendation.interval == pytest.approx(recommend(WEARING, Question(Costs(1, 8))).interval, rel=0.15)
    assert "wear out" in warnings(result)["records_contradict_shape"]


@pytest.mark.parametrize(
    ("ages", "step"),
    [
        ([3, 3, 4, 7, 8, 11], 1),
        ([30, 30, 90, 150, 180, 330], 30),
        (np.array([1, 1, 2, 5, 7, 9]) / 7, 1 / 7),
        (np.round(np.repeat(np.arange(1, 30), 2) / 12, 2), 1 / 12),
        ([0.5, 0.5, 1.5, 2.5, 4.5, 5.5], 1),
        ([*np.repeat([2, 4, 6, 8, 12], 3), 5.37], 2),
        ([3, 4, 7, 8, 11], 0),
        ([12, 12], 0),
        ([500, 500, 1000, 1500], 0),
        ([1.1, 1.1, np.pi, 4.93, 7.21, 9.4], 0),
    ],
)
def test_the_step_is_inferred_from_tied_failures(ages, step):
    assert resolution_of(Records(ages, np.ones(len(ages)))) == pytest.approx(step, rel=5e-3)
    assert resolution_of(Records(ages, np.ones(len(ages)), resolution=0)) == 0


@pytest.mark.parametrize("resolution", [-1, 30])
def test_a_step_that_cannot_be_is_refused(resolution):
    with pytest.raises(InvalidInput) as refusal:
        Records([1, 2, 12], [1, 1, 0], resolution=resolution)
    assert refusal.value.path == ("resolution",)


@both
@pytest.mark.parametrize("cut", [np.inf, 16, 17.7])
def test_rounded_ages_give_the_advice_of_the_exact_ones(method, cut):
    exact = lives(600, cut=cut)
    result = planned(records=Records(4 * np.rint(exact.age / 4), exact.failed), method=method)
    assert result.recommendation.interval == pytest.approx(recommend(WEARING, Question(Costs(1, 8))).interval, rel=0.06)
    assert warnings(result).keys() == {"rounding_assumed"}
    assert not warnings(planned(records=Records(4 * np.rint(exact.age / 4), exact.failed, resolution=4), method=method))


def test_failures_booked_on_monthly_rounds_have_a_month_as_their_step():
    exact = lives(400, Exponential(150))
    days = np.rint(30.44 * np.maximum(np.rint(exact.age / 30.44), 1)) + np.random.default_rng(1).integers(-1, 2, 400)
    records = Records(days, exact.failed, resolution=1)
    assert resolution_of(records) == pytest.approx(30.44, rel=0.01)
    assert planned([], records, failure_cost=10).recommendation.saving < 0.01


@pytest.mark.parametrize("experts", [[], [Expert(ThreePoints(60, 95, 145))]])
def test_many_failures_with_no_wear_out_are_not_taken_for_its_eve(experts):
    result = planned(experts, lives(2000, Exponential(2000), cut=100), failure_cost=10)
    assert result.recommendation.interval > 400
    assert result.recommendation.saving < 0.02


def test_many_young_parts_do_not_make_a_few_old_ones_suspect():
    records = Records([2, 3, 4, 50, 55, 60], np.zeros(6), [100, 100, 100, 3, 3, 3])
    result = planned([], records)
    assert result.suspect_records.tolist() == []
    assert result.recommendation.interval > 25


@both
@pytest.mark.parametrize("rounded", [np.rint, np.floor, np.ceil, lambda ages: np.maximum(np.rint(ages), 1)])
def test_no_way_of_rounding_passes_for_wear_out(method, rounded):
    ages = rounded(lives(2000, Exponential(4)).age)
    result = planned([], Records(ages, np.ones(2000)), failure_cost=10, method=method).recommendation
    assert result.saving < 0.01
    assert result.run_to_failure_cost_rate == pytest.approx(10 / ages.mean(), rel=0.05)


@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
def test_no_interval_is_shorter_than_the_step(policy):
    exact = lives(300)
    evidence = Evidence(PANEL, Records(6 * np.rint(exact.age / 6), exact.failed))
    result = plan(evidence, Question(Costs(1, 200), policy))
    assert result.recommendation.interval == result.recommendation.near_optimal[0] == 6
    assert "would say to replace at 2." in warnings(result)["interval_unresolved"]
    chosen = plan(evidence, Question(Costs(1, 200), policy, candidates=np.array([3, 7, 12])))
    assert chosen.recommendation.interval == 7


def test_the_dirichlet_process_spreads_ties_when_told_their_step():
    ages = np.rint(lives(300, Exponential(4)).age) + 1
    piled = planned(records=Records(ages, np.ones(300)), failure_cost=10, method="dirichlet_process")
    assert piled.recommendation.interval == 1
    assert "Set the records' `resolution` to 1" in warnings(piled)["interval_unresolved"]
    spread = DirichletProcess(WEARING, 1e-9).updated(Records([2, 3, 3, 5], [1, 1, 1, 0], [1, 1, 2, 1], resolution=1))
    assert_allclose(spread.records.age, [2, 3 - 1 / 3, 3, 3 + 1 / 3, 5])
    assert spread.records.units == 5


@pytest.mark.parametrize("answer", [None, (180, 360, 540), (2, 4, 8)])
def test_plentiful_long_tailed_records_set_the_cost_whatever_the_experts_say(answer):
    ages = np.ceil(lives(3000, Lognormal(2, 1.2)).age)
    result = planned([Expert(ThreePoints(*answer))] if answer else [], Records(ages, np.ones(3000)), failure_cost=5)
    assert result.recommendation.decision == "run_to_failure"
    assert result.recommendation.cost_rate == pytest.approx(5 / ages.mean(), rel=0.06)
    assert "poor_fit" not in warnings(result)


def test_a_posterior_that_misses_its_records_is_owned_up_to():
    records = lives(1000, Population([Weibull(8, 6), Weibull(8, 20)]))
    assert "where the records alone have" in warnings(planned(records=records, method="parametric"))["poor_fit"]
    assert "poor_fit" not in warnings(planned(records=records))
    stubborn = planned(records=lives(200, Weibull(3, 9)), concentration=1e4)
    assert "poor_fit" in warnings(stubborn)


def test_the_records_own_curve_is_kaplan_meier_with_late_entry():
    # Of 40 at risk 10 fail at age 1. Then 30 more enter, and of the 60 at risk 30 fail at age 3.
    records = Records([1, 3, 4, 4], [1, 1, 0, 0], [10, 30, 10, 20], entry_age=[0, 0, 2, 2])
    check = check_fit(Exponential(1000), group(records, 0, 1))
    assert (check.failures, check.own_reliability) == pytest.approx((40, 0.75 * 0.5))
    assert check.expected_failures == pytest.approx((10 * 1 + 30 * 3 + 30 * 2) / 1000, rel=0.01)
    assert check.count_is_off
