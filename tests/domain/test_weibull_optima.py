"""The solver for many Weibulls, against the general one and against mpmath."""

import mpmath
import numpy as np
import pytest

from domain.lifetimes.parametric import Weibull
from domain.policies.costs import Costs
from domain.policies.recommendation import Question, recommend
from domain.policies.table import POLICIES
from domain.policies.weibull import weibull_optima

EVERY_WAY = pytest.mark.parametrize(("policy", "discount"), [(name, rate) for name in POLICIES for rate in (0, 0.03)])


def one(shape, scale, ratio, policy="age", discount=0.0):
    return [float(each[0]) for each in weibull_optima(*np.array([[shape], [scale], [ratio]]), policy, discount)]


@EVERY_WAY
def test_it_agrees_with_the_general_search(policy, discount):
    cases = [(0.3, 5, 0.1), (1, 5, 0.1), (1.001, 5, 1e-4), (1.1, 2, 0.05), (1.5, 40, 0.24), (2, 9, 0.3), (3, 1, 1e-12)]
    cases += [(2.5, 300, 0.01), (3.5, 1e-3, 0.5), (3, 10, 1), (2, 10, 1e12), (9, 20, 0.7), (400, 10, 0.3)]
    intervals, rates, unplanned = weibull_optima(*np.array(cases).T, policy, discount)
    for row, (shape, scale, ratio) in enumerate(cases):
        advice = recommend(Weibull(shape, scale), Question(Costs(ratio, 1), policy, discount))
        assert intervals[row] == pytest.approx(advice.interval, rel=1e-4, abs=0), cases[row]
        assert min(rates[row], unplanned[row]) == pytest.approx(advice.cost_rate, rel=1e-5, abs=0), cases[row]
        assert unplanned[row] == pytest.approx(advice.run_to_failure_cost_rate, rel=1e-7, abs=0), cases[row]


@pytest.mark.parametrize(("shape", "ratio", "discount"), [(2.5, 0.2, 0.4), (1.0001, 1e-5, 2), (6, 1e-9, 90)])
def test_a_discounted_optimum_is_where_the_rate_meets_the_marginal_cost(shape, ratio, discount):
    x, rate, _ = one(shape, 1, ratio, "age", discount)

    def running(t):
        return mpmath.exp(-discount * t - t**shape)

    failures = mpmath.quad(lambda t: shape * t ** (shape - 1) * running(t), [0, x])
    assert rate == pytest.approx(float((ratio * running(x) + failures) / mpmath.quad(running, [0, x])), rel=1e-9, abs=0)
    assert rate == pytest.approx((1 - ratio) * shape * x ** (shape - 1) - ratio * discount, rel=1e-9, abs=0)


@pytest.mark.parametrize(("policy", "discount"), [("age", 0), ("age", 0.5), ("block", 0), ("minimal_repair", 0.5)])
def test_replacing_stops_just_where_it_saves_a_millionth(policy, discount):
    low, high = 1e-6, 1e3
    for _ in range(4):
        ratios = np.geomspace(low, high, 200)
        _, rates, unplanned = weibull_optima(np.full(200, 1.3), np.ones(200), ratios, policy, discount)
        last = np.flatnonzero(rates < np.inf)[-1]
        assert (rates[:last] < np.inf).all()
        low, high = ratios[last : last + 2]
    assert 1 - rates[last] / unplanned[last] == pytest.approx(1e-6, rel=1e-3)


@EVERY_WAY
def test_any_valid_input_has_an_answer_that_no_other_row_changes(policy, discount):
    rng = np.random.default_rng(0)
    shapes = np.append(1 + 10 ** rng.uniform(-16, 5.99, 500), 10 ** rng.uniform(-1.69, 0, 100))
    scales = 10 ** np.where(rng.random(600) < 0.5, rng.uniform(-60, 60, 600), rng.uniform(-2, 4, 600))
    ratios = 10 ** rng.uniform(-12, 12, 600)
    found = np.array(weibull_optima(shapes, scales, ratios, policy, discount))
    assert (found >= 0).all()
    assert ((found[0] < np.inf) == (found[1] < found[2])).all()
    backwards = np.array(weibull_optima(shapes[::-2], scales[::-2], ratios[::-2], policy, discount))
    np.testing.assert_allclose(backwards, found[:, ::-2], rtol=1e-7)


@EVERY_WAY
def test_the_unit_of_time_only_rescales(policy, discount):
    interval, rate, _ = one(2.2, 7, 0.1, policy, discount)
    assert one(2.2, 7e6, 0.1, policy, discount / 1e6)[:2] == pytest.approx(
        [interval * 1e6, rate / 1e6], rel=1e-10, abs=0
    )
