"""Small seeded forms of the regret trial, and the steadiness of the advice when the input moves a little."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.regret_cases import EVIDENCE_SETTINGS, case
from domain import Costs, Evidence, Expert, Records, ThreePoints, plan, recommend
from tests.domain.plans import posterior_of


@pytest.mark.parametrize(
    ("name", "size", "most"),
    [("plain", 30, 4), ("no ageing", 100, 11), ("bad row", 30, 4.5), ("split panel", 3, 15), ("no experts", 30, 12.5)],
)
def test_mean_regret_stays_low(name, size, most):
    """In percent. With the sign of the prior's skew flipped, the first is 10."""
    cases = [case(EVIDENCE_SETTINGS[name], trial, size, seed=5) for trial in range(24)]
    regrets = [c.regrets([plan(Evidence(c.experts, c.records), c.question).recommendation.interval]) for c in cases]
    assert np.mean(regrets) < most


def test_a_late_mode_means_early_failures():
    late, early = (posterior_of(Evidence([Expert(ThreePoints(10, mode, 20))])) for mode in (17, 12))
    assert late.lifetime.failure_probability(3) > 2 * early.lifetime.failure_probability(3)


def nudged(known):
    """The case with one input 1% higher, in each of several ways."""
    records = known.records
    for place, expert in list(enumerate(known.experts))[:1]:
        answer = expert.answer
        middle = min(1.01 * answer.mode, (answer.mode + answer.high) / 2)
        for moved in ({"low": answer.low / 1.01}, {"mode": middle}, {"high": answer.high * 1.01}):
            yield replace(known, experts=[Expert(replace(answer, **moved)), *known.experts[place + 1 :]])
    if len(records):
        for rows in (records.failed, ~records.failed, np.arange(len(records)) == records.age.argmax()):
            yield replace(known, records=Records(records.age * (1 + 0.01 * rows), records.failed))
    yield replace(known, failure_cost=1.01 * known.failure_cost)


@pytest.mark.parametrize("method", ["auto", "parametric"])
@pytest.mark.parametrize("trial", range(2))
@pytest.mark.parametrize("name", ["plain", "no ageing", "bad row", "split panel", "no experts"])
def test_moving_an_input_by_a_percent_hardly_moves_the_cost_of_the_advice(name, trial, method):
    setting = EVIDENCE_SETTINGS[name]
    known = case(setting, 3 * trial + 1, setting.sizes[-trial], seed=6)
    first = plan(Evidence(known.experts, known.records, method), known.question)
    for other in nudged(known):
        advice = plan(Evidence(other.experts, other.records, method), other.question).recommendation
        assert advice.cost_rate == pytest.approx(first.recommendation.cost_rate, rel=0.05)
        # Whether it is another interval or another decision, the new advice is as good by the first plan's lights.
        question = replace(known.question, current_interval=min(advice.interval, 1e9))
        assert recommend(first.lifetime, question).current.saving < 0.01


def test_the_decision_flips_once_and_where_the_two_cost_the_same():
    known = case(EVIDENCE_SETTINGS["plain"], 0, 10, seed=6)
    questions = (replace(known.question, costs=Costs(1, 1.01**step)) for step in range(1, 120, 2))
    lifetime = plan(Evidence(known.experts, known.records), known.question).lifetime
    savings = np.array([recommend(lifetime, question).saving for question in questions])
    assert savings[0] == 0 < savings[-1]
    assert (np.diff(savings) >= 0).all()
    assert savings[savings > 0][0] < 0.01
