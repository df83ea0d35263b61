import numpy as np
import pytest

from domain import Costs, Evidence, Expert, InvalidInput, Question, Records, ThreePoints, Weibull, plan

ANSWERS = np.array([(5, 8, 15), (2, 4, 7), (6, 9, 12)], dtype=float)
AGES = np.array([4, 10, 11, 13, 15, 3, 6, 9, 12], dtype=float)
FAILED = np.arange(9) < 5
COUNTS = np.array([1, 1, 1, 1, 1, 4, 3, 2, 1])
QUESTION = Question(Costs(2, 20))


def evidence(scale=1, rows=slice(None), **options):
    experts = [Expert(ThreePoints(*answer)) for answer in ANSWERS * scale]
    return Evidence(experts, Records(scale * AGES[rows], FAILED[rows], COUNTS[rows]), **options)


def test_van_dorp_and_mazzuchi_replace_at_ten():
    result = plan(evidence(support=(0, 30), base="generalized_trapezoidal"), QUESTION)
    assert result.method == "dirichlet_process"
    assert result.recommendation.interval == 10
    assert result.recommendation.cost_rate == pytest.approx(0.6205, abs=5e-5)


@pytest.mark.parametrize("method", ["auto", "dirichlet_process"])
def test_row_order_and_time_unit_change_nothing(method):
    plain = plan(evidence(method=method), QUESTION).recommendation
    other = plan(evidence(730.5, slice(None, None, -1), method=method), QUESTION).recommendation
    assert (other.interval / 730.5, other.saving) == pytest.approx((plain.interval, plain.saving), rel=1e-6)


@pytest.mark.parametrize("method", ["auto", "dirichlet_process"])
def test_an_expert_of_no_weight_changes_nothing(method):
    given = evidence(method=method)
    more = Evidence([*given.experts, Expert(ThreePoints(500, 800, 1500), weight=0)], given.records, method)
    result = plan(more, QUESTION)
    assert result.experts[3].weight == 0
    assert result.recommendation.cost_rate == pytest.approx(plan(given, QUESTION).recommendation.cost_rate)


def test_causes_that_are_not_told_apart_are_owned_up_to():
    records = Records([3, 4], [True, True], cause=["wear", "fouling"])
    result = plan(Evidence([Expert(Weibull(2, 5))], records), QUESTION)
    assert "causes_ignored" in [caveat.code for caveat in result.caveats]


def test_a_plan_needs_an_expert_or_a_record():
    with pytest.raises(InvalidInput) as refusal:
        plan(Evidence([]), QUESTION)
    assert refusal.value.path == ("experts",)
